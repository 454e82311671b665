//! Matrix Market: a banner, the sizes, and the entries by coordinate or column by column.

mod sizes;

use self::sizes::Sizes;
use super::numbering::Numbering;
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
    let sizes = sizes::read(&banner, text)?;
    let matrix = Matrix::declare(banner, sizes, sink)?;
    match sizes {
        None => matrix.read_uncounted(text, sink)?,
        Some(Sizes { entries: Some(entries), .. }) => {
            matrix.read_coordinates(entries, text, sink)?
        }
        Some(sizes) => matrix.read_array(sizes, text, sink)?,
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
    complex: bool,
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
        let complex = field == "complex";
        if (complex || symmetry == "skew-symmetric") && (weighted || dense) {
            let message = Message::new(
                "a complex or skew-symmetric matrix has negative or imaginary weights; give it by \
                 coordinates, and read its pattern with ",
            )
            .offer("weight", "none");
            return Err(ReadError::unreadable("bad_weight", message));
        }
        Ok(Self { dense, pattern, complex, symmetric: symmetry != "general", weighted })
    }

    /// How many words an entry in coordinates has.
    fn width(&self) -> usize {
        2 + usize::from(!self.pattern) + usize::from(self.complex)
    }
}

struct Matrix {
    banner: Banner,
    rows: Numbering,
    /// The same as `rows`, unless they are two kinds of node.
    columns: Numbering,
}

impl Matrix {
    /// A rectangular matrix is a two-mode graph of its rows and its columns.
    fn declare(banner: Banner, sizes: Option<Sizes>, sink: &mut Sink) -> Result<Self> {
        sink.report.weight = banner.weighted.then(|| "value".to_owned());
        let is_rectangular = sizes.is_some_and(|sizes| sizes.rows != sizes.columns);
        if is_rectangular && banner.symmetric {
            return Err(ReadError::malformed(
                "a symmetric matrix must be square; correct the sizes or the banner",
            ));
        }
        if !is_rectangular && sink.options.two_mode != Some(true) {
            let nodes =
                sizes.map_or(Ok(Numbering::OPEN), |sizes| Numbering::declare(sizes.rows, sink))?;
            return Ok(Self { banner, rows: nodes, columns: nodes });
        }
        sink.keep_apart(SIDES);
        let [rows, columns] = match sizes {
            None => [0, 1].map(|side| Numbering::Open { side }),
            Some(sizes) => {
                let rows = sink.number_nodes(SIDES[0], sizes.rows)?;
                let columns = sink.number_nodes(SIDES[1], sizes.columns)?;
                [(0, rows), (rows, columns)]
                    .map(|(first, count)| Numbering::Counted { first, count })
            }
        };
        Ok(Self { banner, rows, columns })
    }

    fn read_uncounted(&self, text: &mut Text, sink: &mut Sink) -> Result<()> {
        let mut message = Message::new(
            "the file has no line of sizes, so its nodes are the numbers that its entries name",
        );
        if !self.banner.symmetric && sink.options.two_mode.is_none() {
            message = message
                .then("; if rows and columns are two kinds of node, keep them apart with ")
                .offer("two_mode", true);
        }
        sink.warn("missing_sizes", message);
        while let Some(line) = next_line(text)? {
            let added = self.add_line(line, sink);
            sink.tolerate(added, text.line_number())?;
        }
        Ok(())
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
        let row = self.rows.parse(words.next().unwrap_or_default())?;
        let column = self.columns.parse(words.next().unwrap_or_default())?;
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

    fn read_array(&self, sizes: Sizes, text: &mut Text, sink: &mut Sink) -> Result<()> {
        for column in 0..sizes.columns {
            for row in if self.banner.symmetric { column } else { 0 }..sizes.rows {
                text.skip_comments(b'%')?;
                let word = text.word()?.ok_or_else(|| {
                    ReadError::truncated(format_args!(
                        "in column {} of {}",
                        column + 1,
                        sizes.columns
                    ))
                })?;
                let added = match word.parse::<f64>() {
                    Ok(0.0) if !sink.keeps_zeros() => Ok(()),
                    _ if !self.banner.weighted => self.add(row, column, 1.0, sink),
                    _ => value(word, sink).and_then(|value| self.add(row, column, value, sink)),
                };
                sink.tolerate(added, text.line_number())?;
            }
        }
        Ok(())
    }

    fn add(&self, row: u64, column: u64, value: f64, sink: &mut Sink) -> Result<()> {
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

/// Fortran writes its exponents with a `D`.
fn value(word: &str, sink: &Sink) -> Result<f64> {
    let decimal = sink.options.decimal;
    number::weight(word, decimal)
        .or_else(|error| number::weight(&word.replace(['D', 'd'], "e"), decimal).map_err(|_| error))
}
