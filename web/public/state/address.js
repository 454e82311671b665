// The view, and its spelling in the address. The names are those of the API.

/**
 * @import { Components, Objective, Refine } from "../api/types.js"
 * @typedef {"points" | "graph" | "map"} Picture
 * @typedef {"levels" | "attributes"} Fold A card that is folded away until it is asked for.
 *
 * @typedef {object} View Null leaves the choice to the server.
 * @property {string} graph Its id, or `@` and an alias.
 * @property {string | null} via The steps on which `around` was found, for the trail back.
 * @property {string | null} around A node whose neighbourhood is shown in place of the graph.
 * @property {string | null} within The steps to a cluster that is shown in place of the graph.
 * @property {number | null} k
 * @property {Objective | null} objective
 * @property {Refine | null} refine
 * @property {number} balance
 * @property {Components} components
 * @property {boolean} outliers
 * @property {boolean | null} connected
 * @property {number | null} min_size
 * @property {number | null} max_size
 * @property {string | null} start Whose labels to start from: another graph's id, or `FROM_FILE`.
 * @property {boolean} update Whether those labels are carried forward, and not refined.
 * @property {number | null} max_k Where the curve ends.
 * @property {number[]} pins Rising.
 * @property {number | null} cluster
 * @property {string | null} node If there is one, `cluster` follows it.
 * @property {Picture | null} show
 * @property {string | null} colour `STRENGTH`, or an attribute's name after `ATTRIBUTE`.
 * @property {Fold[]} open
 * @property {number | null} level_size The most nodes in a cluster of the last level.
 * @property {string[]} back For each view of the trail, the parts that its step cannot hold.
 */

export const MAX_PINS = 6;
export const FROM_FILE = "file";
export const [STRENGTH, ATTRIBUTE] = ["strength", "attribute."];

/** @type {Fold[]} */
const FOLDS = ["levels", "attributes"];
const GRAPH = /^(\w+|@\w[\w.-]*)$/;
/** The parts that may hold any text. */
const FREE_TEXT = ["around", "node", "colour", "back"];

/**
 * @param {string} hash
 * @returns {View | null} Null unless it names a graph.
 */
export function parseView(hash) {
  const given = new URLSearchParams(hash.slice(1));
  const graph = graphIn(given);
  return graph === null ? null : viewOf(graph, given);
}

/** @param {URLSearchParams} given */
export const graphIn = (given) => matching(given.get("graph"), GRAPH);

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
    outliers: given.get("outliers") === "true",
    connected: connected && connected === "true",
    min_size: integer(given.get("min_size"), 1),
    max_size: integer(given.get("max_size"), 1),
    start: matching(given.get("start"), GRAPH),
    update: given.get("update") === "true",
    max_k: integer(given.get("max_k"), 3),
    pins: rising(pins).slice(0, MAX_PINS),
    cluster: integer(given.get("cluster"), 0),
    node: given.get("node"),
    show: oneOf(given.get("show"), ["points", "graph", "map"]),
    colour: given.get("colour") || null,
    open: FOLDS.filter((fold) => given.get("open")?.split(",").includes(fold)),
    level_size: integer(given.get("level_size"), 1),
    back: given.getAll("back"),
  };
}

/**
 * Defaults are left out.
 * @param {Partial<View> & { graph: string }} view
 */
export function formatView(view) {
  const defaults = viewOf("");
  const full = { ...defaults, ...view, cluster: view.node ? null : (view.cluster ?? null) };
  const pairs = VIEW.flatMap((name) => {
    const value = full[name];
    const isBlank = Array.isArray(value) ? !value.some(Boolean) : value === "";
    if (isBlank || value === defaults[name]) return [];
    const texts = name === "back" ? full.back : [String(value)];
    const spell = FREE_TEXT.includes(name) ? encodeURIComponent : String;
    return texts.map((text) => `${name}=${spell(text)}`);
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

/** The names of all its parts. */
export const VIEW = /** @type {(keyof View)[]} */ (Object.keys(viewOf("")));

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
function oneOf(text, values) {
  return values.find((value) => value === text) ?? null;
}

/** @type {(text: string | null, pattern: RegExp) => string | null} */
function matching(text, pattern) {
  return text?.match(pattern)?.[0] ?? null;
}
