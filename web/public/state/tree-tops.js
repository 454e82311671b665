// The top of an objective's dendrogram.

import { remember } from "./remember.js";

/**
 * @import { Query, Treetop } from "../api/types.js"
 * @import { Cut, Session } from "./session.js"
 */

/** A top has one of these numbers of leaves, so that it holds still while k moves. */
const DEPTHS = [40, 160];
/** A top shows a cut at up to this share of its leaves, which leaves splits to see below it. */
const LOWEST_CUT = 0.75;

/**
 * The leaves of the least top that shows a cut at `k`, if any does.
 * @param {number} k
 */
export const depthFor = (k) => DEPTHS.find((depth) => k <= LOWEST_CUT * depth);

/**
 * Gives the top that shows a cut. Each is fetched once.
 * @param {Session} session
 */
export function treeTops(session) {
  /** @type {(query: Query) => Promise<Treetop>} */
  const load = remember((query) => session.get("dendrogram", query, session.signal));
  return (/** @type {Cut} */ { k, query: { objective, components, outliers } }) =>
    load({ objective, top: depthFor(k), components, outliers });
}
