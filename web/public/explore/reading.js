// How the graph's file was read, so that a misreading is seen at once and can be corrected.

import { readOptionsForm, readingRemedies } from "../start/read-options.js";
import { sourceOf, uploader } from "../start/uploader.js";
import { card, disclosure, facts, notice } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration, shorten, whole } from "../ui/format.js";

/**
 * @import { Graph, Input } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

const NAMED_COLUMNS = 8;

/** @param {Session} session */
export function reading({ place: { graph }, signal }) {
  const { warnings, input } = graph;
  const source = sourceOf(graph.id);
  const { element: status, send } = uploader(signal);
  const form = source && readOptionsForm(source.options, (options) => send(source.file, options));
  const folded = form && h("details", {}, h("summary", {}, "Read it another way"), form.element);
  const notices = warnings.map((warning) =>
    notice("warning", warning.message, ...(form ? readingRemedies(warning, form) : [])),
  );
  const details = card(
    "reading",
    "How the file was read",
    [],
    detected(graph),
    firstEdges(input),
    ...notices,
    folded,
    status,
  );
  const label = `Read as ${input.format}${warnings.length ? ` · ${count(warnings.length, "warning")}` : ""}`;
  // Whoever has just sent the file should see what was made of it.
  const toggle = disclosure(label, details, source !== null && warnings.length > 0, {
    class: warnings.length ? "warned" : null,
  });
  return { toggle, details, glimpse: source && glimpse(input) };
}

/** @param {Input} input */
function glimpse(input) {
  const { columns, unused_columns, dimensions = 0 } = input;
  if (input.kind !== "points") return firstEdges(input);
  const used = `Read as points with ${count(dimensions, "coordinate")}${columns?.length ? `: ${listOf(columns)}` : ""}.`;
  const unused = listOf(unused_columns);
  return h("p", { class: "first-edges" }, used, unused && ` Left out: ${unused}.`);
}

/** @param {Input} input */
function firstEdges({ first_edges = [], weight }) {
  const edges = first_edges.map(([source, target, value]) =>
    h("code", {}, `${shorten(source, 30)} – ${shorten(target, 30)}${weight ? ` (${value})` : ""}`),
  );
  return (
    edges.length > 0 && h("p", { class: "first-edges" }, "The first edges, as read:", ...edges)
  );
}

/** @param {string[]} [names] */
function listOf(names = []) {
  const more =
    names.length > NAMED_COLUMNS ? ` and ${whole(names.length - NAMED_COLUMNS)} more` : "";
  return names.length > 0 ? `${names.slice(0, NAMED_COLUMNS).join(", ")}${more}` : null;
}

/** @param {Graph} graph */
function detected({ input, self_loops, components, largest_component, timings }) {
  const kind = input.kind ?? "edges";
  return facts("facts", [
    ["Holds", kind],
    ["Format", input.format],
    ["Encoding", input.encoding],
    ["Compression", input.compression],
    ["Member", input.member],
    ["Sheet", input.sheet],
    ["Delimiter", input.delimiter],
    ["Header", input.header !== undefined && (input.header ? "yes" : "no")],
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
    ["Metric", input.metric && `${input.metric}${input.standardize ? ", standardized" : ""}`],
    ["Neighbours", input.neighbors?.toString()],
    ["Kinds of node", input.two_mode && "two"],
    ["Directions", input.directed && "ignored"],
    ["Self-loops", self_loops > 0 && whole(self_loops)],
    ["Largest component", components > 1 && count(largest_component, "node")],
    ["Read in", duration(timings.read_ms)],
  ]);
}
