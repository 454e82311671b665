//! The values deep inside a record. They are never ids or labels, but may be an edge's weight or a node's attributes.

use super::lexer::{JsonType, Lexer};
use crate::Strings;
use crate::input::formats::weigher::Weigher;
use crate::input::{error::Result, vocabulary::same_name};

/// Keys whose objects hold an edge's own attributes.
const ATTRIBUTE_KEYS: &str = "attrs attr attribs attributes props properties data meta metadata \
    extra extras fields info details payload";
/// Endings of keys whose objects say how to draw an edge, as `labelFont` does.
const STYLE_KEYS: &[&str] = &["font", "style", "label", "graphics", "viz"];

/// A document may hold any amount of other data. Beyond so many values only a `weight` is kept.
const KEPT: usize = 64;
/// The longest path or value that is kept.
const DETAIL_BYTES: usize = 256;

/// How likely a nested value is to be the edge's weight. Each object around it can only lower that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relevance {
    /// The value is in a list or is about drawing, so it is the weight only if the caller says so.
    Incidental,
    /// The value's path must name a weight: `stats.weight` does, and `distance.value` does not.
    Qualified,
    /// The value counts as one of the edge's own members.
    Own,
}

#[derive(Default, Clone)]
pub(super) struct Details {
    /// The path of each value, such as `stats.weight`.
    paths: Strings,
    values: Strings,
    relevances: Vec<Relevance>,
}

impl Details {
    pub(super) fn clear(&mut self) {
        self.paths.clear();
        self.values.clear();
        self.relevances.clear();
    }

    pub(super) fn heap_size(&self) -> usize {
        self.paths.heap_size() + self.values.heap_size()
    }

    /// Adds the values of the object that was peeked at `path`, with at most this `relevance`.
    pub(super) fn read(
        &mut self,
        path: &str,
        relevance: Relevance,
        lexer: &mut Lexer,
    ) -> Result<()> {
        if path.len() > DETAIL_BYTES {
            return lexer.skip(JsonType::Object);
        }
        let (relevance, mut key) = (relevance.min(relevance_below(last_key(path))), String::new());
        lexer.enter()?;
        while let Some(kind) = lexer.member(&mut key)? {
            let capacity = if key.eq_ignore_ascii_case("weight") { 2 * KEPT } else { KEPT };
            match kind {
                JsonType::Object => self.read(&[path, ".", &key].concat(), relevance, lexer)?,
                _ if self.paths.len() >= capacity || key.len() > DETAIL_BYTES => {
                    lexer.skip(kind)?
                }
                _ => {
                    let value = match kind {
                        JsonType::Array => lexer.skip(kind).map(|()| "null")?,
                        _ => lexer.scalar(kind)?,
                    };
                    self.paths.push(&[path, ".", &key].concat());
                    self.values.push(if value.len() > DETAIL_BYTES { "null" } else { value });
                    self.relevances.push(relevance);
                }
            }
        }
        Ok(())
    }

    /// The names and values of all that is not null, not in a list, and not about drawing.
    pub(super) fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = self.paths.iter().zip(self.values.iter()).zip(&self.relevances);
        all.filter_map(|((path, value), relevance)| match relevance {
            _ if value == "null" => None,
            Relevance::Incidental => None,
            Relevance::Qualified => Some((path, value)),
            Relevance::Own => Some((last_key(path), value)),
        })
    }

    /// Offers the values. This must precede the edge's own members, so that those win a tie.
    pub(super) fn offer(&self, weigher: &mut Weigher) {
        let all = self.paths.iter().zip(self.values.iter()).zip(&self.relevances);
        for ((path, value), &relevance) in all {
            let (key, asked_for) = (last_key(path), weigher.asked_for());
            let is_asked_for = |name| asked_for.is_some_and(|wanted| same_name(wanted, name));
            let name = match relevance {
                _ if is_asked_for(path) => path,
                Relevance::Incidental => {
                    weigher.mention(path, value);
                    continue;
                }
                Relevance::Qualified if !is_asked_for(key) => path,
                Relevance::Qualified | Relevance::Own => key,
            };
            weigher.offer(name, value);
        }
    }
}

fn last_key(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

fn relevance_below(key: &str) -> Relevance {
    let key = key.to_ascii_lowercase();
    if ATTRIBUTE_KEYS.split(' ').any(|known| known == key) {
        Relevance::Own
    } else if STYLE_KEYS.iter().any(|ending| key.ends_with(ending)) {
        Relevance::Incidental
    } else {
        Relevance::Qualified
    }
}
