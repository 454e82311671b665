// Which goal a file of labels was made for. Under another, many nodes would move for no real change.

import { asJson, request } from "../api/client.js";
import { stemOf } from "../ui/save.js";
import { goalOf, GOALS } from "./choices.js";

/**
 * @import { Partition } from "../api/types.js"
 * @import { Goal } from "./choices.js"
 * @import { Labels, Session } from "./session.js"
 */

/** Clusters may be even parts if none has over this many times the mean weight. */
const NEARLY_EVEN = 1.5;

/**
 * What stands for a goal in the name of an export.
 * @param {Goal} goal
 */
export const tagOf = (goal) => stemOf(GOALS[goal].name.toLowerCase());

/**
 * The goal that its name tells, or else the one whose refinement moves the fewest of its nodes. Of
 * equals, that of the view.
 * @param {Session} session
 * @param {Labels} labels
 * @param {AbortSignal} signal
 * @returns {Promise<Goal>}
 */
export async function goalOfLabels(session, { file, options, title }, signal) {
  const goals = /** @type {Goal[]} */ ([...new Set([goalOf(session), ...Object.keys(GOALS)])]);
  const named = goals.find((goal) => title.includes(`-${tagOf(goal)}-k`));
  if (named) return named;
  /** @type {(goal: Goal, refine: string) => Promise<Partition>} */
  function refined(goal, refine) {
    const { objective, balance } = GOALS[goal];
    const cut = { ...session.tree, objective, balance: balance || null, refine, connected: false };
    const url = session.url("partitions", { ...cut, ...options, include: "clusters", top: 1 });
    return request(url, { method: "POST", body: file, signal }, asJson);
  }
  const { k, clusters, rest } = await refined("cut", "none");
  const [{ volume }] = clusters;
  const mayBeEven = k * volume <= NEARLY_EVEN * (volume + (rest?.volume ?? 0));
  const likely = goals.filter((goal) => goal !== "even" || mayBeEven);
  const answers = await Promise.all(likely.map((goal) => refined(goal, "nodes")));
  const moved = answers.map((answer) => answer.moved ?? 0);
  return likely[moved.indexOf(Math.min(...moved))];
}
