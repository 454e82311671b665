// The selected node, its attributes, and its strongest neighbours.

import { isPart, VIEW } from "../state/address.js";
import { findNodes } from "../state/follow-node.js";
import { addressAround } from "../state/trail.js";
import { button, facts } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { count, figure, isNumber, shorten } from "../ui/format.js";
import { paint } from "../ui/palette.js";

/**
 * @import { Match } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

const LISTED = 8;

/**
 * @param {Session} session
 * @param {() => void} onOpen Called once the details of a newly chosen node are there.
 */
export function nodeDetails(session, onOpen) {
  const element = h("div", { class: "node-details" });
  const link = h("a", { class: "button", "data-key": "around" }, "Open its neighbourhood");
  let opened = session.state.node;
  session.watch([...VIEW, "partition"], ({ node, partition, around, within }) => {
    link.hidden = around === node && within === null;
    if (node !== null && partition) assign(link, { href: addressAround(session, partition, node) });
  });
  session.watch(["node"], ({ node }) => {
    if (node === opened) return;
    opened = null;
    fill(element);
  });
  session.watch(["match"], async ({ match, settled }, signal) => {
    if (!match || !settled) return;
    const search = { neighbors_of: match.node, limit: LISTED };
    const { total, nodes } = await findNodes(session, settled, search, signal);
    if (match.node !== session.state.node) return;
    const name = match.name ?? match.node;
    const neighbours = nodes.map(({ node, name: label, clusters: [{ cluster }] }) =>
      button(label ?? node, () => session.set({ node }), {
        class: "node",
        title: cluster === null ? "In no cluster" : `In cluster ${cluster}`,
        "data-key": `node ${node}`,
        ...paint(settled.colours.of(cluster)),
      }),
    );
    const here = isPart(session.state) ? " here" : "";
    const figures = `${count(total, "neighbour")}${here} · degree ${figure(match.degree)}`;
    fill(
      element,
      h(
        "header",
        {},
        h("h3", {}, isNumber(name) && "Node ", h("mark", {}, name)),
        h("span", { class: "muted" }, figures),
      ),
      match.clusters[0].cluster === null && h("p", {}, whyInNoCluster(session)),
      attributesOf(match),
      total > 0 && h("h4", {}, "The nodes that it is most tied to"),
      h("div", { class: "chips" }, ...neighbours, link),
    );
    if (opened !== match.node) onOpen();
    opened = match.node;
  });
  return element;
}

/** @param {Session} session */
function whyInNoCluster({ state: { outliers, components } }) {
  const reasons = [
    outliers && "an outlier",
    components === "largest" && "outside the largest component",
  ];
  return `It is ${reasons.filter(Boolean).join(" or ")}, so it is in no cluster.`;
}

/** @param {Match} match */
function attributesOf({ attributes = {} }) {
  const known = Object.entries(attributes).filter(([, value]) => value !== null);
  /** @type {[string, string][]} */
  const entries = known
    .slice(0, LISTED)
    .map(([name, value]) => [shorten(name, 30), shorten(String(value), 60)]);
  return entries.length > 0 && facts("facts", entries);
}
