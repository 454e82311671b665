import { h } from "./dom.js";

/** Long enough for the browser to start saving. */
const BLOB_LIFE_MS = 60_000;

/**
 * Hands `content` to the user as a download.
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
}

/**
 * The start of a file's name, for what is called `title`.
 * @param {string} title
 */
export const stemOf = (title) =>
  title
    .replace(/(\.\w{1,7}){1,2}$/, "")
    .replaceAll(/[^\p{L}\p{N}_-]+/gu, "-")
    .slice(0, 80);
