// Downloads, the curl command and the link for the view.

import { asBlob } from "../api/client.js";
import { hasKey } from "../api/key.js";
import { formatView, rising } from "../state/address.js";
import { goalOf } from "../state/choices.js";
import { tagOf } from "../state/goal-of-labels.js";
import { retrieve } from "../state/session.js";
import { button } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { sentence } from "../ui/messages.js";
import { save, stemOf } from "../ui/save.js";

/** @import { Session } from "../state/session.js" */

/** @param {Session} session */
export async function showExports(session) {
  const { start, labels: given } = session.state;
  if (start !== null && (!given || given.isNew)) {
    await ask("Export", [h("p", {}, "There is nothing to export until the labels are there.")]);
    return;
  }
  const closed = new AbortController();
  const status = h("p", { class: "muted", role: "status" });
  const downloads = filesOf(session).map(({ label, about, name, located }) => {
    // A plain link could not carry the key.
    async function onclick() {
      status.textContent = `Fetching ${name}…`;
      try {
        save(await retrieve(located, asBlob, closed.signal), name);
        status.textContent = `Saved ${name}.`;
      } catch (error) {
        status.textContent = sentence(error);
      }
    }
    return h(
      "button",
      { type: "button", onclick },
      h("strong", {}, label),
      h("span", { class: "muted" }, about),
    );
  });
  const { url, body: labels } = session.locate({ k: session.k ?? "auto" }, session.cut);
  const key = hasKey() ? ' -H "Authorization: Bearer $GANC_KEY"' : "";
  const data = labels ? " --data-binary @LABELS" : "";
  const body = [
    h("div", { class: "tiles" }, ...downloads),
    copyable("curl command", `curl${key}${data} '${url.href.replaceAll("'", "%27")}'`, status),
    copyable("link", new URL(formatView(session.state), location.href).href, status),
    status,
  ];
  await ask("Export", body);
  closed.abort();
}

/** @param {Session} session */
function filesOf(session) {
  const { cut, pins, state } = session;
  const k = session.k ?? "auto";
  const ks = k === "auto" || state.labels ? [k] : rising([k, ...pins]);
  // By the goal in its name, the page knows what to look for when the file comes back as labels.
  const stem = `${stemOf(session.place.title)}-${tagOf(goalOf(session))}`;
  /** @type {(label: string, about: string) => { label: string, about: string, name: string, located: { url: URL } }} */
  function table(label, about) {
    const format = label.toLowerCase();
    const located = state.labels
      ? session.locate({ k }, { ...cut, format })
      : { url: session.url("partitions", { k: ks.join(), ...cut, format }) };
    return { label, about, name: `${stem}-k${ks.join("-")}.${format}`, located };
  }
  const moves = {
    label: "Moves",
    about: "Each node that has moved or is new, as CSV",
    name: `${stem}-moves.csv`,
    located: session.locate({ k }, { ...cut, include: "moves", format: "csv" }),
  };
  return [
    table("CSV", `Each node's cluster at k\u00a0=\u00a0${ks.join(", ")}`),
    table("Parquet", "The same table, for data frames"),
    table("GraphML", "The same with the edges, for Gephi and Cytoscape"),
    {
      label: "JSON",
      about: `Clusters, links and labels at k\u00a0=\u00a0${k}`,
      name: `${stem}-k${k}.json`,
      located: session.locate({ k }, { ...cut, include: "clusters,nodes,labels,names,links" }),
    },
    ...(state.labels ? [moves] : []),
    {
      label: "Newick",
      about: "The whole dendrogram, before refinement",
      name: `${stem}.nwk`,
      located: { url: session.url("dendrogram", { objective: cut.objective, format: "newick" }) },
    },
  ];
}

/**
 * @param {string} name
 * @param {string} text
 * @param {HTMLElement} status
 */
function copyable(name, text, status) {
  const field = h("textarea", { readonly: true, rows: 3, "aria-label": name }, text);
  async function copy() {
    field.select();
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = `Copied the ${name}.`;
    } catch {
      // Pages on plain HTTP get no clipboard, except from localhost.
      status.textContent = `The ${name} is selected. Press Ctrl+C or ⌘C to copy it.`;
    }
  }
  return h("div", { class: "copyable" }, field, button(`Copy ${name}`, copy));
}
