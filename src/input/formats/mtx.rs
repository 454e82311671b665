//! Matrix Market: a banner, the sizes, and the entries by coordinate or column by column.

use crate::advice::Message;
use crate::input::detect::starts_with_any_case;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{SIDES, Sink};
use crate::input::{number, text::Text};

pub(in crate::input) fn recognise(head: &str) -> bool {
    head.starts_with('%')
        && starts_with_any_case(head.trim_start_matches(['%', ' ']), "matrixmarket")
}

pub(super) fn read(text: &mut Text, sink: &mut Sink) -> Result<()> {
    text.skip_while(|byte| byte.is_ascii_whitespace())?;
    let banner = Banner::parse(text.line()?.unwrap_or_default(), sink)?;
    let sizes =
        next_line(text)?.ok_or_else(|| ReadError::truncated("before the sizes of the matrix"))?;
    let sizes: Option<Vec<u64>> = sizes.split_ascii_whitespace().map(number::count).collect();
    let (rows, columns, entries) = match (sizes.as_deref(), banner.dense) {
        (Some(&[rows, columns]), true) => (rows, columns, None),
        (Some(&[rows, columns, entries]), false) => (rows, columns, Some(entries)),
        _ => {
            return Err(ReadError::malformed(
                "expected the numbers of rows, columns and, unless the matrix is an array, entries; correct this line",
            ));
        }
    };
    let matrix = Matrix::declare(banner, rows, columns, sink)?;
    match entries {
        Some(entries) => matrix.read_coordinates(entries, text, sink)?,
        None => matrix.read_array(text, sink)?,
    }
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

struct Banner {
    dense: bool,
    pattern: bool,
    /// Only one triangle is listed.
    symmetric: bool,
    weighted: bool,
}

impl Banner {
    fn parse(line: &str, sink: &Sink) -> Result<Self> {
        let line = line.trim_start_matches(['%', ' ']).to_ascii_lowercase();
        let words: Vec<&str> = line.split_ascii_whitespace().take(6).collect();
        let [
            "matrixmarket",
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern" | "complex"),
            symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
        ] = words[..]
        else {
            return Err(ReadError::malformed(
                "expected a banner such as `%%MatrixMarket matrix coordinate real general`; correct this line",
            ));
        };
        let (dense, pattern) = (layout == "array", field == "pattern");
        let weighted = !pattern && !sink.options.ignores_weights();
        if (field == "complex" || symmetry == "skew-symmetric") && (weighted || dense) {
            let message = Message::new(
                "a complex or skew-symmetric matrix has negative or imaginary weights; give it by \
                 coordinates, and read its pattern with ",
            )
            .offer("weight", "none");
            return Err(ReadError::unreadable("bad_weight", message));
        }
        Ok(Self { dense, pattern, symmetric: symmetry != "general", weighted })
    }
}

struct Matrix {
    banner: Banner,
    rows: u32,
    columns: u32,
}

impl Matrix {
    /// A rectangular matrix is a two-mode graph of its rows and its columns.
    fn declare(banner: Banner, rows: u64, columns: u64, sink: &mut Sink) -> Result<Self> {
        sink.report.weight = banner.weighted.then(|| "value".to_owned());
        if rows == columns {
            let n = sink.number_nodes("", rows)?;
            return Ok(Self { banner, rows: n, columns: n });
        }
        if banner.symmetric {
            return Err(ReadError::malformed(
                "a symmetric matrix must be square; correct the sizes or the banner",
            ));
        }
        sink.keep_apart(SIDES);
        Ok(Self {
            banner,
            rows: sink.number_nodes(SIDES[0], rows)?,
            columns: sink.number_nodes(SIDES[1], columns)?,
        })
    }

    fn read_coordinates(&self, entries: u64, text: &mut Text, sink: &mut Sink) -> Result<()> {
        sink.options.limits.check_edges(entries)?;
        for done in 0..entries {
            let line = next_line(text)?.ok_or_else(|| {
                ReadError::truncated(format_args!("after {done} of its {entries} entries"))
            })?;
            let added = self.add_line(line, sink);
            sink.tolerate(added, text.line_number())?;
        }
        Ok(())
    }

    fn add_line(&self, line: &str, sink: &mut Sink) -> Result<()> {
        let mut words = line.split_ascii_whitespace();
        let row = number::position(words.next().unwrap_or_default(), self.rows)?;
        let column = number::position(words.next().unwrap_or_default(), self.columns)?;
        let value =
            if self.banner.weighted { value(words.next().unwrap_or_default(), sink)? } else { 1.0 };
        match words.next() {
            Some(extra) if !sink.options.ignores_weights() && !extra.starts_with('%') => {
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

    fn read_array(&self, text: &mut Text, sink: &mut Sink) -> Result<()> {
        for column in 0..self.columns {
            for row in if self.banner.symmetric { column } else { 0 }..self.rows {
                text.skip_comments(b'%')?;
                let word = text.word()?.ok_or_else(|| {
                    ReadError::truncated(format_args!(
                        "in column {} of {}",
                        column + 1,
                        self.columns
                    ))
                })?;
                let added = match word.parse::<f64>() {
                    Ok(0.0) => Ok(()),
                    _ if !self.banner.weighted => self.add(row, column, 1.0, sink),
                    _ => value(word, sink).and_then(|value| self.add(row, column, value, sink)),
                };
                sink.tolerate(added, text.line_number())?;
            }
        }
        Ok(())
    }

    fn add(&self, row: u32, column: u32, value: f64, sink: &mut Sink) -> Result<()> {
        if self.rows != self.columns {
            sink.edge(row, self.rows + column, value)
        } else if self.banner.symmetric {
            sink.edge(row, column, value)
        } else {
            sink.entry(row, column, value)
        }
    }
}

/// Fortran writes its exponents with a `D`.
fn value(word: &str, sink: &Sink) -> Result<f64> {
    let decimal = sink.options.decimal;
    number::weight(word, decimal)
        .or_else(|error| number::weight(&word.replace(['D', 'd'], "e"), decimal).map_err(|_| error))
}
