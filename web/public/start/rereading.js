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
 * @param {Graph} graph
 * @param {AbortSignal} signal
 */
export function rereading(graph, signal) {
  const { id, input, warnings } = graph;
  // Its warnings are about a file of changes, which is no graph by itself.
  if (graph.previous) return warnings.map((warning) => notice("warning", warning));

  const [source, origin] = [sourceOf(id), originOf(id)];
  const options = origin?.options ?? optionsBehind(graph);
  const replaces = h("input", { type: "checkbox", checked: isOwn(graph) });
  const sender = uploader(signal, () => (replaces.checked ? id : null));
  /** @type {(next: (source: Source) => void, others: Query) => void} */
  const withFile = (next, others) =>
    source
      ? next({ ...source, options: others })
      : pickFiles((files) => sender.receive(files, others));
  const again = (/** @type {Query} */ others) => withFile(sender.send, others);

  const form = readOptionsForm({ file: source?.file, options, used: input.columns }, again);
  const notices = warnings.map((warning) => {
    const ways = readingsBy([warning], options).map(([label, others]) => ({
      label,
      source: source && { ...source, options: others },
      take: () => withFile(sender.store, others),
    }));
    const buttons = fieldButtons(warning, options, form, again);
    return notice("warning", warning, ...buttons, wayList(ways, signal, false));
  });
  const terms = h(
    "div",
    { class: "terms" },
    isOwn(graph)
      ? h("label", { class: "row" }, replaces, "A new reading replaces this graph")
      : h("p", {}, "This graph stays, and a new reading is stored beside it."),
    !source && h("p", {}, whyNoFile(origin)),
  );
  // Without buttons above the form, only the form needs them.
  const hasButtons = notices.some((one) => one.querySelector("button"));
  if (!hasButtons) form.element.append(terms);
  return [...notices, form.element, hasButtons && terms, sender.element];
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
