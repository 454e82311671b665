// A stored graph's warnings, and the means to read its file another way.

import { notice } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { quoted } from "../ui/settings.js";
import { pickFiles } from "./drops.js";
import { isOwn, originOf, sourceOf } from "./origins.js";
import { readOptionsForm } from "./read-options.js";
import { uploader } from "./uploader.js";
import { fieldButtons, readingsBy, wayList } from "./ways.js";

/**
 * @import { Graph, Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 * @import { Origin } from "./origins.js"
 */

/**
 * @param {Graph & { previous?: string | null }} graph
 * @param {AbortSignal} signal
 */
export function rereading(graph, signal) {
  const { id, input, warnings } = graph;
  // Its warnings are about a file of changes, which is no graph by itself.
  if (graph.previous) return warnings.map((warning) => notice("warning", warning));

  const [source, origin] = [sourceOf(id), originOf(id)];
  const options = origin?.options ?? optionsBehind(graph);
  const replaces = h("input", { type: "checkbox", checked: isOwn(graph) });
  const { element: status, send, store } = uploader(signal, () => (replaces.checked ? id : null));
  /** @type {(next: (source: Source) => void, others: Query) => void} */
  const withFile = (next, others) =>
    source
      ? next({ ...source, options: others })
      : pickFiles((files) => next({ ...sortOut(files, origin), options: others }));
  const again = (/** @type {Query} */ others) => withFile(send, others);

  const form = readOptionsForm({ file: source?.file, options, used: input.columns }, again);
  const ways = readingsBy(warnings, options).map(([label, others]) => ({
    label,
    source: source && { ...source, options: others },
    take: () => withFile(source ? store : send, others),
  }));
  const terms = h(
    "div",
    { class: "terms" },
    isOwn(graph)
      ? h("label", { class: "row" }, replaces, "A new reading replaces this graph")
      : h("p", {}, "This graph stays, and a new reading is stored beside it."),
    !source && h("p", {}, whyNoFile(origin)),
  );
  // Without buttons above the form, only the form needs them.
  if (ways.length === 0) form.element.append(terms);
  return [
    ...warnings.map((one) => notice("warning", one, ...fieldButtons(one, options, form, again))),
    wayList(ways, signal, false),
    form.element,
    ways.length > 0 && terms,
    status,
  ];
}

/**
 * For a graph that was uploaded elsewhere, what its file could not have told the server.
 * @param {Graph} graph
 * @returns {Query}
 */
function optionsBehind({ name, default_objective, input }) {
  const { kind, metric, standardize, neighbors, sheet, member } = input;
  const own = { name, default_objective, sheet, member };
  return kind === "edges" ? own : { ...own, kind, metric, standardize, neighbors };
}

/** @param {Origin | null} origin */
function whyNoFile(origin) {
  if (!origin) return "The server keeps the graph and not its file, so you will be asked for that.";
  const names = origin.files.map(({ name }) => quoted(name)).join(" and ");
  return `A browser lets go of files on a reload, so you will be asked for ${names} again.`;
}

/**
 * @param {File[]} files
 * @param {Origin | null} origin
 */
function sortOut(files, origin) {
  const file = files.find(({ name }) => name === origin?.files[0].name) ?? files[0];
  return { file, nodes: files.find((other) => other !== file) };
}
