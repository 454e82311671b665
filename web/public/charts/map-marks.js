// The discs and lines of the cluster map.

import { controlOf } from "../layout/routes.js";
import { svg } from "../ui/dom.js";
import { leadersOf, nodeCount, nodeList, shorten, shortTitle } from "../ui/format.js";
import { clamp, sum } from "../ui/maths.js";
import { paint } from "../ui/palette.js";

/**
 * @import { Cluster } from "../api/types.js"
 * @import { Colour } from "../ui/palette.js"
 * @import { Drawing } from "./cluster-map.js"
 */

/** Beside those that are always drawn, the heaviest links are, up to this many for each disc. */
const LINKS_A_DISC = 2;
/** An emphasised cluster may touch all the others, and that many lines would say nothing. */
const EMPHASISED_LINKS = 8;
/** Links below this share of a cluster's volume are thin, even if none is heavier. */
const SLIGHT = 0.005;
/** As a share of the heaviest link. */
const THIN = 0.35;

/**
 * A small disc holds its id alone. Beside other numbers, the id is said to be the cluster's.
 * @param {Cluster} cluster
 * @param {number} r
 * @param {Colour} colour
 * @param {string} [title]
 */
export function discMark(cluster, r, colour, title) {
  const { id, size } = cluster;
  const hub = `hub: ${nodeList(leadersOf(cluster).slice(0, 1))}`;
  const [sized, letters] = [r >= 38, Math.floor(r / 3.6)];
  const led = !title && r >= 48 && letters >= Math.min(hub.length, 18);
  const about = title && r >= 22 ? shortTitle(title, letters) : "";
  const lines = [about, sized ? nodeCount(size) : "", led ? shorten(hub, letters) : ""].filter(
    Boolean,
  );
  const name = sized ? `Cluster ${id}` : String(id);
  const fontSize = Math.min(clamp(r / 2.2, 10, 18), ((sized ? 3 : 2.7) * r) / name.length);
  const top = -7 * lines.length;
  return svg(
    "g",
    { "data-cluster": id, ...paint(colour) },
    svg("circle"),
    svg("text", { class: "id", y: top, "font-size": fontSize }, name),
    ...lines.map((line, at) => svg("text", { y: top + fontSize / 2 + 8 + 14 * at }, line)),
  );
}

/**
 * Each disc's own heaviest link, more of an emphasised cluster's, and the heaviest of the others.
 * Of those, a thin one is not worth passing behind a disc.
 * @param {Drawing} drawing
 * @param {number | null} emphasised
 */
export function linkLines({ clusters, links, discs, routeOf }, emphasised) {
  const meanVolume = sum(clusters, ({ volume }) => volume) / clusters.length;
  const heavy = Math.max(links[0]?.weight ?? 0, SLIGHT * meanVolume);
  const linked = new Set();
  const widest = clamp(60 / Math.sqrt(discs.size), 6, 16);
  const own = links
    .filter(({ from, to }) => from === emphasised || to === emphasised)
    .slice(0, EMPHASISED_LINKS);
  return links.flatMap((link, rank) => {
    const { from, to, weight } = link;
    const [a, b] = [discs.get(from), discs.get(to)];
    const on = own.includes(link);
    const needed = on || !linked.has(from) || !linked.has(to);
    if (!a || !b || (!needed && rank >= LINKS_A_DISC * discs.size)) return [];
    const { bend, passed } = routeOf(link);
    if (!needed && passed > 0 && weight < THIN * heavy) return [];
    linked.add(from).add(to);
    const control = controlOf(a, b, bend);
    // Even a small cluster's links can be told apart, by measuring them against its own heaviest.
    const share = weight / (on ? own[0].weight : heavy);
    return svg("path", {
      class: on ? "on" : null,
      d: `M${a.x} ${a.y}Q${control.x} ${control.y} ${b.x} ${b.y}`,
      "stroke-width": clamp(widest * share || 0, 1, Math.min(a.r, b.r)),
    });
  });
}
