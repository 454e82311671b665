// Finding stored graphs. The API lists them in pages, and knows only whole names.

import { apiUrl, getJson } from "../api/client.js";
import { hasEnded } from "../api/events.js";
import { Problem } from "../api/problem.js";
import { nameOf } from "../ui/format.js";

/**
 * @import { Catalogue, Graph } from "../api/types.js"
 * @typedef {{ name: string, graph: string }} Alias
 *
 * @typedef {object} Found
 * @property {(Graph & { aliases: string[] })[]} graphs The newest first.
 * @property {boolean} hasMore Whether more were found than were wanted.
 * @property {number | null} searched How many were looked through, if those were not all.
 */

/** Each step shows this many more, and a search looks through that many more. */
const [SHOWN, SEARCHED] = [50, 2000];
const LONG_PAGE = 500;
const ALIAS_PAGES = 5;
const FETCHED_BY_ALIAS = 10;
const LONGEST_NAME = 255;

/** Letters that have no accent to take off. */
const PLAIN = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };

/** @param {string} text */
const fold = (text) =>
  Object.entries(PLAIN).reduce(
    (folded, [letter, plain]) => folded.replaceAll(letter, plain),
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/[\p{M}\s_-]/gu, ""),
  );

/** It loads each page once, unless a graph on that is still being built. */
export function shelf() {
  /** @type {Map<string | null, Catalogue>} */
  const pages = new Map();
  /** @type {Alias[] | undefined} */
  let known;

  /** @type {(after: string | null, limit: number, signal: AbortSignal) => Promise<Catalogue>} */
  async function page(after, limit, signal) {
    /** @type {Catalogue} */
    const listed = pages.get(after) ?? (await getJson(apiUrl("", { limit, after }), signal));
    if (listed.graphs.every(hasEnded)) pages.set(after, listed);
    // An alias moves when its graph is ready.
    else known = undefined;
    return listed;
  }

  /**
   * @param {string} query Each of its words must be in the name or an alias.
   * @param {number} steps How far to go, from 1.
   * @param {AbortSignal} signal
   * @returns {Promise<Found>}
   */
  return async function find(query, steps, signal) {
    const words = query.split(/\s+/).map(fold).filter(Boolean);
    /** @param {string} text */
    const matches = (text) => words.every((word) => fold(text).includes(word));
    const aliases = (known ??= await listAliases(signal));
    /** @type {Map<string, string[]>} */
    const names = new Map();
    for (const { name, graph } of aliases) names.set(graph, [...(names.get(graph) ?? []), name]);

    /** @type {Map<string, Found["graphs"][number]>} */
    const found = new Map();
    /** @param {Graph} graph */
    function consider(graph) {
      const own = names.get(graph.id) ?? [];
      if (matches([nameOf(graph), ...own].join("@")))
        found.set(graph.id, { ...graph, aliases: own });
    }
    const wanted = steps * SHOWN;
    let [next, seen] = [/** @type {string | null} */ (null), 0];
    do {
      const listed = await page(next, seen ? LONG_PAGE : SHOWN, signal);
      listed.graphs.forEach(consider);
      [next, seen] = [listed.next, seen + listed.graphs.length];
    } while (next && found.size < wanted && seen < steps * SEARCHED);

    const isCut = next !== null && found.size < wanted;
    if (isCut) {
      const aliased = aliases.filter(({ name, graph }) => matches(`@${name}`) && !found.has(graph));
      (await lookUp(query.trim(), aliased, signal)).forEach(consider);
    }
    const graphs = [...found.values()].slice(0, wanted);
    return {
      graphs,
      hasMore: !isCut && (next !== null || found.size > wanted),
      searched: isCut ? seen : null,
    };
  };
}

/** @param {AbortSignal} signal */
async function listAliases(signal) {
  /** @type {{ aliases: Alias[], next: string | null }} */
  let listed = { aliases: [], next: null };
  const all = [];
  for (let left = ALIAS_PAGES; left === ALIAS_PAGES || (listed.next && left > 0); left--) {
    listed = await getJson(apiUrl("/../aliases", { limit: 1000, after: listed.next }), signal);
    all.push(...listed.aliases);
  }
  return all;
}

/**
 * What can be found however old it is: the graphs of a whole name, and those of some aliases.
 * @param {string} name
 * @param {Alias[]} aliases
 * @param {AbortSignal} signal
 * @returns {Promise<Graph[]>}
 */
async function lookUp(name, aliases, signal) {
  const urls = [
    apiUrl("", { name: name.slice(0, LONGEST_NAME), limit: SHOWN }),
    ...aliases.slice(0, FETCHED_BY_ALIAS).map(({ graph }) => apiUrl(`/${graph}`)),
  ];
  const answers = urls.map((url) =>
    getJson(url, signal).catch((error) => {
      if (error instanceof Problem && error.code === "graph_not_found") return { graphs: [] };
      throw error;
    }),
  );
  return (await Promise.all(answers)).flatMap((answer) => answer.graphs ?? [answer]);
}
