//! Reading points. Each format hands its rows to the [`Collector`], which minds limits and faults.

mod scale;
mod selection;

use self::selection::shown;
pub(super) use self::selection::{Role, Selection};
use super::error::{Quoted, ReadError, Result};
use super::formats::{json, numpy, table};
use super::unpack::{self, Archive, Content, Source};
use super::{
    FileKind, Format, Loaded, ReadOptions, Report, detect, sink::Sink, text::Text, vocabulary,
};
use crate::advice::Message;
use crate::graph::Interner;
use crate::points::{Coordinates, Joined};
use crate::{Control, Neighborhood, Points, PointsError, Strings, Warning};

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

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<LoadedPoints> {
    let (mut sink, mut collector) = (Sink::new(options)?, Collector::default());
    unpack::read(source, &mut collector, &mut sink)?;
    collector.finish(sink)
}

#[derive(Default)]
pub(super) struct Collector {
    coordinates: Coordinates,
    /// Empty if the file has none.
    ids: Interner,
    /// For each point, the number of its row among all that were met, skipped ones included.
    rows: Vec<u32>,
    met: u32,
    /// For rows that are arrays: their length, and which of their places are used.
    places: Option<(usize, Selection)>,
    /// What each coordinate is called, if that is known.
    labels: Vec<String>,
}

impl Collector {
    /// Reports the columns that the points will come from. Without a header their `names` are empty.
    pub(super) fn select(&mut self, selection: &Selection, names: &[String], sink: &mut Sink) {
        let labels =
            |columns: &[usize]| columns.iter().map(|&at| table::label(names, at)).collect();
        self.labels = labels(&selection.coordinates);
        sink.report.id = selection.id.and_then(|at| shown(labels(&[at])).pop());
        sink.report.columns = Some(shown(self.labels.clone()));
        sink.report.unused_columns = Some(shown(labels(&selection.unused)));
    }

    /// Adds the point on `line`, with its id if the file has ids, or deals with its fault.
    pub(super) fn add(
        &mut self,
        point: Result<(Option<&str>, &[f64])>,
        line: u64,
        sink: &mut Sink,
    ) -> Result<()> {
        sink.options
            .limits
            .check_points(u64::from(self.met) + 1)
            .map_err(|error| error.at(line))?;
        let added = point.and_then(|(id, values)| self.push(id, values, sink));
        self.met += 1;
        sink.tolerate(added, line)
    }

    /// [`add`](Self::add) for a row that is an array, whose columns have nothing but their positions.
    pub(super) fn add_array(
        &mut self,
        row: Result<&[f64]>,
        line: u64,
        sink: &mut Sink,
    ) -> Result<()> {
        let is_whole = sink.options.id.is_none() && sink.options.columns.is_empty();
        let row = match row {
            Ok(row) if !is_whole => row,
            row => return self.add(row.map(|row| (None, row)), line, sink),
        };
        let (width, selection) = match self.places.take() {
            Some(places) => places,
            None => {
                let roles = vec![Role::Coordinate; row.len()];
                let selection = Selection::of(&[], &roles, &[], sink.options)?;
                self.select(&selection, &[], sink);
                (row.len(), selection)
            }
        };
        let added = if row.len() == width {
            let id = selection.id.map(|at| row[at].to_string());
            let values: Vec<f64> = selection.coordinates.iter().map(|&at| row[at]).collect();
            self.add(Ok((id.as_deref(), &values)), line, sink)
        } else {
            self.add(Err(ragged(row.len(), width)), line, sink)
        };
        self.places = Some((width, selection));
        added
    }

    fn push(&mut self, id: Option<&str>, values: &[f64], sink: &mut Sink) -> Result<()> {
        let (options, before) = (sink.options, self.coordinates.heap_size());
        options.limits.check_dimensions(values.len() as u64)?;
        if let Some(id) = id {
            self.check_id(id)?;
        }
        if options.neighborhood().needs_direction() && values.iter().all(|&value| value == 0.0) {
            return Err(ReadError::bad_point(
                "the point is all zeros, so it has no cosine with others",
            ));
        }
        self.coordinates.push(values).map_err(|error| self.explain(&error, values))?;
        self.rows.push(self.met);
        id.into_iter().for_each(|id| _ = self.ids.intern(id));
        sink.admit_node(id.unwrap_or_default(), self.rows.len())?;
        // The list doubles as it grows.
        sink.hold(2 * (self.coordinates.heap_size() - before))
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

    fn explain(&self, error: &PointsError, values: &[f64]) -> ReadError {
        match values.iter().position(|value| !value.is_finite()) {
            _ if *error == PointsError::Empty => {
                ReadError::bad_point("the point has no coordinates")
            }
            Some(at) if matches!(error, PointsError::NotFinite(_)) => {
                let fault = if values[at].is_nan() { "missing or NaN" } else { "infinite" };
                ReadError::bad_point(format!("coordinate {} of the point is {fault}", at + 1))
            }
            _ => ragged(values.len(), self.coordinates.dimensions()),
        }
    }

    /// Names the points by a list that stands apart from them, which has each id with its line.
    pub(super) fn name_all(&mut self, ids: &Strings, lines: &[u64], sink: &mut Sink) -> Result<()> {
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
        sink.report.id = Some("ids".to_owned());
        Ok(())
    }

    pub(super) fn has_ids(&self) -> bool {
        self.ids.len() > 0
    }

    fn finish(self, mut sink: Sink) -> Result<LoadedPoints> {
        let (neighborhood, count) = (sink.options.neighborhood(), self.rows.len());
        let ids = match self.has_ids() {
            true => self.ids.into_ids(),
            false => self.rows.iter().map(u32::to_string).collect(),
        };
        if let Some(last) = ids.iter().last().filter(|id| vocabulary::names_sums(id)) {
            let text =
                format!("{} was taken for a point; if it holds sums, remove its row", Quoted(last));
            sink.warn("odd_ids", text);
        }
        let points = Points::new(Some(ids), self.coordinates).map_err(|_| sink.lacks("point"))?;
        sink.options.limits.check_choices(count, neighborhood.among(count))?;
        if !neighborhood.standardize {
            scale::warn_of_drowning(points.coordinates(), &self.labels, &mut sink);
        }
        sink.check_options_applied()?;
        sink.warn_of_skipped("point");
        let (report, warnings) = sink.into_findings();
        let report = Report {
            kind: FileKind::Points,
            dimensions: Some(points.coordinates().dimensions()),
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

impl Content for Collector {
    fn read_text(&mut self, text: &mut Text, _name: &str, sink: &mut Sink) -> Result<()> {
        let format = match sink.options.format {
            None => detect::format(text.head(), Some(Format::EdgeList))?,
            given => given,
        };
        sink.report.format = format.unwrap_or(Format::Csv);
        let outcome = match sink.report.format {
            Format::Json => json::points::read(text, self, sink),
            Format::Csv => table::points::read_text(text, self, sink),
            binary if sink.options.format.is_some() => Err(ReadError::not_binary(binary)),
            other => {
                let message =
                    Message::new(format!("the file is {other}, which holds no points; use "));
                Err(ReadError::unsupported(message.offer("kind", FileKind::Edges)))
            }
        };
        text.report_encoding(sink);
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn table::Rows, sink: &mut Sink) -> Result<()> {
        table::points::read(rows, self, sink)
    }

    fn read_array(&mut self, source: Source, sink: &mut Sink) -> Result<()> {
        numpy::points::read(source, self, sink)
    }

    fn read_sparse(&mut self, _: &mut Archive, _prefix: &str, _: &mut Sink) -> Result<()> {
        let text = "points are not read from a sparse matrix; save it with numpy.save after toarray() \
                    or a truncated SVD. If it holds distances, use ";
        Err(ReadError::unsupported(Message::new(text).offer("kind", FileKind::Distances)))
    }
}
