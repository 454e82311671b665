// Giving the graph a table of attributes.

import { apiUrl, asJson, request } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { chooseFold } from "../state/choices.js";
import { notice } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { count, whole } from "../ui/format.js";
import { sentence } from "../ui/messages.js";
import { choiceLabel, quoted } from "../ui/settings.js";
import { tableFields } from "./table-fields.js";

/**
 * @import { Attributes, Choice, Query, Warning } from "../api/types.js"
 * @import { Note, Session } from "../state/session.js"
 */

const ABOUT =
  "A table with a row for each node, such as a list of staff, gives the clusters their titles. " +
  "It changes no cluster, and is stored with the graph for everyone.";

/**
 * Asks until a table is stored, or the user gives up.
 * @param {Session} session
 * @param {File} [dropped]
 */
export async function askForAttributes(session, dropped) {
  const table = tableFields({ id: "Column of nodes" }, dropped);
  const { length } = session.state.attributes.columns;
  const loss = `It replaces the ${count(length, "attribute")} that the graph has.`;
  const body = [h("p", {}, ABOUT), table.element, length > 0 && notice("warning", loss)];
  /** @type {Choice} */
  let chosen = {};
  /** @type {HTMLElement | null} */
  let refusal = null;
  table.element.addEventListener("change", () => (chosen = {}));
  while (await ask("Attributes", [...body, refusal], length > 0 ? "Replace" : "Add")) {
    try {
      const { file, options, title } = await table.read();
      session.set({ note: { text: `Reading ${quoted(title)}…` } });
      await store(session, file, { ...options, ...chosen }, title);
      return;
    } catch (error) {
      if (session.signal.aborted) return;
      session.set({ note: null });
      const ways = (error instanceof Problem ? error.choices : []).map((choice) => {
        const onclick = () => (chosen = { ...chosen, ...choice });
        // Like the dialog's own button, it sends the form.
        return h("button", { value: "yes", onclick }, choiceLabel(choice));
      });
      refusal = notice("error", error, ...ways);
    }
  }
}

/** @type {(session: Session, body: Blob, options: Query, title: string) => Promise<void>} */
async function store(session, body, options, title) {
  const { id, node_count } = session.place.graph;
  const init = { method: "PUT", body, signal: session.signal };
  /** @type {Attributes & { warnings: Warning[] }} */
  const attributes = await request(apiUrl(`/${id}/attributes`, options), init, asJson);
  const { columns, matched, warnings } = attributes;
  const nodes = `${whole(matched)} of ${count(node_count, "node")}`;
  const outcome = `${quoted(title)} has given ${count(columns.length, "attribute")} to ${nodes}.`;
  const text = [outcome, ...warnings.map(sentence)].join(" ");
  /** @type {Note} */
  const note = { text };
  if (columns.some(({ type }) => type === "category"))
    note.action = ["See which k fits them", () => chooseFold(session, "attributes", true)];
  session.set({ attributes, revision: session.state.revision + 1, values: null, note });
}
