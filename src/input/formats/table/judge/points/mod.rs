//! From the first rows of a table of points to a reading of it: its [`header`], and what its [`columns`] are.

mod columns;
mod header;

use super::profile::Profile;
use super::{accept, title_warning};
use crate::Warning;
use crate::input::columns::{Role, Selection};
use crate::input::formats::table::cell::Kind;
use crate::input::formats::table::reading::PointColumns;
use crate::input::formats::table::sample::{Sample, usual_width};
use crate::input::formats::table::setting::Setting;
use crate::input::{ReadOptions, error::Result, number, vocabulary};

/// `None` means that the table has no points.
pub(crate) fn judge(
    sample: &Sample,
    setting: &Setting,
    options: &ReadOptions,
) -> Result<Option<(PointColumns, Vec<Warning>)>> {
    let (rows, mut warnings) = (sample.data(), Vec::new());
    if rows.is_empty() {
        return Ok(None);
    }
    let header = accept(header::choose(&rows, setting, options)?, "assumed_header", &mut warnings);
    warnings.extend(title_warning(&rows[..header.title]));
    let (names, body) = (header.names, &rows[header.rows..]);
    if body.is_empty() {
        return Ok(None);
    }
    let width =
        if names.is_empty() { usual_width(body.iter().map(|row| row.len())) } else { names.len() };
    if options.columns.is_empty() {
        // Some columns may yet turn out to be no coordinates, but profiles of so many would take long.
        options.limits.check_dimensions(width as u64 / 2)?;
    }
    let profile = |at| Profile::of(body, at, names.get(at).map_or("", String::as_str));
    let profiles: Vec<Profile> = (0..width).map(profile).collect();
    let survey = columns::Survey::of(&profiles, !names.is_empty());
    let selection = Selection::of(&names, &survey.roles, &survey.ids, options)?;
    warnings.extend(survey.warnings(&selection, options));

    let numbers = selection.coordinates.iter().filter(|&&at| survey.roles[at] != Role::List);
    let numbers = numbers.flat_map(|&at| profiles[at].cells.iter().copied());
    let reading = PointColumns {
        above: rows[..header.rows].last().map_or(0, |row| row.line),
        width,
        lists: survey.roles.iter().map(|&role| role == Role::List).collect(),
        numeric_ids: selection.id.is_some_and(|at| profiles[at].kind.is_number()),
        decimal: options.decimal.or_else(|| number::infer_decimal(numbers)),
        selection,
        names: names.clone(),
    };
    Ok(Some((reading, warnings)))
}

/// How many columns of numbers a table has, if they could well be coordinates.
pub(crate) fn resemblance(sample: &Sample) -> Option<usize> {
    let rows = sample.data();
    let (top, body) = (rows.first()?, &rows[(rows.len() - 1).min(1)..rows.len().min(50)]);
    let names_ends = |row: &&_| super::super::names_ends(row);
    let profiles: Vec<_> =
        (0..top.len().min(100) + 1).map(|at| Profile::of(body, at, top.get(at))).collect();
    let numbers = || profiles.iter().filter(|column| column.kind.is_number());
    let has_header = numbers().any(|column| Kind::of(column.name) == Kind::Text);
    let resembles = numbers().filter(|column| column.kind == Kind::Amount).count() >= 2
        || numbers().filter(|column| vocabulary::is_coordinate(column.name)).count() >= 2
        || numbers().count() >= if has_header { 3 } else { 4 }
        || profiles.iter().any(columns::holds_lists);
    (resembles && !rows.iter().take(5).any(names_ends)).then(|| numbers().count())
}
