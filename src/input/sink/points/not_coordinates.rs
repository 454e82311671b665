//! Columns of numbers that may be no coordinates, but classes, or numbers that tell the rows apart.
//!
//! The file cannot settle that, so they stay, and a warning offers to leave them all out. They are looked
//! for among all points, since the first rows of a sorted table may all be of one class.

use super::axes::Axes;
use crate::advice::Message;
use crate::input::error::listed;
use crate::input::{columns, context::Context, vocabulary};
use crate::points::Coordinates;

/// Columns are judged by about so many points, of which no more than so many values are taken in all.
const SAMPLE: usize = 1000;
const SAMPLE_VALUES: usize = 1 << 17;
/// In fewer rows than this, values show nothing.
const CONVINCING: usize = 12;
const MOST_CLASSES: usize = 30;
/// With more doubtful columns than this, the table is simply one of such numbers.
const MOST_DOUBTS: usize = 10;

/// What the sampled values of a column are like.
struct Column {
    is_whole: bool,
    distinct: usize,
    /// Whether a few whole numbers repeat, of which none has nearly all rows.
    is_category: bool,
    /// Whether each value has its rows in one run, as in a table that is sorted by it.
    is_grouped: bool,
    /// Whether the whole numbers do not repeat, or are all long and of one length.
    is_serial: bool,
}

impl Column {
    fn of(mut values: Vec<f64>, is_named: bool) -> Self {
        let (rows, runs) = (values.len(), values.chunk_by(|a, b| a == b).count());
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        values.sort_by(f64::total_cmp);
        let counts = || values.chunk_by(|a, b| a == b).map(<[f64]>::len);
        let (distinct, most) = (counts().count(), counts().max().unwrap_or(0));
        let tells = is_whole && rows >= CONVINCING && 10 * most <= 9 * rows;
        let is_category = tells && distinct <= MOST_CLASSES.min(rows / 3);
        let digits = [values.first(), values.last()]
            .map(|it| it.and_then(|&it| (it as u64).checked_ilog10()));
        let are_codes = digits[0] >= Some(3) && digits[0] == digits[1];
        // A name that is not known is likelier that of a count, which has to be ruled out more surely.
        let repeats = if is_named { 0 } else { rows / 10 };
        let is_serial = tells && !is_category && (distinct + repeats >= rows || are_codes);
        Self { is_whole, distinct, is_category, is_grouped: runs == distinct, is_serial }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    Class,
    Serial,
}

/// Warns of the doubtful coordinates, and returns them. `has_ids` says that no column is wanted for ids.
pub(super) fn warn(
    coordinates: &Coordinates,
    axes: &Axes,
    has_ids: bool,
    cx: &mut Context,
) -> Vec<usize> {
    let width = coordinates.dimensions();
    if axes.are_given || coordinates.are_sparse() || width < 2 || !axes.are_columns(width) {
        return Vec::new();
    }
    let doubts = doubts(coordinates, axes);
    let doubtful: Vec<usize> = (0..width).filter(|&at| doubts[at].is_some()).collect();
    if !(1..width.min(MOST_DOUBTS + 1)).contains(&doubtful.len()) {
        return Vec::new();
    }
    let finding = |(doubt, what)| {
        let labels: Vec<_> = doubtful
            .iter()
            .filter(|&&at| doubts[at] == Some(doubt))
            .map(|&at| axes.label(at))
            .collect();
        let columns = if labels.len() == 1 { "column" } else { "columns" };
        (!labels.is_empty()).then(|| format!("the {columns} {} may hold {what}", listed(labels)))
    };
    let findings = [(Doubt::Serial, "ids or codes"), (Doubt::Class, "classes")]
        .into_iter()
        .filter_map(finding);
    let findings = findings.collect::<Vec<_>>().join(", and ");
    let message = Message::new(findings)
        .then(". All numbers were taken for coordinates; leave those out with ");

    let wants_id = !has_ids && cx.options.id.is_none();
    let is_id =
        |&&at: &&usize| wants_id && doubts[at] == Some(Doubt::Serial) && is_key(coordinates, at);
    let id = doubtful.iter().find(is_id);
    let others: Vec<usize> =
        doubtful.iter().filter(|&at| Some(at) != id).map(|&at| axes.place(at)).collect();
    let columns = columns::leaving_out(&others, &axes.names, cx.options);
    let message = match id.map(|&at| columns::spelling(&axes.names, axes.place(at))) {
        Some(id) if others.is_empty() => message.offer("id", id),
        Some(id) => message.offer("id", id).and("columns", columns),
        None => message.offer("columns", columns),
    };
    cx.warn("assumed_columns", message);
    doubtful
}

fn doubts(coordinates: &Coordinates, axes: &Axes) -> Vec<Option<Doubt>> {
    let width = coordinates.dimensions();
    let sample = coordinates.spread(coordinates.sample(SAMPLE.min(SAMPLE_VALUES / width).max(1)));
    let column = |at| {
        Column::of(
            sample.iter().skip(at).step_by(width).copied().collect(),
            !axes.name(at).is_empty(),
        )
    };
    let columns: Vec<Column> = (0..width).map(column).collect();
    let mut sizes: Vec<usize> = columns.iter().map(|column| column.distinct).collect();
    let usual_size = *sizes.select_nth_unstable(width / 2).1;
    // Where most columns are such, as pixels' places are, they are what the points consist of.
    let serials_are_odd =
        2 * columns.iter().filter(|it| it.is_whole && !it.is_category).count() < width;

    // Without a sign in its name or its order, a column has to stand out, and where such columns stand.
    let doubt = |at: usize, is_first: bool, is_last: bool| {
        let (column, name) = (&columns[at], axes.name(at));
        let stands_out =
            3 * column.distinct <= 2 * usual_size && (is_last || !vocabulary::is_coordinate(name));
        let may_be_serial = serials_are_odd
            && !vocabulary::is_coordinate(name)
            && (is_first || (is_last && name.is_empty()));
        if column.is_whole && vocabulary::is_code(name) || column.is_serial && may_be_serial {
            return Some(Doubt::Serial);
        }
        let is_named =
            vocabulary::is_surely_class(name) || column.is_whole && vocabulary::is_class(name);
        (is_named
            || column.is_category && (column.is_grouped || stands_out && (is_first || is_last)))
            .then_some(Doubt::Class)
    };
    let first = (0..width).take_while(|&at| doubt(at, true, false).is_some()).count();
    let last = (0..width).rev().take_while(|&at| doubt(at, false, true).is_some()).count();
    (0..width).map(|at| doubt(at, at < first, at + last >= width)).collect()
}

/// Whether no two points have the same value in a `column`.
fn is_key(coordinates: &Coordinates, column: usize) -> bool {
    let mut values = Vec::with_capacity(coordinates.len());
    coordinates.visit(coordinates.points(), |point| values.push(point.values[column].to_bits()));
    values.sort_unstable();
    values.windows(2).all(|pair| pair[0] != pair[1])
}
