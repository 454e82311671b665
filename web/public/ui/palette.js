// A cluster's colour follows from its id, which the server keeps as k changes.

import { h } from "./dom.js";

/** Every pair stays apart with protanopia, deuteranopia and tritanopia, which a test checks. */
export const COLOURS = [
  { fill: "#4c71e8", ink: "#fff" },
  { fill: "#f17b03", ink: "#111" },
  { fill: "#00b576", ink: "#111" },
  { fill: "#b65d9f", ink: "#fff" },
  { fill: "#78e6ff", ink: "#111" },
  { fill: "#f0d531", ink: "#111" },
  { fill: "#7a3fa5", ink: "#fff" },
  { fill: "#b43400", ink: "#fff" },
  { fill: "#add7a1", ink: "#111" },
  { fill: "#207059", ink: "#fff" },
  { fill: "#da9ac4", ink: "#111" },
  { fill: "#a68efc", ink: "#111" },
];

const NO_CLUSTER = { fill: "#8f97a5", ink: "#111" };

/** @param {number | null} id */
export const colourOf = (id) => (id === null ? NO_CLUSTER : COLOURS[id % COLOURS.length]);

/**
 * The style properties that colour an element as a cluster.
 * @param {number | null} id
 */
export const paint = (id) => ({ "--fill": colourOf(id).fill, "--on-fill": colourOf(id).ink });

/**
 * Colours come round again, so the id goes with them.
 * @param {number | null} id
 */
export const badge = (id) => h("span", { class: "badge", ...paint(id) }, String(id ?? "–"));
