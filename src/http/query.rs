//! Query strings, read strictly: a typo must never change a result in silence.

use std::{borrow::Cow, fmt::Display};

use axum::{extract::FromRequestParts, http::request::Parts};

use super::problem::{Code, Problem};
use crate::advice::Message;

/// A group of parameters.
pub(super) trait FromQuery: Sized {
    fn take(query: &mut Query<'_>) -> Result<Self, Problem>;
}

/// Extracts `T`, and refuses every parameter that is no part of it.
pub(super) struct Params<T>(pub T);

impl<T: FromQuery, S: Sync> FromRequestParts<S> for Params<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        read(parts.uri.query().unwrap_or_default(), "this route").map(Self)
    }
}

/// All of the query `raw` as a `T`. A refusal tells what `taker` would have taken.
pub(super) fn read<T: FromQuery>(raw: &str, taker: &str) -> Result<T, Problem> {
    let mut query = Query::decode(raw)?;
    let taken = T::take(&mut query)?;
    query.refuse_the_rest(taker)?;
    Ok(taken)
}

pub(super) struct Query<'a> {
    given: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    known: Vec<&'static str>,
}

impl<'a> Query<'a> {
    fn decode(raw: &'a str) -> Result<Self, Problem> {
        let given: Vec<_> = form_urlencoded::parse(raw.as_bytes()).collect();
        // The decoder puts this character in the place of bytes that are not UTF-8.
        let garbled = given.iter().find(|(_, value)| value.contains(char::REPLACEMENT_CHARACTER));
        match garbled {
            Some((name, _)) if !raw.to_ascii_uppercase().contains("%EF%BF%BD") => {
                Err(Code::InvalidParameter
                    .because(format!("{name}: percent-encode it as UTF-8"))
                    .blaming(name))
            }
            _ => Ok(Self { given, known: Vec::with_capacity(32) }),
        }
    }

    pub(super) fn get<T, E: Display>(
        &mut self,
        name: &'static str,
        parser: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<Option<T>, Problem> {
        self.known.push(name);
        let mut values = self.given.iter().filter(|(given, _)| given == name);
        match (values.next(), values.next()) {
            (None, _) => Ok(None),
            (Some((_, value)), None) => parse(name, value, parser).map(Some),
            (Some(_), Some(_)) => {
                let advice =
                    " is given more than once; give it once, with commas between a list's values";
                Err(Code::RepeatedParameter.advising(Message::default().blame(name).then(advice)))
            }
        }
    }

    fn refuse_the_rest(&self, taker: &str) -> Result<(), Problem> {
        let mut names = self.given.iter().map(|(name, _)| name);
        let Some(name) = names.find(|name| !self.known.contains(&name.as_ref())) else {
            return Ok(());
        };
        let known = if self.known.is_empty() { "none".to_owned() } else { self.known.join(", ") };
        let detail = format!("unknown parameter {name:?}; {taker} takes {known}");
        Err(Code::UnknownParameter.because(detail).blaming(name))
    }
}

/// Reads the value of the parameter `name`, from the query or the path.
pub(super) fn parse<T, E: Display>(
    name: &'static str,
    value: &str,
    parser: impl FnOnce(&str) -> Result<T, E>,
) -> Result<T, Problem> {
    parser(value).map_err(|error| {
        Code::InvalidParameter.advising(Message::default().blame(name).then(format!(": {error}")))
    })
}

/// The parameter that a `field` is for. A keyword such as `match` is a raw identifier there.
pub(super) fn name_of(field: &str) -> &str {
    field.strip_prefix("r#").unwrap_or(field)
}

/// Implements [`FromQuery`] for a struct of options, each parameter named as its field.
macro_rules! from_query {
    ($name:ident { $($field:ident: $parser:expr),+ $(,)? }) => {
        impl $crate::http::query::FromQuery for $name {
            fn take(
                query: &mut $crate::http::query::Query<'_>,
            ) -> Result<Self, $crate::http::problem::Problem> {
                Ok(Self { $($field: query.get($crate::http::query::name_of(stringify!($field)), $parser)?),+ })
            }
        }
    };
}
pub(super) use from_query;

macro_rules! tuple_from_query {
    ($($group:ident)+) => {
        impl<$($group: FromQuery),+> FromQuery for ($($group,)+) {
            fn take(query: &mut Query<'_>) -> Result<Self, Problem> {
                Ok(($($group::take(query)?,)+))
            }
        }
    };
}
tuple_from_query!(A B);
tuple_from_query!(A B C);
tuple_from_query!(A B C D);
tuple_from_query!(A B C D E);

impl FromQuery for () {
    fn take(_: &mut Query<'_>) -> Result<Self, Problem> {
        Ok(())
    }
}
