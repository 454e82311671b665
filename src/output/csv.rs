//! A table as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use super::table::{Cell, Column};

pub(super) fn write<R>(
    out: &mut impl Write,
    columns: &[Column<R>],
    rows: impl Iterator<Item = R>,
) -> io::Result<()> {
    let end = |place| if place < columns.len() { b"," } else { b"\n" };
    for (column, place) in columns.iter().zip(1..) {
        write_text(out, &column.name)?;
        out.write_all(end(place))?;
    }

    let mut digits = itoa::Buffer::new();
    for row in rows {
        for (column, place) in columns.iter().zip(1..) {
            match (column.cell)(&row) {
                Some(Cell::Number(number)) => out.write_all(digits.format(number).as_bytes())?,
                Some(Cell::Text(text)) => write_text(out, text)?,
                Some(Cell::Float(float)) => write!(out, "{float:?}")?,
                None => {}
            }
            out.write_all(end(place))?;
        }
    }
    Ok(())
}

fn write_text(out: &mut impl Write, text: &str) -> io::Result<()> {
    let formula = looks_like_formula(text);
    // Spreadsheets in many locales split at semicolons or tabs, and could start a formula there.
    let splits = |byte| matches!(byte, b',' | b';' | b'\t' | b'"' | b'\n' | b'\r');
    if !formula && !text.bytes().any(splits) {
        return out.write_all(text.as_bytes());
    }
    write!(out, "\"{}{}\"", if formula { "'" } else { "" }, text.replace('"', "\"\""))
}

/// Whether `text` needs an apostrophe in front to stay text.
///
/// Apostrophes already there are looked past, so that the one added can always be told from them.
fn looks_like_formula(text: &str) -> bool {
    let start = text.trim_start_matches(['\'', ' ']);
    start.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']) && !is_negative_number(text)
}

fn is_negative_number(text: &str) -> bool {
    text.strip_prefix('-').is_some_and(|digits| {
        digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && digits.parse::<f64>().is_ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(text: &str) -> String {
        let mut out = Vec::new();
        write_text(&mut out, text).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn ordinary_text_and_numbers_are_unchanged() {
        for text in ["007", "Zoë Müller", "a=b", "-1", "-0.5", "'s-Hertogenbosch", "a@b.org"] {
            assert_eq!(cell(text), text);
        }
    }

    #[test]
    fn separators_are_quoted() {
        assert_eq!(cell("Doe, \"J\""), r#""Doe, ""J""""#);
        assert_eq!(cell("a;=1+1"), "\"a;=1+1\"");
        assert_eq!(cell("two\nlines"), "\"two\nlines\"");
    }

    #[test]
    fn formulas_get_an_apostrophe() {
        for text in ["=1+1", "+1", "-1+1", "-", "-inf", "@SUM(A1)", " =1", "\t=1", "'=1", "'-1"] {
            assert_eq!(cell(text), format!("\"'{text}\""));
        }
    }
}
