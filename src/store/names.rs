//! The names of spaces, aliases and graphs.
//!
//! Spaces are kept apart here. The store, the cache and the watchers find a graph only by a [`GraphId`], which
//! includes its space, and a client's text becomes one only through [`Space::graph`]. So a request cannot even
//! name a graph of another space.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub(super) const ID_LENGTH: usize = 32;
const MAX_NAME_LENGTH: usize = 100;
const DEFAULT_SPACE: &str = "default";

/// The graphs and aliases that some keys share, and that no other key can see.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Space(Option<Arc<str>>);

impl Space {
    pub(crate) fn is_default(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.as_deref().unwrap_or(DEFAULT_SPACE)
    }

    /// The graph that this space knows by the id `text`, if that is one.
    pub(crate) fn graph(&self, text: &str) -> Option<GraphId> {
        let is_id = text.len() == ID_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        is_id.then(|| match &self.0 {
            None => GraphId(text.into()),
            Some(space) => GraphId(format!("{space}/{text}").into()),
        })
    }
}

impl FromStr for Space {
    type Err = BadName;

    fn from_str(text: &str) -> Result<Self, BadName> {
        Ok(Self(Some(name(text)?).filter(|_| text != DEFAULT_SPACE)))
    }
}

/// The name of an alias, which means something only within a space.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct AliasName(Arc<str>);

impl AliasName {
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for AliasName {
    type Err = BadName;

    fn from_str(text: &str) -> Result<Self, BadName> {
        name(text).map(Self)
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error(
    "a name is up to {MAX_NAME_LENGTH} ASCII letters, digits and the signs - _ . and begins with a letter or digit"
)]
pub(crate) struct BadName;

/// A name needs no escapes in an address, a header or a log.
fn name(text: &str) -> Result<Arc<str>, BadName> {
    let is_plain = text.len() <= MAX_NAME_LENGTH
        && text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    is_plain.then(|| text.into()).ok_or(BadName)
}

/// One graph of one space. It is stored and logged as `SPACE/ID`, or in the default space as the id alone.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct GraphId(Arc<str>);

impl GraphId {
    pub(super) fn from_stored(text: &str) -> Self {
        Self(text.into())
    }

    /// The text that no graph of any space shares with it.
    pub(crate) fn qualified(&self) -> &str {
        &self.0
    }

    /// The id that clients know.
    pub(crate) fn public(&self) -> &str {
        self.0.split_once('/').map_or(&self.0, |(_, id)| id)
    }

    pub(super) fn space(&self) -> Space {
        Space(self.0.split_once('/').map(|(space, _)| space.into()))
    }
}

impl fmt::Display for GraphId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_names_a_graph_of_another_space() {
        let (id, red) = ("0f".repeat(16), "red".parse::<Space>().unwrap());
        let own = red.graph(&id).unwrap();
        assert_eq!((own.public(), own.space()), (&*id, red));
        let default: Space = "default".parse().unwrap();
        assert_eq!(default.graph(&id).unwrap().qualified(), id);
        for text in [own.qualified(), &own.qualified()[..ID_LENGTH], "", "a\0b", "' OR 1=1 --"] {
            assert_eq!(default.graph(text), None, "{text}");
        }
    }

    #[test]
    fn a_name_is_plain() {
        assert!("2026-01_nightly.v2".parse::<AliasName>().is_ok());
        for text in ["", "..", "-a", "a/b", "a b", "@a", "é", &"a".repeat(101)] {
            assert!(text.parse::<AliasName>().is_err() && text.parse::<Space>().is_err(), "{text}");
        }
    }
}
