// Finding nodes, and following the view's node from cluster to cluster as k changes.

import { isFromLabels } from "./session.js";

/**
 * @import { Matches, Query } from "../api/types.js"
 * @import { Cut, Session } from "./session.js"
 */

/** @param {Session} session */
export function followNode(session) {
  session.watch(["node", "settled"], async ({ node, settled }, signal) => {
    if (node === null) session.set({ match: null });
    if (node === null || !settled) return;
    // A search puts the exact id first, and takes ids such as ".." that a path cannot.
    const search = { q: node, limit: 1, include: "attributes" };
    const [match] = (await findNodes(session, settled, search, signal)).nodes;
    session.set(
      match?.node === node ? { match, cluster: match.clusters[0].cluster } : { node: null },
    );
  });
}

/**
 * Each comes with its cluster in `cut`.
 * @param {Session} session
 * @param {Cut} cut
 * @param {Query} search
 * @param {AbortSignal} signal
 * @returns {Promise<Matches>}
 */
export async function findNodes(session, cut, search, signal) {
  const { k, query, labels } = cut;
  if (!isFromLabels(cut)) return session.get("nodes", { ...search, k, ...query }, signal);
  // The server finds the nodes in the cheapest cut there is, and their clusters are filled in here.
  /** @type {Matches} */
  const { total, nodes } = await session.get("nodes", { ...search, ...session.tree, k: 1 }, signal);
  const clusterOf = (/** @type {number} */ index) => [{ cluster: labels?.[index] ?? null }];
  return { total, nodes: nodes.map((match) => ({ ...match, clusters: clusterOf(match.index) })) };
}
