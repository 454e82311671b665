//! Parsers whose errors name the allowed values, and the schemas that go with them.

use std::{fmt::Display, ops::RangeInclusive};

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

/// The one of `choices` that displays as `text`.
pub(crate) fn one_of<T: Copy + Display>(choices: &[T], text: &str) -> Result<T, String> {
    choices.iter().copied().find(|choice| choice.to_string() == text).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(T::to_string).collect();
        format!("{text:?} is not one of {}", words.join(", "))
    })
}

/// Makes `$name` the schema of a string that is one of `$all`.
macro_rules! words {
    (impl $name:ident = $all:expr) => {
        impl utoipa::ToSchema for $name {}

        impl utoipa::PartialSchema for $name {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                utoipa::openapi::ObjectBuilder::new()
                    .schema_type(utoipa::openapi::Type::String)
                    .enum_values(Some($all.iter().map(ToString::to_string)))
                    .into()
            }
        }
    };
    ($vis:vis enum $name:ident = $all:expr) => {
        $vis enum $name {}
        $crate::options::values::words!(impl $name = $all);
    };
}
pub(crate) use words;

/// Declares an enum with one spelling for each variant.
macro_rules! choices {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        $vis enum $name {
            $($variant,)+
        }

        impl $name {
            $vis const ALL: &[Self] = &[$(Self::$variant),+];
        }

        $crate::options::values::words!(impl $name = Self::ALL);

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $word,)+
                })
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                $crate::options::values::one_of(Self::ALL, text)
            }
        }
    };
}
pub(crate) use choices;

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
