// The bearer key, which is kept for this tab and never put in the address.

import { button, field, notice } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { quoted } from "../ui/settings.js";
import { keep, recall } from "../ui/tab-storage.js";
import { Problem } from "./problem.js";

/** @typedef {{ key: string, space: string }} Access A key that the server has accepted. */

const ITEM = "ganc-access";
const PROOF_MS = 10_000;

/** Tells of each `key` that is taken or forgotten, and of each change of `space` by that. */
export const keyEvents = new EventTarget();

/** @type {Promise<boolean> | null} One question serves all the requests that were refused. */
let question = null;

/** @returns {Access | null} */
const access = () => recall(ITEM);

export const hasKey = () => access() !== null;

/** Whose graphs the page sees. */
export const currentSpace = () => access()?.space;

/** @returns {Record<string, string>} */
export function keyHeaders(key = access()?.key) {
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/**
 * Asks for a key if one would cure `problem`.
 * @param {Problem} problem
 * @param {Record<string, string>} sent The headers of the request that met it.
 * @returns {Promise<boolean>} Whether to try again.
 */
export async function offerKey({ code }, sent) {
  const mustWrite = code === "read_only_key";
  if (code !== "unauthorized" && !mustWrite) return false;
  if (sent.Authorization !== keyHeaders().Authorization) return true;
  const why = mustWrite
    ? "Your key may only read. This needs one that may write."
    : hasKey()
      ? "The server no longer knows your key."
      : "It is kept until you close this tab.";
  return question ?? askForKey("This server needs a key", why, mustWrite);
}

/** The masthead's way to change or forget the key. */
export function keyButton() {
  function manage() {
    const forget = button("Forget the key", () => {
      forget.closest("dialog")?.close();
      take(null);
    });
    const why =
      `It opens the space ${quoted(currentSpace() ?? "")}, and is kept until you close this tab. ` +
      "A new one takes its place once the server has accepted it.";
    askForKey("Your key", why, false, h("div", {}, forget));
  }
  const element = button("Change key", manage, { hidden: !hasKey() });
  keyEvents.addEventListener("key", () => (element.hidden = !hasKey()));
  return element;
}

/** @param {Access | null} next */
function take(next) {
  const before = currentSpace();
  keep(ITEM, next);
  keyEvents.dispatchEvent(new Event("key"));
  if (currentSpace() !== before) keyEvents.dispatchEvent(new Event("space"));
}

/**
 * The dialog stays open until a key has proved itself.
 * @param {string} title
 * @param {string} why
 * @param {boolean} mustWrite
 * @param {...HTMLElement} more
 */
function askForKey(title, why, mustWrite, ...more) {
  // A header cannot carry other characters.
  const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
  const verdict = h("div", { class: "verdict" });
  const answer = ask(title, [h("p", {}, why), field("Key", input), verdict, ...more], "Continue");
  const dialog = /** @type {HTMLDialogElement} */ (input.closest("dialog"));
  dialog.addEventListener("submit", async (event) => {
    event.preventDefault();
    fill(verdict);
    const proof = await prove(input.value.trim(), mustWrite).catch(Problem.unreachable);
    if (!dialog.open) return;
    if (proof instanceof Problem) {
      fill(verdict, notice("error", proof));
      input.focus();
      input.select();
    } else {
      dialog.close("yes");
      take(proof);
    }
  });
  question = answer.finally(() => (question = null));
  return question;
}

/**
 * @param {string} key
 * @param {boolean} mustWrite
 * @returns {Promise<Access | Problem>}
 */
async function prove(key, mustWrite) {
  const init = { headers: keyHeaders(key), signal: AbortSignal.timeout(PROOF_MS) };
  const space = await fetch(new URL("v1/space", document.baseURI), init);
  if (!space.ok) return Problem.from(space.status, await space.text());
  // No route tells what a key may do. An empty upload stores nothing, and is refused by the key first.
  const write =
    mustWrite && (await fetch(new URL("v1/graphs", document.baseURI), { ...init, method: "POST" }));
  if (write && write.status === 403) return Problem.from(write.status, await write.text());
  return { key, space: (await space.json()).name };
}
