// The discs and lines of the cluster map.

import { svg } from "../ui/dom.js";
import { compact, count, leadersOf, shorten } from "../ui/format.js";
import { clamp, sum } from "../ui/maths.js";
import { paint } from "../ui/palette.js";

/**
 * @import { Cluster } from "../api/types.js"
 * @import { Drawing } from "./cluster-map.js"
 */

const LINKS_A_DISC = 2.5;
/** Links below this share of a cluster's volume are thin, even if none is heavier. */
const SLIGHT = 0.005;

/**
 * @param {Cluster} cluster
 * @param {number} r
 */
export function discMark(cluster, r) {
  const { id, size } = cluster;
  const [sized, led] = [r >= 35, r >= 46];
  const fontSize = Math.min(clamp(r / 2.2, 10, 22), (2.7 * r) / String(id).length);
  const top = led ? -14 : sized ? -6 : 0;
  return svg(
    "g",
    { "data-cluster": id, ...paint(id) },
    svg("circle"),
    svg("text", { class: "id", y: top, "font-size": fontSize }, String(id)),
    sized &&
      svg(
        "text",
        { y: top + fontSize / 2 + 8 },
        size < 1000 ? count(size, "node") : `${compact(size)} nodes`,
      ),
    led &&
      svg("text", { y: top + fontSize / 2 + 22 }, fitting(leadersOf(cluster), Math.floor(r / 4.4))),
  );
}

/**
 * As many whole names as fit in `length` letters, or else the start of the first.
 * @param {string[]} names
 * @param {number} length
 */
function fitting(names, length) {
  const lists = names.map((_, at) => names.slice(0, at + 1).join(", "));
  return lists.findLast((list) => list.length <= length) ?? shorten(names[0], length);
}

/**
 * The heaviest links, each disc's own heaviest, and all those of an emphasised cluster.
 * @param {Drawing} drawing
 * @param {number | null} emphasised
 */
export function linkLines({ clusters, links, discs }, emphasised) {
  const meanVolume = sum(clusters, ({ volume }) => volume) / clusters.length;
  const heavy = Math.max(links[0]?.weight ?? 0, SLIGHT * meanVolume);
  const linked = new Set();
  const widest = clamp(60 / Math.sqrt(discs.size), 6, 16);
  return links.flatMap(({ from, to, weight }, rank) => {
    const [a, b] = [discs.get(from), discs.get(to)];
    const on = from === emphasised || to === emphasised;
    const wanted = on || rank < LINKS_A_DISC * discs.size || !linked.has(from) || !linked.has(to);
    if (!a || !b || !wanted) return [];
    linked.add(from).add(to);
    const width = clamp((widest * weight) / heavy || 0, 1, Math.min(a.r, b.r));
    return svg("path", {
      class: on ? "on" : null,
      d: `M${a.x} ${a.y}L${b.x} ${b.y}`,
      "stroke-width": width,
    });
  });
}
