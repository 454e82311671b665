// The view for an address that names none. Any other address means what it would mean to the API.

import { apiUrl, getJson } from "../api/client.js";
import { percent } from "../ui/format.js";
import { formatView } from "./address.js";

/**
 * @import { Curve, Partition } from "../api/types.js"
 * @import { View } from "./address.js"
 * @import { Place, State } from "./session.js"
 */

/** At a gap between points, one more cluster multiplies the cut by at least `factor`. */
const GAP = { factor: 3, negligibleCut: 0.002, mostK: 30 };

/**
 * That is the lowest cut, unless it is a giant and crumbs, or cuts points where they have no gap.
 * @param {Place} place
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<View & Partial<State>>}
 */
export async function firstSight({ graph: { input }, figures }, view, signal) {
  const { graph, via, around, within } = view;
  if (formatView(view) !== formatView({ graph, via, around, within })) return view;
  /** @type {<T>(path: string, query: import("../api/types.js").Query) => Promise<T>} */
  const get = (path, query) =>
    getJson(apiUrl(`/${graph}/${path}`, { ...query, around, within }), signal);
  /** @param {string} why */
  const communities = (why) => ({
    ...view,
    objective: /** @type {const} */ ("modularity"),
    reason: `These are communities, because ${why}.`,
  });

  let k = null;
  // In a cloud of points the curvature, which `auto` follows, is mostly noise.
  if (input.kind === "points" && figures.components < GAP.mostK && figures.node_count > GAP.mostK) {
    const apart = figures.components > 1 ? figures.components : null;
    k = lastGap(await get("curve", { min_k: 2, max_k: GAP.mostK })) ?? apart;
    if (k === null) return communities("no clear gap parts these points");
  }
  /** @type {Partition} */
  const { clusters, rest, warnings } = await get(`partitions/${k ?? "auto"}`, {
    include: "clusters",
    top: 1,
  });
  if (!warnings.some(({ code }) => code === "dominant_cluster")) return { ...view, k };
  const share = percent(clusters[0].size / (clusters[0].size + (rest?.size ?? 0)));
  return communities(`the lowest cut leaves ${share} of the nodes in one cluster`);
}

/**
 * The highest k whose clusters are far cheaper to part than one more would be.
 * @param {Curve} curve
 */
function lastGap({ k, nassoc }) {
  const cuts = k.map((each, at) => each - nassoc[at] + GAP.negligibleCut);
  return k.findLast((_, at) => cuts[at + 1] >= GAP.factor * cuts[at]) ?? null;
}
