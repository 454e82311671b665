// Requests to the public API.

import { pause } from "../ui/timing.js";
import { currentSpace, keyHeaders, offerKey } from "./key.js";
import { Problem } from "./problem.js";

/** @import { Query } from "./types.js" */

/** While an answer is awaited, the server must show a sign of life this often. */
const HEARTBEAT_MS = 10_000;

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
 * Reads a successful answer, after asking for a key if need be.
 * @template T
 * @param {URL} url
 * @param {RequestInit} init Once its signal has fired, no answer is returned.
 * @param {(response: Response) => Promise<T>} read
 * @returns {Promise<T>}
 * @throws {Problem}
 */
export async function request(url, init, read) {
  for (;;) {
    const [headers, space] = [keyHeaders(), currentSpace()];
    try {
      return await attempt(url, { ...init, headers }, read);
    } catch (error) {
      init.signal?.throwIfAborted();
      const problem = error instanceof Problem ? error : Problem.unreachable();
      if (!(await offerKey(problem, headers))) throw problem;
      init.signal?.throwIfAborted();
      // Another space may have a graph of the same id, which was not meant.
      if (init.method && space && space !== currentSpace()) throw Problem.otherSpace();
    }
  }
}

/** @type {typeof request} */
async function attempt(url, init, read) {
  const over = new AbortController();
  const signal = AbortSignal.any([over.signal, init.signal ?? over.signal]);
  heartbeat(signal).catch(() => over.abort());
  try {
    const response = await fetch(url, { ...init, signal });
    if (!response.ok) {
      const wait = Number(response.headers.get("Retry-After"));
      throw Problem.from(response.status, await response.text(), wait);
    }
    const body = await read(response);
    signal.throwIfAborted();
    return body;
  } finally {
    over.abort();
  }
}

/**
 * Rejects once the server falls silent. A deadline would not do, as a cut may take minutes.
 * @param {AbortSignal} signal
 */
async function heartbeat(signal) {
  for (;;) {
    await pause(HEARTBEAT_MS, signal);
    const options = { method: "HEAD", signal: AbortSignal.timeout(HEARTBEAT_MS) };
    await fetch(new URL("healthz", document.baseURI), options);
  }
}

/** @param {Response} response */
export const asJson = (response) => response.json();

/** @param {Response} response */
export const asBlob = (response) => response.blob();

/**
 * @template T
 * @param {URL} url
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export const getJson = (url, signal) => request(url, { signal }, asJson);

/** @param {string} id */
export const deleteGraph = (id) => request(apiUrl(`/${id}`), { method: "DELETE" }, asBlob);
