//! The sink of points, which takes their rows from any format and minds limits and faults.

mod attributes;
mod axes;
mod entries;
mod naming;
mod not_coordinates;
mod scales;
mod transposed;

pub(crate) use self::attributes::with_coordinates;
use self::axes::Axes;
pub(crate) use self::entries::PointEntries;
use self::naming::Naming;
use self::transposed::Transposed;
use super::Cells;
use crate::advice::Message;
use crate::graph::Interner;
use crate::input::columns::{self, ColumnRole, Selection};
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{FileKind, Loaded, Report, context::Context, report, vocabulary};
use crate::points::{Coordinates, Joined, Point};
use crate::{Attributes, Control, Neighborhood, Points, PointsError, Warning};

/// Every listing of the catalogue carries the names of the columns, so only this many are reported.
const SHOWN: usize = 1000;

/// Points that are read and sound. The search for their neighbours is still to come.
pub(crate) struct LoadedPoints {
    pub(crate) points: Points,
    pub(crate) attributes: Attributes,
    pub(crate) neighborhood: Neighborhood,
    pub(crate) report: Report,
    pub(crate) warnings: Vec<Warning>,
}

impl LoadedPoints {
    pub(crate) fn join(self, control: &Control) -> Result<Loaded, PointsError> {
        let Joined { graph, recall } = self.points.join(&self.neighborhood, control)?;
        let loaded = Loaded::of(graph, Report { recall, ..self.report }, self.warnings);
        Ok(Loaded { attributes: self.attributes, ..loaded })
    }
}

/// Takes points, with their ids if they have any.
pub(crate) struct PointSink<'a> {
    pub(crate) cx: Context<'a>,
    coordinates: Coordinates,
    /// The ids of the points, which are empty if the file has none.
    ids: Interner,
    naming: Naming,
    /// The number of each point's row among all that were met, skipped ones included.
    rows: Vec<u32>,
    met: u32,
    /// The line of each point, unless it was carried over.
    lines: Vec<u64>,
    /// The length of rows that are arrays, and which of their places are used.
    places: Option<(usize, Selection)>,
    axes: Axes,
    /// The rows so far, if the points are in the columns.
    transposed: Option<Transposed>,
    /// The columns that are attributes, and their values.
    described: Vec<usize>,
    cells: Cells,
    /// Whether the first of those has the ids too.
    has_doubtful_id: bool,
}

impl<'a> PointSink<'a> {
    pub(crate) fn new(cx: Context<'a>) -> Self {
        let (coordinates, ids, rows, lines, places, axes, transposed) = Default::default();
        let naming = Naming::Stated;
        let (described, cells, has_doubtful_id) = Default::default();
        Self {
            cx,
            coordinates,
            ids,
            naming,
            rows,
            met: 0,
            lines,
            places,
            axes,
            transposed,
            described,
            cells,
            has_doubtful_id,
        }
    }

    /// Holds a dense array of so many `rows` and `columns` to the limits.
    pub(crate) fn check_shape(&self, [rows, columns]: [u64; 2]) -> Result<()> {
        let [points, dimensions] =
            if self.is_transposed() { [columns, rows] } else { [rows, columns] };
        let limits = self.cx.limits;
        let checked = limits.check_points(points).and(limits.check_dimensions(dimensions));
        checked.map_err(ReadError::in_whole_file)
    }

    /// Reports the columns that the points will come from. Without a header their `names` are empty.
    pub(crate) fn select(&mut self, selection: &Selection, names: &[String]) {
        let Selection { id, coordinates, unused, passed_over, is_given } = selection;
        let label = |&at: &usize| columns::label(names, at);
        let report = &mut self.cx.report;
        report.id = shown(id.iter().map(label)).pop();
        report.columns = Some(shown(coordinates.iter().map(label)));
        report.unused_columns = Some(shown(unused.iter().map(label)));
        if !passed_over.is_empty() {
            let unused = listed(passed_over.iter().map(label));
            let text =
                format!("these columns are no coordinates: {unused}; choose the coordinates with ");
            self.cx.warn("unused_column", Message::new(text).ask("columns", "NAME,NAME"));
        }
        let is_called_so =
            id.and_then(|at| names.get(at)).is_some_and(|name| vocabulary::is_index(name));
        if self.cx.options.id.is_none() && !is_called_so {
            self.naming = Naming::Assumed;
        }
        self.axes =
            Axes { names: names.to_vec(), places: coordinates.clone(), are_given: *is_given };
    }

    /// Adds the row on `line`, with its id if the file has ids, or deals with its fault.
    pub(crate) fn add(&mut self, row: Result<(Option<&str>, &[f64])>, line: u64) -> Result<()> {
        if !self.is_transposed() {
            return self.add_any(row.map(|(id, values)| (id, Point::dense(values))), line);
        }
        let rows = match &mut self.transposed {
            Some(rows) => rows,
            none => none.insert(Transposed::new(line, &self.cx)?),
        };
        match row.and_then(|(name, values)| rows.push(name, values, &self.cx)) {
            Ok(()) => Ok(()),
            Err(error) => {
                self.cx.skip(error, line).and_then(|all| self.cx.limits.check_points(all))
            }
        }
    }

    /// Counts so many empty rows, which have neither a point nor an id.
    pub(crate) fn pass_over(&mut self, rows: u64) {
        if !self.is_transposed() {
            self.met = self.met.saturating_add(rows.try_into().unwrap_or(u32::MAX));
        }
    }

    /// Adds a point that may be sparse, or deals with its fault.
    fn add_any(&mut self, point: Result<(Option<&str>, Point)>, line: u64) -> Result<()> {
        self.cx.limits.check_points(u64::from(self.met) + 1).map_err(|error| error.at(line))?;
        let added = point.and_then(|(id, point)| self.push(id, point));
        self.met += 1;
        let Err(error) = added else {
            self.lines.push(line);
            return self.cx.hold(2 * size_of::<u64>());
        };
        self.cx.skip(error, line).map(drop)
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
        let id = self.accept_id(id)?;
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

    /// The bytes of the coordinates so far.
    pub(crate) fn heap_size(&self) -> usize {
        self.coordinates.heap_size() + self.transposed.as_ref().map_or(0, Transposed::heap_size)
    }

    /// The number of points so far.
    pub(crate) fn count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn has_ids(&self) -> bool {
        self.ids.len() > 0
    }

    /// The points, which are to choose their neighbours among each other.
    pub(crate) fn finish(mut self) -> Result<LoadedPoints> {
        self.add_columns()?;
        let (neighborhood, count) = (self.cx.options.neighborhood(), self.rows.len());
        self.cx.limits.check_arcs(count, neighborhood.among(count))?;
        if neighborhood.standardize && self.coordinates.are_sparse() {
            let text = "a mean of 0 would make sparse points dense; scale their columns beforehand, and leave out ";
            return Err(ReadError::bad_option(
                "invalid_combination",
                Message::new(text).blame("standardize"),
            ));
        }
        let (is_open, has_ids) =
            (self.cx.original.is_none() && !self.is_transposed(), self.has_ids());
        let Self { coordinates, axes, ids, lines, cx, .. } = &mut self;
        let mut doubtful = Vec::new();
        // Further points have to be read as the first were.
        if is_open {
            transposed::warn_if_likely(axes, ids.ids(), cx);
            doubtful = not_coordinates::warn(coordinates, axes, has_ids, cx);
        }
        let name = |at| axes.describe(at, coordinates.dimensions());
        scales::warn(coordinates, name, &doubtful, lines, cx);
        self.finish_as_read()
    }

    /// The points, whatever they are like as a whole.
    pub(crate) fn finish_as_read(mut self) -> Result<LoadedPoints> {
        self.add_columns()?;
        self.cx.report.transposed = self.is_transposed();
        let (neighborhood, count) = (self.cx.options.neighborhood(), self.rows.len());
        let attributes = self.take_attributes()?;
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
        // Further points get theirs once the coordinates are in the order of the first.
        let names = self.cx.report.columns.clone().filter(|_| self.cx.original.is_none());
        let attributes = with_coordinates(attributes, &points, names.as_deref(), &mut self.cx)?;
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
        Ok(LoadedPoints { points, attributes, neighborhood, report, warnings })
    }
}

fn ragged(found: usize, expected: usize) -> ReadError {
    ReadError::bad_point(format!(
        "the point has {found} coordinates where the first has {expected}"
    ))
}

/// As much of some `labels` as a report carries.
fn shown(labels: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
    labels.take(SHOWN).map(|label| report::shortened(label.as_ref())).collect()
}
