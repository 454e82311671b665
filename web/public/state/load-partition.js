// Keeps the partition in step with the view, however fast the slider moves.
//
// One quick request is under way at a time, and the values passed meanwhile are never asked for.
// A slow refinement starts only once the view rests, and is dropped when it moves again.

import { asJson } from "../api/client.js";
import { colouringOf } from "../layout/colouring.js";
import { pause } from "../ui/timing.js";
import { STRENGTH } from "./address.js";
import { plans } from "./plans.js";
import { CUT, K, retrieve, START } from "./session.js";
import { depthFor } from "./tree-tops.js";

/**
 * @import { Partition, Refine } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** The clusters that are listed. The server folds the others. */
export const LISTED = 100;
/** A view that has not changed for this long is at rest. */
export const REST_MS = 150;
/** How long a quick request may go on once it is stale. */
const GRACE_MS = 800;
const PROFILED_AT_ONCE = 5000;
/** Below this many edges every refinement is quick. */
const SMALL_GRAPH = 5000;

/** @param {Session} session */
export function loadPartition(session) {
  /** @type {Promise<unknown>} */
  let underWay = Promise.resolve();
  const planNow = plans(session);

  const load = session.watch([...K, ...CUT, ...START, "attributes"], async (state, stale) => {
    const { start, labels, colour } = state;
    const { k, cut, constrained } = session;
    session.set({ settled: null });
    // The plan is fetched while k may still be unknown.
    const plan = await planNow();
    if (stale.aborted || (start === null ? k === null : !labels || labels.isNew)) return;
    const include = [
      "clusters,links",
      ...(session.drawsNodes || labels ? ["labels"] : []),
      ...(session.drawsNodes && colour === STRENGTH ? ["strength"] : []),
      // Where it would slow the slider down, it comes later.
      ...(session.place.figures.node_count <= PROFILED_AT_ONCE ? ["profile"] : []),
      ...(constrained || !depthFor(Number(k)) ? ["merges"] : []),
    ].join();
    /** @type {(refine: Refine | null, signal: AbortSignal) => Promise<void>} */
    const show = async (refine, signal) => {
      const query = { ...cut, refine };
      const located = session.locate({ k }, { ...query, include, top: LISTED });
      /** @type {Partition} */
      const answer = await retrieve(located, asJson, signal);
      const colours = colouringOf(answer, plan.colours);
      const partition = { ...answer, colours, homes: plan.homes, query };
      session.set({
        partition,
        profile: answer.profile ?? null,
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
  session.watch(["colour", "settled"], ({ colour, settled }) => {
    if (colour === STRENGTH && session.drawsNodes && settled && !settled.strength) load();
  });
}

/**
 * The refinement to show first, which is the view's own unless it asks for something slow. Single
 * moves take longer to balance a graph than `multilevel` does.
 * @param {Session} session
 * @returns {Refine | null}
 */
export function previewOf(session) {
  const { refine, balance } = session.cut;
  if (refine === "none" || refine === "nodes" || isSmall(session)) return refine;
  if (balance) return "multilevel";
  return refine === null ? null : "nodes";
}

/** @param {Session} session */
export const isSmall = ({ place }) => place.figures.edge_count < SMALL_GRAPH;

/** @param {AbortSignal} signal */
function withGrace(signal) {
  const later = new AbortController();
  signal.addEventListener("abort", () => setTimeout(() => later.abort(), GRACE_MS));
  return later.signal;
}
