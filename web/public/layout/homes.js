// Where each cluster belongs on the map, as shares of its width and height.
//
// Homes are found in a frame of one size, and never from what was on show before. So a map is laid
// out alike in every window, and whichever values of k were visited.

import { splitsOf } from "./colouring.js";
import { placeDiscs } from "./discs.js";

/**
 * @import { Link, Treetop } from "../api/types.js"
 * @import { Plan } from "./colouring.js"
 * @typedef {Map<number, import("./discs.js").Point>} Homes
 */

export const MOST_DISCS = 60;
const FRAME = { width: 900, height: 480 };
/** A cluster keeps the home that it gets at the first of these k that draws it. */
const PLANNED_AT = [6, 12, 24, 40, 60, 100, 160];

/**
 * @param {Treetop} top
 * @param {Link[]} links Those between its leaves.
 * @param {Plan} colours
 */
export function planHomes(top, links, colours) {
  const { leaves } = top;
  const parents = [...leaves.keys()];
  for (const [older, newer] of splitsOf(top)) parents[newer] = older;
  /** @type {Homes} */
  let homes = new Map();
  for (const k of new Set(PLANNED_AT.map((at) => Math.min(at, leaves.length)))) {
    /** @type {(id: number) => number} */
    const clusterOf = (id) => (id < k ? id : clusterOf(parents[id]));
    const clusters = Array.from({ length: k }, (_, id) => ({ id, size: 0, colour: colours[id] }));
    leaves.forEach(({ size }, id) => (clusters[clusterOf(id)].size += size));
    homes = withHomes(homes, clusters, contracted(links, clusterOf));
  }
  return homes;
}

/**
 * The `planned` homes, and new ones for those of the largest clusters that have none.
 * @param {Homes} planned
 * @param {{ id: number, size: number, colour: unknown }[]} clusters
 * @param {Link[]} links
 */
export function withHomes(planned, clusters, links) {
  const drawn = largest(clusters, links, MOST_DISCS);
  const homes = new Map(planned);
  if (drawn.clusters.every(({ id }) => homes.has(id))) return homes;
  for (const { id, x, y } of placeDiscs(drawn.clusters, drawn.links, planned, FRAME).values())
    if (!homes.has(id)) homes.set(id, { x: x / FRAME.width, y: y / FRAME.height });
  return homes;
}

/**
 * The largest clusters in order of id, and the links among them, the heaviest first.
 * @template {{ id: number, size: number }} C
 * @param {C[]} clusters
 * @param {Link[]} links
 * @param {number} most
 */
export function largest(clusters, links, most) {
  const bySize = clusters.toSorted((a, b) => b.size - a.size);
  const ids = new Set(bySize.slice(0, most).map(({ id }) => id));
  return {
    clusters: clusters.filter(({ id }) => ids.has(id)),
    links: links
      .filter(({ from, to }) => ids.has(from) && ids.has(to))
      .sort((a, b) => b.weight - a.weight),
  };
}

/**
 * @param {Link[]} links
 * @param {(id: number) => number} clusterOf
 */
function contracted(links, clusterOf) {
  /** @type {Map<string, Link>} */
  const merged = new Map();
  for (const link of links) {
    const [from, to] = [clusterOf(link.from), clusterOf(link.to)].sort((a, b) => a - b);
    const weight = link.weight + (merged.get(`${from} ${to}`)?.weight ?? 0);
    if (from !== to) merged.set(`${from} ${to}`, { from, to, weight });
  }
  return [...merged.values()];
}
