// Following a build. EventSource cannot send a key, so the stream is read by hand.

import { pause } from "../ui/timing.js";
import { apiUrl, getJson, request } from "./client.js";

/** @import { Graph } from "./types.js" */

/** A stream may be lost or held back without a sign, so none is trusted for longer than this. */
const LISTEN_MS = 10_000;
const RECONNECT_MS = 500;

/** @param {Graph} graph */
export const hasEnded = ({ status }) => status === "ready" || status === "failed";

/**
 * @param {string} id
 * @param {(graph: Graph) => void} onProgress Called while the build has not ended.
 * @param {AbortSignal} signal
 * @returns {Promise<Graph>} The graph, ready or failed.
 */
export async function followBuild(id, onProgress, signal) {
  /** @param {Response} response */
  async function listen({ body }) {
    for await (const event of body ? events(body) : []) {
      if ("detail" in event) break;
      if (hasEnded(event)) return event;
      onProgress(event);
    }
    return null;
  }
  for (;;) {
    /** @type {Graph} */
    const graph = await getJson(apiUrl(`/${id}`), signal);
    if (hasEnded(graph)) return graph;
    onProgress(graph);
    const init = { signal: AbortSignal.any([signal, AbortSignal.timeout(LISTEN_MS)]) };
    // If more than the stream is at fault, the next plain request will tell.
    const ended = await request(apiUrl(`/${id}/events`), init, listen).catch(() => null);
    if (ended) return ended;
    await pause(RECONNECT_MS, signal);
  }
}

/**
 * @param {NonNullable<Response["body"]>} body
 * @returns {AsyncGenerator<Graph | { detail: string }>}
 */
async function* events(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const chunk = await reader.read();
    if (chunk.done) return;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("data:")) yield JSON.parse(line.slice("data:".length));
    }
  }
}
