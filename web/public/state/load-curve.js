// Keeps the curve, and the k of `auto`, in step with the view.

import { peaksAmong } from "../ui/maths.js";
import { previewOf } from "./load-partition.js";
import { sampleCurve } from "./sample-curve.js";
import { CUT } from "./session.js";

/**
 * @import { Curve, Partition } from "../api/types.js"
 * @import { Session } from "./session.js"
 *
 * @typedef {{ measure: "Curvature" | "Contrast" | "Separation", values: (number | null)[] }} Bend
 *
 * @typedef {object} Series A score at some or all k from `first` to `last`.
 * @property {number} first
 * @property {number} last
 * @property {number[]} k
 * @property {"NAssoc" | "Modularity"} score
 * @property {number[]} values
 * @property {Bend | null} bend
 * @property {number[]} peaks Those of the bend, or else of the values. The best first.
 * @property {boolean} complete
 */

/** The curve reaches at least this far, though its peaks are those that `auto` considers. */
const ALWAYS_DRAWN_TO = 50;
/** The server's default range grows with the graph, so huge graphs get an end of their own. */
const HUGE = { nodes: 500_000, reach: 50_000 };

/** @param {Session} session */
export function loadCurve(session) {
  session.watch([...CUT, "max_k", "start"], ({ max_k, start, subject }) => {
    const next = JSON.stringify([session.constrained ? session.cut : session.tree, max_k, start]);
    if (next !== subject)
      session.set({ subject: next, curve: null, suggested: null, clustered: null, settled: null });
  });
  session.watch(["subject"], async ({ outliers }, signal) => {
    if (outliers) {
      /** @type {Partition} */
      const one = await session.get(
        "partitions/1",
        { ...session.tree, include: "clusters" },
        signal,
      );
      session.set({ clustered: one.clusters[0].size });
    }
    if (!session.constrained) session.set(await wholeCurve(session, signal));
  });
  session.watch(["subject", "k"], async ({ k, start }, signal) => {
    if (!session.constrained || (k ?? start) !== null) return;
    const options = { ...session.cut, refine: previewOf(session), max_k: reachOf(session) };
    /** @type {Partition} */
    const auto = await session.get(
      "partitions/auto",
      { ...options, include: "clusters", top: 1 },
      signal,
    );
    session.set({ suggested: auto.k });
  });
  sampleCurve(session);
}

/** @param {Session} session */
function reachOf({ nodes, range, state: { max_k } }) {
  const reach = max_k ?? (nodes > HUGE.nodes ? HUGE.reach : null);
  return reach && Math.max(range.first, Math.min(reach, nodes));
}

/**
 * That of the objective's dendrogram, from k = 1.
 * @param {Session} session
 * @param {AbortSignal} signal
 * @returns {Promise<{ curve: Series, suggested: number }>}
 */
async function wholeCurve(session, signal) {
  const [{ tree }, max_k] = [session, reachOf(session)];
  const reach = Math.min(max_k ?? session.nodes, ALWAYS_DRAWN_TO);
  /** @type {Curve[]} */
  const [head, ranked] = await Promise.all([
    session.get("curve", { ...tree, min_k: 1, max_k: reach }, signal),
    session.get("curve", { ...tree, max_k }, signal),
  ]);
  /** @type {<T>(of: (curve: Curve) => T[]) => T[]} */
  const joined = (of) => of(head).concat(of(ranked).slice(reach + 1 - ranked.k[0]));
  const k = joined((curve) => curve.k);
  const values = joined((curve) => curve.modularity ?? curve.nassoc);
  /** @type {Bend | null} Modularity has a highest point of its own. */
  const bend = head.modularity
    ? null
    : {
        measure: head.separation ? "Separation" : head.contrast ? "Contrast" : "Curvature",
        values: joined((curve) => curve.separation ?? curve.contrast ?? curve.curvature),
      };
  // The server's peaks of a bend are those worth a look, but an end of its range can be among them.
  const peaks = peaksAmong(
    bend ? ranked.peaks.map((peak) => peak.k - 1) : [...k.keys()],
    bend?.values ?? values,
  );
  return {
    suggested: ranked.suggested_k,
    curve: {
      first: 1,
      last: k.length,
      k,
      score: bend ? "NAssoc" : "Modularity",
      values,
      bend,
      peaks: peaks.map((at) => k[at]),
      complete: true,
    },
  };
}
