//! The hierarchy, its cuts and their refinement. `docs/algorithm.md` has the mathematics.

mod accumulator;
mod agglomerate;
mod agreement;
mod bisection;
mod communities;
mod components;
mod connectivity;
mod contraction;
mod curve;
mod cut_index;
mod cutter;
mod dendrogram;
mod frontier;
mod given;
mod hierarchy;
mod layout;
mod level;
mod limits;
mod nested;
mod objective;
mod options;
mod ordered;
mod partition;
mod pieces;
mod provenance;
mod quotient;
mod refine;
mod request;
mod scratch;
mod structure;
mod subtrees;
mod summary;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod update;
mod warnings;

pub(crate) use crate::control::{Cancelled, Control};
pub(crate) use agreement::Agreement;
pub use curve::{Curve, Peak};
pub(crate) use dendrogram::InvalidMerges;
pub use dendrogram::Merge;
pub use hierarchy::Hierarchy;
pub use nested::LevelsPlan;
pub use objective::Objective;
pub(crate) use objective::TreeKind;
pub use options::{CurveOptions, CutError, CutOptions, Refine, RequestError, Scope};
pub use partition::{Cluster, Flow, Link, Partition};
pub use provenance::Change;
pub(crate) use provenance::Moves;
pub use request::{K, Plan, Request, Select};
pub(crate) use request::{TreePlan, leave_out};
pub(crate) use structure::Structure;
