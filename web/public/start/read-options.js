// The options of reading a file, and the server's remedies for a reading as buttons.

import { button, field } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/**
 * @import { Advice, Query } from "../api/types.js"
 *
 * @typedef {object} Option
 * @property {string[] | string} values Or a hint at what to type.
 * @property {string} [usual] The value that applies without it, where the file has no say.
 * @property {string[]} [only] The kinds of file that take it.
 */

const FORMATS =
  "edgelist csv adjlist matrix xlsx parquet npy npz mtx metis dimacs gml graphml gexf pajek dot " +
  "sif json arff phylip";
const [POINTS, PAIRS, YES_NO] = [["points"], ["edges", "distances"], ["true", "false"]];

/** @type {Record<string, Option>} */
const OPTIONS = {
  kind: { values: ["edges", "points", "distances"] },
  columns: { values: "all numeric", only: POINTS },
  id: { values: "column, or none", only: POINTS },
  transpose: { values: YES_NO, only: POINTS },
  metric: { values: ["cosine"], usual: "euclidean", only: POINTS },
  standardize: { values: ["true"], usual: "false", only: POINTS },
  neighbors: { values: "15", only: ["points", "distances"] },
  format: { values: FORMATS.split(" ") },
  source: { values: "column or key", only: PAIRS },
  target: { values: "column or key", only: PAIRS },
  weight: { values: "column, or none", only: PAIRS },
  two_mode: { values: YES_NO, only: PAIRS },
  header: { values: YES_NO },
  delimiter: { values: ["comma", "semicolon", "tab", "bar", "space", "colons"] },
  decimal: { values: ["point", "comma"] },
  encoding: { values: "such as utf-8" },
  duplicates: { values: ["sum", "max"], only: ["edges"] },
  bad_edges: { values: ["reject", "skip"] },
  sheet: { values: "of a workbook" },
  member: { values: "of an archive" },
};

/**
 * Fields for some of the options. Those that the kind of file does not take are hidden.
 * @param {string[]} names
 * @param {Query} options What they start with.
 */
export function optionFields(names, options) {
  const controls = new Map(names.map((name) => [name, control(name, String(options[name] ?? ""))]));
  const fields = [...controls].map(([name, input]) => field(name, input));
  /** @type {(name: string, kind: unknown) => boolean} */
  const applies = (name, kind) => OPTIONS[name]?.only?.includes(String(kind || "edges")) ?? true;
  /** @param {unknown} kind */
  const showFor = (kind) => fields.forEach((one, at) => (one.hidden = !applies(names[at], kind)));
  /** @param {Query} change */
  function read(change) {
    const typed = Object.fromEntries([...controls].map(([name, { value }]) => [name, value]));
    const all = { ...options, ...typed, ...change };
    return Object.fromEntries(Object.entries(all).filter(([name]) => applies(name, all.kind)));
  }
  showFor(options.kind);
  return { element: h("div", { class: "fields" }, ...fields), controls, showFor, read };
}

/**
 * A form that sends a file again.
 * @param {Query} options Those of the last try.
 * @param {(options: Query) => void} onSend
 */
export function readOptionsForm(options, onSend) {
  const { element: fields, controls, showFor, read } = optionFields(Object.keys(OPTIONS), options);
  const submit = (/** @type {Query} */ change = {}) => onSend(read(change));
  const element = h("form", { class: "read-options" }, fields, h("button", {}, "Read again"));
  element.addEventListener("change", () => showFor(controls.get("kind")?.value));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  /** @param {string} name */
  function focus(name) {
    element.closest("details")?.setAttribute("open", "");
    controls.get(name)?.focus();
  }
  return { element, options, submit, focus };
}

/**
 * Each whole choice takes one click. A remedy without a value leads to its field, or empties that.
 * @param {Advice} advice
 * @param {ReturnType<typeof readOptionsForm>} form
 */
export function readingRemedies({ choices, remedies }, { options, submit, focus }) {
  /** @type {Map<string, () => void>} */
  const offers = new Map();
  for (const choice of choices) {
    const changes = Object.entries(choice).filter(([name, value]) => value !== options[name]);
    const label = changes.map(([name, value]) => `${name}=${value}`).join(" and ");
    if (label) offers.set(`Try ${label}`, () => submit(choice));
  }
  for (const { parameter, value } of remedies) {
    if (value !== null || !Object.hasOwn(OPTIONS, parameter)) continue;
    offers.set(`Choose ${parameter}…`, () => focus(parameter));
    if (options[parameter])
      offers.set(`Leave out ${parameter}`, () => submit({ [parameter]: null }));
  }
  return [...offers].map(([label, apply], at) =>
    button(label, apply, { class: at === 0 ? "primary" : null }),
  );
}

/**
 * @param {string} name
 * @param {string} value
 */
function control(name, value) {
  const { values, usual = "default" } = OPTIONS[name];
  if (!Array.isArray(values)) return h("input", { name, value, placeholder: values });
  const choices = ["", ...values].map((one) =>
    h("option", { value: one, selected: one === value }, one || usual),
  );
  return h("select", { name }, ...choices);
}
