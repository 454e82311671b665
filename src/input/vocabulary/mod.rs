//! The usual names of columns, keys and attributes. A list of words is a text with spaces.

mod nodes;
mod pairs;

pub(super) use self::nodes::{NodeKinds, is_attribute, is_heading, is_nomination, is_role, kinds};
pub(super) use self::pairs::{
    Pairing, all_ends, are_siblings, ends, is_source, may_be_span, names_ends,
};

/// Words that show a pair of columns to hold something other than nodes, as in `start_date`.
const NOT_NODES: &str = "time date year timestamp type port lat lon position";

/// Names of numbers that measure something, and so are no ids.
const MEASURES: &str = "age amount cost count datetime distance duration length price qty \
    quantity rating score weight";

/// Names for a weight, the most telling first. Distances and costs are not weights.
const WEIGHTS: &str = "weight weights wt w gewicht poids peso value strength count counts \
    frequency freq similarity combinedscore score amount n";

/// Words in the name of a distance, the most telling first.
const DISTANCES: &str = "distance distances dist dissimilarity length cost";

/// What each row of a ledger or a log is.
const RECORDS: &str = "entry line payment record row trans transaction transfer tx txn";

const AXES: &str = "x y z lat lon lng long latitude longitude";

/// Last words of the names of numbers that tell records or places apart, and measure nothing.
const CODES: &str = "id no nr number index idx key code zip zipcode postcode";

/// Words in the name of an amount, which could well be a weight.
const AMOUNTS: &str = "amount bytes count counts frequency intensity num packets passengers probability \
    qty quantity rating score similarity strength sum total trips value volume";

/// Further words in the name of a node's quantity.
const QUANTITIES: &str = "budget bytes count degree height income indegree load n num outdegree \
    population revenue salary size tenure total visits volume years";

/// What heads the rows of a table whose samples are in its columns.
const FEATURES: &str =
    "asv attribute feature gene genes metabolite otu probe protein taxon transcript variable";

/// Words in the name of a column of clusters.
const CLUSTERS: &str = "cluster community class group partition part membership module block";

/// What people draw between two nodes.
pub(super) const ARROWS: &[&str] = &["-", "--", "->", "-->", "<-", "<->", "=>", "→", "↔", "–", "—"];

/// What stands between two ids in one cell.
pub(super) const SPACED_ARROWS: &[&str] = &[" -> ", " -- ", " --> ", " <-> ", " => ", " → "];

/// Names of a node's display label, the most telling first.
pub(super) const DISPLAY_LABELS: &[&str] = &["label", "name", "title"];

const MONTHS: &str = "january february march april may june july august september october \
    november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

/// The usual kinds of interaction, which stand between the two nodes in Cytoscape's SIF.
pub(super) const INTERACTIONS: &[&str] = &["pp", "pd", "interacts with", "interacts-with"];

/// What databases, data frames and spreadsheets write for a missing value.
pub(super) const PLACEHOLDERS: &[&str] =
    &["NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "None", "\\N", "-", "?"];

/// The lower-case words and numbers in a name: `FromNode_ID2` has `from`, `node`, `id` and `2`.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for letter in name.chars().take(80) {
        let joins = before.is_alphanumeric()
            && before.is_numeric() == letter.is_numeric()
            && !(before.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if joins => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        before = letter;
    }
    words
}

/// Whether two names differ at most in letter case.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// Whether a column is the one that a parameter calls `wanted`. A header may begin with `#`.
pub(super) fn is_called(name: &str, wanted: &str) -> bool {
    let [name, wanted] =
        [name, wanted].map(|it| it.strip_prefix('#').filter(|it| !it.is_empty()).unwrap_or(it));
    same_name(name, wanted)
}

/// Whether a cell is empty or one of the [`PLACEHOLDERS`].
pub(super) fn is_missing(cell: &str) -> bool {
    cell.is_empty() || PLACEHOLDERS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether `word` is a month or a day of the week, in full or in three letters.
pub(super) fn is_calendar_word(word: &str) -> bool {
    let mut known = MONTHS.split(' ').chain(WEEKDAYS.split(' '));
    known.any(|known| [known, &known[..3]].iter().any(|it| it.eq_ignore_ascii_case(word)))
}

/// Whether `cell` is a date with its month in letters, such as `3 May 2020` or `Jan-20`.
pub(super) fn spells_date(cell: &str) -> bool {
    let words = words(cell);
    let is_other = |word: &String| {
        word.parse::<u32>().is_ok() || ["am", "pm", "utc", "gmt"].contains(&word.as_str())
    };
    words.iter().any(|word| is_calendar_word(word))
        && words.iter().all(|word| is_calendar_word(word) || is_other(word))
}

/// How surely `name` is that of an edge's weight: lower is surer, and 0 is `weight` itself.
pub(super) fn weight_rank(name: &str) -> Option<usize> {
    let words = words(name);
    let joined = words.concat();
    let known = WEIGHTS.split(' ').position(|known| known == joined).map(|rank| 2 * rank);
    let is_of_node = words.iter().all(|word| word == "weight" || pairs::is_end(word));
    known.or_else(|| (words.iter().any(|word| word == "weight") && !is_of_node).then_some(1))
}

/// Whether the weight called `name` is that of the nodes in the column `end`, as `author_weight` is.
pub(super) fn weighs(name: &str, end: &str) -> bool {
    let (words, of_end) = (words(name), words(end));
    words.len() > 1 && words.iter().all(|word| word == "weight" || of_end.contains(word))
}

/// How surely `name` is that of a distance: lower is surer.
pub(super) fn distance_rank(name: &str) -> Option<usize> {
    let words = words(name);
    let rank = DISTANCES.split(' ').position(|known| words.iter().any(|word| word == known))?;
    Some(2 * rank + usize::from(words.len() > 1))
}

/// Whether a higher number under this name may mean a looser tie.
pub(super) fn may_be_distance(name: &str) -> bool {
    distance_rank(name).is_some() || has_word(name, "duration")
}

/// Whether `name` is that of an axis or of a place on the globe.
pub(super) fn is_coordinate(name: &str) -> bool {
    matches!(&words(name)[..], [word] if is_in(word, AXES))
}

/// Whether a column of this name tends to say which class a row is in.
pub(super) fn is_class(name: &str) -> bool {
    label_rank(name).is_some() || has_word(name, "target species category")
}

/// Whether a column of this name is there to say which class a row is in. `class_size` is not.
pub(super) fn is_surely_class(name: &str) -> bool {
    ends_in(name, "class classes label labels target cluster species category")
}

/// Whether numbers under this name tell records or places apart.
pub(super) fn is_code(name: &str) -> bool {
    ends_in(name, CODES)
}

/// Whether whole numbers under this name are a node's quantity or its class, if the name tells.
pub(super) fn counts_something(name: &str) -> Option<bool> {
    let is_level = words(name).first().is_some_and(|it| it == "level") && words(name).len() == 2;
    if has_word(name, QUANTITIES) || has_word(name, MEASURES) || is_coordinate(name) {
        return Some(true);
    }
    (is_class(name) || is_code(name) || is_attribute(name) || is_level).then_some(false)
}

/// Whether `name` is that of things that are measured of each sample, such as genes.
pub(super) fn is_feature(name: &str) -> bool {
    words(name).first().is_some_and(|first| is_in(first.trim_end_matches("id"), FEATURES))
}

/// Whether `name` is like those that samples get, as `cell7`, `GSM101` or a cell's barcode are.
pub(super) fn is_sample(name: &str) -> bool {
    let words = words(name);
    let is_barcode = |word: &str| word.len() >= 12 && word.chars().all(|it| "acgt".contains(it));
    matches!(&words[..], [first, _, ..] if is_in(first, "sample cell patient subject gsm srr tcga gtex"))
        || words.iter().any(|word| is_barcode(word))
}

/// How well numbers under this name would do for weights, if at all: lower is better.
pub(super) fn suggestion_rank(name: &str) -> Option<usize> {
    let is_other = is_code(name)
        || is_coordinate(name)
        || ends_in(name, NOT_NODES)
        || ends_in(name, "start end month day ts");
    match weight_rank(name) {
        Some(_) => Some(0),
        None if is_other => None,
        None => Some(if has_word(name, AMOUNTS) { 1 } else { 2 }),
    }
}

pub(super) fn is_display_label(name: &str) -> bool {
    DISPLAY_LABELS.iter().any(|known| same_name(known, name))
}

/// How surely `name` is that of a column of clusters, such as `k8`: lower is surer. `label` comes last,
/// as it may be a node's display label.
pub(super) fn label_rank(name: &str) -> Option<usize> {
    let is_k = matches!(&words(name)[..], [k, number] if k == "k" && number.parse::<u32>().is_ok());
    (is_k || has_word(name, CLUSTERS))
        .then_some(0)
        .or_else(|| has_word(name, "label labels").then_some(1))
}

/// Whether `name` numbers rows or edges, and so is neither a node nor a weight.
pub(super) fn is_index(name: &str) -> bool {
    let indices =
        ["", "id", "index", "idx", "key", "no", "nr", "rowid", "edgeid", "suid", "unnamed0"];
    let name = words(name).concat();
    let thing = ["id", "no", "nr", "num", "number"].iter().find_map(|it| name.strip_suffix(it));
    indices.contains(&name.as_str()) || thing.is_some_and(|thing| is_in(thing, RECORDS))
}

/// Whether `name` is a word for a row of a table.
pub(super) fn is_record(name: &str) -> bool {
    is_in(&words(name).concat(), RECORDS)
}

/// Whether a column of this name holds something other than nodes, whatever its values.
pub(super) fn is_measure(name: &str) -> bool {
    weight_rank(name) == Some(0) || is_in(&words(name).concat(), NOT_NODES)
}

/// Whether numbers under this name are no ids.
pub(super) fn measures_numbers(name: &str) -> bool {
    ends_in(name, NOT_NODES) || ends_in(name, MEASURES)
}

/// Whether a row or column of this name adds up the others.
pub(super) fn names_sums(name: &str) -> bool {
    ["total", "grand total"].iter().any(|sums| name.eq_ignore_ascii_case(sums))
}

/// Whether a file or sheet of this name holds edges.
pub(super) fn names_edges(name: &str) -> bool {
    has_word(name, "edge edges edgelist links relationships connections")
}

/// Whether a file or sheet of this name holds nodes.
pub(super) fn names_nodes(name: &str) -> bool {
    has_word(name, "node nodes nodelist vertices")
}

fn ends_in(name: &str, list: &str) -> bool {
    words(name).last().is_some_and(|last| is_in(last, list))
}

fn has_word(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| is_in(word, list))
}

fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
