// What is selected: a node with its neighbours, and a cluster with its own and its members.

import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { clusterDetails } from "./cluster-details.js";
import { freshness } from "./failures.js";
import { nodeDetails } from "./node-details.js";

/** @param {import("../state/session.js").Session} session */
export function selection(session) {
  const close = button("×", () => session.set({ cluster: null, node: null }), {
    class: "quiet close",
    "aria-label": "Close",
  });
  const element = h("section", { class: "selection", "aria-label": "Selection", hidden: true });
  function reveal() {
    element.scrollTop = 0;
    element.scrollIntoView({ block: "nearest" });
  }
  const [node, cluster] = [nodeDetails(session, reveal), clusterDetails(session)];
  session.watch(["cluster"], ({ node: followed }) => followed === null && (element.scrollTop = 0));
  session.watch(["cluster", "match", "partition"], ({ match }) => {
    element.hidden = session.selected === null && match === null;
  });
  freshness(
    session,
    element,
    ["settled", "node", "match"],
    ({ settled, node: id, match }) => settled && id === (match?.node ?? null),
  );
  return fill(element, close, node, cluster);
}
