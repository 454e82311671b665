// What became of the labels that the view started from.

import { asJson } from "../api/client.js";
import { TITLE_TRAITS } from "../state/load-attributes.js";
import { retrieve } from "../state/session.js";
import { button, card } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { freshness } from "./failures.js";
import { fateListings } from "./fates.js";
import { movesListing } from "./moves.js";

/**
 * @import { Partition } from "../api/types.js"
 * @import { Cut, Session } from "../state/session.js"
 * @typedef {{ name: string, count: number, about: string, rows: (() => HTMLElement)[] }} Listing
 */

const PAGE = 100;

/** @param {Session} session */
export function changesCard(session) {
  const tabs = h("div", { class: "chips", role: "group", "aria-label": "Kinds of change" });
  const [list, about] = [h("ul", { tabindex: 0, "aria-label": "Changes" }), h("p")];
  const caption = h("div", { class: "legend" }, about);
  /** @type {Cut | null} */
  let listed = null;
  const isCurrent = () =>
    session.state.start === null || (listed && listed === session.state.settled);
  const { mark, update } = freshness(session, list, ["settled", "start"], isCurrent);
  const element = card("changes", "What changed", [mark], tabs, list, caption);

  /** @type {(listings: Listing[], chosen: Listing, length?: number) => void} */
  function show(listings, chosen, length = PAGE) {
    const chips = listings.map((one) =>
      button(`${one.name}: ${whole(one.count)}`, () => show(listings, one), {
        "aria-pressed": one === chosen,
        "data-key": one.name,
      }),
    );
    fill(tabs, ...chips);
    const more = () => show(listings, chosen, 4 * length);
    fill(
      list,
      ...chosen.rows.slice(0, length).map((row) => row()),
      chosen.rows.length > length && h("li", {}, button("List more", more, { "data-key": "more" })),
    );
    if (length === PAGE) list.scrollTop = 0;
    about.textContent = chosen.rows.length > 0 ? chosen.about : "There are none.";
  }

  session.watch(["start", "settled"], async ({ start, settled }, signal) => {
    element.hidden = start === null;
    if (!settled?.moves) return;
    const listings = [movesListing(settled)];
    if (settled.gone) {
      const query = { ...settled.query, include: "clusters,moves,profile", traits: TITLE_TRAITS };
      /** @type {Partition} */
      const full = await retrieve(session.locate(settled, query), asJson, signal);
      listings.unshift(...fateListings(session, settled, full));
    }
    show(listings, listings.find(({ count }) => count > 0) ?? listings[0]);
    listed = settled;
    update();
  });
  return element;
}
