// Zooming and panning, by pointer, wheel and keyboard.

import { button } from "../ui/controls.js";
import { h, pointIn } from "../ui/dom.js";
import { clamp } from "../ui/maths.js";

/** @import { Point, Size } from "../layout/discs.js" */

const MOST_ZOOM = 40;
const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
/** A press that moves less than this is a click. */
const DRAG_FROM = 4;

/**
 * @param {HTMLElement} surface
 * @param {Size} size
 * @param {{ onMove: () => void, onClick: (event: PointerEvent) => void }} handlers
 */
export function camera(surface, size, { onMove, onClick }) {
  /** A point p of the unzoomed picture is shown at p · zoom + (x, y). */
  const view = { zoom: 1, x: 0, y: 0 };

  /** @type {(dx: number, dy: number) => void} */
  function pan(dx, dy) {
    view.x = clamp(view.x + dx, size.width * (1 - view.zoom), 0);
    view.y = clamp(view.y + dy, size.height * (1 - view.zoom), 0);
    surface.classList.toggle("zoomed", view.zoom > 1);
    onMove();
  }

  /** @type {(factor: number, about?: Point) => void} */
  function zoom(factor, { x, y } = { x: size.width / 2, y: size.height / 2 }) {
    const change = clamp(view.zoom * factor, 1, MOST_ZOOM) / view.zoom;
    view.zoom *= change;
    pan((view.x - x) * (change - 1), (view.y - y) * (change - 1));
  }

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    "+": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    ArrowLeft: () => pan(PAN_STEP, 0),
    ArrowRight: () => pan(-PAN_STEP, 0),
    ArrowUp: () => pan(0, PAN_STEP),
    ArrowDown: () => pan(0, -PAN_STEP),
  };
  surface.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]?.();
  });
  surface.addEventListener("wheel", (event) => {
    // The plain wheel scrolls the page. A pinch on a touchpad arrives with the control key.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 120), pointIn(event, surface));
  });
  onDrag(surface, pan, onClick);

  const controls = h(
    "div",
    { class: "zoom" },
    button("+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
    button("−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
    button("Fit", () => zoom(0)),
  );
  return { view, controls };
}

/**
 * @param {HTMLElement} surface
 * @param {(dx: number, dy: number) => void} onMove
 * @param {(event: PointerEvent) => void} onClick
 */
function onDrag(surface, onMove, onClick) {
  let [last, travelled] = [{ x: 0, y: 0 }, 0];
  surface.addEventListener("pointerdown", ({ pointerId, x, y }) => {
    surface.setPointerCapture(pointerId);
    [last, travelled] = [{ x, y }, 0];
  });
  surface.addEventListener("pointermove", ({ pointerId, x, y }) => {
    if (!surface.hasPointerCapture(pointerId)) return;
    travelled += Math.hypot(x - last.x, y - last.y);
    onMove(x - last.x, y - last.y);
    last = { x, y };
  });
  surface.addEventListener("click", (event) => travelled < DRAG_FROM && onClick(event));
}

/** @type {(point: Point, size: Size) => boolean} */
export const isInFrame = ({ x, y }, { width, height }) => x > 0 && y > 0 && x < width && y < height;
