// What the charts show, and the files that they are saved as.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  download,
  eventually,
  explore,
  press,
  settled,
  typeK,
  unfold,
  visit,
} from "./support/browser.js";
import { cliques } from "./support/graphs.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);

const discs = (page) =>
  page.locator(".map .disc").evaluateAll((marks) =>
    marks.map((mark) => {
      const { e: x, f: y } = mark.transform.baseVal[0].matrix;
      return { x, y, colour: getComputedStyle(mark.firstChild).fill };
    }),
  );

test("the graph is painted, and a cluster keeps its colour and place on the map", async (t) => {
  const { page } = await explore(t, RING, "&k=5");
  const colours = await page.locator("canvas[role=img]").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const all = new Set();
    for (let at = 0; at < data.length; at += 4)
      all.add(`rgb(${data.slice(at, at + 3).join(", ")})`);
    return [...all];
  });
  await choose(page, "Map");
  await eventually(async () => (await discs(page)).length, 5);
  const before = await discs(page);
  assert.ok(before.every(({ colour }) => colours.includes(colour)));

  await press(page, "One cluster more");
  await eventually(async () => (await discs(page)).length, 6);
  const after = await discs(page);
  before.forEach(({ x, y, colour }, id) => {
    const distances = after.slice(0, 5).map((disc) => Math.hypot(disc.x - x, disc.y - y));
    assert.equal(distances.indexOf(Math.min(...distances)), id);
    assert.equal(after[id].colour, colour);
  });
});

test("a picture is worked out only while it is on show", async (t) => {
  const { page } = await explore(t, RING, "&k=5&show=map");
  const edgeRequests = () =>
    page.evaluate(
      () =>
        performance.getEntriesByType("resource").filter(({ name }) => name.endsWith("/edges"))
          .length,
    );
  assert.equal(await edgeRequests(), 0);
  await choose(page, "Graph");
  await typeK(page, 3);
  await settled(page, 3);
  assert.equal((await discs(page)).length, 5);
  await choose(page, "Map");
  await eventually(async () => (await discs(page)).length, 3);
  await choose(page, "Graph");
  await settled(page, 3);
  assert.equal(await edgeRequests(), 1);
});

test("linked clusters differ in colour, and the map is the same however k is reached", async (t) => {
  // Each clique is also tied to the twelfth after it.
  const chords = Array.from({ length: 30 }, (_, c) => `c${c}n2,c${(c + 12) % 30}n3\n`);
  const edges = cliques(Array.from({ length: 30 }, (_, c) => 6 + (c % 5))) + chords.join("");
  const { page, server, id } = await explore(t, edges, "&k=15&show=map");
  const coloursAt = async (one, k) => {
    await eventually(async () => (await discs(one)).length, k);
    return (await discs(one)).map(({ colour }) => colour);
  };
  let before = [];
  for (const k of [15, 24, 25, 30]) {
    await typeK(page, k);
    const colours = await coloursAt(page, k);
    const { links } = await server.get(`/${id}/partitions/${k}?include=links`);
    assert.deepEqual(
      links.filter(({ from, to }) => colours[from] === colours[to]),
      [],
    );
    assert.deepEqual(colours.slice(0, before.length), before);
    before = colours;
  }
  await assertAccessible(page);
  const shared = await visit(t, `${server.url}/#graph=${id}&k=30&show=map`);
  await coloursAt(shared, 30);
  assert.deepEqual(await discs(shared), await discs(page));
});

test("a cluster that touches all the others shows its heaviest links, by their weight", async (t) => {
  const pairs = Array.from({ length: 12 }, (_, at) => `a${at} b${at} 100\na${at} hub ${at + 1}\n`);
  const { page } = await explore(t, `hub twin 900\n${pairs.join("")}`, "&k=13&node=hub&show=map");
  const widths = () =>
    page
      .locator(".links .on")
      .evaluateAll((lines) => lines.map((line) => Number(line.getAttribute("stroke-width"))));
  const weights = async () =>
    (await widths()).map((one, _, all) => Math.round((12 * one) / all[0]));
  await eventually(weights, [12, 11, 10, 9, 8, 7, 6, 5]);
});

test("a node's number is never taken for a cluster's", async (t) => {
  const numbered = cliques([9, 8]).replaceAll(/c(\d)n/g, "$1");
  const { page } = await explore(t, numbered, "&k=2&show=map");
  const writing = () => page.locator(".map .disc").first().locator("text").allTextContents();
  await eventually(
    async () => (await writing()).join(" | "),
    /^Cluster 0 \| 9 nodes \| hub: node 0\d$/,
  );
  assert.match(await page.locator(".leaders").first().textContent(), /^nodes 0\d, /);
});

test("pins make a flow diagram, and the address brings the whole view back", async (t) => {
  const { page, server, id } = await explore(t, RING);
  for (const k of [6, 2, 4]) {
    await typeK(page, k);
    await press(page, "Pin to compare");
  }
  await unfold(page);
  await choose(page, "none");
  await press(page, "Cluster 1");
  await eventually(() => page.url(), /&k=4&objective=ncut&refine=none&pins=2,4,6&cluster=1$/);

  const { flows } = await server.get(`/${id}/partitions?k=2,4,6&refine=none`);
  for (const one of [page, await visit(t, page.url())]) {
    await settled(one, 4);
    await one.locator(".flows").scrollIntoViewIfNeeded();
    const titles = () => one.locator(".column-title").allTextContents();
    await eventually(titles, ["k = 2", "k = 4", "k = 6"]);
    await settled(one, 4);
    assert.equal(await one.locator(".ribbon").count(), flows.length);
    await eventually(() => one.locator(".selection h3 .badge").textContent(), "1");
  }
  await press(page, "Unpin k = 4");
  await eventually(() => page.locator(".block").count(), 2 + 6);
});

test("the comparison tells whole clusters from split and reshuffled ones", async (t) => {
  const { page, server, id } = await explore(
    t,
    cliques([6, 6, 6, 6, 6, 6]),
    "&balance=1&pins=2,3,6",
  );
  const { agreement, flows } = await server.get(`/${id}/partitions?k=2,3,6&balance=1`);
  await page.locator(".flows").scrollIntoViewIfNeeded();
  const measures = () => page.locator(".agreement .index").allTextContents();
  await eventually(
    measures,
    agreement.map(({ ari }) => `Agreement ${ari.toFixed(2)}`),
  );
  // Halves cannot become thirds by splitting, and thirds become sixths by nothing else.
  const halves = flows.filter(({ from_k }) => from_k === 2).length;
  assert.equal(await page.locator(".ribbon.reshuffled").count(), halves - 3);
  assert.equal(await page.locator(".ribbon.split").count(), 3 + 6);
  assert.ok(halves > 3);

  const nested = await visit(t, `${server.url}/#graph=${id}&pins=5,6`);
  await settled(nested);
  await nested.locator(".flows").scrollIntoViewIfNeeded();
  await eventually(() => nested.locator(".ribbon.whole").count(), 4);
});

test("a cluster that stays whole is drawn so, also when it is too small for a bar of its own", async (t) => {
  // Eight large cliques come in pairs that part last, and push four small ones out of the largest 20.
  const pairs = [0, 2, 4, 6].flatMap((c) =>
    [2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map((n) => `c${c}n${n},c${c + 1}n${n}\n`),
  );
  const lengths = [...Array(8).fill(12), ...Array(12).fill(8), 6, 6, 6, 6];
  const { page } = await explore(t, cliques(lengths) + pairs.join(""), "&pins=20,24");
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block", { hasText: "rest" }).waitFor();
  const fates = ["whole", "split", "folded"].map((fate) => page.locator(`.ribbon.${fate}`).count());
  assert.deepEqual(await Promise.all(fates), [16, 8, 0]);
});

test("pinned columns take the colours of the clusters on show", async (t) => {
  const chords = Array.from({ length: 14 }, (_, c) => `c${c}n2,c${(c + 5) % 14}n3\n`);
  const edges = cliques(Array(14).fill(6)) + chords.join("");
  const { page } = await explore(t, edges, "&k=2&min_size=2&pins=13,14&show=map");
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await eventually(() => page.locator(".block").count(), 13 + 14);
  await typeK(page, 14);
  await settled(page, 14);
  await page.locator(".flows").scrollIntoViewIfNeeded();
  const colours = (await discs(page)).map(({ colour }) => colour);
  assert.notDeepEqual(colours.slice(12), colours.slice(0, 2));
  const unlike = () =>
    page
      .locator(".block")
      .evaluateAll(
        (bars, all) =>
          bars.filter(
            (bar) => getComputedStyle(bar).fill !== all[bar.querySelector(".id").textContent],
          ).length,
        colours,
      );
  await eventually(unlike, 0);
});

test("each picture is saved as SVG and PNG, with its colours and with names as text", async (t) => {
  const { page } = await explore(t, RING.replaceAll("c0n0", "<b>&\u{1}"), "&k=6");
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block").first().waitFor();
  const blank = await page.context().browser().newPage();
  t.after(() => blank.close());
  for (const [name, expected] of [
    ["graph", /Cluster \d<b>&\ufffd/],
    ["map", /Cluster 0.*9 nodes/],
    ["dendrogram", /[0-5]{6}$/],
    ["comparison", /k = 6.*Agreement/],
    ["curve", /NAssoc/],
  ]) {
    if (name === "map") await choose(page, "Map");
    if (name === "map") await page.locator(".map .disc").first().waitFor();
    const drawing = await download(page, `Save the ${name} as SVG`);
    assert.equal(drawing.name, `test-k6-${name}.svg`);
    const text = await blank.evaluate((source) => {
      const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
      return parsed.querySelector("parsererror, b") ? "broken" : parsed.documentElement.textContent;
    }, drawing.bytes.toString());
    assert.match(text, expected);

    const { bytes } = await download(page, `Save the ${name} as PNG`);
    const colours = await blank.evaluate(async (base64) => {
      const image = await createImageBitmap(
        await (await fetch(`data:image/png;base64,${base64}`)).blob(),
      );
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen.drawImage(image, 0, 0);
      return [
        ...new Set(new Uint32Array(pen.getImageData(0, 0, image.width, image.height).data.buffer)),
      ];
    }, bytes.toString("base64"));
    // The accent, or the second cluster's orange, as ABGR.
    assert.ok(colours.includes(name === "curve" ? 0xffcf5835 : 0xff037bf1), name);
  }
});
