// The fields for a table of nodes: its file, and columns to pick from it.

import { Problem } from "../api/problem.js";
import { columnsOf } from "../start/columns.js";
import { field } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";

/**
 * @param {Record<string, string>} labels Those of the parameters that name a column.
 * @param {File} [dropped]
 */
export function tableFields(labels, dropped) {
  const picker = h("input", { type: "file", required: true });
  const pickers = h("div", { class: "fields" });
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  let controls = new Map();
  /** @param {string[]} columns Without any, a name can be typed. */
  function offer(columns) {
    const option = (/** @type {string} */ value) => h("option", { value }, value || "automatic");
    const control = () =>
      columns.length > 0
        ? h("select", {}, ...["", ...columns].map(option))
        : h("input", { placeholder: "automatic" });
    controls = new Map(Object.keys(labels).map((name) => [name, control()]));
    fill(pickers, ...[...controls].map(([name, one]) => field(labels[name], one)));
  }
  async function look() {
    const file = picker.files?.[0];
    offer([]);
    const columns = file ? await columnsOf(file).catch(() => []) : [];
    if (columns.length > 0 && file === picker.files?.[0]) offer(columns);
  }
  if (dropped) {
    const transfer = new DataTransfer();
    transfer.items.add(dropped);
    picker.files = transfer.files;
  }
  picker.addEventListener("change", look);
  look();

  async function read() {
    const file = /** @type {File} */ (picker.files?.[0]);
    const options = Object.fromEntries([...controls].map(([name, { value }]) => [name, value]));
    return { file: await copyOf(file), options, title: file.name };
  }
  return { element: h("fieldset", {}, field("File", picker), pickers), read };
}

/**
 * A file that is saved again can no longer be read, so its content is kept.
 * @param {File} file
 */
async function copyOf(file) {
  try {
    return new Blob([await file.arrayBuffer()]);
  } catch {
    const detail = `“${file.name}” cannot be read, or has changed since you chose it; choose it again`;
    throw new Problem({ code: "unreadable", detail });
  }
}
