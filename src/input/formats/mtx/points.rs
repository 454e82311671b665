//! Matrix Market with a point in each row. Given by coordinates, the points stay sparse.

use super::{Banner, Sizes, array_word, entry_line, expect_end, read_sizes, signed_value};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{PointEntries, PointSink};
use crate::input::{Decimal, number, text::Text};

pub(crate) fn read(text: &mut Text, sink: &mut PointSink) -> Result<()> {
    let (banner, decimal) = (Banner::read(text, false)?, sink.cx.options.decimal);
    if banner.complex {
        return Err(ReadError::unsupported(
            "the matrix is complex, and points have real coordinates; save those",
        ));
    }
    let sizes = read_sizes(&banner, text)?.filter(|it| !banner.symmetric || it.rows == it.columns);
    let sizes = sizes.ok_or_else(|| {
        let text = "expected numbers of rows, columns and entries that go with the banner; correct this line";
        ReadError::malformed(text)
    })?;
    let line_of_sizes = text.line_number();
    let mut entries = PointEntries::new(sink, [sizes.rows, sizes.columns], !banner.dense)?;
    let mut add = |[row, column]: [u64; 2], value: f64, line: u64| {
        if banner.symmetric && row != column {
            entries.add([column, row], if banner.skew { -value } else { value }, line)?;
        }
        entries.add([row, column], value, line)
    };
    if let Some(count) = sizes.entries {
        for done in 0..count {
            let (at, value) = entry(entry_line(text, done, count)?, &banner, sizes, decimal)?;
            add(at, value, text.line_number())?;
        }
    } else {
        for column in 0..sizes.columns {
            for row in
                if banner.symmetric { column + u64::from(banner.skew) } else { 0 }..sizes.rows
            {
                let value = signed_value(array_word(text, column, sizes)?, decimal)?;
                add([row, column], value, text.line_number())?;
            }
        }
    }
    expect_end(text)?;
    entries.finish(|_| line_of_sizes)
}

/// The row and the column of the entry on a `line`, counted from 0, and its value. A fault here cannot be
/// skipped, as it is not known which point would be the worse for it.
fn entry(
    line: &str,
    banner: &Banner,
    sizes: Sizes,
    decimal: Option<Decimal>,
) -> Result<([u64; 2], f64)> {
    let mut words = line.split_ascii_whitespace().take_while(|word| !word.starts_with('%'));
    let mut index = |end: u64| number::count(words.next()?)?.checked_sub(1).filter(|&it| it < end);
    let at = index(sizes.rows).zip(index(sizes.columns));
    let value = if banner.pattern { Some("1") } else { words.next() };
    match (at, value, words.next()) {
        (Some(at), Some(value), None) => Ok((at.into(), signed_value(value, decimal)?)),
        _ => Err(ReadError::malformed(format!(
            "{} is not a row from 1 to {}, a column from 1 to {} and {} value; correct this line",
            Quoted(line),
            sizes.rows,
            sizes.columns,
            if banner.pattern { "no" } else { "one" }
        ))),
    }
}
