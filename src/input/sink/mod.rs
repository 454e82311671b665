//! Where the formats put what they read. A sink holds it to the limits, and makes the result.

mod graph;
mod labels;
mod points;
mod removals;
mod similar;

pub(super) use self::graph::{
    Distance, GraphSink, Names, Quantity, SIDES, Suspicion, SymmetryCheck, Weight, warn_redeclared,
    warn_undeclared,
};
pub(super) use self::labels::LabelSink;
pub(crate) use self::points::LoadedPoints;
pub(super) use self::points::{PointEntries, PointSink};
pub(super) use self::removals::Removals;
pub(super) use self::similar::similar_ids;
