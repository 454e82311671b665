// Ways to read a file, each as one button with what it would give.

import { Problem } from "../api/problem.js";
import { button } from "../ui/controls.js";
import { assign, fill, h, watchSight } from "../ui/dom.js";
import { sentence } from "../ui/messages.js";
import { SETTINGS, choiceLabel, quoted } from "../ui/settings.js";
import { outcome } from "./outcome.js";
import { changed } from "./read-options.js";
import { tryOut } from "./trial.js";

/**
 * @import { Advice, Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 * @import { readOptionsForm } from "./read-options.js"
 * @import { Trial } from "./trial.js"
 *
 * @typedef {object} Way
 * @property {string} label
 * @property {() => void} take
 * @property {Source | null} source What it would send, if the page has the file.
 * @property {Trial} [trial] If it has been tried already.
 */

let serial = 0;

/**
 * They are tried once they are in sight. The first that works is the blue one.
 * @param {Way[]} ways The likeliest first.
 * @param {AbortSignal} signal
 * @param {boolean} [mustChoose] Otherwise none is blue.
 */
export function wayList(ways, signal, mustChoose = true) {
  if (ways.length === 0) return null;
  const rows = ways.map((way) => {
    const result = h("p", { class: "outcome", id: `outcome-${serial++}` });
    const control = button(way.label, way.take, { "aria-describedby": result.id });
    return { ...way, control, result };
  });
  const items = rows.map(({ control, result }) => h("li", {}, control, result));
  const element = h("ul", { class: "ways", "aria-label": "Ways to read it" }, ...items);

  async function tryAll() {
    assign(element, { "aria-busy": true });
    let needsLeader = mustChoose;
    for (const { source, trial, control, result } of rows) {
      const found = trial ?? (source && (await tryOut(source, signal)));
      if (found instanceof Problem) {
        fill(result, `This would be refused. ${sentence(found)}`);
        continue;
      }
      if (found) fill(result, ...outcome(found));
      control.classList.toggle("primary", needsLeader);
      needsLeader = false;
    }
    assign(element, { "aria-busy": false });
  }
  /** @type {Promise<void> | undefined} */
  let trying;
  const sight = watchSight(element, () => {
    if (sight.inSight)
      trying ??= tryAll().catch((error) => void (signal.aborted || reportError(error)));
  });
  return element;
}

/**
 * Each whole choice once, as its label and all the options that it leads to.
 * @param {Advice[]} advice
 * @param {Query} options Those of the last try.
 * @returns {[label: string, options: Query][]}
 */
export function readingsBy(advice, options) {
  const choices = advice
    .flatMap((one) => one.choices)
    .filter((choice) => Object.entries(choice).some(([name, value]) => value !== options[name]));
  return [...new Map(choices.map((choice) => [choiceLabel(choice), changed(options, choice)]))];
}

/**
 * A remedy without a value leads to its field, or empties that.
 * @param {Advice} advice
 * @param {Query} options
 * @param {ReturnType<typeof readOptionsForm>} form
 * @param {(options: Query) => void} onSend
 */
export function fieldButtons({ remedies }, options, form, onSend) {
  const open = remedies.filter(({ parameter, value }) => value === null && form.has(parameter));
  const names = open.map(({ parameter }) => parameter);
  const labelOf = (/** @type {string} */ name) => SETTINGS[name].label;
  // The two ends of an edge are chosen together.
  const ends = names.includes("source") && names.includes("target");
  const leads = names
    .filter((name) => !(ends && name === "target"))
    .map((name) => {
      const what = ends && name === "source" ? "the columns" : quoted(labelOf(name));
      return button(`Choose ${what}…`, () => form.focus(name));
    });
  const resets = names
    .filter((name) => options[name])
    .map((name) =>
      button(`Reset ${quoted(labelOf(name))}`, () => onSend({ ...options, [name]: null })),
    );
  return [...leads, ...resets];
}
