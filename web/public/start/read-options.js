// The options that override what the reader detects.

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/** @import { Query, Remedy } from "../api/types.js" */

const FORMATS =
  "edgelist csv adjlist matrix xlsx parquet npy npz mtx metis dimacs gml graphml gexf pajek dot " +
  "sif json";

/** @type {Record<string, string[] | string>} Each option's values, or a hint at what to type. */
const OPTIONS = {
  format: FORMATS.split(" "),
  source: "column or key",
  target: "column or key",
  weight: "column, or none",
  two_mode: ["true", "false"],
  header: ["true", "false"],
  delimiter: ["comma", "semicolon", "tab", "bar", "space", "colons"],
  decimal: ["point", "comma"],
  encoding: "such as utf-8",
  duplicates: ["sum", "max"],
  bad_edges: ["reject", "skip"],
  sheet: "of a workbook",
  member: "of an archive",
};

/**
 * A form that sends a file again.
 * @param {Query} options Those of the last try.
 * @param {Remedy[]} remedies The server's. Those with a value take one click.
 * @param {(options: Query) => void} onSend
 */
export function readOptionsForm(options, remedies, onSend) {
  const suggested = remedies.filter(({ parameter }) => Object.hasOwn(OPTIONS, parameter));
  const fields = Object.keys(OPTIONS).map((name) => {
    const marked = suggested.some(({ parameter }) => parameter === name);
    const props = { class: marked ? "field marked" : "field" };
    return h("label", props, h("span", {}, name), control(name, String(options[name] ?? "")));
  });
  const submit = (/** @type {Query} */ change = {}) => {
    const typed = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
    onSend({ ...options, ...Object.fromEntries(typed), ...change });
  };
  const fixes = new Map(
    suggested
      .filter(({ parameter, value }) => value !== null && value !== options[parameter])
      .map(({ parameter, value }) => [`Try ${parameter}=${value}`, { [parameter]: value }]),
  );
  const actions = [...fixes].map(([label, fix]) =>
    button(label, () => submit(fix), { class: "primary" }),
  );
  const form = h(
    "form",
    { class: "read-options" },
    h("div", { class: "fields" }, ...fields),
    h("div", { class: "row" }, ...actions, h("button", {}, "Read again")),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  return form;
}

/**
 * @param {string} name
 * @param {string} value
 */
function control(name, value) {
  const values = OPTIONS[name];
  if (!Array.isArray(values)) return h("input", { name, value, placeholder: values });
  const choices = ["", ...values].map((one) =>
    h("option", { value: one, selected: one === value }, one || "automatic"),
  );
  return h("select", { name }, ...choices);
}
