//! Parsers whose errors name the allowed values.

use std::{fmt::Display, ops::RangeInclusive, str::FromStr};

use strum::VariantArray;

use crate::advice::UnknownValue;

/// A whole number of 1 or more.
pub(crate) fn positive(text: &str) -> Result<usize, String> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| format!("{text:?} is not a whole number of 1 or more"))
}

/// A whole number in `range`.
pub(crate) fn whole(
    range: RangeInclusive<u32>,
) -> impl Fn(&str) -> Result<u32, String> + Clone + Send + Sync {
    move |text| {
        text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            format!("{text:?} is not a whole number from {} to {}", range.start(), range.end())
        })
    }
}

/// How many traits of each cluster a profile may list.
pub(crate) fn traits(text: &str) -> Result<usize, String> {
    whole(1..=100)(text).map(|count| count as usize)
}

/// A number from 0 to `max`.
pub(crate) fn up_to(max: f64) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync {
    move |text| {
        let number = text.parse().ok().filter(|number| (0.0..=max).contains(number));
        // `-0` is in the range, and would be echoed with its sign.
        number.map(f64::abs).ok_or_else(|| format!("{text:?} is not a number from 0 to {max}"))
    }
}

/// `true` or `false`.
pub(crate) fn boolean(text: &str) -> Result<bool, String> {
    text.to_ascii_lowercase().parse().map_err(|_| format!("{text:?} is not one of true, false"))
}

/// The value of `T` that displays as `text`, for those whose own refusal names the parameter too.
pub(crate) fn choice<T: FromStr + VariantArray + Display>(text: &str) -> Result<T, UnknownValue> {
    text.parse().map_err(|_| UnknownValue::of::<T>(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_outside_their_range_are_refused_with_the_range() {
        for text in ["-0.1", "1.01", "NaN", "inf", "", "half"] {
            assert_eq!(up_to(1.0)(text), Err(format!("{text:?} is not a number from 0 to 1")));
        }
        for text in ["0", "11", "1.5", "99999999999"] {
            assert!(whole(1..=10)(text).is_err_and(|error| error.ends_with("from 1 to 10")));
        }
        assert_eq!(whole(1..=10)("10"), Ok(10));
        assert!(up_to(1.0)("-0").is_ok_and(f64::is_sign_positive));
    }
}
