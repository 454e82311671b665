// Shows the page that the address names: the start, or one graph.

import { parseView } from "./explore/address.js";
import { graphPage } from "./explore/page.js";
import { startPage } from "./start/page.js";
import { acceptDrops } from "./start/drops.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let leave = new AbortController();

/** @param {File} [file] One to upload at once. */
function route(file) {
  leave.abort();
  leave = new AbortController();
  const view = parseView(location.hash);
  document.title = "ganc";
  main.replaceChildren(view ? graphPage(view, leave.signal) : startPage(leave.signal, file));
}

addEventListener("hashchange", () => {
  route();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
acceptDrops((file) => {
  if (location.hash) history.pushState(null, "", "#");
  route(file);
});
route();
