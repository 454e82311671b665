// Keeps what is known of the nodes in step with the view: the clusters' profile, and the values that
// the pictures are coloured by.

import { asJson } from "../api/client.js";
import { pause } from "../ui/timing.js";
import { LISTED, REST_MS } from "./load-partition.js";
import { retrieve } from "./session.js";

/**
 * @import { Partition, Profile } from "../api/types.js"
 * @import { Cut, Session } from "./session.js"
 */

/** The most that the server lists. The map may be coloured by any of them. */
const ALL_TRAITS = 100;
/** A title is made of no more. */
export const TITLE_TRAITS = 3;

/** @param {Session} session */
export function loadAttributes(session) {
  /** @type {Cut | null} The last whose profile has all traits. */
  let profiled = null;
  session.watch(["settled", "colour", "show"], async ({ settled, profile }, signal) => {
    const needsAll = session.column && session.picture === "map";
    if (!settled || settled === profiled || (profile && !needsAll)) return;
    await pause(REST_MS, signal);
    const query = { ...settled.query, include: "profile", top: LISTED, traits: ALL_TRAITS };
    /** @type {Partition} */
    const answer = await retrieve(session.locate(settled, query), asJson, signal);
    profiled = settled;
    session.set({ profile: answer.profile });
  });
  session.watch(["colour", "values", "attributes"], async ({ values, objective }, signal) => {
    if (values || !session.column || !session.drawsNodes) return;
    const query = { objective, refine: "none", include: "attributes" };
    /** @type {Partition} */
    const { attributes = {} } = await session.get("partitions/1", query, signal);
    session.set({ values: attributes });
  });
}

/**
 * The titles of those clusters that have one.
 * @param {Profile | null | undefined} profile
 * @returns {Map<number | null, string>}
 */
export const titlesOf = (profile) =>
  new Map(profile?.clusters.flatMap(({ id, title }) => (title ? [[id, title]] : [])));
