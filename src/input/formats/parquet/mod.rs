//! Apache Parquet, as a table whose first row is the names of its columns.
//!
//! The `parquet` crate decodes the values of a page. It allocates whatever a footer or a page
//! declares, and an allocation that fails cannot be caught. So the way to the pages is taken here,
//! where each size is held to the limits first:
//!
//! ```text
//! file (footer, schema) → pages (codecs, delta, levels) → column (values) → render (text) → table (rows)
//! ```

mod codecs;
mod column;
mod delta;
mod file;
mod levels;
mod pages;
mod render;
mod schema;
mod table;
mod thrift;

use std::fmt::Display;

use self::file::File;
use self::table::Table;
use super::table::{Rows, TableRow};
use crate::input::error::{ReadError, Result, listed};
use crate::input::sink::{Memory, Sink};
use crate::input::unpack::{Content, Meter, Spool};
use crate::input::{Decimal, vocabulary};

/// A text may begin with `PAR1` too, which is a gene, but goes on with no control character.
pub(in crate::input) fn recognise(start: &[u8]) -> bool {
    matches!(start, [b'P', b'A', b'R', b'1', 0..=8 | 14..=31, ..])
}

/// A file that holds all of a table, or some of its rows.
pub(in crate::input) struct Part {
    pub(in crate::input) spool: Spool,
    /// Further columns, each with its name and its one value.
    pub(in crate::input) constants: Vec<(String, String)>,
}

/// Gives the next part, and is told how many lines came before its rows.
type NextPart<'a> = &'a mut dyn FnMut(u64) -> Result<Option<Part>>;

pub(in crate::input) fn read(
    next: NextPart,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    let limits = sink.options.limits;
    let mut parts =
        Parts { next, memory: sink.memory().clone(), pages: Meter::new(limits), rows: 0 };
    let table = parts.next_table()?.ok_or_else(|| {
        ReadError::unreadable("empty_file", "the table has no rows; check how it was exported")
    })?;
    let lists: Vec<_> = table.lists().collect();
    let unread = (!lists.is_empty()).then(|| {
        format!(
            "lists are not read, so {} stayed empty; to use a list, give each of its values a row",
            listed(lists)
        )
    });
    if unread.is_some() && !vocabulary::names_ends(table.names()) {
        sink.suspect_points(0);
    }
    let mut rows = ParquetRows {
        names: table.names().map(str::to_owned).collect(),
        parts,
        table: Some(table),
        line: 0,
        cells: Meter::new(limits),
        decimal: sink.options.decimal,
        reads_lists: false,
    };
    let outcome = content.read_rows(&mut rows, sink);
    let Some(unread) = unread.filter(|_| !rows.reads_lists) else { return outcome };

    outcome.map_err(|error| error.with_hint(format!("Note that {unread}")))?;
    sink.warn("unread_columns", unread);
    Ok(())
}

/// The names of a file's columns.
pub(in crate::input) fn names(spool: Spool, sink: &Sink) -> Result<Vec<String>> {
    let file = File::open(spool, sink.memory(), &Meter::new(sink.options.limits))?;
    Ok(file.fields.into_iter().map(|field| field.name).collect())
}

struct Parts<'a> {
    next: NextPart<'a>,
    memory: Memory,
    /// The unpacked bytes of all pages.
    pages: Meter,
    /// The rows of the parts that have been opened.
    rows: u64,
}

impl Parts<'_> {
    /// The next part that has rows. Writers do not agree on the columns of one that has none.
    fn next_table(&mut self) -> Result<Option<Table>> {
        while let Some(Part { spool, constants }) = (self.next)(self.rows + 1)? {
            let file = File::open(spool, &self.memory, &self.pages)?;
            self.rows = self.rows.saturating_add(file.rows());
            self.pages.limits.check_edges(self.rows).map_err(ReadError::in_whole_file)?;
            if file.rows() > 0 {
                return Ok(Some(Table::new(file, constants)));
            }
        }
        Ok(None)
    }
}

struct ParquetRows<'a> {
    parts: Parts<'a>,
    table: Option<Table>,
    names: Vec<String>,
    /// The number of the last row. The names are the first, as in a sheet.
    line: u64,
    /// The rows as text. A few bytes of a page can stand for any number of long values.
    cells: Meter,
    decimal: Option<Decimal>,
    reads_lists: bool,
}

impl ParquetRows<'_> {
    fn open_next(&mut self) -> Result<()> {
        // One part's memory is given back before the next takes its own.
        self.table = None;
        self.table = self.parts.next_table()?;
        match &self.table {
            Some(table) if !table.names().eq(&self.names) => {
                let message = format!(
                    "the parts have different columns: one has {}, and the first has {}; write them \
                     all with one schema",
                    listed(table.names()),
                    listed(&self.names)
                );
                Err(ReadError::malformed(message).in_whole_file())
            }
            _ => Ok(()),
        }
    }
}

impl<'s> Rows<'s> for ParquetRows<'_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        row.clear();
        if self.line == 0 {
            self.names.iter().for_each(|name| row.push(name));
            (row.line, self.line) = (1, 1);
            return Ok(true);
        }
        let above = self.line;
        while let Some(table) = &mut self.table {
            (row.line, row.gap) = (self.line + 1, self.line - above);
            match table
                .next(row, self.decimal, self.reads_lists)
                .map_err(|error| error.at(row.line))?
            {
                Some(bytes) => {
                    self.cells.add(bytes as u64)?;
                    self.line += 1;
                }
                None => self.open_next()?,
            }
            if row.len() > 0 {
                return Ok(true);
            }
            row.clear();
        }
        Ok(false)
    }

    fn has_names(&self) -> bool {
        true
    }

    fn read_lists(&mut self) {
        self.reads_lists = true;
    }
}

fn damaged(cause: impl Display) -> ReadError {
    let message = format!(
        "the Parquet file cannot be read ({cause}); if it was cut short or damaged, export or \
         download it again, and with curl send it by --data-binary, not -d"
    );
    ReadError::malformed(message).in_whole_file()
}
