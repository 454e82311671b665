//! Peeling off compression and archives, down to the text or the workbook.

mod archive;
mod choose;
mod streams;

use std::io::{Cursor, Read};

use self::archive::Archive;
pub(super) use self::archive::Spool;
use self::streams::{Codec, Metered};
use super::error::{ErrorKind, Quoted, ReadError, Result};
use super::formats::table::Rows;
use super::{Format, formats, sink::Sink, text::Text};
use crate::advice::Message;

/// More layers than anyone wraps by accident.
const MAX_LAYERS: usize = 6;

/// The first bytes of binary files that people mistake for readable ones.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"\xfd7zXZ\0", "packed with xz; unpack it, or use gzip, zstd, bzip2 or zip"),
    (b"7z\xbc\xaf", "a 7z archive; unpack it, or use gzip, zstd, bzip2 or zip"),
    (b"Rar!\x1a", "a RAR archive; unpack it, or use gzip, zstd, bzip2 or zip"),
    (b"\x04\x22\x4d\x18", "packed with LZ4; unpack it, or use gzip, zstd, bzip2 or zip"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or password-protected Excel workbook; save it as plain xlsx or CSV",
    ),
    (b"PAR1\x15", "Parquet; export it as CSV"),
    (b"ARROW1\0", "Arrow; export it as CSV"),
    (b"SQLite format 3\0", "an SQLite database; export its edges as CSV"),
    (b"\x93NUMPY", "a NumPy array; export it as CSV or Matrix Market"),
    (b"MATLAB 5", "a MATLAB file; export it as CSV or Matrix Market"),
    (b"%PDF-", "a PDF document; send the graph's data instead"),
];

pub(super) type Source<'a> = Box<dyn Read + 'a>;

/// What a file is read for, once it is unpacked.
pub(super) trait Content {
    /// The text of a file called `name`.
    fn read_text(&mut self, text: &mut Text, name: &str, sink: &mut Sink) -> Result<()>;

    /// The chosen sheet of a workbook.
    fn read_sheet(&mut self, rows: &mut dyn Rows, sink: &mut Sink) -> Result<()>;
}

/// Reads the whole body of an upload for its `content`.
pub(super) fn read(body: Source, content: &mut dyn Content, sink: &mut Sink) -> Result<()> {
    let options = sink.options;
    let mut source = Metered::body(body, options.limits);
    if is_deflated(options.content_encoding.as_deref().unwrap_or_default())? {
        let start = peek(&mut source)?;
        source = unwrap(source, Codec::deflate_of(&start), sink)?;
    }
    peel(source, options.file_name.as_deref().unwrap_or_default(), 0, content, sink)
}

/// Checks a `Content-Encoding`. All but `deflate` are then recognised by their content.
fn is_deflated(content_encoding: &str) -> Result<bool> {
    let mut deflated = false;
    for coding in content_encoding.to_ascii_lowercase().split(',').map(str::trim) {
        match coding.trim_start_matches("x-") {
            "deflate" => deflated = true,
            "" | "identity" | "gzip" | "zstd" | "bzip2" | "zip" => {}
            _ => {
                let message = format!(
                    "the Content-Encoding {} is not supported; use gzip, zstd, bzip2 or deflate",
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

fn peel(
    mut source: Source,
    name: &str,
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    if depth > MAX_LAYERS {
        return Err(ReadError::unsupported(format!(
            "the file is packed more than {MAX_LAYERS} times over; unpack it"
        )));
    }
    let start = peek(&mut source)?;
    if let Some(codec) = Codec::of(&start) {
        return peel(unwrap(source, codec, sink)?, name, depth + 1, content, sink);
    }
    if let Some(kind) = archive::Kind::of(&start) {
        return read_archive(Archive::open(kind, source, sink)?, depth, content, sink);
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(ReadError::unsupported(format!("the file is {what}")));
    }
    content.read_text(&mut Text::new(source, sink.options)?, name, sink)
}

fn read_archive(
    mut archive: Archive,
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    if archive.is_workbook() {
        sink.report.format = Format::Xlsx;
        return formats::xlsx::read(archive.into_checked_spool(sink)?, content, sink);
    }
    if archive.names().iter().any(|name| name == "mimetype" || name == "xl/workbook.bin") {
        return Err(ReadError::unsupported(
            "the file is an OpenDocument or xlsb workbook; save it as xlsx or CSV",
        ));
    }
    note_layer(archive.kind().name(), sink);
    let choice = choose::members(&mut archive, sink)?;
    let name = archive.names()[choice.graph].clone();
    sink.report.member = Some(name.clone());
    let limits = sink.options.limits;
    peel(archive.member(choice.graph, limits)?, &name, depth + 1, content, sink)?;

    // Only a table of edges leaves its nodes to a second file.
    let nodes = choice
        .nodes
        .filter(|_| sink.report.format != Format::Matrix && sink.report.delimiter.is_some());
    let mut used = vec![name];
    if let Some(member) = nodes {
        let name = archive.names()[member].clone();
        let mut text = Text::new(archive.member(member, limits)?, sink.options)?;
        let hint = Message::new(format!(
            "This is in {}; to read the edges alone, name their file with ",
            Quoted(&name)
        ))
        .ask("member", "NAME");
        if formats::table::read_nodes_text(&mut text, sink)
            .map_err(|error| error.with_hint(hint))?
        {
            used.push(name);
        }
    }
    choice.warn_of_others(archive.names(), &used, sink);
    Ok(())
}

fn unwrap<'a>(source: Source<'a>, codec: Codec, sink: &mut Sink) -> Result<Source<'a>> {
    note_layer(codec.name(), sink);
    Ok(Metered::unpacked(codec.decoder(source)?, codec.name(), sink.options.limits))
}

fn note_layer(name: &str, sink: &mut Sink) {
    let outer = sink.report.compression.take();
    sink.report.compression =
        Some(outer.map_or_else(|| name.to_owned(), |outer| format!("{outer}+{name}")));
}

/// The first bytes of `source`, which stay in it.
fn peek(source: &mut Source) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start)?;
    let rest = std::mem::replace(source, Box::new(std::io::empty()));
    *source = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}
