//! The rows of one sheet.

use calamine::{DataRef, Xlsx, XlsxCellFormulaMetadataRecord as Cell, XlsxCellReader};

use super::formulas::Formulas;
use super::guarded;
use super::merged::MergedCells;
use crate::input::error::{ReadError, Result};
use crate::input::formats::table::{self, RowSource, TableRow};
use crate::input::{Decimal, ReadOptions, source::Spool};

/// The most columns that Excel allows in a sheet.
const COLUMNS: u32 = 16_384;

pub(super) struct SheetRows<'b> {
    reader: XlsxCellReader<'b, Spool>,
    options: &'b ReadOptions,
    merged: MergedCells,
    pub(super) formulas: Formulas,
    /// The first cell of the next row.
    ahead: Option<Cell<'b>>,
    /// The columns of the present row that have a value, and those values.
    cells: Vec<(u32, String)>,
    /// The number of the last row with a value.
    line: Option<u64>,
}

impl<'b> SheetRows<'b> {
    pub(super) fn open(
        book: &'b mut Xlsx<Spool>,
        name: &str,
        merged: MergedCells,
        options: &'b ReadOptions,
    ) -> Result<Self> {
        let mut reader = guarded(|| book.worksheet_cells_reader(name))?;
        let ahead = guarded(|| reader.next_cell_with_formula_metadata())?;
        let (formulas, cells) = Default::default();
        Ok(Self { reader, options, merged, formulas, ahead, cells, line: None })
    }

    /// Reads the cells of one row, which may all be empty.
    fn fill(&mut self, number: u32, row: &mut TableRow) -> Result<()> {
        let mut bytes = 0;
        while let Some(Cell { pos: (_, column), mut value, formula }) =
            self.ahead.take_if(|cell| cell.pos.0 == number)
        {
            if column >= COLUMNS || self.cells.last().is_some_and(|last| column <= last.0) {
                return Err(ReadError::malformed(
                    "the cells of this row are out of order; save the workbook again",
                ));
            }
            self.ahead = guarded(|| self.reader.next_cell_with_formula_metadata())?;
            // A formula that is alone in its row sums up a column.
            let is_alone = self.cells.is_empty()
                && self.ahead.as_ref().is_none_or(|next| next.pos.0 != number);
            if formula.is_some() && !(is_alone && column > 0 && value == DataRef::Empty) {
                self.formulas.note(column, row.line, &value);
                // So that a column of them is not passed over for being empty.
                if value == DataRef::Empty {
                    value = DataRef::Int(0);
                }
            }
            let text = self.text_of(&value);
            bytes += text.len();
            self.options.limits.check_field(text.len())?;
            self.options.limits.check_record(bytes)?;
            self.cells.extend((!text.is_empty()).then_some((column, text)));
        }
        if !self.cells.is_empty() {
            self.merged.complete(number, &mut self.cells)?;
        }
        for (column, text) in self.cells.drain(..) {
            (row.written()..column as usize).for_each(|_| row.push(""));
            row.push(&text);
        }
        Ok(())
    }

    fn text_of(&self, value: &DataRef) -> String {
        match value {
            // With the mark that the caller expects, so that it is not taken for a grouping.
            DataRef::Float(number) if self.options.decimal == Some(Decimal::Comma) => {
                number.to_string().replace('.', ",")
            }
            DataRef::Float(number) => number.to_string(),
            DataRef::Int(number) => number.to_string(),
            DataRef::Bool(truth) => truth.to_string().to_uppercase(),
            DataRef::SharedString(text) => table::trim(text).to_owned(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                table::trim(text).to_owned()
            }
            DataRef::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                let text = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
                text.trim_end_matches(" 00:00:00").to_owned()
            }
            // An error such as #N/A is a missing value, and must not become a node.
            DataRef::DateTime(_) | DataRef::Error(_) | DataRef::Empty => String::new(),
        }
    }
}

impl<'s> RowSource<'s> for SheetRows<'_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        while let Some(number) = self.ahead.as_ref().map(|cell| cell.pos.0) {
            row.clear();
            row.line = u64::from(number) + 1;
            self.fill(number, row).map_err(|error| error.at(row.line))?;
            if row.len() > 0 {
                row.gap =
                    self.line.replace(row.line).map_or(0, |last| row.line.saturating_sub(last + 1));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn restrict(&mut self, above: u64, columns: &[usize]) {
        self.formulas.restrict(above, columns);
    }
}
