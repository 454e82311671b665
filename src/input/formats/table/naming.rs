//! How a parameter names a column: by its name, or by its position from 1.

use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, listed};
use crate::input::vocabulary;

/// The place of the column that is called `wanted`. Without a header, `names` is empty.
pub(in crate::input) fn position(names: &[String], width: usize, wanted: &str) -> Option<usize> {
    let by_position = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
    (names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| vocabulary::is_called(name, wanted)))
        .or_else(by_position)
}

/// What the column in the place `at` is called.
pub(in crate::input) fn label(names: &[String], at: usize) -> String {
    names.get(at).filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| (at + 1).to_string())
}

pub(in crate::input) fn no_such_column(
    parameter: &'static str,
    wanted: &str,
    names: &[String],
    width: usize,
) -> ReadError {
    let names = match names {
        [] => String::new(),
        names => format!("one of {}, or ", listed(names)),
    };
    let wanted = Quoted(wanted);
    let text = format!("there is no column {wanted}; give {names}a position from 1 to {width} as ");
    ReadError::not_in_file(Message::new(text).blame(parameter))
}
