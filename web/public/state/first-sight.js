// The view for an address that names none. Any other address means what it would mean to the API.

import { apiUrl, getJson } from "../api/client.js";
import { percent } from "../ui/format.js";
import { formatView } from "./address.js";
import { chooseGoal } from "./choices.js";

/**
 * @import { Graph, Partition } from "../api/types.js"
 * @import { View } from "./address.js"
 * @import { Note, State } from "./session.js"
 */

/**
 * That is the graph's default objective, unless that is a lowest cut of a giant and crumbs.
 * @param {Graph} stored
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<View & Partial<State>>}
 */
export async function firstSight(stored, view, signal) {
  const { graph, via, around, within, colour, back } = view;
  if (stored.default_objective !== "ncut") return view;
  if (formatView(view) !== formatView({ graph, via, around, within, colour, back })) return view;
  const query = { include: "clusters", top: 1, around, within };
  /** @type {Partition} */
  const { clusters, rest, warnings } = await getJson(
    apiUrl(`/${stored.id}/partitions/auto`, query),
    signal,
  );
  if (!warnings.some(({ code }) => code === "dominant_cluster")) return view;
  const share = percent(clusters[0].size / (clusters[0].size + (rest?.size ?? 0)));
  const text = `These are communities, because the lowest cut leaves ${share} of the nodes in one cluster.`;
  /** @type {Note["action"]} */
  const action = ["Show the lowest cut", (session) => chooseGoal(session, "cut")];
  return { ...view, objective: "modularity", note: { text, action } };
}
