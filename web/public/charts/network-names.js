// The writing on a graph: cluster ids, so that colour is not the only clue, and node names.

import { shorten } from "../ui/format.js";
import { clamp } from "../ui/maths.js";
import { colourOf } from "../ui/palette.js";

/**
 * @import { Dot, Scene } from "./network-paint.js"
 * @typedef {{ x: number, y: number, half: number }} Box Its middle, and half of its width.
 */

/** With this few nodes in sight, each is named. Otherwise each large cluster's hub is. */
const ALL_NAMED = 70;
const TAGGED_CLUSTERS = 16;
const LINE = 18;
const COMPACT = 6 * LINE;

/**
 * Writing is left out where it would cover some that matters more.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} visible
 * @param {Scene} scene
 */
export function paintNames(pen, visible, scene) {
  const { dots, labels, size, emphasised, found } = scene;
  const { color: ink, borderTopColor: paper, fontFamily } = getComputedStyle(pen.canvas);
  Object.assign(pen, { font: `600 11px ${fontFamily}`, textBaseline: "middle", lineJoin: "round" });
  /** @type {Box[]} */
  const taken = [];

  /** @type {(dot: Dot, cluster?: number | null) => boolean} Whether there was room. */
  function write(dot, cluster = null) {
    const name = shorten(dot.name, 24);
    const tag = cluster === null ? 0 : Math.max(LINE, pen.measureText(String(cluster)).width + 10);
    const half = (pen.measureText(name).width + tag) / 2 + 4;
    const x = clamp(dot.x, half, size.width - half);
    const y = Math.max(LINE / 2, dot.y - dot.r - (tag ? 11 : 7));
    if (taken.some((box) => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < LINE))
      return false;
    taken.push({ x, y, half });
    if (cluster !== null) paintTag(pen, { x, y, half }, tag, cluster, paper);
    Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 3, textAlign: "left" });
    if (cluster === null) pen.strokeText(name, x - half + 3, y);
    pen.fillText(name, x - half + tag + 3, y);
    return true;
  }

  if (found !== undefined && visible.includes(found)) {
    paintRing(pen, dots[found], ink);
    write(dots[found], labels[found]);
  }
  const shown = visible.filter((node) => emphasised === null || labels[node] === emphasised);
  shown.sort((a, b) => dots[b].r - dots[a].r);
  const allNamed = shown.length <= ALL_NAMED;
  for (const nodes of largestClusters(shown, labels)) {
    const members = nodes.map((node) => dots[node]);
    (allNamed ? [members[0]] : tagPlaces(members)).some((place) => write(place, labels[nodes[0]]));
  }
  if (allNamed) for (const node of shown) write(dots[node]);
}

/**
 * @param {number[]} nodes
 * @param {Scene["labels"]} labels
 */
function largestClusters(nodes, labels) {
  /** @type {Map<number | null, number[]>} */
  const clusters = new Map(nodes.map((node) => [labels[node], []]));
  for (const node of nodes) clusters.get(labels[node])?.push(node);
  clusters.delete(null);
  return [...clusters.values()].sort((a, b) => b.length - a.length).slice(0, TAGGED_CLUSTERS);
}

/**
 * At the hub, unless the tag would hide much of a compact cluster. Then above or below it.
 * @param {Dot[]} members The hub first.
 */
function tagPlaces(members) {
  const [hub] = members;
  const ys = members.map(({ y }) => y).sort((a, b) => a - b);
  const strays = Math.floor(ys.length / 16);
  const [top, bottom] = [ys[strays], ys[ys.length - 1 - strays]];
  if (bottom - top > COMPACT) return [hub];
  return [
    { ...hub, y: top },
    { ...hub, y: bottom + 2 * hub.r + LINE + 4 },
  ];
}

/**
 * A plate with the cluster's id at its left end.
 * @param {CanvasRenderingContext2D} pen
 * @param {Box} box
 * @param {number} width Of the id's part.
 * @param {number} cluster
 * @param {string} paper
 */
function paintTag(pen, { x, y, half }, width, cluster, paper) {
  const { fill, ink } = colourOf(cluster);
  /** @type {(length: number, fillStyle: string) => void} */
  const plate = (length, fillStyle) => {
    Object.assign(pen, { fillStyle, strokeStyle: fill, lineWidth: 1 }).beginPath();
    pen.roundRect(x - half, y - LINE / 2, length, LINE, 4);
    pen.fill();
    pen.stroke();
  };
  plate(2 * half + 1, paper);
  plate(width, fill);
  Object.assign(pen, { fillStyle: ink, textAlign: "center" });
  pen.fillText(String(cluster), x - half + width / 2, y);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Dot} dot
 * @param {string} ink
 */
function paintRing(pen, { x, y, r }, ink) {
  Object.assign(pen, { strokeStyle: ink, lineWidth: 2 }).beginPath();
  pen.arc(x, y, r + 3, 0, 2 * Math.PI);
  pen.stroke();
}
