// Shows the page that the address names: the start, or one graph.

import { keyButton, keyEvents } from "./api/key.js";
import { parseView } from "./state/address.js";
import { graphPage } from "./explore/page.js";
import { startPage } from "./start/page.js";
import { acceptDrops } from "./start/drops.js";
import { keepFocus } from "./ui/focus.js";

/**
 * @typedef {object} Page
 * @property {HTMLElement} element
 * @property {(files: File[]) => Promise<boolean>} receive False leaves them to the start page.
 */

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let leave = new AbortController();
/** @type {Page} */
let page;

function route() {
  leave.abort();
  leave = new AbortController();
  const view = parseView(location.hash);
  document.title = "ganc";
  page = view ? graphPage(view, leave.signal) : startPage(leave.signal);
  main.replaceChildren(page.element);
  // The start page follows by itself, so that an upload which has asked for the key goes on.
  if (view) keyEvents.addEventListener("space", route, { signal: leave.signal });
}

addEventListener("hashchange", () => {
  route();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
acceptDrops(async (files) => {
  if (await page.receive(files)) return;
  history.pushState(null, "", "#");
  route();
  page.receive(files);
});
document.querySelector(".masthead nav")?.append(keyButton());
keepFocus(main);
// A dialog hands the focus back to what opened it, but a refused request may have done that.
addEventListener(
  "close",
  () => {
    const focused = document.activeElement;
    if (focused === document.body || !focused?.checkVisibility())
      main.focus({ preventScroll: true });
  },
  { capture: true },
);
route();
