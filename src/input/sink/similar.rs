//! Ids are kept as typed, so two spellings of what was meant as one are two nodes.

use unicode_normalization::UnicodeNormalization;

use crate::Warning;
use crate::graph::numeral;
use crate::input::error::listed;

/// A warning if two of a `few` ids are alike, or one of them and one of any number of `others`.
pub(crate) fn similar_ids<'i>(
    few: impl Iterator<Item = &'i str>,
    others: impl IntoIterator<Item = &'i str>,
) -> Option<Warning> {
    let is_short = |id: &&str| id.len() < 200;
    let mut spellings = foldhash::HashMap::default();
    let among = few.filter(is_short).find_map(|id| {
        let first = *spellings.entry(normalized(id)).or_insert(id);
        (first != id).then_some([first, id])
    });
    let mut others = others.into_iter().take_while(|_| !spellings.is_empty()).filter(is_short);
    let twins =
        among.or_else(|| others.find_map(|id| Some([id, spellings.get(&normalized(id))?])))?;
    let message = format!(
        "ids are kept as typed, so {} are two nodes; if they are one, write them alike",
        listed(twins)
    );
    Some(Warning::new("similar_ids", message))
}

/// Removes from `id` its letter case, a final point, the `.0` that a data frame gives whole
/// numbers, and the ways that Unicode has to write one letter or blank.
fn normalized(id: &str) -> String {
    let id = id.strip_suffix(".0").filter(|whole| numeral(whole).is_some()).unwrap_or(id);
    let id: String = id.nfkc().collect();
    // Among short codes, `a` and `A` are usually meant to differ.
    if id.len() < 3 { id } else { id.trim_end_matches('.').to_lowercase() }
}
