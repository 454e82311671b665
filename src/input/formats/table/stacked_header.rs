//! A header of several rows: the levels of a data frame's columns, or names above units or types.

use foldhash::HashSet;

use super::row::TableRow;
use crate::input::{number, vocabulary};

const MOST_ROWS: usize = 6;
/// How many rows and columns show what lies below the header.
const INSPECTED: usize = 100;
/// A longer text is no name of a group of columns, and is not repeated for each.
const GROUP_BYTES: usize = 100;

/// The names of a table's `width` columns and the number of `rows` that they take, if that is more than one.
pub(super) fn find(rows: &[&TableRow], width: usize) -> Option<(Vec<String>, usize)> {
    let most = MOST_ROWS.min(rows.len().checked_sub(1)?);
    let below = |at: usize| rows[most..].iter().take(INSPECTED).map(move |row| row.get(at));
    let is_numeric =
        |&at: &usize| 2 * below(at).filter(|it| number::is_number(it)).count() > below(at).count();
    // The first column may be an index, above which the levels have their own names.
    let numeric: Vec<usize> = (1..width.min(INSPECTED)).filter(is_numeric).collect();
    let cells =
        |row: usize| numeric.iter().map(move |&at| rows[row].get(at)).filter(|it| !it.is_empty());
    let is_word = |cell: &str| {
        cell.contains(char::is_alphabetic)
            && cell.parse::<f64>().is_err()
            && !vocabulary::is_missing(cell)
    };
    let has_words = |row: usize| {
        cells(row).any(is_word)
            && !cells(row).any(number::is_amount)
            && !number::is_number(rows[row].get(0))
    };
    let tell_apart = |levels: &[&TableRow]| {
        let names: HashSet<String> = joined(levels, width).skip(1).collect();
        names.len() + 1 == width && !names.contains("")
    };
    // A level of numbers looks like a point. It has to be needed, and to be unlike the points.
    let is_level = |row: usize| {
        let corner = rows[row].get(0);
        let is_unlike = corner.is_empty()
            || is_numeric(&0)
            || numeric.iter().any(|&at| !below(at).all(number::is_integer));
        let is_needed = !tell_apart(&rows[..row.max(1)]);
        cells(row).all(number::is_integer) && !number::is_number(corner) && is_unlike && is_needed
    };
    let depth = (0..most).take_while(|&row| has_words(row) || is_level(row)).count();
    if numeric.is_empty()
        || depth < 2
        || !(0..depth).any(has_words) && !rows[0].get(0).is_empty() && !is_numeric(&0)
    {
        return None;
    }
    let levels = levels_that_name(&rows[..depth], tell_apart);
    let mut names: Vec<String> = joined(levels, width).collect();
    // pandas gives the name of the index a row of its own.
    let index = Some(depth).filter(|&row| row < most && cells(row).next().is_none());
    let last = index.unwrap_or(depth - 1);
    if cells(last).next().is_none() && !rows[last].get(0).is_empty() {
        rows[last].get(0).clone_into(&mut names[0]);
    }
    Some((names, last + 1))
}

/// The first row that tells all columns apart by itself, or else all `rows` together.
fn levels_that_name<'r>(
    rows: &'r [&'r TableRow],
    tell_apart: impl Fn(&[&TableRow]) -> bool,
) -> &'r [&'r TableRow] {
    rows.chunks(1).find(|row| tell_apart(row)).unwrap_or(rows)
}

/// What some `levels` call each of `width` columns. The name of a group may stand above its first column alone,
/// as a merged cell does.
fn joined<'r>(levels: &'r [&'r TableRow], width: usize) -> impl Iterator<Item = String> + 'r {
    let mut parts = vec![""; levels.len()];
    (0..width).map(move |at| {
        let mut goes_on = at > 0;
        for (depth, (row, part)) in levels.iter().zip(&mut parts).enumerate() {
            goes_on &= row.get(at).is_empty() && depth + 1 < levels.len();
            if !goes_on || part.len() > GROUP_BYTES {
                *part = row.get(at);
            }
        }
        let mut words: Vec<&str> = parts.iter().copied().filter(|it| !it.is_empty()).collect();
        words.dedup_by(|one, other| one == other && !number::is_number(one));
        words.join(" ")
    })
}
