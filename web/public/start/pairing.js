// Of two files, which holds the graph and which describes its nodes.

import { Problem } from "../api/problem.js";
import { tryOut } from "./trial.js";

/**
 * @import { Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 */

const NODE_TABLE = /(?<![a-z])(nodes?|nodelist|vertex|vertices|attributes)(?![a-z])/i;

/**
 * @param {File[]} files
 * @param {Query} options
 * @param {AbortSignal} signal
 * @returns {Promise<Source | null>} Null if the user must say.
 */
export async function sourceAmong(files, options, signal) {
  if (files.length !== 2) return files.length === 1 ? { file: files[0], options } : null;
  const orders = [files, files.toReversed()].map(([file, nodes]) => ({ file, nodes, options }));
  const named = orders.filter(({ nodes }) => NODE_TABLE.test(nodes.name));
  return (await byContent(orders, signal)) ?? (named.length === 1 ? named[0] : null);
}

/**
 * @param {Source[]} orders Each file as the graph, with the other as its table of nodes.
 * @param {AbortSignal} signal
 */
async function byContent(orders, signal) {
  /** @param {Source} source */
  async function read(source) {
    const trial = await tryOut(source, signal);
    return trial instanceof Problem ? null : trial;
  }
  const [one, other] = await Promise.all(
    orders.map(({ file, options }) => read({ file, options })),
  );
  // Two lists of edges with one header may fit each other by chance.
  const ends = [one, other].map(
    (it) => it?.input.source && `${it.input.source} ${it.input.target}`,
  );
  if (ends[0] && ends[0] === ends[1]) return null;

  const fits = await Promise.all(orders.map(read));
  // A table of nodes has a row for most of them. A list of edges that is taken for one has not.
  const shares = fits.map((it) => (it ? it.attributes.matched / it.node_count : 0));
  const best = shares[0] > shares[1] ? 0 : 1;
  return shares[best] > Math.max(shares[1 - best], 0.5) && !fits[1 - best]?.isPartial
    ? orders[best]
    : null;
}
