// Following a build. EventSource cannot send a key, so the stream is read by hand.

import { pause } from "../ui/timing.js";
import { apiUrl, request } from "./client.js";
import { Problem } from "./problem.js";

/** @import { Graph } from "./types.js" */

/**
 * @param {string} id
 * @param {(graph: Graph) => void} onProgress Called while the build has not ended.
 * @param {AbortSignal} signal
 * @returns {Promise<Graph>} The graph, ready or failed.
 */
export async function followBuild(id, onProgress, signal) {
  for (;;) {
    const { body } = await request(apiUrl(`/${id}/events`), { signal });
    for await (const event of body ? events(body) : []) {
      signal.throwIfAborted();
      if ("detail" in event) throw new Problem(event);
      if (event.status === "ready" || event.status === "failed") return event;
      onProgress(event);
    }
    // The server is restarting, or a proxy has cut a quiet stream.
    await pause(1000, signal);
  }
}

/**
 * @param {NonNullable<Response["body"]>} body
 * @returns {AsyncGenerator<Graph | { code: string, detail: string }>}
 */
async function* events(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const chunk = await reader.read().catch(() => null);
    if (!chunk || chunk.done) return;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("data:")) yield JSON.parse(line.slice("data:".length));
    }
  }
}
