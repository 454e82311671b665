// The objective's score above the curvature of NAssoc, on the slider's axis.

import { assign, fill, h, measure, pointIn, svg } from "../ui/dom.js";
import { compact, figure, whole } from "../ui/format.js";
import { extent, kScale } from "../ui/maths.js";
import { tooltip } from "../ui/tooltip.js";

/**
 * @import { Curve, Peak } from "../api/types.js"
 * @import { Session } from "../explore/session.js"
 * @typedef {ReturnType<typeof plot>} Plot
 */

/** Half of the slider's thumb, so that the two line up. */
const INSET = 9;
const AXIS_HEIGHT = 16;
const MARKED_PEAKS = 8;
/** A pointer this close to a peak means the peak. */
const SNAP = 7;

/** @param {Session} session */
export function curves(session) {
  const [lines, cursor, peaks] = [svg("g"), svg("g", { class: "cursor" }), svg("g")];
  const chart = svg(
    "svg",
    { role: "img", "aria-label": "The score and the curvature by k" },
    lines,
    cursor,
    peaks,
  );
  const tip = tooltip();
  const element = h("div", { class: "frame curves" }, chart, tip.element);
  const size = measure(element, () => redraw());
  /** @type {Plot | null} */
  let shown = null;

  const redraw = session.watch(["curve"], ({ curve }) => {
    assign(element, { "aria-busy": !curve });
    if (!curve || size.width === 0) return;
    shown = plot(curve, size);
    fill(lines, ...axis(shown), ...traces(shown));
    fill(peaks, ...peakMarks(shown));
    moveCursor();
  });
  const moveCursor = session.watch(["k", "pins"], () => {
    if (shown) fill(cursor, ...cursorMarks(shown, session.k, session.pins));
  });

  /** @param {PointerEvent} event */
  function point(event) {
    if (!shown) return;
    const { curve, score, x, kAt } = shown;
    const at = pointIn(event, chart).x;
    const peak = curve.peaks.slice(0, MARKED_PEAKS).find(({ k }) => Math.abs(x(k) - at) < SNAP);
    const k = peak?.k ?? kAt(at);
    const bend = curve.curvature[k - 1];
    const values = [
      `${score.name} ${figure(score.values[k - 1])}`,
      `Curvature ${bend === null ? "–" : figure(bend)}`,
    ];
    tip.show(event, `k = ${whole(k)}${peak ? ", a peak" : ""}`, ...values);
    if (event.type === "pointerdown") chart.setPointerCapture(event.pointerId);
    if (chart.hasPointerCapture(event.pointerId) && event.buttons === 1) session.chooseK(k);
  }
  assign(chart, { onpointerdown: point, onpointermove: point, onpointerleave: tip.hide });
  return element;
}

/**
 * @param {Curve} curve
 * @param {{ width: number, height: number }} size
 */
function plot(curve, { width, height }) {
  const scale = kScale(curve.k.length);
  const [length, bottom] = [width - 2 * INSET, height - AXIS_HEIGHT];
  const divide = Math.round(0.42 * bottom);
  const score = curve.modularity
    ? { name: "Modularity", values: curve.modularity }
    : { name: "NAssoc", values: curve.nassoc };
  const [, most] = extent(score.values);
  const [dip, peak] = extent([0, 1e-9, ...curve.curvature.map((value) => value ?? 0)]);
  return {
    curve,
    score,
    width,
    bottom,
    divide,
    most,
    ticks: scale.ticks(length),
    x: (/** @type {number} */ k) => INSET + length * scale.place(k),
    kAt: (/** @type {number} */ x) => scale.kAt((x - INSET) / length),
    scoreY: (/** @type {number} */ value) =>
      value > 0 ? divide - ((divide - 5) * value) / most : divide,
    curvatureY: (/** @type {number} */ value) =>
      bottom - 2 - ((bottom - divide - 26) * (value - dip)) / (peak - dip),
  };
}

/** @param {Plot} shown */
function axis({ curve, score, ticks, x, width, bottom, divide, most }) {
  // The lower title keeps to the side where the highest peak is not.
  const side =
    x(curve.peaks[0]?.k ?? 1) < width / 3
      ? { x: width - INSET, "text-anchor": "end" }
      : { x: INSET + 5 };
  return [
    ...ticks.flatMap((k) => [
      svg("path", { class: "grid", d: `M${x(k)} 0V${bottom}` }),
      svg("text", { class: "tick", x: x(k), y: bottom + 13 }, compact(k)),
    ]),
    svg("text", { x: INSET + 5, y: 11 }, `${score.name}, up to ${figure(most)}`),
    svg("text", { ...side, y: divide + 16 }, "Curvature"),
  ];
}

/** @param {Plot} shown */
function traces({ curve, score, x, scoreY, curvatureY, divide, width }) {
  const line = path(score.values, x, scoreY);
  return [
    svg("path", { class: "area", d: `${line}V${divide}H${INSET}Z` }),
    svg("path", { class: "trace", d: line }),
    svg("path", { class: "zero", d: `M${INSET} ${curvatureY(0)}H${width - INSET}` }),
    svg("path", { class: "trace bend", d: path(curve.curvature, x, curvatureY) }),
  ];
}

/**
 * Where many values share a column of pixels, only their extremes are drawn.
 * @param {(number | null)[]} values From k = 1.
 * @param {(k: number) => number} x
 * @param {(value: number) => number} y
 */
function path(values, x, y) {
  /** @type {Map<number, number[]>} */
  const columns = new Map();
  values.forEach((value, at) => {
    const column = Math.round(x(at + 1));
    if (value !== null) columns.set(column, extent([value, ...(columns.get(column) ?? [])]));
  });
  const points = [...columns].map(
    ([column, [low, high]]) => `${column} ${y(low).toFixed(1)}V${y(high).toFixed(1)}`,
  );
  return points.length > 0 ? `M${points.join("L")}` : "";
}

/** @param {Plot} shown */
function peakMarks({ curve, x, scoreY, curvatureY }) {
  /** @type {Peak[]} */
  const labelled = [];
  return curve.peaks.slice(0, MARKED_PEAKS).map((peak) => {
    // A peak is marked on the line that ranks it.
    const { modularity } = curve;
    const cx = x(peak.k);
    const cy = modularity ? scoreY(modularity[peak.k - 1]) : curvatureY(peak.curvature);
    const clear = labelled.every(
      ({ k }) => Math.abs(x(k) - cx) > 4 + 3.6 * `${whole(k)}${whole(peak.k)}`.length,
    );
    if (clear) labelled.push(peak);
    const label = clear && svg("text", { x: cx, y: cy + (modularity ? 16 : -8) }, whole(peak.k));
    return svg("g", { class: "peak", "data-k": peak.k }, svg("circle", { cx, cy, r: 3.5 }), label);
  });
}

/**
 * @param {Plot} shown
 * @param {number | null} k
 * @param {number[]} pins
 */
function cursorMarks({ curve, score, x, scoreY, bottom }, k, pins) {
  const last = curve.k.length;
  const marks = pins
    .filter((pin) => pin <= last)
    .map((pin) => svg("path", { class: "pin", d: `M${x(pin)} 0V${bottom}` }));
  if (k === null || k > last) return marks;
  return [
    ...marks,
    svg("path", { d: `M${x(k)} 0V${bottom}` }),
    svg("circle", { cx: x(k), cy: scoreY(score.values[k - 1]), r: 3.5 }),
  ];
}
