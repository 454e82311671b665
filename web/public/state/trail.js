// The way into a part of a graph, and back. A step is spelled as the API's `within` takes it, and
// the rest of the view that it leaves goes into `back`.

import { formatView, graphIn, viewOf } from "./address.js";
import { isFromLabels } from "./session.js";

/**
 * @import { View } from "./address.js"
 * @import { Cut, Session } from "./session.js"
 */

const MOST_STEPS = 16;

/** @param {string | null} path */
const stepsOf = (path) => path?.split("/") ?? [];

/**
 * The trail of the view, and the view itself as its last.
 * @param {View} view
 * @param {Cut} cut
 * @param {number | null} cluster
 */
function leave(view, { k, query }, cluster) {
  const { graph, start, update, max_k, pins, node, show, colour, open, level_size } = view;
  const options = Object.entries({ k, cluster, ...query }).filter(([, value]) => value !== null);
  const steps = [...stepsOf(view.within), options.map((pair) => pair.join(":")).join()];
  const alias = graph.startsWith("@") ? graph : "";
  const rest = { graph: alias, start, update, max_k, pins, node, show, colour, open, level_size };
  // With a start, k is that of the other graph.
  const own = `${formatView(rest).slice(1)}${start === null ? "" : `&k=${view.k ?? ""}`}`;
  const earlier = Array.from({ length: depthOf(view) }, (_, at) => view.back[at] ?? "");
  return { path: steps.join("/"), back: [...earlier, own] };
}

/** @param {View} view */
const depthOf = ({ via, around, within }) =>
  (around === null ? 0 : stepsOf(via ?? "").length) + stepsOf(within).length;

/**
 * The address of a cluster's own clusters. Null where steps cannot name it.
 * @param {Session} session
 * @param {Cut} cut
 * @param {number} cluster
 */
export function addressInside({ state, place }, cut, cluster) {
  const { via, around, within, colour } = state;
  if (isFromLabels(cut) || stepsOf(within).length === MOST_STEPS) return null;
  // The lowest cut suits some parts and not others, so that choice is made anew.
  const objective = cut.objective === "modularity" ? cut.objective : null;
  const { path, back } = leave(state, cut, cluster);
  // Once an alias has moved, the same steps would lead to other nodes.
  return formatView({ graph: place.graph.id, via, around, within: path, objective, colour, back });
}

/**
 * The address of a node with all its neighbours, also those outside the part on show.
 * @param {Session} session
 * @param {Cut} cut
 * @param {string} node
 */
export function addressAround({ state, place }, cut, node) {
  const { path, back } =
    state.around === null
      ? leave(state, cut, state.cluster)
      : { path: state.via, back: state.back.slice(0, stepsOf(state.via ?? "").length) };
  return formatView({ graph: place.graph.id, via: path, around: node, colour: state.colour, back });
}

/**
 * The views that lead to this one, each as it was left, and what this one is called.
 * @param {View} view
 * @param {{ graph: string, around: string }} titles
 */
export function trailOf({ graph, via, around, within, back }, titles) {
  /** @type {{ title: string, address: string }[]} */
  const crumbs = [];
  /** @type {(title: string, steps: string[], part: Partial<View>) => string} */
  function follow(title, steps, part) {
    steps.forEach((step, at) => {
      const own = step.replaceAll(":", "=").replaceAll(",", "&");
      const given = new URLSearchParams(`${back[crumbs.length] ?? ""}&${own}`);
      const outer = viewOf(graphIn(given) ?? graph, given);
      const earlier = { within: steps.slice(0, at).join("/"), back: back.slice(0, crumbs.length) };
      crumbs.push({ title, address: formatView({ ...outer, ...part, ...earlier }) });
      title = `Cluster ${outer.cluster}${outer.k ? ` of ${outer.k}` : ""}`;
    });
    return title;
  }
  if (around !== null) follow(titles.graph, stepsOf(via ?? ""), {});
  const first = around === null ? titles.graph : `Around ${titles.around}`;
  const title = follow(first, stepsOf(within), { via, around });
  return { crumbs, title };
}
