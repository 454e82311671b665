//! A table with a point in each column, as those of genes and samples have. No point is complete before
//! the last row, so all rows are held.

use super::{PointSink, axes::Axes, naming::Naming, shown};
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::{Report, context::Context, memory::Claim, vocabulary};
use crate::{Strings, points::Point};

pub(super) struct Transposed {
    /// The values, row after row.
    values: Vec<f64>,
    width: usize,
    /// The line of the first row.
    line: u64,
    /// What the rows are called, if they have names.
    names: Strings,
    claim: Claim,
}

impl Transposed {
    pub(super) fn new(line: u64, cx: &Context) -> Result<Self> {
        let (values, names) = Default::default();
        Ok(Self { values, width: 0, line, names, claim: cx.memory.claim(0)? })
    }

    pub(super) fn push(&mut self, name: Option<&str>, row: &[f64], cx: &Context) -> Result<()> {
        if row.is_empty() || (self.width > 0 && row.len() != self.width) {
            let fault =
                format!("the row has {} values where the first has {}", row.len(), self.width);
            return Err(ReadError::bad_point(fault));
        }
        if let Some(at) = row.iter().position(|value| !value.is_finite()) {
            return Err(ReadError::bad_point(format!(
                "value {} of the row is missing or infinite",
                at + 1
            )));
        }
        cx.limits.check_points(row.len() as u64)?;
        cx.limits.check_dimensions((self.values.len() / row.len()) as u64 + 1)?;
        cx.limits.check_field(name.map_or(0, str::len))?;
        // The lists double as they grow.
        self.claim.raise_to(2 * (self.heap_size() + size_of_val(row)) + self.names.heap_size())?;
        self.width = row.len();
        self.values.extend_from_slice(row);
        name.into_iter().for_each(|name| self.names.push(name));
        Ok(())
    }

    /// Overwrites `point` with the values of a `column`.
    fn column(&self, column: usize, point: &mut Vec<f64>) {
        point.clear();
        point.extend(self.values[column..].iter().step_by(self.width));
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.values)
    }
}

impl PointSink<'_> {
    /// Whether the points are in the columns. Further ones are if the first were, in a file of their format.
    pub(crate) fn is_transposed(&self) -> bool {
        let is_alike =
            |original: &Report| original.transposed && original.format == self.cx.report.format;
        self.cx.options.transpose.unwrap_or_else(|| self.cx.original.is_some_and(is_alike))
    }

    /// Adds the points that are in the columns, now that all rows are in.
    pub(super) fn add_columns(&mut self) -> Result<()> {
        let Some(rows) = self.transposed.take() else { return Ok(()) };
        let (axes, mut point) = (std::mem::take(&mut self.axes), Vec::new());
        let has_names = !axes.names.is_empty() && axes.are_columns(rows.width);
        self.naming = Naming::Assumed;
        for column in 0..rows.width {
            rows.column(column, &mut point);
            let added = self.add_any(
                Ok((has_names.then(|| axes.name(column)), Point::dense(&point))),
                rows.line,
            );
            added.map_err(|error| error.within(format!("column {}", axes.place(column) + 1)))?;
        }
        self.lines.clear();
        self.cx.report.columns = (!rows.names.is_empty()).then(|| shown(rows.names.iter()));
        Ok(())
    }
}

/// Warns if the names in a table that was read by rows are those of one that is to be transposed.
pub(super) fn warn_if_likely(axes: &Axes, ids: &Strings, cx: &mut Context) {
    let samples = axes
        .places
        .iter()
        .take(20)
        .filter(|&&at| axes.names.get(at).is_some_and(|it| vocabulary::is_sample(it)));
    let has_samples =
        axes.places.len() >= 3 && samples.count() * 4 >= axes.places.len().min(20) * 3;
    // Ensembl's ids, or names such as `gene7`.
    let is_feature = |id: &str| id.starts_with("ENS") || vocabulary::is_feature(id);
    let has_features = cx.report.id.as_deref().is_some_and(vocabulary::is_feature)
        || (ids.len() >= 3 && ids.iter().take(20).all(is_feature));
    if cx.options.transpose.is_none() && (has_samples || has_features) {
        let text = "each row was taken for a point, but the names are those of samples in \
                    columns; cluster the columns with ";
        cx.warn("assumed_rows", Message::new(text).offer("transpose", true));
    }
}
