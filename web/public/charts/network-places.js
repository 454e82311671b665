// Where each node lies: where its edges pull it, at its own coordinates, or among its neighbours.

import { embed } from "../layout/embedding.js";
import { levelled, placeNodes } from "../layout/forces.js";
import { count, figure } from "../ui/format.js";
import { clamp, extent, sum } from "../ui/maths.js";
import { inSlices } from "../ui/timing.js";

/**
 * @import { Dendrogram, Edge, Edges, Partition, Points, Treetop } from "../api/types.js"
 * @import { Point, Size } from "../layout/discs.js"
 * @import { Session } from "../state/session.js"
 * @import { Dot } from "./network-paint.js"
 * @typedef {Point & { id: string, name: string, degree: number }} Placed
 *
 * @typedef {object} Layout
 * @property {Placed[]} nodes
 * @property {Edge[]} edges
 * @property {number} stretch How far it may be stretched to fill its frame.
 * @property {boolean} turns Whether it may be turned upright in a narrow frame.
 * @property {string} about What places and sizes tell.
 * @property {(node: Placed) => string} describe
 */

const MARGIN = 30;
/** Points of many dimensions start where so many clusters lie. */
const COARSE = 200;

/** @type {(session: Session, signal: AbortSignal) => Promise<Layout>} */
export async function byForce(session, signal) {
  /** @type {[Edges, Dendrogram]} */
  const [{ nodes: ids, names, edges }, { merges }] = await Promise.all([
    session.get("edges", {}, signal),
    session.get("dendrogram", {}, signal),
  ]);
  const points = await inSlices(placeNodes(ids.length, edges, merges), signal);
  const nodes = points.map((point, at) => ({
    ...point,
    id: ids[at],
    name: (names ?? ids)[at],
    degree: 0,
  }));
  for (const [u, v] of edges) {
    nodes[u].degree++;
    if (u !== v) nodes[v].degree++;
  }
  return {
    nodes,
    edges,
    stretch: 1.6,
    turns: true,
    about: "Larger dots have more edges.",
    describe: ({ degree }) => count(degree, "edge"),
  };
}

/** @type {(session: Session, signal: AbortSignal) => Promise<Layout>} */
export async function byCoordinates(session, signal) {
  /** @type {Points} */
  const { ids, points } = await session.get("points", {}, signal);
  const { columns, standardize } = session.place.graph.input;
  const names = columns?.length === 2 ? columns : ["the first coordinate", "the second"];
  const [across, up] = names.map((name, axis) => {
    const [low, high] = extent(points.map((point) => point[axis]));
    return `${name} from ${figure(low)} to ${figure(high)}`;
  });
  return {
    nodes: points.map(([x, y], at) => ({ x, y: -y, id: ids[at], name: ids[at], degree: 1 })),
    edges: [],
    // Distances on the screen are those that were measured.
    stretch: standardize ? Infinity : 1,
    turns: false,
    about: `Across is ${across}, and up is ${up}.`,
    describe: ({ x, y }) => `at ${figure(x)}, ${figure(-y)}`,
  };
}

/** @type {(session: Session, signal: AbortSignal) => Promise<Layout>} */
export async function byNeighbours(session, signal) {
  /** @type {[Edges, Treetop]} */
  const [{ nodes: ids, names, edges }, { leaves, merges }] = await Promise.all([
    session.get("edges", {}, signal),
    session.get("dendrogram", { top: COARSE }, signal),
  ]);
  const unrefined = { refine: "none", include: "labels,links" };
  /** @type {Partition} */
  const { labels = [], links = [] } = await session.get(
    `partitions/${leaves.length}`,
    unrefined,
    signal,
  );
  /** @type {Edge[]} */
  const ties = links.map(({ from, to, weight }) => [from, to, weight]);
  const coarse = await inSlices(placeNodes(leaves.length, ties, merges), signal);
  const start = labels.map((label) => coarse[label ?? 0]);
  const points = levelled(await inSlices(embed(start, edges), signal));
  return {
    nodes: points.map((point, at) => ({
      ...point,
      id: ids[at],
      name: (names ?? ids)[at],
      degree: 1,
    })),
    edges: [],
    stretch: 1.6,
    turns: true,
    about: "Near neighbours lie close together. Longer distances and the axes mean nothing.",
    describe: () => "",
  };
}

/**
 * @param {Layout} layout
 * @param {Size} size
 * @param {Point & { zoom: number }} view
 * @returns {Dot[]}
 */
export function project({ nodes, edges, stretch, turns }, { width, height }, view) {
  const upright = turns && height > width;
  const [xs, ys] = [
    nodes.map(({ x, y }) => (upright ? y : x)),
    nodes.map(({ x, y }) => (upright ? x : y)),
  ];
  const [[left, right], [top, bottom]] = [extent(xs), extent(ys)];
  const fits = [(width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top)];
  const [scaleX, scaleY] = fits
    .map((fit) => Math.min(fit, stretch * Math.min(...fits)))
    // Along an axis with one value, all lie in the middle.
    .map((scale) => (Number.isFinite(scale) ? scale : 0));
  // Without edges there is room for larger dots.
  const room = (edges.length > 0 ? 0.135 : 0.2) * Math.sqrt((width * height) / nodes.length);
  const usual = clamp(room, 1.6, 10) * view.zoom ** 0.4;
  const meanDegree = sum(nodes, ({ degree }) => degree) / nodes.length || 1;
  return nodes.map(({ name, degree }, at) => ({
    name,
    x: (width / 2 + scaleX * (xs[at] - (left + right) / 2)) * view.zoom + view.x,
    y: (height / 2 + scaleY * (ys[at] - (top + bottom) / 2)) * view.zoom + view.y,
    r: usual * Math.min(2.6, 0.6 + 0.4 * Math.sqrt(degree / meanDegree)),
  }));
}
