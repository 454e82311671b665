//! The sink of points, which takes their rows from any format and minds limits and faults.

use super::scales;
use crate::advice::Message;
use crate::graph::Interner;
use crate::input::columns::{self, ColumnRole, Selection};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{FileKind, Loaded, Report, context::Context, report, vocabulary};
use crate::points::{Coordinates, Joined, Point};
use crate::{Control, Neighborhood, Points, PointsError, Strings, Warning};

/// Every listing of the catalogue carries the names of the columns, so only this many are reported.
const SHOWN: usize = 1000;

/// Points that are read and sound. The search for their neighbours is still to come.
pub(crate) struct LoadedPoints {
    pub(crate) points: Points,
    pub(crate) neighborhood: Neighborhood,
    pub(crate) report: Report,
    pub(crate) warnings: Vec<Warning>,
}

impl LoadedPoints {
    pub(crate) fn join(self, control: &Control) -> Result<Loaded, PointsError> {
        let Joined { graph, recall } = self.points.join(&self.neighborhood, control)?;
        Ok(Loaded::of(graph, Report { recall, ..self.report }, self.warnings))
    }
}

/// Takes points, with their ids if they have any.
pub(crate) struct PointSink<'a> {
    pub(crate) cx: Context<'a>,
    coordinates: Coordinates,
    /// The ids of the points, which are empty if the file has none.
    ids: Interner,
    /// The number of each point's row among all that were met, skipped ones included.
    rows: Vec<u32>,
    met: u32,
    /// The line of each point, unless it was carried over.
    lines: Vec<u64>,
    /// The length of rows that are arrays, and which of their places are used.
    places: Option<(usize, Selection)>,
    /// What each coordinate is called, if that is known.
    labels: Vec<String>,
}

impl<'a> PointSink<'a> {
    pub(crate) fn new(cx: Context<'a>) -> Self {
        let (coordinates, ids, rows, lines, labels) = Default::default();
        Self { cx, coordinates, ids, rows, met: 0, lines, places: None, labels }
    }

    /// Reports the columns that the points will come from. Without a header their `names` are empty.
    pub(crate) fn select(&mut self, selection: &Selection, names: &[String]) {
        let labels =
            |places: &[usize]| places.iter().map(|&at| columns::label(names, at)).collect();
        self.labels = labels(&selection.coordinates);
        self.cx.report.id = selection.id.and_then(|at| shown(labels(&[at])).pop());
        self.cx.report.columns = Some(shown(self.labels.clone()));
        self.cx.report.unused_columns = Some(shown(labels(&selection.unused)));
    }

    /// Adds the point on `line`, with its id if the file has ids, or deals with its fault.
    pub(crate) fn add(&mut self, point: Result<(Option<&str>, &[f64])>, line: u64) -> Result<()> {
        self.add_any(point.map(|(id, values)| (id, Point::dense(values))), line)
    }

    /// The same for a point that may be sparse.
    pub(super) fn add_any(
        &mut self,
        point: Result<(Option<&str>, Point)>,
        line: u64,
    ) -> Result<()> {
        self.cx.limits.check_points(u64::from(self.met) + 1).map_err(|error| error.at(line))?;
        let added = point.and_then(|(id, point)| self.push(id, point));
        self.met += 1;
        let Err(error) = added else {
            self.lines.push(line);
            return self.cx.hold(2 * size_of::<u64>());
        };
        // A skipped row counts as an edge, as it does in a graph.
        self.cx.skip(error, line).and_then(|skipped| self.cx.limits.check_edges(skipped))
    }

    /// Adds a point from a row that is an array, whose columns have nothing but their positions.
    pub(crate) fn add_array(&mut self, row: Result<&[f64]>, line: u64) -> Result<()> {
        let is_whole = self.cx.options.id.is_none() && self.cx.options.columns.is_empty();
        let row = match row {
            Ok(row) if !is_whole => row,
            row => return self.add(row.map(|row| (None, row)), line),
        };
        let (width, selection) = match self.places.take() {
            Some(places) => places,
            None => {
                let roles = vec![ColumnRole::Coordinate; row.len()];
                let selection = Selection::of(&[], &roles, &[], self.cx.options)?;
                self.select(&selection, &[]);
                (row.len(), selection)
            }
        };
        let added = if row.len() == width {
            let id = selection.id.map(|at| row[at].to_string());
            let values: Vec<f64> = selection.coordinates.iter().map(|&at| row[at]).collect();
            self.add(Ok((id.as_deref(), &values)), line)
        } else {
            self.add(Err(ragged(row.len(), width)), line)
        };
        self.places = Some((width, selection));
        added
    }

    /// Adds a point that has been read before, and so has no line.
    pub(crate) fn carry(&mut self, id: &str, point: Point) -> Result<()> {
        self.cx.limits.check_points(self.rows.len() as u64 + 1)?;
        self.push(Some(id), point)
    }

    fn push(&mut self, id: Option<&str>, point: Point) -> Result<()> {
        let (options, before) = (self.cx.options, self.coordinates.heap_size());
        if point.columns.is_none() {
            options.limits.check_dimensions(point.dimensions as u64)?;
        }
        if let Some(id) = id {
            self.check_id(id)?;
        }
        if options.neighborhood().needs_direction() && point.entries().next().is_none() {
            return Err(ReadError::bad_point(
                "the point is all zeros, so it has no cosine with others",
            ));
        }
        self.coordinates.push(point).map_err(|error| self.explain(&error, point))?;
        self.rows.push(self.met);
        id.into_iter().for_each(|id| _ = self.ids.intern(id));
        self.cx.admit_node(id.unwrap_or_default(), self.rows.len())?;
        // The list doubles as it grows.
        self.cx.hold(2 * (self.coordinates.heap_size() - before))
    }

    fn check_id(&self, id: &str) -> Result<()> {
        let fault = match self.ids.find(id) {
            _ if id.is_empty() => "the point has no id".to_owned(),
            Some(_) => format!("the id {} is that of an earlier point", Quoted(id)),
            None => return Ok(()),
        };
        let message =
            Message::new(fault).then("; give each point its own, choose another column with ");
        let message = message.ask("id", "COLUMN").then(", or number the rows with ");
        Err(ReadError::unreadable("bad_id", message.offer("id", "none")))
    }

    fn explain(&self, error: &PointsError, point: Point) -> ReadError {
        match point.values.iter().position(|value| !value.is_finite()) {
            _ if *error == PointsError::Empty => {
                ReadError::bad_point("the point has no coordinates")
            }
            Some(at) if matches!(error, PointsError::NotFinite(_)) => {
                let fault = if point.values[at].is_nan() { "missing or NaN" } else { "infinite" };
                ReadError::bad_point(format!(
                    "coordinate {} of the point is {fault}",
                    point.column(at) + 1
                ))
            }
            _ => ragged(point.dimensions, self.coordinates.dimensions()),
        }
    }

    /// Names the points by a list that stands apart from them, which has each id with its line.
    pub(crate) fn name_all(&mut self, ids: &Strings, lines: &[u64]) -> Result<()> {
        if ids.len() != self.met as usize {
            let (ids, points) = (ids.len(), self.met);
            let message = format!("there are {ids} ids for {points} points; give each point one");
            return Err(ReadError::malformed(message).in_whole_file());
        }
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            self.check_id(ids.get(row)).map_err(|error| error.at(lines[row as usize]))?;
            self.ids.intern(ids.get(row));
        }
        self.cx.report.id = Some("ids".to_owned());
        Ok(())
    }

    /// The bytes of the coordinates so far.
    pub(crate) fn heap_size(&self) -> usize {
        self.coordinates.heap_size()
    }

    pub(crate) fn has_ids(&self) -> bool {
        self.ids.len() > 0
    }

    /// The points, which are to choose their neighbours among each other.
    pub(crate) fn finish(mut self) -> Result<LoadedPoints> {
        let (neighborhood, count) = (self.cx.options.neighborhood(), self.rows.len());
        self.cx.limits.check_choices(count, neighborhood.among(count))?;
        if neighborhood.standardize && self.coordinates.are_sparse() {
            let text = "a mean of 0 would make sparse points dense; scale their columns beforehand, and leave out ";
            return Err(ReadError::bad_option(
                "invalid_combination",
                Message::new(text).blame("standardize"),
            ));
        }
        scales::warn(&self.coordinates, &self.labels, &self.lines, &mut self.cx);
        self.finish_as_read()
    }

    /// The points, whatever they are like as a whole.
    pub(crate) fn finish_as_read(mut self) -> Result<LoadedPoints> {
        let (neighborhood, count) = (self.cx.options.neighborhood(), self.rows.len());
        let ids = match self.has_ids() {
            true => self.ids.into_ids(),
            false => self.rows.iter().map(u32::to_string).collect(),
        };
        if let Some(last) = ids.iter().last().filter(|id| vocabulary::names_sums(id)) {
            let text =
                format!("{} was taken for a point; if it holds sums, remove its row", Quoted(last));
            self.cx.warn("odd_ids", text);
        }
        let points =
            Points::new(Some(ids), self.coordinates).map_err(|_| self.cx.lacks("point"))?;
        self.cx.check_options_applied()?;
        self.cx.warn_of_skipped("point");
        let (Context { report, warnings, .. }, coordinates) = (self.cx, points.coordinates());
        let report = Report {
            kind: FileKind::Points,
            dimensions: Some(coordinates.dimensions()),
            nonzeros: coordinates.are_sparse().then(|| coordinates.value_count()),
            neighbors: Some(neighborhood.among(count)),
            metric: Some(neighborhood.metric),
            standardize: Some(neighborhood.standardize),
            ..report
        };
        Ok(LoadedPoints { points, neighborhood, report, warnings })
    }
}

fn ragged(found: usize, expected: usize) -> ReadError {
    ReadError::bad_point(format!(
        "the point has {found} coordinates where the first has {expected}"
    ))
}

/// As much of some `labels` as a report carries.
fn shown(labels: Vec<String>) -> Vec<String> {
    labels.iter().take(SHOWN).map(|label| report::shortened(label)).collect()
}
