// The large picture, with the partition's scores, its warnings and their remedies.

import { clusterMap } from "../charts/cluster-map.js";
import { network } from "../charts/network.js";
import { button, card, facts, notice, segmented } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { figure, whole } from "../ui/format.js";
import { previewOf } from "./load-partition.js";

/**
 * @import { Components, Objective, Refine, Warning } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

const PICTURES = { graph: "Every node, coloured by cluster", map: "Clusters as discs" };

/** @type {Record<string, [label: string, apply: (session: Session, value: string) => void]>} */
const REMEDIES = {
  objective: [
    "Find communities",
    (session, value) => session.chooseObjective(/** @type {Objective} */ (value)),
  ],
  balance: ["Balance the clusters", (session, value) => session.chooseBalance(Number(value))],
  refine: ["Refine more", (session, value) => session.chooseRefine(/** @type {Refine} */ (value))],
  components: [
    "Cluster the largest alone",
    (session, value) => session.chooseComponents(/** @type {Components} */ (value)),
  ],
};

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
    const preview = previewOf(session);
    const previewed = preview !== refine && partition?.refine === preview;
    const awaited = refine ? `“${refine}”` : "the final cut";
    element.hidden = settled !== null;
    element.textContent = previewed ? `Preview, until ${awaited} is ready` : "Cutting";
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
  // A preview's warnings would come and go, so those of the last settled cut stay meanwhile.
  session.watch(["objective", "balance", "components"], () => fill(element));
  session.watch(["settled"], ({ settled }) => {
    if (settled) fill(element, ...settled.warnings.map((warning) => advise(warning, session)));
  });
  return element;
}

/**
 * @param {Warning} warning
 * @param {Session} session
 */
function advise({ code, message, remedies }, session) {
  const buttons = remedies.map(({ parameter, value }) => {
    if (value === null || !Object.hasOwn(REMEDIES, parameter)) return null;
    const [label, apply] = REMEDIES[parameter];
    return button(label, () => apply(session, value), { "data-key": `${code} ${parameter}` });
  });
  return notice("warning", message, ...buttons);
}
