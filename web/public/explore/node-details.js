// The selected node, and its strongest neighbours.

import { isPart } from "../state/address.js";
import { findNodes } from "../state/follow-node.js";
import { addressAround } from "../state/trail.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, figure, isNumber } from "../ui/format.js";
import { paint } from "../ui/palette.js";

const LISTED = 8;

/** @param {import("../state/session.js").Session} session */
export function nodeDetails(session) {
  const element = h("div", { class: "node-details" });
  session.watch(["match"], async ({ match, settled }, signal) => {
    if (!match) fill(element);
    if (!match || !settled) return;
    const search = { neighbors_of: match.node, limit: LISTED };
    const { total, nodes } = await findNodes(session, settled, search, signal);
    const { around, within } = session.state;
    const name = match.name ?? match.node;
    const neighbours = nodes.map(({ node, name: label, clusters: [{ cluster }] }) =>
      button(label ?? node, () => session.set({ node }), {
        class: "node",
        title: cluster === null ? "In no cluster" : `In cluster ${cluster}`,
        ...paint(settled.colours.of(cluster)),
      }),
    );
    const figures = `${count(total, "neighbour")}${isPart(session.state) ? " here" : ""} · degree ${figure(match.degree)}`;
    const href = addressAround(session.state, settled, match.node);
    fill(
      element,
      h(
        "header",
        {},
        h("h3", {}, isNumber(name) && "Node ", h("mark", {}, name)),
        h("span", { class: "muted" }, figures),
      ),
      match.clusters[0].cluster === null &&
        h("p", {}, "It is outside the largest component, so it is in no cluster."),
      total > 0 && h("h4", {}, "The nodes that it is most tied to"),
      h(
        "div",
        { class: "chips" },
        ...neighbours,
        (around !== match.node || within !== null) &&
          h("a", { class: "button", href }, "Open its neighbourhood"),
      ),
    );
  });
  return element;
}
