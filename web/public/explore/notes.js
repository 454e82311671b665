// What stands above the large picture: what the page has done by itself, and the server's warnings.

import { CUT, K } from "../state/session.js";
import { button, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { count, whole } from "../ui/format.js";
import { cutRemedies } from "./remedies.js";

/** @import { Session } from "../state/session.js" */

/** @param {Session} session */
export function notes(session) {
  const [own, limits, warnings] = [h("div"), h("div"), h("div")];
  session.watch(["note"], ({ note }) => {
    const [label, run] = note?.action ?? [];
    const action = run && button(label, () => run(session));
    const close = button("×", () => session.set({ note: null }), {
      class: "quiet",
      "aria-label": "Dismiss the note",
    });
    fill(own, note && notice("note", note.text, action, close));
  });
  session.watch([...K, "formerK", "min_size", "max_size"], () => {
    const text = displacedK(session);
    if (text !== limits.textContent) fill(limits, text && notice("note", text));
  });
  // A preview's warnings would come and go, so those of the last settled cut stay while k moves.
  session.watch([...CUT, "start"], () => fill(warnings));
  session.watch(["settled"], ({ settled }) => {
    const notices = settled?.warnings.map((warning) =>
      notice("warning", warning, ...cutRemedies(session, warning)),
    );
    if (notices) fill(warnings, ...notices);
  });
  return h("div", { class: "notes", "aria-live": "polite" }, own, limits, warnings);
}

/**
 * Why the size limits have put another k on show, if they have.
 * @param {Session} session
 */
function displacedK({ k, range, state }) {
  const { min_size, max_size, start } = state;
  const wanted = state.k ?? state.formerK;
  if ((min_size ?? max_size) === null || start !== null || !k || !wanted || k === wanted) return "";
  const outcome = `k is ${whole(k)} and not ${whole(wanted)}.`;
  if (wanted < range.first && max_size)
    return `It takes ${count(range.first, "cluster")} of at most ${count(max_size, "node")} to hold them all, so ${outcome}`;
  if (wanted > range.last && min_size)
    return `There are nodes for only ${count(range.last, "cluster")} of at least ${whole(min_size)}, so ${outcome}`;
  return `The size limits have changed what is suggested, so ${outcome}`;
}
