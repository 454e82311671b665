// The top of the dendrogram, deep enough to show the cut.

import { drawTree } from "../charts/tree.js";
import { card } from "../ui/controls.js";
import { h, measure, pointIn, svg } from "../ui/dom.js";
import { whole } from "../ui/format.js";

/**
 * @import { Treetop } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** The tree has one of these numbers of leaves, so that it holds still while k moves. */
const DEPTHS = [40, 160];

/** @param {Session} session */
export function treetop(session) {
  const chart = svg("svg", { role: "img", "aria-label": "The dendrogram, with the cut at k" });
  const frame = h("div", { class: "frame" }, chart);
  const caption = h("span", { class: "muted" });
  const size = measure(frame, () => redraw());
  /** @type {Map<string, Promise<Treetop>>} */
  const trees = new Map();
  /** @type {((y: number) => number) | undefined} */
  let kAt;

  const redraw = session.watch(
    ["partition", "cluster", "hovered"],
    async ({ partition, components }, signal) => {
      if (partition?.components !== components || size.width === 0) return;
      const [{ k, objective }, { nodes }] = [partition, session];
      const top = Math.min(nodes, DEPTHS.find((depth) => k <= 0.75 * depth) ?? Math.max(...DEPTHS));
      const key = `${objective} ${components} ${top}`;
      const loading =
        trees.get(key) ?? session.get("dendrogram", { objective, top, components }, session.signal);
      trees.set(key, loading);
      const tree = await loading.catch((error) => {
        trees.delete(key);
        throw error;
      });
      if (signal.aborted) return;
      const balanced = partition.balance > 0;
      kAt = drawTree(chart, tree, k, balanced ? null : session.emphasised, size);
      const stage = balanced
        ? "Before balance, so not the clusters above"
        : "Before refinement. Click to cut";
      caption.textContent =
        k > top ? `The cut at ${whole(k)} lies below these ${top} branches` : stage;
    },
  );
  chart.addEventListener("click", (event) => kAt && session.chooseK(kAt(pointIn(event, chart).y)));
  return card("treetop", "Dendrogram", [caption], frame);
}
