// The stored graphs.

import { deleteGraph } from "../api/client.js";
import { hasEnded } from "../api/events.js";
import { keyEvents } from "../api/key.js";
import { persist } from "../api/retry.js";
import { button, notice } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { failureNotice } from "../ui/failure.js";
import { count, nameOf, whole } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { entry } from "./entry.js";
import { shelf } from "./shelf.js";

/**
 * @import { Graph } from "../api/types.js"
 * @import { Found } from "./shelf.js"
 */

const REFRESH_MS = 1500;
const TYPING_MS = 150;

/** @param {AbortSignal} leave */
export function catalogue(leave) {
  const name = "Search by name or alias";
  const search = h("input", {
    type: "search",
    placeholder: name,
    "aria-label": name,
    hidden: true,
  });
  const [list, status] = [
    h("div", { class: "listed" }),
    h("p", { class: "muted", role: "status" }),
  ];
  const header = h("header", {}, h("h2", {}, "Stored graphs"), search);
  const props = { class: "catalogue", "aria-label": "Stored graphs" };
  let [find, steps, loading] = [shelf(), 1, new AbortController()];
  /** @type {number | null} The row that takes the focus if its holder goes. */
  let heir = null;

  function refresh(delay = 0) {
    loading.abort();
    loading = new AbortController();
    const signal = AbortSignal.any([leave, loading.signal]);
    persist(() => pause(delay, signal).then(() => follow(signal)), fail, signal);
  }

  function reload() {
    find = shelf();
    refresh();
  }

  /** @param {AbortSignal} signal */
  async function follow(signal) {
    for (;;) {
      const found = await find(search.value, steps, signal);
      signal.throwIfAborted();
      show(found);
      if (found.graphs.every(hasEnded)) return;
      await pause(REFRESH_MS, signal);
    }
  }

  /** @param {unknown} error */
  function fail(error) {
    fill(status);
    fill(list, failureNotice(error, button("Reload", reload, { "data-key": "reload" })));
  }

  /** @type {(graph: Graph, row: number) => Promise<void>} */
  async function remove(graph, row) {
    const warning = h("p", {}, `${nameOf(graph)} will be removed from the server, for everyone.`);
    if (!(await ask("Delete this graph?", [warning], "Delete"))) return;
    heir = row;
    await deleteGraph(graph.id).catch((error) =>
      ask("It was not deleted", [notice("error", error)]),
    );
    reload();
  }

  /** @param {Found} found */
  function show({ graphs, hasMore, searched }) {
    const isSearch = search.value.trim() !== "";
    const hadFocus = list.contains(document.activeElement);
    const goOn = () => {
      [heir, steps] = [graphs.length, steps + 1];
      refresh();
    };
    const rows = graphs.map((graph, row) => entry(graph, () => remove(graph, row)));
    const further = hasMore ? "Show more" : searched !== null && "Search older graphs";
    fill(
      list,
      rows.length > 0 && h("ul", { class: "card" }, ...rows),
      further && button(further, goOn, { "data-key": `more ${graphs.length}` }),
    );
    search.hidden = rows.length === 0 && search.value === "" && search !== document.activeElement;

    const among = searched === null ? "" : ` among the newest ${whole(searched)}`;
    const number = `${hasMore ? "At least " : ""}${count(rows.length, "graph")}`;
    const tally = isSearch ? `${rows.length > 0 ? number : "None"} found${among}.` : "";
    fill(status, tally || (rows.length === 0 && "None yet."));
    if (heir !== null && hadFocus && !list.contains(document.activeElement))
      ((rows[heir] ?? rows.at(-1))?.querySelector("a") ?? search).focus();
    heir = null;
  }

  search.addEventListener("input", () => {
    steps = 1;
    refresh(TYPING_MS);
  });
  keyEvents.addEventListener(
    "space",
    () => {
      fill(list);
      steps = 1;
      reload();
    },
    { signal: leave },
  );
  refresh();
  return h("section", props, header, status, list);
}
