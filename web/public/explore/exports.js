// Downloads, the curl command and the link for the view.

import { request } from "../api/client.js";
import { hasKey } from "../api/key.js";
import { button } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { nameOf, sentence } from "../ui/format.js";
import { formatView, rising } from "./address.js";

/** @import { Session } from "./session.js" */

/** Long enough for the browser to start saving. */
const BLOB_LIFE_MS = 60_000;

/** @param {Session} session */
export async function showExports(session) {
  const k = session.k ?? "auto";
  const closed = new AbortController();
  const status = h("p", { class: "muted", role: "status" });
  const downloads = filesOf(session).map(({ label, about, name, url }) => {
    const onclick = async () => {
      status.textContent = `Fetching ${name}…`;
      status.textContent = await download(url, name, closed.signal).then(
        () => `Saved ${name}.`,
        sentence,
      );
    };
    return h(
      "button",
      { type: "button", onclick },
      h("strong", {}, label),
      h("span", { class: "muted" }, about),
    );
  });
  const key = hasKey() ? ' -H "Authorization: Bearer $GANC_KEY"' : "";
  const address = session.url(`partitions/${k}`, session.cut).href.replaceAll("'", "%27");
  const body = [
    h("div", { class: "tiles" }, ...downloads),
    copyable("curl command", `curl${key} '${address}'`, status),
    copyable("link", new URL(formatView(session.state), location.href).href, status),
    status,
  ];
  await ask("Export", body);
  closed.abort();
}

/** @param {Session} session */
function filesOf(session) {
  const { graph, cut, pins } = session;
  const k = session.k ?? "auto";
  const ks = k === "auto" ? [k] : rising([k, ...pins]);
  const stem = nameOf(graph)
    .replace(/(\.\w{1,7}){1,2}$/, "")
    .replaceAll(/[^\p{L}\p{N}_-]+/gu, "-")
    .slice(0, 80);
  return [
    {
      label: "CSV",
      about: `Each node's cluster at k\u00a0=\u00a0${ks.join(", ")}`,
      name: `${stem}-k${ks.join("-")}.csv`,
      url: session.url("partitions", { k: ks.join(), ...cut, format: "csv" }),
    },
    {
      label: "Parquet",
      about: "The same table, for data frames",
      name: `${stem}-k${ks.join("-")}.parquet`,
      url: session.url("partitions", { k: ks.join(), ...cut, format: "parquet" }),
    },
    {
      label: "JSON",
      about: `Clusters, links and labels at k\u00a0=\u00a0${k}`,
      name: `${stem}-k${k}.json`,
      url: session.url(`partitions/${k}`, { ...cut, include: "clusters,nodes,labels,names,links" }),
    },
    {
      label: "Newick",
      about: "The whole dendrogram",
      name: `${stem}.nwk`,
      url: session.url("dendrogram", { objective: cut.objective, format: "newick" }),
    },
  ];
}

/**
 * A plain link could not carry the key.
 * @param {URL} url
 * @param {string} name
 * @param {AbortSignal} signal
 */
async function download(url, name, signal) {
  const href = URL.createObjectURL(await (await request(url, { signal })).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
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
