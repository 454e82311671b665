//! The values deep inside a record. They are never ids or labels, but one may be the weight.

use super::lexer::{Kind, Lexer};
use crate::Strings;
use crate::input::formats::weigher::Weigher;
use crate::input::{error::Result, vocabulary::same_name};

/// Keys whose objects hold an edge's own attributes.
const BAGS: &[&str] = &[
    "attrs",
    "attr",
    "attribs",
    "attributes",
    "props",
    "properties",
    "data",
    "meta",
    "metadata",
    "extra",
    "extras",
    "fields",
    "info",
    "details",
    "payload",
];
/// Endings of keys whose objects say how to draw an edge, as `labelFont` does.
const LOOKS: &[&str] = &["font", "style", "label", "graphics", "viz"];

/// A document may hold any amount of other data. Beyond so many values only a `weight` is kept.
const KEPT: usize = 64;
/// The longest path or value that is kept.
const DETAIL_BYTES: usize = 256;

/// What a value is to the edge that holds it. Each object on the way can only lower that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// One of a list, or a matter of drawing: the weight only if the caller says so.
    Aside,
    /// Its path must name a weight: `stats.weight` does, and `distance.value` does not.
    Qualified,
    /// As good as one of the edge's own members.
    Own,
}

#[derive(Default)]
pub(super) struct Details {
    /// Such as `stats.weight`.
    paths: Strings,
    values: Strings,
    standings: Vec<Standing>,
}

impl Details {
    pub(super) fn clear(&mut self) {
        self.paths.clear();
        self.values.clear();
        self.standings.clear();
    }

    /// Adds the values of the object that was peeked at `path`, with at most this `standing`.
    pub(super) fn read(&mut self, path: &str, standing: Standing, lexer: &mut Lexer) -> Result<()> {
        if path.len() > DETAIL_BYTES {
            return lexer.skip(Kind::Object);
        }
        let (standing, mut key) = (standing.min(standing_below(last_key(path))), String::new());
        lexer.enter()?;
        while let Some(kind) = lexer.member(&mut key)? {
            let room = if key.eq_ignore_ascii_case("weight") { 2 * KEPT } else { KEPT };
            match kind {
                Kind::Object => self.read(&[path, ".", &key].concat(), standing, lexer)?,
                _ if self.paths.len() >= room || key.len() > DETAIL_BYTES => lexer.skip(kind)?,
                _ => {
                    let value = match kind {
                        Kind::Array => lexer.skip(kind).map(|()| "null")?,
                        _ => lexer.scalar(kind)?,
                    };
                    self.paths.push(&[path, ".", &key].concat());
                    self.values.push(if value.len() > DETAIL_BYTES { "null" } else { value });
                    self.standings.push(standing);
                }
            }
        }
        Ok(())
    }

    /// Call it before the edge's own members are offered, so that those win a tie.
    pub(super) fn offer(&self, weigher: &mut Weigher) {
        let all = self.paths.iter().zip(self.values.iter()).zip(&self.standings);
        for ((path, value), &standing) in all {
            let (key, asked_for) = (last_key(path), weigher.asked_for());
            let is_asked_for = |name| asked_for.is_some_and(|wanted| same_name(wanted, name));
            let name = match standing {
                _ if is_asked_for(path) => path,
                Standing::Aside => {
                    weigher.mention(path, value);
                    continue;
                }
                Standing::Qualified if !is_asked_for(key) => path,
                Standing::Qualified | Standing::Own => key,
            };
            weigher.offer(name, value);
        }
    }
}

fn last_key(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

fn standing_below(key: &str) -> Standing {
    let key = key.to_ascii_lowercase();
    if BAGS.contains(&key.as_str()) {
        Standing::Own
    } else if LOOKS.iter().any(|ending| key.ends_with(ending)) {
        Standing::Aside
    } else {
        Standing::Qualified
    }
}
