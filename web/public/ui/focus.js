// Where the keyboard's focus goes when the page changes.

import { assign } from "./dom.js";

/**
 * When the focused control is removed, hidden or disabled, the nearest box around it that remains
 * takes the focus. Tab then goes on from there.
 * @param {HTMLElement} root
 */
export function keepFocus(root) {
  /** @type {Element[]} The focused element, and those around it. */
  let chain = [];
  function check() {
    const [own, ...boxes] = chain;
    if (!own || (isUsable(own) && own === document.activeElement)) return;
    chain = [];
    const isLost = !isUsable(own) && [own, document.body].includes(document.activeElement ?? own);
    const box = isLost && boxes.find((one) => isUsable(one) && one.checkVisibility());
    if (!(box instanceof HTMLElement || box instanceof SVGElement)) return;
    if (!box.hasAttribute("tabindex")) assign(box, { tabindex: -1 });
    box.focus({ preventScroll: true });
  }
  root.addEventListener("focusin", (event) => {
    const path = event.composedPath().filter((target) => target instanceof Element);
    chain = path.slice(0, path.indexOf(root) + 1);
  });
  root.addEventListener("focusout", () => queueMicrotask(check));
  const changes = {
    subtree: true,
    childList: true,
    attributeFilter: ["hidden", "disabled", "inert"],
  };
  new MutationObserver(check).observe(root, changes);
}

/**
 * Takes the eye and the keyboard to a box.
 * @param {HTMLElement} box
 */
export function reveal(box) {
  assign(box, { tabindex: -1 }).focus({ preventScroll: true });
  box.scrollIntoView({ block: "nearest" });
}

/** @param {Element} element It asks nothing that would make the browser lay the page out. */
const isUsable = (element) =>
  element.isConnected && !element.closest("[hidden], [inert], :disabled");
