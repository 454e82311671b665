//! The attribute dicts of networkx: `{'weight': 2.5, 'kind': 'friend'}`.

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::formats::weigher::Weigher;

/// Offers each attribute in `cell`, which may also be empty.
pub(super) fn offer(cell: &str, weigher: &mut Weigher) -> Result<()> {
    let faulty = || ReadError::bad_row(format!("{} is not a dict of attributes", Quoted(cell)));
    let inside = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let mut rest = inside.or(cell.is_empty().then_some("")).ok_or_else(faulty)?;
    while !rest.trim().is_empty() {
        let (key, after) = cut(rest, b':').ok_or_else(faulty)?;
        let (value, after) = cut(after, b',').unwrap_or((after, ""));
        weigher.offer(plain(key), plain(value));
        rest = after;
    }
    Ok(())
}

/// Splits at the first `mark` outside all quotes and brackets.
fn cut(text: &str, mark: u8) -> Option<(&str, &str)> {
    let (mut quote, mut depth, mut escaped) = (None, 0, false);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            _ if std::mem::take(&mut escaped) => {}
            (Some(_), b'\\') => escaped = true,
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth -= 1,
            (None, _) if byte == mark && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            (None, _) => {}
        }
    }
    None
}

/// A value without its quotes, or without the type around it, as in `np.float64(2.5)`.
fn plain(value: &str) -> &str {
    let value = value.trim();
    let call = value
        .strip_suffix(')')
        .and_then(|call| call.split_once('('))
        .filter(|(name, _)| !name.is_empty());
    call.map_or(value, |(_, argument)| argument).trim_matches(['\'', '"'])
}
