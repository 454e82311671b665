// Every node, on two canvases: edges below, nodes and names above. Nodes are placed once, and only
// their colours change with k.

import { assign, h, measure, pointIn, svg } from "../ui/dom.js";
import { nodeList } from "../ui/format.js";
import { extent } from "../ui/maths.js";
import { COLOURS } from "../ui/palette.js";
import { tooltip } from "../ui/tooltip.js";
import { camera } from "./camera.js";
import { legend } from "./legend.js";
import { paintEdges, paintNodes } from "./network-paint.js";
import { byCoordinates, byForce, project } from "./network-places.js";
import { canvasPen, svgPen } from "./pens.js";

/**
 * @import { Session } from "../state/session.js"
 * @import { Dot, Scene } from "./network-paint.js"
 * @import { Layout } from "./network-places.js"
 */

/** More edges than this are grey, so that they need no repainting when k changes. */
const COLOURED_EDGES = 8000;
const SHAPED = " Shapes tell clusters of one colour apart.";

/**
 * @param {Session} session
 * @param {"graph" | "points"} name
 */
export function network(session, name) {
  const edgeCanvas = h("canvas");
  const nodeCanvas = h("canvas", {
    tabindex: 0,
    role: "img",
    "aria-label": `The ${name}, coloured by cluster`,
  });
  const [tip, waiting] = [tooltip(), h("span", { class: "pending" }, "Placing the nodes")];
  const frame = h("div", { class: "frame" }, edgeCanvas, nodeCanvas, waiting);
  const caption = legend(session, name, snapshot);
  const element = h("div", { class: "picture network" }, frame, caption.element, tip.element);
  /** @type {Layout | null} */
  let layout = null;
  /** @type {Dot[]} */
  let dots = [];
  let moved = true;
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

  /** @returns {Scene | null} */
  function sceneNow() {
    const { partition, match } = session.state;
    if (!partition?.labels) return null;
    const { labels, colours } = partition;
    const found = match?.index ?? centre;
    return { dots, labels, colours, size, emphasised: session.emphasised, found };
  }

  const repaint = session.watch(["partition", "cluster", "hovered", "match"], () => {
    if (!layout || size.width === 0 || session.picture !== name) return;
    if (moved) dots = project(layout, size, view);
    const [scene, coloured] = [sceneNow(), layout.edges.length <= COLOURED_EDGES];
    if (!scene) return;
    caption.explain(layout.about, (session.state.partition?.k ?? 0) > COLOURS.length && SHAPED);
    if (moved || coloured) paintEdges(canvasPen(edgeCanvas, size), layout.edges, coloured, scene);
    edgeCanvas.classList.toggle("faded", !coloured && scene.emphasised !== null);
    paintNodes(canvasPen(nodeCanvas, size), scene);
    moved = false;
  });
  session.watch(["show"], async ({ around }, signal) => {
    if (layout || session.picture !== name) return;
    layout = await (name === "points" ? byCoordinates : byForce)(session, signal);
    if (around !== null) centre = layout.nodes.findIndex(({ id }) => id === around);
    waiting.remove();
    move();
  });

  function snapshot() {
    const [marks, scene] = [svg("g"), sceneNow()];
    if (layout && scene) {
      paintEdges(svgPen(marks), layout.edges, layout.edges.length <= COLOURED_EDGES, scene);
      paintNodes(svgPen(marks), scene);
    }
    return { marks, size };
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
    const cluster = label === null ? "No cluster" : `Cluster ${label}`;
    return tip.show(event, nodeList([placed.name]), `${cluster}, ${layout.describe(placed)}`);
  }
  assign(nodeCanvas, { onpointermove: hover, onpointerleave: tip.hide });
  return element;
}
