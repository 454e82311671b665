//! A table with a point in each column, as those of genes and samples have. No point is complete before
//! the last row, so all rows are held.

use super::axes::Axes;
use crate::Strings;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::{context::Context, memory::Claim, vocabulary};

pub(super) struct Transposed {
    /// The values, row after row.
    values: Vec<f64>,
    pub(super) width: usize,
    /// The line of the first row.
    pub(super) line: u64,
    /// What the rows are called, if they have names.
    pub(super) names: Strings,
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
    pub(super) fn column(&self, column: usize, point: &mut Vec<f64>) {
        point.clear();
        point.extend(self.values[column..].iter().step_by(self.width));
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.values)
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
        let text = "each row was taken for a point, but the names are those of samples in columns; cluster the columns with ";
        cx.warn("assumed_rows", Message::new(text).offer("transpose", true));
    }
}
