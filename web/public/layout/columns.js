// Stacks each partition's clusters in a column, in an order that keeps ribbons from crossing.

import { sum } from "../ui/maths.js";

/**
 * @import { Flow, Partition, Partitions } from "../api/types.js"
 * @typedef {End & { id: number | null, size: number, shortened: boolean }} Bar Null is the rest.
 * @typedef {{ k: number, bars: Bar[] }} Column
 * @typedef {{ y: number, height: number }} End
 * @typedef {"whole" | "split" | "reshuffled" | "folded"} Fate Folded is not known, or not told.
 * @typedef {Flow & { fate: Fate }} Fated
 * @typedef {{ column: number, flow: Fated, from: End, to: End }} Ribbon
 */

/** The clusters of each column. The others are its rest. */
const DRAWN = 20;
const GAP = 2;
const LEAST_HEIGHT = 1;
/** The listed clusters get this much of the height, however many nodes the rest has. */
const LISTED_SHARE = 0.7;
/** A cluster stays whole if this share of it goes one way, and makes up as much of where it goes. */
const WHOLE = 0.9;

/**
 * @param {Partitions} answer
 * @param {number} height
 */
export function stackColumns(answer, height) {
  const partitions = answer.partitions.map(withRest);
  /** @type {Column[]} */
  const columns = [];
  /** @type {Ribbon[]} */
  const ribbons = [];
  const listed = Math.max(...partitions.map(({ clusters }) => sum(clusters, ({ size }) => size)));
  const room = listed / LISTED_SHARE;
  for (const partition of partitions) {
    const before = columns.at(-1);
    const flows = answer.flows.filter(({ from_k }) => from_k === before?.k);
    const incoming = fold(withFates(flows), before?.bars ?? [], partition.clusters);
    const bars = stack(ordered(partition, before?.bars ?? [], incoming), height, room);
    if (before) {
      const [from, to] = [
        ends(incoming, "from", before.bars, bars),
        ends(incoming, "to", bars, before.bars),
      ];
      ribbons.push(
        ...incoming.map((flow, at) => ({
          column: columns.length - 1,
          flow,
          from: from[at],
          to: to[at],
        })),
      );
    }
    columns.push({ k: partition.k, bars });
  }
  return { columns, ribbons };
}

/** @param {Partition} partition */
function withRest({ k, clusters, rest }) {
  const bySize = clusters.toSorted((a, b) => b.size - a.size);
  const others = sum(bySize.slice(DRAWN), ({ size }) => size);
  return { k, clusters: bySize.slice(0, DRAWN), rest: others + (rest?.size ?? 0) };
}

/**
 * A cluster descends from the one that most of its nodes come from. Its other nodes were reshuffled.
 * @param {Flow[]} flows All between two columns, also those of clusters that are not drawn.
 * @returns {Fated[]}
 */
function withFates(flows) {
  /** @type {Map<number | null, number>[]} */
  const [leaving, arriving] = [new Map(), new Map()];
  /** @type {Map<number | null, Flow>} */
  const main = new Map();
  for (const flow of flows) {
    const { from, to, size } = flow;
    leaving.set(from, size + (leaving.get(from) ?? 0));
    arriving.set(to, size + (arriving.get(to) ?? 0));
    if (size > (main.get(to)?.size ?? 0)) main.set(to, flow);
  }
  /** @type {(flow: Flow) => Fate} */
  function fateOf({ from, to, size }) {
    if (from === null || to === null) return "folded";
    if (main.get(to)?.from !== from) return "reshuffled";
    const larger = Math.max(leaving.get(from) ?? 0, arriving.get(to) ?? 0);
    return size >= WHOLE * larger ? "whole" : "split";
  }
  return flows.map((flow) => ({ ...flow, fate: fateOf(flow) }));
}

/**
 * Sums up the flows of one fate that lead to or from the rest.
 * @param {Fated[]} flows
 * @param {{ id: number | null }[]} before Those that are drawn, like `after`.
 * @param {{ id: number | null }[]} after
 */
function fold(flows, before, after) {
  /** @type {Map<string, Fated>} */
  const folded = new Map();
  for (const flow of flows) {
    const from = before.find(({ id }) => id === flow.from)?.id ?? null;
    const to = after.find(({ id }) => id === flow.to)?.id ?? null;
    const fate = (from ?? to) === null ? "folded" : flow.fate;
    const key = `${from} ${to} ${fate}`;
    folded.set(key, { ...flow, from, to, fate, size: flow.size + (folded.get(key)?.size ?? 0) });
  }
  return [...folded.values()];
}

/**
 * Clusters follow the one that most of their nodes come from, the largest first.
 * @param {ReturnType<typeof withRest>} partition
 * @param {Bar[]} before
 * @param {Flow[]} incoming
 */
function ordered({ clusters, rest }, before, incoming) {
  const heaviest = incoming.toSorted((a, b) => b.size - a.size);
  const origin = (/** @type {number} */ id) =>
    rank(before, heaviest.find(({ to }) => to === id)?.from);
  const listed = clusters.toSorted((a, b) => origin(a.id) - origin(b.id) || b.size - a.size);
  return [...listed, ...(rest > 0 ? [{ id: null, size: rest }] : [])];
}

/**
 * @param {{ id: number | null, size: number }[]} clusters
 * @param {number} height
 * @param {number} room The most nodes that a column shows to scale. Any more shorten the rest.
 */
function stack(clusters, height, room) {
  const total = sum(clusters, ({ size }) => size);
  const excess = Math.max(0, total - room);
  const spare = height - clusters.length * (LEAST_HEIGHT + GAP) + GAP;
  const unit = spare / (total - excess);
  let y = 0;
  return clusters.map(({ id, size }) => {
    const shortened = id === null && excess > 0;
    const bar = {
      id,
      size,
      y,
      height: LEAST_HEIGHT + unit * (shortened ? size - excess : size),
      shortened,
    };
    y += bar.height + GAP;
    return bar;
  });
}

/**
 * Where each flow meets its bar on one side.
 * @param {Flow[]} flows
 * @param {"from" | "to"} side
 * @param {Bar[]} bars
 * @param {Bar[]} opposite
 * @returns {End[]}
 */
function ends(flows, side, bars, opposite) {
  const across = (/** @type {Flow} */ flow) =>
    rank(opposite, side === "from" ? flow.to : flow.from);
  const sorted = flows.toSorted((a, b) => across(a) - across(b));
  return flows.map((flow) => {
    const bar = bars[rank(bars, flow[side])];
    const above = sorted.slice(0, sorted.indexOf(flow)).filter((other) => other[side] === bar.id);
    const unit = bar.height / bar.size;
    return { y: bar.y + unit * sum(above, ({ size }) => size), height: unit * flow.size };
  });
}

/** @type {(bars: Bar[], id: number | null | undefined) => number} */
const rank = (bars, id) => bars.findIndex((bar) => bar.id === id);
