//! Points that are to be assigned to the clusters of others, and change nothing.

use super::points::aligned;
use crate::input::context::Context;
use crate::input::error::{ErrorKind, ReadError, Result};
use crate::input::sink::{LoadedPoints, PointSink};
use crate::input::source::ByteSource;
use crate::input::{FileKind, ReadOptions, Report, dispatch};
use crate::points::{Assigned, Locator};
use crate::{Cancelled, Control, Graph, Points, Warning};

/// The most points that are assigned at a time.
const MOST_NEW: u64 = 100_000;

pub(crate) struct NewPoints {
    pub(crate) points: Points,
    pub(crate) warnings: Vec<Warning>,
}

/// New points, and their clusters in a partition into `k`.
pub(crate) struct Assignments {
    pub(crate) new: NewPoints,
    pub(crate) k: usize,
    pub(crate) assigned: Vec<Assigned>,
}

impl NewPoints {
    /// [Assigns](Locator::assign) them to the `k` clusters of a `graph`.
    pub(crate) fn assign(
        self,
        locator: &Locator,
        graph: &Graph,
        k: usize,
        label: impl Fn(u32) -> Option<u32> + Sync,
        control: &Control,
    ) -> std::result::Result<Assignments, Cancelled> {
        Ok(Assignments {
            assigned: locator.assign(&self.points, graph, label, control)?,
            new: self,
            k,
        })
    }
}

/// The points in `source`, with the coordinates of those that were read as `previous` says.
pub(crate) fn read(
    source: ByteSource,
    previous: &Report,
    given: &ReadOptions,
) -> Result<NewPoints> {
    let (original, &Report { metric, standardize, .. }) = (previous.origin(), previous);
    let options = ReadOptions {
        kind: Some(FileKind::Points),
        metric,
        standardize,
        keep_attributes: Some(false),
        ..given.clone()
    };
    let mut sink = PointSink::new(Context::after(original, &options)?);
    dispatch::read(source, &mut sink)?;
    sink.cx.hold(2 * sink.heap_size())?;
    let LoadedPoints { mut points, mut report, mut warnings, .. } = sink.finish_as_read()?;
    if points.ids().len() as u64 > MOST_NEW {
        let text = format!(
            "more than {MOST_NEW} points are to be assigned; send them in several requests"
        );
        return Err(ReadError::new(ErrorKind::TooLarge, "too_many_points", text));
    }
    // One embedding is saved as a flat array, which otherwise is a column of points.
    if report.dimensions == Some(1)
        && report.id.is_none()
        && Some(points.ids().len()) == original.dimensions
    {
        (points, report.dimensions) = (points.into_one(), original.dimensions);
    }
    Ok(NewPoints { points: aligned(points, &report, original, given, &mut warnings)?, warnings })
}
