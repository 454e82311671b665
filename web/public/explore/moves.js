// The groups of nodes that have left the cluster that they were given.

import { h } from "../ui/dom.js";
import { count, leadersOf, whole } from "../ui/format.js";
import { sum } from "../ui/maths.js";
import { badge } from "../ui/palette.js";
import { givenName } from "./cluster-name.js";

/**
 * @import { Moves } from "../api/types.js"
 * @import { Cut } from "../state/session.js"
 * @import { Listing } from "./changes.js"
 */

/**
 * @param {Cut} cut
 * @returns {Listing}
 */
export function movesListing(cut) {
  const { moves = [], moved = 0 } = cut;
  const others = moved - sum(moves, ({ size }) => size);
  const more = others ? ` Smaller groups hold ${whole(others)} more, and Export has them all.` : "";
  return {
    name: "Moved nodes",
    count: moved,
    about: `Each line is a group of nodes that left its given cluster for another.${more}`,
    rows: moves.map((move) => () => row(move, cut)),
  };
}

/** @type {(move: Moves, cut: Cut) => HTMLElement} */
function row(move, { clusters, colours }) {
  /** @param {number} id */
  function end(id) {
    const cluster = clusters.find((one) => one.id === id);
    const name = cluster && givenName(cluster);
    return [badge(id, colours), name && h("span", {}, name)];
  }
  const names = leadersOf(move);
  return h(
    "li",
    { class: "move" },
    h("span", {}, move.from === null ? "From one that is gone" : "From cluster"),
    ...(move.from === null ? [] : end(move.from)),
    h("span", {}, "to"),
    ...end(move.to),
    h("strong", {}, `${count(move.size, "node")}:`),
    h("span", { class: "leaders" }, `${names.join(", ")}${move.size > names.length ? ", …" : ""}`),
  );
}
