// Choosing what the colours of the large picture tell.

import { ATTRIBUTE, STRENGTH } from "../state/address.js";
import { fill, h } from "../ui/dom.js";
import { shorten } from "../ui/format.js";

/** @param {import("../state/session.js").Session} session */
export function colourMenu(session) {
  const menu = h("select", { class: "colour-menu", "aria-label": "Colour by" });
  menu.addEventListener("change", () => session.set({ colour: menu.value || null }));
  session.watch(["colour", "attributes"], ({ colour, attributes }) => {
    /** @type {(value: string, name: string) => HTMLElement} */
    const option = (value, name) =>
      h("option", { value, selected: value === colour }, `Colour by ${shorten(name, 30)}`);
    const columns = attributes.columns
      .filter(({ type }) => type !== "text")
      .map(({ name }) => option(`${ATTRIBUTE}${name}`, name));
    fill(
      menu,
      option("", "cluster"),
      option(STRENGTH, "strength"),
      columns.length > 0 && h("optgroup", { label: "Attributes" }, ...columns),
    );
  });
  return menu;
}
