// The start: a place for a file, the samples, and the stored graphs.

import { button, notice, segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { quoted } from "../ui/settings.js";
import { catalogue } from "./catalogue.js";
import { pickFiles } from "./drops.js";
import { optionFields } from "./read-options.js";
import { SAMPLES } from "./samples.js";
import { takeUndecided, uploader } from "./uploader.js";

/** @type {[kind: string, label: string, files: string][]} */
const KINDS = [
  [
    "",
    "A graph",
    "Edge lists, CSV, Excel, Parquet, NumPy, SciPy, GraphML, GEXF, GML, DOT, Pajek, SIF, JSON, " +
      "METIS, DIMACS or Matrix Market, compressed or not. A table of its nodes may come along.",
  ],
  [
    "points",
    "Points",
    "Measurements or embeddings, one point in each row, as CSV, Excel, Parquet, NumPy or JSON. " +
      "Each point is joined to its nearest neighbours.",
  ],
  [
    "distances",
    "Distances",
    "A matrix of distances, or a list of pairs with theirs. Each node is joined to its nearest ones.",
  ],
];

/** @param {AbortSignal} signal Fires when the page is left. */
export function startPage(signal) {
  const undecided = takeUndecided();
  const sender = uploader(signal);
  if (undecided) {
    const why = "was not stored, and a browser lets go of a file on a reload. Choose it again.";
    sender.element.append(notice("note", `${quoted(undecided)} ${why}`));
  }
  const { element: zone, receive } = dropZone(sender.receive);
  const samples = SAMPLES.map(({ name, about, generate }) =>
    h(
      "button",
      { onclick: () => sender.store(sampleSource(name, generate())) },
      h("strong", {}, name),
      h("span", { class: "muted" }, about),
    ),
  );
  const element = h(
    "div",
    { class: "start" },
    h("h1", {}, "One graph, every number of clusters"),
    h("p", { class: "lead" }, "Its whole hierarchy is built once. Then slide k, and see it split."),
    sender.element,
    zone,
    h("h2", {}, "Or open a sample"),
    h("div", { class: "tiles" }, ...samples),
    catalogue(signal),
  );
  return { element, receive };
}

/**
 * @param {string} name
 * @param {import("./samples.js").Sample} sample
 */
const sampleSource = (name, { rows, nodes, options }) => ({
  file: new File(rows, "sample.csv"),
  nodes: nodes && new File(nodes, "nodes.csv"),
  options: { ...options, name },
});

/** @param {ReturnType<typeof uploader>["receive"]} send */
function dropZone(send) {
  const fields = optionFields(["metric", "standardize", "neighbors"], {});
  const about = h("p", { class: "muted" });
  const hold = h("input", { type: "checkbox" });
  const more = h("label", { class: "row" }, hold, "Let me pick the columns first");
  let kind = "";
  /** @param {string} chosen */
  function choose(chosen) {
    kind = chosen;
    kinds.show(kind);
    fields.showFor(kind);
    fields.element.hidden = more.hidden = !kind;
    about.textContent = KINDS.find(([one]) => one === kind)?.[2] ?? "";
  }
  const kinds = segmented("The file holds", KINDS, choose);
  choose(kind);

  /** @param {File[]} files */
  async function receive(files) {
    send(files, fields.read({ kind }), !!kind && hold.checked);
    return true;
  }
  const element = h(
    "div",
    { class: "drop-zone" },
    h("strong", {}, "Drop a file anywhere"),
    h("div", { class: "row" }, h("span", { class: "muted" }, "It holds"), kinds.element),
    about,
    fields.element,
    more,
    button("Choose a file", () => pickFiles(receive), { class: "primary" }),
  );
  return { element, receive };
}
