//! Parts that are text, joined end to end.

use std::io::{BufRead, BufReader, Read, Write};

use super::header::{self, Header};
use super::{Parts, Start, blame, mixed};
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::unpack::spool::Spooler;
use crate::input::unpack::{Bare, Content, Meter, Signature, Source, entries, note_layer};
use crate::input::{Limits, sink::Sink, text::Text, vocabulary::same_name};

/// So many parts, and so many bytes of each, show what the values look like.
const SAMPLE: (usize, u64) = (16, 8 << 10);

pub(super) fn read(parts: &mut Parts, content: &mut dyn Content, sink: &mut Sink) -> Result<()> {
    let Some(mut header) = survey(parts, sink)? else {
        let message = "every part of the folder is empty; check how it was exported";
        return Err(ReadError::unreadable("empty_file", message));
    };
    check_constants(&parts.paths[0], &header.line, sink)?;
    parts.restart(sink);

    let (paths, limits) = (parts.paths, sink.options.limits);
    let mut whole =
        Whole { spooler: Spooler::new(sink.memory())?, meter: Meter::new(limits), lines: 0 };
    for (part, path) in paths.iter().enumerate() {
        let Some(mut opened) = open(parts, part, &limits)? else { continue };
        let is_repeat = whole.lines > 0 && header.is_repeated_by(&opened.line(), path)?;
        let start =
            Start { part, before: whole.lines, skipped: opened.blank + u64::from(is_repeat) };
        let first = if is_repeat { &[][..] } else { &opened.first };
        whole.append(first.chain(&mut opened.rest)).map_err(|error| blame(error, path))?;
        drop(opened);
        parts.starts.push(start);
    }
    let mut text = Text::new(Box::new(whole.spooler.finish()?), sink.options)?;
    content.read_text(&mut text, &paths[0], sink)?;
    header.check(sink)
}

/// Looks at the first parts that have a line.
fn survey(parts: &mut Parts, sink: &mut Sink) -> Result<Option<Header>> {
    let (paths, mut first, mut below, mut seen) = (parts.paths, None, Vec::new(), 0);
    for (part, path) in paths.iter().enumerate() {
        let Some(opened) = open(parts, part, &sink.options.limits)? else { continue };
        if first.is_none() {
            opened.codecs.iter().for_each(|name| note_layer(name, sink));
            first = Some(opened.line());
        }
        let sampled = opened.rest.take(SAMPLE.1).read_to_end(&mut below);
        sampled.map_err(|error| blame(error.into(), path))?;
        below.push(b'\n');
        seen += 1;
        if seen == SAMPLE.0 {
            break;
        }
    }
    Ok(first.map(|line| Header::new(line, &String::from_utf8_lossy(&below), sink.options)))
}

/// A part that is open after its first line.
struct Opened<'a> {
    codecs: Vec<&'static str>,
    /// The blank lines before the first.
    blank: u64,
    first: Vec<u8>,
    rest: BufReader<Source<'a>>,
}

impl<'a> Opened<'a> {
    fn new(file: Bare<'a>, limits: &Limits) -> Result<Option<Self>> {
        if !matches!(file.signature, Signature::Plain) {
            return Err(mixed());
        }
        let codecs = file.codecs.iter().map(|codec| codec.name()).collect();
        let mut rest = BufReader::with_capacity(64 << 10, file.source);
        if rest.fill_buf()?.contains(&0) {
            return Err(ReadError::unsupported(
                "the part is neither Parquet nor text in UTF-8 or a code page; write it so, and \
                 compress text with gzip, zstd, bzip2, xz or a codec of Hadoop's",
            ));
        }
        let (mut blank, mut first) = (0, Vec::new());
        while rest.by_ref().take(limits.record_bytes() as u64 + 1).read_until(b'\n', &mut first)?
            > 0
        {
            limits.check_record(first.len())?;
            first.drain(..if first.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 });
            if !first.trim_ascii().is_empty() {
                return Ok(Some(Self { codecs, blank, first, rest }));
            }
            first.clear();
            blank += 1;
        }
        Ok(None)
    }

    fn line(&self) -> String {
        String::from_utf8_lossy(self.first.trim_ascii()).into_owned()
    }
}

/// A part, unless it has no line.
fn open<'p>(parts: &'p mut Parts, part: usize, limits: &Limits) -> Result<Option<Opened<'p>>> {
    let path = &parts.paths[part];
    let Some(file) = parts.open(part)? else { return Ok(None) };
    Opened::new(file, limits).map_err(|error| blame(error, path))
}

/// The parts so far, as one text.
struct Whole {
    spooler: Spooler,
    meter: Meter,
    lines: u64,
}

impl Whole {
    fn append(&mut self, mut part: impl BufRead) -> Result<()> {
        let mut ends_line = true;
        while let bytes @ [.., last] = part.fill_buf()? {
            let len = bytes.len();
            self.meter.add(len as u64)?;
            self.lines += memchr::memchr_iter(b'\n', bytes).count() as u64;
            self.spooler.write_all(bytes)?;
            ends_line = *last == b'\n';
            part.consume(len);
        }
        if !ends_line {
            self.spooler.write_all(b"\n")?;
            self.lines += 1;
        }
        Ok(())
    }
}

/// Folders called like `year=2024` hold columns that the text lacks, and that may be needed.
fn check_constants(path: &str, first_line: &str, sink: &mut Sink) -> Result<()> {
    let cells: Vec<&str> = header::cells(first_line).collect();
    let mut names: Vec<String> =
        entries::constants(path).into_iter().map(|(name, _)| name).collect();
    names.retain(|name| !cells.contains(&name.as_str()));
    let (options, cells) = (sink.options, cells.join(","));
    let chosen = [&options.source, &options.target].map(Option::as_deref);
    let weight = options.weight.as_deref().unwrap_or("weight");
    let is_needed = |name: &&String| {
        chosen.into_iter().flatten().chain([weight]).any(|chosen| same_name(chosen, name))
            || (header::names_ends(&format!("{name},{cells}")) && !header::names_ends(&cells))
    };
    if let Some(name) = names.iter().find(is_needed) {
        return Err(ReadError::unsupported(format!(
            "the column {} is only in the names of the folders; write the parts as Parquet, or \
             partition them by another column",
            Quoted(name)
        )));
    }
    if !names.is_empty() {
        let names = listed(names);
        sink.warn("unread_columns", format!("{names}, in the names of the folders, was not read"));
    }
    Ok(())
}
