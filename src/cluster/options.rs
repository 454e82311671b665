//! What can be asked of a hierarchy, and why a request may be refused.

use std::fmt;
use std::str::FromStr;

use super::Cancelled;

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
    /// What makes a partition good. By default, what the hierarchy was built for.
    pub objective: Option<Objective>,
    /// How much work goes into lowering the cut.
    pub refine: Refine,
    /// A cap on the passes of each run of moves.
    pub max_iterations: Option<u32>,
    /// From 0, the plain normalized cut, to 1: more draws the clusters toward equal volume.
    pub balance: f64,
    /// Which nodes are clustered.
    pub scope: Scope,
}

/// Which part of the curve of NAssoc over k to compute.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CurveOptions {
    /// Whose dendrogram is cut. By default, that of the objective that the hierarchy was built for.
    pub objective: Option<Objective>,
    /// The first k. By default 2, or 3 above 10,000 nodes.
    pub min_k: Option<usize>,
    /// The last k. By default the k of highest NAssoc, within a bound that follows the graph's size.
    pub max_k: Option<usize>,
    /// Which nodes are clustered.
    pub scope: Scope,
    /// Whether each k is refined by [`Refine::Nodes`] first.
    pub refined: bool,
}

/// What makes a partition good. Each objective has a dendrogram of its own.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The lowest normalized cut, as in the paper.
    #[default]
    Ncut,
    /// Communities: connected clusters of high modularity.
    Modularity,
}

/// How much work goes into lowering a cut. Without balance, none cuts more than the one before.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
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
#[non_exhaustive]
pub enum Scope {
    /// The whole graph.
    #[default]
    All,
    /// The component with the most nodes. The others have no label.
    Largest,
}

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
        /// What was asked for.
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
}

impl From<Cancelled> for CutError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl CutError {
    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self::InvalidOption { message: message.into() }
    }
}

impl CutOptions {
    /// The objective whose dendrogram is cut, if `unless_given` is the default objective. Balance
    /// starts from communities, since the lowest cuts are a giant and crumbs.
    pub(crate) fn dendrogram(&self, unless_given: Objective) -> Objective {
        if self.balance > 0.0 {
            Objective::Modularity
        } else {
            self.objective.unwrap_or(unless_given)
        }
    }

    pub(super) fn validate(&self) -> Result<(), CutError> {
        if !(0.0..=1.0).contains(&self.balance) {
            let given = self.balance;
            return Err(CutError::invalid(format!("balance must be from 0 to 1, not {given}")));
        }
        if self.balance > 0.0 && self.refine == Refine::None {
            return Err(CutError::invalid(
                "balance works by refining, so it cannot go with refine=none: \
                 choose nodes, multilevel or best",
            ));
        }
        Ok(())
    }
}

macro_rules! spellings {
    ($type:ident, $option:literal, $($variant:ident = $text:literal),+) => {
        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name in the API and on the command line.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text),+
                }
            }
        }

        impl FromStr for $type {
            type Err = CutError;

            fn from_str(text: &str) -> Result<Self, CutError> {
                Self::ALL.iter().copied().find(|value| value.as_str() == text).ok_or_else(|| {
                    let allowed = [$($text),+].join(", ");
                    CutError::invalid(format!("{} must be one of {allowed}, not {text:?}", $option))
                })
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(self.as_str())
            }
        }
    };
}

spellings!(
    Refine,
    "refine",
    None = "none",
    Nodes = "nodes",
    Multilevel = "multilevel",
    Best = "best"
);
spellings!(Objective, "objective", Ncut = "ncut", Modularity = "modularity");
spellings!(Scope, "components", All = "all", Largest = "largest");
