// Choosing what to look for, and k: a number, a slider, and the curve that shares the slider's axis.

import { curves } from "../charts/curves.js";
import { legend } from "../charts/legend.js";
import { snapshotOf } from "../charts/snapshot.js";
import { rising } from "../state/address.js";
import { isSmall } from "../state/load-partition.js";
import { K } from "../state/session.js";
import { button } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { kScale } from "../ui/maths.js";
import { pinButton } from "./comparison.js";
import { cutOptions } from "./cut-options.js";
import { freshness } from "./failures.js";
import { goalBox } from "./goal.js";
import { startSummary } from "./start-summary.js";

/** @import { Session } from "../state/session.js" */

const OFFERED_PEAKS = 5;

/**
 * @param {Session} session
 * @param {HTMLElement} changes The card that tells what became of given labels.
 */
export function chooser(session, changes) {
  const { panel, toggle } = cutOptions(session);
  const forK = [
    h("div", { class: "k-box" }, numberField(session), peakButtons(session), pinButton(session)),
    axis(session),
  ];
  const started = startSummary(session, changes);
  session.watch(["start"], ({ start }) => {
    started.hidden = start === null;
    for (const element of forK) element.hidden = start !== null;
  });
  const props = { class: "card chooser", "aria-label": "Choose the clusters" };
  return h("section", props, goalBox(session, toggle), panel, ...forK, started);
}

/** @param {Session} session */
function axis(session) {
  const { element, chart } = curves(session);
  const caption = legend(session, "curve", () => snapshotOf(chart));
  const { mark } = freshness(
    session,
    element,
    ["curve", "start"],
    ({ curve, start }) => start ?? curve?.complete,
  );
  element.append(mark);
  session.watch(["subject", "curve"], () => caption.explain(meaningOfCurve(session)));
  return h("div", { class: "k-axis" }, element, slider(session), caption.element);
}

/** @param {Session} session */
function meaningOfCurve(session) {
  if (session.constrained) {
    const cuts = isSmall(session) ? "Cuts" : "Quick cuts";
    return `${cuts} with these options are scored at some k. Higher means clearer groups.`;
  }
  if (session.state.objective === "modularity")
    return "Modularity peaks where communities are clearest. The fewest that come close are suggested.";
  return session.state.curve?.bend?.measure === "Separation"
    ? "NAssoc is what the clusters keep inside. At a peak of separation, they stand apart best."
    : "NAssoc is what the clusters keep inside. Where it bends most, at a peak, k is natural.";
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
  session.watch([...K], () => {
    assign(field, { min: session.range.first, max: session.range.last });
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
  /** @type {(name: string, caption: string) => [HTMLElement, HTMLElement]} */
  function group(name, caption) {
    const list = h("div", { class: "chips", role: "group", "aria-label": name });
    return [h("div", {}, h("span", { class: "caption" }, caption), list), list];
  }
  const [[suggestion, own], [ranking, list]] = [
    group("Suggested", "Suggested"),
    group("Peaks", "Peaks, best first"),
  ];
  /** @param {number} k */
  const chip = (k) =>
    button(whole(k), () => session.chooseK(k), { "aria-pressed": k === session.k, "data-key": k });
  session.watch([...K, "curve"], ({ curve, suggested }) => {
    const peaks = curve?.peaks ?? [];
    const isApart = suggested !== null && suggested !== peaks[0];
    suggestion.hidden = !isApart;
    fill(own, isApart && chip(suggested));
    // As many as fit on one line.
    const digits = String(Math.max(10, ...peaks.slice(0, OFFERED_PEAKS))).length;
    const offered = Math.max(3, OFFERED_PEAKS + 2 - digits) - (isApart ? (digits > 2 ? 1 : 2) : 0);
    fill(list, ...peaks.slice(0, offered).map(chip), curve?.complete && !peaks[0] && "None");
  });
  return h("div", { class: "natural" }, suggestion, ranking);
}

/** @param {Session} session */
function slider(session) {
  const input = h("input", { type: "range", min: 0, max: 1, step: "any", "aria-label": "k" });
  let scale = kScale({ first: 1, last: 1 });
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
  session.watch([...K, "curve"], ({ curve }) => {
    if (curve) scale = kScale(curve);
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
  const peaks = rising([
    ...(state.curve?.peaks ?? []),
    ...(state.suggested ? [state.suggested] : []),
  ]);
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
