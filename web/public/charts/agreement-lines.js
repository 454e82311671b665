// How well each attribute agrees with the clusters, by k.

import { fill, svg } from "../ui/dom.js";
import { compact, shorten } from "../ui/format.js";
import { kScale } from "../ui/maths.js";

/**
 * @import { Size } from "../layout/discs.js"
 * @import { Line, Sweep } from "../state/sweep-agreement.js"
 */

const MARGIN = { left: 30, right: 12, top: 20, bottom: 20 };
/** About the room that a name takes. */
const LABEL = { letter: 6.5, height: 13 };

/**
 * @param {SVGElement} chart
 * @param {Sweep} sweep
 * @param {{ k: number | null, column: string | undefined }} marked
 * @param {Size} size
 * @returns {(x: number) => number} The k at a place.
 */
export function drawAgreement(chart, sweep, marked, { width, height }) {
  const scale = kScale(sweep);
  const [across, bottom] = [width - MARGIN.left - MARGIN.right, height - MARGIN.bottom];
  const x = (/** @type {number} */ k) => MARGIN.left + across * scale.place(k);
  const y = (/** @type {number} */ value) => bottom - (bottom - MARGIN.top) * Math.max(0, value);
  const axes = [
    ...[0, 0.5, 1].flatMap((value) => [
      svg("path", { class: "grid", d: `M${MARGIN.left} ${y(value)}h${across}` }),
      svg("text", { class: "level", x: MARGIN.left - 6, y: y(value) }, String(value)),
    ]),
    ...scale
      .ticks(across)
      .map((k, at) =>
        svg("text", { class: "tick", x: x(k), y: bottom + 15 }, `${at ? "" : "k = "}${compact(k)}`),
      ),
  ];
  /** @type {{ x: number, y: number, half: number }[]} */
  const named = [];
  /** @param {Line} line */
  function trace({ column, values, best }) {
    const [name, cx, cy] = [shorten(column, 20), x(sweep.k[best]), y(values[best])];
    const half = (LABEL.letter * name.length) / 2;
    const at = { x: Math.min(width - half, Math.max(MARGIN.left + half, cx)), y: cy - 9, half };
    const isClear = named.every(
      (other) =>
        Math.abs(other.x - at.x) > other.half + half || Math.abs(other.y - at.y) > LABEL.height,
    );
    if (isClear) named.push(at);
    const points = values.map((value, rung) => `${x(sweep.k[rung])} ${y(value).toFixed(1)}`);
    return svg(
      "g",
      { class: column === marked.column ? "line on" : "line" },
      svg("path", { d: `M${points.join("L")}` }),
      svg("circle", { cx, cy, r: 3.5 }),
      isClear && svg("text", { x: at.x, y: at.y }, name),
    );
  }
  const { k } = marked;
  const isInRange = k !== null && sweep.first <= k && k <= sweep.last;
  const cursor = isInRange && svg("path", { class: "cut", d: `M${x(k)} ${MARGIN.top}V${bottom}` });
  fill(chart, ...axes, cursor, ...sweep.lines.map(trace));
  return (at) => scale.kAt((at - MARGIN.left) / across);
}
