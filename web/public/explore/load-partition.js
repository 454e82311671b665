// Keeps the partition in step with the view, however fast the slider moves.
//
// One quick request is under way at a time, and the values passed meanwhile are never asked for.
// A slow refinement starts only once the view rests, and is dropped when it moves again.

import { pause } from "../ui/timing.js";
import { CUT } from "./session.js";

/**
 * @import { Partition, Refine } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** The clusters that are listed. The server folds the others. */
const LISTED = 100;
/** A view that has not changed for this long is at rest. */
export const REST_MS = 150;
/** How long a quick request may go on once it is stale. */
const GRACE_MS = 800;
/** Below this many edges every refinement is quick. */
const SMALL_GRAPH = 5000;

/** @param {Session} session */
export function loadPartition(session) {
  /** @type {Promise<unknown>} */
  let underWay = Promise.resolve();

  session.watch(["k", "curve", ...CUT], async (_, stale) => {
    const { k, cut } = session;
    session.set({ settled: null });
    if (k === null) return;
    const include = session.drawable ? "clusters,links,labels" : "clusters,links";
    /** @type {(refine: Refine | null, signal: AbortSignal) => Promise<void>} */
    const show = async (refine, signal) => {
      /** @type {Partition} */
      const partition = await session.get(
        `partitions/${k}`,
        { ...cut, refine, include, top: LISTED },
        signal,
      );
      session.set({
        partition,
        settled: refine === cut.refine && !stale.aborted ? partition : null,
      });
    };

    await underWay;
    if (stale.aborted) return;
    const first = previewOf(session);
    // While the slider moves, an answer that is a step behind is better than none.
    const quick = show(first, withGrace(stale));
    underWay = quick.catch(() => null);
    await quick;
    if (first === cut.refine) return;
    await pause(REST_MS, stale);
    await show(cut.refine, stale);
  });
}

/**
 * The refinement to show first, which is the view's own unless it asks for something slow. Single
 * moves take longer to balance a graph than `multilevel` does.
 * @param {Session} session
 * @returns {Refine | null}
 */
export function previewOf({ graph, cut: { refine, balance } }) {
  if (refine === "none" || refine === "nodes" || graph.edge_count < SMALL_GRAPH) return refine;
  if (balance) return "multilevel";
  return refine === null ? null : "nodes";
}

/** @param {AbortSignal} signal */
function withGrace(signal) {
  const later = new AbortController();
  signal.addEventListener("abort", () => setTimeout(() => later.abort(), GRACE_MS));
  return later.signal;
}
