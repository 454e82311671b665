//! Excel workbooks, of which one sheet holds an edge table, a matrix or points.

use std::io::{BufRead, BufReader};

use calamine::{Cell, DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader, XlsxError};

use super::guard;
use super::table::{self, RowSource, TableRow};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::source::{Archive, ByteSource, Meter, Spool};
use crate::input::{Decimal, Limits, ReadOptions, context::Context, sink::GraphSink, vocabulary};

/// The most columns that Excel allows in a sheet.
const COLUMNS: u32 = 16_384;

/// A workbook in which the sheet to be read has been chosen.
pub(crate) struct Workbook<'a> {
    book: Xlsx<Spool>,
    options: &'a ReadOptions,
    chosen: String,
    /// The other sheets with values, unless the caller chose.
    others: Vec<String>,
}

impl<'a> Workbook<'a> {
    pub(crate) fn open(mut archive: Archive, cx: &mut Context<'a>) -> Result<Self> {
        admit(&mut archive, cx)?;
        let (spool, options) = (archive.into_spool()?, cx.options);
        let mut book = guarded(|| Xlsx::new(spool))?;
        let sheets = filled_sheets(&mut book, options)?;
        let chosen = choose(&book, &sheets, options)?;
        let names = sheets.into_iter().map(|sheet| sheet.name);
        let others = names.filter(|name| *name != chosen && options.sheet.is_none()).collect();
        Ok(Self { book, options, chosen, others })
    }

    pub(crate) fn rows(&mut self) -> Result<SheetRows<'_>> {
        SheetRows::open(&mut self.book, &self.chosen, self.options)
    }

    /// Reads the table of nodes, if another sheet is called so.
    pub(crate) fn read_nodes(&mut self, sink: &mut GraphSink) -> Result<()> {
        if let Some(at) = self.others.iter().position(|name| vocabulary::names_nodes(name))
            && table::nodes::read(
                &mut SheetRows::open(&mut self.book, &self.others[at], self.options)?,
                sink,
            )?
        {
            self.others.remove(at);
        }
        Ok(())
    }

    pub(crate) fn finish(self, cx: &mut Context) {
        if !self.others.is_empty() {
            let (chosen, others) = (Quoted(&self.chosen), listed(self.others));
            let text = format!(
                "the graph was read from the sheet {chosen}, and not from {others}; choose another with "
            );
            cx.warn("unused_sheets", Message::new(text).ask("sheet", "NAME"));
        }
        cx.report.sheet = Some(self.chosen);
    }
}

/// Holds the files of a workbook to the limits, which its library cannot enforce.
fn admit(archive: &mut Archive, cx: &mut Context) -> Result<()> {
    let meter = Meter::new(cx.limits);
    for index in 0..archive.names().len() {
        let name = archive.names()[index].to_ascii_lowercase();
        if name.ends_with(".xml") || name.ends_with(".rels") {
            let len = measure_xml(archive.member(index, &meter)?, &meter.limits)?;
            // Sheets are streamed. The other files, above all the strings, are held.
            if !name.starts_with("xl/worksheets/") {
                cx.hold((len as usize).saturating_mul(3))?;
            }
        }
    }
    Ok(())
}

/// The length of `xml`, none of whose tags and texts may be longer than a record.
fn measure_xml(xml: ByteSource, limits: &Limits) -> Result<u64> {
    let mut xml = BufReader::with_capacity(64 << 10, xml);
    let (mut total, mut run) = (0, 0);
    loop {
        let bytes = xml.fill_buf()?;
        let len = bytes.len();
        if len == 0 {
            return Ok(total);
        }
        run = memchr::memrchr(b'<', bytes).map_or(run + len, |at| len - at);
        limits.check_record(run)?;
        total += len as u64;
        xml.consume(len);
    }
}

struct Sheet {
    name: String,
    /// Whether the sheet's name or its header says that it holds edges.
    has_edges: bool,
}

/// The visible worksheets that have a value.
fn filled_sheets(book: &mut Xlsx<Spool>, options: &ReadOptions) -> Result<Vec<Sheet>> {
    let (mut sheets, mut row) = (Vec::new(), TableRow::default());
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let mut rows = SheetRows::open(book, &sheet.name, options)?;
        let (mut count, mut has_edges) = (0, vocabulary::names_edges(&sheet.name));
        while count < 10 && rows.next(&mut row)? {
            (count, has_edges) = (count + 1, has_edges || vocabulary::names_ends(row.cells()));
        }
        sheets.extend((count > 0).then_some(Sheet { name: sheet.name, has_edges }));
    }
    Ok(sheets)
}

fn choose(book: &Xlsx<Spool>, sheets: &[Sheet], options: &ReadOptions) -> Result<String> {
    if let Some(wanted) = &options.sheet {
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
    match (sheets, &sheets.iter().filter(|sheet| sheet.has_edges).collect::<Vec<_>>()[..]) {
        ([], _) => Err(ReadError::unreadable(
            "empty_file",
            Message::new("no visible sheet of the workbook has a value; name a hidden one with ")
                .ask("sheet", "NAME"),
        )),
        ([only], _) | (_, &[only]) => Ok(only.name.clone()),
        _ => {
            let names = listed(sheets.iter().map(|sheet| &sheet.name));
            let text = format!("the workbook has the sheets {names}; choose the graph with ");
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

pub(crate) struct SheetRows<'b> {
    cells: XlsxCellReader<'b, Spool>,
    options: &'b ReadOptions,
    /// The first cell of the next row.
    ahead: Option<Cell<DataRef<'b>>>,
    /// The number of the last row with a value.
    line: Option<u64>,
}

impl<'b> SheetRows<'b> {
    fn open(book: &'b mut Xlsx<Spool>, name: &str, options: &'b ReadOptions) -> Result<Self> {
        let mut cells = guarded(|| book.worksheet_cells_reader(name))?;
        let ahead = guarded(|| cells.next_cell())?;
        Ok(Self { cells, options, ahead, line: None })
    }

    /// Reads the cells of one row, which may all be empty.
    fn fill(&mut self, number: u32, row: &mut TableRow) -> Result<()> {
        let mut bytes = 0;
        while let Some(cell) = self.ahead.take_if(|cell| cell.get_position().0 == number) {
            let (column, text) = (cell.get_position().1, self.text_of(cell.get_value()));
            if column >= COLUMNS || (column as usize) < row.written() {
                return Err(ReadError::malformed(
                    "the cells of this row are out of order; save the workbook again",
                ));
            }
            bytes += text.len();
            self.options.limits.check_field(text.len())?;
            self.options.limits.check_record(bytes)?;
            if !text.is_empty() {
                (row.written()..column as usize).for_each(|_| row.push(""));
                row.push(&text);
            }
            self.ahead = guarded(|| self.cells.next_cell())?;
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
        while let Some(number) = self.ahead.as_ref().map(|cell| cell.get_position().0) {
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
}
