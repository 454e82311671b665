// The selected cluster: the ways into it, its traits, its strongest neighbours, and its members.

import { asJson } from "../api/client.js";
import { titlesOf } from "../state/load-attributes.js";
import { retrieve } from "../state/session.js";
import { fill, h } from "../ui/dom.js";
import { count, percent } from "../ui/format.js";
import { sum } from "../ui/maths.js";
import { badge } from "../ui/palette.js";
import { clusterActions } from "./cluster-actions.js";
import { freshness } from "./failures.js";
import { FIRST_PAGE, memberList } from "./members.js";
import { traits } from "./traits.js";

/**
 * @import { Members } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 */

const NEIGHBOURS = 5;

/** @param {Session} session */
export function clusterDetails(session) {
  const [name, figures, body] = [h("h3"), h("span", { class: "muted" }), h("div")];
  const header = h("header", {}, name, figures);
  const parts = [header, clusterActions(session), traits(session), body];
  const element = h("div", { class: "cluster-details" }, ...parts);
  let page = FIRST_PAGE;
  /** @type {{ cut: Cut, id: number } | null} What the figures and the members are of. */
  let loaded = null;

  session.watch(["cluster", "partition", "profile"], ({ partition, profile }) => {
    const id = session.selected;
    element.hidden = id === null;
    if (id !== loaded?.id) for (const part of [figures, body]) fill(part);
    if (id === null || !partition) return;
    const title = titlesOf(profile).get(id);
    fill(name, "Cluster ", badge(id, partition.colours), title && ` ${title}`);
  });
  const { update } = freshness(
    session,
    element,
    ["cluster", "partition", "settled"],
    ({ settled }) =>
      session.selected === null || (settled === loaded?.cut && session.selected === loaded.id),
  );
  session.watch(["cluster", "settled"], () => (page = FIRST_PAGE));
  const reload = session.watch(["cluster", "settled"], async ({ settled }, signal) => {
    const id = session.selected;
    if (id !== loaded?.id) loaded = null;
    if (id === null || !settled) return;
    const query = { ...settled.query, ...page.query, order: "weight", links: NEIGHBOURS };
    /** @type {Members} */
    const cluster = await retrieve(
      session.locate({ k: settled.k, cluster: id }, query),
      asJson,
      signal,
    );
    const share = `${percent(cluster.size / session.nodes)} of all`;
    const all = [count(cluster.size, "node"), share, !cluster.connected && "in pieces"];
    fill(figures, all.filter(Boolean).join(" · "));
    fill(
      body,
      ...neighbours(session, settled, cluster),
      ...memberList(session, cluster, page, (to) => {
        page = to;
        reload();
      }),
    );
    loaded = { cut: settled, id };
    update();
  });
  return element;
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
