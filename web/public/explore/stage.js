// The large picture, with the partition's scores, its warnings and their remedies.

import { clusterMap } from "../charts/cluster-map.js";
import { network } from "../charts/network.js";
import { SHADING } from "../charts/shading.js";
import { previewOf } from "../state/load-partition.js";
import { K } from "../state/session.js";
import { card, segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { colourMenu } from "./colour-menu.js";
import { freshness } from "./failures.js";
import { notes } from "./notes.js";
import { scores } from "./scores.js";

/** @import { Session } from "../state/session.js" */

const LABELS = { points: "Points", graph: "Graph", map: "Map" };

/** @param {Session} session */
export function stage(session) {
  const { pictures: names } = session;
  const pictures = names.map((name) =>
    name === "map" ? clusterMap(session) : network(session, name),
  );
  const tabs = segmented(
    "Picture",
    names.map((name) => [name, LABELS[name]]),
    (show) => session.set({ show }),
  );
  session.watch(["show"], () => {
    tabs.show(session.picture);
    pictures.forEach((picture, at) => (picture.hidden = names[at] !== session.picture));
  });
  const frame = h("div", { class: "frame" }, ...pictures);
  const { mark } = freshness(session, frame, ["settled", "show", ...SHADING], () =>
    isWhole(session),
  );
  session.watch([...K, "partition"], ({ partition }) => {
    const other = partition && partition.k !== session.k && `: this is k = ${whole(partition.k)}`;
    mark.textContent = partition ? `Out of date${other || ""}` : "Not loaded";
  });
  // In the heading they would wrap its line, and so move the picture at every step of k.
  frame.append(pending(session), mark);
  const { element: figures, explanation } = scores(session);
  const tools = [names.length > 1 && tabs.element, colourMenu(session), figures];
  return card("stage", "Partition", tools, explanation, notes(session), frame);
}

/** @param {Session} session */
function pending(session) {
  const element = h("span", { class: "pending" });
  session.watch(["partition", "settled", "refine", "balance"], ({ partition, settled, refine }) => {
    const preview = previewOf(session);
    const previewed = preview !== refine && partition?.refine === preview;
    const awaited = refine ? `“${refine}”` : "the final cut";
    element.hidden = settled !== null;
    element.textContent = previewed ? `Preview, until ${awaited} is ready` : "Cutting";
  });
  return element;
}

/**
 * Whether all that the picture needs has come.
 * @param {Session} session
 */
function isWhole({ state: { settled, values, profile }, column, picture }) {
  return settled && (!column || (picture === "map" ? profile : values));
}
