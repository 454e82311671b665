// Colours that tell an attribute or the strength, in place of the cluster.

import { STRENGTH } from "../state/address.js";
import { figure, percent, shorten } from "../ui/format.js";
import { clamp } from "../ui/maths.js";
import { COLOURS, NO_CLUSTER, RAMP } from "../ui/palette.js";

/**
 * @import { Cluster, Value } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 * @import { Colour } from "../ui/palette.js"
 * @typedef {{ text: string, fill?: string }[]} Key
 * @typedef {{ colourOf: (value: Value | undefined) => Colour, key: Key }} Scale
 *
 * @typedef {object} Shades
 * @property {string} about What the colour of a disc tells.
 * @property {(node: number) => Value | undefined} ofNode
 * @property {(cluster: Cluster) => Value | undefined} ofCluster
 * @property {(value: Value | undefined) => string} tell
 *
 * @typedef {Scale & Shades} Shading
 */

/** So much of the numbers lies beyond either end of their scale, so that no extreme flattens it. */
const TAIL = 0.02;

/** The parts of the state that a shading follows. */
export const SHADING = /** @type {const} */ (["colour", "attributes", "values", "profile"]);

/** @type {WeakMap<Value[], Scale>} Those of all nodes' values, which take long to find. */
const scales = new WeakMap();

/**
 * Null where the colours are those of the clusters.
 * @param {Session} session
 * @returns {Shading | null}
 */
export function shadingOf({ state, column }) {
  if (state.colour === STRENGTH) return byStrength(state.partition?.strength ?? []);
  if (!column) return null;
  const { name, type } = column;
  const traits = new Map(
    state.profile?.clusters.map(({ id, traits: all }) => [
      id,
      all.find((it) => it.column === name),
    ]),
  );
  const ofCluster = (/** @type {{ id: number }} */ { id }) =>
    traits.get(id)?.value ?? traits.get(id)?.mean;
  const commonFirst = [...traits].sort(([, a], [, b]) => (b?.overall ?? 0) - (a?.overall ?? 0));
  const values = state.values?.[name] ?? commonFirst.map(([id]) => ofCluster({ id }) ?? null);
  const scale = scales.get(values) ?? (type === "number" ? ofNumbers : ofCategories)(values);
  scales.set(values, scale);
  return {
    colourOf: scale.colourOf,
    key: [{ text: `${shorten(name, 30)}:` }, ...scale.key],
    about: `Each has the ${type === "number" ? "mean" : "value"} that sets it apart, or is grey.`,
    ofNode: (node) => state.values?.[name]?.[node],
    ofCluster,
    tell: (value) => `${name}: ${typeof value === "number" ? figure(value) : (value ?? "none")}`,
  };
}

/**
 * @param {(number | null)[]} strength
 * @returns {Shading}
 */
function byStrength(strength) {
  // The doubtful nodes get the warm end, which draws the eye.
  const { colourOf, key } = ramp(RAMP.toReversed(), 0, 1, (share) => `${Math.round(100 * share)}%`);
  return {
    colourOf,
    key: [{ text: "Share of edge weight in its own cluster:" }, ...key],
    about: "",
    ofNode: (node) => strength[node],
    ofCluster: ({ association }) => association,
    tell: (value) => (typeof value === "number" ? `${percent(value)} in its own cluster` : ""),
  };
}

/**
 * The most common get a colour each.
 * @param {Value[]} values
 * @returns {Scale}
 */
function ofCategories(values) {
  /** @type {Map<Value, number>} */
  const counts = new Map();
  for (const value of values) if (value !== null) counts.set(value, 1 + (counts.get(value) ?? 0));
  const common = [...counts].sort(([, a], [, b]) => b - a).slice(0, COLOURS.length);
  /** @type {Map<Value | undefined, Colour>} */
  const colours = new Map(common.map(([value], at) => [value, COLOURS[at]]));
  const key = [...colours].map(([value, { fill }]) => ({ text: shorten(String(value), 24), fill }));
  const greys = [counts.size > colours.size && "others", values.includes(null) && "none"];
  const grey = greys.filter(Boolean).join(" or ");
  return {
    colourOf: (value) => colours.get(value) ?? NO_CLUSTER,
    key: grey ? [...key, { text: grey, fill: NO_CLUSTER.fill }] : key,
  };
}

/**
 * @param {Value[]} values
 * @returns {Scale}
 */
function ofNumbers(values) {
  const sorted = Float64Array.from(values.filter((value) => typeof value === "number")).sort();
  const tail = Math.floor(TAIL * sorted.length);
  const [low, high] =
    sorted[tail] < sorted[sorted.length - 1 - tail]
      ? [sorted[tail], sorted[sorted.length - 1 - tail]]
      : [sorted[0], sorted[sorted.length - 1]];
  const { colourOf, key } = ramp(RAMP, low, high, figure);
  if (sorted[0] < low) key[0].text += " or less";
  if (sorted[sorted.length - 1] > high) key[key.length - 1].text += " or more";
  const none = values.includes(null) ? [{ text: "none", fill: NO_CLUSTER.fill }] : [];
  return { colourOf, key: [...(sorted.length > 0 ? key : []), ...none] };
}

/**
 * A number takes the colour of the nearest step from `low` to `high`.
 * @param {Colour[]} colours
 * @param {number} low
 * @param {number} high
 * @param {(value: number) => string} spell
 * @returns {Scale}
 */
function ramp(colours, low, high, spell) {
  const last = low < high ? colours.length - 1 : 0;
  const step = high / last - low / last;
  return {
    colourOf: (value) =>
      typeof value === "number"
        ? colours[clamp(Math.round(value / step - low / step) || 0, 0, last)]
        : NO_CLUSTER,
    key: colours
      .slice(0, last + 1)
      .map(({ fill }, at) => ({ text: spell(at ? low + at * step : low), fill })),
  };
}
