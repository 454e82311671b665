// How the graph's file was read, so that a misreading is seen at once and can be corrected.

import { originOf, sourceOf } from "../start/origins.js";
import { attributesOf, coordinates, edgesOf, listOf } from "../start/outcome.js";
import { rereading } from "../start/rereading.js";
import { card, disclosure, facts } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration, whole } from "../ui/format.js";
import { wordFor } from "../ui/settings.js";

/**
 * @import { Graph, Input } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

/** @param {Session} session */
export function reading({ place: { graph }, signal }) {
  const { warnings, input } = graph;
  const isFresh = sourceOf(graph.id) !== null;
  const details = card(
    "reading",
    "How the file was read",
    [],
    detected(graph),
    firstEdges(input),
    ...rereading(graph, signal),
  );
  const warned = warnings.length > 0 ? ` · ${count(warnings.length, "warning")}` : "";
  // Whoever has just sent the file should see what was made of it.
  const isOpen = isFresh && warnings.length > 0 && !originOf(graph.id)?.isAccepted;
  const label = `Read as ${wordFor("format", input.format)}${warned}`;
  const toggle = disclosure(label, details, isOpen, { class: warned ? "warned" : null });
  return { toggle, details, glimpse: isFresh && glimpse(input) };
}

/** @param {Input} input */
const glimpse = (input) =>
  input.kind === "points"
    ? h("p", { class: "first-edges" }, `Read as points ${coordinates(input)}`)
    : firstEdges(input);

/** @param {Input} input */
function firstEdges(input) {
  const edges = edgesOf(input);
  return (
    edges.length > 0 && h("p", { class: "first-edges" }, "The first edges, as read:", ...edges)
  );
}

/** @param {Graph} graph */
function detected(graph) {
  const { input, self_loops, components, largest_component, timings } = graph;
  const kind = input.kind ?? "edges";
  return facts("facts", [
    ["Holds", wordFor("kind", kind)],
    ["Format", wordFor("format", input.format)],
    ["Text encoding", input.encoding],
    ["Compression", input.compression],
    ["File in the archive", input.member],
    ["Sheet", input.sheet],
    ["Separator", input.delimiter && wordFor("delimiter", input.delimiter)],
    ["First row", input.header !== undefined && wordFor("header", String(input.header))],
    ["Source", input.source],
    ["Target", input.target],
    [
      kind === "distances" ? "Distance" : "Weight",
      input.weight ?? (kind === "edges" && "1 for each edge"),
    ],
    ["Points", input.transposed && "one in each column"],
    ["Ids", !input.transposed && input.id],
    ["Coordinates", listOf(input.columns) ?? input.dimensions?.toString()],
    ["Left out", listOf(input.unused_columns)],
    ["Nearness", input.metric && wordFor("metric", input.metric)],
    ["Scales", input.standardize && wordFor("standardize", "true")],
    ["Neighbours", input.neighbors?.toString()],
    ["Kinds of node", input.two_mode && "two"],
    ["Attributes", kind !== "points" && attributesOf(graph)],
    ["Directions", input.directed && "ignored"],
    ["Self-loops", self_loops > 0 && whole(self_loops)],
    ["Largest component", components > 1 && count(largest_component, "node")],
    ["Read in", duration(timings.read_ms)],
  ]);
}
