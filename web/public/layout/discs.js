// Places clusters as discs that do not overlap.
//
// A cluster gets a home near its neighbours when it is first seen. From then on it stays as close
// to that home as the other discs let it, so it keeps its place as k changes.

import { clamp, sum } from "../ui/maths.js";

/**
 * @import { Link } from "../api/types.js"
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { id: number, r: number }} Disc
 * @typedef {{ width: number, height: number }} Size
 */

/** The share of the picture that discs cover. */
const COVER = 0.27;

const ROUNDS = 160;
/** The last rounds only push discs apart. */
const CLEARING_ROUNDS = 40;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * @param {{ id: number, size: number }[]} clusters
 * @param {Link[]} links
 * @param {Map<number, Point>} homes In shares of the size. Newcomers are added.
 * @param {Size} size
 * @returns {Map<number, Disc>}
 */
export function placeDiscs(clusters, links, homes, size) {
  const { width, height } = size;
  const radius = radii(clusters, size);
  /** @type {Map<number, Disc>} */
  const discs = new Map();
  for (const cluster of clusters) {
    const { id } = cluster;
    const home = homes.get(id);
    const start = home
      ? { x: home.x * width, y: home.y * height }
      : firstPlace(id, links, discs, size);
    discs.set(id, { id, r: radius(cluster), ...start });
  }
  const all = [...discs.values()];
  const gap = clamp((0.3 * Math.sqrt(width * height)) / Math.sqrt(all.length), 4, 70);
  const springs = springsOf(links, discs).filter(({ disc }) => !homes.has(disc.id));
  for (let round = 0; round < ROUNDS; round++) {
    const heat = Math.max(0, 1 - round / (ROUNDS - CLEARING_ROUNDS));
    for (const { disc, other, share } of springs) pull(disc, other, 0.12 * heat * share);
    for (const disc of all) {
      const home = homes.get(disc.id);
      if (home) pull(disc, { x: home.x * width, y: home.y * height }, 0.25 * heat);
    }
    separate(all, gap, size);
  }
  centre(all, size);
  for (const { id, x, y } of all) {
    if (!homes.has(id)) homes.set(id, { x: x / width, y: y / height });
  }
  return discs;
}

/**
 * Area is in proportion to size, down to the least that can hold an id.
 * @param {{ size: number }[]} clusters
 * @param {Size} size
 */
function radii(clusters, { width, height }) {
  const largest = Math.max(...clusters.map(({ size }) => size));
  const filling = Math.sqrt((COVER * width * height) / Math.PI / sum(clusters, ({ size }) => size));
  const unit = Math.min(filling, (0.33 * Math.min(width, height)) / Math.sqrt(largest));
  return (/** @type {{ id: number, size: number }} */ { id, size }) =>
    Math.max(9, 3 + 3 * String(id).length, unit * Math.sqrt(size));
}

/**
 * Beside its strongest neighbour so far, or else on a spiral around the middle.
 * @param {number} id
 * @param {Link[]} links
 * @param {Map<number, Disc>} placed
 * @param {Size} size
 */
function firstPlace(id, links, placed, { width, height }) {
  const [neighbour] = links
    .filter(({ from, to }) => from === id || to === id)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ from, to }) => placed.get(from + to - id) ?? []);
  const { x, y } = neighbour ?? { x: width / 2, y: height / 2 };
  const distance = neighbour ? neighbour.r + 20 : (height / 18) * Math.sqrt(placed.size);
  const angle = (id - 1) * GOLDEN_ANGLE;
  return {
    x: x + (width / height) * distance * Math.cos(angle),
    y: y + distance * Math.sin(angle),
  };
}

/**
 * Each link from both ends, with its share of the weight at that end.
 * @param {Link[]} links
 * @param {Map<number, Disc>} discs
 */
function springsOf(links, discs) {
  return [...discs.values()].flatMap((disc) => {
    const own = links.filter(({ from, to }) => from === disc.id || to === disc.id);
    const total = sum(own, ({ weight }) => weight);
    return own.flatMap(({ from, to, weight }) => {
      const other = discs.get(from + to - disc.id);
      return other && weight > 0 ? { disc, other, share: weight / total } : [];
    });
  });
}

/**
 * @param {Point} point
 * @param {Point} target
 * @param {number} strength
 */
function pull(point, target, strength) {
  point.x += strength * (target.x - point.x);
  point.y += strength * (target.y - point.y);
}

/**
 * Of two discs that are too close, the smaller gives way more.
 * @param {Disc[]} discs
 * @param {number} gap
 * @param {Size} size
 */
function separate(discs, gap, { width, height }) {
  discs.forEach((a, at) => {
    for (let next = at + 1; next < discs.length; next++) {
      const b = discs[next];
      const [dx, dy] = [b.x - a.x || 0.01, b.y - a.y || 0.01];
      const excess = (a.r + b.r + gap) / Math.sqrt(dx * dx + dy * dy) - 1;
      if (excess <= 0) continue;
      const share = b.r ** 2 / (a.r ** 2 + b.r ** 2);
      a.x -= dx * excess * share;
      a.y -= dy * excess * share;
      b.x += dx * excess * (1 - share);
      b.y += dy * excess * (1 - share);
    }
    a.x = clamp(a.x, a.r + 8, width - a.r - 8);
    a.y = clamp(a.y, a.r + 8, height - a.r - 8);
  });
}

/**
 * @param {Disc[]} discs
 * @param {Size} size
 */
function centre(discs, { width, height }) {
  for (const [axis, length] of /** @type {const} */ ([
    ["x", width],
    ["y", height],
  ])) {
    const low = Math.min(...discs.map((disc) => disc[axis] - disc.r));
    const high = Math.max(...discs.map((disc) => disc[axis] + disc.r));
    for (const disc of discs) disc[axis] += (length - low - high) / 2;
  }
}
