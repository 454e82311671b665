// The colours of clusters.

import { h } from "./dom.js";

/** @typedef {{ fill: string, ink: string }} Colour With that of writing on it. */

/** Every pair stays apart with protanopia, deuteranopia and tritanopia, which a test checks. */
export const COLOURS = [
  { fill: "#436af0", ink: "#fff" },
  { fill: "#f17b03", ink: "#111" },
  { fill: "#00b576", ink: "#111" },
  { fill: "#b65d9f", ink: "#000" },
  { fill: "#78e6ff", ink: "#111" },
  { fill: "#f0d531", ink: "#111" },
  { fill: "#7a3fa5", ink: "#fff" },
  { fill: "#b43400", ink: "#fff" },
  { fill: "#add7a1", ink: "#111" },
  { fill: "#207059", ink: "#fff" },
  { fill: "#da9ac4", ink: "#111" },
  { fill: "#a68efc", ink: "#111" },
];

/** From low to high, for numbers. Blue and orange stay apart with any colour vision. */
export const RAMP = [
  { fill: "#3558cf", ink: "#fff" },
  { fill: "#6e9bf0", ink: "#111" },
  { fill: "#b4d3f2", ink: "#111" },
  { fill: "#f7cf8a", ink: "#111" },
  { fill: "#ee8a2e", ink: "#111" },
  { fill: "#bf3a0a", ink: "#fff" },
];

export const NO_CLUSTER = { fill: "#8f97a5", ink: "#111" };

/**
 * @param {string} colour As `#rrggbb`, like `ground`.
 * @param {string} ground
 * @param {number} share That of `colour`.
 */
export function mix(colour, ground, share) {
  const channels = [1, 3, 5].map((at) => {
    const [own, other] = [colour, ground].map((hex) => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(other + share * (own - other));
  });
  return `rgb(${channels})`;
}

/**
 * The style properties that colour an element.
 * @param {Colour} colour
 */
export const paint = ({ fill, ink }) => ({ "--fill": fill, "--on-fill": ink });

/**
 * Colours come round again, so the cluster's id goes with them.
 * @param {number | null} id
 * @param {{ of: (id: number | null) => Colour }} colours
 */
export const badge = (id, colours) =>
  h("span", { class: "badge", ...paint(colours.of(id)) }, String(id ?? "–"));
