// The ways into the selected cluster. They follow the view itself, and wait while that is loading.

import { asJson, request } from "../api/client.js";
import { formatView, VIEW } from "../state/address.js";
import { titlesOf } from "../state/load-attributes.js";
import { isFromLabels } from "../state/session.js";
import { addressInside } from "../state/trail.js";
import { button, field } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { assign, fill, h } from "../ui/dom.js";
import { nameOf, whole } from "../ui/format.js";
import { sentence } from "../ui/messages.js";

/**
 * @import { Graph } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 */

/** @param {Session} session */
export function clusterActions(session) {
  const inside = h("a", { class: "button primary", role: "link" }, "Look inside");
  const status = h("span", { role: "status" });
  const keep = button("Store as a graph…", () => {
    const chosen = target(session);
    if (chosen) store(session, chosen.cut, chosen.id, status);
  });
  const element = h("div", { class: "row" }, inside, keep, status);
  session.watch([...VIEW, "settled", "match"], ({ start }) => {
    const chosen = target(session);
    const href = chosen && addressInside(session, chosen.cut, chosen.id);
    element.hidden = start !== null;
    assign(inside, { href, "aria-disabled": !href, tabindex: 0 });
    assign(keep, { "aria-disabled": !chosen });
  });
  session.watch(["cluster", "settled"], () => fill(status));
  return element;
}

/**
 * The cluster that the user has asked for, once it is known.
 * @param {Session} session
 */
function target({ state: { settled, node, match }, selected }) {
  const isKnown = settled && selected !== null && (node === null || node === match?.node);
  return isKnown && !isFromLabels(settled) ? { cut: settled, id: selected } : null;
}

/** @type {(session: Session, cut: Cut, id: number, status: HTMLElement) => Promise<void>} */
async function store(session, cut, id, status) {
  const title = titlesOf(session.state.profile).get(id);
  const value = title ? `${session.place.title}: ${title}` : "";
  const name = h("input", { value, placeholder: "automatic", maxlength: 200, autofocus: true });
  const about = `Cluster ${id} of ${whole(cut.k)} becomes a graph of its own in the list.`;
  if (!(await ask("Store as a graph", [h("p", {}, about), field("Name", name)], "Store"))) return;
  const query = { ...cut.query, name: name.value.trim() };
  const url = session.url(`partitions/${cut.k}/clusters/${id}/graph`, query);
  // Once another cluster is chosen, this leaves the page and takes the late answer with it.
  const outcome = h("span", {}, "Storing…");
  fill(status, outcome);
  try {
    /** @type {Graph} */
    const graph = await request(url, { method: "POST" }, asJson);
    fill(outcome, "Stored as ", h("a", { href: formatView({ graph: graph.id }) }, nameOf(graph)));
  } catch (error) {
    fill(outcome, sentence(error));
  }
}
