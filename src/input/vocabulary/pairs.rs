//! Names that belong together as the two ends of an edge.

use super::{NOT_NODES, has_word, is_in, words};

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
const MARKS: &[(&str, &str)] = &[
    ("1", "2"),
    ("a", "b"),
    ("0", "1"),
    ("u", "v"),
    ("i", "j"),
    ("x", "y"),
    ("l", "r"),
    ("left", "right"),
];

/// Words that add nothing to the name of an end, as in `FromNodeId`.
const FILLERS: &[&str] = &["id", "node", "nodeid", "vertex", "key", "name", "label"];

/// Whether `name` may be that of an edge's first node.
pub(crate) fn is_source(name: &str) -> bool {
    words(name).iter().any(|word| ENDS.iter().any(|(source, _)| source == word))
}

/// Two names that belong together as the ends of an edge.
#[derive(Clone, Copy)]
pub(crate) struct NamedEnds {
    pub(crate) source: usize,
    pub(crate) target: usize,
    pub(crate) pairing: Pairing,
}

/// What shows two names to be the ends of an edge, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pairing {
    /// The names are like `source` and `target`, or `FromNodeId` and `ToNodeId`.
    Named,
    /// The names are like `from_station` and `to_station`.
    Qualified,
    /// The names are like `gene1` and `gene2`, or `u` and `v`.
    Marked,
}

/// The best pair of ends among `names`.
pub(crate) fn ends<'a>(names: impl Iterator<Item = &'a str>) -> Option<NamedEnds> {
    all_ends(names).first().copied()
}

/// Whether `names` have an unmistakable pair, such as `source` and `target`.
pub(crate) fn names_ends<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    ends(names).is_some_and(|ends| ends.pairing == Pairing::Named)
}

/// Every pair of ends among `names`, the best first.
pub(crate) fn all_ends<'a>(names: impl Iterator<Item = &'a str>) -> Vec<NamedEnds> {
    let names: Vec<_> = names.take(100).map(words).collect();
    let with = |word: &str| -> Vec<(usize, String)> {
        names.iter().enumerate().filter_map(|(at, name)| Some((at, without(name, word)?))).collect()
    };
    let mut found = Vec::new();
    for (rank, (first, second)) in ENDS.iter().chain(MARKS).enumerate() {
        let sources = with(first);
        let targets = if sources.is_empty() { Vec::new() } else { with(second) };
        for (source, rest) in sources {
            let target = targets.iter().find(|(target, other)| *target != source && *other == rest);
            let Some(&(target, _)) = target else { continue };
            let filler = FILLERS.iter().position(|&filler| rest.starts_with(filler));
            let pairing = match rest.split_whitespace().all(|word| FILLERS.contains(&word)) {
                _ if rank >= ENDS.len() => Pairing::Marked,
                true => Pairing::Named,
                false => Pairing::Qualified,
            };
            found.push((
                (pairing, rank, !rest.is_empty(), filler.unwrap_or(usize::MAX)),
                NamedEnds { source, target, pairing },
            ));
        }
    }
    found.sort_by_key(|&(order, _)| order);
    found.into_iter().map(|(_, ends)| ends).collect()
}

/// The rest of a name that has `word` in it and may hold nodes.
fn without(name: &[String], word: &str) -> Option<String> {
    if let [only] = name {
        let rest = only.strip_prefix(word)?;
        return (rest.is_empty() || FILLERS.contains(&rest)).then(|| rest.to_owned());
    }
    let rest: Vec<&str> = name.iter().map(String::as_str).filter(|&other| other != word).collect();
    (rest.len() < name.len() && !rest.iter().any(|word| is_in(word, NOT_NODES)))
        .then(|| rest.join(" "))
}

/// Whether `word` says of which end a column speaks, as in `source_weight`.
pub(super) fn is_end(word: &str) -> bool {
    ["node", "vertex"].contains(&word)
        || ENDS.iter().any(|&(one, other)| word == one || word == other)
}

/// Whether a source of this name may also be the start of a span of time.
pub(crate) fn may_be_span(source: &str) -> bool {
    has_word(source, "start from von") && !has_word(source, "id node vertex")
}

/// Whether two names differ only in their final number, as `V1` and `V2` do.
pub(crate) fn are_siblings(one: &str, other: &str) -> bool {
    let stems = [one, other].map(|name| {
        Some(name.trim_end_matches(|letter: char| letter.is_ascii_digit())).filter(|&it| it != name)
    });
    stems[0].is_some() && stems[0] == stems[1]
}
