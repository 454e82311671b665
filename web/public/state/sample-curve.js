// The curve under balance or size limits. No dendrogram has those clusters, so each point of it is a
// real cut, which is asked for while the view rests.

import { kScale, peaksAmong } from "../ui/maths.js";
import { pause } from "../ui/timing.js";
import { rising } from "./address.js";
import { isSmall, previewOf, REST_MS } from "./load-partition.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Series } from "./load-curve.js"
 * @import { Session } from "./session.js"
 */

const SAMPLED_CUTS = { small: 32, large: 10 };
const AT_ONCE = { small: 8, large: 1 };
/** Until k passes it, the curve ends at this k or at this many times its first, whichever is more. */
const USUAL_END = { k: 64, timesFirst: 4 };

/** @param {Session} session */
export function sampleCurve(session) {
  session.watch(
    ["subject", "clustered", "curve", "settled"],
    async ({ curve, settled, start }, signal) => {
      if (!session.constrained || start !== null) return;
      if (session.state.outliers && session.state.clustered === null) return;
      const plan = planFor(session);
      const known = new Map(curve?.k.map((k, at) => [k, curve.values[at]]));
      const isNew =
        settled && settled.k <= plan.last && known.get(settled.k) !== settled.modularity;
      if (isNew) known.set(settled.k, settled.modularity);
      if (curve && !isNew) {
        if (!settled || curve.complete) return;
        await pause(REST_MS, signal);
        const missing = plan.ks.filter((k) => !known.has(k));
        const k = missing.slice(0, AT_ONCE[isSmall(session) ? "small" : "large"]).join();
        const query = {
          k,
          ...session.cut,
          refine: previewOf(session),
          include: "clusters",
          top: 1,
        };
        /** @type {Partitions} */
        const { partitions } = await session.get("partitions", query, signal);
        for (const partition of partitions) known.set(partition.k, partition.modularity);
      }
      session.set({ curve: seriesOf(plan, known) });
    },
  );
}

/** @param {Session} session */
function planFor(session) {
  const { first } = session.range;
  const { max_k, curve, settled } = session.state;
  const reach = curve?.last ?? Math.max(USUAL_END.k, USUAL_END.timesFirst * first);
  const k = settled?.k ?? first;
  const last = session.allowed(max_k ?? (k > reach ? 2 * k : reach));
  const [scale, length] = [
    kScale({ first, last }),
    SAMPLED_CUTS[isSmall(session) ? "small" : "large"],
  ];
  const ks = rising(Array.from({ length }, (_, at) => scale.kAt(at / (length - 1))));
  return { first, last, ks };
}

/**
 * Modularity is the score, as it alone can be compared from one k to another.
 * @param {ReturnType<typeof planFor>} plan
 * @param {Map<number, number>} known
 * @returns {Series}
 */
function seriesOf({ first, last, ks }, known) {
  const k = rising([...known.keys()]);
  const values = k.map((each) => known.get(each) ?? 0);
  const complete = ks.every((each) => known.has(each));
  const peaks = complete ? peaksAmong([...k.keys()], values).map((at) => k[at]) : [];
  return { first, last, k, score: "Modularity", values, bend: null, peaks, complete };
}
