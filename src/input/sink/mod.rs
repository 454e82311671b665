//! Where the formats put what they read. A sink holds it to the limits, and makes the result.

mod attributes;
mod graph;
mod labels;
mod matcher;
mod points;
mod removals;
mod similar;

pub(crate) use self::attributes::LoadedAttributes;
pub(super) use self::attributes::{AttributeSink, Cells, MOST_COLUMNS, fitting_columns};
pub(super) use self::graph::{
    Distance, GraphSink, Names, Quantity, SIDES, Suspicion, SymmetryCheck, Weight, warn_redeclared,
    warn_undeclared,
};
pub(super) use self::labels::LabelSink;
pub(super) use self::matcher::{Matcher, Nodes};
pub(crate) use self::points::LoadedPoints;
pub(super) use self::points::{PointEntries, PointSink, with_coordinates};
pub(super) use self::removals::Removals;
pub(super) use self::similar::similar_ids;
