// What else changes in the view when the user makes a choice.

/**
 * @import { Components, Refine } from "../api/types.js"
 * @import { Session } from "./session.js"
 * @typedef {"communities" | "cut" | "even"} Goal
 */

/** What even parts start with, and the highest k on show that they take over. */
const EVEN = { balance: 0.25, mostKeptK: 32, k: 8 };

/**
 * Other clusters have their own curve and ids, so what was chosen among these is let go. With a
 * start, k is that of the other graph, and stays.
 * @param {Session} session
 */
const afresh = ({ state }) => ({
  k: state.start === null ? null : state.k,
  cluster: null,
  reason: null,
});

/**
 * @param {Session} session
 * @returns {Goal}
 */
export function goalOf({ state: { objective, balance } }) {
  return balance > 0 ? "even" : objective === "modularity" ? "communities" : "cut";
}

/** @type {(session: Session, goal: Goal) => void} */
export function chooseGoal(session, goal) {
  const objective = goal === "communities" ? "modularity" : "ncut";
  const even = goal === "even" && withBalance(session, EVEN.balance);
  session.set({ ...afresh(session), objective, balance: 0, ...even });
}

/** @type {(session: Session, balance: number) => void} */
export function chooseBalance(session, balance) {
  session.set(balance === 0 ? { balance } : withBalance(session, balance));
}

/**
 * Balance works by refining, so it cannot go with `none`.
 * @param {Session} session
 * @param {number} balance
 */
function withBalance(session, balance) {
  const { refine } = session.state;
  return {
    balance,
    k: kForEvenParts(session),
    refine: refine === "none" ? null : refine,
    reason: null,
  };
}

/**
 * No number of even parts is the natural one, so the k on show stays, unless it counts crumbs.
 * @param {Session} session
 */
function kForEvenParts({ state, k }) {
  if (state.k !== null || state.start !== null || state.max_size !== null) return state.k;
  return k !== null && k <= EVEN.mostKeptK ? k : EVEN.k;
}

/** @type {(session: Session, refine: Refine) => void} */
export function chooseRefine(session, refine) {
  session.set({ refine, balance: refine === "none" ? 0 : session.state.balance });
}

/** @type {(session: Session, components: Components) => void} */
export function chooseComponents(session, components) {
  session.set({ ...afresh(session), components });
}

/** @type {(session: Session, start: string | null, k?: number | null) => void} */
export function chooseStart(session, start, k = null) {
  if (start === session.state.start && k === session.state.k) return;
  session.set({ ...afresh(session), start, k, labels: null, settled: null });
}
