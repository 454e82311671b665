// The dendrogram of the clusters on show.

import { legend } from "../charts/legend.js";
import { snapshotOf } from "../charts/snapshot.js";
import { drawTree } from "../charts/tree.js";
import { titlesOf } from "../state/load-attributes.js";
import { REST_MS } from "../state/load-partition.js";
import { treeTops } from "../state/tree-tops.js";
import { card } from "../ui/controls.js";
import { h, watchSight, measure, pointIn, svg } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { freshness } from "./failures.js";

/** @import { Cut, Session } from "../state/session.js" */

/** @param {Session} session */
export function treetop(session) {
  const chart = svg("svg", { role: "img", "aria-label": "The dendrogram of the clusters" });
  const frame = h("div", { class: "frame" }, chart);
  const caption = legend(session, "dendrogram", () => snapshotOf(chart));
  const size = measure(frame, () => redraw());
  const [topOf, sight] = [treeTops(session), watchSight(frame)];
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
    ["partition", "profile", "cluster", "hovered"],
    async ({ partition, profile }, signal) => {
      if (!partition || size.width === 0) return;
      // What nobody sees can wait until the slider rests.
      if (!sight.inSight) await pause(REST_MS, signal);
      const { k, clusters, merges, colours } = partition;
      const tree = merges ? { merges, leaves: clusters } : await topOf(partition);
      if (signal.aborted) return;
      const [{ emphasised }, titles] = [session, titlesOf(profile)];
      const cut = { k: merges ? null : k, emphasised, colours, titles };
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
