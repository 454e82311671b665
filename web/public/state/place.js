// What an address puts on show: a whole graph, or a part of it.

import { apiUrl, getJson } from "../api/client.js";
import { nameOf, nodeList } from "../ui/format.js";
import { isPart } from "./address.js";
import { trailOf } from "./trail.js";

/**
 * @import { Graph, Matches } from "../api/types.js"
 * @import { View } from "./address.js"
 * @import { Place } from "./session.js"
 */

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<Place>}
 */
export async function findPlace(graph, view, signal) {
  const { around, within } = view;
  const titles = { graph: nameOf(graph), around: "" };
  if (around !== null) {
    const query = { around, q: around, k: 1, limit: 1 };
    /** @type {Matches} */
    const { nodes } = await getJson(apiUrl(`/${graph.id}/nodes`, query), signal);
    titles.around = nodeList([nodes[0].name ?? around]);
  }
  const url = apiUrl(`/${graph.id}/figures`, { around, within });
  const figures = isPart(view) ? await getJson(url, signal) : graph;
  return { graph, figures, ...trailOf(view, titles) };
}
