// One graph: its build while that lasts, and then its panels.

import { deleteGraph } from "../api/client.js";
import { followBuild } from "../api/events.js";
import { Problem } from "../api/problem.js";
import { button, notice, progressCard } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, nameOf } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { formatView } from "./address.js";
import { chooser } from "./chooser.js";
import { clustersCard } from "./clusters.js";
import { comparison } from "./comparison.js";
import { heading } from "./heading.js";
import { loadCurve } from "./load-curve.js";
import { loadPartition } from "./load-partition.js";
import { CUT, Session } from "./session.js";
import { stage } from "./stage.js";
import { treetop } from "./treetop.js";

/**
 * @import { Graph } from "../api/types.js"
 * @import { View } from "./address.js"
 */

/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 200;

/**
 * @param {View} view
 * @param {AbortSignal} leave
 */
export function graphPage(view, leave) {
  const element = h("div", { class: "explore" });

  async function open() {
    const cancelled = new AbortController();
    const signal = AbortSignal.any([leave, cancelled.signal]);
    const cancel = () => {
      cancelled.abort();
      deleteGraph(view.graph).then(() => location.replace("#"), fail);
    };
    try {
      const graph = await followBuild(view.graph, buildProgress(element, cancel), signal);
      if (graph.status === "failed") throw new Error(`the build failed: ${graph.error}`);
      document.title = `${nameOf(graph)} · ganc`;
      fill(element, ...panels(new Session(graph, view, leave)));
    } catch (error) {
      if (!signal.aborted) fail(error);
    }
  }

  /** @param {unknown} error */
  function fail(error) {
    fill(
      element,
      notice("error", error, button("Try again", open), h("a", { href: "#" }, "All graphs")),
    );
  }

  open();
  return element;
}

/**
 * @param {HTMLElement} parent
 * @param {() => void} onCancel
 * @returns {(graph: Graph) => void}
 */
function buildProgress(parent, onCancel) {
  /** @type {ReturnType<typeof progressCard> | undefined} */
  let progress;
  return (graph) => {
    if (!progress) {
      progress = progressCard(nameOf(graph), button("Cancel and delete", onCancel));
      fill(parent, progress.element);
    }
    const size = `${count(graph.node_count, "node")} and ${count(graph.edge_count, "edge")}`;
    if (graph.status === "queued") progress.show(`Stored ${size}. Waiting for a worker…`);
    else progress.show(graph.error ?? `Building the hierarchy of ${size}…`, graph.progress);
  };
}

/** @param {Session} session */
function panels(session) {
  loadCurve(session);
  loadPartition(session);
  keepAddress(session);
  return [
    heading(session),
    chooser(session),
    h(
      "div",
      { class: "views" },
      stage(session),
      clustersCard(session),
      treetop(session),
      comparison(session),
    ),
    failures(session),
  ];
}

/** @param {Session} session */
function keepAddress(session) {
  session.watch(["k", ...CUT, "max_k", "pins", "cluster", "node", "show"], async (view, signal) => {
    const before = location.hash;
    await pause(ADDRESS_DELAY_MS, signal);
    // Otherwise a link has just been followed, and this page is about to go.
    if (location.hash === before) history.replaceState(null, "", formatView(view));
  });
}

/**
 * Shows the latest failure until what failed runs again.
 * @param {Session} session
 */
function failures(session) {
  const element = h("div", { class: "failures" });
  /** @type {Map<() => void, unknown>} */
  const failed = new Map();
  const retry = button("Try again", () => [...failed.keys()].forEach((run) => run()));
  const show = () =>
    fill(element, failed.size > 0 && notice("error", [...failed.values()].pop(), retry));
  session.onFailure = (error, run, cleared) => {
    if (!(error instanceof Problem)) reportError(error);
    failed.set(run, error);
    show();
    cleared.addEventListener("abort", () => {
      failed.delete(run);
      show();
    });
  };
  return element;
}
