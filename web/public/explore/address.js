// The view, and its spelling in the address. The names are those of the API.

/**
 * @import { Components, Objective, Refine } from "../api/types.js"
 *
 * @typedef {object} View Null leaves the choice to the server.
 * @property {string} graph
 * @property {number | null} k
 * @property {Objective | null} objective
 * @property {Refine | null} refine
 * @property {number} balance
 * @property {Components} components
 * @property {number | null} max_k Where the curves end.
 * @property {number[]} pins Rising.
 * @property {number | null} cluster
 * @property {string | null} node If there is one, `cluster` follows it.
 * @property {"graph" | "map" | null} show
 */

export const MAX_PINS = 6;

/**
 * Whatever makes no sense takes its default.
 * @param {string} hash
 * @returns {View | null} Null unless it names a graph.
 */
export function parseView(hash) {
  const given = new URLSearchParams(hash.slice(1));
  const graph = given.get("graph") ?? "";
  if (!/^\w+$/.test(graph)) return null;
  const refine = oneOf(given.get("refine"), ["none", "nodes", "multilevel", "best"]);
  const balance = Number(given.get("balance"));
  const pins = (given.get("pins") ?? "").split(",").flatMap((pin) => integer(pin, 1) ?? []);
  return {
    graph,
    k: integer(given.get("k"), 1),
    objective: oneOf(given.get("objective"), ["ncut", "modularity"]),
    refine,
    balance: balance > 0 && balance <= 1 && refine !== "none" ? balance : 0,
    components: given.get("components") === "largest" ? "largest" : "all",
    max_k: integer(given.get("max_k"), 3),
    pins: rising(pins).slice(0, MAX_PINS),
    cluster: integer(given.get("cluster"), 0),
    node: given.get("node"),
    show: oneOf(given.get("show"), ["graph", "map"]),
  };
}

/** @param {View} view */
export function formatView({
  graph,
  k,
  objective,
  refine,
  balance,
  components,
  max_k,
  pins,
  cluster,
  node,
  show,
}) {
  const parts = {
    graph,
    k,
    objective,
    refine,
    balance: balance || null,
    components: components === "all" ? null : components,
    max_k,
    pins: pins.join() || null,
    cluster: node === null ? cluster : null,
    node: node && encodeURIComponent(node),
    show,
  };
  const given = Object.entries(parts).filter(([, value]) => value !== null);
  return `#${given.map((pair) => pair.join("=")).join("&")}`;
}

/**
 * Each once, in order.
 * @param {number[]} ks
 */
export const rising = (ks) => [...new Set(ks)].sort((a, b) => a - b);

/**
 * @param {string | null} text
 * @param {number} least
 */
function integer(text, least) {
  return /^\d{1,9}$/.test(text ?? "") && Number(text) >= least ? Number(text) : null;
}

/**
 * @template {string} T
 * @param {string | null} text
 * @param {T[]} values
 */
const oneOf = (text, values) => values.find((value) => value === text) ?? null;
