//! Matrix Market: a banner, the sizes, and the entries by coordinate or column by column.
//!
//! Network Repository puts the sizes in a comment or leaves them out, so they have to be searched for.

pub(crate) mod points;

use super::numbering::Numbering;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{GraphSink, SIDES};
use crate::input::text::{Head, Text, is_blank, starts_with_any_case};
use crate::input::{Decimal, number};

pub(crate) fn recognise(head: &str) -> bool {
    head.starts_with('%')
        && starts_with_any_case(head.trim_start_matches(['%', ' ']), "matrixmarket")
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let banner = Banner::read(text, sink.cx.options.ignores_weights())?;
    if (banner.complex || banner.skew) && (banner.weighted || banner.dense) {
        let message = Message::new(
            "a complex or skew-symmetric matrix has negative or imaginary weights; give it by \
             coordinates, and read its pattern with ",
        )
        .offer("weight", "none");
        return Err(ReadError::unreadable("bad_weight", message));
    }
    let sizes = read_sizes(&banner, text)?;
    let matrix = Matrix::declare(banner, sizes, sink)?;
    match sizes {
        None => matrix.read_uncounted(text, sink)?,
        Some(Sizes { entries: Some(entries), .. }) => {
            matrix.read_coordinates(entries, text, sink)?
        }
        Some(sizes) => matrix.read_array(sizes, text, sink)?,
    }
    expect_end(text)
}

fn expect_end(text: &mut Text) -> Result<()> {
    match next_line(text)? {
        Some(_) => Err(ReadError::malformed(
            "there are more entries than the line of sizes declares; correct that line",
        )),
        None => Ok(()),
    }
}

fn next_line<'t>(text: &'t mut Text) -> Result<Option<&'t str>> {
    text.skip_comments(b'%')?;
    text.line()
}

/// The line of the entry that comes when some of all `entries` are `done`.
fn entry_line<'t>(text: &'t mut Text, done: u64, entries: u64) -> Result<&'t str> {
    let missing = || ReadError::truncated(format_args!("after {done} of its {entries} entries"));
    next_line(text)?.ok_or_else(missing)
}

/// The next value in a `column` of a dense array.
fn array_word<'t>(text: &'t mut Text, column: u64, sizes: Sizes) -> Result<&'t str> {
    text.skip_comments(b'%')?;
    let missing = || ReadError::truncated(format!("in column {} of {}", column + 1, sizes.columns));
    text.word()?.ok_or_else(missing)
}

struct Banner {
    dense: bool,
    pattern: bool,
    complex: bool,
    /// Whether only one triangle is listed.
    symmetric: bool,
    /// Whether the other triangle has the opposite signs.
    skew: bool,
    weighted: bool,
}

impl Banner {
    fn read(text: &mut Text, ignores_values: bool) -> Result<Self> {
        text.skip_while(|byte| byte.is_ascii_whitespace())?;
        let line =
            text.line()?.unwrap_or_default().trim_start_matches(['%', ' ']).to_ascii_lowercase();
        let words: Vec<&str> = line.split_ascii_whitespace().take(6).collect();
        let [
            "matrixmarket",
            "matrix",
            storage @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern" | "complex"),
            symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
        ] = words[..]
        else {
            return Err(ReadError::malformed(
                "expected a banner such as `%%MatrixMarket matrix coordinate real general`; correct this line",
            ));
        };
        let (dense, pattern) = (storage == "array", field == "pattern");
        let (symmetric, skew) = (symmetry != "general", symmetry == "skew-symmetric");
        let (complex, weighted) = (field == "complex", !pattern && !ignores_values);
        Ok(Self { dense, pattern, complex, symmetric, skew, weighted })
    }

    /// How many words an entry in coordinates has.
    fn width(&self) -> usize {
        2 + usize::from(!self.pattern) + usize::from(self.complex)
    }
}

struct Matrix {
    banner: Banner,
    rows: Numbering,
    /// The nodes of the columns, which equal those of the rows unless they are two kinds of node.
    columns: Numbering,
}

impl Matrix {
    /// A rectangular matrix is a two-mode graph of its rows and its columns.
    fn declare(banner: Banner, sizes: Option<Sizes>, sink: &mut GraphSink) -> Result<Self> {
        sink.cx.report.weight = banner.weighted.then(|| "value".to_owned());
        let is_rectangular = sizes.is_some_and(|sizes| sizes.rows != sizes.columns);
        if is_rectangular && banner.symmetric {
            return Err(ReadError::malformed(
                "a symmetric matrix must be square; correct the sizes or the banner",
            ));
        }
        if !is_rectangular && sink.cx.options.two_mode != Some(true) {
            let nodes =
                sizes.map_or(Ok(Numbering::OPEN), |sizes| Numbering::declare(sizes.rows, sink))?;
            return Ok(Self { banner, rows: nodes, columns: nodes });
        }
        sink.keep_apart(SIDES);
        let [rows, columns] = match sizes {
            None => [0, 1].map(|side| Numbering::Open { side }),
            Some(sizes) => {
                let rows = sink.add_numbered(SIDES[0], 1, sizes.rows)?;
                let columns = sink.add_numbered(SIDES[1], 1, sizes.columns)?;
                [(0, rows), (rows, columns)]
                    .map(|(first, count)| Numbering::Counted { first, count })
            }
        };
        Ok(Self { banner, rows, columns })
    }

    fn read_uncounted(&self, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        let mut message = Message::new(
            "the file has no line of sizes, so its nodes are the numbers that its entries name",
        );
        if !self.banner.symmetric && sink.cx.options.two_mode.is_none() {
            message = message
                .then("; if rows and columns are two kinds of node, keep them apart with ")
                .offer("two_mode", true);
        }
        sink.cx.warn("missing_sizes", message);
        while let Some(line) = next_line(text)? {
            let added = self.add_line(line, sink);
            sink.tolerate(added, text.line_number())?;
        }
        Ok(())
    }

    fn read_coordinates(&self, entries: u64, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        sink.cx.limits.check_edges(entries)?;
        for done in 0..entries {
            let added = self.add_line(entry_line(text, done, entries)?, sink);
            sink.tolerate(added, text.line_number())?;
        }
        Ok(())
    }

    fn add_line(&self, line: &str, sink: &mut GraphSink) -> Result<()> {
        let mut words = line.split_ascii_whitespace();
        let row = self.rows.parse(words.next().unwrap_or_default())?;
        let column = self.columns.parse(words.next().unwrap_or_default())?;
        let value =
            if self.banner.weighted { value(words.next().unwrap_or_default(), sink)? } else { 1.0 };
        match words.next() {
            Some(extra) if !sink.cx.options.ignores_weights() && !extra.starts_with('%') => {
                let expected = if self.banner.pattern {
                    "a pattern has no values"
                } else {
                    "an entry has one value"
                };
                Err(ReadError::bad_row(format!("{} is left over, as {expected}", Quoted(extra))))
            }
            _ => self.add(row, column, value, sink),
        }
    }

    fn read_array(&self, sizes: Sizes, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        for column in 0..sizes.columns {
            for row in if self.banner.symmetric { column } else { 0 }..sizes.rows {
                let word = array_word(text, column, sizes)?;
                let added = match word.parse() {
                    Ok(number) if sink.quantity.entry(number).is_none() => Ok(()),
                    _ if !self.banner.weighted => self.add(row, column, 1.0, sink),
                    _ => value(word, sink).and_then(|value| self.add(row, column, value, sink)),
                };
                sink.tolerate(added, text.line_number())?;
            }
        }
        Ok(())
    }

    fn add(&self, row: u64, column: u64, value: f64, sink: &mut GraphSink) -> Result<()> {
        let (u, v) = (self.rows.node(row, sink)?, self.columns.node(column, sink)?);
        match (self.rows != self.columns, self.banner.symmetric) {
            (false, false) => sink.entry(u, v, value),
            // Between two kinds of node, an entry's mirror image is another edge.
            (true, true) if row != column => {
                sink.edge(u, v, value)?;
                let (u, v) = (self.rows.node(column, sink)?, self.columns.node(row, sink)?);
                sink.edge(u, v, value)
            }
            _ => sink.edge(u, v, value),
        }
    }
}

fn value(word: &str, sink: &GraphSink) -> Result<f64> {
    number::check_weight(signed_value(word, sink.cx.options.decimal)?, word)
}

/// It is NaN if the `word` is no number. Fortran writes its exponents with a `D`.
fn signed_value(word: &str, decimal: Option<Decimal>) -> Result<f64> {
    match number::value(word, decimal)? {
        value if value.is_nan() => number::value(&word.replace(['D', 'd'], "e"), decimal),
        value => Ok(value),
    }
}

#[derive(Clone, Copy)]
struct Sizes {
    rows: u64,
    columns: u64,
    /// The number of entries, which a dense array does not state.
    entries: Option<u64>,
}

/// Reads up to the first entry. Only a matrix in coordinates may have no sizes.
fn read_sizes(banner: &Banner, text: &mut Text) -> Result<Option<Sizes>> {
    let mut commented = None;
    while text.skip_while(is_blank)? == Some(b'%') {
        let comment = text.line()?.unwrap_or_default().trim_start_matches('%');
        commented = Sizes::parse(comment, banner).or(commented);
    }
    if text.peek()?.is_none() && commented.is_none() {
        return Err(ReadError::truncated("before the sizes of the matrix"));
    }
    let head = text.head_of_line()?;
    let (first, rest) = head.text.split_once('\n').unwrap_or((head.text, ""));
    let stated = Sizes::parse(first, banner);
    let commented = commented
        .map(|sizes| (sizes, sizes.check(head, banner)))
        .filter(|(_, check)| banner.dense || check.is_possible());
    // Three integers may just as well be an entry.
    let is_entry = |sizes: Sizes| {
        let own = sizes.check(Head { text: rest, ..head }, banner);
        match &commented {
            Some((_, other)) => !own.is_possible() || (!own.is_counted && other.is_counted),
            None => !own.is_counted && (own.is_misshapen || 2 * own.outside > own.entries),
        }
    };
    match stated {
        Some(sizes) if banner.dense || banner.pattern || !is_entry(sizes) => {
            text.skip_line().map(|()| Some(sizes))
        }
        _ if commented.is_some() => Ok(commented.map(|(sizes, _)| sizes)),
        _ if !banner.dense && first.split_ascii_whitespace().count() == banner.width() => Ok(None),
        _ => Err(ReadError::malformed(
            "expected the numbers of rows, columns and, unless the matrix is an array, entries; correct this line",
        )
        .at(text.next_line_number())),
    }
}

/// How the entries in view agree with some sizes.
struct SizeCheck {
    entries: u64,
    /// The number of entries that lie outside the matrix.
    outside: u64,
    /// Whether there are as many entries as declared, or may yet be.
    is_counted: bool,
    /// Whether the matrix would be symmetric and not square.
    is_misshapen: bool,
}

impl SizeCheck {
    fn is_possible(&self) -> bool {
        self.outside == 0 && !self.is_misshapen
    }
}

impl Sizes {
    fn parse(line: &str, banner: &Banner) -> Option<Self> {
        let counts: Vec<u64> =
            line.split_ascii_whitespace().take(4).map(number::count).collect::<Option<_>>()?;
        match (&counts[..], banner.dense) {
            (&[rows, columns], true) => Some(Self { rows, columns, entries: None }),
            (&[rows, columns, entries], false) => {
                Some(Self { rows, columns, entries: Some(entries) })
            }
            _ => None,
        }
    }

    fn check(self, head: Head, banner: &Banner) -> SizeCheck {
        let (mut entries, mut outside) = (0, 0);
        let lines = head.text.lines().map(str::trim_start);
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('%')) {
            let indices = line.split_ascii_whitespace().map(number::count);
            let mut bounded = indices.zip([self.rows, self.columns]);
            outside += u64::from(bounded.any(|(index, size)| index > Some(size)));
            entries += 1;
        }
        let is_counted = self
            .entries
            .is_some_and(|declared| entries == declared || (entries < declared && !head.complete));
        let is_misshapen = banner.symmetric && self.rows != self.columns;
        SizeCheck { entries, outside, is_counted, is_misshapen }
    }
}
