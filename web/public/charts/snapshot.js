// A chart as a file that looks the same without the page.

import { assign, h, svg } from "../ui/dom.js";
import { svgPen, widthOf } from "./pens.js";

/**
 * @import { Size } from "../layout/discs.js"
 * @import { Key } from "./shading.js"
 * @typedef {{ chart: Element, marks: SVGElement, size: Size }} Snapshot Its marks need no style sheet.
 */

const STYLES = (
  "fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linejoin opacity " +
  "font-family font-size font-weight text-anchor dominant-baseline paint-order"
).split(" ");
const MARGIN = 16;
const KEY = { line: 20, swatch: 10, gap: 12 };
const PNG_SCALE = 2;
/** XML cannot hold other characters, and a node's name may. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** @param {string} name That of a colour in the style sheet. */
export const themed = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/**
 * @param {SVGSVGElement} chart
 * @returns {Snapshot}
 */
export function snapshotOf(chart) {
  const marks = svg("g", {}, ...[...chart.children].map((child) => child.cloneNode(true)));
  const originals = chart.querySelectorAll("*");
  marks.querySelectorAll("*").forEach((copy, at) => {
    const style = getComputedStyle(originals[at]);
    for (const name of STYLES) copy.setAttribute(name, portable(style.getPropertyValue(name)));
    for (const name of ["class", "style", "role", "tabindex"]) copy.removeAttribute(name);
  });
  return { chart, marks, size: { width: chart.clientWidth, height: chart.clientHeight } };
}

/**
 * The snapshot with some keys below it, each from a new line.
 * @param {Snapshot} snapshot
 * @param {...Key} keys
 * @returns {Snapshot}
 */
export function withKey({ chart, marks, size }, ...keys) {
  const pen = svgPen(marks);
  let y = size.height;
  for (const key of keys) {
    let x = Infinity;
    for (const { text, fill } of key) {
      const indent = fill ? KEY.swatch + 4 : 0;
      const width = indent + widthOf(text);
      if (x + width > size.width) [x, y] = [0, y + KEY.line];
      const swatch = { width: KEY.swatch, height: KEY.swatch };
      if (fill) pen.plate({ x, y: y - KEY.swatch / 2 }, swatch, { fill });
      pen.text(text, { x: x + indent, y }, { fill: themed("ink") });
      x += width + KEY.gap;
    }
  }
  return { chart, marks, size: { width: size.width, height: y } };
}

/**
 * Drawing programs do not know the spelling that browsers give a mixed colour.
 * @param {string} value
 */
function portable(value) {
  const channels = value.match(/^color\(srgb (.*)\)$/)?.[1].split(" ");
  return channels ? `rgb(${channels.map((share) => Math.round(255 * Number(share)))})` : value;
}

/** @param {Snapshot} snapshot */
export function toSvg({ marks, size }) {
  const [width, height] = [size.width + 2 * MARGIN, size.height + 2 * MARGIN];
  const picture = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svg("rect", { width, height, fill: themed("card") }),
    assign(marks, { transform: `translate(${MARGIN} ${MARGIN})` }),
  );
  const text = new XMLSerializer().serializeToString(picture).replaceAll(NOT_XML, "\ufffd");
  return new Blob([text], { type: "image/svg+xml" });
}

/** @param {Snapshot} snapshot */
export async function toPng(snapshot) {
  const image = h("img", { src: URL.createObjectURL(toSvg(snapshot)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
