import { passes } from "../api/retry.js";
import { notice } from "./controls.js";
import { sentence } from "./messages.js";

/**
 * What went wrong, and whether the page will try again by itself.
 * @param {unknown} error
 * @param {...import("./dom.js").Child} actions
 */
export function failureNotice(error, ...actions) {
  const outlook = passes(error) ? " The page keeps trying." : "";
  return notice("error", `${sentence(error)}${outlook}`, ...actions);
}
