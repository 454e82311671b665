// The stored graphs.

import { apiUrl, deleteGraph, getJson } from "../api/client.js";
import { button, notice } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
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

  /** @param {() => Promise<unknown>} [change] What to do first. */
  async function refresh(change) {
    loading.abort();
    loading = new AbortController();
    const signal = AbortSignal.any([leave, loading.signal]);
    try {
      await change?.();
      for (;;) {
        const listed = await list(pages, signal);
        show(listed);
        if (!listed.graphs.some(({ status }) => status === "queued" || status === "building"))
          return;
        await pause(REFRESH_MS, signal);
      }
    } catch (error) {
      if (!signal.aborted)
        fill(
          element,
          notice(
            "error",
            error,
            button("Reload", () => refresh()),
          ),
        );
    }
  }

  /** @param {Graph} graph */
  async function remove(graph) {
    const warning = h("p", {}, `${nameOf(graph)} will be removed from the server, for everyone.`);
    if (await ask("Delete this graph?", [warning], "Delete")) refresh(() => deleteGraph(graph.id));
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
