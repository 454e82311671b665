// A file that is dropped on a graph may be three things.

import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { askForAttributes } from "./add-attributes.js";
import { askForStart } from "./start-from.js";

const USES = [
  ["attributes", "Attributes", "A row for each node of this graph, to title its clusters"],
  ["labels", "Labels", "Earlier clusters of these nodes, to see what has changed"],
  ["graph", "A new graph", "Edges or points, to be stored and clustered on their own"],
];

/**
 * @param {import("../state/session.js").Session} session
 * @param {File} file
 * @returns {Promise<boolean>} False if it is a new graph, which is for the start page.
 */
export async function receiveFile(session, file) {
  let use = "";
  const tiles = USES.map(([value, name, about]) =>
    h(
      "button",
      { onclick: () => (use = value) },
      h("strong", {}, name),
      h("span", { class: "muted" }, about),
    ),
  );
  await ask(`What is “${file.name}”?`, [h("div", { class: "tiles" }, ...tiles)]);
  if (use === "attributes") await askForAttributes(session, file);
  if (use === "labels") await askForStart(session, file);
  return use !== "graph";
}
