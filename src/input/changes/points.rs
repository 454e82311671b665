//! Changes to points. Their neighbours are then searched among all of them, as after an upload.

use super::{check_same_kind, contradiction, no_nodes_left};
use crate::advice::Message;
use crate::graph::numeral;
use crate::input::attributes::{Described, Layer, overlay};
use crate::input::context::{Context, NODE_BYTES};
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::sink::{LoadedPoints, PointSink, Removals, with_coordinates};
use crate::input::source::ByteSource;
use crate::input::{FileKind, ReadOptions, Report, dispatch, vocabulary};
use crate::{Attributes, Neighborhood, Points, Warning};

/// The `previous` points with the changes in `source`.
pub(crate) fn apply(
    source: ByteSource,
    previous: &LoadedPoints,
    given: &ReadOptions,
) -> Result<LoadedPoints> {
    check_same_kind(given.kind, &previous.report)?;
    let (original, options) = (previous.report.origin(), inherit(given, previous.neighborhood)?);

    let mut sink = PointSink::new(Context::after(original, &options)?);
    let memory = sink.cx.memory.clone();
    let _kept = memory.claim(previous.attributes.heap_size())?;
    let mut removed = Removals::from_points(&previous.points, &memory)?;
    let (table, is_document) = dispatch::read_changes(source, &mut sink, &mut removed)?;
    let (added, report, mut warnings) = if is_document {
        sink.cx.check_options_applied()?;
        (None, Report { id: original.id.clone(), ..sink.cx.report }, sink.cx.warnings)
    } else {
        let LoadedPoints { points, attributes, report, warnings, .. } = sink.finish()?;
        (Some((points, attributes)), report, warnings)
    };

    let ReadOptions { neighbors, metric, standardize, limits, .. } = options;
    let joining = ReadOptions { neighbors, metric, standardize, limits, ..Default::default() };
    let mut whole = PointSink::new(Context::on(memory.clone(), &joining)?);
    let (mut cx, mut described) = (Context::on(memory.clone(), &options)?, Attributes::default());
    cx.hold(NODE_BYTES * previous.points.ids().len())?;
    let (mut of_old, mut of_added) = (vec![None; previous.points.ids().len()], Vec::new());
    let (mut buffer, mut next_id) = (Vec::new(), next_id(previous));
    for (id, point) in previous.points.ids().iter().zip(0..) {
        if !removed.has_node(point) {
            of_old[point as usize] = Some(whole.count() as u32);
            let point = previous.points.coordinates().get(point, &mut buffer);
            whole.carry(id, point).map_err(|error| explain_metric(error, id))?;
        }
    }
    if let Some((added, attributes)) = added {
        cx.hold(2 * added.heap_size() + attributes.heap_size() + NODE_BYTES * added.ids().len())?;
        check_has_ids(&report, original, given)?;
        let added = aligned(added, &report, original, given, &mut warnings)?;
        // Coordinates that the earlier points lack as attributes would describe only the new ones.
        let is_kept =
            |names: &&[String]| names.iter().all(|it| previous.attributes.column(it).is_some());
        described = with_coordinates(
            attributes,
            &added,
            original.columns.as_deref().filter(is_kept),
            &mut cx,
        )?;
        let first_id = next_id;
        for (id, point) in added.ids().iter().zip(0..) {
            let number = numeral(id).filter(|_| report.id.is_none()).map(|row| first_id + row);
            next_id = number.map_or(next_id, |number| number + 1);
            let id = number.map_or_else(|| id.to_owned(), |number| number.to_string());
            if removed.find(&id).is_some() {
                return Err(clash(&id));
            }
            of_added.push(Some(whole.count() as u32));
            whole.carry(&id, added.coordinates().get(point, &mut buffer))?;
        }
    }
    if !whole.has_ids() {
        return Err(no_nodes_left());
    }
    let whole = whole.finish()?;
    let Report { kind, dimensions, nonzeros, neighbors, metric, standardize, .. } = whole.report;
    let next_id = Some(next_id).filter(|&id| id > 0);
    let report =
        Report { kind, dimensions, nonzeros, neighbors, metric, standardize, next_id, ..report };
    // The coordinates are now in the order of the original's.
    let report = Report { columns: original.columns.clone(), ..report };
    let nodes = whole.points.ids().len();
    cx.hold(whole.points.heap_size())?;
    let layers = [(&previous.attributes, of_old), (&described, of_added)];
    let layers = layers.map(|(attributes, numbers)| Layer::renumbered(attributes, &numbers, nodes));
    let attributes = overlay(&layers, nodes, &mut cx)?;
    warnings.append(&mut cx.warnings);
    let mut changed =
        LoadedPoints { attributes, report: report.following(original), warnings, ..whole };
    table
        .map_or(Ok(()), |it| Described::of_points(&mut changed).add_held(it, &options, &memory))?;
    Ok(changed)
}

/// The `given` options, and for the others how the previous points chose their neighbours.
fn inherit(given: &ReadOptions, previous: Neighborhood) -> Result<ReadOptions> {
    let options = ReadOptions {
        kind: Some(FileKind::Points),
        neighbors: given.neighbors.or(Some(previous.neighbors)),
        metric: given.metric.or(Some(previous.metric)),
        standardize: given.standardize.or(Some(previous.standardize)),
        ..given.clone()
    };
    options.check_kind(true).map(|()| options)
}

/// The number of the next row without an id. That of a removed point is not used again.
fn next_id(previous: &LoadedPoints) -> u64 {
    // Larger numbers are no row's, and leave no room to count on.
    let numbers = previous.points.ids().iter().filter_map(numeral).filter(|&id| id < 1 << 53);
    numbers.map(|id| id + 1).chain(previous.report.next_id).max().unwrap_or(0)
}

/// A point that was sound can only become bad by having to have a direction.
fn explain_metric(error: ReadError, id: &str) -> ReadError {
    match error.is_skippable() {
        true => contradiction(&format!("the point {}, which has no cosine", Quoted(id)), "metric"),
        false => error,
    }
}

fn clash(id: &str) -> ReadError {
    let text = format!(
        "the previous graph has a point with the id {} already; give the new one another, \
         remove the old one first, or number the rows onward with ",
        Quoted(id)
    );
    ReadError::unreadable("bad_id", Message::new(text).offer("id", "none"))
}

fn check_has_ids(added: &Report, original: &Report, given: &ReadOptions) -> Result<()> {
    let Some(name) = original.id.as_ref().filter(|_| added.id.is_none() && given.id.is_none())
    else {
        return Ok(());
    };
    let text = format!(
        "the previous points have ids from {}, and these have none; name their column with ",
        Quoted(name)
    );
    let message = Message::new(text).ask("id", "COLUMN").then(", or number the rows with ");
    Err(ReadError::unreadable("bad_id", message.offer("id", "none")))
}

/// Some `points` that were read as `added` says, with their coordinates in the order of the `original` ones.
/// Columns go by their names where both files have any, and otherwise by their order.
pub(super) fn aligned(
    points: Points,
    added: &Report,
    original: &Report,
    given: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Points> {
    let choose = |fault: String| {
        let message = Message::new(fault).then("; choose the same coordinates with ");
        ReadError::incompatible(message.ask("columns", "NAME,NAME"))
    };
    let [found, expected] = [added, original].map(|report| report.dimensions.unwrap_or(0));
    if found != expected {
        let fault = format!("these points have {found} coordinates, and the previous {expected}");
        return Err(choose(fault));
    }
    let (own, wanted) = match [added, original].map(column_names) {
        [Some(own), Some(wanted)] if own != wanted => (own, wanted),
        [None, Some(wanted)] if wanted.len() > 1 => {
            let text =
                format!("the coordinates have no names, and were taken for {}", listed(wanted));
            warnings.push(Warning::new("assumed_columns", text));
            return Ok(points);
        }
        _ => return Ok(points),
    };
    let mut free: Vec<usize> = (0..own.len()).collect();
    let mut take = |name: &String| {
        let at = free.iter().position(|&at| vocabulary::same_name(&own[at], name))?;
        Some(free.remove(at))
    };
    let places: Vec<Option<usize>> = wanted.iter().map(&mut take).collect();
    let is_in_place = |(at, place): (usize, &Option<usize>)| place.is_none_or(|place| place == at);
    match places.iter().copied().collect::<Option<Vec<usize>>>() {
        Some(order) if order.len() == found => Ok(points.reordered(&order)),
        // A column holds lists, or the report has not all the names.
        Some(order) if order.is_sorted() => Ok(points),
        // The caller vouches for columns of other names.
        None if !given.columns.is_empty() && places.iter().enumerate().all(is_in_place) => {
            Ok(points)
        }
        _ => Err(choose(format!(
            "these points have the columns {}, and the previous {}",
            listed(own),
            listed(wanted)
        ))),
    }
}

fn column_names(report: &Report) -> Option<&[String]> {
    report.columns.as_deref().filter(|_| report.header == Some(true))
}
