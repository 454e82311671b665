// The columns of a file, as the server would find them.

import { Problem } from "../api/problem.js";
import { dryRun } from "../api/upload.js";
import { excerptOf } from "./excerpt.js";

/** @import { Query } from "../api/types.js" */

/** The options that decide what the columns of any table are, also of labels or attributes. */
export const TABLE_DIALECT = ["header", "delimiter", "encoding", "sheet", "member"];
/** Those of an upload. */
export const DIALECT = ["format", ...TABLE_DIALECT];

const ABSENT = "no such column";

/**
 * Each column's name, or its position from 1 if it has no name of its own. It stores nothing.
 * @param {File} file
 * @param {Query} [options] How the file is read.
 * @returns {Promise<string[]>} None if the file is no table, or cannot be looked into cheaply.
 */
export async function columnsOf(file, options = {}) {
  const excerpt = await excerptOf(file);
  if (!excerpt) return [];
  const dialect = Object.fromEntries(DIALECT.map((name) => [name, options[name]]));
  // The refusal of a column that the table lacks lists those that it has.
  const probe =
    options.kind === "points" ? { kind: "points", id: ABSENT } : { source: ABSENT, target: ABSENT };
  const answer = await dryRun({ file: excerpt, options: { ...dialect, ...probe } });
  const columns = answer instanceof Problem ? answer.columns : [];
  // As a weight or an id, that name would mean no column at all.
  return columns.map((name, at) => (/^none$/i.test(name) ? String(at + 1) : name));
}
