// Noticing that an alias has moved while its graph is on show.

import { apiUrl, getJson } from "../api/client.js";
import { pause } from "../ui/timing.js";

const POLL_MS = 10_000;

/**
 * Resolves once the alias of the view leads to another graph.
 * @param {import("./session.js").Session} session
 */
export async function aliasMoved({ state, place, signal }) {
  for (;;) {
    const round = new AbortController();
    const options = { signal: AbortSignal.any([signal, round.signal]) };
    const returned = new Promise((resolve) => addEventListener("focus", resolve, options));
    await Promise.race([pause(POLL_MS, signal), returned]).finally(() => round.abort());
    // A dialog is about the graph that it was opened on.
    if (document.hidden || document.querySelector("dialog")) continue;
    // The panels tell of a server that is away.
    const graph = await getJson(apiUrl(`/${state.graph}`), signal).catch(() => null);
    if (graph && graph.id !== place.graph.id) return;
  }
}
