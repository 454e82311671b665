// Controls and boxes that several panels share.

import { assign, h } from "./dom.js";
import { sentence } from "./messages.js";

/** @import { Child, Props } from "./dom.js" */

/**
 * @param {Child} label
 * @param {() => unknown} onclick
 * @param {Props} [props]
 */
export const button = (label, onclick, props = {}) =>
  h("button", { type: "button", onclick, ...props }, label);

/**
 * A button that shows and hides `panel`.
 * @param {Child} label
 * @param {HTMLElement} panel
 * @param {boolean} isOpen
 * @param {Props} [props]
 */
export function disclosure(label, panel, isOpen, props) {
  const element = button(label, () => show(!!panel.hidden), props);
  /** @param {boolean} open */
  function show(open) {
    panel.hidden = !open;
    assign(element, { "aria-expanded": open });
  }
  show(isOpen);
  return element;
}

/**
 * Radio buttons that look like one switch.
 * @template {string} T
 * @param {string} name
 * @param {[value: T, label: string, hint?: string][]} choices
 * @param {(value: T) => void} onChoose
 */
export function segmented(name, choices, onChoose) {
  const element = h("div", { class: "segmented", role: "radiogroup", "aria-label": name });
  const radios = choices.map(([value, label, title]) => {
    const radio = h("input", { type: "radio", name, value, onchange: () => onChoose(value) });
    element.append(h("label", { title }, radio, h("span", {}, label)));
    return radio;
  });
  /** @param {T | null} value */
  const show = (value) => radios.forEach((radio) => (radio.checked = radio.value === value));
  return { element, show };
}

/**
 * A number of nodes, which may be left open.
 * @param {(size: number | null) => void} onChange
 */
export function sizeInput(onChange) {
  const input = h("input", { type: "number", min: 1, max: 999_999_999, placeholder: "any" });
  input.addEventListener("change", () => {
    if (input.reportValidity()) onChange(input.valueAsNumber || null);
  });
  return input;
}

/**
 * A control under its label.
 * @param {string} label
 * @param {HTMLElement} control
 */
export const field = (label, control) =>
  h("label", { class: "field" }, h("span", {}, label), control);

/**
 * A titled box.
 * @param {string} name Its class.
 * @param {string} title
 * @param {Child[]} tools What stands beside the title.
 * @param {...Child} body
 */
export function card(name, title, tools, ...body) {
  const header = h("header", {}, h("h2", {}, title), ...tools);
  return h("section", { class: `card ${name}`, "aria-label": title }, header, ...body);
}

/**
 * @param {"note" | "warning" | "error"} tone
 * @param {unknown} message
 * @param {...Child} remedies
 */
export function notice(tone, message, ...remedies) {
  const props = { class: `notice ${tone}`, role: tone === "error" ? "alert" : null };
  return h("div", props, h("p", {}, sentence(message)), ...remedies);
}

/**
 * A bar for work under way.
 * @param {string} title
 * @param {HTMLElement} cancel
 */
export function progressCard(title, cancel) {
  const bar = h("progress", { "aria-label": "Progress" });
  const status = h("p", { class: "muted", role: "status" });
  /**
   * @param {string} step
   * @param {number} [share] Left out where it is not known.
   */
  function show(step, share) {
    if (status.textContent !== step) status.textContent = step;
    if (share === undefined) bar.removeAttribute("value");
    else bar.value = share;
  }
  return { element: card("working", title, [cancel], bar, status), show };
}

/**
 * Names with their values.
 * @param {string} name Its class.
 * @param {[term: string, value: string | null | undefined | false, hint?: string][]} entries
 */
export function facts(name, entries) {
  const pairs = entries.map(
    ([term, value, title]) => value && h("div", { title }, h("dt", {}, term), h("dd", {}, value)),
  );
  return h("dl", { class: name }, ...pairs);
}
