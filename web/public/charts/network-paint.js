// Paints a graph's edges, and its nodes with their names.

import { clamp, sample, sum } from "../ui/maths.js";
import { COLOURS, mix } from "../ui/palette.js";
import { isInFrame } from "./camera.js";
import { paintNames } from "./network-names.js";
import { themed } from "./snapshot.js";

/**
 * @import { Edge } from "../api/types.js"
 * @import { Colouring } from "../layout/colouring.js"
 * @import { Point, Size } from "../layout/discs.js"
 * @import { Colour } from "../ui/palette.js"
 * @import { Ink, Pen } from "./pens.js"
 * @typedef {Point & { r: number, name: string }} Dot
 *
 * @typedef {object} Scene
 * @property {Dot[]} dots
 * @property {(number | null)[]} labels
 * @property {Colouring} colours
 * @property {Map<number | null, string>} titles
 * @property {(node: number) => Colour} colourOf
 * @property {boolean} hasOutliers Whether that is what the nodes without a cluster are.
 * @property {Size} size
 * @property {number | null} emphasised A cluster.
 * @property {number} found A node to mark, or -1.
 */

/** What is left of the edges and the dots that are not emphasised. */
const [FADED, PALE] = [0.2, 0.3];
/** Of more an even sample is painted, which looks the same and keeps panning smooth. */
const MOST = { edges: 25_000, nodes: 8000 };
/** Each time the ids pass the number of colours, the shape changes: disc, square, triangle, diamond. */
const SHAPES = [
  { corners: 0, turn: 0 },
  { corners: 4, turn: 0.5 },
  { corners: 3, turn: 0 },
  { corners: 4, turn: 0 },
];

/**
 * @param {Pen} pen
 * @param {Edge[]} edges
 * @param {boolean} coloured Whether the edges within a cluster take its colour.
 * @param {Scene} scene
 */
export function paintEdges(pen, edges, coloured, { dots, labels, colours, size, emphasised }) {
  const visible = edges.filter(([u, v]) => isInFrame(dots[u], size) || isInFrame(dots[v], size));
  const painted = sample(visible, MOST.edges);
  // The more ink the edges would take, the paler each is.
  const length = sum(painted, ([u, v]) =>
    Math.min(size.width, Math.hypot(dots[u].x - dots[v].x, dots[u].y - dots[v].y)),
  );
  const opacity = clamp(0.17 * Math.sqrt((size.width * size.height) / length), 0.1, 0.65);
  const width = visible.length < 1000 ? 1.2 : 0.8;
  for (const [u, v] of painted) {
    const inside = coloured && labels[u] === labels[v];
    const faded =
      coloured && emphasised !== null && labels[u] !== emphasised && labels[v] !== emphasised;
    pen.polygon([dots[u], dots[v]], {
      stroke: colours.of(inside ? labels[u] : null).fill,
      opacity: opacity * (inside ? 1.3 : 0.75) * (faded ? FADED : 1),
      width,
    });
  }
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function paintNodes(pen, scene) {
  const { dots, labels, colourOf, hasOutliers, size, emphasised } = scene;
  const visible = [...dots.keys()].filter((node) => isInFrame(dots[node], size));
  const isOutlier = (/** @type {number} */ node) => hasOutliers && labels[node] === null;
  const painted = sample(visible, MOST.nodes).filter((node) => !isOutlier(node));
  const isFaded = (/** @type {number} */ node) =>
    emphasised !== null && labels[node] !== emphasised;
  // Dots that were only translucent would add up to their full colour where they crowd.
  const [paper, ink] = [themed("card"), themed("ink")];
  /** @type {Record<string, string>} */
  const pale = {};
  for (const node of [...painted.filter(isFaded), ...painted.filter((one) => !isFaded(one))]) {
    const [{ fill }, faded] = [colourOf(node), isFaded(node)];
    paintDot(pen, dots[node], Math.floor((labels[node] ?? 0) / COLOURS.length), {
      fill: faded ? (pale[fill] ??= mix(fill, paper, PALE)) : fill,
      stroke: !faded && dots[node].r > 2.5 ? "rgba(0,0,0,0.45)" : undefined,
      width: 0.6,
    });
  }
  for (const node of sample(visible.filter(isOutlier), MOST.nodes))
    paintCross(pen, dots[node], { stroke: ink, width: 1.3, opacity: isFaded(node) ? PALE : 1 });
  paintNames(pen, painted, scene);
}

/** @type {(pen: Pen, dot: Dot, ink: Ink) => void} */
function paintCross(pen, { x, y, r }, ink) {
  const arm = Math.max(2.5, 0.8 * r);
  for (const rise of [arm, -arm])
    pen.polygon(
      [
        { x: x - arm, y: y - rise },
        { x: x + arm, y: y + rise },
      ],
      ink,
    );
}

/** @type {(pen: Pen, dot: Dot, round: number, ink: Ink) => void} */
function paintDot(pen, dot, round, ink) {
  const [{ x, y, r }, { corners, turn }] = [dot, SHAPES[round % SHAPES.length]];
  if (corners === 0) return pen.circle(dot, r, ink);
  const points = Array.from({ length: corners }, (_, corner) => {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    return { x: x + 1.25 * r * Math.sin(angle), y: y - 1.25 * r * Math.cos(angle) };
  });
  return pen.polygon(points, ink);
}
