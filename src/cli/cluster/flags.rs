//! The library's messages name parameters, which are flags here.

use std::error::Error;

use crate::advice::Message;

/// Spells `bad_edges` and `skip` as `--bad-edges=skip`, ready to be pasted into a shell.
pub(super) fn flag(parameter: &str, value: Option<&str>) -> String {
    let (dashes, separator) = if parameter.len() == 1 { ("-", ' ') } else { ("--", '=') };
    let name = format!("{dashes}{}", parameter.replace('_', "-"));
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-.,:/+".contains(letter);
    match value {
        None => name,
        Some(value) if value.chars().all(is_plain) => format!("{name}{separator}{value}"),
        Some(value) => format!("{name}{separator}'{}'", value.replace('\'', r"'\''")),
    }
}

/// A failure whose message names flags.
pub(super) fn refusal(message: Message) -> Box<dyn Error + Send + Sync> {
    message.spelled(flag).into()
}
