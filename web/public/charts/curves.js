// The score by k on the slider's axis, above a measure of its bend where that has the peaks.

import { K } from "../state/session.js";
import { assign, fill, h, measure, pointIn, svg } from "../ui/dom.js";
import { compact, figure, whole } from "../ui/format.js";
import { extent, kScale } from "../ui/maths.js";
import { tooltip } from "../ui/tooltip.js";

/**
 * @import { Size } from "../layout/discs.js"
 * @import { Series } from "../state/load-curve.js"
 * @import { Session } from "../state/session.js"
 * @typedef {ReturnType<typeof plot>} Plot
 */

/** Half of the slider's thumb, so that the two line up. */
const INSET = 9;
const AXIS_HEIGHT = 16;
const MARKED_PEAKS = 8;
/** A pointer this close to a peak means the peak. */
const SNAP = 7;
/** A finger that has moved this far sideways is dragging k, and not scrolling the page. */
const SIDEWAYS = 10;

/** @param {Session} session */
export function curves(session) {
  const [lines, cursor, writing] = [svg("g"), svg("g", { class: "cursor" }), svg("g")];
  const chart = svg("svg", { role: "img", "aria-label": "The score by k" }, lines, cursor, writing);
  const tip = tooltip();
  const element = h("div", { class: "frame curves" }, chart, tip.element);
  const size = measure(element, () => redraw());
  /** @type {Plot | null} */
  let shown = null;

  const redraw = session.watch(["curve"], ({ curve }) => {
    if (!curve || size.width === 0) return;
    shown = plot(curve, size);
    fill(lines, ...axis(shown), ...traces(shown));
    fill(writing, ...titles(shown), ...peakMarks(shown));
    moveCursor();
  });
  const moveCursor = session.watch([...K, "pins"], () => {
    if (shown) fill(cursor, ...cursorMarks(shown, session.k, session.pins));
  });

  /** @type {{ x: number, isDragging: boolean } | null} */
  let press = null;

  /** @param {PointerEvent} event */
  function point(event) {
    if (!shown) return;
    const { curve, x, kAt, valueAt } = shown;
    const at = pointIn(event, chart).x;
    const peak = curve.peaks.slice(0, MARKED_PEAKS).find((k) => Math.abs(x(k) - at) < SNAP);
    const k = peak ?? kAt(at);
    const values = Object.entries({
      [curve.score]: valueAt(k),
      ...(curve.bend && { [curve.bend.measure]: curve.bend.values[k - 1] }),
    });
    const known = values.flatMap(([name, value]) =>
      typeof value === "number" ? `${name} ${figure(value)}` : [],
    );
    tip.show(event, `k = ${whole(k)}${peak ? ", a peak" : ""}`, ...known);
    if (event.type === "pointerdown" && event.button === 0) {
      chart.setPointerCapture(event.pointerId);
      press = { x: event.x, isDragging: event.pointerType !== "touch" };
    }
    if (!press) return;
    press.isDragging ||= Math.abs(event.x - press.x) > SIDEWAYS;
    // A touch that turns into a scroll is cancelled, and never lifted.
    if (press.isDragging || event.type === "pointerup") session.chooseK(k);
  }
  assign(chart, {
    onpointerdown: point,
    onpointermove: point,
    onpointerup: point,
    onlostpointercapture: () => (press = null),
    onpointerleave: tip.hide,
  });
  return { element, chart };
}

/**
 * @param {Series} curve
 * @param {Size} size
 */
function plot(curve, { width, height }) {
  const scale = kScale(curve);
  const [length, bottom] = [width - 2 * INSET, height - AXIS_HEIGHT];
  const [top, divide] = curve.bend ? [5, Math.round(0.42 * bottom)] : [20, bottom];
  const [, most] = extent([0, ...curve.values]);
  const [dip, peak] = extent([0, 1e-9, ...(curve.bend?.values ?? []).map((value) => value ?? 0)]);
  return {
    curve,
    width,
    bottom,
    divide,
    most,
    ticks: scale.ticks(length),
    x: (/** @type {number} */ k) => INSET + length * scale.place(k),
    kAt: (/** @type {number} */ x) => scale.kAt((x - INSET) / length),
    /** @type {(k: number) => number | undefined} */
    valueAt: (k) => curve.values[curve.k.indexOf(k)],
    scoreY: (/** @type {number} */ value) =>
      value > 0 ? divide - ((divide - top) * value) / most : divide,
    bendY: (/** @type {number} */ value) =>
      bottom - 2 - ((bottom - divide - 26) * (value - dip)) / (peak - dip),
  };
}

/** @param {Plot} shown */
function axis({ ticks, x, bottom }) {
  return ticks.flatMap((k) => [
    svg("path", { class: "grid", d: `M${x(k)} 0V${bottom}` }),
    svg("text", { class: "tick", x: x(k), y: bottom + 13 }, compact(k)),
  ]);
}

/** @param {Plot} shown */
function titles({ curve, x, width, divide, most }) {
  // The lower title keeps to the side where the highest peak is not.
  const side =
    x(curve.peaks[0] ?? 1) < width / 3
      ? { x: width - INSET, "text-anchor": "end" }
      : { x: INSET + 5 };
  return [
    svg("text", { class: "title", x: INSET + 5, y: 11 }, `${curve.score}, up to ${figure(most)}`),
    curve.bend && svg("text", { class: "title", ...side, y: divide + 16 }, curve.bend.measure),
  ];
}

/** @param {Plot} shown */
function traces({ curve, x, scoreY, bendY, divide, width }) {
  const columns = curve.k.map((k) => Math.round(x(k)));
  const line = path(columns, curve.values, scoreY);
  if (!line) return [];
  const bends = curve.bend && [
    svg("path", { class: "zero", d: `M${INSET} ${bendY(0)}H${width - INSET}` }),
    svg("path", { class: "trace bend", d: path(columns, curve.bend.values, bendY) }),
  ];
  return [
    svg("path", { class: "area", d: `${line}V${divide}H${columns[0]}Z` }),
    svg("path", { class: "trace", d: line }),
    ...(bends ?? []),
  ];
}

/**
 * Where many values share a column of pixels, only their extremes are drawn.
 * @param {number[]} columns
 * @param {(number | null)[]} values
 * @param {(value: number) => number} y
 */
function path(columns, values, y) {
  /** @type {Map<number, number[]>} */
  const extremes = new Map();
  values.forEach((value, at) => {
    const column = columns[at];
    if (value !== null) extremes.set(column, extent([value, ...(extremes.get(column) ?? [])]));
  });
  const points = [...extremes].map(
    ([column, [low, high]]) => `${column} ${y(low).toFixed(1)}V${y(high).toFixed(1)}`,
  );
  return points.length > 0 ? `M${points.join("L")}` : "";
}

/** @param {Plot} shown */
function peakMarks({ curve: { peaks, bend }, x, valueAt, scoreY, bendY }) {
  /** @type {number[]} */
  const labelled = [];
  return peaks.slice(0, MARKED_PEAKS).map((peak) => {
    // A peak is marked on the line that ranks it.
    const cx = x(peak);
    const cy = bend ? bendY(bend.values[peak - 1] ?? 0) : scoreY(valueAt(peak) ?? 0);
    const clear = labelled.every(
      (k) => Math.abs(x(k) - cx) > 4 + 3.6 * `${whole(k)}${whole(peak)}`.length,
    );
    if (clear) labelled.push(peak);
    const label = clear && svg("text", { x: cx, y: cy + (bend ? -8 : 16) }, whole(peak));
    return svg("g", { class: "peak", "data-k": peak }, svg("circle", { cx, cy, r: 3.5 }), label);
  });
}

/**
 * @param {Plot} shown
 * @param {number | null} k
 * @param {number[]} pins
 */
function cursorMarks({ curve: { first, last }, x, valueAt, scoreY, bottom }, k, pins) {
  const marks = pins
    .filter((pin) => first <= pin && pin <= last)
    .map((pin) => svg("path", { class: "pin", d: `M${x(pin)} 0V${bottom}` }));
  if (k === null || k > last) return marks;
  const value = valueAt(k);
  return [
    ...marks,
    svg("path", { d: `M${x(k)} 0V${bottom}` }),
    value !== undefined && svg("circle", { cx: x(k), cy: scoreY(value), r: 3.5 }),
  ];
}
