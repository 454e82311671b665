// Numbers and names, for reading.

/** @import { Graph, Leaders } from "../api/types.js" */

/** @param {Intl.NumberFormatOptions} options */
const formatter = (options) => new Intl.NumberFormat("en", options).format;

export const whole = formatter({ maximumFractionDigits: 0 });
export const compact = formatter({ notation: "compact", maximumSignificantDigits: 3 });
export const moment = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "short",
}).format;
const fourDigits = formatter({ maximumSignificantDigits: 4 });

/** @param {number} value A score or weight of any magnitude. */
export function figure(value) {
  const size = Math.abs(value);
  if (size >= 1e12 || (size < 1e-4 && size > 0)) return value.toExponential(1);
  return size >= 1000 ? whole(value) : fourDigits(value);
}

/** @param {number} share It reads as 0% or 100% only if it is. */
export function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  return `${(share * 100).toFixed(share === 0 || share === 1 ? 0 : 1)}%`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} nodes For where there is little room. */
export const nodeCount = (nodes) =>
  nodes < 1000 ? count(nodes, "node") : `${compact(nodes)} nodes`;

/** @param {number} ms */
export const duration = (ms) =>
  ms < 1000 ? `${Math.ceil(ms)}\u00a0ms` : `${(ms / 1000).toFixed(1)}\u00a0s`;

/**
 * @param {string} text
 * @param {number} length
 */
export function shorten(text, length) {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}

/** @param {Graph} graph */
export const nameOf = (graph) => graph.name || `Graph ${graph.id.slice(0, 8)}`;

/** @param {string} name */
export const isNumber = (name) => /^-?\d+(\.\d+)?$/.test(name);

/**
 * Clusters go by numbers, so nodes that do too are said to be nodes.
 * @param {string[]} names
 */
export const nodeList = (names) => nodeListParts(names).join("");

/**
 * The same, in one part for each name. The last parts can be hidden without leaving a comma.
 * @param {string[]} names
 */
export function nodeListParts(names) {
  const noun = names.length === 1 ? "node " : "nodes ";
  const lead = names.some(isNumber) ? noun : "";
  return names.map((name, at) => `${at ? ", " : lead}${name}`);
}

/** @param {Leaders} group */
export const leadersOf = (group) => group.top_names ?? group.top_nodes;

/**
 * @param {number} id
 * @param {Map<number | null, string>} titles
 */
export const clusterName = (id, titles) =>
  titles.has(id) ? `Cluster ${id}: ${titles.get(id)}` : `Cluster ${id}`;

/**
 * As many of a title's phrases as fit, and at least the start of the first.
 * @param {string} title
 * @param {number} length
 */
export function shortTitle(title, length) {
  const end = title.length > length ? title.lastIndexOf(", ", length) : -1;
  return end > 0 ? title.slice(0, end) : shorten(title, length);
}
