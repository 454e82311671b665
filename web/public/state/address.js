// The view, and its spelling in the address. The names are those of the API.

/**
 * @import { Components, Objective, Refine } from "../api/types.js"
 * @typedef {"points" | "graph" | "map"} Picture
 *
 * @typedef {object} View Null leaves the choice to the server.
 * @property {string} graph
 * @property {string | null} via The steps on which `around` was found, for the trail back.
 * @property {string | null} around A node whose neighbourhood is shown in place of the graph.
 * @property {string | null} within The steps to a cluster that is shown in place of the graph.
 * @property {number | null} k
 * @property {Objective | null} objective
 * @property {Refine | null} refine
 * @property {number} balance
 * @property {Components} components
 * @property {boolean | null} connected
 * @property {number | null} min_size
 * @property {number | null} max_size
 * @property {string | null} start Whose labels to start from: another graph's id, or `FROM_FILE`.
 * @property {number | null} max_k Where the curve ends.
 * @property {number[]} pins Rising.
 * @property {number | null} cluster
 * @property {string | null} node If there is one, `cluster` follows it.
 * @property {Picture | null} show
 */

export const MAX_PINS = 6;
export const FROM_FILE = "file";

/**
 * @param {string} hash
 * @returns {View | null} Null unless it names a graph.
 */
export function parseView(hash) {
  const given = new URLSearchParams(hash.slice(1));
  const graph = matching(given.get("graph"), /^\w+$/);
  return graph === null ? null : viewOf(graph, given);
}

/**
 * Whatever is left out, or makes no sense, takes its default.
 * @param {string} graph
 * @param {URLSearchParams} [given]
 * @returns {View}
 */
export function viewOf(graph, given = new URLSearchParams()) {
  const refine = oneOf(given.get("refine"), ["none", "nodes", "multilevel", "best"]);
  const balance = Number(given.get("balance"));
  const connected = oneOf(given.get("connected"), ["true", "false"]);
  const pins = (given.get("pins") ?? "").split(",").flatMap((pin) => integer(pin, 1) ?? []);
  const steps = /^[\w:,./-]+$/;
  return {
    graph,
    via: matching(given.get("via"), steps),
    around: given.get("around") || null,
    within: matching(given.get("within"), steps),
    k: integer(given.get("k"), 1),
    objective: oneOf(given.get("objective"), ["ncut", "modularity"]),
    refine,
    balance: balance > 0 && balance <= 1 && refine !== "none" ? balance : 0,
    components: given.get("components") === "largest" ? "largest" : "all",
    connected: connected && connected === "true",
    min_size: integer(given.get("min_size"), 1),
    max_size: integer(given.get("max_size"), 1),
    start: matching(given.get("start"), /^\w+$/),
    max_k: integer(given.get("max_k"), 3),
    pins: rising(pins).slice(0, MAX_PINS),
    cluster: integer(given.get("cluster"), 0),
    node: given.get("node"),
    show: oneOf(given.get("show"), ["points", "graph", "map"]),
  };
}

/**
 * Defaults are left out.
 * @param {Partial<View> & { graph: string }} view
 */
export function formatView(view) {
  const defaults = viewOf("");
  const full = { ...defaults, ...view, cluster: view.node ? null : (view.cluster ?? null) };
  const pairs = /** @type {(keyof View)[]} */ (Object.keys(defaults)).flatMap((name) => {
    const value = full[name];
    if (value === defaults[name] || String(value) === "") return [];
    const isUsers = name === "node" || name === "around";
    return `${name}=${isUsers ? encodeURIComponent(String(value)) : value}`;
  });
  return `#${pairs.join("&")}`;
}

/**
 * Whether it shows a cluster or a neighbourhood in place of the whole graph.
 * @param {View} view
 */
export const isPart = ({ around, within }) => around !== null || within !== null;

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

/** @type {(text: string | null, pattern: RegExp) => string | null} */
const matching = (text, pattern) => text?.match(pattern)?.[0] ?? null;
