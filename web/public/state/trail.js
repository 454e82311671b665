// The way into a part of a graph, and back. A step is spelled as the API's `within` takes it.

import { formatView, viewOf } from "./address.js";
import { isFromLabels } from "./session.js";

/**
 * @import { View } from "./address.js"
 * @import { Cut } from "./session.js"
 */

const MOST_STEPS = 16;

/** @param {string | null} path */
const stepsOf = (path) => path?.split("/") ?? [];

/**
 * The view's own steps, and one more.
 * @param {View} view
 * @param {Cut} cut
 * @param {number | null} cluster
 */
function pathTo({ within }, { k, query }, cluster) {
  const options = Object.entries({ k, cluster, ...query }).filter(([, value]) => value !== null);
  return [...stepsOf(within), options.map((pair) => pair.join(":")).join()].join("/");
}

/**
 * The address of a cluster's own clusters. Null where steps cannot name it.
 * @param {View} view
 * @param {Cut} cut
 * @param {number} cluster
 */
export function addressInside(view, cut, cluster) {
  const { graph, via, around, within } = view;
  if (isFromLabels(cut) || stepsOf(within).length === MOST_STEPS) return null;
  // The lowest cut suits some parts and not others, so that choice is made anew.
  const objective = cut.objective === "modularity" ? cut.objective : null;
  return formatView({ graph, via, around, within: pathTo(view, cut, cluster), objective });
}

/**
 * The address of a node with all its neighbours, also those outside the part on show.
 * @param {View} view
 * @param {Cut} cut
 * @param {string} node
 */
export function addressAround(view, cut, node) {
  const via = view.around === null ? pathTo(view, cut, view.cluster) : view.via;
  return formatView({ graph: view.graph, via, around: node });
}

/**
 * The views that lead to this one, each as it was left, and what this one is called.
 * @param {View} view
 * @param {{ graph: string, around: string }} titles
 */
export function trailOf({ graph, via, around, within }, titles) {
  /** @type {{ title: string, address: string }[]} */
  const crumbs = [];
  /** @type {(title: string, steps: string[], part: Partial<View>) => string} */
  function follow(title, steps, part) {
    steps.forEach((step, at) => {
      const outer = viewOf(
        graph,
        new URLSearchParams(step.replaceAll(":", "=").replaceAll(",", "&")),
      );
      const path = steps.slice(0, at).join("/");
      crumbs.push({ title, address: formatView({ ...outer, ...part, within: path }) });
      title = `Cluster ${outer.cluster}${outer.k ? ` of ${outer.k}` : ""}`;
    });
    return title;
  }
  if (around !== null) follow(titles.graph, stepsOf(via ?? ""), {});
  const first = around === null ? titles.graph : `Around ${titles.around}`;
  const title = follow(first, stepsOf(within), { via, around });
  return { crumbs, title };
}
