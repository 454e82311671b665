//! Formulas that were never calculated. Programs that write workbooks leave that to whoever opens them, and
//! give a formula no value or a 0.

use std::collections::BTreeMap;

use calamine::DataRef;

use crate::input::error::{Quoted, ReadError, Result};

/// The formulas of one sheet.
#[derive(Default)]
pub(super) struct Formulas {
    /// The last line in each column whose formula has no value, and the last whose formula has a 0.
    empty: BTreeMap<u32, u64>,
    zeros: BTreeMap<u32, u64>,
    /// Whether a formula has another value, so that they have been calculated after all.
    has_results: bool,
    /// The line above the cells that are read, and their columns. Until that is known, all count.
    used: Option<(u64, Vec<usize>)>,
}

impl Formulas {
    pub(super) fn note(&mut self, column: u32, line: u64, value: &DataRef) {
        match value {
            DataRef::Empty => _ = self.empty.insert(column, line),
            DataRef::Float(0.0) => _ = self.zeros.insert(column, line),
            _ => self.has_results = true,
        }
    }

    pub(super) fn restrict(&mut self, above: u64, columns: &[usize]) {
        self.used = Some((above, columns.to_vec()));
    }

    pub(super) fn unrestricted(self) -> Self {
        Self { used: None, ..self }
    }

    /// Refuses a `sheet` of which such a cell was read.
    pub(super) fn check(&self, sheet: &str, awaits_calculation: bool) -> Result<()> {
        let zeros = self.zeros.iter().filter(|_| awaits_calculation && !self.has_results);
        let is_used = |&(&column, &line): &(&u32, &u64)| {
            let used = self.used.as_ref();
            used.is_none_or(|(above, columns)| {
                line > *above && columns.contains(&(column as usize))
            })
        };
        let Some((&column, &line)) = self.empty.iter().chain(zeros).find(is_used) else {
            return Ok(());
        };
        let message = format!(
            "the formula in {}{line} of the sheet {} was never calculated; open the workbook in a \
             spreadsheet program and save it, or write values in place of formulas",
            letters(column),
            Quoted(sheet)
        );
        Err(ReadError::unreadable("uncalculated_formula", message).at(line))
    }
}

/// What a spreadsheet calls a `column`, which is counted from 0.
fn letters(column: u32) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}
