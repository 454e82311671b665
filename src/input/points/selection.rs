//! Which columns are a point's id and its coordinates: those that the caller names, or else the likely ones.

use std::ops::Range;

use crate::advice::Message;
use crate::input::error::{ReadError, Result, listed};
use crate::input::formats::table::{label, no_such_column, position};
use crate::input::{FileKind, ReadOptions, report};

/// Every listing of the catalogue carries the names of the columns, so only this many are reported.
const SHOWN: usize = 1000;

/// What a column is by its name and its values.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Role {
    Coordinate,
    /// It holds all of a point's coordinates. Numbers beside it only describe the point.
    List,
    Other,
    /// It has neither a name nor a value.
    Blank,
}

/// Columns by their places.
pub(in crate::input) struct Selection {
    pub(in crate::input) id: Option<usize>,
    pub(in crate::input) coordinates: Vec<usize>,
    pub(in crate::input) unused: Vec<usize>,
}

impl Selection {
    /// `ids` are the columns that may name the points, the likeliest first.
    pub(in crate::input) fn of(
        names: &[String],
        roles: &[Role],
        ids: &[usize],
        options: &ReadOptions,
    ) -> Result<Self> {
        let width = roles.len();
        let mut wanted = vec![None; width];
        for entry in &options.columns {
            let (columns, is_wanted) = resolve(entry, names, width)?;
            wanted[columns].fill(Some(is_wanted));
        }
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
        let coordinates = match with_role(Role::List) {
            _ if !named.is_empty() => named,
            lists if lists.is_empty() => with_role(Role::Coordinate),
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
        let unused = (0..width).filter(|&at| roles[at] != Role::Blank && !is_used(at)).collect();
        Ok(Self { id, coordinates, unused })
    }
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

/// As much of some `labels` as a report carries.
pub(super) fn shown(labels: Vec<String>) -> Vec<String> {
    labels.iter().take(SHOWN).map(|label| report::shortened(label)).collect()
}
