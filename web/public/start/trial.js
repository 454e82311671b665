// Trying a reading without storing it.

import { Problem } from "../api/problem.js";
import { dryRun } from "../api/upload.js";
import { excerptOf } from "./excerpt.js";

/**
 * @import { Warning } from "../api/types.js"
 * @import { Reading, Source } from "../api/upload.js"
 * @typedef {Reading & { isPartial: boolean }} Trial Of a large file, only the start is read.
 */

/** The warnings by which the nodes, or what joins them, may be other than the user means. */
const DOUBT = /^(assumed_.*|distances_as_weights|odd_distances|shared_ids)$/;

/**
 * @param {Source} source
 * @param {AbortSignal} signal
 * @returns {Promise<Trial | Problem | null>} Null if only sending all of a large file would tell.
 */
export async function tryOut({ file, nodes, options }, signal) {
  const excerpt = await excerptOf(file);
  if (!excerpt) return null;
  const isPartial = excerpt !== file;
  // The start of one file need not have the nodes of the other.
  const isCheap = nodes && !isPartial && nodes === (await excerptOf(nodes));
  const answer = await dryRun(
    { file: excerpt, nodes: isCheap ? nodes : undefined, options },
    signal,
  );
  // Being cut short may be all that is wrong with an excerpt.
  if (answer instanceof Problem) return isPartial ? null : answer;
  return { ...answer, isPartial };
}

/** @param {{ warnings: Warning[] }} reading */
export const doubtsOf = ({ warnings }) =>
  warnings.filter(({ code, choices }) => DOUBT.test(code) && choices.length > 0);
