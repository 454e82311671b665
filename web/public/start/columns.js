// The columns of a file, as the server would find them.

import { Problem } from "../api/problem.js";
import { dryRun } from "../api/upload.js";
import { excerptOf, firstLines } from "./excerpt.js";

/** @import { Query } from "../api/types.js" */

/** The options that decide what the columns are. */
export const DIALECT = ["format", "header", "delimiter", "encoding", "sheet", "member"];

const ABSENT = "no such column";
const MOST_COLUMNS = 1000;
/** Comments and a title may stand above the header. */
const HEADER_LINES = 100;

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
  /** @param {Query} query */
  const ask = (query) => dryRun({ file: excerpt, options: { ...dialect, ...query } });

  const isPoints = options.kind === "points";
  const { names, width } = outline(
    await ask(isPoints ? { kind: "points", id: ABSENT } : { source: ABSENT, target: ABSENT }),
  );
  if (0 < names.length && names.length < width) {
    const header = headerWith(names, width, await firstLines(file, HEADER_LINES));
    if (header) return spell(header, width);
    const read = await ask({ kind: "points", id: "none", bad_edges: "skip" });
    if (read instanceof Problem) return spell(names, width);
    const { columns = [], unused_columns = [] } = read.input;
    const all = [...new Set([...names, ...columns, ...unused_columns])];
    // Their places are not known, so only a full list will do.
    if (all.length >= Math.min(width, MOST_COLUMNS)) return all;
  }
  return spell(names, width);
}

/**
 * No answer lists a table's columns as data, but the refusal of one that it lacks names the first.
 * @param {unknown} answer
 */
function outline(answer) {
  const text = answer instanceof Problem ? answer.message : "";
  const [, listed = "", width = 0] =
    text.match(/^there is no column .*?; give (.*)a position from 1 to (\d+) as \w+$/) ?? [];
  // A name that was cut short or escaped cannot be given back.
  const names = [...listed.matchAll(/"((?:\\.|[^"\\])*)"(\.\.\.)?/g)].map(([, name, isCut]) =>
    isCut || /\\[^"\\]/.test(name) ? "" : name.replace(/\\(.)/g, "$1"),
  );
  return { names, width: Number(width) };
}

/**
 * The row of `width` cells that begins with `names`.
 * @param {string[]} names
 * @param {number} width
 * @param {string[]} lines
 */
function headerWith(names, width, lines) {
  const rows = lines.flatMap((line) => [",", ";", "\t", "|", " "].map((at) => cells(line, at)));
  const fits = (/** @type {string[]} */ row) => names.every((it, at) => !it || it === row[at]);
  // The page has read the text as UTF-8, which it may not be.
  return rows.find((row) => row.length === width && fits(row) && !row.join().includes("\ufffd"));
}

/**
 * @param {string} line
 * @param {string} delimiter
 */
function cells(line, delimiter) {
  const cell = new RegExp(`(?:^|[${delimiter}]) *(?:"((?:[^"]|"")*)"|([^${delimiter}]*))`, "g");
  return [...` ${line}`.matchAll(cell)].map(
    ([, inQuotes, plain]) => inQuotes?.replaceAll('""', '"') ?? plain.trim(),
  );
}

/**
 * @param {string[]} names
 * @param {number} width
 */
const spell = (names, width) =>
  Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, at) => {
    const isOwn = names[at] && names.indexOf(names[at]) === at && !/^none$/i.test(names[at]);
    return isOwn ? names[at] : String(at + 1);
  });
