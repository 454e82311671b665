//! One reader for each format. Each has `read(text, sink)`, and most have `recognise(head)`.

pub(super) mod adjlist;
pub(super) mod dimacs;
pub(super) mod dot;
mod entities;
pub(super) mod gml;
pub(super) mod json;
pub(super) mod metis;
pub(super) mod mtx;
mod numbering;
pub(super) mod numpy;
pub(super) mod pajek;
pub(super) mod parquet;
pub(super) mod sif;
pub(super) mod table;
pub(super) mod xlsx;
pub(super) mod xml;

use super::error::{ReadError, Result};
use super::unpack::{Archive, Content, Source};
use super::{Format, ReadOptions, detect, sink::Sink, text::Text};

const ONE_LINE: &str =
    "It has no line ends: if `curl -d` stripped them, use `curl --data-binary @FILE`";

/// The content of a file that holds a graph.
pub(super) struct Edges;

impl Content for Edges {
    fn read_text(&mut self, text: &mut Text, name: &str, sink: &mut Sink) -> Result<()> {
        read(text, name, sink)
    }

    fn read_rows(&mut self, rows: &mut dyn table::Rows, sink: &mut Sink) -> Result<()> {
        table::read(rows, sink)
    }

    fn read_array(&mut self, source: Source, sink: &mut Sink) -> Result<()> {
        numpy::read(source, sink)
    }

    fn read_sparse(&mut self, archive: &mut Archive, prefix: &str, sink: &mut Sink) -> Result<()> {
        numpy::sparse::read(archive, prefix, sink)
    }
}

/// Reads a text file called `name`, in the format that was asked for or that it shows.
fn read(text: &mut Text, name: &str, sink: &mut Sink) -> Result<()> {
    let head = text.head();
    if head.complete && head.text.trim().is_empty() {
        let way_out = match sink.options.media_type {
            Some(_) => "send it as the body, with curl by --data-binary @FILE",
            None => "check how it was exported",
        };
        return Err(ReadError::unreadable("empty_file", format!("the file is empty; {way_out}")));
    }
    let one_line = !head.text.contains('\n');
    let hint = detect::hint(name, sink.options.media_type.as_deref());
    let format = match (sink.options.format, sink.options.delimiter) {
        (Some(chosen), _) => Some(chosen),
        _ if is_table(sink.options) => detect::format(head, Some(Format::EdgeList))?,
        (None, Some(delimiter)) => detect::delimited_format(head, hint, delimiter)?,
        (None, None) => detect::format(head, hint)?,
    };
    let outcome = read_as(format, hint, text, sink).map_err(|error| error.at(text.line_number()));
    text.report_encoding(sink);
    let needs_lines =
        !matches!(format, Some(Format::Json | Format::GraphMl | Format::Gexf | Format::Xlsx));
    outcome.map_err(|error| {
        let may_be_stripped = one_line
            && needs_lines
            && error.line().is_some()
            && !["bad_weight", "nesting_too_deep"].contains(&error.code());
        if may_be_stripped { error.with_hint(ONE_LINE) } else { error }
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
    sink: &mut Sink,
) -> Result<()> {
    sink.report.format = format.unwrap_or(Format::EdgeList);
    match sink.report.format {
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
        binary => Err(ReadError::not_binary(binary)),
    }
}
