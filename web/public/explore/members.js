// The selected cluster's members, a page at a time.

import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, figure, percent, whole } from "../ui/format.js";
import { badge } from "../ui/palette.js";
import { cutOf } from "./session.js";

/**
 * @import { Match, Members } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

const PAGE = 200;

/** @param {Session} session */
export function members(session) {
  const element = h("section", { class: "members", "aria-label": "Members", hidden: true });
  const close = button("×", () => session.set({ cluster: null, node: null }), {
    class: "quiet",
    "aria-label": "Close",
    "data-key": "close",
  });

  session.watch(["cluster", "settled", "match"], async ({ settled, match }, signal) => {
    const id = session.selected;
    element.classList.toggle("stale", !settled);
    if (id === null) {
      const outside = match?.clusters[0].cluster === null;
      element.hidden = !outside;
      if (outside)
        fill(element, h("header", {}, h("h3", {}, "In no cluster"), close), whereabouts(match));
      return;
    }
    if (!settled) return;
    const list = h("ul", { tabindex: 0, "aria-label": "Nodes" });
    /** @param {string | null} after */
    async function load(after) {
      /** @type {Members} */
      const page = await session.get(path, { ...cut, limit: PAGE, after }, signal);
      list.append(
        ...page.members.map((node, at) => h("li", { title: node }, page.names?.[at] ?? node)),
      );
      const failed = (/** @type {unknown} */ error) =>
        signal.aborted || session.onFailure(error, more, signal);
      const more = () => {
        next.remove();
        list.focus();
        load(page.next).catch(failed);
      };
      const next = h(
        "li",
        { class: "more" },
        button(`${whole(page.size - list.children.length)} more`, more),
      );
      if (page.next) list.append(next);
      return page;
    }
    const [path, cut] = [`partitions/${settled.k}/clusters/${id}`, cutOf(settled)];
    const cluster = await load(null);
    fill(
      element,
      h(
        "header",
        {},
        badge(id),
        h("h3", {}, count(cluster.size, "node")),
        describe(cluster, session.nodes),
        close,
      ),
      match && whereabouts(match),
      list,
    );
    element.hidden = false;
  });
  return element;
}

/**
 * @param {Members} cluster
 * @param {number} nodes
 */
function describe({ size, volume, connected }, nodes) {
  const parts = `${percent(size / nodes)} of all · volume ${figure(volume)}`;
  return h("span", { class: "muted" }, connected ? parts : `${parts} · not connected`);
}

/** @param {Match} match */
function whereabouts({ name, node, degree, clusters }) {
  const place = clusters[0].cluster === null ? "is outside the largest component" : "is here";
  return h("p", {}, h("mark", {}, name ?? node), ` ${place}, with degree ${figure(degree)}.`);
}
