// Stacks each partition's clusters in a column, in an order that keeps ribbons from crossing.

import { sum } from "../ui/maths.js";

/**
 * @import { Flow, Partition, Partitions } from "../api/types.js"
 * @typedef {End & { id: number | null, size: number, shortened: boolean }} Bar Null is the rest.
 * @typedef {{ k: number, bars: Bar[] }} Column
 * @typedef {{ y: number, height: number }} End
 * @typedef {"whole" | "split" | "reshuffled" | "folded"} Fate Folded flows touch the rest.
 * @typedef {{ column: number, flow: Flow, fate: Fate, from: End, to: End }} Ribbon
 */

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
export function stackColumns({ partitions, flows }, height) {
  /** @type {Column[]} */
  const columns = [];
  /** @type {Ribbon[]} */
  const ribbons = [];
  const listed = Math.max(...partitions.map(({ clusters }) => sum(clusters, ({ size }) => size)));
  const room = listed / LISTED_SHARE;
  for (const partition of partitions) {
    const before = columns.at(-1);
    const incoming = flows.filter(({ from_k }) => from_k === before?.k);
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
          fate: fateOf(flow, incoming),
          from: from[at],
          to: to[at],
        })),
      );
    }
    columns.push({ k: partition.k, bars });
  }
  return { columns, ribbons };
}

/**
 * A cluster descends from the one that most of its nodes come from. Its other nodes were reshuffled.
 * @param {Flow} flow
 * @param {Flow[]} flows All between two columns.
 * @returns {Fate}
 */
function fateOf({ from, to, size }, flows) {
  if (from === null || to === null) return "folded";
  const [leaving, arriving] = [
    flows.filter((it) => it.from === from),
    flows.filter((it) => it.to === to),
  ];
  if (arriving.reduce((most, it) => (it.size > most.size ? it : most)).from !== from)
    return "reshuffled";
  return [leaving, arriving].every((all) => size >= WHOLE * sum(all, (it) => it.size))
    ? "whole"
    : "split";
}

/**
 * Clusters follow the one that most of their nodes come from, the largest first.
 * @param {Partition} partition
 * @param {Bar[]} before
 * @param {Flow[]} incoming
 */
function ordered({ clusters, rest }, before, incoming) {
  const heaviest = incoming.toSorted((a, b) => b.size - a.size);
  const origin = (/** @type {number} */ id) =>
    rank(before, heaviest.find(({ to }) => to === id)?.from);
  const listed = clusters.toSorted((a, b) => origin(a.id) - origin(b.id) || b.size - a.size);
  return [...listed, ...(rest ? [{ id: null, size: rest.size }] : [])];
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
  return flows.map((flow) => {
    const bar = bars[rank(bars, flow[side])];
    const above = flows.filter((other) => other[side] === bar.id && across(other) < across(flow));
    const unit = bar.height / bar.size;
    return { y: bar.y + unit * sum(above, ({ size }) => size), height: unit * flow.size };
  });
}

/** @type {(bars: Bar[], id: number | null | undefined) => number} */
const rank = (bars, id) => bars.findIndex((bar) => bar.id === id);
