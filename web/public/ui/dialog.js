import { button } from "./controls.js";
import { h } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * Shows a modal form.
 * @param {string} title
 * @param {Child[]} body
 * @param {string} [action] The label that confirms. Without it, the form can only be closed.
 * @returns {Promise<boolean>} Whether it was confirmed.
 */
export function ask(title, body, action) {
  const dialog = h("dialog", { "aria-label": title });
  const close = () => dialog.close();
  const actions = h(
    "div",
    { class: "row end" },
    button(action ? "Cancel" : "Close", close),
    action && h("button", { class: "primary", value: "yes" }, action),
  );
  dialog.append(h("form", { method: "dialog" }, h("h2", {}, title), ...body, actions));
  document.body.append(dialog);
  dialog.showModal();

  addEventListener("hashchange", close);
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      removeEventListener("hashchange", close);
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
