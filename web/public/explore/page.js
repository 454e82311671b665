// One graph, or a part of it: its build while that lasts, and then its panels.

import { deleteGraph } from "../api/client.js";
import { followBuild } from "../api/events.js";
import { persist } from "../api/retry.js";
import { formatView, isPart, parseView, VIEW } from "../state/address.js";
import { chooseStart } from "../state/choices.js";
import { firstSight } from "../state/first-sight.js";
import { aliasMoved } from "../state/follow-alias.js";
import { followNode } from "../state/follow-node.js";
import { loadAttributes } from "../state/load-attributes.js";
import { loadCurve } from "../state/load-curve.js";
import { loadLabels } from "../state/load-labels.js";
import { loadPartition } from "../state/load-partition.js";
import { findPlace } from "../state/place.js";
import { Session } from "../state/session.js";
import { button, notice, progressCard } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { failureNotice } from "../ui/failure.js";
import { count, nameOf } from "../ui/format.js";
import { sentence } from "../ui/messages.js";
import { pause } from "../ui/timing.js";
import { changesCard } from "./changes.js";
import { chooser } from "./chooser.js";
import { clustersCard } from "./clusters.js";
import { comparison } from "./comparison.js";
import { receiveFile } from "./drop.js";
import { failures } from "./failures.js";
import { folds } from "./folds.js";
import { heading } from "./heading.js";
import { stage } from "./stage.js";
import { treetop } from "./treetop.js";

/**
 * @import { Graph } from "../api/types.js"
 * @import { View } from "../state/address.js"
 * @import { State } from "../state/session.js"
 */

/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 200;

/**
 * @param {View} first
 * @param {AbortSignal} leave
 */
export function graphPage(first, leave) {
  const element = h("div", { class: "explore" }, h("span", { class: "pending" }, "Opening"));
  const allGraphs = h("a", { href: "#" }, "All graphs");
  let attempt = new AbortController();
  /** @type {View & Partial<State>} */
  let view = first;
  /** @type {Session | null} */
  let session = null;

  function open() {
    session = null;
    attempt.abort();
    attempt = new AbortController();
    const signal = AbortSignal.any([leave, attempt.signal]);
    persist(() => show(signal), fail, signal);
  }

  /** @param {AbortSignal} signal */
  async function show(signal) {
    const graph = await followBuild(view.graph, buildProgress(element, remove), signal);
    if (graph.status === "failed") {
      const message = `The build failed: ${sentence(graph.error)} Upload the file again to retry it.`;
      fill(
        element,
        h("h1", {}, nameOf(graph)),
        notice("error", message, button("Delete this graph", remove), allGraphs),
      );
      return;
    }
    const place = await findPlace(graph, view, signal);
    session = new Session(place, await firstSight(graph, view, signal), signal);
    document.title = `${place.title} · ganc`;
    fill(element, ...panels(session));
    if (!view.graph.startsWith("@") || isPart(view)) return;
    await aliasMoved(session);
    view = successorOf(session);
    open();
  }

  function remove() {
    attempt.abort();
    deleteGraph(view.graph).then(
      () => location.replace("#"),
      (error) => fail(sentence(error)),
    );
  }

  /** @param {unknown} error */
  function fail(error) {
    const whole =
      isPart(view) && h("a", { href: formatView({ graph: view.graph }) }, "The whole graph");
    const retry = button("Try again", open, { "data-key": "retry" });
    fill(
      element,
      h("h1", {}, "This graph cannot be shown"),
      failureNotice(error, retry, whole, allGraphs),
    );
  }

  open();
  /** @type {(files: File[]) => Promise<boolean>} Whether it has dealt with a drop. */
  const receive = async ([file, ...others]) =>
    session !== null && others.length === 0 && receiveFile(session, file);
  return { element, receive };
}

/**
 * The same view of the graph that an alias has moved to. A cluster's id would mean another there.
 * @param {Session} session
 * @returns {View & Partial<State>}
 */
function successorOf({ state, place }) {
  const view = /** @type {View} */ (parseView(formatView({ ...state, cluster: null })));
  const text = `${view.graph} has moved, so this is the graph that it leads to now.`;
  const compare = (/** @type {Session} */ next) => chooseStart(next, place.graph.id, { k: view.k });
  return { ...view, note: { text, action: ["See what changed", compare] } };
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
      progress = progressCard("Building", button("Cancel and delete", onCancel));
      fill(parent, h("h1", {}, nameOf(graph)), progress.element);
    }
    const size =
      graph.input.kind === "points"
        ? count(graph.node_count, "point")
        : `${count(graph.node_count, "node")} and ${count(graph.edge_count, "edge")}`;
    if (graph.status === "queued") progress.show(`Stored ${size}. Waiting for a worker…`);
    else progress.show(graph.error ?? `Building the hierarchy of ${size}…`, graph.progress);
  };
}

/** @param {Session} session */
function panels(session) {
  const loaders = [loadCurve, loadLabels, loadPartition, loadAttributes, followNode];
  for (const keep of [...loaders, keepAddress]) keep(session);
  const [{ buttons, cards }, changes] = [folds(session), changesCard(session)];
  return [
    failures(session),
    heading(session, buttons),
    chooser(session, changes),
    h(
      "div",
      { class: "views" },
      stage(session),
      clustersCard(session),
      ...cards,
      changes,
      treetop(session),
      comparison(session),
    ),
  ];
}

/** @param {Session} session */
function keepAddress(session) {
  session.watch(VIEW, async (view, signal) => {
    const before = location.hash;
    await pause(ADDRESS_DELAY_MS, signal);
    // Otherwise a link has just been followed, and this page is about to go.
    if (location.hash === before) history.replaceState(null, "", formatView(view));
  });
}
