// The graph itself. Nodes are placed once, and only their colours change with k.

import { placeNodes } from "../layout/forces.js";
import { assign, h, measure, pointIn } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { clamp, extent } from "../ui/maths.js";
import { inSlices } from "../ui/timing.js";
import { tooltip } from "../ui/tooltip.js";
import { camera } from "./camera.js";
import { paintEdges, paintNodes } from "./network-paint.js";

/**
 * @import { Dendrogram, Edge, Edges } from "../api/types.js"
 * @import { Session } from "../explore/session.js"
 * @import { Point, Size } from "../layout/discs.js"
 * @import { Dot } from "./network-paint.js"
 * @typedef {Point & { id: string, name: string, degree: number }} Placed
 */

const MARGIN = 30;
/** A picture may be stretched this far to fill its frame. */
const MOST_STRETCH = 1.6;
/** More edges than this are grey, so that they need no repainting when k changes. */
const COLOURED_EDGES = 8000;

/** @param {Session} session */
export function network(session) {
  const edgeCanvas = h("canvas");
  const nodeCanvas = h("canvas", {
    tabindex: 0,
    role: "img",
    "aria-label": "The graph, coloured by cluster",
  });
  const [tip, waiting] = [tooltip(), h("span", { class: "pending" }, "Placing the nodes")];
  const element = h(
    "div",
    { class: "picture network" },
    edgeCanvas,
    nodeCanvas,
    waiting,
    tip.element,
  );
  /** @type {{ nodes: Placed[], edges: Edge[] }} */
  let graph = { nodes: [], edges: [] };
  /** @type {Dot[]} */
  let dots = [];
  let moved = true;

  function move() {
    moved = true;
    repaint();
  }
  const size = measure(element, move);
  const { view, controls } = camera(nodeCanvas, size, { onMove: move, onClick: choose });
  element.append(controls);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", move, {
    signal: session.signal,
  });

  const repaint = session.watch(
    ["partition", "cluster", "hovered", "match", "show"],
    ({ partition, match }) => {
      if (!partition?.labels || size.width === 0 || element.hidden) return;
      if (moved) dots = project(graph.nodes, size, view);
      const { labels } = partition;
      const scene = { dots, labels, size, emphasised: session.emphasised, found: match?.index };
      const coloured = graph.edges.length <= COLOURED_EDGES;
      if (moved || coloured) paintEdges(edgeCanvas, graph.edges, coloured, scene);
      paintNodes(nodeCanvas, scene);
      moved = false;
    },
  );
  session.watch([], async (_, signal) => {
    graph = await load(session, signal);
    waiting.remove();
    move();
  });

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
    session.set(node === null ? { node, cluster: null } : { node: graph.nodes[node].id });
  }
  /** @param {PointerEvent} event */
  function hover(event) {
    const node = nodeAt(event);
    if (node === null) return tip.hide();
    const [{ name, degree }, label] = [
      graph.nodes[node],
      session.state.partition?.labels?.[node] ?? null,
    ];
    return tip.show(
      event,
      name,
      `${label === null ? "No cluster" : `Cluster ${label}`}, ${count(degree, "edge")}`,
    );
  }
  assign(nodeCanvas, { onpointermove: hover, onpointerleave: tip.hide });
  return element;
}

/**
 * @param {Session} session
 * @param {AbortSignal} signal
 */
async function load(session, signal) {
  /** @type {[Edges, Dendrogram]} */
  const [{ nodes: ids, names, edges }, { merges }] = await Promise.all([
    session.get("edges", {}, signal),
    session.get("dendrogram", {}, signal),
  ]);
  const points = await inSlices(placeNodes(ids.length, edges, merges), signal);
  const nodes = points.map((point, at) => ({
    ...point,
    id: ids[at],
    name: (names ?? ids)[at],
    degree: 0,
  }));
  for (const [u, v] of edges) {
    nodes[u].degree++;
    if (u !== v) nodes[v].degree++;
  }
  return { nodes, edges };
}

/**
 * @param {Placed[]} nodes
 * @param {Size} size
 * @param {Point & { zoom: number }} view
 * @returns {Dot[]}
 */
function project(nodes, { width, height }, view) {
  const upright = height > width;
  const [xs, ys] = [
    nodes.map(({ x, y }) => (upright ? y : x)),
    nodes.map(({ x, y }) => (upright ? x : y)),
  ];
  const [[left, right], [top, bottom]] = [extent(xs), extent(ys)];
  const fits = [
    (width - 2 * MARGIN) / (right - left || 1),
    (height - 2 * MARGIN) / (bottom - top || 1),
  ];
  const [scaleX, scaleY] = fits.map((fit) => Math.min(fit, MOST_STRETCH * Math.min(...fits)));
  const usual =
    clamp(0.135 * Math.sqrt((width * height) / nodes.length), 1.6, 10) * view.zoom ** 0.4;
  const meanDegree = nodes.reduce((total, { degree }) => total + degree, 0) / nodes.length || 1;
  return nodes.map(({ name, degree }, at) => ({
    name,
    x: (width / 2 + scaleX * (xs[at] - (left + right) / 2)) * view.zoom + view.x,
    y: (height / 2 + scaleY * (ys[at] - (top + bottom) / 2)) * view.zoom + view.y,
    r: usual * Math.min(2.6, 0.6 + 0.4 * Math.sqrt(degree / meanDegree)),
  }));
}
