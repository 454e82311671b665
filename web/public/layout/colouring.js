// Gives linked clusters different colours, which they keep as k changes.
//
// In a dendrogram, cluster i splits off at k = i + 1. From there on clusters only shrink, so it
// never gains a link to an older one. A colour that sets it apart then will do at every k, and so
// colours can be planned ahead, whichever values of k are visited.

import { sum } from "../ui/maths.js";
import { COLOURS, NO_CLUSTER } from "../ui/palette.js";

/**
 * @import { Link, Treetop } from "../api/types.js"
 * @import { Colour } from "../ui/palette.js"
 * @typedef {number[]} Plan For each id, a place in `COLOURS`.
 * @typedef {Map<number, number>} Ties The weights of a cluster's links to those of lower id.
 * @typedef {{ of: (id: number | null) => Colour }} Colouring
 */

/** With no colour free, a cluster gives up its own only if this share of its ties clashes, */
const NOTICEABLE = 0.05;
/** and if another colour would lower that weight by this factor. */
const WORTHWHILE = 4;
/** Each use of a colour counts against it like this share of a cluster's ties. */
const REPEAT = 0.03;

/**
 * @param {Treetop} top
 * @param {Link[]} links Those between its leaves.
 * @returns {Plan}
 */
export function planColours(top, links) {
  const ties = tiesOf([...top.leaves.keys()], links);
  // Undoing the splits leaves each cluster with the ties that it had when it split off.
  for (const [older, newer] of splitsOf(top)) {
    const own = [...(ties.get(newer) ?? [])];
    for (const [other, weight] of own) addTie(ties, older, other, weight);
    // A split must be seen, however little its two parts are linked.
    addTie(ties, newer, older, sum(own, ([, weight]) => weight) || 1);
  }
  /** @type {Map<number, number>} */
  const chosen = new Map();
  for (const [id, own] of ties) chosen.set(id, bestColour(byColour(own, chosen), chosen));
  return [...chosen.values()];
}

/**
 * From the last split to the first, the id that stays and the one that splits off.
 * @param {Treetop} top
 */
export function splitsOf({ leaves, merges }) {
  const branchIds = [...leaves.keys()];
  return merges.map(([left, right]) => {
    const [older, newer] = [branchIds[left], branchIds[right]].sort((a, b) => a - b);
    branchIds.push(older);
    return [older, newer];
  });
}

/**
 * The plan's colours, except where refinement has made ties that the plan could not foresee.
 * @param {{ clusters: { id: number }[], links?: Link[] }} partition
 * @param {Plan} plan
 * @returns {Colouring}
 */
export function colouringOf({ clusters, links = [] }, plan) {
  const planned = (/** @type {number} */ id) => plan[id] ?? id % COLOURS.length;
  /** @type {Map<number, number>} */
  const chosen = new Map();
  const ids = clusters.map(({ id }) => id);
  for (const [id, own] of tiesOf(ids, links)) {
    const clashes = byColour(own, chosen);
    const least = Math.min(...clashes);
    const bearable = least && Math.max(NOTICEABLE * sum(clashes, Number), WORTHWHILE * least);
    chosen.set(id, clashes[planned(id)] <= bearable ? planned(id) : bestColour(clashes, chosen));
  }
  return { of: (id) => (id === null ? NO_CLUSTER : COLOURS[chosen.get(id) ?? planned(id)]) };
}

/**
 * @param {number[]} ids Rising.
 * @param {Link[]} links
 */
function tiesOf(ids, links) {
  /** @type {Map<number, Ties>} */
  const ties = new Map(ids.map((id) => [id, new Map()]));
  for (const { from, to, weight } of links) addTie(ties, from, to, weight);
  return ties;
}

/** @type {(ties: Map<number, Ties>, a: number, b: number, weight: number) => void} */
function addTie(ties, a, b, weight) {
  const [own, other] = [ties.get(Math.max(a, b)), Math.min(a, b)];
  if (a !== b) own?.set(other, weight + (own.get(other) ?? 0));
}

/**
 * One that no neighbour has, or else one that it is little tied to. Of equals, the least used.
 * @param {number[]} clashes The weight of its ties to each colour.
 * @param {Map<number, number>} chosen
 */
function bestColour(clashes, chosen) {
  const total = sum(clashes, Number);
  const costs = clashes.map((clash) => clash && 1 + clash / total);
  for (const colour of chosen.values()) costs[colour] += REPEAT;
  return costs.indexOf(Math.min(...costs));
}

/** @type {(ties: Ties, chosen: Map<number, number>) => number[]} */
function byColour(ties, chosen) {
  const totals = COLOURS.map(() => 0);
  for (const [id, weight] of ties) totals[chosen.get(id) ?? 0] += weight;
  return totals;
}
