// Nested levels as columns of blocks, each as tall as its share of the nodes.

import { sum } from "../ui/maths.js";

/**
 * @import { Cluster, Partition } from "../api/types.js"
 *
 * @typedef {object} Block
 * @property {Cluster | null} cluster Null for the whole graph, and for a bundle of small clusters.
 * @property {number} level
 * @property {number} size
 * @property {Block[]} parts The largest first. Those of a bundle are on its own level.
 *
 * @typedef {{ path: Block[], y: number, height: number }} Placed Its path ends with itself.
 */

/** Thinner blocks are bundled, until the bundle is tall enough to be read and clicked. */
const [LEAST_HEIGHT, BUNDLE_HEIGHT] = [7, 17];

/**
 * The whole graph as a block.
 * @param {Partition[]} levels
 * @returns {Block}
 */
export function nest(levels) {
  const [{ clusters, rest }] = levels;
  const size = sum(clusters, (cluster) => cluster.size) + (rest?.size ?? 0);
  /** @type {Block} */
  const root = { cluster: null, level: -1, size, parts: [] };
  /** @type {Map<number | null | undefined, Block>} */
  let above = new Map([[null, root]]);
  levels.forEach((partition, level) => {
    const blocks = partition.clusters
      .toSorted((a, b) => b.size - a.size)
      .map((cluster) => ({ cluster, level, size: cluster.size, parts: [] }));
    for (const block of blocks) above.get(block.cluster.parent)?.parts.push(block);
    above = new Map(blocks.map((block) => [block.cluster.id, block]));
  });
  return root;
}

/**
 * All that lies within `focus`, which fills the height.
 * @param {Block} focus
 * @param {number} height
 */
export function icicle(focus, height) {
  const unit = height / focus.size;
  /** @type {Placed[]} */
  const placed = [];
  /** @type {(block: Block, above: Block[], top: number) => void} */
  function place({ parts }, above, top) {
    let y = top;
    for (const part of bundled(parts, unit)) {
      const path = [...above, part];
      placed.push({ path, y, height: unit * part.size });
      if (part.cluster) place(part, path, y);
      y += unit * part.size;
    }
  }
  place(focus, [], 0);
  return placed;
}

/**
 * @param {Block[]} parts
 * @param {number} unit The height of one node.
 * @returns {Block[]}
 */
function bundled(parts, unit) {
  /** @type {Block[]} */
  const bundles = [];
  const thin = parts.filter(({ size }) => unit * size < LEAST_HEIGHT);
  for (const part of thin) {
    const open = bundles.at(-1);
    if (open && unit * open.size < BUNDLE_HEIGHT) {
      open.size += part.size;
      open.parts.push(part);
    } else bundles.push({ cluster: null, level: part.level, size: part.size, parts: [part] });
  }
  const tall = parts.slice(0, parts.length - thin.length);
  return [...tall, ...bundles.map((one) => (one.parts.length === 1 ? one.parts[0] : one))];
}
