// What the page asks before it stores anything: of a refused file, a doubtful one, or several.

import { passes } from "../api/retry.js";
import { button, card, notice } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { shorten } from "../ui/format.js";
import { quoted } from "../ui/settings.js";
import { firstLines } from "./excerpt.js";
import { outcome } from "./outcome.js";
import { readOptionsForm } from "./read-options.js";
import { doubtsOf } from "./trial.js";
import { fieldButtons, readingsBy, wayList } from "./ways.js";

/**
 * @import { Problem } from "../api/problem.js"
 * @import { Advice, Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 * @import { Child } from "../ui/dom.js"
 * @import { Trial } from "./trial.js"
 * @import { Way } from "./ways.js"
 *
 * @typedef {object} Answers
 * @property {(source: Source) => void} send Tries it first, and may ask again.
 * @property {(source: Source, isAccepted?: boolean) => void} store Accepted with its warnings, or not.
 * @property {() => void} dismiss
 * @property {AbortSignal} signal
 */

const OFFERED_FILES = 8;

/**
 * @param {Source} source
 * @param {Problem} problem
 * @param {Answers} answers
 */
export function refusal(source, problem, answers) {
  const { file, nodes, options } = source;
  const again = (/** @type {Query} */ others) => answers.send({ ...source, options: others });
  const form = readOptionsForm(source, again);
  // Only the text tells which of the two files is at fault.
  const table = problem.message.includes("the field `nodes`") ? nodes : undefined;
  const ways = table
    ? [way(`Go on without ${quoted(table.name)}`, { file, options }, answers.send)]
    : waysBy([problem], source, answers);
  const mayPass = passes(problem) || /unreachable|key|unauthorized|quota/.test(problem.code);
  const buttons = mayPass
    ? [button("Try again", () => answers.send(source))]
    : fieldButtons(problem, options, form, again);
  return question(
    `${file.name} was not stored`,
    answers,
    notice("error", problem, ...buttons),
    !mayPass && excerpt(table ?? file, problem.line),
    wayList(ways, answers.signal),
    !mayPass && form.element,
  );
}

/**
 * @param {Source} source
 * @param {Trial} trial
 * @param {Answers} answers
 */
export function doubt(source, trial, answers) {
  const again = (/** @type {Query} */ options) => answers.send({ ...source, options });
  const form = readOptionsForm({ ...source, used: trial.input.columns }, again);
  const doubts = doubtsOf(trial);
  const asRead = { label: "Keep it as it was read", take: () => answers.store(source, true) };
  return question(
    `How should ${source.file.name} be read?`,
    answers,
    ...doubts.map((one) =>
      notice("warning", one, ...fieldButtons(one, source.options, form, again)),
    ),
    excerpt(source.file),
    wayList([{ ...asRead, source, trial }, ...waysBy(doubts, source, answers)], answers.signal),
    form.element,
  );
}

/**
 * For a user who wants to set the options with the file in view.
 * @param {Source} source
 * @param {Trial | null} trial
 * @param {Answers} answers
 */
export function preview(source, trial, answers) {
  const send = (/** @type {Query} */ options) => answers.send({ ...source, options });
  const form = readOptionsForm({ ...source, used: trial?.input.columns }, send, "Cluster it");
  return question(
    `How should ${source.file.name} be read?`,
    answers,
    excerpt(source.file),
    trial && h("p", { class: "outcome" }, "With nothing changed, it gives", ...outcome(trial)),
    assign(form.element, { open: true }),
  );
}

/**
 * @param {File[]} files Two or more.
 * @param {Query} options
 * @param {Answers} answers
 */
export function whichFile(files, options, answers) {
  const pairs = (files.length === 2 ? [files, files.toReversed()] : []).map(([file, nodes]) => {
    const label = `${quoted(file.name)}, with ${quoted(nodes.name)} as its table of nodes`;
    return way(label, { file, nodes, options }, answers.send);
  });
  const singles = files
    .slice(0, OFFERED_FILES)
    .map((file) => way(`${quoted(file.name)} alone`, { file, options }, answers.send));
  const message =
    "A graph is one file, with at most one table of its nodes beside it. Nothing has been stored " +
    "yet. If these are parts of one table, join them first.";
  return question(
    `Which of these ${files.length} files is the graph?`,
    answers,
    notice("note", message),
    wayList([...pairs, ...singles], answers.signal, false),
    files.length > OFFERED_FILES &&
      h(
        "p",
        { class: "caption" },
        `These are the first ${OFFERED_FILES}. Drop any other by itself.`,
      ),
  );
}

/** @type {(label: string, source: Source, take: (source: Source) => void) => Way} */
const way = (label, source, take) => ({ label, source, take: () => take(source) });

/** @type {(advice: Advice[], source: Source, answers: Answers) => Way[]} */
const waysBy = (advice, source, { store }) =>
  readingsBy(advice, source.options).map(([label, options]) =>
    way(label, { ...source, options }, store),
  );

/** @type {(title: string, answers: Answers, ...body: Child[]) => HTMLElement} */
const question = (title, { dismiss }, ...body) =>
  assign(card("question", title, [button("Dismiss", dismiss)], ...body), { tabindex: -1 });

/**
 * The lines around one at fault, or else the first. It stays empty if they cannot be shown.
 * @param {File} file
 * @param {number} [line]
 */
function excerpt(file, line) {
  const element = h("div", { class: "excerpt", tabindex: 0 });
  const first = Math.max(1, (line ?? 1) - 2);
  firstLines(file, first + 4).then((lines) => {
    if (lines.length < (line ?? 1)) return;
    const rows = lines.slice(first - 1).map((text, at) => {
      const number = first + at;
      return h(number === line ? "mark" : "div", { "data-line": number }, shorten(text, 200));
    });
    fill(element, ...rows);
  });
  return element;
}
