// Clusters as discs by size, and their links by weight.

import { placeDiscs } from "../layout/discs.js";
import { largest, MOST_DISCS, withHomes } from "../layout/homes.js";
import { router } from "../layout/routes.js";
import { titlesOf } from "../state/load-attributes.js";
import { addressInside } from "../state/trail.js";
import { assign, fill, h, measure, svg } from "../ui/dom.js";
import { clusterName, count, leadersOf, nodeList, percent } from "../ui/format.js";
import { clamp, sum } from "../ui/maths.js";
import { tooltip } from "../ui/tooltip.js";
import { legend } from "./legend.js";
import { discMark, linkLines } from "./map-marks.js";
import { SHADING, shadingOf } from "./shading.js";
import { snapshotOf } from "./snapshot.js";

/**
 * @import { Cluster, Link, Partition } from "../api/types.js"
 * @import { Disc } from "../layout/discs.js"
 * @import { Session } from "../state/session.js"
 *
 * @typedef {object} Drawing
 * @property {Cluster[]} clusters
 * @property {Link[]} links
 * @property {Map<number, Disc>} discs
 * @property {ReturnType<typeof router>} routeOf
 */

/** Square pixels for each disc, which lowers their number in a narrow window. */
const ROOM = 4000;
const GLIDE_MS = 260;
/** Links among more discs than this are too many to move smoothly, so they wait for the discs. */
const GLIDING_LINKS = 24;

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
  const [caption, tip] = [legend(session, "map", () => snapshotOf(chart)), tooltip()];
  const size = measure(frame, () => arrange());
  /** @type {Drawing} */
  let shown = { clusters: [], links: [], discs: new Map(), routeOf: router(new Map(), size) };

  /** @param {boolean} [linked] */
  function draw(linked = true) {
    const { clusters, discs } = shown;
    const emphasised = discs.has(session.emphasised ?? -1) ? session.emphasised : null;
    fill(linkLayer, ...(linked ? linkLines(shown, emphasised) : []));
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

  const arrange = session.watch(
    ["partition", ...SHADING],
    async ({ partition, profile }, signal) => {
      if (!partition || size.width === 0 || session.picture !== "map") return;
      const { colours, links: all = [] } = partition;
      const coloured = partition.clusters.map((one) => ({ ...one, colour: colours.of(one.id) }));
      const homes = withHomes(partition.homes(), coloured, all);
      const most = clamp((size.width * size.height) / ROOM, 12, MOST_DISCS);
      const { clusters, links } = largest(coloured, all, most);
      const [from, to] = [shown.discs, placeDiscs(clusters, links, homes, size)];
      const [titles, shading] = [titlesOf(profile), shadingOf(session)];
      const marks = clusters.map((one) => {
        const colour = shading?.colourOf(shading.ofCluster(one)) ?? one.colour;
        return discMark(one, to.get(one.id)?.r ?? 0, colour, titles.get(one.id));
      });
      fill(discLayer, ...marks);
      caption.explain(explain(partition, clusters), shading && ` ${shading.about}`);
      caption.showKey(shading?.key ?? []);
      const routeOf = router(to, size);
      await glide(signal, (share) => {
        shown = { clusters, links, routeOf, discs: between(from, to, share) };
        draw(share === 1 || clusters.length <= GLIDING_LINKS);
      });
    },
  );
  session.watch(["cluster", "hovered"], () => session.picture === "map" && draw());

  /** @param {Event} event */
  const clusterAt = ({ target }) =>
    shown.clusters.find((_, at) => discLayer.children[at].contains(/** @type {Node} */ (target)));
  /** @param {PointerEvent} event */
  function hover(event) {
    const cluster = clusterAt(event);
    session.set({ hovered: cluster?.id ?? null });
    if (!cluster) return tip.hide();
    const figures = `${count(cluster.size, "node")}, ${percent(cluster.association)} inside`;
    const name = clusterName(cluster.id, titlesOf(session.state.profile));
    const shading = session.column && shadingOf(session);
    const shade = shading?.tell(shading.ofCluster(cluster)) ?? "";
    return tip.show(event, name, figures, nodeList(leadersOf(cluster)), shade);
  }
  assign(chart, { onpointermove: hover, onpointerleave: hover });
  chart.addEventListener("click", (event) => session.toggleCluster(clusterAt(event)?.id ?? null));
  chart.addEventListener("dblclick", (event) => {
    const [cluster, { state }] = [clusterAt(event), session];
    const address = cluster && state.settled && addressInside(session, state.settled, cluster.id);
    if (address) location.hash = address;
  });
  return h("div", { class: "picture map" }, frame, caption.element, tip.element);
}

/**
 * @param {Partition} partition
 * @param {Cluster[]} drawn
 */
function explain({ k, clusters, rest }, drawn) {
  const all = sum(clusters, ({ size }) => size) + (rest?.size ?? 0);
  const share = 1 - sum(drawn, ({ size }) => size) / all;
  const folded = `${count(k - drawn.length, "smaller cluster")} with ${percent(share)} of the nodes`;
  const about = "Discs are clusters, sized by their nodes, and lines are their heaviest links.";
  return k > drawn.length ? `${about} Not drawn: ${folded}.` : about;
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
