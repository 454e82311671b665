// Each cluster of an update under its fate: the same, changed, new or gone.

import { titlesOf } from "../state/load-attributes.js";
import { h } from "../ui/dom.js";
import { count, leadersOf, nodeList, whole } from "../ui/format.js";
import { badge } from "../ui/palette.js";
import { clusterLine } from "./cluster-name.js";

/**
 * @import { Cluster, MovedNode, Partition } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 * @import { Listing } from "./changes.js"
 */

const NAMED_NODES = 12;
const FATES = /** @type {const} */ ([
  ["changed", "Changed", "These have kept their label, and have gained or lost nodes."],
  ["new", "New", "These are groups that have appeared, or have split off."],
  ["gone", "Gone", "No node has these labels any more."],
  ["same", "Same", "These have exactly the nodes that they had."],
]);

/**
 * @param {Session} session
 * @param {Cut} cut
 * @param {Partition} full The same with all its clusters, and its moves.
 * @returns {Listing[]}
 */
export function fateListings(session, { colours }, full) {
  const { clusters, gone = [], moved_nodes = [], profile } = full;
  const [titles, earlier] = [titlesOf(profile), session.state.labels?.earlier];
  const former = new Map(earlier?.clusters.map((cluster) => [String(cluster.id), cluster]));
  const formerTitles = titlesOf(earlier?.profile);
  const ids = new Map(clusters.map(({ id, label }) => [label, id]));
  const [arrivals, departures] = [
    Map.groupBy(moved_nodes, ({ to }) => to),
    Map.groupBy(moved_nodes, ({ from }) => from),
  ];

  /** @param {Cluster} cluster */
  function present(cluster) {
    const { id, label = "", size, change } = cluster;
    const [came, left] = [arrivals.get(label) ?? [], departures.get(label) ?? []];
    const before = former.get(label)?.size;
    // Those that have left the graph are in no list of moves.
    const removed = before === undefined ? null : before + came.length - left.length - size;
    const isUnexplained = change === "changed" && came.length + left.length === 0;
    const isSized = before !== undefined && before !== size;
    const choose = () => session.set({ cluster: id, node: null });
    return h(
      "li",
      {},
      h(
        "div",
        {},
        h("button", { "aria-label": `Show cluster ${id}`, onclick: choose }, badge(id, colours)),
        clusterLine(cluster, titles.get(id)),
        h("span", { class: "size" }, isSized && `${whole(before)} → `, count(size, "node")),
      ),
      nodesLine(
        "New in the graph",
        came.filter(({ from }) => from === null),
      ),
      nodesLine(
        "Came from other clusters",
        came.filter(({ from }) => from !== null),
      ),
      nodesLine("Left for other clusters", left),
      removed
        ? h("p", {}, `No longer in the graph: ${count(removed, "node")}`)
        : isUnexplained && h("p", {}, "Some of its nodes are no longer in the graph."),
    );
  }

  /** @param {string} label */
  function absent(label) {
    const cluster = former.get(label);
    const about = cluster && (formerTitles.get(cluster.id) ?? nodeList(leadersOf(cluster)));
    const heirs = [...Map.groupBy(departures.get(label) ?? [], ({ to }) => to)];
    return h(
      "li",
      {},
      h(
        "div",
        {},
        h("strong", {}, /^\d+$/.test(label) ? `The former cluster ${label}` : label),
        h("span", { class: "leaders" }, about),
        cluster && h("span", { class: "size" }, count(cluster.size, "node")),
      ),
      ...heirs.map(([to, nodes]) => nodesLine(`Now in cluster ${ids.get(to)}`, nodes)),
      heirs.length === 0 && h("p", {}, "None of its nodes is in this graph."),
    );
  }

  const bySize = clusters.toSorted((a, b) => b.size - a.size);
  return FATES.map(([fate, name, about]) => {
    const rows =
      fate === "gone"
        ? gone.map((label) => () => absent(label))
        : bySize.filter(({ change }) => change === fate).map((one) => () => present(one));
    return { name, count: rows.length, about, rows };
  });
}

/** @type {(what: string, nodes: MovedNode[]) => HTMLElement | false} */
function nodesLine(what, nodes) {
  const names = nodes.slice(0, NAMED_NODES).map(({ node, name }) => name ?? node);
  const more = nodes.length > names.length ? ` and ${whole(nodes.length - names.length)} more` : "";
  return nodes.length > 0 && h("p", {}, `${what}: ${nodeList(names)}${more}`);
}
