// What a reading gives, in a line.

import { h } from "../ui/dom.js";
import { count, shorten, whole } from "../ui/format.js";

/**
 * @import { Input } from "../api/types.js"
 * @import { Reading } from "../api/upload.js"
 * @import { Trial } from "./trial.js"
 */

const NAMED_COLUMNS = 8;
const SHOWN_EDGES = 3;

/** @param {Trial} trial */
export function outcome(trial) {
  const { node_count, edge_count, input, isPartial } = trial;
  const isPoints = input.kind === "points";
  const size = isPoints
    ? count(node_count, "point")
    : `${count(node_count, "node")}, ${count(edge_count, "edge")}`;
  const attributes = !isPoints && attributesOf(trial);
  return [
    h("strong", {}, isPartial ? `${size} in its first lines` : size),
    ...(isPoints ? [h("span", {}, coordinates(input))] : edgesOf(input).slice(0, SHOWN_EDGES)),
    attributes && h("span", {}, `with ${attributes}`),
  ];
}

/** @param {Input} input */
export const edgesOf = ({ first_edges = [], weight }) =>
  first_edges.map(([source, target, value]) =>
    h("code", {}, `${shorten(source, 30)} – ${shorten(target, 30)}${weight ? ` (${value})` : ""}`),
  );

/** @param {Input} input */
export function coordinates({ columns, unused_columns, dimensions = 0 }) {
  const [used, unused] = [listOf(columns), listOf(unused_columns)];
  return `with ${count(dimensions, "coordinate")}${used ? `: ${used}` : ""}.${unused ? ` Left out: ${unused}.` : ""}`;
}

/** @param {Reading} reading */
export const attributesOf = ({ attributes }) => listOf(attributes.columns.map(({ name }) => name));

/** @param {string[]} [names] */
export function listOf(names = []) {
  const more =
    names.length > NAMED_COLUMNS ? ` and ${whole(names.length - NAMED_COLUMNS)} more` : "";
  return names.length > 0 ? `${names.slice(0, NAMED_COLUMNS).join(", ")}${more}` : null;
}
