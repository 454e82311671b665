// Requests to the public API.

import { pause } from "../ui/timing.js";
import { keyHeaders, offerKey } from "./key.js";
import { Problem } from "./problem.js";

/** @import { Query } from "./types.js" */

const RETRIES_WHEN_BUSY = 2;

/**
 * Relative to the page, so that a proxy may serve both under any prefix.
 * @param {string} path What follows `/v1/graphs`.
 * @param {Query} [query]
 */
export function apiUrl(path, query = {}) {
  const url = new URL(`v1/graphs${path}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if ((value ?? "") !== "") url.searchParams.set(name, String(value));
  }
  return url;
}

/**
 * Resolves with a successful answer, after asking for a key or waiting out a busy server.
 * @param {URL} url
 * @param {RequestInit} [init]
 * @throws {Problem}
 */
export async function request(url, init = {}) {
  for (let retries = RETRIES_WHEN_BUSY; ;) {
    const response = await fetch(url, { ...init, headers: keyHeaders() }).catch((error) => {
      throw init.signal?.aborted ? error : Problem.unreachable();
    });
    if (response.ok) return response;
    const problem = Problem.from(response.status, await response.text());
    if (response.status === 503 && retries-- > 0) {
      await pause(1000 * (Number(response.headers.get("Retry-After")) || 1), init.signal);
    } else if (!(await offerKey(problem))) {
      throw problem;
    }
  }
}

/**
 * @template T
 * @param {URL} url
 * @param {AbortSignal} signal Once it has fired, no answer is returned.
 * @returns {Promise<T>}
 */
export async function getJson(url, signal) {
  const body = await (await request(url, { signal })).json();
  signal.throwIfAborted();
  return body;
}

/** @param {string} id */
export const deleteGraph = (id) => request(apiUrl(`/${id}`), { method: "DELETE" });
