//! The fields of a line that is a list: of any length, without quotes, and with no empty field.

use super::{Text, is_blank};
use crate::input::{Delimiter, error::Result};

impl Text<'_> {
    /// Consumes the next field of this line, and returns it without the blanks around it.
    #[inline]
    pub(crate) fn field(&mut self, separates: impl Fn(u8) -> bool) -> Result<Option<&str>> {
        self.skip_while(|byte| byte != b'\n' && (is_blank(byte) || separates(byte)))?;
        let field = trim(self.take_while(|byte| byte != b'\n' && !separates(byte))?);
        Ok(Some(field).filter(|field| !field.is_empty()))
    }
}

/// Splits `line` into the fields that [`Text::field`] would give.
pub(crate) fn fields(
    line: &str,
    separates: impl Fn(u8) -> bool + Clone,
) -> impl Iterator<Item = &str> + Clone {
    line.split(move |letter: char| letter.is_ascii() && separates(letter as u8))
        .map(trim)
        .filter(|field| !field.is_empty())
}

/// The lines of `head` that are neither empty nor comments after a `#`.
pub(crate) fn rows(head: &str) -> impl Iterator<Item = &str> + Clone {
    head.lines().map(trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The test for the bytes that `delimiter` stands for.
pub(crate) fn at(delimiter: Delimiter) -> impl Fn(u8) -> bool + Copy {
    move |byte| match delimiter {
        Delimiter::Comma => byte == b',',
        Delimiter::Semicolon => byte == b';',
        Delimiter::Tab => byte == b'\t',
        Delimiter::Bar => byte == b'|',
        Delimiter::Space => is_blank(byte),
        Delimiter::Colons => byte == b':',
    }
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|letter| letter <= ' ')
}
