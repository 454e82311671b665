// Every node, on two canvases: edges below, nodes and names above. Nodes are placed once, and only
// their colours change with k.

import { titlesOf } from "../state/load-attributes.js";
import { isFlat } from "../state/session.js";
import { assign, h, measure, pointIn, svg } from "../ui/dom.js";
import { clusterName, count, nodeList } from "../ui/format.js";
import { extent } from "../ui/maths.js";
import { COLOURS, NO_CLUSTER } from "../ui/palette.js";
import { tooltip } from "../ui/tooltip.js";
import { camera } from "./camera.js";
import { legend } from "./legend.js";
import { paintEdges, paintNodes } from "./network-paint.js";
import { byCoordinates, byForce, byNeighbours, project } from "./network-places.js";
import { canvasPen, svgPen } from "./pens.js";
import { SHADING, shadingOf } from "./shading.js";

/**
 * @import { Session } from "../state/session.js"
 * @import { Dot, Scene } from "./network-paint.js"
 * @import { Layout } from "./network-places.js"
 */

/** More edges than this are grey, so that they need no repainting when k changes. */
const COLOURED_EDGES = 8000;

/**
 * @param {Session} session
 * @param {"graph" | "points"} name
 */
export function network(session, name) {
  const edgeCanvas = h("canvas");
  const nodeCanvas = h("canvas", {
    tabindex: 0,
    role: "img",
    "aria-label": `The ${name}, with the clusters`,
  });
  const [tip, waiting] = [tooltip(), h("span", { class: "pending" }, "Placing the nodes")];
  const frame = h("div", { class: "frame" }, edgeCanvas, nodeCanvas, waiting);
  const caption = legend(session, name, snapshot);
  const element = h("div", { class: "picture network" }, frame, caption.element, tip.element);
  /** @type {Layout | null} */
  let layout = null;
  /** @type {Dot[]} */
  let dots = [];
  let [moved, wereColoured] = [true, false];
  /** The node whose neighbourhood is on show, which is marked unless another is selected. */
  let centre = -1;

  function move() {
    moved = true;
    repaint();
  }
  const size = measure(frame, move);
  const { view, controls } = camera(nodeCanvas, size, { onMove: move, onClick: choose });
  frame.append(controls);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", move, {
    signal: session.signal,
  });

  function sceneNow() {
    const [{ partition, profile, match }, shading] = [session.state, shadingOf(session)];
    if (!layout || !partition?.labels) return null;
    const { labels, colours, k, outliers } = partition;
    /** @type {Scene} */
    const scene = {
      dots,
      labels,
      // The colours of clusters would be read by the key.
      colours: shading ? { of: () => NO_CLUSTER } : colours,
      titles: titlesOf(profile),
      colourOf: (node) => shading?.colourOf(shading.ofNode(node)) ?? colours.of(labels[node]),
      hasOutliers: outliers !== undefined,
      size,
      emphasised: session.emphasised,
      found: match?.index ?? centre,
    };
    const about = [
      `Each dot is a ${name === "points" ? "point" : "node"}${shading ? "" : " in its cluster's colour"}.`,
      layout.about,
      k > COLOURS.length && !shading && "Shapes tell clusters of one colour apart.",
      outliers && `Crosses mark ${count(outliers, "outlier")}.`,
    ];
    const coloured = layout.edges.length <= COLOURED_EDGES && !shading;
    const { edges } = layout;
    return { scene, edges, coloured, about: about.filter(Boolean).join(" "), key: shading?.key };
  }

  const repaint = session.watch(["partition", "cluster", "hovered", "match", ...SHADING], () => {
    if (!layout || size.width === 0 || session.picture !== name) return;
    if (moved) dots = project(layout, size, view);
    const now = sceneNow();
    if (!now) return;
    const { scene, edges, coloured, about, key = [] } = now;
    caption.explain(about);
    caption.showKey(key);
    if (moved || coloured || wereColoured)
      paintEdges(canvasPen(edgeCanvas, size), edges, coloured, scene);
    edgeCanvas.classList.toggle("faded", !coloured && scene.emphasised !== null);
    paintNodes(canvasPen(nodeCanvas, size), scene);
    [moved, wereColoured] = [false, coloured];
  });
  session.watch(["show"], async ({ around }, signal) => {
    if (layout || session.picture !== name) return;
    const forPoints = isFlat(session.place.graph) ? byCoordinates : byNeighbours;
    layout = await (name === "points" ? forPoints : byForce)(session, signal);
    if (around !== null) centre = layout.nodes.findIndex(({ id }) => id === around);
    waiting.remove();
    move();
  });

  function snapshot() {
    const [marks, now] = [svg("g"), sceneNow()];
    if (now) {
      paintEdges(svgPen(marks), now.edges, now.coloured, now.scene);
      paintNodes(svgPen(marks), now.scene);
    }
    return { chart: frame, marks, size };
  }

  /** @param {MouseEvent} event */
  function nodeAt(event) {
    const { x, y } = pointIn(event, nodeCanvas);
    const gaps = dots.map((dot) => Math.hypot(dot.x - x, dot.y - y) - dot.r);
    const [least] = extent(gaps);
    return least < 5 ? gaps.indexOf(least) : null;
  }
  /** @param {PointerEvent} event */
  function choose(event) {
    const node = nodeAt(event);
    session.set(node === null ? { node, cluster: null } : { node: layout?.nodes[node].id });
  }
  /** @param {PointerEvent} event */
  function hover(event) {
    const node = nodeAt(event);
    if (node === null || !layout) return tip.hide();
    const [placed, label] = [layout.nodes[node], session.state.partition?.labels?.[node] ?? null];
    const { outliers, profile } = session.state;
    const none = outliers ? "An outlier" : "No cluster";
    const cluster = label === null ? none : clusterName(label, titlesOf(profile));
    const shading = shadingOf(session);
    const lines = [cluster, layout.describe(placed), shading?.tell(shading.ofNode(node)) ?? ""];
    return tip.show(event, nodeList([placed.name]), ...lines);
  }
  assign(nodeCanvas, { onpointermove: hover, onpointerleave: tip.hide });
  return element;
}
