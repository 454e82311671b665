//! Where the formats put what they read. A sink holds it to the limits, and makes the result.

mod entries;
mod graph;
mod labels;
mod points;
mod removals;
mod scales;
mod similar;

pub(super) use self::entries::PointEntries;
pub(super) use self::graph::{
    Distance, GraphSink, Names, Quantity, SIDES, SymmetryCheck, Weight, warn_redeclared,
    warn_undeclared,
};
pub(super) use self::labels::LabelSink;
pub(crate) use self::points::LoadedPoints;
pub(super) use self::points::PointSink;
pub(super) use self::removals::Removals;
pub(super) use self::similar::similar_ids;
