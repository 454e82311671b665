// The parts that need no browser.

import assert from "node:assert/strict";
import { test } from "node:test";

import { colouringOf, planColours } from "../public/layout/colouring.js";
import { placeDiscs } from "../public/layout/discs.js";
import { withHomes } from "../public/layout/homes.js";
import { router } from "../public/layout/routes.js";
import { formatView, parseView } from "../public/state/address.js";
import { percent } from "../public/ui/format.js";
import { peaksAmong, seededRandom } from "../public/ui/maths.js";
import { COLOURS } from "../public/ui/palette.js";

/** Full colour blindness in linear RGB, after Machado, Oliveira and Fernandes (2009). */
const VISIONS = {
  typical: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protanopia: [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
  deuteranopia: [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969],
  tritanopia: [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304],
};
const TO_CONES = [0.4122, 0.5363, 0.0514, 0.2119, 0.6807, 0.1074, 0.0883, 0.2817, 0.63];
const TO_OKLAB = [0.2105, 0.7936, -0.0041, 1.978, -2.4286, 0.4506, 0.0259, 0.7828, -0.8087];

/** @type {(matrix: number[], vector: number[]) => number[]} */
const times = (m, [a, b, c]) => [0, 3, 6].map((at) => m[at] * a + m[at + 1] * b + m[at + 2] * c);

/** @type {(hex: string, vision: number[]) => number[]} */
function oklab(hex, vision) {
  const channels = hex.match(/\w\w/g).map((pair) => parseInt(pair, 16) / 255);
  const linear = channels.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  const seen = times(vision, linear).map((c) => Math.min(1, Math.max(0, c)));
  return times(TO_OKLAB, times(TO_CONES, seen).map(Math.cbrt));
}

test("every two colours differ clearly, with any colour vision", () => {
  for (const [name, vision] of Object.entries(VISIONS)) {
    const seen = COLOURS.map(({ fill }) => oklab(fill, vision));
    seen.forEach((a, at) => {
      for (const b of seen.slice(at + 1)) {
        // About 0.02 is just noticeable.
        assert.ok(Math.hypot(...a.map((c, axis) => c - b[axis])) > 0.1, `${name}, colour ${at}`);
      }
    });
  }
});

test("discs stay inside the picture and off each other, however k jumps", () => {
  const random = seededRandom(5);
  for (const [size, most] of [
    [{ width: 900, height: 500 }, 60],
    [{ width: 340, height: 340 }, 28],
  ]) {
    let homes = new Map();
    for (let round = 0; round < 60; round++) {
      const [length, skew] = [1 + Math.floor(random() * most), 8 * random()];
      const clusters = Array.from({ length }, (_, id) => ({
        id,
        colour: id % 12,
        size: Math.ceil(1e5 * random() ** skew),
      }));
      const links = clusters
        .slice(1)
        .map(({ id }) => ({ from: Math.floor(id * random()), to: id, weight: 1 }));
      homes = withHomes(round % 10 ? homes : new Map(), clusters, links);
      const discs = [...placeDiscs(clusters, links, homes, size).values()];
      discs.forEach(({ x, y, r }, at) => {
        assert.ok(x >= r && y >= r && x + r <= size.width && y + r <= size.height);
        assert.ok(discs.slice(at + 1).every((b) => Math.hypot(b.x - x, b.y - y) >= b.r + r));
      });
    }
  }
});

test("a link bends around a disc in its way, and only then", () => {
  const at = (id, x, y) => [id, { id, x, y, r: 20 }];
  const discs = new Map([at(0, 50, 150), at(1, 200, 150), at(2, 350, 150)]);
  const routeOf = router(discs, { width: 400, height: 300 });
  assert.deepEqual(routeOf({ from: 0, to: 1 }), { bend: 0, passed: 0 });
  const { bend, passed } = routeOf({ from: 0, to: 2 });
  // A quadratic curve goes half as far out as its control point.
  assert.ok(passed === 0 && Math.abs(bend * 300) / 2 > 20);
});

test("planned colours part linked clusters and those of a split at every k, and never change", () => {
  const random = seededRandom(3);
  const below = (end) => Math.floor(random() * end);
  const ids = [...Array(60).keys()];
  const parents = ids.map(below);
  const links = Array.from({ length: 90 }, () => ({ from: below(60), to: below(60), weight: 1 }));
  const branches = [...ids];
  const merges = ids.slice(1).map((_, at) => {
    const id = 59 - at;
    const merge = [branches[parents[id]], branches[id]];
    branches[parents[id]] = 60 + at;
    return merge;
  });
  const plan = planColours({ leaves: ids.map(() => ({ size: 1 })), merges }, links);
  assert.deepEqual(plan.slice(0, COLOURS.length), [...COLOURS.keys()]);
  assert.ok(ids.slice(1).every((id) => plan[id] !== plan[parents[id]]));
  for (let k = 1; k <= 60; k++) {
    const clusterOf = (id) => (id < k ? id : clusterOf(parents[id]));
    const between = links
      .map((link) => ({ ...link, from: clusterOf(link.from), to: clusterOf(link.to) }))
      .filter(({ from, to }) => from !== to);
    const clusters = ids.slice(0, k).map((id) => ({ id }));
    const colours = colouringOf({ clusters, links: between }, plan);
    assert.ok(between.every(({ from, to }) => colours.of(from) !== colours.of(to)));
    assert.ok(clusters.every(({ id }) => colours.of(id) === COLOURS[plan[id]]));
  }
});

test("a link that the plan did not foresee recolours only the newer cluster", () => {
  const clusters = Array.from({ length: 14 }, (_, id) => ({ id }));
  const [apart, linked] = [[], [{ from: 0, to: 12, weight: 1 }]].map((links) =>
    colouringOf({ clusters, links }, []),
  );
  assert.equal(apart.of(0), apart.of(12));
  assert.deepEqual(
    clusters.filter(({ id }) => apart.of(id) !== linked.of(id)),
    [{ id: 12 }],
  );
});

test("an address is written as it was read", () => {
  const hash =
    "#graph=5c1f&via=k:2,cluster:1&around=%2F%23&within=k:3,cluster:0,balance:0.5/k:4,cluster:2" +
    "&k=7&objective=modularity&refine=best&balance=0.25&components=largest&outliers=true&connected=false" +
    "&min_size=2&max_size=9&start=@nightly&update=true&max_k=100&pins=2,30&node=a%20%26%2Bb&show=map" +
    "&colour=attribute.a%26b&open=levels,attributes&level_size=50&back=&back=pins%3D2%2C4";
  assert.equal(parseView(hash).node, "a &+b");
  assert.equal(formatView(parseView(hash)), hash);
  assert.equal(formatView(parseView("#graph=5c1f&k=0&balance=NaN&pins=,-1&show=x")), "#graph=5c1f");
  assert.equal(parseView("#graph=5c1f&refine=none&balance=0.5").balance, 0);
  assert.equal(parseView("#graph=../metrics"), null);
});

test("a share reads as none or all only if it is", () => {
  assert.deepEqual([0, 1e-9, 0.5, 0.99999, 1].map(percent), [
    "0%",
    "<0.1%",
    "50.0%",
    ">99.9%",
    "100%",
  ]);
});

test("a peak stands out on both sides, and is not where a line is cut off", () => {
  const peaks = (line) => peaksAmong([...line.keys()], line);
  assert.deepEqual(peaks([9, 1, 5, 2, 7, 7, 3, 8]), [4, 2]);
  assert.deepEqual(peaks([0, 100, 99.5, 99.6, 50]), [1]);
  assert.deepEqual(peaks([null, 4, 2, 1]), [1]);
  assert.deepEqual(peaks([1, 2, 3]), []);
});
