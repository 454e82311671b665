// Choosing labels to start from: a file, or another graph's partition.

import { apiUrl, getJson } from "../api/client.js";
import { FROM_FILE } from "../state/address.js";
import { chooseStart } from "../state/choices.js";
import { button, field, notice, segmented } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { count, moment, nameOf } from "../ui/format.js";
import { sentence } from "../ui/messages.js";
import { tableFields } from "./table-fields.js";

/**
 * @import { Catalogue, Graph } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

const OFFERED_GRAPHS = 200;
const TITLE = "What changed";
const ABOUT =
  "Start from the clusters of an earlier graph, or from any labels that you have. They are " +
  "carried over to this graph, and you see which are the same, changed, new or gone.";

/**
 * For a view that has started from labels.
 * @param {Session} session
 */
export const startButtons = (session) => [
  button("Choose other labels…", () => askForStart(session)),
  button("Start afresh", () => chooseStart(session, null)),
];

/**
 * @param {Session} session
 * @param {File} [dropped]
 */
export async function askForStart(session, dropped) {
  const table = tableFields({ id: "Column of nodes", label: "Column of labels" }, dropped);
  const graph = h("select", { required: true });
  const k = h("input", { type: "number", min: 1, placeholder: "automatic" });
  const note = h(
    "p",
    { class: "muted" },
    "It is cut with the goal and options that you have here.",
  );
  const forms = {
    file: table.element,
    graph: h("fieldset", {}, field("Graph", graph), field("Its number of clusters", k), note),
  };
  /** @param {"file" | "graph"} chosen */
  function show(chosen) {
    source.show(chosen);
    // What is disabled need not be filled in.
    for (const [name, form] of Object.entries(forms)) form.disabled = form.hidden = name !== chosen;
  }
  const source = segmented(
    "Source",
    [
      ["file", "A file of labels"],
      ["graph", "Another graph"],
    ],
    show,
  );
  show(session.place.graph.previous && !dropped ? "graph" : "file");
  otherGraphs(session).then(
    (options) => fill(graph, ...options),
    (error) => fill(note, sentence(error)),
  );
  const body = [h("p", {}, ABOUT), source.element, forms.file, forms.graph];
  if (!(await ask(TITLE, body, "Start"))) return;
  if (forms.file.disabled) chooseStart(session, graph.value, { k: k.valueAsNumber || null });
  else
    await table.read().then(
      (labels) => chooseStart(session, FROM_FILE, { labels: { ...labels, isNew: true } }),
      (error) => ask(TITLE, [notice("error", error)]),
    );
}

/**
 * The likeliest first: the one that this graph was made from, and then those of its name.
 * @param {Session} session
 */
async function otherGraphs({ place: { graph }, signal }) {
  /** @type {Catalogue} */
  const { graphs } = await getJson(apiUrl("", { limit: OFFERED_GRAPHS }), signal);
  const kinship = (/** @type {Graph} */ { id, name }) =>
    id === graph.previous ? 2 : Number(name === graph.name);
  const others = graphs
    .filter(({ id, status }) => id !== graph.id && status === "ready")
    .sort((a, b) => kinship(b) - kinship(a));
  if (others.length === 0) throw new Error("No other graph is stored.");
  return others.map((other) => {
    const about = `${count(other.node_count, "node")}, ${moment(new Date(other.created_at))}`;
    return h("option", { value: other.id }, `${nameOf(other)} (${about})`);
  });
}
