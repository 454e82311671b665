// Choosing labels to start from: a file, or another graph's partition.

import { apiUrl, getJson } from "../api/client.js";
import { FROM_FILE } from "../state/address.js";
import { chooseStart } from "../state/choices.js";
import { button, field, segmented } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { count, nameOf } from "../ui/format.js";
import { sentence } from "../ui/messages.js";

/**
 * @import { Catalogue } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

const OFFERED_GRAPHS = 200;

/**
 * For a view that has started from labels.
 * @param {Session} session
 */
export const startButtons = (session) => [
  button("Choose other labels…", () => askForStart(session)),
  button("Start afresh", () => chooseStart(session, null)),
];

/** @param {Session} session */
export async function askForStart(session) {
  const picker = h("input", { type: "file", required: true });
  const [id, label] = [0, 1].map(() => h("input", { placeholder: "automatic" }));
  const graph = h("select", { required: true });
  const k = h("input", { type: "number", min: 1, placeholder: "automatic" });
  const note = h("p", { class: "muted" }, "It is cut for the goal that you have chosen here.");
  const forms = {
    file: h(
      "fieldset",
      {},
      field("File", picker),
      field("Column of nodes", id),
      field("Column of labels", label),
    ),
    graph: h("fieldset", {}, field("Graph", graph), field("Its number of clusters", k), note),
  };
  /** @param {string} chosen */
  function show(chosen) {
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
  source.show("file");
  show("file");
  otherGraphs(session).then(
    (options) => fill(graph, ...options),
    (error) => fill(note, sentence(error)),
  );
  const about =
    "Nodes begin in the clusters that they were given, and move only where that improves the " +
    "partition. Nodes without a label join their neighbours.";
  const body = [h("p", {}, about), source.element, forms.file, forms.graph];
  if (!(await ask("Start from labels", body, "Start"))) return;
  const file = forms.file.disabled ? undefined : picker.files?.[0];
  if (!file) {
    chooseStart(session, graph.value, k.valueAsNumber || null);
    return;
  }
  chooseStart(session, FROM_FILE);
  session.set({
    labels: { file, options: { id: id.value, label: label.value }, title: file.name },
  });
}

/** @param {Session} session */
async function otherGraphs({ state, signal }) {
  /** @type {Catalogue} */
  const { graphs } = await getJson(apiUrl("", { limit: OFFERED_GRAPHS }), signal);
  const others = graphs.filter(({ id, status }) => id !== state.graph && status === "ready");
  if (others.length === 0) throw new Error("No other graph is stored.");
  return others.map((other) =>
    h("option", { value: other.id }, `${nameOf(other)} (${count(other.node_count, "node")})`),
  );
}
