//! What the name of a column says of the nodes in it.

use super::pairs::is_end;
use super::{ends, has_word, words};

/// Words that head columns and hardly ever name a node.
const HEADINGS: &str = "account actor author character col column customer entity friend gene id \
    interactor item level member name neighbor neighbour node partner person product protein row \
    source target user vertex";

/// The roles that people have. Two columns of these hold the same people.
const PEOPLE: &str = "account actor advisee advisor author boss borrower buyer client coauthor \
    contact customer developer director employee follower friend giver investor lender listener \
    manager mentee mentor member patient payee payer person player reader reviewer seller speaker \
    student supervisor taker uid user viewer visitor voter";

/// Things that people rate, buy, write, join or study, each kind with numbers of its own.
const THINGS: &str = "ad album anime app article artist basket book business category channel \
    class club committee company compound course disease doc document drug event film game genre \
    group hotel iid ingredient invoice item job joke journal keyword location meeting movie order \
    organization page paper patent pathway place plant playlist pollinator post product project \
    question recipe repo restaurant school shop skill sku song store tag team thread topic track \
    venue video";

/// Roles of an edge's ends that are neither people nor numbered things.
const ROLES: &str = "airport away bait cause city consumer effect exporter home host importer \
    ligand loser parasite predator prey receptor regulator resource species station term tf who \
    whom winner word";

/// What is said of a node, and seldom is one.
const ATTRIBUTES: &str = "age category class cluster color colour community country department \
    dept gender grade group language organism party race region role sex status type";

/// The people whom a survey asks its respondents to name.
const NOMINATIONS: &str = "advisor alter choice contact friend neighbor neighbour nomination \
    nominee parent partner peer pick";

/// Whether a name heads columns and is hardly ever a node's.
pub(crate) fn is_heading(name: &str) -> bool {
    has_word(name, HEADINGS)
}

/// Whether a column of this name tends to hold nodes.
pub(crate) fn is_role(name: &str) -> bool {
    is_heading(name)
        || kind(name).or(last_among(name, ROLES)).is_some()
        || words(name).iter().any(|word| is_end(word))
}

pub(crate) fn is_attribute(name: &str) -> bool {
    last_among(name, ATTRIBUTES).is_some() && !has_word(name, "id")
}

pub(crate) fn is_nomination(name: &str) -> bool {
    last_among(name, NOMINATIONS).is_some()
}

/// Whether two columns hold the same kind of node, as far as their names tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum NodeKinds {
    Same,
    Unsure,
    Different,
}

pub(crate) fn kinds(source: &str, target: &str) -> NodeKinds {
    let (one, other) = (words(source), words(target));
    let is_qualified_id = |words: &[String]| matches!(words, [_, .., id] if id == "id");
    let is_relative = |word: &String| {
        is_end(word) || (word != "id" && one.contains(word) && other.contains(word))
    };
    match [source, target].map(kind) {
        _ if ends([source, target].into_iter()).is_some() => NodeKinds::Same,
        [Some(one), Some(other)] if one == other => NodeKinds::Same,
        [Some(_), Some(_)] => NodeKinds::Different,
        _ if has_word(source, "feature attribute") != has_word(target, "feature attribute") => {
            NodeKinds::Unsure
        }
        _ if one.iter().chain(&other).any(is_relative) => NodeKinds::Same,
        [Some(thing), None] | [None, Some(thing)] if thing != PEOPLE => NodeKinds::Unsure,
        _ if is_qualified_id(&one) && is_qualified_id(&other) => NodeKinds::Unsure,
        _ => NodeKinds::Same,
    }
}

/// The kind of node in a column called `name`: one of `THINGS`, or all of `PEOPLE`.
fn kind(name: &str) -> Option<&'static str> {
    last_among(name, PEOPLE).map(|_| PEOPLE).or_else(|| last_among(name, THINGS))
}

/// The last word of `name` that is in `list`, also as in `users` or `userid`.
fn last_among(name: &str, list: &'static str) -> Option<&'static str> {
    let is = |word: &str, known: &str| {
        word.strip_prefix(known).is_some_and(|it| ["", "s", "id"].contains(&it))
    };
    words(name).iter().rev().find_map(|word| list.split(' ').find(|known| is(word, known)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_kinds_need_names_that_are_known_to_differ() {
        let cases = [
            (NodeKinds::Different, &["userId movieId", "userid itemid", "ORDER_ID Products"][..]),
            (NodeKinds::Unsure, &["bee_id flower_id", "who film", "node feature_id"]),
            (NodeKinds::Same, &["user_id friend_id", "id manager_id", "post_id parent_id", "1 2"]),
            (NodeKinds::Same, &["from_user to_user", "page_id linked_page_id", "left right"]),
        ];
        for (expected, pairs) in cases {
            for (source, target) in pairs.iter().filter_map(|pair| pair.split_once(' ')) {
                assert_eq!(kinds(source, target), expected, "{source} {target}");
            }
        }
    }
}
