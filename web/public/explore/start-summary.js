// The labels that the view started from. This stands in place of the controls for k, which they decide.

import { button, segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { reveal } from "../ui/focus.js";
import { count, percent, whole } from "../ui/format.js";
import { startButtons } from "./start-from.js";

/** @type {["update" | "refine", string, string][]} */
const WAYS = [
  ["update", "Carry forward", "As little changes as can be, and new groups become new clusters."],
  ["refine", "Refine", "Every node moves that improves the partition by moving."],
];

/**
 * @param {import("../state/session.js").Session} session
 * @param {HTMLElement} changes The card that has the details.
 */
export function startSummary(session, changes) {
  const [source, outcome] = [h("strong"), h("p", { role: "status" })];
  const way = segmented("The labels", WAYS, (one) => session.set({ update: one === "update" }));
  const meaning = h("p", { class: "caption" });
  session.watch(["labels", "settled", "update"], ({ labels, settled, update }) => {
    const [chosen, , about] = WAYS[update ? 0 : 1];
    way.show(chosen);
    meaning.textContent = about;
    const earlier = labels?.earlier ? `the ${count(labels.earlier.k, "cluster")} of ` : "";
    source.textContent = `Started from ${earlier}${labels?.title ?? "given labels"}`;
    const moved = settled?.moved ?? 0;
    const share = `${whole(moved)} of ${count(session.nodes, "node")} (${percent(moved / session.nodes)})`;
    const verb = settled?.k === 1 ? "is" : "are";
    fill(outcome, settled && `There ${verb} ${count(settled.k, "cluster")}, and ${share} moved.`);
  });
  const details = button("See what changed", () => reveal(changes), { class: "primary" });
  const actions = h("div", { class: "row" }, details, way.element, ...startButtons(session));
  return h("div", { class: "started" }, source, outcome, actions, meaning);
}
