// The server's ways out of a cut that it refuses or warns of, as buttons.

import { TABLE_DIALECT } from "../start/columns.js";
import {
  chooseBalance,
  chooseGoal,
  chooseLimits,
  chooseRefine,
  chooseScope,
} from "../state/choices.js";
import { button } from "../ui/controls.js";
import { choiceLabel } from "../ui/settings.js";

/**
 * @import { Advice, Choice, Components, Refine } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 * @typedef {[label: string, apply: () => void]} Offer
 */

/** The options of reading a file of labels. */
const READING = ["id", "label", "match", ...TABLE_DIALECT];

/**
 * Each whole choice is one button, and so is each option that could be given up.
 * @param {Session} session
 * @param {Advice} advice
 */
export function cutRemedies(session, { choices, remedies }) {
  /** @type {Record<string, Offer | undefined>} */
  const removals = {
    min_size: ["No lower limit", () => chooseLimits(session, { min_size: null })],
    max_size: ["No upper limit", () => chooseLimits(session, { max_size: null })],
    connected: ["Allow pieces", () => session.set({ connected: false })],
    outliers: ["Keep the outliers", () => chooseScope(session, { outliers: false })],
  };
  const offers = [
    ...choices.map((choice) => wholeOffer(session, choice)),
    ...remedies.map(({ parameter, value }) => (value === null ? removals[parameter] : undefined)),
  ].filter((offer) => offer !== undefined);
  return offers.map(([label, apply]) => button(label, apply, { "data-key": label }));
}

/**
 * None unless the page can make all of the choice.
 * @type {(session: Session, choice: Choice) => Offer | undefined}
 */
function wholeOffer(session, choice) {
  const { labels } = session.state;
  if (labels && Object.keys(choice).every((name) => READING.includes(name))) {
    const options = { ...labels.options, ...choice };
    return [choiceLabel(choice), () => session.set({ labels: { ...labels, options } })];
  }
  const parts = Object.entries(choice).map(([name, value]) => offerFor(session, name, value));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const words = parts.map(([label], at) => (at ? label.toLowerCase() : label));
  return [words.join(", "), () => parts.forEach(([, apply]) => apply())];
}

/** @type {(session: Session, parameter: string, value: string) => Offer | undefined} */
function offerFor(session, parameter, value) {
  const number = Number(value);
  /** @type {Record<string, Offer | undefined>} */
  const offers = {
    objective: ["Find communities", () => chooseGoal(session, "communities")],
    balance: [
      session.state.balance > 0 ? "Make them more even" : "Make even parts",
      () => chooseBalance(session, number),
    ],
    refine: ["Refine more", () => chooseRefine(session, /** @type {Refine} */ (value))],
    components: [
      "Cluster the largest alone",
      () => chooseScope(session, { components: /** @type {Components} */ (value) }),
    ],
    connected: ["Keep clusters connected", () => session.set({ connected: true })],
    min_size: [`At least ${value} nodes`, () => chooseLimits(session, { min_size: number })],
    max_size: [`At most ${value} nodes`, () => chooseLimits(session, { max_size: number })],
    k: [`Take k = ${value}`, () => session.set({ k: number || null })],
  };
  return offers[parameter];
}
