//! Apache Parquet, as a table whose first row is the names of its columns.
//!
//! The `parquet` crate decodes the values of a page. It allocates whatever a footer or a page
//! declares, and an allocation that fails cannot be caught. So the way to the pages is taken here,
//! where each size is held to the limits first:
//!
//! ```text
//! file (footer, schema, index) → pages (codecs, levels) → column (values) → render (text) → table (rows)
//! ```

mod codecs;
mod column;
mod file;
mod index;
mod levels;
mod pages;
mod render;
mod schema;
mod table;
mod thrift;

use std::fmt::Display;

use self::file::ParquetFile;
use self::table::FileRows;
use super::table::{RowSource, Schema, TableRow};
use crate::input::error::{ReadError, Result, listed};
use crate::input::source::{Meter, Spool};
use crate::input::{Decimal, context::Context, memory::Account, number, vocabulary};

/// A text may begin with `PAR1` too, which is a gene, but goes on with no control character.
pub(crate) fn recognise(start: &[u8]) -> bool {
    matches!(start, [b'P', b'A', b'R', b'1', 0..=8 | 14..=31, ..])
}

/// A file that holds all of a table, or some of its rows.
pub(crate) struct PartFile {
    pub(crate) spool: Spool,
    /// Further columns, each with its name and its one value.
    pub(crate) constants: Vec<(String, String)>,
}

/// Gives the next part, and is told how many lines came before its rows.
pub(crate) type NextPart<'a> = &'a mut dyn FnMut(u64) -> Result<Option<PartFile>>;

/// The names of a file's columns.
pub(crate) fn names(spool: Spool, cx: &Context) -> Result<Vec<String>> {
    let file = ParquetFile::open(spool, &cx.memory, &Meter::new(cx.limits))?;
    Ok(file.fields.into_iter().map(|field| field.name).collect())
}

struct PartFiles<'a> {
    next: NextPart<'a>,
    memory: Account,
    /// The unpacked bytes of all pages.
    pages: Meter,
    /// The rows of the parts that have been opened.
    rows: u64,
}

impl PartFiles<'_> {
    /// The next part that has rows. Writers do not agree on the columns of one that has none.
    fn next_table(&mut self) -> Result<Option<FileRows>> {
        while let Some(PartFile { spool, constants }) = (self.next)(self.rows + 1)? {
            let file = ParquetFile::open(spool, &self.memory, &self.pages)?;
            self.rows = self.rows.saturating_add(file.rows());
            self.pages.limits.check_edges(self.rows).map_err(ReadError::in_whole_file)?;
            if file.rows() > 0 {
                return Ok(Some(FileRows::new(file, constants)));
            }
        }
        Ok(None)
    }
}

/// The rows of a table in one file or several.
pub(crate) struct ParquetRows<'a> {
    parts: PartFiles<'a>,
    table: Option<FileRows>,
    names: Vec<String>,
    /// The number of the last row. The names are the first, as in a sheet.
    line: u64,
    /// The rows as text. A few bytes of a page can stand for any number of long values.
    cells: Meter,
    decimal: Option<Decimal>,
    /// The columns of lists, whose cells stay empty unless they are asked for.
    lists: Vec<String>,
    enums: Vec<usize>,
    has_points: bool,
    /// The column that is made of the footer's range, if that says anything.
    range: Option<RangeColumn>,
}

/// A column for an index that pandas has kept in the footer alone.
struct RangeColumn {
    name: Option<String>,
    /// It comes first as any index does, unless that would shift the positions that the caller gave.
    is_first: bool,
    may_hold_nodes: bool,
}

/// Whether an index of this `name` is more than the numbers of the edges, as the `id` beside a `parent` is.
fn may_hold_nodes<'n>(name: &str, stored: impl Iterator<Item = &'n str>) -> bool {
    let is_for_nodes = name.eq_ignore_ascii_case("id")
        || !(vocabulary::is_index(name) || vocabulary::is_record(name));
    is_for_nodes && vocabulary::ends(stored).is_none()
}

impl<'a> ParquetRows<'a> {
    pub(crate) fn open(next: NextPart<'a>, cx: &Context) -> Result<Self> {
        let limits = cx.limits;
        let mut parts =
            PartFiles { next, memory: cx.memory.clone(), pages: Meter::new(limits), rows: 0 };
        let table = parts.next_table()?.ok_or_else(|| {
            ReadError::unreadable("empty_file", "the table has no rows; check how it was exported")
        })?;
        let options = cx.options;
        let mut given =
            [&options.source, &options.target, &options.weight, &options.id, &options.label]
                .into_iter()
                .flatten();
        let is_first = !given.any(|column| number::is_integer(column));
        let is_stored = |name: &String| table.names().any(|stored| stored == name);
        let range = table.range().filter(|it| !it.is_default() && !it.name.iter().any(is_stored));
        Ok(Self {
            range: range.map(|range| RangeColumn {
                name: range.name.clone(),
                is_first,
                may_hold_nodes: range
                    .name
                    .as_ref()
                    .is_some_and(|name| may_hold_nodes(name, table.names())),
            }),
            names: table.names().map(str::to_owned).collect(),
            lists: table.lists().map(str::to_owned).collect(),
            enums: table.enums(),
            parts,
            table: Some(table),
            line: 0,
            cells: Meter::new(limits),
            decimal: cx.options.decimal,
            has_points: false,
        })
    }

    /// Whether it has lists and no names of an edge's ends, as a table of embeddings does.
    pub(crate) fn resembles_points(&self) -> bool {
        !self.lists.is_empty() && !vocabulary::names_ends(self.names.iter().map(String::as_str))
    }

    /// Passes on the `outcome` of reading the rows, and tells of any lists that were not read.
    pub(crate) fn finish(self, outcome: Result<()>, cx: &mut Context) -> Result<()> {
        if self.lists.is_empty() || self.has_points {
            return outcome;
        }
        let unread = format!(
            "lists are not read, so {} stayed empty; to use a list, give each of its values a row",
            listed(self.lists)
        );
        outcome.map_err(|error| error.with_hint(format!("Note that {unread}")))?;
        cx.warn("unread_columns", unread);
        Ok(())
    }

    /// The column that is made of the footer's range, and whether it comes first.
    fn range_column(&self) -> Option<(&RangeColumn, bool)> {
        let range = self.range.as_ref().filter(|range| self.has_points || range.may_hold_nodes)?;
        // Points look for it last, if no other column has their ids.
        Some((range, range.is_first && !self.has_points))
    }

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

impl<'s> RowSource<'s> for ParquetRows<'_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        row.clear();
        let (range, is_first) = self.range_column().unzip();
        if self.line == 0 {
            let name = range.map_or("", |range| range.name.as_deref().unwrap_or("index"));
            let at = |first| (is_first == Some(first)).then_some(name);
            let stored = self.names.iter().map(String::as_str);
            at(true).into_iter().chain(stored).chain(at(false)).for_each(|name| row.push(name));
            (row.line, self.line) = (1, 1);
            return Ok(true);
        }
        let above = self.line;
        while let Some(table) = &mut self.table {
            (row.line, row.gap) = (self.line + 1, self.line - above);
            let (index, mut digits) = (table.next_in_range(), itoa::Buffer::new());
            let mut push_index = |first, row: &mut TableRow| {
                if is_first == Some(first) {
                    row.push(index.map_or("", |index| digits.format(index)));
                }
            };
            push_index(true, row);
            let read = table.next(row, self.decimal, self.has_points);
            match read.map_err(|error| error.at(row.line))? {
                Some(bytes) => {
                    push_index(false, row);
                    self.cells.add(bytes as u64)?;
                    self.line += 1;
                }
                None => {
                    row.clear();
                    self.open_next()?;
                }
            }
            if row.len() > 0 {
                return Ok(true);
            }
            row.clear();
        }
        Ok(false)
    }

    fn schema(&self) -> Option<Schema> {
        let row_numbers = self.range.as_ref().filter(|_| self.has_points).map(|_| self.names.len());
        let shift = usize::from(self.range_column().is_some_and(|(_, is_first)| is_first));
        Some(Schema { row_numbers, categories: self.enums.iter().map(|at| at + shift).collect() })
    }

    fn expect_points(&mut self) {
        self.has_points = true;
    }
}

fn damaged(cause: impl Display) -> ReadError {
    let message = format!(
        "the Parquet file cannot be read ({cause}); if it was cut short or damaged, export or \
         download it again, and with curl send it by --data-binary, not -d"
    );
    ReadError::malformed(message).in_whole_file()
}
