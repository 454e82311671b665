// The start: a place for a file, the samples, and the stored graphs.

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { catalogue } from "./catalogue.js";
import { SAMPLES } from "./samples.js";
import { uploader } from "./uploader.js";

const FORMATS =
  "Edge lists, CSV, Excel, Parquet, NumPy, SciPy, GraphML, GEXF, GML, DOT, Pajek, SIF, JSON, " +
  "METIS, DIMACS or Matrix Market, compressed or not";

/**
 * @param {AbortSignal} signal Fires when the page is left.
 * @param {File} [file] One to upload at once.
 */
export function startPage(signal, file) {
  const { element: status, send } = uploader(signal);
  if (file) send(file);
  const samples = SAMPLES.map(({ name, about, generate }) =>
    h(
      "button",
      { onclick: () => send(new File(generate(), "sample.csv"), { name }) },
      h("strong", {}, name),
      h("span", { class: "muted" }, about),
    ),
  );
  return h(
    "div",
    { class: "start" },
    h("h1", {}, "One graph, every number of clusters"),
    h("p", { class: "lead" }, "Its whole hierarchy is built once. Then slide k, and see it split."),
    status,
    dropZone(send),
    h("h2", {}, "Or open a sample"),
    h("div", { class: "tiles" }, ...samples),
    catalogue(signal),
  );
}

/** @param {(file: File) => void} onFile */
function dropZone(onFile) {
  const picker = h("input", { type: "file", hidden: true });
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) onFile(picker.files[0]);
    // So that a corrected file of the same name is a change too.
    picker.value = "";
  });
  return h(
    "div",
    { class: "drop-zone" },
    h("strong", {}, "Drop a graph file anywhere"),
    button("Choose a file", () => picker.click(), { class: "primary" }),
    h("p", { class: "muted" }, FORMATS),
    picker,
  );
}
