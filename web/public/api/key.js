// The bearer key, which is kept for this tab and never put in the address.

import { field } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";

/** @import { Problem } from "./problem.js" */

const ITEM = "ganc-key";

/** @type {Promise<boolean> | null} One question serves all the requests that were refused. */
let question = null;

/** @type {Pick<Storage, "getItem" | "setItem">} */
let storage;
try {
  storage = sessionStorage;
} catch {
  // The browser blocks site data, so the key lasts until the page is reloaded.
  const items = new Map();
  storage = { getItem: (name) => items.get(name) ?? null, setItem: items.set.bind(items) };
}

export const hasKey = () => storage.getItem(ITEM) !== null;

/** @returns {Record<string, string>} */
export function keyHeaders() {
  return hasKey() ? { Authorization: `Bearer ${storage.getItem(ITEM)}` } : {};
}

/**
 * Asks for a key if one would cure `problem`.
 * @param {Problem} problem
 * @returns {Promise<boolean>} Whether to try again.
 */
export async function offerKey({ code }) {
  if (code !== "unauthorized" && code !== "read_only_key") return false;
  question ??= askForKey(reason(code)).finally(() => (question = null));
  return question;
}

/** @param {string} code */
function reason(code) {
  if (code === "read_only_key") return "Your key may only read. This needs one that may write.";
  return hasKey() ? "The server does not know that key." : "It is kept until you close this tab.";
}

/** @param {string} why */
async function askForKey(why) {
  // A header cannot carry other characters.
  const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
  const body = [h("p", {}, why), field("Key", input)];
  const given = await ask("This server needs a key", body, "Continue");
  if (given) storage.setItem(ITEM, input.value.trim());
  return given;
}
