//! A value as the text that a CSV file would have.

use std::fmt::{self, Write};

use chrono::DateTime;
use half::f16;
use num_bigint::BigInt;

use super::column::Datum;
use super::schema::Meaning;
use crate::input::Decimal;

const SECONDS_PER_DAY: i64 = 86_400;
const NANOS: i64 = 1_000_000_000;
/// The Julian number of 1 January 1970.
const EPOCH_DAY: i64 = 2_440_588;
/// A longer decimal would take long to convert, and is beyond any float. It is written as its bytes.
const DECIMAL_BYTES: usize = 128;

/// The text of `value`, which is in `buffer` unless it was text already.
pub(super) fn text<'t>(
    value: Datum<'t>,
    meaning: Meaning,
    mark: Option<Decimal>,
    buffer: &'t mut String,
) -> &'t str {
    if let (Datum::Bytes(bytes), Meaning::Itself) = (value, meaning)
        && let Ok(text) = str::from_utf8(bytes)
    {
        return text;
    }
    buffer.clear();
    write(value, meaning, buffer).expect("a string takes any text");
    // With the mark that the caller expects, so that it is not taken for a grouping.
    if mark == Some(Decimal::Comma)
        && !buffer.contains(':')
        && let Some(at) = buffer.find('.')
    {
        buffer.replace_range(at..=at, ",");
    }
    buffer
}

/// The number that `value` is, or NaN.
pub(super) fn number(value: Datum, meaning: Meaning, buffer: &mut String) -> f64 {
    match (value, meaning) {
        (Datum::Float(number), _) => number.into(),
        (Datum::Double(number), _) => number,
        (Datum::Bytes(&[low, high]), Meaning::Half) => f16::from_le_bytes([low, high]).into(),
        _ => text(value, meaning, None, buffer).parse().unwrap_or(f64::NAN),
    }
}

fn write(value: Datum, meaning: Meaning, out: &mut String) -> fmt::Result {
    match (value, meaning) {
        (Datum::Null, _) => Ok(()),
        (Datum::Bool(truth), _) => out.write_str(if truth { "TRUE" } else { "FALSE" }),
        (Datum::Int32(bits), Meaning::Unsigned) => integer(bits.cast_unsigned(), out),
        (Datum::Int64(bits), Meaning::Unsigned) => integer(bits.cast_unsigned(), out),
        (Datum::Int32(number), _) => write(Datum::Int64(number.into()), meaning, out),
        (Datum::Int64(digits), Meaning::Decimal { scale }) => decimal(digits, scale, out),
        (Datum::Int64(days), Meaning::Date) => {
            match instant(days.saturating_mul(SECONDS_PER_DAY), 1) {
                Some(day) => write!(out, "{}", day.date()),
                None => integer(days, out),
            }
        }
        (Datum::Int64(ticks), Meaning::Time { per_second }) => match instant(ticks, per_second) {
            Some(instant) => write!(out, "{}", instant.time()),
            None => integer(ticks, out),
        },
        (Datum::Int64(ticks), Meaning::Timestamp { per_second }) => {
            match instant(ticks, per_second) {
                Some(instant) => write!(out, "{instant}"),
                None => integer(ticks, out),
            }
        }
        (Datum::Int64(number), _) => integer(number, out),
        (Datum::Int96(words), _) => {
            let micros = (i64::from(words[1]) << 32 | i64::from(words[0])) / 1000;
            let days = i64::from(words[2]) - EPOCH_DAY;
            let micros = days.saturating_mul(SECONDS_PER_DAY * 1_000_000).saturating_add(micros);
            write(Datum::Int64(micros), Meaning::Timestamp { per_second: 1_000_000 }, out)
        }
        (Datum::Float(number), _) => write!(out, "{number}"),
        (Datum::Double(number), _) => write!(out, "{number}"),
        (Datum::Bytes(&[low, high]), Meaning::Half) => {
            write!(out, "{}", f16::from_le_bytes([low, high]))
        }
        (Datum::Bytes(bytes), Meaning::Decimal { scale }) if bytes.len() <= size_of::<i128>() => {
            let sign = bytes.first().map_or(0, |&top| i128::from(top.cast_signed() >> 7));
            decimal(
                bytes.iter().fold(sign, |digits, &byte| digits << 8 | i128::from(byte)),
                scale,
                out,
            )
        }
        (Datum::Bytes(bytes), Meaning::Decimal { scale }) if bytes.len() <= DECIMAL_BYTES => {
            decimal(BigInt::from_signed_bytes_be(bytes), scale, out)
        }
        (Datum::Bytes(bytes), _) => bytes.iter().enumerate().try_for_each(|(at, byte)| {
            let is_gap = matches!((meaning, at), (Meaning::Uuid, 4 | 6 | 8 | 10));
            write!(out, "{}{byte:02x}", if is_gap { "-" } else { "" })
        }),
    }
}

fn integer(number: impl itoa::Integer, out: &mut String) -> fmt::Result {
    out.write_str(itoa::Buffer::new().format(number))
}

/// The time in UTC, unless it lies beyond the calendar, as "infinity" does.
fn instant(ticks: i64, per_second: i64) -> Option<chrono::NaiveDateTime> {
    let nanos = ticks.rem_euclid(per_second) * (NANOS / per_second);
    DateTime::from_timestamp(ticks.div_euclid(per_second), nanos as u32).map(|it| it.naive_utc())
}

/// Writes a decimal without trailing zeros, so that an id is the same at any scale.
fn decimal(digits: impl fmt::Display, scale: u8, out: &mut String) -> fmt::Result {
    let scale = usize::from(scale);
    // With a sign on every number, one width leaves a digit before the point.
    write!(out, "{digits:+0width$}", width = scale + 2)?;
    out.insert(out.len() - scale, '.');
    out.truncate(out.trim_end_matches('0').trim_end_matches('.').len());
    if out.starts_with('+') {
        out.remove(0);
    }
    Ok(())
}
