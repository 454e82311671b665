//! What each column of a table of points is, unless the caller says otherwise.

use crate::Warning;
use crate::advice::Message;
use crate::input::columns::{Role, Selection};
use crate::input::error::{Quoted, listed};
use crate::input::formats::table::cell::{self, Kind};
use crate::input::formats::table::judge::profile::Profile;
use crate::input::{ReadOptions, vocabulary};

/// Fewer rows may count up by chance.
const COUNTING_ROWS: usize = 8;

pub(super) struct Survey<'s> {
    columns: &'s [Profile<'s>],
    pub(super) roles: Vec<Role>,
    /// The columns that may name the points, the likeliest first.
    pub(super) ids: Vec<usize>,
}

/// Why a column may name the points, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    CalledId,
    Index,
    /// Such as `customer_id`.
    Qualified,
    Text,
    /// It only counts up, which a coordinate may do too.
    Counts,
}

impl<'s> Survey<'s> {
    pub(super) fn of(columns: &'s [Profile<'s>], has_header: bool) -> Self {
        let numbers = columns.iter().filter(|column| holds_numbers(column)).count();
        let signs: Vec<_> =
            columns.iter().map(|column| sign(column, has_header, numbers)).collect();
        let role = |(column, sign): (&Profile, &Option<Sign>)| match sign {
            _ if column.name.is_empty() && column.distinct.is_empty() => Role::Blank,
            _ if holds_lists(column) => Role::List,
            None | Some(Sign::Counts) if holds_numbers(column) && !is_qualified_id(column) => {
                Role::Coordinate
            }
            _ => Role::Other,
        };
        let mut ids: Vec<usize> = (0..columns.len()).filter(|&at| signs[at].is_some()).collect();
        ids.sort_by_key(|&at| signs[at]);
        Self { columns, roles: columns.iter().zip(&signs).map(role).collect(), ids }
    }

    /// What the caller left open, and may want otherwise.
    pub(super) fn warnings(&self, selection: &Selection, options: &ReadOptions) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let guessed_id =
            selection.id.filter(|&at| options.id.is_none() && self.roles[at] == Role::Coordinate);
        if let Some(at) = guessed_id {
            let text = format!(
                "the column {} counts the rows, and was taken for their ids; make it a coordinate with ",
                Quoted(&self.columns[at].label())
            );
            warnings.push(Warning::new("assumed_columns", Message::new(text).offer("id", "none")));
        }
        if !options.columns.is_empty() {
            return warnings;
        }
        if !selection.unused.is_empty() {
            let unused = listed(selection.unused.iter().map(|&at| self.columns[at].label()));
            let text = format!("the columns {unused} were left out; choose the coordinates with ");
            warnings.push(Warning::new(
                "unused_column",
                Message::new(text).ask("columns", "NAME,NAME"),
            ));
        }
        let mut used = selection.coordinates.iter().map(|&at| &self.columns[at]);
        if let Some(column) =
            used.find(|it| it.kind == Kind::Whole && vocabulary::is_class(it.name))
        {
            let text = format!(
                "{} may hold classes, but was taken for a coordinate; leave it out with ",
                Quoted(column.name)
            );
            warnings.push(Warning::new(
                "assumed_columns",
                Message::new(text).offer("columns", format!("-{}", column.name)),
            ));
        }
        warnings
    }
}

fn sign(column: &Profile, has_header: bool, numeric_columns: usize) -> Option<Sign> {
    let is_first = column.at == 0;
    let may_name = matches!(column.kind, Kind::Whole | Kind::Text) && !holds_lists(column);
    let is_key = may_name && column.is_key();
    // A few repeats are a fault to be told of. Many make it a class, such as a species.
    let is_name =
        may_name && !holds_numbers(column) && column.distinct.len() * 2 > column.cells.len();
    let counts = column.series.as_ref().is_some_and(|series| {
        series.len() >= COUNTING_ROWS
            && series.iter().zip(0..).all(|(&it, row)| it == series[0] + f64::from(row))
    });
    match column.name {
        name if vocabulary::is_called(name, "id") => Some(Sign::CalledId),
        "" if has_header && is_first && !column.distinct.is_empty() => Some(Sign::Index),
        name if !name.is_empty() && vocabulary::is_index(name) && is_key => Some(Sign::Index),
        _ if is_qualified_id(column) && is_key => Some(Sign::Qualified),
        _ if is_name => Some(Sign::Text),
        name if is_first
            && is_key
            && counts
            && numeric_columns > 2
            && !vocabulary::is_coordinate(name) =>
        {
            Some(Sign::Counts)
        }
        _ => None,
    }
}

fn is_qualified_id(column: &Profile) -> bool {
    column.kind != Kind::Amount
        && vocabulary::words(column.name).last().is_some_and(|last| last == "id")
}

/// A column with a few words among its numbers is one of coordinates with faults.
fn holds_numbers(column: &Profile) -> bool {
    let filled = column.cells.iter().filter(|cell| !vocabulary::is_missing(cell)).count();
    column.numbers > 0 && column.numbers * 2 >= filled
}

pub(super) fn holds_lists(column: &Profile) -> bool {
    column.kind == Kind::Text && column.is_mostly(cell::is_list)
}
