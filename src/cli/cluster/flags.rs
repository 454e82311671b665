//! The library's messages name parameters, which are flags here.

use std::error::Error;

use crate::{advice::Message, cluster::CutError};

/// Spells `bad_edges` and `skip` as `--bad-edges=skip`, ready to be pasted into a shell.
pub(super) fn flag(parameter: &str, value: Option<&str>) -> String {
    let (dashes, separator) = if parameter.len() == 1 { ("-", ' ') } else { ("--", '=') };
    let name = format!("{dashes}{}", parameter.replace('_', "-"));
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-.,:/+=".contains(letter);
    match value {
        None => name,
        Some(value) if value.chars().all(is_plain) => format!("{name}{separator}{value}"),
        Some(value) => format!("{name}{separator}'{}'", value.replace('\'', r"'\''")),
    }
}

/// Spells a parameter of the file of `--start` as its [`flag`].
pub(super) fn start_flag(parameter: &str, value: Option<&str>) -> String {
    let is_reading = ["id", "label", "header", "delimiter", "encoding", "sheet", "member"];
    match is_reading.contains(&parameter) {
        true => flag(&format!("start-{parameter}"), value),
        false => flag(parameter, value),
    }
}

/// A failed cut, with flags for any parameters that it names.
pub(super) fn cut_refusal(error: CutError) -> Box<dyn Error + Send + Sync> {
    match error {
        CutError::Impossible(why) => refusal(why.0),
        other => other.into(),
    }
}

/// A failure whose message names flags.
pub(super) fn refusal(message: Message) -> Box<dyn Error + Send + Sync> {
    message.spelled(flag).into()
}
