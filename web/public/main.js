// Shows the page that the address names: the start, or one graph.

import { parseView } from "./state/address.js";
import { graphPage } from "./explore/page.js";
import { startPage } from "./start/page.js";
import { acceptDrops } from "./start/drops.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let leave = new AbortController();
/** @type {((file: File) => void) | null} The start page's, while that is on show. */
let receive = null;

function route() {
  leave.abort();
  leave = new AbortController();
  const view = parseView(location.hash);
  document.title = "ganc";
  const page = view
    ? { ...graphPage(view, leave.signal), receive: null }
    : startPage(leave.signal);
  main.replaceChildren(page.element);
  receive = page.receive;
}

addEventListener("hashchange", () => {
  route();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
acceptDrops((file) => {
  if (!receive) {
    history.pushState(null, "", "#");
    route();
  }
  receive?.(file);
});
route();
