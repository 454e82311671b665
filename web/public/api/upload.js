// Sending a file. Only XMLHttpRequest reports how much has gone.

import { apiUrl, asJson, request } from "./client.js";
import { keyHeaders, offerKey } from "./key.js";
import { Problem } from "./problem.js";

/**
 * @import { Graph, Query } from "./types.js"
 *
 * @typedef {object} Source What a graph is read from, and how.
 * @property {File} file
 * @property {File} [nodes] A table of their attributes.
 * @property {Query} options
 *
 * @typedef {Pick<Graph, "node_count" | "edge_count" | "input" | "attributes" | "warnings">} Reading
 */

/**
 * @param {Source} source
 * @param {(share: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<{ graph: Graph, isNew: boolean }>} It is not new if it was stored before.
 * @throws {Problem}
 */
export async function upload(source, onProgress, signal) {
  for (;;) {
    const headers = keyHeaders();
    const { status, responseText } = await post(source, headers, onProgress, signal);
    if (status < 300) return { graph: JSON.parse(responseText), isNew: status !== 200 };
    const problem = Problem.from(status, responseText);
    if (!(await offerKey(problem, headers))) throw problem;
  }
}

/**
 * What an upload would read, or why it would be refused. Nothing is stored, so any key will do.
 * @param {Source} source
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reading | Problem>}
 */
export function dryRun(source, signal) {
  const url = apiUrl("", { ...source.options, dry_run: true });
  return request(url, { method: "POST", body: formOf(source), signal }, asJson).catch((error) => {
    if (error instanceof Problem) return error;
    throw error;
  });
}

/**
 * As a form, the file brings its name, which is a hint at its format.
 * @param {Source} source
 */
function formOf({ file, nodes }) {
  const form = new FormData();
  form.set("file", file);
  if (nodes) form.set("nodes", nodes);
  return form;
}

/**
 * @param {Source} source
 * @param {Record<string, string>} headers
 * @param {(share: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<XMLHttpRequest>}
 */
function post(source, headers, onProgress, signal) {
  const detail =
    "the upload broke off; check that the server is running, and that the file is not a " +
    "folder and has not changed since you chose it";
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const sending = new XMLHttpRequest();
    sending.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    sending.onload = () => resolve(sending);
    sending.onerror = () => reject(new Problem({ code: "unreachable", detail }));
    sending.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => sending.abort());
    sending.open("POST", apiUrl("", source.options));
    for (const header of Object.entries(headers)) sending.setRequestHeader(...header);
    sending.send(formOf(source));
  });
}
