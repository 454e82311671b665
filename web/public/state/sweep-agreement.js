// Finding the k at which each attribute agrees best with the clusters. A ladder of cuts is scored
// first, and then the gaps beside each attribute's best are halved until none is left.

import { kScale } from "../ui/maths.js";
import { rising } from "./address.js";
import { isSmall, previewOf } from "./load-partition.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Session } from "./session.js"
 *
 * @typedef {object} Line One attribute's agreement.
 * @property {string} column
 * @property {number[]} values One for each k of the sweep.
 * @property {number} best The place of the highest.
 *
 * @typedef {{ first: number, last: number, k: number[], lines: Line[] }} Sweep The best line first.
 */

const RUNGS = { small: 48, large: 14 };
const AT_ONCE = { small: 16, large: 2 };
const MOST_K = 2000;
/** Only so many attributes are followed up and drawn. */
export const MOST_LINES = 6;

/**
 * Yields the sweep as it grows.
 * @param {Session} session
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Sweep>}
 */
export async function* sweepAgreement(session, signal) {
  const scale = isSmall(session) ? "small" : "large";
  const reach = session.state.max_k ?? Math.min(MOST_K, session.nodes / 2);
  const range = { first: session.allowed(2), last: session.allowed(Math.max(2, reach)) };
  const [{ kAt }, length] = [kScale(range), RUNGS[scale]];
  const query = { ...session.cut, refine: previewOf(session), include: "profile", top: 1 };
  /** @type {Map<number, Map<string, number>>} */
  const known = new Map();
  let missing = rising(Array.from({ length }, (_, at) => kAt(at / (length - 1))));
  while (missing.length > 0) {
    const k = missing.splice(0, AT_ONCE[scale]).join();
    /** @type {Partitions} */
    const { partitions } = await session.get("partitions", { k, ...query }, signal);
    for (const { k: each, profile } of partitions)
      known.set(each, new Map(Object.entries(profile?.agreement ?? {})));
    const sweep = { ...range, ...linesOf(known) };
    if (missing.length === 0) missing = gapsOf(sweep).filter((each) => !known.has(each));
    yield sweep;
  }
}

/** @param {Map<number, Map<string, number>>} known */
function linesOf(known) {
  const k = rising([...known.keys()]);
  const columns = new Set([...known.values()].flatMap((byColumn) => [...byColumn.keys()]));
  const lines = [...columns].map((column) => {
    const values = k.map((each) => known.get(each)?.get(column) ?? 0);
    return { column, values, best: values.indexOf(Math.max(...values)) };
  });
  return { k, lines: lines.sort((a, b) => b.values[b.best] - a.values[a.best]) };
}

/**
 * The middles between each line's best k and those beside it.
 * @param {Sweep} sweep
 */
function gapsOf({ k, lines }) {
  const middles = lines
    .slice(0, MOST_LINES)
    .flatMap(({ best }) => [-1, 1].map((step) => (k[best] + (k[best + step] ?? k[best])) >> 1));
  return rising(middles);
}
