// The stored graphs.

import { apiUrl, deleteGraph, getJson } from "../api/client.js";
import { hasEnded } from "../api/events.js";
import { persist } from "../api/retry.js";
import { button, notice } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { failureNotice } from "../ui/failure.js";
import { count, nameOf, percent } from "../ui/format.js";
import { pause } from "../ui/timing.js";

/** @import { Catalogue, Graph } from "../api/types.js" */

const PAGE = 50;
const REFRESH_MS = 1500;
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {AbortSignal} leave */
export function catalogue(leave) {
  const element = h("section", { class: "catalogue", "aria-label": "Stored graphs" });
  let pages = 1;
  let loading = new AbortController();

  function refresh() {
    loading.abort();
    loading = new AbortController();
    const signal = AbortSignal.any([leave, loading.signal]);
    persist(() => follow(signal), fail, signal);
  }

  /** @param {AbortSignal} signal */
  async function follow(signal) {
    for (;;) {
      const listed = await list(pages, signal);
      show(listed);
      if (listed.graphs.every(hasEnded)) return;
      await pause(REFRESH_MS, signal);
    }
  }

  /** @param {unknown} error */
  function fail(error) {
    fill(element, failureNotice(error, button("Reload", refresh, { "data-key": "reload" })));
  }

  /** @param {Graph} graph */
  async function remove(graph) {
    const warning = h("p", {}, `${nameOf(graph)} will be removed from the server, for everyone.`);
    const refused = (/** @type {unknown} */ error) =>
      ask("It was not deleted", [notice("error", error)]);
    if (await ask("Delete this graph?", [warning], "Delete"))
      deleteGraph(graph.id).then(refresh, refused);
  }

  /** @param {Catalogue} listed */
  function show({ graphs, next }) {
    const more = () => {
      pages++;
      refresh();
    };
    fill(
      element,
      h("h2", {}, "Stored graphs"),
      graphs.length === 0
        ? h("p", { class: "muted" }, "None yet.")
        : h("ul", { class: "card" }, ...graphs.map((graph) => entry(graph, () => remove(graph)))),
      next && button("Show more", more, { "data-key": "more" }),
    );
  }

  refresh();
  return element;
}

/**
 * @param {number} pages
 * @param {AbortSignal} signal
 */
async function list(pages, signal) {
  /** @type {Catalogue} */
  let all = { graphs: [], next: null };
  do {
    /** @type {Catalogue} */
    const page = await getJson(apiUrl("", { limit: PAGE, after: all.next }), signal);
    all = { graphs: [...all.graphs, ...page.graphs], next: page.next };
  } while (all.next && --pages > 0);
  return all;
}

/**
 * @param {Graph} graph
 * @param {() => void} onDelete
 */
function entry(graph, onDelete) {
  const { id, status } = graph;
  const state = status === "building" ? `building, ${percent(graph.progress)}` : status;
  return h(
    "li",
    {},
    h("a", { href: `#graph=${id}`, "data-key": id }, nameOf(graph)),
    h(
      "span",
      { class: "muted" },
      `${count(graph.node_count, "node")} · ${count(graph.edge_count, "edge")}`,
    ),
    status === "ready"
      ? h("time", { class: "muted" }, DATE.format(new Date(graph.created_at)))
      : h("span", { class: `state ${status}` }, state),
    button("Delete", onDelete, {
      class: "quiet",
      "aria-label": `Delete ${nameOf(graph)}`,
      "data-key": `delete ${id}`,
    }),
  );
}
