//! Remarks that accompany a result without refusing it.

use serde::{Deserialize, Serialize};

/// Something that was assumed or looks suspect, with what to try about it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs, such as `dominant_cluster`.
    pub code: String,
    /// The explanation for people.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }
}
