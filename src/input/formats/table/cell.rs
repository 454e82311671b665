//! What one cell looks like.

use super::split::trim;
use crate::input::{number, vocabulary};

/// What stands for an entry of a matrix that is not there.
pub(super) const GAPS: [&str; 3] = ["", ".", "-"];

/// The type of a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CellType {
    /// An empty cell, or a placeholder such as `NA`.
    Missing,
    /// A number without a fraction, however it is written.
    Whole,
    /// A number with a fraction, or an amount such as `$2`.
    Amount,
    /// `true` or `false`.
    Flag,
    /// A date or a time of day.
    Time,
    /// A dict of attributes as networkx writes it, or the start of one.
    Dict,
    Text,
}

impl CellType {
    pub(super) fn of(cell: &str) -> Self {
        match cell.parse::<f64>() {
            _ if vocabulary::is_missing(cell) => Self::Missing,
            Ok(value) if value.fract() == 0.0 => Self::Whole,
            Ok(_) => Self::Amount,
            _ if is_time(cell) => Self::Time,
            _ if number::is_amount(cell) => Self::Amount,
            _ if number::flag(cell).is_some() => Self::Flag,
            _ if cell == "{}" || (cell.starts_with('{') && cell.contains(':')) => Self::Dict,
            _ => Self::Text,
        }
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Whole | Self::Amount)
    }
}

/// How a value is written, in traits that the ids of one file tend to share.
pub(super) fn style(cell: &str) -> [bool; 7] {
    [
        cell.starts_with(char::is_uppercase),
        cell.contains(char::is_lowercase),
        cell.contains(|letter: char| letter.is_ascii_digit()),
        cell.contains(' '),
        cell.contains('_'),
        cell.contains(['@', '/', ':']),
        cell.len() == 1 && !number::is_integer(cell),
    ]
}

/// Whether `cell` is like `2020-01-31`, `31.1.2020`, `1/31/20 10:00`, `Jan 31, 2020` or `10:00`.
fn is_time(cell: &str) -> bool {
    if cell.len() > 40 || !cell.contains(|letter: char| letter.is_ascii_digit()) {
        return false;
    }
    let start = cell.split([' ', 'T']).next().unwrap_or(cell);
    let lengths = |mark: char| -> Option<Vec<usize>> {
        let length = |part: &str| number::is_integer(part).then_some(part.len());
        start.split(mark).map(length).collect()
    };
    let is_date = ['-', '/', '.'].into_iter().any(|mark| match lengths(mark).as_deref() {
        Some([4, 1..=2, 1..=2] | [1..=2, 1..=2, 4]) => true,
        Some([1..=2, 1..=2, 2]) => mark == '/',
        Some([4, 2]) => mark == '-' && (start.starts_with("19") || start.starts_with("20")),
        _ => false,
    });
    let clock = start.split('.').next().unwrap_or(start).split(':');
    let is_clock = (2..=3).contains(&clock.clone().count())
        && clock.clone().all(|part| number::is_integer(part) && part.len() <= 2)
        && clock.skip(1).all(|part| part.len() == 2 && part < "60");
    is_date || is_clock || (cell.contains([' ', '-']) && vocabulary::spells_date(cell))
}

/// The two ids in `('a', 'b')`, `[a, b]`, `a -> b` or Cytoscape's `a (binds) b`.
pub(crate) fn pair(cell: &str) -> Option<[&str; 2]> {
    let bracketed = cell.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let (first, second) = match bracketed {
        Some(inside) => only_split(inside, ",")?,
        None => {
            vocabulary::SPACED_ARROWS.iter().find_map(|it| only_split(cell, it)).or_else(|| {
                let (first, rest) = only_split(cell, " (")?;
                Some((first, only_split(rest, ") ")?.1))
            })?
        }
    };
    let unquoted = |id| {
        let id = trim(id);
        ['\'', '"'].iter().find_map(|&it| id.strip_prefix(it)?.strip_suffix(it)).unwrap_or(id)
    };
    Some([first, second].map(unquoted)).filter(|ids| !ids.contains(&""))
}

fn only_split<'t>(text: &'t str, mark: &str) -> Option<(&'t str, &'t str)> {
    text.split_once(mark).filter(|(_, rest)| !rest.contains(mark))
}

/// The pieces of a cell that may be a list.
pub(super) fn pieces(cell: &str) -> impl Iterator<Item = &str> + Clone {
    cell.split([',', ';', '|', ' ', '[', ']', '{', '}', '\'', '"']).filter(|part| !part.is_empty())
}

/// The items of a list such as `[1, 2]`, `{1,2}` or `1 2`, also as NumPy prints its scalars.
pub(super) fn items(cell: &str) -> impl Iterator<Item = &str> + Clone {
    let is_gap = |letter: char| letter.is_ascii_whitespace() || ",;|[]{}()".contains(letter);
    cell.split(is_gap).filter(|item| !item.is_empty() && !item.starts_with("np.float"))
}

/// Whether `cell` is a list of numbers, and no one number.
pub(super) fn is_list(cell: &str) -> bool {
    let first = || items(cell).take(3);
    let is_list = first().count() >= if cell.starts_with('[') { 1 } else { 2 }
        && first().all(|item| item.parse::<f64>().is_ok())
        && !number::is_number(cell)
        // Without brackets, a few whole numbers are likelier a telephone number or a set of tags.
        && (cell.starts_with(['[', '{', '(']) || items(cell).any(|item| !number::is_integer(item)));
    is_list || cell == super::row::LIST
}

/// Whether a bracket in `cell` lacks its partner, as when a line was cut in the wrong place.
pub(super) fn has_unbalanced_brackets(cell: &str) -> bool {
    cell.matches(['(', '[', '{', '<']).count() != cell.matches([')', ']', '}', '>']).count()
}

/// The value of an entry that is not written in digits.
pub(super) fn spelled_entry(cell: &str) -> Option<f64> {
    GAPS.contains(&cell).then_some(0.0).or_else(|| number::flag(cell).map(f64::from))
}

#[cfg(test)]
mod tests {
    use super::{CellType::*, *};

    #[test]
    fn cells_have_the_kind_that_a_reader_would_say() {
        let kinds = [
            (Missing, &["", "NA", "-", "null"][..]),
            (Whole, &["7", "007", "-3", "2.0", "1e3"]),
            (Amount, &["2.5", "2,5", "$2", "1.200,00 €", "5%"]),
            (Time, &["2020-01-31T10:00Z", "31.1.2020", "1/31/20 9:00", "9:05", "3 May 2020"]),
            (Text, &["10.0.0.1", "1.2.3", "May", "GO:0001", "1:2", "555-1234", "May 2nd St"]),
        ];
        for (kind, cells) in kinds {
            cells.iter().for_each(|cell| assert_eq!(CellType::of(cell), kind, "{cell}"));
        }
    }

    #[test]
    fn a_pair_has_exactly_two_ids() {
        for cell in ["('a b', \"c\")", "[a b,c]", "a b -> c", "a b (binds to) c"] {
            assert_eq!(pair(cell), Some(["a b", "c"]), "{cell}");
        }
        for cell in ["(a, b, c)", "(a,)", "a (b)", "a -> b -> c", "a (1) (pp) b"] {
            assert_eq!(pair(cell), None, "{cell}");
        }
    }
}
