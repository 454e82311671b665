// The large picture, with the partition's scores, its warnings and their remedies.

import { clusterMap } from "../charts/cluster-map.js";
import { network } from "../charts/network.js";
import { button, card, facts, notice, segmented } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { count, figure, percent, whole } from "../ui/format.js";

/**
 * @import { Partition, Warning } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

const PICTURES = { graph: "Every node, coloured by cluster", map: "Clusters as discs" };
const BALANCE_STEP = 0.25;

/** @param {Session} session */
export function stage(session) {
  const pictures = { map: clusterMap(session), graph: session.drawable ? network(session) : null };
  const tabs = segmented("Picture", PICTURES, (show) => session.set({ show }));
  const frame = h("div", { class: "frame" }, pictures.graph, pictures.map);
  const element = card(
    "stage",
    "Partition",
    [session.drawable && tabs.element, pending(session), scores(session)],
    warnings(session),
    frame,
  );
  session.watch(["show"], ({ show }) => {
    const shown = session.drawable ? (show ?? "graph") : "map";
    tabs.show(shown);
    pictures.map.hidden = shown !== "map";
    if (pictures.graph) pictures.graph.hidden = shown !== "graph";
  });
  session.watch(["settled"], ({ settled }) => assign(frame, { "aria-busy": !settled }));
  return element;
}

/** @param {Session} session */
function pending(session) {
  const element = h("span", { class: "pending" });
  session.watch(["partition", "settled", "refine", "balance"], ({ partition, settled }) => {
    const { refine } = session.cut;
    const previewed = partition && partition.refine !== refine;
    element.hidden = settled !== null;
    element.textContent = previewed ? `Preview, until “${refine}” is ready` : "Cutting";
  });
  return element;
}

/** @param {Session} session */
function scores(session) {
  const element = h("div", { class: "scores" });
  session.watch(["partition"], ({ partition }) => {
    if (!partition) return;
    const list = facts("facts", [
      ["k", whole(partition.k)],
      ["NAssoc", figure(partition.nassoc), "The sum of the shares that clusters keep inside"],
      ["NCut", figure(partition.ncut), "The normalized cut. At one k, lower is better"],
      ["Modularity", partition.modularity.toFixed(3), "Higher is better, at any k"],
    ]);
    fill(element, list);
  });
  return element;
}

/** @param {Session} session */
function warnings(session) {
  const element = h("div", { class: "warnings", "aria-live": "polite" });
  /** @type {Partition | null} A preview's warnings would come and go, so these stay meanwhile. */
  let last = null;
  session.watch(["settled", "balance", "components"], ({ settled, balance, components }) => {
    last = settled ?? last;
    const partition = last?.balance === balance && last.components === components ? last : null;
    fill(
      element,
      ...(partition?.warnings ?? []).map((warning) => advise(warning, partition, session)),
    );
  });
  return element;
}

/**
 * @param {Warning} warning
 * @param {Partition | null} partition
 * @param {Session} session
 */
function advise({ code, message }, partition, session) {
  const { graph } = session;
  if (code === "disconnected_graph") {
    const share = percent(graph.largest_component / graph.node_count);
    const text = `The graph has ${count(graph.components, "component")}, which use up clusters first. The largest has ${share} of the nodes.`;
    const remedy = () => session.chooseComponents("largest");
    return notice(
      "warning",
      text,
      button("Cluster the largest alone", remedy, { "data-key": code }),
    );
  }
  if (code === "dominant_cluster" && partition) {
    const share = percent(Math.max(...partition.clusters.map(({ size }) => size)) / session.nodes);
    const text = `One cluster holds ${share} of the nodes, as small groups at the edge are the cheapest to cut off.`;
    const balance = Math.min(1, Math.max(BALANCE_STEP, 2 * partition.balance));
    const helps = balance > partition.balance || partition.refine !== "best";
    const remedy = () => session.set({ balance, refine: null });
    return notice(
      "warning",
      text,
      helps && button("Balance the clusters", remedy, { "data-key": code }),
    );
  }
  return notice("warning", message);
}
