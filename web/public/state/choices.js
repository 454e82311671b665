// What else changes in the view when the user makes a choice.

/**
 * @import { Components, Objective, Refine } from "../api/types.js"
 * @import { Fold, View } from "./address.js"
 * @import { Labels, Session } from "./session.js"
 * @typedef {"communities" | "cut" | "even"} Goal
 */

/** @type {Record<Goal, { name: string, objective: Objective, balance: number }>} */
export const GOALS = {
  communities: { name: "Communities", objective: "modularity", balance: 0 },
  cut: { name: "Lowest cut", objective: "ncut", balance: 0 },
  even: { name: "Even parts", objective: "ncut", balance: 0.25 },
};

/** The highest k on show that even parts take over, and the one that they start with otherwise. */
const EVEN = { mostKeptK: 32, k: 8 };

/**
 * Other clusters have their own curve and ids, so what was chosen among these is let go. With a
 * start, k is that of the other graph, and stays.
 * @param {Session} session
 */
const afresh = ({ state }) => ({
  k: state.start === null ? null : state.k,
  formerK: null,
  cluster: null,
  note: null,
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
  const { objective, balance } = GOALS[goal];
  const even = balance > 0 && withBalance(session, balance);
  session.set({ ...afresh(session), objective, balance, ...even });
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
    note: null,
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

/** @type {(session: Session, scope: { components?: Components, outliers?: boolean }) => void} */
export function chooseScope(session, scope) {
  session.set({ ...afresh(session), ...scope });
}

/** @type {(session: Session, limits: Partial<Pick<View, "min_size" | "max_size">>) => void} */
export function chooseLimits(session, limits) {
  session.set({ ...limits, formerK: session.state.formerK ?? session.k });
}

/**
 * @param {Session} session
 * @param {string | null} start
 * @param {{ k?: number | null, labels?: Labels }} [source] Another graph's k, or a file.
 */
export function chooseStart(session, start, { k = null, labels } = {}) {
  const { state } = session;
  if (start === state.start && k === state.k && !labels) return;
  const update = start !== null && (state.start === null || state.update);
  session.set({ ...afresh(session), start, update, k, labels: labels ?? null, settled: null });
}

/** @type {(session: Session, fold: Fold, isOpen: boolean) => void} */
export function chooseFold(session, fold, isOpen) {
  const others = session.state.open.filter((one) => one !== fold);
  session.set({ open: isOpen ? [...others, fold] : others });
}
