//! Which reader takes an unpacked file. That depends on the file, and on what it is read for.

use super::detect;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::formats::arff::{self, ArffRows};
use crate::input::formats::parquet::{NextPart, ParquetRows};
use crate::input::formats::table::{self, RowSource};
use crate::input::formats::{
    adjlist, dimacs, dot, gml, json, metis, mtx, numpy, pajek, phylip, sif, xml,
};
use crate::input::sink::{AttributeSink, GraphSink, LabelSink, PointSink, Suspicion};
use crate::input::source::{Archive, ByteSource};
use crate::input::{FileKind, Format, ReadOptions, context::Context, text::Text};

/// What a file is read into: a graph, its table of nodes, points, labels or attributes.
pub(crate) trait Consumer<'a> {
    fn cx(&mut self) -> &mut Context<'a>;

    /// The graph that is being read, if it is one.
    fn graph(&mut self) -> Option<&mut GraphSink<'a>> {
        None
    }

    /// Reads the text of a file called `name`.
    fn read_text(&mut self, text: &mut Text, name: &str) -> Result<()>;

    /// Reads the chosen sheet of a workbook, or the rows of Parquet.
    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()>;

    /// Reads an array of NumPy. By default it is passed over.
    fn read_array(&mut self, _source: ByteSource) -> Result<()> {
        Ok(())
    }

    /// Reads a sparse matrix whose arrays' names begin with `prefix`. By default it is passed over.
    fn read_sparse(&mut self, _archive: &mut Archive, _prefix: &str) -> Result<()> {
        Ok(())
    }
}

/// Reads the Parquet files that `next` gives as one table.
pub(super) fn read_parquet(next: NextPart, consumer: &mut dyn Consumer) -> Result<()> {
    let mut rows = ParquetRows::open(next, consumer.cx())?;
    if let Some(graph) = consumer.graph().filter(|_| rows.resembles_points()) {
        graph.suspect_points(Suspicion { dimensions: 0, is_likely: true });
    }
    let outcome = consumer.read_rows(&mut rows);
    rows.finish(outcome, consumer.cx())
}

impl<'a> Consumer<'a> for GraphSink<'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        &mut self.cx
    }

    fn graph(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    fn read_text(&mut self, text: &mut Text, name: &str) -> Result<()> {
        read_graph(text, name, self)
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        table::read(rows, self)
    }

    fn read_array(&mut self, source: ByteSource) -> Result<()> {
        numpy::read(source, self)
    }

    fn read_sparse(&mut self, archive: &mut Archive, prefix: &str) -> Result<()> {
        numpy::sparse::read(archive, prefix, self)
    }
}

/// Reads a text file called `name`, in the format that was asked for or that it shows.
fn read_graph(text: &mut Text, name: &str, sink: &mut GraphSink) -> Result<()> {
    let head = text.head();
    if head.complete && head.text.trim().is_empty() {
        let way_out = match sink.cx.options.media_type {
            Some(_) => "send it as the body, with curl by --data-binary @FILE",
            None => "check how it was exported",
        };
        return Err(ReadError::unreadable("empty_file", format!("the file is empty; {way_out}")));
    }
    let one_line = !head.text.contains('\n');
    // Lists of neighbours have no mark, so a few of them can pass for edges.
    let lists = (sink.cx.original.map(|original| original.format))
        .filter(|it| matches!(it, Format::AdjList | Format::Sif) && !table::has_edge_header(head));
    let hint = detect::hint(name, sink.cx.options.media_type.as_deref()).or(lists);
    let detection = sink.cx.memory.claim(sif::memory(head.text))?;
    let format = match (sink.cx.options.format, sink.cx.options.delimiter) {
        (Some(chosen), _) => Some(chosen),
        _ if is_table(sink.cx.options) => detect::format(head, Some(Format::EdgeList))?,
        (None, Some(delimiter)) => detect::delimited_format(head, hint, delimiter)?,
        (None, None) => detect::format(head, hint)?,
    };
    drop(detection);
    let outcome = read_as(format, hint, text, sink).map_err(|error| error.at(text.line_number()));
    text.report_encoding(&mut sink.cx);
    let needs_lines =
        !matches!(format, Some(Format::Json | Format::GraphMl | Format::Gexf | Format::Xlsx));
    outcome.map_err(|error| {
        let may_be_stripped = one_line
            && needs_lines
            && error.line().is_some()
            && !["bad_weight", "nesting_too_deep"].contains(&error.code());
        if may_be_stripped { error.with_hint(table::ONE_LINE) } else { error }
    })
}

/// Whether the caller speaks of the file as a table.
fn is_table(options: &ReadOptions) -> bool {
    options.header.is_some() || options.source.is_some()
}

fn read_as(
    format: Option<Format>,
    hint: Option<Format>,
    text: &mut Text,
    sink: &mut GraphSink,
) -> Result<()> {
    sink.cx.report.format = format.unwrap_or(Format::EdgeList);
    match sink.cx.report.format {
        Format::EdgeList if format.is_none() && numpy::condensed::recognise(text.head().text) => {
            sink.cx.report.format = Format::Matrix;
            numpy::condensed::read_text(text, sink)
        }
        Format::EdgeList | Format::Csv | Format::Matrix => table::read_text(text, hint, sink),
        Format::AdjList => adjlist::read(text, sink),
        Format::Sif => sif::read(text, sink),
        Format::Dimacs => dimacs::read(text, sink),
        Format::Mtx => mtx::read(text, sink),
        Format::Metis => metis::read(text, sink),
        Format::Gml => gml::read(text, sink),
        Format::GraphMl | Format::Gexf => xml::read(text, sink),
        Format::Pajek => pajek::read(text, sink),
        Format::Dot => dot::read(text, sink),
        Format::Json => json::read(text, sink),
        Format::Arff => table::read(&mut ArffRows::open(text, &mut sink.cx)?, sink),
        Format::Phylip => phylip::read(text, sink),
        binary => Err(not_binary(binary)),
    }
}

impl<'a> Consumer<'a> for PointSink<'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        &mut self.cx
    }

    fn read_text(&mut self, text: &mut Text, _name: &str) -> Result<()> {
        let format = match self.cx.options.format {
            None => detect::format(text.head(), Some(Format::EdgeList))?,
            given => given,
        };
        self.cx.report.format = format.unwrap_or(Format::Csv);
        let outcome = match self.cx.report.format {
            Format::Json => json::points::read(text, self),
            Format::Mtx => mtx::points::read(text, self),
            Format::Csv => table::points::read_text(text, self),
            Format::Arff => {
                ArffRows::open(text, &mut self.cx).and_then(|mut rows| self.read_rows(&mut rows))
            }
            binary if self.cx.options.format.is_some() => Err(not_binary(binary)),
            other => {
                let message =
                    Message::new(format!("the file is {other}, which holds no points; use "));
                let kind =
                    if other == Format::Phylip { FileKind::Distances } else { FileKind::Edges };
                Err(ReadError::unsupported(message.offer("kind", kind)))
            }
        };
        text.report_encoding(&mut self.cx);
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        table::points::read(rows, self)
    }

    fn read_array(&mut self, source: ByteSource) -> Result<()> {
        numpy::read_points(source, self)
    }

    fn read_sparse(&mut self, archive: &mut Archive, prefix: &str) -> Result<()> {
        numpy::sparse::read_points(archive, prefix, self)
    }
}

impl<'a> Consumer<'a> for LabelSink<'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        &mut self.cx
    }

    fn read_text(&mut self, text: &mut Text, _name: &str) -> Result<()> {
        let outcome = if json::labels::recognise(text.head().text) {
            json::labels::read(text, self)
        } else if xml::is_document(text.head().text) {
            xml::NodeRows::open(text).and_then(|mut rows| table::labels::read(&mut rows, self))
        } else {
            table::labels::read_text(text, self)
        };
        text.report_encoding(&mut self.cx);
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        table::labels::read(rows, self)
    }
}

impl<'a> Consumer<'a> for AttributeSink<'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        &mut self.cx
    }

    fn read_text(&mut self, text: &mut Text, _name: &str) -> Result<()> {
        let head = text.head();
        let outcome = if json::rows::recognise(head.text) {
            json::rows::read(text, &mut self.cx).and_then(|rows| self.read_rows(&mut rows.replay()))
        } else if xml::is_document(head.text) {
            xml::NodeRows::open(text).and_then(|mut rows| self.read_rows(&mut rows))
        } else if arff::recognise(head.text) {
            ArffRows::open(text, &mut self.cx).and_then(|mut rows| self.read_rows(&mut rows))
        } else {
            table::attributes::read_text(text, self)
        };
        text.report_encoding(&mut self.cx);
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        table::attributes::read(rows, self)
    }
}

/// The file is text, but was said to be in a `binary` format.
fn not_binary(binary: Format) -> ReadError {
    ReadError::unsupported(
        Message::new(format!("the file is text, not {binary}; leave out ")).blame("format"),
    )
}
