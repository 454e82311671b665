//! What a file holds, and which options go with that.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::error::{ErrorKind, ReadError, Result};
use super::{Format, ReadOptions};
use crate::advice::{Message, UnknownValue};
use crate::{Duplicates, Neighborhood};

/// What a file holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum FileKind {
    /// A graph, in which a higher weight is a closer tie.
    #[default]
    Edges,
    /// A point in each row. Each is joined to its nearest neighbours.
    Points,
    /// A matrix or a list of distances. Each node is joined to its nearest neighbours.
    Distances,
}

/// Lists of neighbours are kept sorted, which would be slow for longer ones.
const MOST_NEIGHBORS: usize = 1000;

impl ReadOptions {
    pub(super) fn has_distances(&self) -> bool {
        self.kind == Some(FileKind::Distances)
    }

    pub(super) fn neighborhood(&self) -> Neighborhood {
        let usual = Neighborhood::default();
        Neighborhood {
            neighbors: self.neighbors.unwrap_or(usual.neighbors),
            metric: self.metric.unwrap_or(usual.metric),
            standardize: self.standardize.unwrap_or(usual.standardize),
        }
    }

    /// Refuses an option that would have no effect on this kind of file.
    pub(super) fn check_kind(&self) -> Result<()> {
        use FileKind::{Distances, Edges, Points};
        use Format::{Csv, Json, Npy, Npz, Parquet, Xlsx};
        let is_for_graphs = |format| ![Csv, Xlsx, Parquet, Json, Npy, Npz].contains(&format);
        let rules: [(_, _, &[FileKind]); 12] = [
            ("metric", self.metric.is_some(), &[Points]),
            ("standardize", self.standardize.is_some(), &[Points]),
            ("id", self.id.is_some(), &[Points]),
            ("columns", !self.columns.is_empty(), &[Points]),
            ("neighbors", self.neighbors.is_some(), &[Points, Distances]),
            ("source", self.source.is_some(), &[Edges, Distances]),
            ("target", self.target.is_some(), &[Edges, Distances]),
            ("weight", self.weight_name().is_some(), &[Edges, Distances]),
            ("weight", self.ignores_weights(), &[Edges]),
            ("two_mode", self.two_mode == Some(true), &[Edges, Distances]),
            ("duplicates", self.duplicates != Duplicates::default(), &[Edges]),
            ("format", self.format.is_some_and(is_for_graphs), &[Edges, Distances]),
        ];
        let kind = self.kind.unwrap_or_default();
        let misfit =
            rules.into_iter().find(|(_, is_given, kinds)| *is_given && !kinds.contains(&kind));
        let (code, message) = match (misfit, self.neighbors) {
            (Some((name, _, kinds)), _) => (
                "invalid_combination",
                Message::new("this value of ")
                    .blame(name)
                    .then(" does not apply to ")
                    .mention("kind", kind)
                    .then("; leave it out, or use ")
                    .offer("kind", kinds[0]),
            ),
            (None, Some(neighbors)) if !(1..=MOST_NEIGHBORS).contains(&neighbors) => (
                "invalid_parameter",
                Message::new(format!("give a number from 1 to {MOST_NEIGHBORS} as "))
                    .blame("neighbors"),
            ),
            _ => return Ok(()),
        };
        Err(ReadError::new(ErrorKind::BadOption, code, message))
    }
}
