//! The columns of a table of points as their attributes.

use super::{PointSink, naming::Naming};
use crate::graph::{Attribute, AttributeType, Value};
use crate::input::columns::{self, Selection};
use crate::input::sink::{MOST_COLUMNS, fitting_columns};
use crate::input::{context::Context, error::Result};
use crate::{Attributes, Points};

/// More coordinates than this are an embedding, whose single columns say little and would double what is stored.
const MOST_COORDINATES: usize = 1 << 24;

impl PointSink<'_> {
    /// Opens the columns that are no coordinates. Digits in the `categories` are no quantities.
    pub(crate) fn open_attributes(
        &mut self,
        selection: &Selection,
        names: &[String],
        categories: &[usize],
    ) -> Result<()> {
        if self.is_transposed() {
            return Ok(());
        }
        // Names that were taken for ids may yet turn out to be none.
        let doubtful_id = selection.id.filter(|_| self.naming == Naming::Assumed);
        let described = doubtful_id.into_iter().chain(selection.unused.iter().copied());
        self.described = described.take(MOST_COLUMNS + 1).collect();
        self.has_doubtful_id = doubtful_id.is_some();
        let mut described = self.described.iter();
        described.try_for_each(|at| {
            self.cells.open(&columns::label(names, *at), categories.contains(at), &mut self.cx)
        })
    }

    /// Gives the last point the value of each of those columns.
    pub(crate) fn describe_last<'v>(&mut self, value: impl Fn(usize) -> &'v str) -> Result<()> {
        let (point, mut described) = (self.count() as u32 - 1, self.described.iter().enumerate());
        described
            .try_for_each(|(place, &at)| self.cells.set_at(point, place, value(at), &mut self.cx))
    }

    /// The attributes without the coordinates.
    pub(super) fn take_attributes(&mut self) -> Result<Attributes> {
        if self.has_doubtful_id && self.has_ids() {
            self.cells.clear(0);
        }
        std::mem::take(&mut self.cells).finish(self.count(), &mut self.cx)
    }
}

/// The `attributes` of some `points`, and then their coordinates if each has one of these `names` and all fit.
pub(crate) fn with_coordinates(
    attributes: Attributes,
    points: &Points,
    names: Option<&[String]>,
    cx: &mut Context,
) -> Result<Attributes> {
    let (coordinates, mut columns) = (points.coordinates(), attributes.into_columns());
    let (count, width) = (coordinates.len(), coordinates.dimensions());
    let fit = columns.len() + width <= fitting_columns(count) && count * width <= MOST_COORDINATES;
    let Some(names) = names.filter(|it| it.len() == width && fit && cx.options.keeps_attributes())
    else {
        return Ok(Attributes::new(columns));
    };
    let _claim = cx.memory.claim((2 * size_of::<f64>() * width + Attribute::NODE_PEAK) * count)?;
    let all = coordinates.spread(coordinates.points());
    for (at, name) in names.iter().enumerate() {
        if columns.iter().any(|column| column.name == *name) {
            continue;
        }
        let values = all[at..].iter().step_by(width).map(|&value| Some(Value::Number(value)));
        let r#type = cx.options.type_of(name).unwrap_or(AttributeType::Number);
        let column = Attribute::of(name.clone(), r#type, values);
        cx.hold(column.heap_size())?;
        columns.push(column);
    }
    Ok(Attributes::new(columns))
}
