// A keyboard user must not be sent back to the top of the page because a control has gone.

/**
 * Whenever what has the focus is removed or hidden, and nothing else takes it, the nearest
 * section around it does.
 * @param {HTMLElement} last The place for it if no section is left.
 */
export function keepFocus(last) {
  /** @type {HTMLElement[]} What had the focus, and then all that was around it. */
  let path = [];
  addEventListener("focusin", (event) => {
    path = event.composedPath().filter((one) => one instanceof HTMLElement);
  });
  /** @param {HTMLElement} element */
  const isGone = (element) => !element.isConnected || element.closest("[hidden]") !== null;
  new MutationObserver(() => {
    const focused = document.activeElement;
    if (!path[0] || !isGone(path[0]) || (focused !== document.body && focused !== path[0])) return;
    const heir = path.find((one) => one.localName === "section" && !isGone(one)) ?? last;
    if (!heir.hasAttribute("tabindex")) heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["hidden"] });
}
