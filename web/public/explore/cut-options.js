// The finer options of a cut, folded away behind a button that names those in use.

import { rising } from "../state/address.js";
import { chooseBalance, chooseLimits, chooseRefine, chooseScope } from "../state/choices.js";
import { CUT, isOfPoints } from "../state/session.js";
import { disclosure, segmented, sizeInput } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";

/**
 * @import { Components, Refine } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

/** @type {[Refine, string, string][]} */
const REFINEMENTS = [
  ["none", "none", "The dendrogram's own cut, so clusters nest exactly."],
  ["nodes", "nodes", "Single nodes move at the boundaries, which is quick."],
  ["multilevel", "multilevel", "Groups of nodes move, and then single ones."],
  ["best", "best", "The best of several starts, which is slowest."],
];
/** @type {[Components, string][]} */
const SCOPES = [
  ["all", "all"],
  ["largest", "the largest alone"],
];
const RANGES = [20, 100, 1000, 10_000];

/** @param {Session} session */
export function cutOptions(session) {
  const scope = segmented("Components", SCOPES, (components) =>
    chooseScope(session, { components }),
  );
  session.watch(["components"], ({ components }) => scope.show(components));
  const panel = h(
    "div",
    { class: "cut-options" },
    refinement(session),
    option("Balance", balanceSlider(session), "More draws the clusters toward equal weight."),
    option(
      "Nodes in a cluster",
      sizeLimits(session),
      "These limits are strict, and narrow the range of k.",
    ),
    option("Pieces", connectedBox(session), "Size limits come first where the two clash."),
    option("Components", scope.element, "Small components can use up k."),
    option("Range", rangeMenu(session), "The curve and the search for peaks end here."),
    isOfPoints(session.place.graph) &&
      option("Outliers", outliersBox(session), "They are far from every group, at any k."),
  );
  const toggle = disclosure("", panel, false, { class: "more" });
  session.watch([...CUT], () => {
    const used = inUse(session).join(", ");
    toggle.textContent = used ? `More options: ${used}` : "More options";
  });
  return { panel, toggle };
}

/** @type {(name: string, control: HTMLElement, meaning: string | Node) => HTMLElement} */
const option = (name, control, meaning) =>
  h("div", {}, h("strong", {}, name), control, h("p", { class: "caption" }, meaning));

/** @param {Session} session */
function inUse({ state: { refine, components, outliers, connected, min_size, max_size } }) {
  return [
    min_size && `at least ${whole(min_size)}`,
    max_size && `at most ${whole(max_size)}`,
    connected !== null && (connected ? "connected" : "pieces allowed"),
    components === "largest" && "largest component",
    outliers && "no outliers",
    refine && `refine ${refine}`,
  ].filter(Boolean);
}

/** @param {Session} session */
function refinement(session) {
  const choice = segmented("Refinement", REFINEMENTS, (value) => chooseRefine(session, value));
  const meaning = h("span");
  session.watch(["refine", "settled"], ({ refine, settled }) => {
    const used = refine ?? settled?.refine;
    if (!used) return;
    choice.show(used);
    meaning.textContent = REFINEMENTS.find(([value]) => value === used)?.[2] ?? "";
  });
  return option("Refinement", choice.element, meaning);
}

/** @param {Session} session */
function balanceSlider(session) {
  const slider = h("input", { type: "range", min: 0, max: 1, step: 0.05, "aria-label": "Balance" });
  slider.addEventListener("input", () => chooseBalance(session, slider.valueAsNumber));
  const amount = h("span", { class: "amount" });
  session.watch(["balance"], ({ balance }) => {
    slider.valueAsNumber = balance;
    amount.textContent = balance === 0 ? "off" : balance.toFixed(2);
  });
  return h("div", { class: "row" }, slider, amount);
}

/** @param {Session} session */
function sizeLimits(session) {
  /** @type {(name: "min_size" | "max_size", label: string) => HTMLElement} */
  function limit(name, label) {
    const input = sizeInput((size) => chooseLimits(session, { [name]: size }));
    session.watch([name], (state) => (input.value = String(state[name] ?? "")));
    return h("label", {}, label, input);
  }
  return h("div", { class: "limits" }, limit("min_size", "At least"), limit("max_size", "At most"));
}

/** @param {Session} session */
function connectedBox(session) {
  const box = h("input", { type: "checkbox" });
  assign(box, { onchange: () => session.set({ connected: box.checked }) });
  session.watch(["connected", "settled"], ({ connected, settled }) => {
    box.checked = connected ?? settled?.connected ?? box.checked;
  });
  return h("label", { class: "row" }, box, "Keep each cluster connected");
}

/** @param {Session} session */
function outliersBox(session) {
  const box = h("input", { type: "checkbox" });
  assign(box, { onchange: () => chooseScope(session, { outliers: box.checked }) });
  session.watch(["outliers"], ({ outliers }) => (box.checked = outliers));
  return h("label", { class: "row" }, box, "Leave out outliers");
}

/** @param {Session} session */
function rangeMenu(session) {
  const menu = h("select", { "aria-label": "Range" });
  menu.addEventListener("change", () => session.set({ max_k: Number(menu.value) || null }));
  session.watch(["max_k", "components"], ({ max_k }) => {
    const ends = rising([
      ...RANGES.filter((end) => end < session.nodes),
      ...(max_k ? [max_k] : []),
    ]);
    const choices = ends.map((value) =>
      h("option", { value, selected: value === max_k }, `k up to ${whole(value)}`),
    );
    fill(menu, h("option", { value: "" }, "automatic"), ...choices);
  });
  return menu;
}
