//! What makes a point another's neighbour.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use crate::advice::UnknownValue;

/// How [`Points`](super::Points) choose their neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Neighborhood {
    /// How many neighbours each point chooses, if there are that many others. The default is 15.
    pub neighbors: usize,
    /// How the distance between two points is measured.
    pub metric: Metric,
    /// Whether each coordinate is first given a mean of 0 and a variance of 1.
    pub standardize: bool,
}

impl Default for Neighborhood {
    fn default() -> Self {
        Self { neighbors: 15, metric: Metric::default(), standardize: false }
    }
}

impl Neighborhood {
    /// How many neighbours each of so many `points` has.
    pub(crate) fn among(&self, points: usize) -> usize {
        self.neighbors.min(points.saturating_sub(1))
    }

    /// Whether a point that is all zeros has no distance to others.
    pub(crate) fn needs_direction(&self) -> bool {
        self.metric == Metric::Cosine && !self.standardize
    }
}

/// The distance between two points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum Metric {
    /// The length of the straight line.
    #[default]
    Euclidean,
    /// The angle as seen from the origin, which suits embeddings.
    Cosine,
}
