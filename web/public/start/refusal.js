// A refused file: the cause, the lines at fault, and the means to try again.

import { button, card, notice } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { shorten } from "../ui/format.js";
import { readOptionsForm, readingRemedies } from "./read-options.js";

/**
 * @import { Problem } from "../api/problem.js"
 * @import { Query } from "../api/types.js"
 */

const EXCERPT_BYTES = 4 << 20;

/**
 * @param {Problem} problem
 * @param {File} file
 * @param {Query} options
 * @param {(options: Query) => void} onRetry
 * @param {() => void} onDismiss
 */
export function refusal(problem, file, options, onRetry, onDismiss) {
  const form = readOptionsForm(options, onRetry);
  const excerpt = h("div", { class: "excerpt", tabindex: 0 });
  linesAround(file, problem.line ?? 1).then((lines) => {
    const rows = lines.map(({ number, text }) =>
      h(number === problem.line ? "mark" : "div", { "data-line": number }, shorten(text, 200)),
    );
    fill(excerpt, ...rows);
  });
  const element = card(
    "refusal",
    `${file.name} was not stored`,
    [button("Dismiss", onDismiss)],
    notice("error", problem, ...readingRemedies(problem, form)),
    excerpt,
    form.element,
  );
  return assign(element, { tabindex: -1 });
}

/**
 * None if the file is not plain text, or the line lies far in.
 * @param {File} file
 * @param {number} line
 */
async function linesAround(file, line) {
  const start = await file
    .slice(0, EXCERPT_BYTES)
    .text()
    .catch(() => "");
  if (!start || start.includes("\0")) return [];
  const lines = start.trimEnd().split(/\r\n?|\n/, line + 2);
  if (lines.length < line) return [];
  const first = Math.max(1, line - 2);
  return lines.slice(first - 1).map((text, at) => ({ number: first + at, text }));
}
