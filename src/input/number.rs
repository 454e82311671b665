//! Numbers, as programs print them and as people type them.

use super::Decimal;
use super::error::{Quoted, ReadError, Result};

/// Signs and codes that may stand before or after an amount, each before its own ending.
const CURRENCIES: &[&str] = &[
    "US$", "R$", "A$", "C$", "$", "€", "£", "¥", "₹", "₽", "₩", "₺", "₪", "zł", "USD", "EUR",
    "GBP", "CHF", "JPY",
];

/// Reads a weight. `decimal` is needed only for the likes of `1,234`.
#[inline]
pub(super) fn weight(text: &str, decimal: Option<Decimal>) -> Result<f64> {
    check_weight(value(text, decimal)?, text)
}

/// Refuses a `value`, which was read from `text`, unless it is finite and not negative.
#[inline]
pub(super) fn check_weight(value: f64, text: &str) -> Result<f64> {
    if (0.0..=f64::MAX).contains(&value) { Ok(value) } else { Err(bad_weight(text.trim(), value)) }
}

#[cold]
fn bad_weight(text: &str, value: f64) -> ReadError {
    let fault = match value {
        _ if text.is_empty() => "is empty",
        ..0.0 => "is negative",
        f64::INFINITY => "is infinite",
        _ => "is not a number",
    };
    ReadError::bad_weight(text, fault)
}

/// Reads a number of any sign. It is NaN if `text` is none.
#[inline]
pub(super) fn value(text: &str, decimal: Option<Decimal>) -> Result<f64> {
    match text.parse::<f64>() {
        Ok(value) if decimal != Some(Decimal::Comma) => Ok(value),
        _ => unusual_value(text.trim(), decimal),
    }
}

fn unusual_value(text: &str, decimal: Option<Decimal>) -> Result<f64> {
    if let Some(flag) = flag(text) {
        return Ok(flag.into());
    }
    let [point, comma] = [Decimal::Point, Decimal::Comma].map(|decimal| amount(text, decimal));
    Ok(match (point, comma, decimal) {
        (Some(point), Some(comma), None) if point != comma && text.contains(',') => {
            let question = format!("the number {} may mean {point} or {comma}", Quoted(text));
            return Err(ReadError::either(question, "decimal", [Decimal::Point, Decimal::Comma]));
        }
        (_, Some(value), Some(Decimal::Comma)) | (Some(value), ..) | (_, Some(value), _) => value,
        _ => f64::NAN,
    })
}

/// Whether `text` is a number in digits, of any sign and with either decimal mark.
pub(super) fn is_number(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit() || "+-−.,".contains(first))
        && (spelled(text, Decimal::Point).is_some() || spelled(text, Decimal::Comma).is_some())
}

/// Whether `text` is a number, perhaps with a currency or as a percentage.
pub(super) fn is_amount(text: &str) -> bool {
    is_number(without_unit(text).0)
}

pub(super) fn flag(text: &str) -> Option<bool> {
    [false, true]
        .into_iter()
        .find(|&flag| text.eq_ignore_ascii_case(if flag { "true" } else { "false" }))
}

pub(super) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The decimal mark of `values`, if some allow only one and none only the other.
pub(super) fn infer_decimal<'a>(values: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let mut marks = values.filter_map(|text| {
        match (amount(text, Decimal::Point), amount(text, Decimal::Comma)) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    });
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

fn amount(text: &str, decimal: Decimal) -> Option<f64> {
    let (digits, divisor) = without_unit(text);
    spelled(digits, decimal).map(|value| value / divisor)
}

/// The digits of `$2`, `-€2`, `2 EUR` or `2%`, and what they are to be divided by.
fn without_unit(text: &str) -> (&str, f64) {
    let (unsigned, sign) = text.strip_prefix('-').map_or((text, 1.0), |rest| (rest, -1.0));
    let without = |unit: &&str| unsigned.strip_prefix(unit).or_else(|| unsigned.strip_suffix(unit));
    match (text.strip_suffix('%'), CURRENCIES.iter().find_map(without)) {
        (Some(digits), _) => (digits.trim(), 100.0),
        (_, Some(digits)) => (digits.trim(), sign),
        _ => (text, 1.0),
    }
}

/// The value of `text` under one convention, with its thousands grouped or not.
fn spelled(text: &str, decimal: Decimal) -> Option<f64> {
    // Typeset tables have a minus sign of their own.
    if let Some(unsigned) = text.strip_prefix('−').filter(|rest| !rest.starts_with(['−', '-', '+']))
    {
        return spelled(unsigned, decimal).map(|value| -value);
    }
    let (mark, grouper) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let groupers = [grouper, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
    if !text.contains(groupers) && !text.contains(',') {
        return printed(text);
    }
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    if whole.contains(groupers) {
        let mut groups = whole.trim_start_matches(['+', '-']).split(groupers);
        let first = groups.next().filter(|first| is_integer(first) && first.len() <= 3)?;
        if first.starts_with('0') || !groups.all(|group| group.len() == 3 && is_integer(group)) {
            return None;
        }
    }
    format!("{}.{fraction}", whole.replace(groupers, "")).parse().ok()
}

/// A number as a program prints it. graph-tool does so in hexadecimal, as in `0x1.8p+1`.
pub(super) fn printed(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| hexf_parse::parse_hexf64(text, false).ok())
}

/// A count in the header of a file. One too large for 64 bits is still too large for any limit.
pub(super) fn count(text: &str) -> Option<u64> {
    is_integer(text).then(|| text.parse().unwrap_or(u64::MAX))
}

/// The node, counted from 0, that a file of `n` nodes counted from 1 calls `text`.
pub(super) fn position(text: &str, n: u32) -> Result<u32> {
    match text.parse::<u32>() {
        Ok(number) if (1..=n).contains(&number) => Ok(number - 1),
        _ => {
            Err(ReadError::bad_row(format!("{} is not a node number from 1 to {n}", Quoted(text))))
        }
    }
}

/// The number that Python prints for `single`: 0.1, and not 0.10000000149011612.
pub(super) fn as_printed(single: f32) -> f64 {
    if single.fract() == 0.0 {
        single.into()
    } else {
        single.to_string().parse().unwrap_or(f64::NAN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_with_one_meaning_need_no_option() {
        for text in
            ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1,2345E3", " +1234.5"]
        {
            assert_eq!(weight(text, None).unwrap(), 1234.5, "{text}");
        }
        for text in ["$1,234.50", "1.234,50 €", "CHF 1'234.5", "R$ 1234,5", "123450%"] {
            assert_eq!(weight(text, None).unwrap(), 1234.5, "{text}");
        }
        assert_eq!(weight("0,125", None).unwrap(), 0.125);
        assert_eq!(weight("1.234.567", None).unwrap(), 1_234_567.0);
    }

    #[test]
    fn three_digits_after_a_mark_follow_the_convention() {
        assert_eq!(weight("1,234", None).unwrap_err().code(), "ambiguous_file");
        assert_eq!(weight("1,234", Some(Decimal::Point)).unwrap(), 1234.0);
        assert_eq!(weight("1,234", Some(Decimal::Comma)).unwrap(), 1.234);
        assert_eq!(weight("1.234", Some(Decimal::Comma)).unwrap(), 1234.0);
        assert_eq!(weight("1.234", None).unwrap(), 1.234);
    }

    #[test]
    fn broken_numbers_are_bad_weights() {
        for text in [
            "", ",", "1,2,3", "12 34", "1.2,3", "$", "-$2", "$-2", "2 kg", "-0,5", "1e999", "nan",
            "0x10",
        ] {
            assert_eq!(weight(text, None).unwrap_err().code(), "bad_weight", "{text}");
        }
    }
}
