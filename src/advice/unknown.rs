//! The refusal of a word, which names the words that are allowed.

use std::fmt::Display;

use strum::VariantArray;

/// A word that is not one of an option's values.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{given:?} is not one of {allowed}")]
pub struct UnknownValue {
    pub(crate) given: String,
    pub(crate) allowed: String,
}

impl UnknownValue {
    /// Refuses `given`, which spells no variant of `T`.
    pub(crate) fn of<T: VariantArray + Display>(given: &str) -> Self {
        let allowed: Vec<_> = T::VARIANTS.iter().map(T::to_string).collect();
        Self { given: given.to_owned(), allowed: allowed.join(", ") }
    }
}
