// The controls for `objective`, `refine`, `balance`, `components` and the range of k.

import { segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { rising } from "./address.js";
import { CUT } from "./session.js";

/** @import { Session } from "./session.js" */

const OBJECTIVES = { ncut: "The lowest normalized cut", modularity: "Communities" };
const REFINEMENTS = {
  none: "The dendrogram's own cut, so clusters nest exactly",
  nodes: "Moves single nodes at the boundaries. Quick",
  multilevel: "Moves groups of nodes, then single ones",
  best: "The same from several starts. Slowest",
};
const SCOPES = { all: "Cluster every node", largest: "Cluster the largest component alone" };
const RANGES = [20, 100, 1000, 10_000];

/** @param {Session} session */
export function cutOptions(session) {
  const objective = segmented("Objective", OBJECTIVES, (value) => session.chooseObjective(value));
  const refine = segmented("Refine", REFINEMENTS, (value) => session.chooseRefine(value));
  const scope = segmented("Components", SCOPES, (value) => session.chooseComponents(value));
  const balance = h("input", { id: "balance", type: "range", min: 0, max: 1, step: 0.05 });
  balance.addEventListener("input", () => session.chooseBalance(balance.valueAsNumber));
  const amount = h("span", { class: "amount" });

  session.watch([...CUT], () => {
    const { cut } = session;
    objective.show(cut.objective);
    refine.show(cut.refine);
    scope.show(cut.components);
    balance.valueAsNumber = cut.balance;
    amount.textContent = cut.balance === 0 ? "off" : cut.balance.toFixed(2);
  });
  session.watch(["settled"], ({ settled }) => {
    if (!settled) return;
    objective.show(settled.objective);
    refine.show(settled.refine);
  });
  return h(
    "div",
    { class: "cut-options" },
    h("span", { class: "caption" }, "Objective"),
    objective.element,
    h("span", { class: "caption" }, "Refine"),
    refine.element,
    h(
      "label",
      { class: "caption", for: "balance", title: "Draws clusters toward equal volume" },
      "Balance",
    ),
    h("div", { class: "row" }, balance, amount),
    h("span", { class: "caption" }, "Components"),
    scope.element,
    h("label", { class: "caption", for: "range", title: "Where peaks are looked for" }, "Range"),
    rangeMenu(session),
  );
}

/** @param {Session} session */
function rangeMenu(session) {
  const menu = h("select", { id: "range" });
  menu.addEventListener("change", () =>
    session.set({ max_k: Number(menu.value) || null, curve: null }),
  );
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
