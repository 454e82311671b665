// Lays a graph of nearest neighbours flat, as LargeVis and UMAP do: each edge pulls its ends together,
// and pushes one of them away from a few points that are drawn at random.

import { clamp, extent, seededRandom } from "../ui/maths.js";

/**
 * @import { Edge } from "../api/types.js"
 * @import { Point } from "./discs.js"
 */

/** Edges times epochs. */
const EFFORT = 30_000_000;
const EPOCHS = { least: 40, most: 300 };
const PUSHES = 4;
/** The width of the start, for a force whose reach is about 1. */
const SPAN = 24;
/** No single pull or push moves a point farther. */
const LONGEST_STEP = 2;
const EDGES_A_SLICE = 50_000;

/**
 * It yields now and then, so that a caller can pause.
 * @param {Point[]} start A rough place for each node, which decides how the groups lie.
 * @param {Edge[]} edges
 * @returns {Generator<void, Point[]>}
 */
export function* embed(start, edges) {
  const random = seededRandom(1);
  const [low, high] = extent(start.flatMap(({ x, y }) => [x, y]));
  const scaled = (/** @type {number} */ value) => (SPAN * value) / (high - low || 1) + random();
  const places = Float64Array.from(start.flatMap(({ x, y }) => [scaled(x), scaled(y)]));
  const ends = Uint32Array.from(edges.flatMap(([u, v]) => [2 * u, 2 * v]));
  const chances = chancesOf(start.length, edges);
  const epochs = clamp(Math.round(EFFORT / edges.length), EPOCHS.least, EPOCHS.most);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const rate = 1 - epoch / epochs;
    for (let first = 0; first < edges.length; first += EDGES_A_SLICE) {
      const last = Math.min(edges.length, first + EDGES_A_SLICE);
      for (let edge = first; edge < last; edge++) {
        if (random() > chances[edge]) continue;
        // The ends take turns at being pushed.
        const side = (edge + epoch) & 1;
        const own = ends[2 * edge + side];
        pull(places, own, ends[2 * edge + 1 - side], rate);
        for (let count = 0; count < PUSHES; count++)
          push(places, own, 2 * Math.floor(random() * start.length), rate);
      }
      yield;
    }
  }
  return start.map((_, node) => ({ x: places[2 * node], y: places[2 * node + 1] }));
}

/**
 * How often each edge acts. Every node's heaviest always does, so that none is left behind.
 * @param {number} n
 * @param {Edge[]} edges
 */
function chancesOf(n, edges) {
  const heaviest = new Float64Array(n);
  const real = edges.filter(([u, v]) => u !== v);
  for (const [u, v, weight] of real)
    [heaviest[u], heaviest[v]] = [Math.max(heaviest[u], weight), Math.max(heaviest[v], weight)];
  return Float32Array.from(edges, ([u, v, weight]) =>
    u === v ? 0 : Math.sqrt(weight / Math.min(heaviest[u], heaviest[v])) || 0,
  );
}

/** @type {(places: Float64Array, a: number, b: number, rate: number) => void} */
function pull(places, a, b, rate) {
  const [dx, dy] = [places[b] - places[a], places[b + 1] - places[a + 1]];
  // At a half, the two would meet.
  const share = rate * Math.min(0.5, 2 / (1 + dx * dx + dy * dy));
  places[a] += share * dx;
  places[a + 1] += share * dy;
  places[b] -= share * dx;
  places[b + 1] -= share * dy;
}

/** @type {(places: Float64Array, a: number, b: number, rate: number) => void} */
function push(places, a, b, rate) {
  const [dx, dy] = [places[a] - places[b], places[a + 1] - places[b + 1]];
  const squared = dx * dx + dy * dy;
  const force = 2 / ((0.01 + squared) * (1 + squared));
  places[a] += rate * clamp(force * dx, -LONGEST_STEP, LONGEST_STEP);
  places[a + 1] += rate * clamp(force * dy, -LONGEST_STEP, LONGEST_STEP);
}
