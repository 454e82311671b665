//! From lines of text to rows.

use super::line::{self, Line};
use super::row::{RowSource, TableRow};
use crate::input::Delimiter;
use crate::input::error::{ReadError, Result};
use crate::input::text::{Text, is_blank};

/// How a line leaves its quotes.
#[derive(PartialEq)]
pub(super) enum Quotes {
    Closed,
    /// A cell goes on in the next line.
    Open,
    /// A quote from an earlier line is closed in the middle of a cell.
    Stray,
}

/// How the lines of a table are written.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) delimiter: Delimiter,
    pub(super) quote: char,
    /// What stands at the end of each line and belongs to no cell, as in `a,b;`.
    pub(super) terminator: Option<char>,
    /// A count and a space come before the other cells, as `uniq -c` writes them.
    pub(super) counted: bool,
}

impl Dialect {
    /// The part of `line` that holds its cells.
    #[inline]
    fn cells_of(self, line: &str) -> &str {
        let bare = self.terminator.map(|mark| line.trim_ascii_end().trim_end_matches(mark));
        line::unwrapped(bare.unwrap_or(line))
    }
}

/// Cuts lines into cells, by RFC 4180 and by what writers make of it.
pub(super) struct Splitter {
    pub(super) dialect: Dialect,
    /// The quoted cell in the making.
    quoted: String,
}

impl Splitter {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self { dialect, quoted: String::new() }
    }

    /// The cells of a line that stands alone.
    pub(super) fn row(&mut self, line: &str) -> TableRow {
        let mut row = TableRow::default();
        self.begin(line, &mut row);
        row
    }

    /// Appends the cells of a row's first line.
    #[inline]
    fn begin(&mut self, mut line: &str, row: &mut TableRow) -> Quotes {
        if self.dialect.counted
            && let Some((count, rest)) = line.trim_ascii_start().split_once(' ')
        {
            row.push(count);
            line = rest;
        }
        self.split(Some(self.dialect.cells_of(line)), row)
    }

    /// Appends the cells of `rest`.
    fn split(&mut self, mut rest: Option<&str>, row: &mut TableRow) -> Quotes {
        let spaced = self.dialect.delimiter == Delimiter::Space;
        while let Some(text) = rest.map(|text| self.skip_padding(text)) {
            match text.as_bytes().first() {
                None if spaced => break,
                Some(b'#') if spaced && row.written() >= 2 && self.cut(text).0 == "#" => break,
                // networkx writes its dicts without quotes, whatever the delimiter.
                Some(b'{') if row.written() == 2 && text.trim_end().ends_with('}') => {
                    row.push(text.trim_end());
                    break;
                }
                _ => {}
            }
            self.quoted.clear();
            rest = match text.strip_prefix(self.dialect.quote).map(|inner| self.unquote(inner)) {
                Some(Ok(after)) => {
                    row.push(&self.quoted);
                    after
                }
                Some(Err(Quotes::Open)) if !spaced => return Quotes::Open,
                _ => {
                    let (cell, after) = self.cut(text);
                    row.push(trim(cell));
                    after
                }
            };
        }
        Quotes::Closed
    }

    /// Goes on with an open cell in the next line.
    fn resume(&mut self, line: &str, row: &mut TableRow) -> Quotes {
        self.quoted.push('\n');
        match self.unquote(line) {
            Ok(after) => {
                row.push(&self.quoted);
                self.split(after, row)
            }
            Err(quotes) => quotes,
        }
    }

    /// Reads up to a closing quote, and returns what follows the delimiter after it.
    fn unquote<'l>(&mut self, mut text: &'l str) -> Result<Option<&'l str>, Quotes> {
        while let Some((before, after)) = text.split_once(self.dialect.quote) {
            let next = self.after_delimiter(after);
            // `\""` is an escaped quote and the closing one, unless RFC 4180 can read on.
            let doubled = after.strip_prefix(self.dialect.quote).filter(|further| {
                !before.ends_with('\\') || self.after_delimiter(further).is_none()
            });
            if let Some(next) = next {
                self.quoted.push_str(before);
                return Ok(next);
            }
            text = match (doubled, before.strip_suffix('\\')) {
                (Some(further), _) => {
                    self.quoted.push_str(before);
                    further
                }
                (None, Some(unescaped)) => {
                    self.quoted.push_str(unescaped);
                    after
                }
                (None, None) => return Err(Quotes::Stray),
            };
            self.quoted.push(self.dialect.quote);
        }
        self.quoted.push_str(text);
        Err(Quotes::Open)
    }

    /// If a cell ends at the start of `text`, what follows its delimiter.
    fn after_delimiter<'l>(&self, text: &'l str) -> Option<Option<&'l str>> {
        let delimiter = self.dialect.delimiter;
        let text = if delimiter == Delimiter::Space { text } else { self.skip_padding(text) };
        let tab = || text.strip_prefix('\t').filter(|_| delimiter == Delimiter::Space);
        if text.is_empty() {
            Some(None)
        } else {
            text.strip_prefix(mark_of(delimiter)).or_else(tab).map(Some)
        }
    }

    #[inline]
    fn skip_padding<'l>(&self, text: &'l str) -> &'l str {
        let is_padding =
            |byte| is_blank(byte) && (byte != b'\t' || self.dialect.delimiter != Delimiter::Tab);
        &text[text.bytes().position(|byte| !is_padding(byte)).unwrap_or(text.len())..]
    }

    /// What comes before the next delimiter and, if there is one, what comes after it.
    #[inline]
    fn cut<'l>(&self, text: &'l str) -> (&'l str, Option<&'l str>) {
        let Some([one, other]) = bytes_of(self.dialect.delimiter) else {
            let cut = text.split_once(mark_of(self.dialect.delimiter));
            return cut.map_or((text, None), |(cell, after)| (cell, Some(after)));
        };
        let is_delimiter = |byte| byte == one || byte == other;
        let outside =
            if text.starts_with('(') { line::outside_tuples(text, is_delimiter) } else { None };
        match outside.or_else(|| text.bytes().position(is_delimiter)).filter(|&at| at < text.len())
        {
            Some(at) => (&text[..at], Some(&text[at + 1..])),
            None => (text, None),
        }
    }
}

/// How a delimiter is written. That of blanks may also be a tab.
pub(super) fn mark_of(delimiter: Delimiter) -> &'static str {
    match delimiter {
        Delimiter::Comma => ",",
        Delimiter::Semicolon => ";",
        Delimiter::Tab => "\t",
        Delimiter::Bar => "|",
        Delimiter::Space => " ",
        Delimiter::Colons => "::",
    }
}

/// The two bytes that a delimiter may be, if it is one byte long.
#[inline]
pub(super) fn bytes_of(delimiter: Delimiter) -> Option<[u8; 2]> {
    match *mark_of(delimiter).as_bytes() {
        [b' '] => Some(*b" \t"),
        [byte] => Some([byte; 2]),
        _ => None,
    }
}

/// Trims blanks of any script, NULs, and the byte-order mark of a file that was appended.
#[inline]
pub(crate) fn trim(cell: &str) -> &str {
    cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\0' | '\u{1a}' | '\u{feff}')
    })
}

pub(super) struct TextRows<'t, 's> {
    text: &'t mut Text<'s>,
    splitter: Splitter,
    /// Whether comments that may be points are given too, as marked rows.
    has_points: bool,
}

impl<'t, 's> TextRows<'t, 's> {
    pub(super) fn new(text: &'t mut Text<'s>, splitter: Splitter) -> Self {
        Self { text, splitter, has_points: false }
    }

    /// Reads the further lines of a row with line ends in a quoted cell.
    fn close_quotes(&mut self, row: &mut TableRow) -> Result<()> {
        let (limits, mut bytes) = (self.text.limits, 0);
        while let Some(line) = self.text.line()? {
            bytes += line.len() + 1;
            match self.splitter.resume(line, row) {
                Quotes::Closed => {
                    return row.cells().try_for_each(|cell| limits.check_field(cell.len()));
                }
                Quotes::Open if self.splitter.quoted.len() <= limits.field_bytes => {
                    limits.check_record(bytes)?
                }
                Quotes::Open => {
                    return limits.check_field(usize::MAX).map_err(|error| {
                        error.with_hint("A quote in this row may lack its partner")
                    });
                }
                Quotes::Stray => break,
            }
        }
        Err(ReadError::malformed(
            "a quote that opens in this row is not closed at the end of a field; close it, or double a quote that is part of the text",
        ))
    }
}

impl<'s> RowSource<'s> for TextRows<'_, 's> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        let limits = self.text.limits;
        row.gap = 0;
        loop {
            self.text.skip_while(|byte| byte == b'\n')?;
            let Some(line) = self.text.line()? else { return Ok(false) };
            let kind = Line::of(line);
            if kind == Line::Ignored && !(self.has_points && line::may_be_point(line)) {
                continue;
            }
            row.clear();
            let (quotes, is_long) =
                (self.splitter.begin(line, row), line.len() > limits.field_bytes);
            (row.line, row.marked) = (self.text.line_number(), kind != Line::Data);
            if quotes == Quotes::Open && !row.marked {
                self.close_quotes(row).map_err(|error| error.at(row.line))?;
            } else if is_long {
                row.cells().try_for_each(|cell| limits.check_field(cell.len()))?;
            }
            if row.len() > 0 {
                return Ok(true);
            }
            row.gap += 1;
        }
    }

    fn expect_points(&mut self) {
        self.has_points = true;
    }

    fn text(&mut self) -> Option<&mut Text<'s>> {
        Some(self.text)
    }
}
