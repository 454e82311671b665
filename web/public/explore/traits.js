// What sets the selected cluster apart.

import { fill, h } from "../ui/dom.js";
import { figure, percent } from "../ui/format.js";
import { paint } from "../ui/palette.js";

/** @import { Trait } from "../api/types.js" */

const LISTED = 6;

/** @param {import("../state/session.js").Session} session */
export function traits(session) {
  const element = h("div", { class: "traits" });
  session.watch(["cluster", "partition", "profile"], ({ partition, profile, attributes }) => {
    const own = profile?.clusters.find(({ id }) => id === session.selected);
    if (!own || !partition) return fill(element);
    const best = [...own.traits, ...own.words].sort((a, b) => b.score - a.score).slice(0, LISTED);
    if (best.length === 0) {
      const none = "No attribute sets it apart by more than chance would.";
      return fill(element, attributes.columns.length > 0 && h("h4", {}, none));
    }
    const headings = ["What sets it apart", "Here", "Overall"];
    return fill(
      element,
      h(
        "table",
        paint(partition.colours.of(own.id)),
        h("thead", {}, h("tr", {}, ...headings.map((text) => h("th", { scope: "col" }, text)))),
        h("tbody", {}, ...best.map(row)),
      ),
    );
  });
  return element;
}

/** @param {Trait} trait */
function row({ column, value, word, share, mean = 0, overall, score }) {
  const spell = share === undefined ? figure : percent;
  const what = value ?? (word === undefined ? (mean > overall ? "high" : "low") : `“${word}”`);
  const where = h("span", { class: "muted" }, `${column ?? "name"}: `);
  return h(
    "tr",
    {},
    h("td", { "--share": score }, where, h("strong", {}, what)),
    h("td", {}, spell(share ?? mean)),
    h("td", { class: "muted" }, spell(overall)),
  );
}
