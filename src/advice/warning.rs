//! Remarks that accompany a result without refusing it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Message, Remedy, Spelling};

/// Something that was assumed or looks suspect, with what to try about it.
#[derive(Debug, Clone, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs, such as `dominant_cluster`.
    pub code: String,
    /// The explanation for people.
    pub message: String,
    /// What the message suggests, in its order. Warnings that version 0.1 stored have none.
    #[serde(default)]
    #[cfg_attr(feature = "server", schema(required))]
    pub remedies: Vec<Remedy>,
    /// Each whole way out, as parameters to add to the request, the likeliest first. Warnings that
    /// earlier versions stored have none.
    #[serde(default)]
    #[cfg_attr(feature = "server", schema(required))]
    pub choices: Vec<BTreeMap<String, String>>,
    /// What `message` was written from. It is not stored.
    #[serde(skip)]
    source: Option<Message>,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<Message>) -> Self {
        let source = message.into();
        Self {
            code: code.to_owned(),
            message: source.to_string(),
            remedies: source.remedies(),
            choices: source.choices(),
            source: Some(source),
        }
    }

    /// The same warning, with some `words` before its message.
    pub(crate) fn preceded_by(self, words: &'static str) -> Self {
        let source = self.source.map(|source| Message::new(words).then(source));
        Self { message: format!("{words}{}", self.message), source, ..self }
    }

    /// The message in another interface's spelling.
    pub(crate) fn spelled(&self, spelling: Spelling) -> String {
        self.source.as_ref().map_or_else(|| self.message.clone(), |source| source.spelled(spelling))
    }
}

/// A warning equals its stored copy.
impl PartialEq for Warning {
    fn eq(&self, other: &Self) -> bool {
        (&self.code, &self.message, &self.remedies, &self.choices)
            == (&other.code, &other.message, &other.remedies, &other.choices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_warning_loads_with_or_without_remedies() {
        let warning = Warning::new("odd", Message::new("try ").offer("weight", "none"));
        let stored = serde_json::to_string(&warning).unwrap();
        assert_eq!(serde_json::from_str::<Warning>(&stored).unwrap(), warning);

        let old = r#"{"code": "odd", "message": "try weight=none"}"#;
        let old: Warning = serde_json::from_str(old).unwrap();
        assert_eq!((old.message, old.remedies), (warning.message, Vec::new()));
    }
}
