// Finding a node, and following it from cluster to cluster as k changes.

import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { badge } from "../ui/palette.js";
import { pause } from "../ui/timing.js";
import { cutOf } from "./session.js";

/**
 * @import { Match, Matches, Partition } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

const LISTED = 8;
const TYPING_MS = 120;

/** @param {Session} session */
export function search(session) {
  const list = h("ul", { id: "matches", role: "listbox", "aria-label": "Matching nodes" });
  const note = h("p", { class: "muted", role: "status" });
  const popup = h("div", { class: "matches", hidden: true }, list, note);
  const field = h("input", {
    type: "search",
    role: "combobox",
    placeholder: "Find a node",
    autocomplete: "off",
    "aria-label": "Find a node",
    "aria-controls": list.id,
    "aria-expanded": false,
  });
  /** @type {Match[]} */
  let matches = [];
  let active = 0;

  /** @param {boolean} open */
  function show(open) {
    const options = matches.map((match, at) =>
      assign(option(match), {
        id: `match-${at}`,
        "aria-selected": at === active,
        onclick: () => choose(match),
      }),
    );
    fill(list, ...options);
    popup.hidden = !open;
    assign(field, {
      "aria-expanded": open,
      "aria-activedescendant": open ? `match-${active}` : "",
    });
  }

  /** @param {Match} match */
  function choose({ node }) {
    session.set({ node });
    field.value = "";
    refresh();
  }

  const refresh = session.watch(["partition"], async ({ partition }, signal) => {
    if (!field.value || !partition || document.activeElement !== field) return show(false);
    await pause(TYPING_MS, signal);
    const { nodes, total } = await find(session, partition, field.value, LISTED, signal);
    [matches, active] = [nodes, 0];
    note.textContent =
      total === 0
        ? "No node matches."
        : total > LISTED
          ? `${whole(total - LISTED)} more match.`
          : "";
    return show(true);
  });

  assign(field, { oninput: refresh, onfocus: refresh, onblur: refresh });
  field.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: matches.length - 1, Enter: 0 }[event.key];
    if (popup.hidden || matches.length === 0 || step === undefined) return;
    event.preventDefault();
    active = (active + step) % matches.length;
    if (event.key === "Enter") choose(matches[active]);
    else show(true);
  });
  // The field keeps the focus, or the list would close before a click ends.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  follow(session);
  return h("div", { class: "search" }, field, popup);
}

/** @param {Match} match */
function option({ node, name, clusters }) {
  const id = name !== null && name !== node && h("span", { class: "muted" }, node);
  return h("li", { role: "option" }, badge(clusters[0].cluster), h("span", {}, name ?? node), id);
}

/** @param {Session} session */
function follow(session) {
  session.watch(["node", "settled"], async ({ node, settled }, signal) => {
    if (node === null) session.set({ match: null });
    if (node === null || !settled) return;
    // A search puts the exact id first, and takes ids such as ".." that a path cannot.
    const [match] = (await find(session, settled, node, 1, signal)).nodes;
    session.set(
      match?.node === node ? { match, cluster: match.clusters[0].cluster } : { node: null },
    );
  });
}

/**
 * @param {Session} session
 * @param {Partition} partition
 * @param {string} q
 * @param {number} limit
 * @param {AbortSignal} signal
 * @returns {Promise<Matches>}
 */
function find(session, partition, q, limit, signal) {
  return session.get("nodes", { q, limit, k: partition.k, ...cutOf(partition) }, signal);
}
