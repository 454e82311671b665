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

/// Spells a parameter of a further file, as the value of the flag called `outer`.
pub(super) fn nested_flag(outer: &str, parameter: &str, value: Option<&str>) -> String {
    let option = value.map_or_else(|| parameter.to_owned(), |value| format!("{parameter}={value}"));
    flag(outer, Some(&option))
}

/// The flag among the options `T` that such a `NAME=VALUE` stands for.
pub(super) fn as_flag<T: clap::Args>(option: &str) -> Result<String, String> {
    let (name, value) = option.split_once('=').ok_or("write it as NAME=VALUE")?;
    let flag = format!("--{}={value}", name.replace('_', "-"));
    parse_flags::<T>(std::slice::from_ref(&flag)).map(|_| flag)
}

pub(super) fn parse_flags<T: clap::Args>(flags: &[String]) -> Result<T, String> {
    let command = clap::Command::new("").no_binary_name(true).args_override_self(true);
    let matches = T::augment_args(command).try_get_matches_from(flags);
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let text = error.to_string();
        text.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
    })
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
