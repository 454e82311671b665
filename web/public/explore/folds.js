// The further views, which are folded away until they are asked for.

import { chooseFold } from "../state/choices.js";
import { button } from "../ui/controls.js";
import { assign } from "../ui/dom.js";
import { reveal } from "../ui/focus.js";
import { attributesCard } from "./agreement.js";
import { levelsCard } from "./levels.js";
import { askForStart } from "./start-from.js";

/**
 * @import { Fold } from "../state/address.js"
 * @import { Session } from "../state/session.js"
 */

/**
 * @param {Session} session
 * @returns {{ buttons: HTMLElement[], cards: HTMLElement[] }}
 */
export function folds(session) {
  /** @type {(fold: Fold, label: string, card: HTMLElement) => HTMLElement} */
  function toggle(fold, label, card) {
    let wasOpen = session.state.open.includes(fold);
    const element = button(label, () => chooseFold(session, fold, !wasOpen));
    session.watch(["open"], ({ open }) => {
      const isOpen = open.includes(fold);
      card.hidden = !isOpen;
      assign(element, { "aria-expanded": isOpen });
      if (isOpen && !wasOpen) reveal(card);
      wasOpen = isOpen;
    });
    const close = () => {
      chooseFold(session, fold, false);
      element.focus();
    };
    const props = { class: "quiet close", "aria-label": `Close the ${fold}` };
    card.firstElementChild?.append(button("×", close, props));
    return element;
  }
  const [levels, attributes] = [levelsCard(session), attributesCard(session)];
  const buttons = [
    toggle("levels", "Levels", levels),
    toggle("attributes", "Attributes", attributes),
    button("What changed…", () => askForStart(session)),
  ];
  return { buttons, cards: [levels, attributes] };
}
