// Clusters as discs by size, and their links by weight.

import { placeDiscs } from "../layout/discs.js";
import { assign, fill, h, measure, svg } from "../ui/dom.js";
import { compact, count, leadersOf, percent, shorten } from "../ui/format.js";
import { clamp, sum } from "../ui/maths.js";
import { paint } from "../ui/palette.js";
import { tooltip } from "../ui/tooltip.js";

/**
 * @import { Cluster, Link, Partition } from "../api/types.js"
 * @import { Session } from "../explore/session.js"
 * @import { Disc, Point } from "../layout/discs.js"
 * @typedef {{ clusters: Cluster[], links: Link[], discs: Map<number, Disc> }} Drawing
 */

const MOST_DISCS = 60;
/** Square pixels for each disc, which lowers their number in a narrow window. */
const ROOM = 4000;
const LINKS_A_DISC = 2.5;
/** Links below this share of a cluster's volume are thin, even if none is heavier. */
const SLIGHT = 0.005;
const GLIDE_MS = 260;

/** @param {Session} session */
export function clusterMap(session) {
  const [linkLayer, discLayer] = [svg("g", { class: "links" }), svg("g")];
  const chart = svg(
    "svg",
    { role: "img", "aria-label": "Map of the clusters" },
    linkLayer,
    discLayer,
  );
  const frame = h("div", { class: "frame" }, chart);
  const [legend, tip] = [h("p", { class: "legend" }), tooltip()];
  const size = measure(frame, () => arrange());
  /** @type {Map<string, Map<number, Point>>} Ids mean other clusters under other options. */
  const homes = new Map();
  /** @type {Drawing} */
  let shown = { clusters: [], links: [], discs: new Map() };

  function draw() {
    const { clusters, discs } = shown;
    const emphasised = discs.has(session.emphasised ?? -1) ? session.emphasised : null;
    fill(linkLayer, ...linkLines(shown, emphasised));
    chart.classList.toggle("emphasis", emphasised !== null);
    clusters.forEach(({ id }, at) => {
      const { x, y, r } = discs.get(id) ?? { x: 0, y: 0, r: 0 };
      const mark = /** @type {SVGElement} */ (discLayer.children[at]);
      assign(mark, {
        transform: `translate(${x} ${y})`,
        class: id === emphasised ? "disc on" : "disc",
      });
      mark.firstElementChild?.setAttribute("r", String(r));
    });
  }

  const arrange = session.watch(["partition"], async ({ partition }, signal) => {
    if (!partition || size.width === 0) return;
    const { clusters, links } = largest(
      partition,
      clamp((size.width * size.height) / ROOM, 12, MOST_DISCS),
    );
    const family = `${partition.components} ${partition.balance > 0 && partition.refine}`;
    const known = homes.get(family) ?? new Map();
    homes.set(family, known);
    const [from, to] = [shown.discs, placeDiscs(clusters, links, known, size)];
    fill(discLayer, ...clusters.map((cluster) => discMark(cluster, to.get(cluster.id)?.r ?? 0)));
    fill(legend, ...explain(partition, clusters));
    await glide(signal, (share) => {
      shown = { clusters, links, discs: between(from, to, share) };
      draw();
    });
  });
  session.watch(["cluster", "hovered"], draw);

  /** @param {Event} event */
  const clusterAt = ({ target }) =>
    shown.clusters.find((_, at) => discLayer.children[at].contains(/** @type {Node} */ (target)));
  /** @param {PointerEvent} event */
  function hover(event) {
    const cluster = clusterAt(event);
    session.set({ hovered: cluster?.id ?? null });
    if (!cluster) return tip.hide();
    const figures = `${count(cluster.size, "node")}, ${percent(cluster.association)} inside`;
    return tip.show(event, `Cluster ${cluster.id}`, figures, leadersOf(cluster).join(", "));
  }
  assign(chart, { onpointermove: hover, onpointerleave: hover });
  chart.addEventListener("click", (event) => session.toggleCluster(clusterAt(event)?.id ?? null));
  return h("div", { class: "picture map" }, frame, legend, tip.element);
}

/**
 * The largest clusters in order of id, and the links among them, the heaviest first.
 * @param {Partition} partition
 * @param {number} most
 */
function largest({ clusters, links = [] }, most) {
  const ids = new Set(
    clusters
      .toSorted((a, b) => b.size - a.size)
      .slice(0, most)
      .map(({ id }) => id),
  );
  return {
    clusters: clusters.filter(({ id }) => ids.has(id)),
    links: links
      .filter(({ from, to }) => ids.has(from) && ids.has(to))
      .sort((a, b) => b.weight - a.weight),
  };
}

/**
 * @param {Partition} partition
 * @param {Cluster[]} drawn
 */
function explain({ k, clusters, rest }, drawn) {
  const all = sum(clusters, ({ size }) => size) + (rest?.size ?? 0);
  const share = 1 - sum(drawn, ({ size }) => size) / all;
  const folded = `${count(k - drawn.length, "smaller cluster")} with ${percent(share)} of the nodes`;
  return [
    h("span", {}, "Area shows nodes. Lines show the heaviest links."),
    k > drawn.length && h("span", { class: "folded", "--share": share }, `Not drawn: ${folded}`),
  ];
}

/**
 * @param {Cluster} cluster
 * @param {number} r
 */
function discMark(cluster, r) {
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
function linkLines({ clusters, links, discs }, emphasised) {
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

/**
 * A new disc grows in its place.
 * @param {Map<number, Disc>} from
 * @param {Map<number, Disc>} to
 * @param {number} share
 */
function between(from, to, share) {
  return new Map(
    [...to].map(([id, end]) => {
      const start = from.get(id) ?? { ...end, r: 0.6 * end.r };
      const mix = (/** @type {"x" | "y" | "r"} */ key) =>
        start[key] + share * (end[key] - start[key]);
      return [id, { id, x: mix("x"), y: mix("y"), r: mix("r") }];
    }),
  );
}

/**
 * @param {AbortSignal} signal
 * @param {(share: number) => void} step Called once a frame, easing from 0 to 1.
 */
async function glide(signal, step) {
  const began = performance.now();
  let time = matchMedia("(prefers-reduced-motion)").matches ? 1 : 0;
  while (!signal.aborted) {
    step(1 - (1 - time) ** 3);
    if (time === 1) return;
    await new Promise(requestAnimationFrame);
    time = Math.min(1, (performance.now() - began) / GLIDE_MS);
  }
}
