// What became of the labels that the view started from.

import { card } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, leadersOf, percent, whole } from "../ui/format.js";
import { sum } from "../ui/maths.js";
import { badge } from "../ui/palette.js";
import { freshness } from "./failures.js";
import { startButtons } from "./start-from.js";

/**
 * @import { Moves } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 */

/**
 * It stands in place of the controls for k, which the labels decide.
 * @param {Session} session
 */
export function startSummary(session) {
  const [source, outcome] = [h("strong"), h("p", { role: "status" })];
  session.watch(["labels", "settled"], ({ labels, settled }) => {
    source.textContent = `Started from ${labels?.title ?? "given labels"}`;
    const moved = settled?.moved ?? 0;
    const share = `${whole(moved)} of ${count(session.nodes, "node")} (${percent(moved / session.nodes)})`;
    fill(outcome, settled && `There are ${count(settled.k, "cluster")}, and ${share} moved.`);
  });
  const actions = h("div", { class: "row" }, ...startButtons(session));
  return h("div", { class: "started" }, source, outcome, actions);
}

/** @param {Session} session */
export function movesCard(session) {
  const list = h("ul", { tabindex: 0, "aria-label": "Moves" });
  const about = h("p");
  const { mark } = freshness(session, list, ["settled"], ({ settled }) => settled);
  const element = card("moves", "What moved", [mark], list, h("div", { class: "legend" }, about));
  session.watch(["start", "partition"], ({ start, partition }) => {
    element.hidden = start === null;
    if (!partition?.moves) return;
    const { moves, moved = 0 } = partition;
    fill(list, ...moves.map((move) => row(move, partition)));
    const others = moved - sum(moves, ({ size }) => size);
    about.textContent =
      moved === 0
        ? "No node has left the cluster that it was given."
        : `Each line is a group of nodes that left its given cluster for another.${others ? ` Smaller groups hold ${whole(others)} more.` : ""}`;
  });
  return element;
}

/**
 * @param {Moves} move
 * @param {Cut} cut
 */
function row(move, { clusters, colours }) {
  /** @param {number} id */
  function end(id) {
    const label = clusters.find((cluster) => cluster.id === id)?.label;
    return [badge(id, colours), label !== String(id) && label && h("span", {}, label)];
  }
  const names = leadersOf(move);
  return h(
    "li",
    {},
    h("span", {}, "From cluster"),
    ...end(move.from),
    h("span", {}, "to"),
    ...end(move.to),
    h("strong", {}, `${count(move.size, "node")}:`),
    h("span", { class: "leaders" }, `${names.join(", ")}${move.size > names.length ? ", …" : ""}`),
  );
}
