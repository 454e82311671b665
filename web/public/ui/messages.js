// The server's messages, in the words of the page.

import { PHRASES } from "./phrases.js";
import { SETTINGS, actionOf, quoted, wordFor } from "./settings.js";

/** @import { Remedy } from "../api/types.js" */

const NAME = `(?:${Object.keys(SETTINGS).join("|")})`;
/** The parameters whose values come from the user's file, and are not in quotes. */
const FREE = "source|target|weight|id|label|columns|types|sheet|member";
const VALUE_END = String.raw`(?= (?:and|or) ${NAME}=| \(|[;)]|, (?:or|and) |\. |\.?$)`;
/** Stands for a value that the user must choose. */
const BLANK = /^(NAME|COLUMN|POSITION)(,NAME)?$/;
const SETTING = String.raw`${NAME}=(?:\0\d+\0|[\w-]+(?:,NAME)?)`;
const CHOICE = `${SETTING}(?: and ${SETTING})*`;

/** Parameters with values, and the words that lead to them. */
const OFFER = new RegExp(
  String.raw`(\b(?:decide with|use) | (?:with|by) |\b)(${CHOICE}(?: or ${CHOICE})*)`,
  "g",
);
/** A parameter alone. Most are plain words too, and are known by those around them. */
const BARE = new RegExp(
  [
    String.raw`\b(?=[a-z]+_)${NAME}\b`,
    `(?<=(?:leave out|set|lower|value of|correct|[0-9] as) )${NAME}(?=$|[,;.]| does| and)`,
    `^${NAME}(?=: | does not apply| must )`,
    `(?<=^both )source|(?<=^both source and )target`,
  ].join("|"),
  "g",
);

/** The name of a format, where a file is said to have it. */
const FORMAT = /(?<=the file (?:is|is \w+, not|was read as) )\w+(?=[,;])/g;

/**
 * The server's messages are clauses, and name parameters as a query does. A sentence stays as it is.
 * @param {unknown} message A text, an error or a warning. The last two say where their values end.
 */
export function sentence(message) {
  const { message: text = String(message), remedies = [] } = Object(message);
  const aside = shelter();
  const open = hideUsersText(text, remedies, aside.hide);
  const worded = PHRASES.reduce((all, [theirs, ours]) => all.replace(theirs, ours), open)
    .replace(OFFER, (_, lead, offers) => wordOffers(lead, offers, aside))
    .replace(BARE, labelOf)
    .replace(FORMAT, (name) => wordFor("format", name))
    .replace(/leave out (?=“)/g, "reset ")
    .replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase());
  return aside.restore(worded).replace(/[^.]$/, "$&.");
}

/** @param {string} name */
const labelOf = (name) => quoted(SETTINGS[name].label);

/** Keeps text from being reworded, by putting a numbered mark in its place. */
function shelter() {
  /** @type {string[]} */
  const kept = [];
  return {
    hide: (/** @type {string} */ text) => `\0${kept.push(text) - 1}\0`,
    restore: (/** @type {string} */ text) => text.replace(/\0(\d+)\0/g, (_, at) => kept[at]),
  };
}

/**
 * @param {string} text
 * @param {Remedy[]} remedies
 * @param {(text: string) => string} hide
 */
function hideUsersText(text, remedies, hide) {
  const known = remedies.flatMap(({ value }) => value ?? []).sort((a, b) => b.length - a.length);
  const values = [...known.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")), ".+?"];
  const own = String.raw`"(?:\\.|[^"\\])*"|“.*?”|\b(${FREE})=(${values.join("|")})${VALUE_END}`;
  return text.replace(new RegExp(own, "g"), (all, name, value) => {
    if (!name) return hide(all);
    return BLANK.test(value) && !known.includes(value) ? all : `${name}=${hide(value)}`;
  });
}

/**
 * @param {string} lead
 * @param {string} offers One choice, or several with "or" between them.
 * @param {ReturnType<typeof shelter>} aside
 */
function wordOffers(lead, offers, { hide, restore }) {
  const choices = offers.split(" or ").map((all) => all.split(" and ").map((it) => it.split("=")));
  const isMeans = lead.startsWith(" ");
  if (choices[0].every(([, value]) => BLANK.test(value))) {
    const fields = choices[0].map(([name]) => labelOf(name)).join(" and ");
    return `${isMeans ? " under " : lead}${fields}`;
  }
  // The text has just said what these do, and a button does it.
  if (isMeans) return "";
  const actions = choices.map((pairs) =>
    actionOf(Object.fromEntries(pairs.map(([name, value]) => [name, restore(value)]))),
  );
  return hide(actions.join(", or "));
}
