// The fields for a table of nodes: its file, and columns to pick from it.

import { Problem } from "../api/problem.js";
import { columnMenu } from "../start/column-fields.js";
import { columnsOf, TABLE_DIALECT } from "../start/columns.js";
import { optionFields } from "../start/read-options.js";
import { field } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { quoted } from "../ui/settings.js";

/**
 * @param {Record<string, string>} labels Those of the parameters that name a column.
 * @param {File} [dropped]
 */
export function tableFields(labels, dropped) {
  const picker = h("input", { type: "file", required: true });
  const [pickers, dialect] = [h("div", { class: "fields" }), optionFields(TABLE_DIALECT, {})];
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  let controls = new Map();
  let looks = 0;
  /** @param {string[]} columns Without any, a name can be typed. */
  function offer(columns) {
    /** @param {string} name */
    const control = (name) =>
      columns.length > 0
        ? columnMenu(name, controls.get(name)?.value ?? "", columns, {})
        : h("input", { placeholder: "automatic" });
    controls = new Map(Object.keys(labels).map((name) => [name, control(name)]));
    fill(pickers, ...[...controls].map(([name, one]) => field(labels[name], one)));
  }
  async function look() {
    const [file, turn] = [picker.files?.[0], ++looks];
    offer([]);
    const columns = file ? await columnsOf(file, dialect.read()) : [];
    if (columns.length > 0 && turn === looks) offer(columns);
  }
  if (dropped) {
    const transfer = new DataTransfer();
    transfer.items.add(dropped);
    picker.files = transfer.files;
  }
  for (const control of [picker, dialect.element]) control.addEventListener("change", look);
  look();

  async function read() {
    const file = /** @type {File} */ (picker.files?.[0]);
    const picked = Object.fromEntries([...controls].map(([name, { value }]) => [name, value]));
    return {
      file: await copyOf(file),
      options: { ...dialect.read(), ...picked },
      title: file.name,
    };
  }
  const folded = h("details", {}, h("summary", {}, "Read it another way"), dialect.element);
  return { element: h("fieldset", {}, field("File", picker), pickers, folded), read };
}

/**
 * A file that is saved again can no longer be read, so its content is kept.
 * @param {File} file
 */
async function copyOf(file) {
  try {
    return new Blob([await file.arrayBuffer()]);
  } catch {
    const detail = `${quoted(file.name)} cannot be read, or has changed since you chose it; choose it again`;
    throw new Problem({ code: "unreadable", detail });
  }
}
