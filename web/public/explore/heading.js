// The graph's name and figures, how its file was read, and the ways to take results away.

import { readOptionsForm } from "../start/read-options.js";
import { sourceOf, uploader } from "../start/uploader.js";
import { button, card, facts, notice } from "../ui/controls.js";
import { assign, h } from "../ui/dom.js";
import { count, duration, nameOf, whole } from "../ui/format.js";
import { showExports } from "./exports.js";

/**
 * @import { Graph } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** @param {Session} session */
export function heading(session) {
  const { graph } = session;
  const { warnings, components } = graph;
  const summary = [
    count(graph.node_count, "node"),
    count(graph.edge_count, "edge"),
    components > 1 && count(components, "component"),
    `built in ${duration(graph.timings.build_ms ?? 0)}`,
  ];
  const details = reading(session);
  const label = `Read as ${graph.input.format}${warnings.length ? ` · ${count(warnings.length, "warning")}` : ""}`;
  const toggle = button(label, () => expand(!!details.hidden), {
    class: warnings.length ? "warned" : null,
  });
  /** @param {boolean} open */
  function expand(open) {
    details.hidden = !open;
    assign(toggle, { "aria-expanded": open });
  }
  // Whoever has just sent the file should see what was assumed about it.
  expand(warnings.length > 0 && sourceOf(graph.id) !== null);
  return h(
    "div",
    { class: "heading" },
    h("h1", { title: nameOf(graph) }, nameOf(graph)),
    h("p", { class: "muted" }, summary.filter(Boolean).join(" · ")),
    h(
      "div",
      { class: "row" },
      toggle,
      button("Export", () => showExports(session), { class: "primary" }),
    ),
    details,
  );
}

/** @param {Session} session */
function reading({ graph, signal }) {
  const warnings = graph.warnings.map(({ message }) => notice("warning", message));
  const element = card("reading", "How the file was read", [], detected(graph), ...warnings);
  const source = sourceOf(graph.id);
  if (source) {
    const { element: status, send } = uploader(signal);
    const remedies = graph.warnings.flatMap((warning) => warning.remedies);
    const form = readOptionsForm(source.options, remedies, (options) => send(source.file, options));
    element.append(h("details", {}, h("summary", {}, "Read it another way"), form), status);
  }
  return element;
}

/** @param {Graph} graph */
function detected({ input, self_loops, components, largest_component, timings }) {
  const edges = input.first_edges.map(
    ([source, target, weight]) => `${source} – ${target}${input.weight ? ` (${weight})` : ""}`,
  );
  return facts("facts", [
    ["Format", input.format],
    ["Encoding", input.encoding],
    ["Compression", input.compression],
    ["Member", input.member],
    ["Sheet", input.sheet],
    ["Delimiter", input.delimiter],
    ["Header", input.header !== undefined && (input.header ? "yes" : "no")],
    ["Source", input.source],
    ["Target", input.target],
    ["Weight", input.weight ?? "1 for each edge"],
    ["Kinds of node", input.two_mode && "two"],
    ["Directions", input.directed && "ignored"],
    ["First edge", edges[0], edges.join("\n")],
    ["Self-loops", self_loops > 0 && whole(self_loops)],
    ["Largest component", components > 1 && count(largest_component, "node")],
    ["Read in", duration(timings.read_ms)],
  ]);
}
