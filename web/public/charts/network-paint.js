// Paints a graph on two canvases: edges below, nodes and names above.

import { clamp, sum } from "../ui/maths.js";
import { COLOURS, colourOf } from "../ui/palette.js";
import { paintNames } from "./network-names.js";

/**
 * @import { Edge } from "../api/types.js"
 * @import { Point, Size } from "../layout/discs.js"
 * @typedef {Point & { r: number, name: string }} Dot
 *
 * @typedef {object} Scene
 * @property {Dot[]} dots
 * @property {(number | null)[]} labels
 * @property {Size} size
 * @property {number | null} emphasised A cluster.
 * @property {number | undefined} found A node.
 */

const FADED = 0.2;
/** Of more edges an even sample is painted, which looks the same and keeps panning smooth. */
const MOST_EDGES = 25_000;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Edge[]} edges
 * @param {boolean} coloured Whether the edges within a cluster take its colour.
 * @param {Scene} scene
 */
export function paintEdges(canvas, edges, coloured, { dots, labels, size, emphasised }) {
  const pen = clear(canvas, size);
  const visible = edges.filter(([u, v]) => inSight(dots[u], size) || inSight(dots[v], size));
  const stride = Math.ceil(visible.length / MOST_EDGES);
  // The more ink the edges would take, the paler each is.
  const length = sum(visible, ([u, v]) =>
    Math.min(size.width, Math.hypot(dots[u].x - dots[v].x, dots[u].y - dots[v].y)),
  );
  const opacity = clamp(0.17 * Math.sqrt((size.width * size.height * stride) / length), 0.1, 0.65);
  pen.lineWidth = visible.length < 1000 ? 1.2 : 0.8;
  for (let at = 0; at < visible.length; at += stride) {
    const [u, v] = visible[at];
    const inside = coloured && labels[u] === labels[v];
    const faded =
      coloured && emphasised !== null && labels[u] !== emphasised && labels[v] !== emphasised;
    pen.strokeStyle = colourOf(inside ? labels[u] : null).fill;
    pen.globalAlpha = opacity * (inside ? 1.3 : 0.75) * (faded ? FADED : 1);
    pen.beginPath();
    pen.moveTo(dots[u].x, dots[u].y);
    pen.lineTo(dots[v].x, dots[v].y);
    pen.stroke();
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 */
export function paintNodes(canvas, scene) {
  const { dots, labels, size, emphasised } = scene;
  const pen = clear(canvas, size);
  const visible = [...dots.keys()].filter((node) => inSight(dots[node], size));
  pen.strokeStyle = "#0007";
  pen.lineWidth = 0.6;
  for (const node of visible) {
    const label = labels[node];
    pen.globalAlpha = emphasised === null || label === emphasised ? 1 : FADED;
    pen.fillStyle = colourOf(label).fill;
    outline(pen, dots[node], Math.floor((label ?? 0) / COLOURS.length));
    pen.fill();
    if (dots[node].r > 2.5) pen.stroke();
  }
  pen.globalAlpha = 1;
  paintNames(pen, visible, scene);
}

/**
 * Each time the colours come round again, the shape changes: disc, square, triangle, diamond.
 * @param {CanvasRenderingContext2D} pen
 * @param {Dot} dot
 * @param {number} round
 */
function outline(pen, { x, y, r }, round) {
  const [corners, turn] = [
    [0, 0],
    [4, 0.5],
    [3, 0],
    [4, 0],
  ][round % 4];
  pen.beginPath();
  if (corners === 0) pen.arc(x, y, r, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    pen.lineTo(x + 1.25 * r * Math.sin(angle), y - 1.25 * r * Math.cos(angle));
  }
  pen.closePath();
}

/** @type {(point: Point, size: Size) => boolean} */
const inSight = ({ x, y }, { width, height }) => x > 0 && y > 0 && x < width && y < height;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Size} size
 */
function clear(canvas, { width, height }) {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}
