// The writing on a graph: cluster ids, so that colour is not the only clue, and node names.

import { isNumber, nodeList, shorten, shortTitle } from "../ui/format.js";
import { clamp, extent, sample } from "../ui/maths.js";
import { isInFrame } from "./camera.js";
import { widthOf } from "./pens.js";
import { themed } from "./snapshot.js";

/**
 * @import { Dot, Scene } from "./network-paint.js"
 * @import { Pen } from "./pens.js"
 * @typedef {{ x: number, y: number, half: number }} Box Its middle, and half of its width.
 */

/** With this few nodes in sight, each is named. */
const ALL_NAMED = 70;
const TAGGED_CLUSTERS = 16;
/** Of more nodes than this, a sample tells well enough how many a tag would cover. */
const MOST_OBSTACLES = 1500;
const LINE = 18;
const PADDING = 4;
/** A cluster that is no taller than this would be hidden by a tag in its middle. */
const COMPACT = 6 * LINE;
/** Half of a usual tag's width. */
const TAG_HALF = 34;

/**
 * Writing is left out where it would cover some that matters more.
 * @param {Pen} pen
 * @param {number[]} visible
 * @param {Scene} scene
 */
export function paintNames(pen, visible, scene) {
  const { dots, labels, colours, titles, size, emphasised, found } = scene;
  const [ink, paper] = [themed("ink"), themed("card")];
  /** @type {Box[]} */
  const taken = [];

  /**
   * A name above a dot. With a cluster, it is on a plate that starts with that.
   * @type {(dot: Dot, name: string, cluster?: number | null) => boolean} Whether there was room.
   */
  function write(dot, name, cluster = null) {
    const isTitle = name !== "" && titles.get(cluster)?.startsWith(name);
    const id = cluster === null ? "" : `${isTitle ? "" : "Cluster "}${cluster}`;
    const texts = [id, isTitle ? shortTitle(name, 26) : shorten(name, 24)];
    const [tag, rest] = texts.map((text) => (text ? widthOf(text) + 2 * PADDING : 0));
    const half = (tag + rest) / 2;
    const x = clamp(dot.x, half + 1, size.width - half - 1);
    const y = clamp(dot.y - dot.r - (tag ? 11 : 7), LINE / 2, size.height - LINE / 2);
    if (taken.some((box) => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < LINE))
      return false;
    taken.push({ x, y, half });
    const left = x - half;
    if (tag) {
      const [corner, colour] = [{ x: left, y: y - LINE / 2 }, colours.of(cluster)];
      const plate = { width: tag + rest, height: LINE };
      // The rim sets it off from dots of its own colour.
      pen.plate(corner, plate, { stroke: paper, width: 4 });
      pen.plate(corner, plate, { fill: paper, stroke: colour.fill });
      pen.plate(corner, { width: tag, height: LINE }, { fill: colour.fill });
      pen.text(texts[0], { x: left + PADDING, y }, { fill: colour.ink });
    }
    const halo = tag ? {} : { stroke: paper, width: 3 };
    if (rest) pen.text(texts[1], { x: left + tag + PADDING, y }, { fill: ink, ...halo });
    return true;
  }

  const marked = found in dots && isInFrame(dots[found], size) ? dots[found] : null;
  if (marked) {
    pen.circle(marked, marked.r + 3, { stroke: ink, width: 2 });
    write(marked, nodeList([marked.name]), labels[found]);
    taken.push({ x: marked.x, y: marked.y, half: marked.r + 3 });
  }
  const shown = visible.filter((node) => emphasised === null || labels[node] === emphasised);
  shown.sort((a, b) => dots[b].r - dots[a].r);
  const obstacles = sample(visible, MOST_OBSTACLES).map((node) => dots[node]);
  const allNamed = shown.length <= ALL_NAMED;
  for (const nodes of largestClusters(shown, labels)) {
    const [members, cluster] = [nodes.map((node) => dots[node]), labels[nodes[0]]];
    if (marked && labels[found] === cluster) continue;
    const [[hub], title] = [members, titles.get(cluster)];
    const places = allNamed && !title ? [hub] : tagPlaces(members, obstacles);
    // Short of a title, a hub's name says what a cluster is about, and its number does not.
    const name = title ?? (allNamed || !isNumber(hub.name) ? nodeList([hub.name]) : "");
    // The first of a title's phrases may fit where all do not.
    const names = new Set([name, title?.split(", ")[0] ?? "", ""]);
    [...names].some((text) => places.some((place) => write(place, text, cluster)));
  }
  if (allNamed) for (const node of shown) write(dots[node], dots[node].name);
}

/**
 * @param {number[]} nodes
 * @param {Scene["labels"]} labels
 */
function largestClusters(nodes, labels) {
  /** @type {Map<number | null, number[]>} */
  const clusters = new Map(nodes.map((node) => [labels[node], []]));
  for (const node of nodes) clusters.get(labels[node])?.push(node);
  clusters.delete(null);
  return [...clusters.values()].sort((a, b) => b.length - a.length).slice(0, TAGGED_CLUSTERS);
}

/**
 * Dots for a tag to stand on, the best first. In a large cluster that is its most central member. A
 * small one would be hidden by its tag, which so goes beside it, where it covers the fewest nodes.
 * @param {Dot[]} members
 * @param {Dot[]} obstacles
 */
function tagPlaces(members, obstacles) {
  const [xs, ys] = [members.map(({ x }) => x), members.map(({ y }) => y)].map((values) =>
    Float64Array.from(values).sort(),
  );
  const [middle, strays] = [members.length >> 1, members.length >> 4];
  const off = (/** @type {Dot} */ { x, y }) => Math.hypot(x - xs[middle], y - ys[middle]);
  const centre = members.reduce((best, dot) => (off(dot) < off(best) ? dot : best));
  const [top, bottom] = [ys[strays], ys[ys.length - 1 - strays]];
  const isSpread = bottom - top > COMPACT;
  if (isSpread && members.length > ALL_NAMED) return [centre];
  const drop = 2 * centre.r + LINE + 4;
  // A cluster in two clumps has its tag at one of them, and not in between.
  const near = members.filter(({ x }) => Math.abs(x - centre.x) < TAG_HALF);
  const [highest, lowest] = extent(near.map(({ y }) => y));
  const places = isSpread
    ? members
        .toSorted((a, b) => off(a) - off(b))
        .slice(0, middle + 1)
        .flatMap((dot) => [dot, { ...dot, y: dot.y + drop }])
    : [Math.max(top, highest), Math.min(bottom, lowest) + drop].map((y) => ({ ...centre, y }));
  /** @param {Dot} place */
  const covered = ({ x, y, r }) =>
    obstacles.filter(
      (dot) =>
        Math.abs(dot.x - x) < TAG_HALF + dot.r && Math.abs(dot.y - (y - r - 11)) < LINE / 2 + dot.r,
    ).length;
  return places
    .map((place) => ({ place, hidden: covered(place) }))
    .sort((a, b) => a.hidden - b.hidden)
    .map(({ place }) => place);
}
