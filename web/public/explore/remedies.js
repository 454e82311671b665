// The server's remedies for a cut, as buttons.

import { chooseBalance, chooseComponents, chooseGoal, chooseRefine } from "../state/choices.js";
import { button } from "../ui/controls.js";

/**
 * @import { Components, Refine, Remedy } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 * @typedef {[label: string, apply: () => void]} Offer
 */

/** The options of reading a file of labels. */
const READING = ["id", "label", "match", "header", "delimiter", "encoding", "sheet", "member"];

/**
 * @param {Session} session
 * @param {Remedy[]} remedies
 */
export function cutRemedies(session, remedies) {
  return remedies.flatMap((remedy) => {
    const [label, apply] = offerFor(session, remedy) ?? [];
    return label && apply ? button(label, apply, { "data-key": label }) : [];
  });
}

/**
 * @param {Session} session
 * @param {Remedy} remedy
 * @returns {Offer | undefined}
 */
function offerFor(session, { parameter, value }) {
  const { labels, balance } = session.state;
  if (value === null) {
    /** @type {Record<string, Offer | undefined>} */
    const removals = {
      min_size: ["No lower limit", () => session.set({ min_size: null })],
      max_size: ["No upper limit", () => session.set({ max_size: null })],
      connected: ["Allow pieces", () => session.set({ connected: false })],
    };
    return removals[parameter];
  }
  if (labels && READING.includes(parameter)) {
    const options = { ...labels.options, [parameter]: value };
    return [`Try ${parameter}=${value}`, () => session.set({ labels: { ...labels, options } })];
  }
  const number = Number(value);
  /** @type {Record<string, Offer | undefined>} */
  const offers = {
    objective: ["Find communities", () => chooseGoal(session, "communities")],
    balance: [
      balance > 0 ? "Make them more even" : "Make even parts",
      () => chooseBalance(session, number),
    ],
    refine: ["Refine more", () => chooseRefine(session, /** @type {Refine} */ (value))],
    components: [
      "Cluster the largest alone",
      () => chooseComponents(session, /** @type {Components} */ (value)),
    ],
    connected: ["Keep clusters connected", () => session.set({ connected: true })],
    min_size: [`At least ${value} nodes`, () => session.set({ min_size: number })],
    max_size: [`At most ${value} nodes`, () => session.set({ max_size: number })],
    k: [`Take k = ${value}`, () => session.set({ k: number || null })],
  };
  return offers[parameter];
}
