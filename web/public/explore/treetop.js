// The dendrogram of the clusters on show.

import { legend } from "../charts/legend.js";
import { snapshotOf } from "../charts/snapshot.js";
import { drawTree } from "../charts/tree.js";
import { REST_MS } from "../state/load-partition.js";
import { card } from "../ui/controls.js";
import { h, lookOut, measure, pointIn, svg } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { freshness } from "./failures.js";

/**
 * @import { Treetop } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 */

/** The tree has one of these numbers of leaves, so that it holds still while k moves. */
const DEPTHS = [40, 160];

/** @param {Session} session */
export function treetop(session) {
  const chart = svg("svg", { role: "img", "aria-label": "The dendrogram of the clusters" });
  const frame = h("div", { class: "frame" }, chart);
  const caption = legend(session, "dendrogram", () => snapshotOf(chart));
  const size = measure(frame, () => redraw());
  const [topOf, sight] = [tops(session), lookOut(frame)];
  /** @type {((y: number) => number) | null} */
  let kAt = null;
  /** @type {Cut | null} */
  let drawn = null;
  const { mark, update } = freshness(
    session,
    frame,
    ["settled"],
    ({ settled }) => settled && settled === drawn,
  );

  const redraw = session.watch(
    ["partition", "cluster", "hovered"],
    async ({ partition }, signal) => {
      if (!partition || size.width === 0) return;
      // What nobody sees can wait until the slider rests.
      if (!sight.inSight) await pause(REST_MS, signal);
      const { k, clusters, merges, colours } = partition;
      const tree = merges ? { merges, leaves: clusters } : await topOf(partition);
      if (signal.aborted) return;
      const cut = { k: merges ? null : k, emphasised: session.emphasised, colours };
      const heights = drawTree(chart, tree, cut, size);
      [kAt, drawn] = [merges ? null : heights, partition];
      chart.classList.toggle("cuttable", !merges);
      const leaves =
        clusters.length < k ? `The ${whole(clusters.length)} largest clusters` : "The clusters";
      caption.explain(
        merges
          ? `${leaves} are the leaves, and the more closely two are tied, the lower they join.`
          : "Clusters split from the top down, before refinement. Click a height to cut there.",
      );
      update();
    },
  );
  chart.addEventListener("click", (event) => kAt && session.chooseK(kAt(pointIn(event, chart).y)));
  return card("treetop", "Dendrogram", [mark], frame, caption.element);
}

/**
 * Gives the top of a partition's dendrogram, deep enough to show its cut. Each is fetched once.
 * @param {Session} session
 */
function tops(session) {
  /** @type {Map<string, Promise<Treetop>>} */
  const trees = new Map();
  return (/** @type {Cut} */ { k, objective, components }) => {
    const top = DEPTHS.find((depth) => k <= 0.75 * depth) ?? Math.max(...DEPTHS);
    const key = `${objective} ${components} ${top}`;
    const tree =
      trees.get(key) ?? session.get("dendrogram", { objective, top, components }, session.signal);
    trees.set(key, tree);
    tree.catch(() => trees.delete(key));
    return tree;
  };
}
