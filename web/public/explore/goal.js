// What to look for, in the user's words.

import { chooseGoal, goalOf } from "../state/choices.js";
import { segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/** @type {[goal: import("../state/choices.js").Goal, label: string, meaning: string][]} */
const GOALS = [
  ["communities", "Communities", "Groups that have more edges inside than chance would give them."],
  ["cut", "Lowest cut", "The groups that are cheapest to cut apart, however small some are."],
  ["even", "Even parts", "Parts of similar weight, with as few edges between them as that allows."],
];

/**
 * @param {import("../state/session.js").Session} session
 * @param {HTMLElement} more The way to the finer options.
 */
export function goalBox(session, more) {
  const choice = segmented("Look for", GOALS, (goal) => chooseGoal(session, goal));
  const meaning = h("p", { class: "caption" });
  session.watch(["objective", "balance"], () => {
    const chosen = goalOf(session);
    choice.show(chosen);
    meaning.textContent = GOALS.find(([goal]) => goal === chosen)?.[2] ?? "";
  });
  const caption = h("span", { class: "caption" }, "Look for");
  return h("div", { class: "goal" }, h("div", {}, caption, choice.element), meaning, more);
}
