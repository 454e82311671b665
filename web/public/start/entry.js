// One row of the list of stored graphs.

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, moment, nameOf, percent } from "../ui/format.js";

/** @import { Graph } from "../api/types.js" */

/** @type {[unit: string, ms: number][]} */
const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
];

/**
 * @param {Graph & { aliases: string[] }} graph
 * @param {() => void} onDelete
 */
export function entry(graph, onDelete) {
  const { id, status, aliases, expires_at, node_count } = graph;
  const state = status === "building" ? `building, ${percent(graph.progress)}` : status;
  const size =
    graph.input.kind === "points"
      ? count(node_count, "point")
      : `${count(node_count, "node")} · ${count(graph.edge_count, "edge")}`;
  const links = aliases.map((name) =>
    h("a", { class: "alias", href: `#graph=@${name}`, "data-key": `@${name}` }, `@${name}`),
  );
  return h(
    "li",
    {},
    h(
      "div",
      { class: "names" },
      h("a", { class: "name", href: `#graph=${id}`, "data-key": id }, nameOf(graph)),
      ...links,
      expires_at && expiry(new Date(expires_at), aliases.length > 0),
    ),
    h("span", { class: "muted" }, size),
    status === "ready"
      ? h("time", { class: "muted" }, moment(new Date(graph.created_at)))
      : h("span", { class: `state ${status}` }, state),
    button("Delete", onDelete, {
      class: "quiet",
      "aria-label": `Delete ${nameOf(graph)}`,
      "data-key": `delete ${id}`,
    }),
  );
}

/**
 * @param {Date} end
 * @param {boolean} isAliased An alias holds a graph beyond its end.
 */
function expiry(end, isAliased) {
  const left = end.getTime() - Date.now();
  const [unit, ms] = UNITS.find(([, length]) => left >= 1.5 * length) ?? ["minute", 60_000];
  const when = left < ms ? "within a minute" : `in ${count(Math.round(left / ms), unit)}`;
  const held =
    left > 0 ? `expires ${when}, if it has no alias then` : "expires when it has no alias";
  return h("span", { class: "expiry", title: moment(end) }, isAliased ? held : `expires ${when}`);
}
