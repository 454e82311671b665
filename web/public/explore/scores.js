// The scores of the partition on show, and what they mean.

import { disclosure, facts } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { figure, percent, whole } from "../ui/format.js";

/** @param {import("../state/session.js").Session} session */
export function scores(session) {
  const [list, explanation] = [h("div"), h("ul", { class: "explanation" })];
  session.watch(["partition"], ({ partition }) => {
    if (!partition) return;
    const { k, nassoc, ncut, modularity } = partition;
    /** @type {[name: string, value: string, meaning: string][]} */
    const entries = [
      ["k", whole(k), "is the number of clusters."],
      [
        "NAssoc",
        figure(nassoc),
        `adds up the share of its edge weight that each cluster keeps inside, here ${percent(nassoc / k)} on average.`,
      ],
      ["NCut", figure(ncut), "adds up the shares that leave. At the same k, lower is better."],
      [
        "Modularity",
        modularity.toFixed(3),
        "is how much more stays inside than chance would keep, at most 1. Higher is better at any k.",
      ],
    ];
    fill(
      list,
      facts(
        "facts",
        entries.map(([name, value, meaning]) => [name, value, `${name} ${meaning}`]),
      ),
    );
    fill(
      explanation,
      ...entries.map(([name, , meaning]) => h("li", {}, h("strong", {}, name), ` ${meaning}`)),
    );
  });
  const toggle = disclosure("?", explanation, false, { "aria-label": "Explain the scores" });
  return { element: h("div", { class: "scores chips" }, list, toggle), explanation };
}
