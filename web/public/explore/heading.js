// What is on show, the trail that leads to it, and the ways to check it and take it away.

import { formatView } from "../state/address.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration } from "../ui/format.js";
import { showExports } from "./exports.js";
import { reading } from "./reading.js";

/** @import { Place, Session } from "../state/session.js" */

/**
 * @param {Session} session
 * @param {HTMLElement[]} more The buttons for further views.
 */
export function heading(session, more) {
  const { graph, figures, title, crumbs } = session.place;
  const isWhole = crumbs.length === 0;
  const summary = [
    session.state.graph.startsWith("@") && session.state.graph,
    count(figures.node_count, graph.input.kind === "points" ? "point" : "node"),
    count(figures.edge_count, "edge"),
    figures.components > 1 && count(figures.components, "component"),
    isWhole && `built in ${duration(graph.timings.build_ms ?? 0)}`,
  ];
  const read = isWhole && !graph.parent ? reading(session) : null;
  return h(
    "div",
    { class: "heading" },
    trail(session.place),
    h("h1", { title }, title),
    h("p", { class: "muted" }, summary.filter(Boolean).join(" · ")),
    h(
      "div",
      { class: "row" },
      isWhole &&
        graph.parent &&
        h("a", { href: formatView({ graph: graph.parent.graph }) }, "The graph that it came from"),
      h("div", { class: "folds" }, ...more),
      read?.toggle,
      button("Export", () => showExports(session), { class: "primary" }),
    ),
    read?.glimpse,
    read?.details,
  );
}

/** @param {Place} place */
function trail({ crumbs }) {
  const links = crumbs.map(({ title, address }) => h("a", { href: address }, title));
  return links.length > 0 && h("nav", { class: "trail", "aria-label": "Trail" }, ...links);
}
