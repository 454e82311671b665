// A cluster's members. One page is on show at a time, so a cluster of any size stays light.

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { figure, whole } from "../ui/format.js";

/**
 * @import { Members } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 *
 * @typedef {object} Page
 * @property {{ limit: number, after?: string }} query
 * @property {number} skipped How many members come before it.
 * @property {Page | null} previous The server's cursor only leads forward.
 */

/** @type {Page} It is short, as it is drawn again at every k. */
export const FIRST_PAGE = { query: { limit: 100 }, skipped: 0, previous: null };
const LATER_LIMIT = 1000;

/**
 * @param {Session} session
 * @param {Members} cluster The answer for `page`.
 * @param {Page} page
 * @param {(page: Page) => void} onTurn
 */
export function memberList(session, { size, members, names, weights, next }, page, onTurn) {
  const items = members.map((node, at) =>
    h(
      "li",
      {},
      button(names?.[at] ?? node, () => session.set({ node }), {
        class: "member",
        title: `${node}: weight ${figure(weights[at])} to the other members`,
        "data-key": `member ${node}`,
      }),
    ),
  );
  const end = page.skipped + members.length;
  const following =
    next === null
      ? null
      : { query: { limit: LATER_LIMIT, after: next }, skipped: end, previous: page };
  // A button that was disabled outright would drop the keyboard's focus.
  const turn = (/** @type {string} */ label, /** @type {Page | null} */ to) =>
    button(label, () => to && onTurn(to), { "aria-disabled": !to, "data-key": label });
  const pager = h(
    "nav",
    { class: "pager chips", "aria-label": "Pages of members" },
    h("span", {}, `${whole(page.skipped + 1)} to ${whole(end)} of ${whole(size)}`),
    turn("Previous", page.previous),
    turn("Next", following),
  );
  return [
    h("h4", {}, "Members, the best connected first"),
    members.length < size && pager,
    h("ul", { class: "members chips" }, ...items),
  ];
}
