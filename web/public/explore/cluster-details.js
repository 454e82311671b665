// The selected cluster: the ways into it, its strongest neighbours, and its members.

import { asJson, request } from "../api/client.js";
import { formatView } from "../state/address.js";
import { isFromLabels, retrieve } from "../state/session.js";
import { addressInside } from "../state/trail.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, nameOf, percent } from "../ui/format.js";
import { sentence } from "../ui/messages.js";
import { sum } from "../ui/maths.js";
import { badge } from "../ui/palette.js";
import { FIRST_PAGE, memberList } from "./members.js";

/**
 * @import { Graph, Members } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 */

const NEIGHBOURS = 5;

/** @param {Session} session */
export function clusterDetails(session) {
  const element = h("div", { class: "cluster-details" });
  let page = FIRST_PAGE;
  session.watch(["cluster", "settled"], () => (page = FIRST_PAGE));
  const reload = session.watch(["cluster", "settled"], async ({ settled }, signal) => {
    const id = session.selected;
    if (id === null) fill(element);
    if (id === null || !settled) return;
    const query = { ...settled.query, ...page.query, order: "weight", links: NEIGHBOURS };
    /** @type {Members} */
    const cluster = await retrieve(
      session.locate({ k: settled.k, cluster: id }, query),
      asJson,
      signal,
    );
    const figures = [
      count(cluster.size, "node"),
      `${percent(cluster.size / session.nodes)} of all`,
      !cluster.connected && "in pieces",
    ];
    fill(
      element,
      h(
        "header",
        {},
        h("h3", {}, "Cluster ", badge(id, settled.colours)),
        h("span", { class: "muted" }, figures.filter(Boolean).join(" · ")),
      ),
      actions(session, settled, id),
      ...neighbours(session, settled, cluster),
      ...memberList(session, cluster, page, (to) => {
        page = to;
        reload();
      }),
    );
  });
  return element;
}

/** @type {(session: Session, cut: Cut, id: number) => HTMLElement | null} */
function actions(session, cut, id) {
  if (isFromLabels(cut)) return null;
  const href = addressInside(session.state, cut, id);
  const status = h("span", { role: "status" });
  async function store() {
    const url = session.url(`partitions/${cut.k}/clusters/${id}/graph`, cut.query);
    status.textContent = "Storing…";
    try {
      /** @type {Graph} */
      const graph = await request(url, { method: "POST" }, asJson);
      fill(status, "Stored as ", h("a", { href: formatView({ graph: graph.id }) }, nameOf(graph)));
    } catch (error) {
      status.textContent = sentence(error);
    }
  }
  return h(
    "div",
    { class: "row" },
    href && h("a", { class: "button primary", href, "data-key": "inside" }, "Look inside"),
    button("Store as a graph", store, { "data-key": "store" }),
    status,
  );
}

/** @type {(session: Session, cut: Cut, cluster: Members) => HTMLElement[]} */
function neighbours(session, { colours }, { links, cut }) {
  if (links.length === 0) return [h("h4", {}, "No edge leads to another cluster")];
  // The cut is rounded otherwise than the links, and would leave a sole neighbour short of 100%.
  const total = links.length < NEIGHBOURS ? sum(links, ({ weight }) => weight) : cut;
  const chips = links.map(({ to, weight }, rank) =>
    h(
      "button",
      {
        class: "neighbour",
        "aria-label": `Cluster ${to} ${percent(weight / total)}`,
        "data-key": `neighbour ${rank}`,
        onclick: () => session.toggleCluster(to),
      },
      badge(to, colours),
      ` ${percent(weight / total)}`,
    ),
  );
  return [
    h("h4", {}, "The clusters that its outside edges lead to"),
    h("div", { class: "chips" }, ...chips),
  ];
}
