//! What a line of a table is, before it is cut into cells.

use crate::input::number;

/// The longest tuple that is taken for one id.
const TUPLE_BYTES: usize = 200;

/// What a line is, by its look alone.
#[derive(PartialEq)]
pub(super) enum Line {
    Data,
    /// A line that begins like `#rust`, and may be a comment or a row about a hashtag.
    Marked,
    /// A comment, or the ruling or footer of a table printed by a database or in Markdown.
    Ignored,
}

impl Line {
    #[inline]
    pub(super) fn of(line: &str) -> Self {
        let is_ruling =
            || line.contains("---") && line.bytes().all(|byte| b"-+|:,; \t".contains(&byte));
        match line.trim_ascii().as_bytes() {
            []
            | [b'#' | b'%']
            | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..]
            | [b'/', b'/']
            | [b'/', b'/', b' ' | b'/', ..] => Self::Ignored,
            [b'#' | b'%', ..] | [b'/', b'/', ..] => Self::Marked,
            [b'-' | b'+' | b'|' | b':', ..] if is_ruling() => Self::Ignored,
            [.., b')'] if counts_rows(line) => Self::Ignored,
            _ => Self::Data,
        }
    }
}

/// Whether a comment may be a point that is called like its mark, as the word `#` has a vector too.
pub(super) fn may_be_point(line: &str) -> bool {
    let mut words = line.split_ascii_whitespace().skip(1).peekable();
    words.peek().is_some() && words.all(number::is_number)
}

/// The footer of psql, sqlcmd or mysql.
fn counts_rows(line: &str) -> bool {
    let Some((count, rest)) = line.trim_ascii().trim_start_matches('(').split_once(" row") else {
        return false;
    };
    let rest = rest.trim_start_matches('s');
    number::is_integer(count)
        && ([")", " affected)"].contains(&rest) || rest.starts_with(" in set ("))
}

/// The inside of a line such as `(a, b),` or `edge(a, b).`, as programs print an edge. Any other
/// line as it is.
#[inline]
pub(super) fn unwrapped(line: &str) -> &str {
    let inside = line.trim_ascii().trim_end_matches([',', ';', '.']).strip_suffix(')');
    let inside = inside.and_then(|call| call.split_once('(')).filter(|(function, inside)| {
        function.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte))
            && depths(inside).all(|(_, depth)| depth >= 0)
    });
    inside.map_or(line, |(_, inside)| inside)
}

/// The lines of `text`, of which a few count as one where a quote runs through them.
pub(super) fn records(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.split_inclusive('\n').next()?;
        let is_open = |quotes: usize| quotes % 2 == 1 && Line::of(first) == Line::Data;
        let (mut len, mut quotes) = (0, 0);
        let closes = text.split_inclusive('\n').take(20).any(|line| {
            (len, quotes) = (len + line.len(), quotes + line.matches('"').count());
            !is_open(quotes)
        });
        let record;
        (record, text) = text.split_at(if closes { len } else { first.len() });
        Some(record.trim_end_matches('\n'))
    })
}

/// A line without a networkx dict or a trailing comment, whose commas separate nothing.
pub(super) fn without_remarks(line: &str) -> &str {
    let dict =
        line.find(" {").or_else(|| line.find("\t{")).filter(|_| line.trim_end().ends_with('}'));
    let comment = || {
        line.find(" # ").filter(|&at| {
            line[..at].trim().contains([' ', '\t']) && !line[..at].contains([',', ';', '|', '"'])
        })
    };
    dict.or_else(comment).map_or(line, |at| &line[..at])
}

/// Where a cell that begins like `(0, 1)` ends, unless its brackets do not pair up.
pub(super) fn outside_tuples(text: &str, is_delimiter: impl Fn(u8) -> bool) -> Option<usize> {
    depths(text).take(TUPLE_BYTES).enumerate().find_map(|(at, (byte, depth))| match depth {
        0 if is_delimiter(byte) => Some(at),
        0 if at + 1 == text.len() => Some(text.len()),
        _ => None,
    })
}

/// Each byte, and how many round brackets are open after it.
fn depths(text: &str) -> impl Iterator<Item = (u8, i64)> {
    text.bytes().scan(0, |depth, byte| {
        *depth += i64::from(byte == b'(') - i64::from(byte == b')');
        Some((byte, *depth))
    })
}
