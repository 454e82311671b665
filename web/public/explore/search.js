// Finding a node by its id or name.

import { findNodes } from "../state/follow-node.js";
import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { badge } from "../ui/palette.js";
import { pause } from "../ui/timing.js";

/**
 * @import { Match } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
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
  /** The text that the matches are of, and the one on which Enter was pressed too early. */
  let [answered, entered] = ["", ""];
  const typed = () => field.value.trim();

  /** @param {boolean} open */
  function show(open) {
    const options = matches.map((match, at) =>
      assign(option(match, session.state.partition), {
        id: `match-${at}`,
        "aria-selected": at === active,
        onclick: () => choose(match),
      }),
    );
    fill(list, ...options);
    popup.hidden = !open;
    assign(field, {
      "aria-expanded": open,
      "aria-activedescendant": open && matches.length > 0 ? `match-${active}` : "",
    });
  }

  /** @param {Match} match */
  function choose({ node }) {
    session.set({ node });
    field.value = "";
    refresh();
  }

  const refresh = session.watch(["partition"], async ({ partition }, signal) => {
    const q = typed();
    if (!q || !partition || document.activeElement !== field) return show(false);
    if (entered !== q) await pause(TYPING_MS, signal);
    const { nodes, total } = await findNodes(session, partition, { q, limit: LISTED }, signal);
    [matches, active, answered] = [nodes, 0, q];
    const more = total > LISTED ? `${whole(total - LISTED)} more match.` : "";
    note.textContent = total === 0 ? "No node matches." : more;
    const isAwaited = entered === q && total > 0;
    entered = "";
    return isAwaited ? choose(nodes[0]) : show(true);
  });

  assign(field, { oninput: refresh, onfocus: refresh, onblur: refresh });
  field.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: matches.length - 1, Enter: 0 }[event.key];
    if (step === undefined || event.isComposing) return;
    event.preventDefault();
    if (popup.hidden || answered !== typed()) {
      // The list is that of an earlier text, so the choice waits for this one's.
      if (event.key === "Enter") entered = typed();
      refresh();
    } else if (matches.length > 0) {
      active = (active + step) % matches.length;
      if (event.key === "Enter") choose(matches[active]);
      else show(true);
    }
  });
  // The field keeps the focus, or the list would close before a click ends.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  return h("div", { class: "search" }, field, popup);
}

/** @type {(match: Match, cut: Cut | null) => HTMLElement} */
function option({ node, name, clusters: [{ cluster }] }, cut) {
  const id = name !== null && name !== node && h("span", { class: "muted" }, node);
  const place = cut && h("span", { class: "place muted" }, "cluster ", badge(cluster, cut.colours));
  return h("li", { role: "option" }, h("span", {}, name ?? node), id, place);
}
