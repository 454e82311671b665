//! Warnings of the numbers that decide alone which points are near.

use crate::advice::Message;
use crate::input::context::Context;
use crate::points::Coordinates;

/// A dominant coordinate varies at least so many times as much as the median of the others.
const DOMINANT_RATIO: f64 = 10.0;
/// A dominant coordinate makes up at least this share of the squared distances.
const DOMINANT_SHARE: f64 = 0.25;

/// A far value lies at least so many times as far from the middle of its column as half of the distinct ones do.
const FAR_RATIO: f64 = 1000.0;
/// It lies at least so many times as far as any value that is not far. A long tail has no such gap.
const FAR_GAP: f64 = 100.0;
/// What is usual in a column is judged by no fewer distinct values.
const LEAST_DISTINCT: usize = 5;
/// It is judged by about so many points, of which no more than so many values are taken in all.
const SAMPLE: usize = 200;
const SAMPLE_VALUES: usize = 1 << 18;

/// `name` words a coordinate, and `lines` has the line of each point, if known. The `doubtful` coordinates
/// are better left out than rescaled.
pub(super) fn warn(
    coordinates: &Coordinates,
    name: impl Fn(usize) -> String,
    doubtful: &[usize],
    lines: &[u64],
    cx: &mut Context,
) {
    if let Some(Far { point, column, value, count }) = far_values(coordinates) {
        let place =
            lines.get(point as usize).map(|line| format!("line {line}: ")).unwrap_or_default();
        let others = if count > 1 { format!(", the first of {count} such") } else { String::new() };
        let text = format!(
            "{place}{} is {value:e}, which is far beyond all usual values{others}. It was taken as it is, so \
             its point is near no ordinary one; if it stands for a missing value, empty it and add ",
            name(column)
        );
        cx.warn("far_values", Message::new(text).mention("bad_edges", "skip"));
    } else if cx.options.standardize.is_none()
        && let Some((column, share)) = dominant_column(coordinates)
        && !doubtful.contains(&column)
    {
        let text = format!(
            "{} varies at least {DOMINANT_RATIO} times as much as most others, and makes up \
             {:.0}% of the squared distances; give each an equal say with ",
            name(column),
            100.0 * share
        );
        cx.warn("uneven_scales", Message::new(text).offer("standardize", true));
    }
}

/// A column in a small unit, such as an income beside an age, and its share of the squared distances.
fn dominant_column(coordinates: &Coordinates) -> Option<(usize, f64)> {
    let deviations = (!coordinates.are_sparse()).then(|| coordinates.deviations())?;
    let mut varying: Vec<_> =
        deviations.into_iter().enumerate().filter(|&(_, it)| it > 0.0).collect();
    varying.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (&(column, widest), others) = varying.split_last()?;
    let (_, median) = others.get(others.len().saturating_sub(1) / 2)?;
    let share = 1.0 / varying.iter().map(|(_, it)| (it / widest).powi(2)).sum::<f64>();
    (widest >= DOMINANT_RATIO * median && share >= DOMINANT_SHARE).then_some((column, share))
}

/// The first of so many values that look like marks for missing ones, as −9999 or 9.96921e36 do.
#[derive(Clone, Copy)]
struct Far {
    point: u32,
    column: usize,
    value: f64,
    count: usize,
}

/// The values of one column, by their distances from its middle.
struct Column {
    middle: f64,
    /// Values beyond this distance may be far.
    bound: f64,
    farthest_within: f64,
    nearest_beyond: f64,
    far: Option<Far>,
}

impl Column {
    fn of(mut sample: Vec<f64>) -> Self {
        sample.sort_by(f64::total_cmp);
        sample.dedup();
        let middle = sample.get(sample.len() / 2).copied().unwrap_or(0.0);
        sample.iter_mut().for_each(|value| *value = (*value - middle).abs());
        sample.sort_by(f64::total_cmp);
        let usual =
            if sample.len() < LEAST_DISTINCT { f64::INFINITY } else { sample[sample.len() / 2] };
        Self {
            middle,
            bound: FAR_RATIO * usual,
            farthest_within: 0.0,
            nearest_beyond: f64::INFINITY,
            far: None,
        }
    }
}

/// All values of sparse points count as one column.
fn far_values(coordinates: &Coordinates) -> Option<Far> {
    let width = if coordinates.are_sparse() { 1 } else { coordinates.dimensions().max(1) };
    let mut samples = vec![Vec::new(); width];
    coordinates.visit(coordinates.sample(SAMPLE.min(SAMPLE_VALUES / width).max(1)), |point| {
        let values = point.values.iter().zip((0..width).cycle());
        values.take(width.max(SAMPLE)).for_each(|(&value, at)| samples[at].push(value));
    });
    let mut columns: Vec<Column> = samples.into_iter().map(Column::of).collect();
    let mut buffer = Vec::new();
    for point in coordinates.points() {
        let own = coordinates.get(point, &mut buffer);
        for ((at, &value), place) in own.values.iter().enumerate().zip((0..width).cycle()) {
            let column = &mut columns[place];
            let distance = (value - column.middle).abs();
            if distance <= column.bound {
                column.farthest_within = column.farthest_within.max(distance);
            } else {
                column.nearest_beyond = column.nearest_beyond.min(distance);
                column
                    .far
                    .get_or_insert(Far { point, column: own.column(at), value, count: 0 })
                    .count += 1;
            }
        }
    }
    let apart = columns.iter().filter(|it| it.nearest_beyond >= FAR_GAP * it.farthest_within);
    apart.filter_map(|column| column.far).reduce(|one, other| Far {
        count: one.count + other.count,
        ..if other.point < one.point { other } else { one }
    })
}
