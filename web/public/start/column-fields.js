// Controls that pick from a file's own columns.

import { button } from "../ui/controls.js";
import { assign, h } from "../ui/dom.js";
import { isNumber } from "../ui/format.js";

/** More columns than this are better named by a range. */
const MOST_CHIPS = 120;

/** @param {string} column A name, or a position. */
const titleOf = (column) => (isNumber(column) ? `Column ${column}` : column);

/**
 * @param {string} name
 * @param {string} value It is offered too, even if it is no column.
 * @param {string[]} columns
 * @param {Record<string, string>} others The words for the values that are no column.
 */
export function columnMenu(name, value, columns, others) {
  const titles = new Map([["", "automatic"], ...Object.entries(others)]);
  for (const column of [...columns, value])
    if (!titles.has(column)) titles.set(column, titleOf(column));
  const choices = [...titles].map(([one, title]) =>
    h("option", { value: one, selected: one === value }, title),
  );
  return h("select", { name }, ...choices);
}

/**
 * A switch for each column, which writes the list in `input` and follows what is typed there.
 * @param {HTMLInputElement | HTMLSelectElement} input
 * @param {string[]} columns
 * @param {string[]} used Those that apply while the list names none.
 */
export function columnChips(input, columns, used) {
  if (columns.length === 0 || columns.length > MOST_CHIPS) return null;
  /** @param {string} entry */
  const has = (entry) =>
    `,${input.value},`.replaceAll(", ", ",").includes(`,${entry.replaceAll(", ", ",")},`);
  function chosen() {
    const spans = [...input.value.matchAll(/(?:^|,) *(\d+)(?:-(\d+))?(?=,|$)/g)];
    const named = columns.filter(
      (column, at) =>
        has(column) ||
        spans.some(([all, first, last = first]) => {
          const isName = columns.includes(all.replace(",", "").trim());
          return !isName && Number(first) <= at + 1 && at < Number(last);
        }),
    );
    return named.length > 0 ? named : used.filter((column) => !has(`-${column}`));
  }
  /** @param {string} column */
  function toggle(column) {
    const before = chosen();
    input.value = columns.filter((one) => before.includes(one) !== (one === column)).join(",");
    show();
  }
  const chips = columns.map((column) => button(titleOf(column), () => toggle(column)));
  function show() {
    const on = chosen();
    chips.forEach((chip, at) => assign(chip, { "aria-pressed": on.includes(columns[at]) }));
  }
  input.oninput = show;
  show();
  return h("div", { class: "chips", role: "group", "aria-label": "The file's columns" }, ...chips);
}
