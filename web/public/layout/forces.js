// Places a graph's nodes by force: edges pull, and nodes push in proportion to their degree.
//
// The dendrogram gives the coarse graphs for free. A few subtrees are laid out first and then
// split again and again, which untangles a graph far sooner than a random start does.

import { clamp, seededRandom, sum } from "../ui/maths.js";
import { repel } from "./repulsion.js";

/**
 * @import { Edge, Merge } from "../api/types.js"
 * @import { Body } from "./repulsion.js"
 * @typedef {{ a: Body, b: Body, weight: number }} Spring
 */

/** Each level has this many times the bodies of the one before. */
const GROWTH = 2;
/** Keeps components and loose ends in sight. */
const GRAVITY = 0.02;
/** Bodies times rounds, for one level. */
const EFFORT = 80_000;

/**
 * It yields after each round, so that a caller can pause.
 * @param {number} n
 * @param {Edge[]} edges
 * @param {Merge[]} merges The whole dendrogram.
 * @returns {Generator<void, { x: number, y: number }[]>}
 */
export function* placeNodes(n, edges, merges) {
  const random = seededRandom(1);
  const springs = tempered(edges);
  const masses = Array.from({ length: n }, () => 1);
  for (const [u, v, weight] of springs)
    [masses[u], masses[v]] = [masses[u] + weight, masses[v] + weight];

  /** @type {Body[]} Each node's body at the current level. */
  let bodyOf = masses.map(() => ({ x: 0, y: 0, mass: 0, fx: 0, fy: 0 }));
  for (let k = 1; k < n;) {
    k = Math.min(n, k * GROWTH);
    /** @type {Map<number, Body>} */
    const bodies = new Map();
    bodyOf = subtrees(n, merges, k).map((subtree, node) => {
      const { x, y } = bodyOf[node];
      const body = bodies.get(subtree) ?? {
        x: x + random() - 0.5,
        y: y + random() - 0.5,
        mass: 0,
        fx: 0,
        fy: 0,
      };
      bodies.set(subtree, body);
      body.mass += masses[node];
      return body;
    });
    yield* relax(
      [...bodies.values()],
      contracted(springs, bodyOf),
      clamp(Math.round(EFFORT / k), 30, 200),
    );
  }
  return levelled(bodyOf);
}

/**
 * Weights count, but softened and around 1, as they may span any number of magnitudes.
 * @param {Edge[]} edges
 * @returns {Edge[]}
 */
function tempered(edges) {
  const real = edges.filter(([u, v, weight]) => u !== v && weight > 0);
  const mean = sum(real, ([, , weight]) => Math.sqrt(weight)) / real.length;
  return real.map(([u, v, weight]) => [u, v, Math.max(0.1, Math.sqrt(weight) / mean)]);
}

/**
 * Each node's subtree when the dendrogram is cut at k.
 * @param {number} n
 * @param {Merge[]} merges
 * @param {number} k
 */
function subtrees(n, merges, k) {
  const roots = Array.from({ length: 2 * n - k }, (_, subtree) => subtree);
  for (let at = n - k - 1; at >= 0; at--) {
    const [left, right] = merges[at];
    roots[left] = roots[right] = roots[n + at];
  }
  return roots.slice(0, n);
}

/**
 * @param {Edge[]} edges
 * @param {Body[]} bodyOf
 */
function contracted(edges, bodyOf) {
  /** @type {Map<Body, Map<Body, Spring>>} */
  const rows = new Map(bodyOf.map((body) => [body, new Map()]));
  for (const [u, v, weight] of edges) {
    const [a, b] = [bodyOf[u], bodyOf[v]];
    const row = rows.get(a);
    if (a !== b) row?.set(b, { a, b, weight: weight + (row.get(b)?.weight ?? 0) });
  }
  return [...rows.values()].flatMap((row) => [...row.values()]);
}

/**
 * @param {Body[]} bodies
 * @param {Spring[]} springs
 * @param {number} rounds
 */
function* relax(bodies, springs, rounds) {
  const total = sum(bodies, ({ mass }) => mass);
  const stiffness = new Map(bodies.map((body) => [body, 2 * GRAVITY * body.mass]));
  for (const { a, b, weight } of springs) {
    for (const end of [a, b]) stiffness.set(end, (stiffness.get(end) ?? 0) + weight);
  }
  for (let round = 0; round < rounds; round++) {
    repel(bodies);
    for (const { a, b, weight } of springs) {
      const fx = weight * (b.x - a.x);
      const fy = weight * (b.y - a.y);
      a.fx += fx;
      a.fy += fy;
      b.fx -= fx;
      b.fy -= fy;
    }
    const stride = 30 * Math.sqrt(total / bodies.length) * (1 - round / rounds) ** 2;
    for (const [body, stiff] of stiffness) {
      const dx = (body.fx - GRAVITY * body.mass * body.x) / stiff;
      const dy = (body.fy - GRAVITY * body.mass * body.y) / stiff;
      const share = Math.min(0.8, stride / Math.hypot(dx, dy));
      body.x += share * dx;
      body.y += share * dy;
    }
    yield;
  }
}

/**
 * Turns the points so that their longest side lies flat, as screens do.
 * @param {{ x: number, y: number }[]} points
 */
export function levelled(points) {
  const [mx, my] = [
    sum(points, ({ x }) => x) / points.length,
    sum(points, ({ y }) => y) / points.length,
  ];
  const centred = points.map(({ x, y }) => ({ x: x - mx, y: y - my }));
  const angle =
    Math.atan2(
      2 * sum(centred, ({ x, y }) => x * y),
      sum(centred, ({ x, y }) => x * x - y * y),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return centred.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}
