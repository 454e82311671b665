// What to look for, in the user's words.

import { chooseGoal, goalOf, GOALS } from "../state/choices.js";
import { segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { extent, sum } from "../ui/maths.js";

/**
 * @import { Partition } from "../api/types.js"
 * @import { Goal } from "../state/choices.js"
 */

/** @type {Record<Goal, string>} */
const MEANINGS = {
  communities: "Groups that have more edges inside than chance would give them.",
  cut: "The groups that are cheapest to cut apart, however small some are.",
  even: "Parts of similar weight, with as few edges between them as that allows.",
};

/**
 * @param {import("../state/session.js").Session} session
 * @param {HTMLElement} more The way to the finer options.
 */
export function goalBox(session, more) {
  const goals = /** @type {Goal[]} */ (Object.keys(GOALS));
  const choice = segmented(
    "Look for",
    goals.map((goal) => [goal, GOALS[goal].name, MEANINGS[goal]]),
    (goal) => chooseGoal(session, goal),
  );
  const meaning = h("p", { class: "caption" });
  session.watch(["objective", "balance", "partition"], ({ partition }) => {
    const goal = goalOf(session);
    choice.show(goal);
    meaning.textContent = (goal === "even" && partition && evenness(partition)) || MEANINGS[goal];
  });
  const caption = h("span", { class: "caption" }, "Look for");
  return h("div", { class: "goal" }, h("div", {}, caption, choice.element), meaning, more);
}

/** @param {Partition} partition */
function evenness({ k, balance, clusters, rest }) {
  const mean = (sum(clusters, ({ volume }) => volume) + (rest?.volume ?? 0)) / k;
  if (!(balance > 0 && k > 1 && mean > 0)) return null;
  /** @type {(values: number[], spell: (value: number) => string) => string} */
  const span = (values, spell) => [...new Set(extent(values).map(spell))].join(" to ");
  const weights = span(
    clusters.map(({ volume }) => volume / mean),
    (ratio) => ratio.toFixed(2),
  );
  const sizes = span(
    clusters.map(({ size }) => size),
    whole,
  );
  const parts = rest ? `The ${clusters.length} largest` : "The parts";
  return `${parts} have ${weights} times the mean edge weight, and ${sizes} nodes.`;
}
