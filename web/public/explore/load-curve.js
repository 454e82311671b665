/**
 * @import { Curve } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** The curve reaches at least this far, though its peaks are those that `auto` considers. */
const LEAST_REACH = 50;
/** The server's default range grows with the graph, so huge graphs get an end of their own. */
const HUGE = { nodes: 500_000, reach: 50_000 };

/** @param {Session} session */
export function loadCurve(session) {
  session.watch(
    ["objective", "components", "max_k"],
    async ({ objective, components, max_k: chosen }, signal) => {
      const { nodes } = session;
      const max_k = chosen ? Math.min(chosen, nodes) : nodes > HUGE.nodes ? HUGE.reach : null;
      const reach = Math.min(max_k ?? nodes, LEAST_REACH);
      /** @type {Curve[]} */
      const [head, ranked] = await Promise.all([
        session.get("curve", { objective, components, min_k: 1, max_k: reach }, signal),
        session.get("curve", { objective, components, max_k }, signal),
      ]);
      const beyond = reach + 1 - ranked.k[0];
      const curve = {
        ...ranked,
        k: head.k.concat(ranked.k.slice(beyond)),
        nassoc: head.nassoc.concat(ranked.nassoc.slice(beyond)),
        curvature: head.curvature.concat(ranked.curvature.slice(beyond)),
        modularity: head.modularity?.concat(ranked.modularity?.slice(beyond) ?? []),
      };
      session.set({ curve });
    },
  );
}
