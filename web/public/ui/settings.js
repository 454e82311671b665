// What the page calls the API's parameters: on fields, on buttons and in messages.

/**
 * @import { Choice } from "../api/types.js"
 *
 * @typedef {object} Setting
 * @property {string} label That of its control.
 * @property {Record<string, [word: string, action: string]>} [values] Those with words of their own.
 * @property {(value: string, choice: Choice) => string} [action] What any other value does.
 */

const LIST = new Intl.ListFormat("en-GB");
const NAMED_COLUMNS = 4;

/** @param {string} text The user's. */
export const quoted = (text) => `“${text}”`;

/** @param {string} name Or a position. */
const column = (name) => (/^\d+$/.test(name) ? `column ${name}` : quoted(name));

/** @param {string} value Names, of which those after a `-` are left out. */
function coordinates(value) {
  const names = value.split(",");
  const without = names.every((name) => name.startsWith("-"));
  const named = names.slice(0, NAMED_COLUMNS).map((name) => column(name.slice(without ? 1 : 0)));
  const more = names.length - named.length;
  const list = LIST.format(more > 0 ? [...named, `${more} more`] : named);
  return without ? `leave out ${list}` : `use ${list} as coordinates`;
}

/**
 * @param {Record<string, string>} words
 * @param {(word: string) => string} action
 * @returns {Setting["values"]}
 */
const alike = (words, action) =>
  Object.fromEntries(Object.entries(words).map(([value, word]) => [value, [word, action(word)]]));

const FORMATS = {
  csv: "CSV",
  xlsx: "Excel",
  parquet: "Parquet",
  npy: "NumPy",
  npz: "NumPy archive",
  mtx: "Matrix Market",
  metis: "METIS",
  dimacs: "DIMACS",
  gml: "GML",
  graphml: "GraphML",
  gexf: "GEXF",
  pajek: "Pajek",
  dot: "DOT",
  json: "JSON",
  arff: "ARFF",
  phylip: "PHYLIP",
};
const DELIMITERS = {
  comma: "commas",
  semicolon: "semicolons",
  tab: "tabs",
  bar: "bars",
  space: "spaces",
  colons: "double colons",
};

/** @type {Record<string, Setting>} In the order in which a choice names them. */
export const SETTINGS = {
  kind: {
    label: "The file holds",
    values: {
      edges: ["a graph", "read it as a graph"],
      points: ["points", "read it as points"],
      distances: ["distances", "read it as distances"],
    },
  },
  format: {
    label: "Format",
    values: {
      edgelist: ["edge list", "read each row as an edge"],
      adjlist: ["lists of neighbours", "read each row as a node and its neighbours"],
      matrix: ["matrix", "read it as a matrix"],
      sif: ["SIF", "read each row as a node, a relation and its targets"],
      ...alike(FORMATS, (name) => `read it as ${name}`),
    },
  },
  source: {
    label: "Source column",
    action: (name, { target }) =>
      target ? `link ${column(name)} to ${column(target)}` : `link from ${column(name)}`,
  },
  target: {
    label: "Target column",
    action: (name, { source }) => (source ? "" : `link to ${column(name)}`),
  },
  weight: {
    label: "Weight or distance",
    values: { none: ["none", "ignore the weights"] },
    action: (name) => `use the numbers in ${column(name)}`,
  },
  id: {
    label: "Column of ids",
    values: { none: ["row numbers", "number the rows"] },
    action: (name) => `take the ids from ${column(name)}`,
  },
  label: { label: "Column of labels", action: (name) => `take the labels from ${column(name)}` },
  match: {
    label: "Match nodes by",
    values: alike({ id: "id", name: "name" }, (key) => `match the nodes by ${key}`),
  },
  columns: { label: "Coordinates", action: coordinates },
  transpose: {
    label: "A point is",
    values: alike({ false: "a row", true: "a column" }, (one) => `take ${one} as a point`),
  },
  metric: {
    label: "Nearness",
    values: alike({ euclidean: "distance", cosine: "angle (cosine)" }, (by) => `compare by ${by}`),
  },
  standardize: {
    label: "Scales",
    values: {
      false: ["as they are", "keep the scales"],
      true: ["made equal", "give each coordinate an equal say"],
    },
  },
  neighbors: { label: "Neighbours", action: (most) => `join each to ${most} neighbours` },
  two_mode: {
    label: "Kinds of node",
    values: {
      false: ["one", "take both ends as one kind of node"],
      true: ["two", "keep two kinds of node apart"],
    },
  },
  header: {
    label: "First row",
    values: {
      true: ["a header", "take the first row as a header"],
      false: ["data", "take the first row as data"],
    },
  },
  delimiter: { label: "Separator", values: alike(DELIMITERS, (at) => `split the rows at ${at}`) },
  decimal: {
    label: "Decimal mark",
    values: alike({ point: "point", comma: "comma" }, (mark) => `read a decimal ${mark}`),
  },
  encoding: { label: "Text encoding", action: (name) => `read the text as ${name}` },
  duplicates: {
    label: "Repeated edges",
    values: {
      sum: ["add up", "add up repeated edges"],
      max: ["keep the highest", "keep the highest of repeated edges"],
    },
  },
  bad_edges: {
    label: "Faulty rows",
    values: {
      reject: ["refuse the file", "refuse faulty rows"],
      skip: ["leave out", "leave out the faulty rows"],
    },
  },
  sheet: { label: "Sheet", action: (name) => `read the sheet ${quoted(name)}` },
  member: { label: "File in the archive", action: (name) => `read the file ${quoted(name)}` },
  types: {
    label: "Types",
    // The server adds the one that it offers to those that were given.
    action: (types) => `read ${quoted(types.replace(/^.*:\w+,|:\w+$/g, ""))} as numbers`,
  },
  objective: { label: "Look for" },
  k: { label: "Number of clusters" },
  refine: { label: "Refinement" },
  balance: { label: "Balance" },
  min_size: { label: "At least" },
  max_size: { label: "At most" },
  connected: { label: "Keep each cluster connected" },
  components: { label: "Components" },
  max_k: { label: "Range" },
  outliers: { label: "Leave out outliers" },
};

/**
 * @param {string} name
 * @param {string} value
 * @returns {[word: string, action: string] | undefined}
 */
function wordsFor(name, value) {
  const values = SETTINGS[name]?.values ?? {};
  return Object.hasOwn(values, value) ? values[value] : undefined;
}

/** @type {(name: string, value: string) => string} A value as its field shows it. */
export const wordFor = (name, value) => wordsFor(name, value)?.[0] ?? value;

/**
 * What a whole choice does, as an order in lower case.
 * @param {Choice} choice
 */
export function actionOf(choice) {
  const order = Object.keys(SETTINGS);
  const actions = Object.entries(choice)
    .sort(([one], [other]) => order.indexOf(one) - order.indexOf(other))
    .map(
      ([name, value]) =>
        wordsFor(name, value)?.[1] ??
        SETTINGS[name]?.action?.(value, choice) ??
        `set ${quoted(SETTINGS[name]?.label ?? name)} to ${value}`,
    );
  return actions.filter(Boolean).join(", and ");
}

/** @param {Choice} choice */
export const choiceLabel = (choice) => actionOf(choice).replace(/^./, (it) => it.toUpperCase());
