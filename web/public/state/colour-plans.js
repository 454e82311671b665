// The colours that an objective's clusters are planned to have.

import { planColours } from "../layout/colouring.js";
import { remember } from "./remember.js";

/**
 * @import { Partition, Query, Treetop } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** Colours are planned up to this k. The links that it takes grow with its square. */
const PLANNED = 160;

/**
 * Gives the plan for the view as it is.
 * @param {Session} session
 */
export function colourPlans(session) {
  const planFor = remember(async (/** @type {Query} */ tree, /** @type {number} */ k) => {
    const unrefined = { ...tree, refine: "none", include: "links" };
    /** @type {[Treetop, Partition]} */
    const [top, { links = [] }] = await Promise.all([
      session.get("dendrogram", { ...tree, top: k }, session.signal),
      session.get(`partitions/${k}`, unrefined, session.signal),
    ]);
    return planColours(top, links);
  });
  return () => {
    const { objective, components } = session.cut;
    // A plan for other clusters does more harm than none.
    if (session.constrained) return [];
    return planFor({ objective, components }, Math.min(PLANNED, session.nodes));
  };
}
