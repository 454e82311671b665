//! Peeling off compression and archives, down to the text, the table or the arrays.

mod archive;
mod choose;
mod entries;
mod guard;
mod hadoop;
mod layers;
mod node_table;
mod parts;
mod signature;
mod spool;
mod streams;
mod xz;

use std::io::Read;

pub(super) use self::archive::Archive;
use self::entries::Entry;
pub(super) use self::guard::guarded;
pub(super) use self::hadoop::{lz4, snappy};
use self::layers::{Bare, Layers};
use self::node_table::NodeTable;
use self::signature::Signature;
pub(super) use self::spool::Spool;
pub(super) use self::streams::Meter;
use self::streams::{Codec, Metered};
use super::error::{ErrorKind, Quoted, ReadError, Result};
use super::formats::{numpy, parquet, table::Rows, xlsx};
use super::{Format, sink::Sink, text::Text};
use crate::advice::Message;

pub(super) type Source<'a> = Box<dyn Read + 'a>;

/// What a file is read for, once it is unpacked.
pub(super) trait Content {
    /// The text of a file called `name`.
    fn read_text(&mut self, text: &mut Text, name: &str, sink: &mut Sink) -> Result<()>;

    /// The chosen sheet of a workbook, or the rows of Parquet.
    fn read_rows(&mut self, rows: &mut dyn Rows, sink: &mut Sink) -> Result<()>;

    /// An array of NumPy, which is of no use by default.
    fn read_array(&mut self, _source: Source, _sink: &mut Sink) -> Result<()> {
        Ok(())
    }

    /// A sparse matrix of SciPy, the names of whose arrays begin with `prefix`. Likewise.
    fn read_sparse(
        &mut self,
        _archive: &mut Archive,
        _prefix: &str,
        _sink: &mut Sink,
    ) -> Result<()> {
        Ok(())
    }
}

/// Reads the whole body of an upload for its `content`.
pub(super) fn read(body: Source, content: &mut dyn Content, sink: &mut Sink) -> Result<()> {
    let options = sink.options;
    let deflated = is_deflated(options.content_encoding.as_deref().unwrap_or_default())?;
    let outermost = |start: &[u8]| deflated.then(|| Codec::deflate_of(start));
    let bare = Layers::new(sink).strip(Metered::body(body, options.limits), outermost, 0)?;
    read_bare(bare, options.file_name.as_deref().unwrap_or_default(), 0, content, sink)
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
                return Err(ReadError::new(
                    ErrorKind::BadOption,
                    "unsupported_content_encoding",
                    message,
                ));
            }
        }
    }
    Ok(deflated)
}

/// Reads a file called `name`, whose compression lay below `depth` layers.
fn read_bare(
    Bare { source, signature, codecs }: Bare,
    name: &str,
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    codecs.iter().for_each(|codec| note_layer(codec.name(), sink));
    match signature {
        Signature::Archive(kind) => {
            let archive = Archive::open(kind, Spool::of(source, sink.memory())?)?;
            read_archive(archive, depth + codecs.len() + 1, content, sink)
        }
        Signature::Parquet => {
            note_format(Format::Parquet, sink)?;
            let spool = Spool::of(source, sink.memory())?;
            let mut file = Some(parquet::Part { spool, constants: Vec::new() });
            parquet::read(&mut |_| Ok(file.take()), content, sink)
        }
        Signature::Npy => {
            // The array of an `.npz` file is known as such already.
            if sink.report.format != Format::Npz {
                note_format(Format::Npy, sink)?;
            }
            content.read_array(source, sink)
        }
        Signature::Foreign(what) => Err(ReadError::unsupported(format!("the file is {what}"))),
        Signature::Plain | Signature::Empty => {
            content.read_text(&mut Text::new(source, sink.options)?, name, sink)
        }
    }
}

/// Reads an archive, which with what was around it makes `depth` layers.
fn read_archive(
    mut archive: Archive,
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    if archive.is_workbook() {
        sink.report.format = Format::Xlsx;
        return xlsx::read(archive.into_checked_spool(sink)?, content, sink);
    }
    if archive.names().iter().any(|name| name == "mimetype" || name == "xl/workbook.bin") {
        return Err(ReadError::unsupported(
            "the file is an OpenDocument or xlsb workbook; save it as xlsx or CSV",
        ));
    }
    if archive.is_npz() {
        note_format(Format::Npz, sink)?;
        if let Some(prefix) = numpy::sparse::prefix(archive.names()) {
            return content.read_sparse(&mut archive, prefix, sink);
        }
    } else {
        note_layer(archive.kind().name(), sink);
    }

    let choice = choose::entries(&mut archive, depth, sink)?;
    sink.report.member = Some(match choice.graph.members[..] {
        [member] => archive.names()[member].clone(),
        _ => choice.graph.name.clone(),
    });
    read_entry(&mut archive, &choice.graph, depth, content, sink)?;

    // Only a table of edges leaves its nodes to a second file.
    let is_table = sink.report.format == Format::Parquet || sink.report.delimiter.is_some();
    let is_edge_table = is_table && sink.report.source.is_some();
    let mut used = vec![&choice.graph];
    if let Some(nodes) = choice.nodes().filter(|_| is_edge_table)
        && read_nodes(&mut archive, nodes, depth, sink)?
    {
        used.push(nodes);
    }
    choice.warn_of_others(&used, sink);
    Ok(())
}

fn read_entry(
    archive: &mut Archive,
    entry: &Entry,
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    entry.check_versions(archive.names())?;
    match entry.members[..] {
        [member]
            if entries::constants(&archive.names()[member]).is_empty() || !entry.is_folder() =>
        {
            let name = archive.names()[member].clone();
            read_bare(Layers::new(sink).open(archive, member, depth)?, &name, depth, content, sink)
        }
        _ => parts::read(archive, &entry.members, depth, content, sink),
    }
}

/// Whether `entry` turned out to list the nodes.
fn read_nodes(archive: &mut Archive, entry: &Entry, depth: usize, sink: &mut Sink) -> Result<bool> {
    let (mut table, about_edges) = (NodeTable::default(), sink.report.clone());
    // Parts are checked against it, and the edges' header is not theirs.
    sink.report.header = None;
    read_entry(archive, entry, depth, &mut table, sink).map_err(|error| {
        let name = Quoted(&entry.name);
        let hint = format!("This is in {name}; to read the edges alone, name their file with ");
        error.with_hint(Message::new(hint).ask("member", "NAME"))
    })?;
    sink.report = about_edges;
    Ok(table.was_used)
}

/// Reports a binary format, which the caller may have named, or else the shape of its table.
fn note_format(found: Format, sink: &mut Sink) -> Result<()> {
    sink.report.format = found;
    match sink.options.format {
        None | Some(Format::EdgeList | Format::Csv | Format::Matrix) => Ok(()),
        Some(asked) if asked == found => Ok(()),
        Some(asked) => {
            let message = Message::new(format!("the file is {found}, not {asked}; leave out "));
            Err(ReadError::unsupported(message.blame("format")))
        }
    }
}

fn note_layer(name: &str, sink: &mut Sink) {
    let outer = sink.report.compression.take();
    sink.report.compression =
        Some(outer.map_or_else(|| name.to_owned(), |outer| format!("{outer}+{name}")));
}
