// Trying again, without a person, after a failure that passes.

import { pause } from "../ui/timing.js";
import { Problem } from "./problem.js";

const LONGEST_WAIT_S = 8;

/**
 * Whether waiting may cure it.
 * @param {unknown} error
 * @returns {error is Problem & { retryAfter: number }}
 */
export const passes = (error) => error instanceof Problem && error.retryAfter !== null;

/**
 * Waits longer after each failure, but only until the network is back.
 * @param {{ retryAfter: number }} problem
 * @param {number} failures How many came before it in a row.
 * @param {AbortSignal} signal
 */
export async function backOff({ retryAfter }, failures, signal) {
  const seconds = Math.max(retryAfter, Math.min(2 ** failures, LONGEST_WAIT_S));
  const online = new Promise((resolve) => addEventListener("online", resolve, { signal }));
  await Promise.race([pause(1000 * seconds, signal), online]);
}

/**
 * Repeats `work` until it succeeds, fails for good, or `signal` fires.
 * @param {() => Promise<unknown>} work
 * @param {(error: unknown) => void} onFailure
 * @param {AbortSignal} signal
 */
export async function persist(work, onFailure, signal) {
  for (let failures = 0; !signal.aborted; failures++) {
    try {
      await work();
      return;
    } catch (error) {
      if (signal.aborted) return;
      onFailure(error);
      if (!passes(error)) return;
      await backOff(error, failures, signal).catch(() => null);
    }
  }
}
