// The start: a place for a file, the samples, and the stored graphs.

import { button, segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { catalogue } from "./catalogue.js";
import { optionFields } from "./read-options.js";
import { SAMPLES } from "./samples.js";
import { uploader } from "./uploader.js";

/** @type {[kind: string, label: string, files: string][]} */
const KINDS = [
  [
    "",
    "A graph",
    "Edge lists, CSV, Excel, Parquet, NumPy, SciPy, GraphML, GEXF, GML, DOT, Pajek, SIF, JSON, " +
      "METIS, DIMACS or Matrix Market, compressed or not.",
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
  const { element: status, send } = uploader(signal);
  const { element: zone, receive } = dropZone(send);
  const samples = SAMPLES.map(({ name, about, kind, generate }) =>
    h(
      "button",
      { onclick: () => send(new File(generate(), "sample.csv"), { name, kind }) },
      h("strong", {}, name),
      h("span", { class: "muted" }, about),
    ),
  );
  const element = h(
    "div",
    { class: "start" },
    h("h1", {}, "One graph, every number of clusters"),
    h("p", { class: "lead" }, "Its whole hierarchy is built once. Then slide k, and see it split."),
    status,
    zone,
    h("h2", {}, "Or open a sample"),
    h("div", { class: "tiles" }, ...samples),
    catalogue(signal),
  );
  return { element, receive };
}

/** @param {(file: File, options: import("../api/types.js").Query) => void} send */
function dropZone(send) {
  const fields = optionFields(["columns", "metric", "standardize", "neighbors"], {});
  const files = h("p", { class: "muted" });
  let kind = "";
  /** @param {string} chosen */
  function choose(chosen) {
    kind = chosen;
    kinds.show(kind);
    fields.showFor(kind);
    fields.element.hidden = !kind;
    files.textContent = KINDS.find(([one]) => one === kind)?.[2] ?? "";
  }
  const kinds = segmented("The file holds", KINDS, choose);
  choose(kind);

  const receive = (/** @type {File} */ file) => send(file, fields.read({ kind }));
  const picker = h("input", { type: "file", hidden: true });
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) receive(picker.files[0]);
    // So that a corrected file of the same name is a change too.
    picker.value = "";
  });
  const element = h(
    "div",
    { class: "drop-zone" },
    h("strong", {}, "Drop a file anywhere"),
    h("div", { class: "row" }, h("span", { class: "muted" }, "It holds"), kinds.element),
    files,
    fields.element,
    button("Choose a file", () => picker.click(), { class: "primary" }),
    picker,
  );
  return { element, receive };
}
