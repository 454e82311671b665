// What the graphs that this tab has uploaded were read from, and which of them it may replace.

import { apiUrl, deleteGraph, getJson } from "../api/client.js";
import { keep, recall } from "../ui/tab-storage.js";

/**
 * @import { Graph, Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 *
 * @typedef {object} Origin It outlasts a reload, as a file cannot.
 * @property {{ name: string, size: number }[]} files The graph's, and any table of nodes.
 * @property {Query} options
 * @property {boolean} isAccepted Whether the user saw its warnings before it was stored.
 * @property {string | null} stamp The graph as this tab made it. Null if it was there before.
 */

/** @type {Map<string, Source>} */
const sources = new Map();

/** @param {string} id */
const itemOf = (id) => `ganc-origin-${id}`;

/** @param {Graph} graph */
const stampOf = ({ created_at, expires_at, attributes }) =>
  JSON.stringify([created_at, expires_at, attributes]);

/** @param {Source} source */
const filesOf = ({ file, nodes }) =>
  (nodes ? [file, nodes] : [file]).map(({ name, size }) => ({ name, size }));

/** @param {string} id */
export const sourceOf = (id) => sources.get(id) ?? null;

/** @type {(id: string) => Origin | null} */
export const originOf = (id) => recall(itemOf(id));

/**
 * Whether this tab made the graph, and nobody has given it other attributes or an end since.
 * @param {Graph} graph
 */
export const isOwn = (graph) => originOf(graph.id)?.stamp === stampOf(graph);

/**
 * @param {{ graph: Graph, isNew: boolean }} uploaded
 * @param {Source} source
 * @param {boolean} isAccepted
 */
export function record({ graph, isNew }, source, isAccepted) {
  const stamp = isNew || isOwn(graph) ? stampOf(graph) : null;
  sources.set(graph.id, source);
  keep(itemOf(graph.id), { files: filesOf(source), options: source.options, isAccepted, stamp });
}

/**
 * Deletes a graph of this tab's own, now that its file has been read anew.
 * @param {string} id
 * @param {Source} source That of the new reading.
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} Whether it is gone. In any doubt it stays, as it does under an alias.
 */
export async function replace(id, source, signal) {
  if (JSON.stringify(originOf(id)?.files) !== JSON.stringify(filesOf(source))) return false;
  try {
    if (!isOwn(await getJson(apiUrl(`/${id}`), signal))) return false;
    await deleteGraph(id);
  } catch {
    return false;
  }
  sources.delete(id);
  keep(itemOf(id), null);
  return true;
}
