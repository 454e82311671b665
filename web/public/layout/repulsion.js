// The push between all pairs of bodies in n log n time: a distant group acts as one body.

/**
 * @typedef {{ x: number, y: number, mass: number, fx: number, fy: number }} Body
 * @typedef {{ x: number, y: number, mass: number, span: number, parts: Group[] }} Group
 */

/** A group is opened if its span is above this share of its distance. */
const OPENING = 0.9;
const LEAST_SPAN = 1e-6;
/** @type {Group[]} */
const NO_PARTS = [];

/**
 * Sets each body's force to the push of all the others, which falls with distance.
 * @param {Body[]} bodies
 */
export function repel(bodies) {
  const root = group(bodies);
  for (const body of bodies) {
    body.fx = body.fy = 0;
    push(body, root);
  }
}

/**
 * @param {Body} body
 * @param {Group} other
 */
function push(body, other) {
  const dx = body.x - other.x;
  const dy = body.y - other.y;
  const square = dx * dx + dy * dy;
  if (other.span * other.span > OPENING * OPENING * square) {
    for (const part of other.parts) push(body, part);
  } else if (square > LEAST_SPAN) {
    const force = (body.mass * other.mass) / square;
    body.fx += dx * force;
    body.fy += dy * force;
  }
}

/**
 * Halves the bodies along their longer side, again and again.
 * @param {Body[]} bodies
 * @returns {Group}
 */
function group(bodies) {
  const whole = { x: 0, y: 0, mass: 0, span: 0, parts: NO_PARTS };
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y, mass } of bodies) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    whole.mass += mass;
    whole.x += (x - whole.x) * (mass / whole.mass);
    whole.y += (y - whole.y) * (mass / whole.mass);
  }
  const span = Math.max(right - left, bottom - top);
  if (!(span > LEAST_SPAN)) return whole;
  /** @type {Body[][]} */
  const halves = [[], []];
  for (const body of bodies) {
    const isLow = span === right - left ? 2 * body.x < left + right : 2 * body.y < top + bottom;
    halves[isLow ? 0 : 1].push(body);
  }
  whole.span = span;
  whole.parts = halves.map(group);
  return whole;
}
