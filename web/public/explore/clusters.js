// The sortable table of clusters, with the search above it and the selection below.

import { asJson } from "../api/client.js";
import { TITLE_TRAITS, titlesOf } from "../state/load-attributes.js";
import { REST_MS } from "../state/load-partition.js";
import { retrieve } from "../state/session.js";
import { button, card } from "../ui/controls.js";
import { assign, fill, h, measure } from "../ui/dom.js";
import { count, figure, percent, whole } from "../ui/format.js";
import { clamp } from "../ui/maths.js";
import { badge, paint } from "../ui/palette.js";
import { pause } from "../ui/timing.js";
import { clusterLine } from "./cluster-name.js";
import { freshness } from "./failures.js";
import { search } from "./search.js";
import { selection } from "./selection.js";

/**
 * @import { Cluster, Partition } from "../api/types.js"
 * @import { Colouring } from "../layout/colouring.js"
 * @import { Session } from "../state/session.js"
 */

/** @type {{ key: "id" | "size" | "association" | "cut", label: string, hint: string }[]} */
const COLUMNS = [
  { key: "id", label: "Cluster", hint: "Its id, its title, and its nodes of highest degree" },
  { key: "size", label: "Nodes", hint: "Its number of nodes" },
  { key: "association", label: "Inside", hint: "The share of its edge weight that stays inside" },
  { key: "cut", label: "Cut", hint: "The weight of the edges that leave it" },
];
const MEANING =
  "Inside is the share of a cluster's edge weight that stays in it, and Cut is the weight that leaves. " +
  "Choose a cluster for its profile.";
const FIRST_ROWS = 28;
const MOST_ROWS = 2000;

/** @param {Session} session */
export function clustersCard(session) {
  const list = table(session);
  const { mark } = freshness(session, list, ["settled"], ({ settled }) => settled);
  const meaning = h("div", { class: "legend" }, h("p", {}, MEANING));
  const element = card(
    "clusters",
    "Clusters",
    [mark, search(session)],
    list,
    selection(session),
    meaning,
  );
  session.watch(["colour", "attributes"], () =>
    element.classList.toggle("shaded", session.isShaded),
  );
  return element;
}

/** @param {Session} session */
function table(session) {
  const [head, body, foot] = [h("tr"), h("tbody"), h("div", { class: "row rest" })];
  const element = h("div", { class: "table" }, h("table", {}, h("thead", {}, head), body), foot);
  let order = { column: COLUMNS[1], sign: -1 };
  /** @type {Partition | null} The partition for which more rows were asked. */
  let extended = null;
  // To ask for this while drawing would make the browser lay the page out an extra time.
  let isScrolled = false;
  element.addEventListener("scroll", () => (isScrolled = element.scrollTop > 0));

  const redraw = session.watch(["partition", "profile"], async (state, signal) => {
    const { partition } = state;
    if (!partition) return;
    const more = { include: "clusters,profile", top: MOST_ROWS, traits: TITLE_TRAITS };
    /** @type {Partition} */
    const { clusters, rest, profile } =
      extended === partition
        ? await retrieve(session.locate(partition, { ...partition.query, ...more }), asJson, signal)
        : { ...partition, profile: state.profile };
    const titles = titlesOf(profile);
    const { column, sign } = order;
    const largest = Math.max(...clusters.map(({ size }) => size));
    const sorted = clusters.toSorted((a, b) => sign * (a[column.key] - b[column.key]));
    const extend = () => {
      extended = partition;
      redraw();
    };
    fill(head, ...COLUMNS.map(heading));
    assign(body, { "--digits": String(partition.k - 1).length });
    const rows = (/** @type {Cluster[]} */ some) =>
      some.map((cluster) =>
        row(cluster, titles.get(cluster.id), largest, partition.colours, session),
      );
    // Rows that are out of sight wait until the slider rests.
    const atOnce = isScrolled ? sorted.length : FIRST_ROWS;
    fill(body, ...rows(sorted.slice(0, atOnce)));
    fill(
      foot,
      rest && `Not listed: ${count(rest.clusters, "smaller cluster")}, ${count(rest.size, "node")}`,
      rest && extended !== partition && button("List more", extend),
      !!partition.outliers && h("p", {}, `In no cluster: ${count(partition.outliers, "outlier")}`),
    );
    markSelected(body, session.selected);
    if (sorted.length <= atOnce) return;
    await pause(REST_MS, signal);
    body.append(...rows(sorted.slice(atOnce)));
    reveal();
  });

  /** @param {(typeof COLUMNS)[number]} column */
  function heading(column) {
    const sorted = column === order.column;
    const sort = () => {
      order = { column, sign: sorted ? -order.sign : column.key === "id" ? 1 : -1 };
      redraw();
    };
    const direction = order.sign > 0 ? "ascending" : "descending";
    const props = { scope: "col", "aria-sort": sorted ? direction : "none" };
    return h(
      "th",
      props,
      button(column.label, sort, { title: column.hint, "data-key": column.key }),
    );
  }

  const reveal = session.watch(["cluster"], () =>
    scrollWithin(element, markSelected(body, session.selected)),
  );
  // The members take room from the table as they open.
  measure(element, reveal);
  assign(body, { onkeydown: stepRows, onpointerleave: () => session.set({ hovered: null }) });
  return element;
}

/**
 * @param {Cluster} cluster
 * @param {string | undefined} title
 * @param {number} largest
 * @param {Colouring} colours
 * @param {Session} session
 */
function row(cluster, title, largest, colours, session) {
  const { id, size } = cluster;
  const props = {
    ...paint(colours.of(id)),
    onclick: () => session.toggleCluster(id),
    onpointermove: () => session.set({ hovered: id }),
  };
  return h(
    "tr",
    props,
    h(
      "td",
      {},
      h(
        "div",
        {},
        h("button", { "data-key": id, "aria-label": `Cluster ${id}` }, badge(id, colours)),
        clusterLine(cluster, title),
      ),
    ),
    h("td", { class: "bar", "--share": size / largest }, whole(size)),
    h("td", {}, percent(cluster.association)),
    h("td", {}, figure(cluster.cut)),
  );
}

/**
 * The rows are one stop for the tab key: the selected one, or else the first.
 * @param {HTMLElement} body
 * @param {number | null} id
 */
function markSelected(body, id) {
  const buttons = [...body.querySelectorAll("button")];
  const selected = buttons.find(({ dataset }) => dataset.key === String(id));
  for (const one of buttons) {
    assign(one, {
      "aria-pressed": one === selected,
      tabindex: one === (selected ?? buttons[0]) ? 0 : -1,
    });
  }
  return selected;
}

/**
 * Unlike `scrollIntoView`, this leaves the page where it is.
 * @param {HTMLElement} box
 * @param {HTMLElement | undefined} item
 */
function scrollWithin(box, item) {
  if (!item) return;
  const [outer, inner] = [box.getBoundingClientRect(), item.getBoundingClientRect()];
  // One row's height is left at the top, for the headings.
  box.scrollTop += clamp(0, inner.bottom - outer.bottom, inner.top - inner.height - outer.top);
}

/** @param {KeyboardEvent} event */
function stepRows(event) {
  const current = /** @type {Element} */ (event.target).closest("tr");
  const next = { ArrowDown: current?.nextElementSibling, ArrowUp: current?.previousElementSibling }[
    event.key
  ];
  if (!next) return;
  event.preventDefault();
  next.querySelector("button")?.focus();
}
