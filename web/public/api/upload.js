// Sending a file. Only XMLHttpRequest reports how much has gone.

import { apiUrl } from "./client.js";
import { keyHeaders, offerKey } from "./key.js";
import { Problem } from "./problem.js";

/** @import { Graph, Query } from "./types.js" */

/**
 * @param {File} file
 * @param {Query} options
 * @param {(share: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<Graph>}
 * @throws {Problem}
 */
export async function upload(file, options, onProgress, signal) {
  for (;;) {
    const { status, responseText } = await post(apiUrl("", options), file, onProgress, signal);
    if (status < 300) return JSON.parse(responseText);
    const problem = Problem.from(status, responseText);
    if (!(await offerKey(problem))) throw problem;
  }
}

/**
 * @param {URL} url
 * @param {File} file
 * @param {(share: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<XMLHttpRequest>}
 */
function post(url, file, onProgress, signal) {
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
    sending.open("POST", url);
    for (const header of Object.entries(keyHeaders())) sending.setRequestHeader(...header);
    // As a form, the file brings its name, which is a hint at its format.
    const form = new FormData();
    form.set("file", file);
    sending.send(form);
  });
}
