// Choosing k: a number, a slider, and the curves that share the slider's axis.

import { curves } from "../charts/curves.js";
import { button } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { kScale } from "../ui/maths.js";
import { pinButton } from "./comparison.js";
import { cutOptions } from "./cut-options.js";

/** @import { Session } from "./session.js" */

const OFFERED_PEAKS = 5;

/** @param {Session} session */
export function chooser(session) {
  return h(
    "section",
    { class: "card chooser", "aria-label": "Choose k" },
    h("div", { class: "k-box" }, numberField(session), peakButtons(session), pinButton(session)),
    h("div", { class: "k-axis" }, curves(session), slider(session)),
    cutOptions(session),
  );
}

/** @param {Session} session */
function numberField(session) {
  const field = h("input", { id: "k", type: "number", min: 1, inputmode: "numeric" });
  const show = () => (field.value = String(session.k ?? ""));
  field.addEventListener("input", () => {
    if (field.value && field.validity.valid) session.chooseK(field.valueAsNumber);
  });
  field.addEventListener("change", () => {
    if (field.value) session.chooseK(field.valueAsNumber);
    show();
  });
  session.watch(["k", "curve"], () => {
    field.max = String(session.nodes);
    show();
  });
  /** @param {number} step */
  const by = (step) => () => session.chooseK((session.k ?? 1) + step);
  return h(
    "div",
    {},
    h("label", { class: "caption", for: "k" }, "Number of clusters, k"),
    h(
      "div",
      { class: "stepper" },
      button("−", by(-1), { "aria-label": "One cluster fewer" }),
      field,
      button("+", by(1), { "aria-label": "One cluster more" }),
    ),
  );
}

/** @param {Session} session */
function peakButtons(session) {
  const list = h("div", { class: "chips", role: "group", "aria-label": "Peaks" });
  session.watch(["k", "curve"], ({ curve }) => {
    const peaks = curve?.peaks ?? [];
    // As many as fit on one line.
    const wide = peaks.slice(0, OFFERED_PEAKS).some(({ k }) => k >= 1000);
    const buttons = peaks.slice(0, wide ? OFFERED_PEAKS - 1 : OFFERED_PEAKS).map(({ k }) =>
      button(whole(k), () => session.chooseK(k), {
        "aria-pressed": k === session.k,
        "data-key": k,
      }),
    );
    fill(list, ...buttons, curve && peaks.length === 0 && "None");
  });
  return h("div", {}, h("span", { class: "caption" }, "Peaks, highest first"), list);
}

/** @param {Session} session */
function slider(session) {
  const input = h("input", { type: "range", min: 0, max: 1, step: "any", "aria-label": "k" });
  let scale = kScale(1);
  const show = () => (input.valueAsNumber = scale.place(session.k ?? 1));
  input.addEventListener("input", () => {
    session.chooseK(scale.kAt(input.valueAsNumber));
    show();
  });
  input.addEventListener("keydown", (event) => {
    const k = afterKey(event.key, session);
    if (k === undefined) return;
    event.preventDefault();
    session.chooseK(k);
  });
  session.watch(["k", "curve"], ({ curve }) => {
    scale = kScale(curve?.k.length ?? scale.last);
    assign(input, { "aria-valuetext": `k = ${session.k ?? "auto"}` });
    show();
  });
  return input;
}

/**
 * Arrows step by one on any part of the scale, and the page keys go from peak to peak.
 * @param {string} key
 * @param {Session} session
 */
function afterKey(key, { k, state }) {
  if (k === null) return undefined;
  const peaks = (state.curve?.peaks ?? []).map((peak) => peak.k).sort((a, b) => a - b);
  /** @type {Record<string, number | undefined>} */
  const targets = {
    ArrowRight: k + 1,
    ArrowUp: k + 1,
    ArrowLeft: k - 1,
    ArrowDown: k - 1,
    PageUp: peaks.find((peak) => peak > k) ?? k,
    PageDown: peaks.findLast((peak) => peak < k) ?? k,
  };
  return targets[key];
}
