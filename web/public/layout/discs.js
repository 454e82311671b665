// Places clusters as discs that do not overlap.
//
// A cluster with a home stays as close to that as the other discs let it, so it keeps its place as k
// changes. One without is drawn toward its neighbours.

import { clamp, sum } from "../ui/maths.js";

/**
 * @import { Link } from "../api/types.js"
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { id: number, r: number }} Disc
 * @typedef {{ width: number, height: number }} Size
 */

/** The share of the picture that discs cover. */
const COVER = 0.24;
/** Discs of one colour keep this many times the usual gap, to leave room for another between them. */
const TWIN_GAPS = 3;
const ROUNDS = 160;
/** The last rounds only push discs apart. */
const CLEARING_ROUNDS = 40;
/** New discs may trade places once in this many rounds. */
const TRADING_EVERY = 16;
/** How many of a disc's heaviest links count in a trade. */
const TIES = 6;
/** A layout may be spread this far to fill the picture. */
const MOST_SPREAD = 1.4;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * @param {{ id: number, size: number, colour: unknown }[]} clusters
 * @param {Link[]} links The heaviest first.
 * @param {Map<number, Point>} homes In shares of the size.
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
  const newcomers = all.filter(({ id }) => !homes.has(id));
  const twins = clusters.flatMap((a, at) =>
    clusters.flatMap((b, next) =>
      at < next && a.colour === b.colour ? [[all[at], all[next]]] : [],
    ),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const heat = Math.max(0, 1 - round / (ROUNDS - CLEARING_ROUNDS));
    for (const { disc, other, share } of springs) pull(disc, other, 0.12 * heat * share);
    for (const disc of all) {
      const home = homes.get(disc.id);
      if (home) pull(disc, { x: home.x * width, y: home.y * height }, 0.25 * heat);
    }
    if (heat > 0) for (const [a, b] of twins) part(a, b, TWIN_GAPS * gap);
    separate(all, gap, size);
    if (heat > 0.3 && round % TRADING_EVERY === 0) trade(newcomers, links, discs);
  }
  centre(all, size);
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
 * Discs cannot be pulled past each other, so two trade places where that shortens their links.
 * @param {Disc[]} traders
 * @param {Link[]} links
 * @param {Map<number, Disc>} discs
 */
function trade(traders, links, discs) {
  const ties = traders.map(({ id }) =>
    links
      .filter(({ from, to }) => from === id || to === id)
      .slice(0, TIES)
      .map(({ from, to, weight }) => ({ other: discs.get(from + to - id), weight })),
  );
  /** @param {number} at */
  const length = (at) =>
    sum(ties[at], ({ other = traders[at], weight }) => {
      const { x, y } = traders[at];
      return weight * Math.sqrt((other.x - x) ** 2 + (other.y - y) ** 2);
    });
  traders.forEach((a, at) => {
    for (let next = at + 1; next < traders.length; next++) {
      const [b, before] = [traders[next], length(at) + length(next)];
      const swap = () => ([a.x, a.y, b.x, b.y] = [b.x, b.y, a.x, a.y]);
      swap();
      if (length(at) + length(next) >= before) swap();
    }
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
 * @param {Disc[]} discs
 * @param {number} gap
 * @param {Size} size
 */
function separate(discs, gap, { width, height }) {
  discs.forEach((a, at) => {
    for (let next = at + 1; next < discs.length; next++) part(a, discs[next], gap);
    a.x = clamp(a.x, a.r + 8, width - a.r - 8);
    a.y = clamp(a.y, a.r + 8, height - a.r - 8);
  });
}

/**
 * Of two discs that are too close, the smaller gives way more.
 * @type {(a: Disc, b: Disc, gap: number) => void}
 */
function part(a, b, gap) {
  const dx = b.x - a.x || 0.01;
  const dy = b.y - a.y || 0.01;
  const excess = (a.r + b.r + gap) / Math.sqrt(dx * dx + dy * dy) - 1;
  if (excess <= 0) return;
  const share = b.r ** 2 / (a.r ** 2 + b.r ** 2);
  a.x -= dx * excess * share;
  a.y -= dy * excess * share;
  b.x += dx * excess * (1 - share);
  b.y += dy * excess * (1 - share);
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
    const offset = (/** @type {Disc} */ disc) => disc[axis] - (low + high) / 2;
    const room = discs.map((disc) => (length / 2 - disc.r - 8) / Math.abs(offset(disc)));
    const spread = clamp(Math.min(...room), 1, MOST_SPREAD);
    for (const disc of discs) disc[axis] = length / 2 + spread * offset(disc);
  }
}
