//! Excel workbooks, of which one sheet holds an edge table, a matrix or points.

mod formulas;
mod merged;
mod sheet;

use std::io::{BufRead, BufReader};

use calamine::{Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use memchr::memmem;

use self::merged::MergedCells;
use self::sheet::SheetRows;
use super::guard;
use super::table::{RowSource, TableRow};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::source::{Archive, ByteSource, Meter, Spool};
use crate::input::{FileKind, Limits, ReadOptions};
use crate::input::{context::Context, number, vocabulary};

/// A workbook in which the sheet to be read has been chosen.
pub(crate) struct Workbook<'a> {
    book: Xlsx<Spool>,
    options: &'a ReadOptions,
    signs: Signs,
    chosen: String,
    /// The other sheets with values, unless the caller chose.
    others: Vec<String>,
}

impl<'a> Workbook<'a> {
    pub(crate) fn open(mut archive: Archive, cx: &mut Context<'a>) -> Result<Self> {
        let signs = admit(&mut archive, cx)?;
        let (spool, options) = (archive.into_spool()?, cx.options);
        let mut book = guarded(|| Xlsx::new(spool))?;
        let sheets = filled_sheets(&mut book, options)?;
        let chosen = choose(&book, &sheets, cx)?;
        let names = sheets.into_iter().map(|sheet| sheet.name);
        let others = names.filter(|name| *name != chosen && options.sheet.is_none()).collect();
        Ok(Self { book, options, signs, chosen, others })
    }

    /// [Reads](Self::read_other) the chosen sheet.
    pub(crate) fn read(
        &mut self,
        read: &mut dyn FnMut(&mut dyn RowSource) -> Result<()>,
    ) -> Result<Option<ReadError>> {
        self.read_other(&self.chosen.clone(), read)
    }

    /// The name of another sheet, if it is called like a table of nodes.
    pub(crate) fn sheet_of_nodes(&self) -> Option<String> {
        self.others.iter().find(|name| vocabulary::names_nodes(name)).cloned()
    }

    /// Passes the rows of a sheet to `read`. A formula that was never calculated is refused if it was needed, and
    /// else returned.
    pub(crate) fn read_other(
        &mut self,
        name: &str,
        read: &mut dyn FnMut(&mut dyn RowSource) -> Result<()>,
    ) -> Result<Option<ReadError>> {
        // They are listed after the cells, so to find them takes a pass of its own.
        let merged = match self.signs.has_merged_cells {
            true => guarded(|| self.book.merge_cells_by_sheet_name(name))?,
            false => Vec::new(),
        };
        let merged = MergedCells::new(merged, self.options.limits);
        let mut rows = SheetRows::open(&mut self.book, name, merged, self.options)?;
        let outcome = read(&mut rows);
        rows.formulas.check(name, self.signs.awaits_calculation).and(outcome)?;
        Ok(rows.formulas.unrestricted().check(name, self.signs.awaits_calculation).err())
    }

    /// Reports the chosen sheet, and any beside that of the `nodes` which was not read.
    pub(crate) fn finish(mut self, nodes: Option<&str>, cx: &mut Context) {
        self.others.retain(|name| Some(name.as_str()) != nodes);
        if !self.others.is_empty() {
            let (chosen, others) = (Quoted(&self.chosen), listed(self.others));
            let text = format!(
                "{} was read from the sheet {chosen}, and not from {others}; choose another with ",
                cx.wanted()
            );
            cx.warn("unused_sheets", Message::new(text).ask("sheet", "NAME"));
        }
        cx.report.sheet = Some(self.chosen);
    }
}

/// What a first pass over the files of a workbook has found.
#[derive(Default)]
struct Signs {
    has_merged_cells: bool,
    /// The writer asks whoever opens the workbook to calculate its formulas.
    awaits_calculation: bool,
}

/// Holds the files of a workbook to the limits, which its library cannot enforce.
fn admit(archive: &mut Archive, cx: &mut Context) -> Result<Signs> {
    let (meter, mut signs) = (Meter::new(cx.limits), Signs::default());
    for index in 0..archive.names().len() {
        let name = archive.names()[index].to_ascii_lowercase();
        if !name.ends_with(".xml") && !name.ends_with(".rels") {
            continue;
        }
        let xml = archive.member(index, &meter)?;
        // Sheets are streamed. The other files, above all the strings, are held.
        if name.starts_with("xl/worksheets/") {
            let (_, merged) = scan(xml, b"mergeCell", &meter.limits)?;
            cx.hold(merged.saturating_mul(MergedCells::BYTES_EACH))?;
            signs.has_merged_cells |= merged > 0;
        } else {
            let (len, requests) = scan(xml, b"fullCalcOnLoad=\"1\"", &meter.limits)?;
            cx.hold(len.saturating_mul(3))?;
            signs.awaits_calculation |= requests > 0;
        }
    }
    Ok(signs)
}

/// The length of `xml`, and how often it has the `word`. None of its tags and texts may be longer than
/// a record.
fn scan(xml: ByteSource, word: &[u8], limits: &Limits) -> Result<(usize, usize)> {
    let mut xml = BufReader::with_capacity(64 << 10, xml);
    let (mut total, mut run, mut count, mut window) = (0, 0, 0, Vec::new());
    loop {
        let bytes = xml.fill_buf()?;
        let len = bytes.len();
        if len == 0 {
            return Ok((total, count));
        }
        run = memchr::memrchr(b'<', bytes).map_or(run + len, |at| len - at);
        limits.check_record(run)?;
        // The word may begin in one piece and end in the next.
        window.drain(..window.len().saturating_sub(word.len() - 1));
        window.extend_from_slice(bytes);
        count += memmem::find_iter(&window, word).count();
        total += len;
        xml.consume(len);
    }
}

struct Sheet {
    name: String,
    /// Whether the sheet's name or its header says that it holds edges.
    has_edges: bool,
    has_numbers: bool,
    /// Whether it has several rows of several cells.
    has_table: bool,
}

/// The visible worksheets that have a value.
fn filled_sheets(book: &mut Xlsx<Spool>, options: &ReadOptions) -> Result<Vec<Sheet>> {
    let (mut sheets, mut row) = (Vec::new(), TableRow::default());
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let mut rows = SheetRows::open(
            book,
            &sheet.name,
            MergedCells::new(Vec::new(), options.limits),
            options,
        )?;
        let (mut count, mut has_edges) = (0, vocabulary::names_edges(&sheet.name));
        let (mut numeric_rows, mut wide_rows) = (0, 0);
        while count < 10 && rows.next(&mut row)? {
            numeric_rows += usize::from(row.cells().any(number::is_number));
            wide_rows += usize::from(row.cells().filter(|cell| !cell.is_empty()).count() > 1);
            (count, has_edges) = (count + 1, has_edges || vocabulary::names_ends(row.cells()));
        }
        sheets.extend((count > 0).then_some(Sheet {
            name: sheet.name,
            has_edges,
            has_numbers: numeric_rows > 1,
            has_table: wide_rows > 1,
        }));
    }
    Ok(sheets)
}

fn choose(book: &Xlsx<Spool>, sheets: &[Sheet], cx: &Context) -> Result<String> {
    if let Some(wanted) = &cx.options.sheet {
        let names = book.sheet_names();
        let missing = || {
            let text = format!(
                "the workbook has no sheet {}, but {}; choose one with ",
                Quoted(wanted),
                listed(&names)
            );
            ReadError::not_in_file(Message::new(text).ask("sheet", "NAME"))
        };
        let found = names.iter().find(|name| vocabulary::same_name(name, wanted));
        return found.cloned().ok_or_else(missing);
    }
    let those = |fits: fn(&Sheet) -> bool| sheets.iter().filter(move |sheet| fits(sheet));
    let mut likely: Vec<&Sheet> = match cx.wants_nodes {
        true => those(|sheet| vocabulary::names_nodes(&sheet.name)).collect(),
        false => those(|sheet| sheet.has_edges).collect(),
    };
    // A sheet of notes is no table, and lacks the numbers that points and distances need.
    if likely.is_empty() && cx.wants_nodes {
        likely.extend(those(|sheet| sheet.has_table && !sheet.has_edges));
    } else if likely.is_empty() && cx.options.kind.is_some_and(|kind| kind != FileKind::Edges) {
        likely.extend(those(|sheet| sheet.has_numbers));
    }
    match (sheets, &likely[..]) {
        ([], _) => Err(ReadError::unreadable(
            "empty_file",
            Message::new("no visible sheet of the workbook has a value; name a hidden one with ")
                .ask("sheet", "NAME"),
        )),
        ([only], _) | (_, &[only]) => Ok(only.name.clone()),
        _ => {
            let names = listed(sheets.iter().map(|sheet| &sheet.name));
            let text = format!("the workbook has the sheets {names}; choose one with ");
            Err(ReadError::ambiguous(Message::new(text).ask("sheet", "NAME")))
        }
    }
}

/// Runs the library, which may panic on a damaged workbook.
fn guarded<T>(step: impl FnOnce() -> Result<T, XlsxError>) -> Result<T> {
    guard::catch_panic(|| step().map_err(|error| damaged(&error.to_string())), damaged)
}

fn damaged(cause: &str) -> ReadError {
    let cause = Quoted(cause);
    ReadError::malformed(format!("the workbook cannot be read ({cause}); save it again, or as CSV"))
        .in_whole_file()
}
