// Two ways to draw the same marks: on a canvas, which is quick, and as SVG, which can be saved.

import { svg } from "../ui/dom.js";

/**
 * @import { Point, Size } from "../layout/discs.js"
 * @typedef {{ fill?: string, stroke?: string, width?: number, opacity?: number }} Ink
 *
 * @typedef {object} Pen
 * @property {(corners: Point[], ink: Ink) => void} polygon With two corners, a line.
 * @property {(middle: Point, r: number, ink: Ink) => void} circle
 * @property {(corner: Point, size: Size, ink: Ink) => void} plate
 * @property {(text: string, left: Point, ink: Ink) => void} text Its stroke is a halo.
 */

const FONT = { weight: 600, size: 11, family: "Inter, system-ui, sans-serif" };
const CORNER = 4;

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const font = `${FONT.weight} ${FONT.size}px ${FONT.family}`;
  return Object.assign(context, { font, textBaseline: "middle", lineJoin: "round" });
}

const ruler = contextOf(document.createElement("canvas"));

/** @param {string} text */
export const widthOf = (text) => ruler.measureText(text).width;

/**
 * It clears the canvas first.
 * @param {HTMLCanvasElement} canvas
 * @param {Size} area
 * @returns {Pen}
 */
export function canvasPen(canvas, area) {
  canvas.width = area.width * devicePixelRatio;
  canvas.height = area.height * devicePixelRatio;
  const context = contextOf(canvas);
  context.scale(devicePixelRatio, devicePixelRatio);

  /** @param {Ink} ink */
  function dip({ fill, stroke, width = 1, opacity = 1 }) {
    if (fill) context.fillStyle = fill;
    if (stroke) context.strokeStyle = stroke;
    context.lineWidth = width;
    context.globalAlpha = opacity;
  }
  /** @type {(ink: Ink, outline: () => void) => void} */
  function draw(ink, outline) {
    dip(ink);
    context.beginPath();
    outline();
    if (ink.fill) context.fill();
    if (ink.stroke) context.stroke();
  }
  return {
    polygon: (corners, ink) =>
      draw(ink, () => {
        for (const { x, y } of corners) context.lineTo(x, y);
        if (ink.fill) context.closePath();
      }),
    circle: ({ x, y }, r, ink) => draw(ink, () => context.arc(x, y, r, 0, 2 * Math.PI)),
    plate: ({ x, y }, { width, height }, ink) =>
      draw(ink, () => context.roundRect(x, y, width, height, CORNER)),
    text(text, { x, y }, ink) {
      dip(ink);
      if (ink.stroke) context.strokeText(text, x, y);
      context.fillText(text, x, y);
    },
  };
}

/**
 * @param {SVGElement} parent
 * @returns {Pen}
 */
export function svgPen(parent) {
  const round = (/** @type {number} */ value) => Number(value.toFixed(2));
  /** @type {(tag: keyof SVGElementTagNameMap, ink: Ink, props: import("../ui/dom.js").Props, text?: string) => void} */
  function add(tag, { fill = "none", stroke, width, opacity }, props, text) {
    const ink = { fill, stroke, "stroke-width": width, opacity: opacity && round(opacity) };
    parent.append(svg(tag, { ...props, ...ink }, text));
  }
  const lettering = {
    "font-family": FONT.family,
    "font-size": FONT.size,
    "font-weight": FONT.weight,
    "dominant-baseline": "central",
    "stroke-linejoin": "round",
    "paint-order": "stroke",
  };
  return {
    polygon(corners, ink) {
      const points = corners.map(({ x, y }) => `${round(x)},${round(y)}`).join(" ");
      add(ink.fill ? "polygon" : "polyline", ink, { points });
    },
    circle: ({ x, y }, r, ink) => add("circle", ink, { cx: round(x), cy: round(y), r: round(r) }),
    plate: (corner, size, ink) => add("rect", ink, { ...corner, ...size, rx: CORNER }),
    text: (text, left, ink) => add("text", ink, { ...left, ...lettering }, text),
  };
}
