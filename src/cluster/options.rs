//! What can be asked of a hierarchy, and why a request may be refused.

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::{Cancelled, Objective};
use crate::advice::{Message, Remedy, UnknownValue, spelled};

/// How a cut of the dendrogram is turned into a partition.
///
/// ```
/// let mut options = ganc::CutOptions::default();
/// options.refine = ganc::Refine::Best;
/// options.balance = 0.25;
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct CutOptions {
    /// What makes a partition good. By default it is what the hierarchy was built for.
    pub objective: Option<Objective>,
    /// How much work goes into lowering the cut.
    pub refine: Refine,
    /// A cap on the passes of each run of moves.
    pub max_iterations: Option<u32>,
    /// From 0, the plain objective, to 1: more draws the clusters toward equal volume.
    pub balance: f64,
    /// Which nodes are clustered.
    pub scope: Scope,
    /// Whether points that belong to no group are [set aside](crate::Graph::without_outliers).
    pub outliers: bool,
    /// Whether no cluster may have two pieces within one component. By default only communities must
    /// not. Size limits come first, and a warning says if they have left a cluster in pieces.
    pub connected: Option<bool>,
    /// The fewest nodes that a cluster may have, or its least [load](super::Hierarchy::with_loads).
    pub min_size: Option<usize>,
    /// The most nodes that a cluster may have, or its most load.
    pub max_size: Option<usize>,
    /// Whether [given labels](super::Hierarchy::partition_from) are carried forward with as few changes as will
    /// do, and not refined. A cut of the dendrogram has none, and ignores it.
    pub update: bool,
    /// Whether the request has a `size_by`, so that a hierarchy without loads must refuse it.
    pub(crate) needs_loads: bool,
}

/// Which part of the curve of NAssoc over k to compute.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CurveOptions {
    /// The objective whose dendrogram is cut. By default it is the one that the hierarchy was built for.
    pub objective: Option<Objective>,
    /// The first k. By default it is 1 for communities, and otherwise 2, or 3 above 10,000 nodes.
    pub min_k: Option<usize>,
    /// The last k. By default it follows the k of the highest score, within a bound.
    pub max_k: Option<usize>,
    /// Which nodes are clustered.
    pub scope: Scope,
    /// Whether points that belong to no group are [set aside](crate::Graph::without_outliers).
    pub outliers: bool,
    /// Whether each k is refined by [`Refine::Nodes`] first.
    pub refined: bool,
    /// Whether the first peak is the k of the shortest codelength. By default that is sought from 1 to the number
    /// of nodes, and the range ends at about twice that k.
    pub by_codelength: bool,
}

/// How much work goes into lowering a cut. Without balance, none cuts more than the one before.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", parse_err_ty = CutError, parse_err_fn = unknown_refine)]
#[non_exhaustive]
pub enum Refine {
    /// The dendrogram's own cut.
    None,
    /// Single nodes move while that helps, as in the paper.
    #[default]
    Nodes,
    /// Whole groups of nodes move first.
    Multilevel,
    /// The best of several starts, each refined at length.
    Best,
}

/// Which nodes are clustered.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", parse_err_ty = CutError, parse_err_fn = unknown_scope)]
#[non_exhaustive]
pub enum Scope {
    /// The whole graph.
    #[default]
    All,
    /// The component with the most nodes. The others have no label.
    Largest,
}

spelled!(Objective, Refine, Scope);

/// Why there is no partition or curve.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CutError {
    /// The caller stopped it.
    #[error("the computation was cancelled")]
    Cancelled,
    /// There are not that many nodes.
    #[error("k = {k} is out of range: choose a k from 1 to {max}, the number of nodes to cluster")]
    KOutOfRange {
        /// The k that was asked for.
        k: usize,
        /// The highest k that has a partition.
        max: usize,
    },
    /// An option is out of range, or does not go with another.
    #[error("{message}")]
    InvalidOption {
        /// The cause and the allowed values.
        message: String,
    },
    /// No partition of this graph meets the request, as when its size limits do not add up.
    #[error(transparent)]
    Impossible(RequestError),
}

impl From<Cancelled> for CutError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Why a [`Request`](super::Request) makes no sense. It displays as the cause and the way out.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RequestError(pub(crate) Message);

impl RequestError {
    /// The changes that the message suggests, in its order.
    pub fn remedies(&self) -> Vec<Remedy> {
        self.0.remedies()
    }
}

impl From<RequestError> for CutError {
    fn from(error: RequestError) -> Self {
        Self::InvalidOption { message: error.to_string() }
    }
}

pub(super) fn unknown_objective(given: &str) -> CutError {
    unknown("objective", UnknownValue::of::<Objective>(given))
}

fn unknown_refine(given: &str) -> CutError {
    unknown("refine", UnknownValue::of::<Refine>(given))
}

fn unknown_scope(given: &str) -> CutError {
    unknown("components", UnknownValue::of::<Scope>(given))
}

fn unknown(option: &str, UnknownValue { given, allowed }: UnknownValue) -> CutError {
    CutError::InvalidOption { message: format!("{option} must be one of {allowed}, not {given:?}") }
}

impl CutOptions {
    pub(crate) fn has_size_limits(&self) -> bool {
        self.min_size.is_some() || self.max_size.is_some()
    }

    /// The options of the levels above the last, which alone is held to `max_size`.
    pub(crate) fn uncapped(&self) -> Self {
        Self { max_size: None, ..*self }
    }

    pub(super) fn validate(&self) -> Result<(), RequestError> {
        let message = if !(0.0..=1.0).contains(&self.balance) {
            let range = format!(" must be from 0 to 1, not {}", self.balance);
            Message::default().blame("balance").then(range)
        } else if self.balance > 0.0 && self.refine == Refine::None {
            Message::new("balance works by refining, so it cannot go with ")
                .mention("refine", Refine::None)
                .then(": choose nodes, multilevel or best, as in ")
                .offer("refine", Refine::Best)
        } else if [self.min_size, self.max_size].contains(&Some(0)) {
            let name = if self.min_size == Some(0) { "min_size" } else { "max_size" };
            Message::default().blame(name).then(" must be at least 1")
        } else if let Some((least, most)) = self.min_size.zip(self.max_size)
            && least > most
        {
            out_of_order(("min_size", least), ("max_size", most))
        } else {
            return Ok(());
        };
        Err(RequestError(message))
    }
}

fn out_of_order(
    (lower, low): (&'static str, usize),
    (upper, high): (&'static str, usize),
) -> Message {
    let start = Message::default().blame(lower).then(format!(" ({low}) must not exceed "));
    start.blame(upper).then(format!(" ({high})"))
}

impl CurveOptions {
    /// Each k of a refined curve costs a refinement.
    pub(super) const MAX_REFINED_SPAN: usize = 256;
    /// The highest k that the default range can start at. Without a graph, spans count from here.
    pub(super) const LATEST_FIRST: usize = 3;

    pub(super) fn validate(&self) -> Result<(), RequestError> {
        let (Some(last), most) = (self.max_k, Self::MAX_REFINED_SPAN) else { return Ok(()) };
        let first = self.min_k.unwrap_or(last.min(Self::LATEST_FIRST));
        let message = if first > last {
            out_of_order(("min_k", first), ("max_k", last))
        } else if self.refined && last - first >= most {
            Message::new(format!("a refined curve covers at most {most} values of k; try "))
                .offer("max_k", first + most - 1)
                .then(", raise ")
                .blame("min_k")
                .then(", or use the unrefined curve")
        } else {
            return Ok(());
        };
        Err(RequestError(message))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_word_is_an_invalid_option() {
        assert_eq!(Scope::Largest.as_str().parse(), Ok(Scope::Largest));
        let message = "components must be one of all, largest, not \"most\"".to_owned();
        assert_eq!("most".parse::<Scope>(), Err(CutError::InvalidOption { message }));
    }
}
