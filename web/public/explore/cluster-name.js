// What a cluster is called in a list.

import { h } from "../ui/dom.js";
import { leadersOf, nodeListParts } from "../ui/format.js";

/**
 * Its given label, its title, and its nodes of highest degree, for as far as there is room.
 * @param {import("../api/types.js").Cluster} cluster
 * @param {string | undefined} title
 */
export function clusterLine(cluster, title) {
  const given = givenName(cluster);
  const heads = [given, title !== given && title].filter((head) => !!head).join(": ");
  const leaders = nodeListParts(leadersOf(cluster));
  if (heads) leaders[0] = ` · ${leaders[0]}`;
  return h(
    "span",
    { class: "leaders" },
    heads && h("strong", {}, heads),
    ...leaders.map((part) => h("span", {}, part)),
  );
}

/**
 * The label that it came with, where its id does not tell that.
 * @param {import("../api/types.js").Cluster} cluster
 */
export function givenName({ id, label, change }) {
  // That of a new cluster is a long number, which is only for programs.
  if (change === "new") return "new";
  if (label === undefined || label === String(id)) return null;
  return /^\d+$/.test(label) ? `was ${label}` : label;
}
