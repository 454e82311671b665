/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * @template T
 * @param {readonly T[]} items
 * @param {(item: T) => number} value
 */
export const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/**
 * The least and the greatest of more values than a call can take.
 * @param {Iterable<number>} values
 */
export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** A peak can be seen if it stands out by this share of the line's height. */
const PROMINENCE = 0.01;

/**
 * Those `places` where a line has a peak that can be seen, the highest first. Where it is cut off,
 * nobody can tell.
 * @param {number[]} places
 * @param {(number | null)[]} line Null where the measure does not exist.
 */
export function peaksAmong(places, line) {
  const height = (/** @type {number} */ at) => line[at] ?? -Infinity;
  const [low, high] = extent(line.filter((value) => value !== null));
  /** @type {(at: number, step: number) => boolean} Whether it falls clearly before it rises above. */
  function standsOut(at, step) {
    for (let next = at + step; next in line; next += step) {
      if (height(next) < height(at) - PROMINENCE * (high - low)) return true;
      // Of equal heights, the first is the peak.
      if (height(next) > height(at) || (height(next) === height(at) && step < 0)) return false;
    }
    return at + step in line;
  }
  return places
    .filter((at) => standsOut(at, -1) && standsOut(at, 1))
    .sort((a, b) => height(b) - height(a));
}

/**
 * Numbers from 0 up to 1, the same on every visit.
 * @param {number} seed
 */
export function seededRandom(seed) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}

/**
 * The k axis from `first` to `last`, as 0 to 1. It is logarithmic, since the step from 2 to 3
 * matters more than that from 200 to 300.
 * @param {{ first: number, last: number }} range
 */
export function kScale({ first, last }) {
  const span = Math.log(Math.max(last, first + 1) / first);
  return {
    /** @param {number} k */
    place: (k) => Math.log(k / first) / span,
    /** @param {number} place */
    kAt: (place) => clamp(Math.round(first * Math.exp(place * span)), first, last),
    /** @param {number} length Of the axis, in pixels. */
    ticks(length) {
      const decade = (length * Math.LN10) / span;
      const steps = decade > 130 ? [1, 2, 5] : decade > 70 ? [1, 3] : [1];
      const powers = Array.from(String(last), (_, power) => 10 ** power);
      const all = powers.flatMap((power) => steps.map((step) => step * power));
      const within = all.filter((k) => first <= k && k <= last);
      return within.length > 1 ? within : [...new Set([first, last])];
    },
  };
}

/**
 * About `most` of them. The golden ratio keeps the choice out of step with any pattern in their order.
 * @template T
 * @param {T[]} items
 * @param {number} most
 */
export const sample = (items, most) =>
  items.filter((_, at) => (at * 0.6180339887) % 1 < most / items.length);
