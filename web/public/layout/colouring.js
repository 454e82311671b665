// Gives linked clusters different colours, which they keep as k changes.

import { sum } from "../ui/maths.js";
import { COLOURS, NO_CLUSTER } from "../ui/palette.js";

/**
 * @import { Link } from "../api/types.js"
 * @typedef {{ clusters: { id: number }[], links?: Link[] }} Linked
 */

/** A cluster gives up its colour only if this share of its links' weight leads to the same one, */
const NOTICEABLE = 0.05;
/** and if another colour would lower that weight by this factor. */
const WORTHWHILE = 4;
/** Each use of a colour counts against it like this share of a cluster's links. */
const REPEAT = 0.03;

/** For partitions whose ids mean the same clusters. The first ids have a colour each. */
export class Colouring {
  /** @type {Map<number, number>} From ids to places in `COLOURS`. */
  #chosen = new Map([...COLOURS.keys()].map((id) => [id, id]));

  /** @param {number | null} id */
  of(id) {
    return id === null ? NO_CLUSTER : COLOURS[this.#chosen.get(id) ?? id % COLOURS.length];
  }

  /**
   * Colours the clusters that are new.
   * @param {Linked} partition
   */
  admit(partition) {
    this.#choose(partition, ({ id }) => !this.#chosen.has(id));
  }

  /**
   * Also parts those of one colour that a lower k has made close neighbours.
   * @param {Linked} partition
   */
  adapt(partition) {
    this.admit(partition);
    this.#choose(partition, ({ id }, clashes) => {
      const clash = clashes[this.#chosen.get(id) ?? 0];
      const least = Math.max(NOTICEABLE * sum(clashes, Number), WORTHWHILE * Math.min(...clashes));
      return id >= COLOURS.length && clash > least;
    });
  }

  /**
   * Each that `needs` a colour gets one that no neighbour has, or else that it is little linked to.
   * @param {Linked} partition
   * @param {(cluster: { id: number }, clashes: number[]) => boolean} needs
   */
  #choose({ clusters, links = [] }, needs) {
    /** @type {Map<number, [id: number, weight: number][]>} */
    const neighbours = new Map(clusters.map(({ id }) => [id, []]));
    for (const { from, to, weight } of links) {
      neighbours.get(from)?.push([to, weight]);
      neighbours.get(to)?.push([from, weight]);
    }
    for (const cluster of clusters) {
      const clashes = this.#byColour(neighbours.get(cluster.id) ?? []);
      if (!needs(cluster, clashes)) continue;
      const uses = this.#byColour(clusters.map(({ id }) => [id, 1]));
      const total = sum(clashes, Number);
      const costs = clashes.map((clash, at) => (clash && 1 + clash / total) + REPEAT * uses[at]);
      this.#chosen.set(cluster.id, costs.indexOf(Math.min(...costs)));
    }
  }

  /** @param {[id: number, amount: number][]} amounts */
  #byColour(amounts) {
    const totals = COLOURS.map(() => 0);
    for (const [id, amount] of amounts) {
      const colour = this.#chosen.get(id);
      if (colour !== undefined) totals[colour] += amount;
    }
    return totals;
  }
}
