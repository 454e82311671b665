// The colours and the places that an objective's clusters are planned to have. They follow from its
// dendrogram alone, so an address looks the same however it was reached.

import { planColours } from "../layout/colouring.js";
import { planHomes } from "../layout/homes.js";
import { remember } from "./remember.js";

/**
 * @import { Partition, Query, Treetop } from "../api/types.js"
 * @import { Homes } from "../layout/homes.js"
 * @import { Session } from "./session.js"
 */

/** Clusters are planned up to this k. The links that it takes grow with its square. */
const PLANNED = 160;

/**
 * Gives the plan for the view as it is.
 * @param {Session} session
 */
export function plans(session) {
  const planFor = remember(async (/** @type {Query} */ tree) => {
    /** @type {Treetop} */
    const top = await session.get("dendrogram", { ...tree, top: PLANNED }, session.signal);
    const unrefined = { ...tree, refine: "none", include: "links" };
    /** @type {Partition} */
    const { links = [] } = await session.get(
      `partitions/${top.leaves.length}`,
      unrefined,
      session.signal,
    );
    const colours = planColours(top, links);
    /** @type {Homes | undefined} Only the map needs them. */
    let homes;
    return { colours, homes: () => (homes ??= planHomes(top, links, colours)) };
  });
  // A plan for other clusters does more harm than none.
  return () =>
    session.constrained ? { colours: [], homes: () => new Map() } : planFor(session.tree);
}
