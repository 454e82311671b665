// The latest failure with its ways out, and the marks on what it has left out of date.

import { Problem } from "../api/problem.js";
import { backOff, passes } from "../api/retry.js";
import { button } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { failureNotice } from "../ui/failure.js";
import { cutRemedies } from "./remedies.js";
import { startButtons } from "./start-from.js";

/** @import { Session, State } from "../state/session.js" */

/** @param {Session} session */
export function failures(session) {
  const element = h("div", { class: "failures" });
  let [inARow, shown] = [0, ""];
  session.watch(["failure"], async ({ failure }, signal) => {
    // A screen reader would read out each new notice.
    if (String(failure) !== shown) fill(element, failure !== null && explain(session, failure));
    shown = String(failure);
    if (failure === null) inARow = 0;
    else if (!(failure instanceof Problem)) reportError(failure);
    if (!passes(failure)) return;
    await backOff(failure, inARow++, signal);
    session.retry();
  });
  return element;
}

/**
 * @param {Session} session
 * @param {unknown} failure
 */
function explain(session, failure) {
  const problem = failure instanceof Problem ? failure : null;
  const [{ start }, { id }] = [session.state, session.place.graph];
  if (problem?.code === "graph_not_found" && (start === null || problem.message.includes(id))) {
    const message = "This graph has been deleted. What you see is the last that was loaded.";
    return failureNotice(message, h("a", { href: "#" }, "All graphs"));
  }
  const ways = [
    ...(problem ? cutRemedies(session, problem) : []),
    ...(start === null || passes(failure) ? [] : startButtons(session)),
  ];
  const retry = button("Try again", () => session.retry());
  return failureNotice(failure, ...(ways.length > 0 ? ways : [retry]));
}

/**
 * Until `isCurrent`, `element` is busy, or after a failure stale.
 * @param {Session} session
 * @param {HTMLElement} element
 * @param {(keyof State)[]} keys Those that `isCurrent` depends on.
 * @param {(state: State) => unknown} isCurrent
 */
export function freshness(session, element, keys, isCurrent) {
  const mark = h("span", { class: "stale-mark" }, "Out of date");
  const update = session.watch([...keys, "failure"], (state) => {
    const [behind, failed] = [!isCurrent(state), state.failure !== null];
    assign(element, { "aria-busy": behind && !failed, "data-stale": behind && failed });
    mark.hidden = !(behind && failed);
  });
  return { mark, update };
}
