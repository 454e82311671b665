//! A symmetric matrix in compressed rows, as most graphs are. Half of its entries say all, and reading only those saves
//! sorting the others and merging them with their mirror images.

use std::ops::Range;

use super::array::Array;
use crate::input::error::Result;

/// The entries on and above the diagonal.
pub(super) struct Triangle<'a> {
    indices: &'a Array,
    data: &'a Array,
    /// The part of each row that lies there.
    rows: Vec<Range<usize>>,
}

impl<'a> Triangle<'a> {
    pub(super) const BYTES_PER_ROW: usize = size_of::<Range<usize>>();

    /// That of a square matrix in SciPy's CSR or CSC, if each entry is a finite number that equals its mirror image and
    /// each row is sorted without repeats. Any other matrix, also a damaged one, has none.
    pub(super) fn of([starts, indices]: &'a [Array; 2], data: &'a Array) -> Option<Self> {
        let mut end = position(starts, 0).filter(|&start| start == 0)?;
        let mut rows = Vec::with_capacity(starts.len() - 1);
        for row in 1..starts.len() {
            let start = end;
            end = position(starts, row).filter(|end| (start..=data.len()).contains(end))?;
            rows.push(start..end);
        }
        // By its turn, the rows above have taken the mirror images of their entries off the start of each row.
        for row in 0..rows.len() {
            let mut columns = row..rows.len();
            for at in rows[row].clone() {
                let column = position(indices, at).filter(|column| columns.contains(column))?;
                let value = Some(data.at(at)).filter(|value| value.exact().is_finite())?;
                columns.start = column + 1;
                if column > row {
                    let mirror = rows[column].next()?;
                    if position(indices, mirror)? != row || data.at(mirror).bytes != value.bytes {
                        return None;
                    }
                }
            }
        }
        Some(Self { indices, data, rows })
    }

    /// Passes on the row and the column of each entry, and its value.
    pub(super) fn read(self, mut take: impl FnMut([u64; 2], f64) -> Result<()>) -> Result<()> {
        for (entries, row) in self.rows.into_iter().zip(0..) {
            for at in entries {
                let column = position(self.indices, at).expect("it was checked");
                take([row, column as u64], super::number(self.data.at(at))?)?;
            }
        }
        Ok(())
    }
}

#[inline]
fn position(array: &Array, at: usize) -> Option<usize> {
    array.at(at).integer()?.try_into().ok()
}
