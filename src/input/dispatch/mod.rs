//! From an upload to the reader of its format.
//!
//! Compression comes off in [`layers`]. An archive has [`datasets`], of which [`choose`] picks one,
//! and that may be a [`folder`] of part files. What is left goes to a [`Consumer`], which has a text
//! recognised by [`detect`].

mod changes;
mod choose;
mod consumer;
mod datasets;
mod detect;
mod folder;
mod layers;
mod node_table;
mod versions;

use self::changes::ChangeSink;
use self::consumer::{Consumer, read_parquet};
use self::datasets::Dataset;
use self::layers::{Layers, Signature, Unpacked};
pub(super) use self::node_table::NodeTable;
use self::node_table::NodeTableReader;
use super::error::{Quoted, ReadError, Result};
use super::formats::xlsx::Workbook;
use super::formats::{numpy, parquet};
use super::sink::Removals;
use super::source::{Archive, ByteSource, Codec, Metered, Spool};
use super::{Format, text::Text};
use crate::advice::Message;

/// Reads the whole body of an upload, and returns any table of nodes that came with it.
pub(super) fn read(body: ByteSource, consumer: &mut dyn Consumer) -> Result<Option<NodeTable>> {
    let options = consumer.cx().options;
    let deflated = is_deflated(options.content_encoding.as_deref().unwrap_or_default())?;
    let outermost = |start: &[u8]| deflated.then(|| Codec::deflate_of(start));
    let body = Metered::body(body, options.limits);
    let file = Layers::new(0, consumer.cx()).strip(body, outermost)?;
    read_file(file, options.file_name.as_deref().unwrap_or_default(), 0, consumer)
}

/// Reads the whole body of changes, and also says whether it was a document of them and no ordinary file.
pub(super) fn read_changes(
    body: ByteSource,
    added: &mut dyn Consumer,
    removed: &mut Removals,
) -> Result<(Option<NodeTable>, bool)> {
    let mut sink = ChangeSink { added, removed, is_document: false };
    read(body, &mut sink).map(|nodes| (nodes, sink.is_document))
}

/// Checks a `Content-Encoding`. All but `deflate` are then recognised by their content.
fn is_deflated(content_encoding: &str) -> Result<bool> {
    let mut deflated = false;
    for coding in content_encoding.to_ascii_lowercase().split(',').map(str::trim) {
        match coding.trim_start_matches("x-") {
            "deflate" => deflated = true,
            "" | "identity" | "gzip" | "zstd" | "bzip2" | "xz" | "zip" => {}
            _ => {
                let message = format!(
                    "the Content-Encoding {} is not supported; use gzip, zstd, bzip2, xz or deflate",
                    Quoted(coding)
                );
                return Err(ReadError::bad_option("unsupported_content_encoding", message));
            }
        }
    }
    Ok(deflated)
}

/// Reads a file called `name`, whose compression lay below `depth` layers.
fn read_file(
    file: Unpacked,
    name: &str,
    depth: usize,
    consumer: &mut dyn Consumer,
) -> Result<Option<NodeTable>> {
    let (Unpacked { source, signature, codecs }, cx) = (file, consumer.cx());
    codecs.iter().for_each(|codec| cx.note_layer(codec.name()));
    let outcome = match signature {
        Signature::Archive(format) => {
            let archive = Archive::open(format, Spool::of(source, &cx.memory)?)?;
            return read_archive(archive, depth + codecs.len() + 1, consumer);
        }
        Signature::Parquet => {
            cx.note_format(Format::Parquet)?;
            let spool = Spool::of(source, &cx.memory)?;
            let mut file = Some(parquet::PartFile { spool, constants: Vec::new() });
            read_parquet(&mut |_| Ok(file.take()), consumer)
        }
        Signature::Npy => {
            // The array of an `.npz` file is known as such already.
            if cx.report.format != Format::Npz {
                cx.note_format(Format::Npy)?;
            }
            consumer.read_array(source)
        }
        Signature::Foreign(what) => Err(ReadError::unsupported(format!("the file is {what}"))),
        Signature::Plain | Signature::Empty => {
            let mut text = Text::new(source, cx.options)?;
            consumer.read_text(&mut text, name)
        }
    };
    outcome.map(|()| None)
}

/// Reads an archive, which with what was around it makes `depth` layers.
fn read_archive(
    mut archive: Archive,
    depth: usize,
    consumer: &mut dyn Consumer,
) -> Result<Option<NodeTable>> {
    if archive.is_workbook() {
        return read_workbook(archive, consumer);
    }
    if archive.names().iter().any(|name| name == "mimetype" || name == "xl/workbook.bin") {
        return Err(ReadError::unsupported(
            "the file is an OpenDocument or xlsb workbook; save it as xlsx or CSV",
        ));
    }
    let cx = consumer.cx();
    if archive.is_npz() {
        cx.note_format(Format::Npz)?;
        if let Some(prefix) = numpy::sparse::prefix(archive.names()) {
            return consumer.read_sparse(&mut archive, prefix).map(|()| None);
        }
    } else {
        cx.note_layer(archive.format().name());
    }

    let choice = choose::graph(&mut archive, depth, cx)?;
    cx.report.member = Some(match choice.graph.members[..] {
        [member] => archive.names()[member].clone(),
        _ => choice.graph.name.clone(),
    });
    let mut table = read_dataset(&mut archive, &choice.graph, depth, consumer)?;
    let report = &consumer.cx().report;
    let is_table = report.format == Format::Parquet || report.delimiter.is_some();
    let has_edge_table = is_table && report.source.is_some();
    let mut used = vec![&choice.graph];
    if let Some(nodes) = choice.nodes() {
        let name = Quoted(&nodes.name);
        let hint = format!("This is in {name}; to read the edges alone, name their file with ");
        let beside = NodeTableReader::run(consumer, &nodes.name, has_edge_table, |reader| {
            read_dataset(&mut archive, nodes, depth, reader).map(drop)
        });
        let beside =
            beside.map_err(|error| error.with_hint(Message::new(hint).ask("member", "NAME")))?;
        used.extend(beside.as_ref().map(|_| nodes));
        table = beside.or(table);
    }
    choice.warn_of_others(&used, consumer.cx());
    Ok(table)
}

fn read_workbook(archive: Archive, consumer: &mut dyn Consumer) -> Result<Option<NodeTable>> {
    consumer.cx().report.format = Format::Xlsx;
    let mut book = Workbook::open(archive, consumer.cx())?;
    let unused_formula = book.read(&mut |rows| consumer.read_rows(rows))?;
    // The other columns of edges describe no node.
    let mut unused_formula = unused_formula.filter(|_| consumer.graph().is_none());
    let mut table = None;
    if let Some(name) = book.sheet_of_nodes() {
        let has_edge_table = consumer.cx().report.source.is_some();
        table = NodeTableReader::run(consumer, &name, has_edge_table, |reader| {
            let found = book.read_other(&name, &mut |rows| reader.read_rows(rows))?;
            unused_formula = unused_formula.take().or(found);
            Ok(())
        })?;
    }
    let cx = consumer.cx();
    if let Some(formula) = unused_formula.filter(|_| cx.options.keeps_attributes()) {
        cx.warn(
            "uncalculated_formula",
            Message::new("an attribute has 0 where ").then(formula.message()),
        );
    }
    book.finish(table.as_ref().map(|table| table.name.as_str()), cx);
    Ok(table)
}

fn read_dataset(
    archive: &mut Archive,
    dataset: &Dataset,
    depth: usize,
    consumer: &mut dyn Consumer,
) -> Result<Option<NodeTable>> {
    versions::check(dataset, archive, consumer.cx())?;
    match dataset.members[..] {
        [member]
            if datasets::constants(&archive.names()[member]).is_empty() || !dataset.is_folder() =>
        {
            let name = archive.names()[member].clone();
            let file = Layers::new(depth, consumer.cx()).open(archive, member)?;
            read_file(file, &name, depth, consumer)
        }
        _ => folder::read(archive, &dataset.members, depth, consumer).map(|()| None),
    }
}
