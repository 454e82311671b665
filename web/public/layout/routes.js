// Bends a link so that it passes as few other discs as it can.

/**
 * @import { Link } from "../api/types.js"
 * @import { Disc, Point, Size } from "./discs.js"
 * @typedef {{ bend: number, passed: number }} Route With the number of discs that it passes behind.
 */

/** Sideways, in shares of the link's length. The straighter come first. */
const BENDS = [0, 0.12, -0.12, 0.25, -0.25, 0.4, -0.4, 0.6, -0.6, 0.85, -0.85];
/** A link keeps this far from a disc, so that it does not seem to end there. */
const CLEARANCE = 5;
/** Pixels between the places along a link that are checked. */
const STRIDE = 9;

/**
 * The control point of the quadratic curve from `a` to `b`.
 * @type {(a: Point, b: Point, bend: number) => Point}
 */
export const controlOf = (a, b, bend) => ({
  x: (a.x + b.x) / 2 - bend * (b.y - a.y),
  y: (a.y + b.y) / 2 + bend * (b.x - a.x),
});

/**
 * Works out each link's route when it is first wanted.
 * @param {Map<number, Disc>} discs
 * @param {Size} size
 * @returns {(link: Link) => Route}
 */
export function router(discs, size) {
  const [all, routes] = [[...discs.values()], new Map()];
  return (link) => {
    const [a, b] = [discs.get(link.from), discs.get(link.to)];
    if (a && b && !routes.has(link)) routes.set(link, bestRoute(a, b, all, size));
    return routes.get(link);
  };
}

/** @type {(a: Disc, b: Disc, discs: Disc[], size: Size) => Route} */
function bestRoute(a, b, discs, size) {
  const others = discs.filter((disc) => disc !== a && disc !== b);
  let best = { bend: 0, passed: Infinity };
  for (const bend of BENDS) {
    const places = along(a, controlOf(a, b, bend), b);
    if (places.some(({ x, y }) => x < 0 || y < 0 || x > size.width || y > size.height)) continue;
    const passed = others.filter((disc) => places.some((place) => touches(place, disc))).length;
    if (passed < best.passed) best = { bend, passed };
    if (passed === 0) break;
  }
  return best;
}

/** @type {(a: Point, control: Point, b: Point) => Point[]} */
function along(a, control, b) {
  const length = Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / STRIDE);
  return Array.from({ length }, (_, at) => {
    const t = (at + 0.5) / length;
    const [fromA, fromControl, fromB] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
    return {
      x: fromA * a.x + fromControl * control.x + fromB * b.x,
      y: fromA * a.y + fromControl * control.y + fromB * b.y,
    };
  });
}

/** @type {(point: Point, disc: Disc) => boolean} */
const touches = (point, { x, y, r }) =>
  (point.x - x) ** 2 + (point.y - y) ** 2 < (r + CLEARANCE) ** 2;
