//! A value as the text that a CSV file would have.

use std::fmt::{self, Write};

use chrono::DateTime;
use half::f16;

use super::column::Datum;
use super::schema::Meaning;
use crate::input::Decimal;

const SECONDS_PER_DAY: i64 = 86_400;
const NANOS: i64 = 1_000_000_000;
/// The Julian number of 1 January 1970.
const EPOCH_DAY: i64 = 2_440_588;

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
        (Datum::Int64(digits), Meaning::Decimal { scale }) => decimal(digits.into(), scale, out),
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
        (Datum::Bytes(bytes), Meaning::Decimal { scale }) => long_decimal(bytes, scale, out),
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
fn decimal(mut digits: i128, mut scale: u8, out: &mut String) -> fmt::Result {
    while scale > 0 && digits % 10 == 0 {
        (digits, scale) = (digits / 10, scale - 1);
    }
    let (sign, scale) = (if digits < 0 { "-" } else { "" }, usize::from(scale));
    write!(out, "{sign}{:0width$}", digits.unsigned_abs(), width = scale + 1)?;
    if scale > 0 {
        out.insert(out.len() - scale, '.');
    }
    Ok(())
}

/// Writes a decimal whose `bytes` are in two's complement, the highest first. Beyond 38 digits it
/// is rounded.
fn long_decimal(bytes: &[u8], scale: u8, out: &mut String) -> fmt::Result {
    let top = bytes.first().map_or(0, |&byte| byte.cast_signed());
    let rest = bytes.iter().skip(1);
    let push = |digits: i128, &byte: &u8| Some(digits.checked_mul(256)? + i128::from(byte));
    match rest.clone().try_fold(top.into(), push) {
        Some(digits) => decimal(digits, scale, out),
        None => {
            let digits = rest.fold(f64::from(top), |sum, &byte| sum * 256.0 + f64::from(byte));
            write!(out, "{}", digits / 10_f64.powi(scale.into()))
        }
    }
}
