// The options of reading a file, as fields.

import { field } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { SETTINGS, wordFor } from "../ui/settings.js";
import { columnChips, columnMenu } from "./column-fields.js";
import { DIALECT, columnsOf } from "./columns.js";

/**
 * @import { Query } from "../api/types.js"
 *
 * @typedef {object} Option
 * @property {string} [hint] At what to type. Without it, the value is chosen from a menu.
 * @property {string} [usual] The value that applies without it, where the file has no say.
 * @property {string[]} [only] The kinds of file that take it.
 */

const [POINTS, PAIRS] = [["points"], ["edges", "distances"]];
const ONE_COLUMN = "name or position";

/** @type {Record<string, Option>} */
const OPTIONS = {
  kind: {},
  source: { hint: ONE_COLUMN, only: PAIRS },
  target: { hint: ONE_COLUMN, only: PAIRS },
  weight: { hint: ONE_COLUMN, only: PAIRS },
  id: { hint: ONE_COLUMN, only: POINTS },
  metric: { usual: "euclidean", only: POINTS },
  standardize: { usual: "false", only: POINTS },
  neighbors: { hint: "15", only: ["points", "distances"] },
  columns: { hint: "automatic, or such as x,y or 2-5", only: POINTS },
  transpose: { only: POINTS },
  two_mode: { only: PAIRS },
  duplicates: { usual: "sum", only: ["edges"] },
  bad_edges: { usual: "reject" },
  format: {},
  header: {},
  delimiter: {},
  decimal: {},
  encoding: { hint: "such as utf-8" },
  sheet: { hint: "of a workbook" },
  member: { hint: "its name" },
};

/** @type {(name: string, kind: unknown) => boolean} */
const applies = (name, kind) => OPTIONS[name]?.only?.includes(String(kind || "edges")) ?? true;

/**
 * The options after a change, less those that the kind of file then does not take.
 * @param {Query} options
 * @param {Query} change
 * @returns {Query}
 */
export function changed(options, change) {
  const all = { ...options, ...change };
  return Object.fromEntries(Object.entries(all).filter(([name]) => applies(name, all.kind)));
}

/**
 * Fields for some of the options. Those that the kind of file does not take are hidden.
 * @param {string[]} names
 * @param {Query} options What they start with.
 */
export function optionFields(names, options) {
  const controls = new Map(names.map((name) => [name, control(name, String(options[name] ?? ""))]));
  const chips = h("div");
  const fields = [...controls].map(([name, input]) => {
    const labelled = field(SETTINGS[name].label, input);
    return name === "columns" ? h("div", { class: "coordinates" }, labelled, chips) : labelled;
  });
  /** @param {unknown} kind */
  const showFor = (kind) => fields.forEach((one, at) => (one.hidden = !applies(names[at], kind)));
  /** @param {Query} [change] */
  function read(change) {
    const typed = Object.fromEntries([...controls].map(([name, { value }]) => [name, value]));
    return changed(options, { ...typed, ...change });
  }
  /**
   * @param {string[]} columns With none, they are typed.
   * @param {string[]} used The coordinates that the server would choose.
   */
  function offer(columns, used) {
    for (const [name, old] of controls) {
      if (name === "columns") fill(chips, columnChips(old, columns, used));
      if (OPTIONS[name].hint !== ONE_COLUMN) continue;
      const others = Object.fromEntries(valuesOf(name).map((one) => [one, wordFor(name, one)]));
      const next =
        columns.length > 0
          ? columnMenu(name, old.value, columns, others)
          : control(name, old.value);
      const hadFocus = old === document.activeElement;
      old.replaceWith(next);
      controls.set(name, next);
      if (hadFocus) next.focus();
    }
  }
  showFor(options.kind);
  return { element: h("div", { class: "fields" }, ...fields), controls, showFor, read, offer };
}

/**
 * A folded form that sends a file again.
 * @param {{ file?: File, options: Query, used?: string[] }} last The try before, and its coordinates.
 * @param {(options: Query) => void} onSend
 * @param {string} [action]
 */
export function readOptionsForm({ file, options, used = [] }, onSend, action = "Read again") {
  const fields = optionFields(Object.keys(OPTIONS), options);
  const form = h(
    "form",
    { class: "read-options" },
    fields.element,
    h("button", { class: "primary" }, action),
  );
  const element = h("details", {}, h("summary", {}, "Read it another way"), form);
  let asked = "";
  async function learnColumns() {
    const now = fields.read();
    const dialect = JSON.stringify(["kind", ...DIALECT].map((name) => now[name]));
    if (!file || !element.open || dialect === asked) return;
    asked = dialect;
    const columns = await columnsOf(file, now);
    if (dialect === asked) fields.offer(columns, used);
  }
  element.addEventListener("toggle", learnColumns);
  form.addEventListener("change", () => {
    fields.showFor(fields.read().kind);
    learnColumns();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onSend(fields.read());
  });
  /** @param {string} name */
  function focus(name) {
    element.open = true;
    fields.controls.get(name)?.focus();
  }
  return { element, focus, has: (/** @type {string} */ name) => fields.controls.has(name) };
}

/** @param {string} name */
const valuesOf = (name) => Object.keys(SETTINGS[name].values ?? {});

/**
 * @param {string} name
 * @param {string} value
 */
function control(name, value) {
  const { hint, usual } = OPTIONS[name];
  if (hint) return h("input", { name, value, placeholder: hint });
  const choices = valuesOf(name)
    .filter((one) => one !== usual)
    .map((one) => h("option", { value: one, selected: one === value }, wordFor(name, one)));
  const blank = h("option", { value: "" }, usual ? wordFor(name, usual) : "automatic");
  return h("select", { name }, blank, ...choices);
}
