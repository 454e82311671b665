//! The usual names of columns, keys and attributes.

/// Names for the two ends of an edge, the most telling first.
const ENDS: &[(&str, &str)] = &[
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("orig", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("parent", "child"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("ego", "alter"),
    ("subject", "object"),
    ("head", "tail"),
    ("start", "end"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("source", "cible"),
    ("origen", "destino"),
    ("origem", "destino"),
];

/// Marks that make a pair of one word, as in `gene1` and `gene2`. Ids look like that too.
const MARKS: &[(&str, &str)] =
    &[("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"), ("x", "y")];

/// Words that add nothing to the name of an end, as in `FromNodeId`.
const FILLERS: &[&str] = &["id", "node", "nodeid", "vertex", "key", "name", "label"];

/// Words that show a pair of columns to hold something other than nodes, as in `start_date`.
const NOT_NODES: &[&str] =
    &["time", "date", "year", "timestamp", "type", "port", "lat", "lon", "position"];

/// Names for a weight, the most telling first. Distances and costs are not weights.
const WEIGHTS: &[&str] = &[
    "weight",
    "weights",
    "wt",
    "w",
    "gewicht",
    "poids",
    "peso",
    "value",
    "strength",
    "count",
    "counts",
    "frequency",
    "freq",
    "similarity",
    "combinedscore",
    "score",
    "amount",
    "n",
];

/// Words that head columns and hardly ever name a node.
const HEADINGS: &[&str] = &[
    "account",
    "actor",
    "author",
    "character",
    "col",
    "column",
    "customer",
    "entity",
    "friend",
    "gene",
    "id",
    "interactor",
    "item",
    "member",
    "name",
    "neighbor",
    "neighbour",
    "node",
    "partner",
    "person",
    "product",
    "protein",
    "row",
    "source",
    "target",
    "user",
    "vertex",
];

/// Words in the name of a column of clusters.
const CLUSTERS: &[&str] = &[
    "cluster",
    "community",
    "class",
    "group",
    "partition",
    "part",
    "membership",
    "module",
    "block",
];

/// What people draw between two nodes.
pub(super) const ARROWS: &[&str] = &["-", "--", "->", "-->", "<-", "<->", "=>", "→", "↔", "–", "—"];

/// The usual kinds of interaction, which stand between the two nodes in Cytoscape's SIF.
pub(super) const INTERACTIONS: &[&str] = &["pp", "pd", "interacts with", "interacts-with"];

/// What databases, data frames and spreadsheets write for a missing value.
pub(super) const PLACEHOLDERS: &[&str] =
    &["NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "None", "\\N", "-"];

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

/// How surely `name` is that of a weight: lower is surer, and 0 is `weight` itself.
pub(super) fn weight_rank(name: &str) -> Option<usize> {
    let words = words(name);
    let joined = words.concat();
    let known = WEIGHTS.iter().position(|&known| known == joined).map(|rank| 2 * rank);
    known.or_else(|| words.iter().any(|word| word == "weight").then_some(1))
}

/// How surely `name` is that of a column of clusters, such as `k8`: lower is surer. `label` comes last,
/// as it may be a node's display label.
pub(super) fn label_rank(name: &str) -> Option<usize> {
    let is_k = matches!(&words(name)[..], [k, number] if k == "k" && number.parse::<u32>().is_ok());
    (is_k || has_word(name, CLUSTERS))
        .then_some(0)
        .or_else(|| has_word(name, &["label", "labels"]).then_some(1))
}

/// Whether `name` numbers rows or edges, and so is neither a node nor a weight.
pub(super) fn is_index(name: &str) -> bool {
    let indices =
        ["", "id", "index", "idx", "key", "no", "nr", "rowid", "edgeid", "suid", "unnamed0"];
    indices.contains(&words(name).concat().as_str())
}

/// Whether a column of this name holds something other than nodes.
pub(super) fn is_measure(name: &str) -> bool {
    weight_rank(name) == Some(0) || NOT_NODES.contains(&words(name).concat().as_str())
}

pub(super) fn is_heading(name: &str) -> bool {
    has_word(name, HEADINGS)
}

/// Whether `name` may be that of an edge's first node.
pub(super) fn is_source(name: &str) -> bool {
    words(name).iter().any(|word| ENDS.iter().any(|(source, _)| source == word))
}

/// Two names that belong together as the ends of an edge.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) sign: Sign,
}

/// What shows two names to be the ends of an edge, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// `source` and `target`, or `FromNodeId` and `ToNodeId`.
    Named,
    /// `from_station` and `to_station`.
    Qualified,
    /// `gene1` and `gene2`, or `u` and `v`.
    Marked,
}

/// The best pair of ends among `names`.
pub(super) fn ends<'a>(names: impl Iterator<Item = &'a str>) -> Option<Ends> {
    let names: Vec<_> = names.take(100).map(words).collect();
    let with = |word: &str| -> Vec<(usize, String)> {
        names.iter().enumerate().filter_map(|(at, name)| Some((at, without(name, word)?))).collect()
    };
    let mut found = Vec::new();
    for (rank, (first, second)) in ENDS.iter().chain(MARKS).enumerate() {
        for ((source, rest), targets) in with(first).into_iter().map(|one| (one, with(second))) {
            let target = targets.iter().find(|(target, other)| *target != source && *other == rest);
            let Some(&(target, _)) = target else { continue };
            let filler = FILLERS.iter().position(|&filler| rest.starts_with(filler));
            let sign = match rest.split_whitespace().all(|word| FILLERS.contains(&word)) {
                _ if rank >= ENDS.len() => Sign::Marked,
                true => Sign::Named,
                false => Sign::Qualified,
            };
            found.push((
                (sign, rank, !rest.is_empty(), filler.unwrap_or(usize::MAX)),
                Ends { source, target, sign },
            ));
        }
    }
    found.into_iter().min_by_key(|&(order, _)| order).map(|(_, ends)| ends)
}

/// The rest of a name that has `word` in it and may hold nodes.
fn without(name: &[String], word: &str) -> Option<String> {
    if let [only] = name {
        let rest = only.strip_prefix(word)?;
        return (rest.is_empty() || FILLERS.contains(&rest)).then(|| rest.to_owned());
    }
    let rest: Vec<&str> = name.iter().map(String::as_str).filter(|&other| other != word).collect();
    (rest.len() < name.len() && !rest.iter().any(|word| NOT_NODES.contains(word)))
        .then(|| rest.join(" "))
}

/// Whether a file or sheet of this name holds edges.
pub(super) fn names_edges(name: &str) -> bool {
    has_word(name, &["edge", "edges", "edgelist", "links", "relationships", "connections"])
}

/// Whether a file or sheet of this name holds nodes.
pub(super) fn names_nodes(name: &str) -> bool {
    has_word(name, &["node", "nodes", "nodelist", "vertices"])
}

fn has_word(name: &str, any_of: &[&str]) -> bool {
    words(name).iter().any(|word| any_of.contains(&word.as_str()))
}
