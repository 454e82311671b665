//! What is told of a graph's attributes.

use serde::{Deserialize, Serialize};

use super::parsed::Parsed;
use crate::Attributes;
use crate::graph::{Attribute, AttributeType, Values};

/// The attributes of a graph's nodes, without their values.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = AttributeSummary))]
pub(crate) struct Summary {
    /// How many nodes have a row, or in a graph's own file any value.
    matched: usize,
    /// How many rows matched no node, and were left out.
    unmatched: u64,
    pub(crate) columns: Vec<ColumnSummary>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = Attribute))]
pub(crate) struct ColumnSummary {
    pub(crate) name: String,
    #[cfg_attr(feature = "server", schema(inline))]
    pub(crate) r#type: AttributeType,
    /// How many nodes have no value.
    missing: usize,
    /// For categories and text, how many different values there are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    distinct: Option<usize>,
}

impl Summary {
    pub(crate) const EMPTY: Self = Self { matched: 0, unmatched: 0, columns: Vec::new() };

    pub(crate) fn new(attributes: &Attributes, matched: usize, unmatched: u64) -> Self {
        let summary = |column: &Attribute| ColumnSummary {
            name: column.name.clone(),
            r#type: column.r#type(),
            missing: column.iter().filter(Option::is_none).count(),
            distinct: match &column.values {
                Values::Number(_) => None,
                Values::Category(coded) | Values::Text(coded) => Some(coded.texts.len()),
            },
        };
        Self { matched, unmatched, columns: attributes.columns().iter().map(summary).collect() }
    }

    /// The summary of those that came with a file.
    pub(crate) fn of_upload(parsed: &Parsed) -> Self {
        let (attributes, report) = (parsed.attributes(), parsed.findings().0);
        Self::new(attributes, attributes.described_count(), report.unmatched_rows.unwrap_or(0))
    }
}
