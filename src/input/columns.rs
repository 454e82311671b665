//! Which columns of a table the options mean. An option names a column, or gives its position from 1.

use std::ops::Range;

use super::error::{Quoted, ReadError, Result, listed};
use super::{FileKind, ReadOptions, vocabulary};
use crate::advice::Message;

/// A refusal lists up to so many columns to choose from.
const LISTED_COLUMNS: usize = 1000;

/// The place of the column that is called `wanted`. Without a header, `names` is empty.
pub(super) fn position(names: &[String], width: usize, wanted: &str) -> Option<usize> {
    let by_position = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
    (names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| vocabulary::is_called(name, wanted)))
        .or_else(by_position)
}

/// What the column in the place `at` is called.
pub(super) fn label(names: &[String], at: usize) -> String {
    names.get(at).filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| (at + 1).to_string())
}

/// How a remedy names the column in the place `at`: by its position, if its name would garble a message
/// or mean another.
pub(super) fn spelling(names: &[String], at: usize) -> String {
    let is_own = |name: &&String| is_legible(name) && position(names, 0, name) == Some(at);
    names.get(at).filter(is_own).cloned().unwrap_or_else(|| (at + 1).to_string())
}

pub(super) fn is_legible(name: &str) -> bool {
    (1..40).contains(&name.len()) && name == name.trim() && !name.contains(char::is_control)
}

/// The value of `columns` that leaves out those in some `places`, beside what the `options` say.
pub(super) fn leaving_out(places: &[usize], names: &[String], options: &ReadOptions) -> String {
    let further = places.iter().map(|&at| format!("-{}", spelling(names, at)));
    options.columns.iter().cloned().chain(further).collect::<Vec<_>>().join(",")
}

pub(super) fn no_such_column(
    parameter: &'static str,
    wanted: &str,
    names: &[String],
    width: usize,
) -> ReadError {
    let columns = (0..width.min(LISTED_COLUMNS)).map(|at| spelling(names, at)).collect();
    let names = match names {
        [] => String::new(),
        names => format!("one of {}, or ", listed(names)),
    };
    let wanted = Quoted(wanted);
    let text = format!("there is no column {wanted}; give {names}a position from 1 to {width} as ");
    ReadError::not_in_file(Message::new(text).blame(parameter)).with_columns(columns)
}

/// What a column is by its name and its values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnRole {
    Coordinate,
    /// The column holds all of a point's coordinates. Numbers beside it only describe the point.
    List,
    Other,
    /// Nobody misses the column: it has neither a name nor a value, or only numbers the rows.
    Blank,
}

/// The places of the columns that points are made from, and of those that are left out.
pub(super) struct Selection {
    pub(super) id: Option<usize>,
    pub(super) coordinates: Vec<usize>,
    pub(super) unused: Vec<usize>,
    /// The unused columns that the caller did not leave out, and may miss.
    pub(super) passed_over: Vec<usize>,
    /// Whether the caller named the coordinates.
    pub(super) is_given: bool,
}

impl Selection {
    /// Follows the options, and else the `roles` and the columns that may hold `ids`, likeliest first.
    pub(super) fn of(
        names: &[String],
        roles: &[ColumnRole],
        ids: &[usize],
        options: &ReadOptions,
    ) -> Result<Self> {
        let width = roles.len();
        let wanted = wanted(names, width, options)?;
        let id = match options.id.as_deref() {
            None => ids.iter().copied().find(|&at| wanted[at].is_none()),
            Some(given) if given.eq_ignore_ascii_case("none") => None,
            Some(given) => {
                let missing = || no_such_column("id", given, names, width);
                Some(position(names, width, given).ok_or_else(missing)?)
            }
        };
        let with_role = |role| -> Vec<usize> {
            (0..width)
                .filter(|&at| roles[at] == role && wanted[at].is_none() && id != Some(at))
                .collect()
        };
        let named: Vec<usize> = (0..width).filter(|&at| wanted[at] == Some(true)).collect();
        let is_given = !named.is_empty();
        let coordinates = match with_role(ColumnRole::List) {
            _ if is_given => named,
            lists if lists.is_empty() => with_role(ColumnRole::Coordinate),
            lists if lists.len() == 1 => lists,
            lists => {
                let lists = listed(lists.into_iter().map(|at| label(names, at)));
                let text =
                    format!("the columns {lists} all hold lists; choose the coordinates with ");
                let message = Message::new(text).ask("columns", "NAME");
                return Err(ReadError::ambiguous(message).in_whole_file());
            }
        };
        if coordinates.is_empty() {
            let message =
                Message::new("no column of numbers is left for the coordinates; name them with ")
                    .ask("columns", "NAME,NAME")
                    .then(", or read a graph with ")
                    .offer("kind", FileKind::Edges);
            return Err(ReadError::unreadable("no_coordinates", message).in_whole_file());
        }
        let is_used = |at| id == Some(at) || coordinates.binary_search(&at).is_ok();
        let unused: Vec<usize> =
            (0..width).filter(|&at| roles[at] != ColumnRole::Blank && !is_used(at)).collect();
        let passed_over =
            unused.iter().copied().filter(|&at| !is_given && wanted[at].is_none()).collect();
        Ok(Self { id, coordinates, unused, passed_over, is_given })
    }
}

/// Whether the option `columns` takes or leaves out each column, if it says.
pub(super) fn wanted(
    names: &[String],
    width: usize,
    options: &ReadOptions,
) -> Result<Vec<Option<bool>>> {
    let (mut wanted, mut entries) = (vec![None; width], &options.columns[..]);
    while !entries.is_empty() {
        let (columns, is_wanted) = take_entry(&mut entries, names, width)?;
        wanted[columns].fill(Some(is_wanted));
    }
    Ok(wanted)
}

/// [Resolves](resolve) the first of `entries`. A name with commas in it arrives as several, which are
/// joined unless each means a column by itself.
fn take_entry(
    entries: &mut &[String],
    names: &[String],
    width: usize,
) -> Result<(Range<usize>, bool)> {
    let alone = resolve(&entries[0], names, width);
    let as_name = |(at, name): (usize, &String)| {
        let parts: Vec<&str> =
            name.contains(',').then(|| name.split(',').map(str::trim).collect())?;
        let given = entries.get(..parts.len())?;
        let first = given[0].strip_prefix('-');
        let rest = given[1..].iter().map(String::as_str);
        let is_same = |(entry, part): (&str, &str)| {
            vocabulary::same_name(entry.trim_matches([' ', '"']), part)
        };
        let is_name = [first.unwrap_or(&given[0])].into_iter().chain(rest).zip(parts).all(is_same);
        (is_name && given.iter().any(|entry| resolve(entry, names, width).is_err()))
            .then(|| (given.len(), (at..at + 1, first.is_none())))
    };
    let joined = names.iter().enumerate().filter_map(as_name).max_by_key(|&(len, _)| len);
    let (len, found) = joined.map_or((1, alone), |(len, found)| (len, Ok(found)));
    *entries = &entries[len..];
    found
}

/// The columns that one entry of `columns` means, and whether it wants them or, after a `-`, does not.
fn resolve(entry: &str, names: &[String], width: usize) -> Result<(Range<usize>, bool)> {
    let find = |entry: &str| {
        let span = || {
            let (first, last) = entry.split_once('-')?;
            Some(position(&[], width, first)?..position(&[], width, last)? + 1)
        };
        let one = position(names, width, entry).map(|at| at..at + 1);
        one.or_else(span).filter(|columns| !columns.is_empty())
    };
    let unwanted = || Some((find(entry.strip_prefix('-')?)?, false));
    let found = find(entry).map(|columns| (columns, true)).or_else(unwanted);
    found.ok_or_else(|| no_such_column("columns", entry, names, width))
}
