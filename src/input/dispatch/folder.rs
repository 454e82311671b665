//! A folder of part files, as Spark and its kin write it, read as the one table that it is.

use std::io::{BufRead, BufReader, Read, Write};

use foldhash::HashSet;

use super::consumer::{Consumer, read_parquet};
use super::datasets;
use super::layers::{Layers, Signature, Unpacked};
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::formats::{parquet, table};
use crate::input::source::{Archive, ByteSource, Meter, Spool, Spooler};
use crate::input::text::{Head, Text};
use crate::input::{Format, Limits, ReadOptions, context::Context, number, vocabulary::same_name};

/// So many part files show what the values look like.
const SAMPLED_PARTS: usize = 16;
/// So many bytes are sampled from each part file.
const SAMPLED_BYTES: u64 = 8 << 10;

pub(super) fn read(
    archive: &mut Archive,
    members: &[usize],
    depth: usize,
    consumer: &mut dyn Consumer,
) -> Result<()> {
    let paths: Vec<String> = members.iter().map(|&at| archive.names()[at].clone()).collect();
    let layers = Layers::new(depth, consumer.cx());
    let mut folder = Folder { archive, members, paths: &paths, layers, starts: Vec::new() };
    let first = folder.first()?;
    folder.layers.restart();
    let outcome = match first {
        Some(Signature::Parquet) => read_parquet_parts(&mut folder, consumer),
        _ => read_text_parts(&mut folder, consumer),
    };
    outcome.map_err(|error| folder.locate(error))
}

struct Folder<'a> {
    archive: &'a mut Archive,
    members: &'a [usize],
    paths: &'a [String],
    layers: Layers,
    /// Where each part file that has been read lies in the joined table.
    starts: Vec<PartStart>,
}

struct PartStart {
    part: usize,
    /// The number of lines of the joined table before the part file.
    before: u64,
    /// The number of lines that were left out at the top of the part file.
    skipped: u64,
}

impl Folder<'_> {
    /// Opens a part file, unless it is empty.
    fn open(&mut self, part: usize) -> Result<Option<Unpacked<'_>>> {
        let file = self.layers.open(self.archive, self.members[part]);
        let file = file.map_err(|error| blame(error, &self.paths[part]))?;
        Ok(Some(file).filter(|file| !matches!(file.signature, Signature::Empty)))
    }

    /// The signature of the first part that is not empty.
    fn first(&mut self) -> Result<Option<Signature>> {
        let mut signatures = (0..self.paths.len())
            .filter_map(|at| self.open(at).map(|it| Some(it?.signature)).transpose());
        signatures.next().transpose()
    }

    /// Says which part file a line of the joined table is in.
    fn locate(&self, error: ReadError) -> ReadError {
        let Some(line) = error.line() else { return error };
        let Some(start) = self.starts.iter().rfind(|start| start.before < line) else {
            return error;
        };
        let (line, name) = (line - start.before + start.skipped, shown(&self.paths[start.part]));
        error.with_hint(format!("That is line {line} of {name}"))
    }
}

fn read_parquet_parts(folder: &mut Folder, consumer: &mut dyn Consumer) -> Result<()> {
    consumer.cx().note_format(Format::Parquet)?;
    let (paths, memory) = (folder.paths, consumer.cx().memory.clone());
    let (mut unread, mut current) = (0..paths.len(), None);
    let mut next = |before| {
        for part in unread.by_ref() {
            current = None;
            let Some(Unpacked { source, signature, .. }) = folder.open(part)? else { continue };
            current = Some(&paths[part]);
            if !matches!(signature, Signature::Parquet) {
                return Err(mixed());
            }
            let spool = Spool::of(source, &memory)?;
            folder.starts.push(PartStart { part, before, skipped: 1 });
            let constants = datasets::constants(&paths[part]);
            return Ok(Some(parquet::PartFile { spool, constants }));
        }
        current = None;
        Ok(None)
    };
    let outcome = read_parquet(&mut next, consumer);
    // An error without a line or a remedy is a fault of the part file that was open.
    outcome.map_err(|error| match current {
        Some(path) if error.line().is_none() && error.remedies().is_empty() => blame(error, path),
        _ => error,
    })
}

fn mixed() -> ReadError {
    ReadError::unsupported("the parts of the folder are in different formats; write them all again")
}

fn blame(error: ReadError, path: &str) -> ReadError {
    error.with_hint(format!("This is in {}", shown(path)))
}

/// A part's path within its table. The start of a long path would not tell it from the others.
fn shown(path: &str) -> Quoted<'_> {
    Quoted(&path[datasets::root_of(path).len()..])
}

/// Joins part files of text end to end, and reads them as one text.
fn read_text_parts(folder: &mut Folder, consumer: &mut dyn Consumer) -> Result<()> {
    let cx = consumer.cx();
    let Some(mut header) = survey(folder, cx)? else {
        let message = "every part of the folder is empty; check how it was exported";
        return Err(ReadError::unreadable("empty_file", message));
    };
    check_constants(&folder.paths[0], &header.line, cx)?;
    folder.layers.restart();

    let (paths, limits) = (folder.paths, cx.limits);
    let mut joined =
        JoinedText { spooler: Spooler::new(&cx.memory)?, meter: Meter::new(limits), lines: 0 };
    for (part, path) in paths.iter().enumerate() {
        let Some(mut opened) = open(folder, part, &limits)? else { continue };
        let is_repeat = joined.lines > 0 && header.is_repeated_by(&opened.line(), path)?;
        let start =
            PartStart { part, before: joined.lines, skipped: opened.blank + u64::from(is_repeat) };
        let first = if is_repeat { &[][..] } else { &opened.first };
        joined.append(first.chain(&mut opened.rest)).map_err(|error| blame(error, path))?;
        drop(opened);
        folder.starts.push(start);
    }
    let mut text = Text::new(Box::new(joined.spooler.finish()?), cx.options)?;
    consumer.read_text(&mut text, &paths[0])?;
    header.check(consumer.cx())
}

/// Looks at the first parts that have a line.
fn survey(folder: &mut Folder, cx: &mut Context) -> Result<Option<SharedHeader>> {
    let (paths, mut first, mut below, mut seen) = (folder.paths, None, Vec::new(), 0);
    for (part, path) in paths.iter().enumerate() {
        let Some(opened) = open(folder, part, &cx.limits)? else { continue };
        if first.is_none() {
            opened.codecs.iter().for_each(|name| cx.note_layer(name));
            first = Some(opened.line());
        }
        let sampled = opened.rest.take(SAMPLED_BYTES).read_to_end(&mut below);
        sampled.map_err(|error| blame(error.into(), path))?;
        below.push(b'\n');
        seen += 1;
        if seen == SAMPLED_PARTS {
            break;
        }
    }
    Ok(first.map(|line| SharedHeader::new(line, &String::from_utf8_lossy(&below), cx.options)))
}

/// A part that is open after its first line.
struct TextPart<'a> {
    codecs: Vec<&'static str>,
    /// The blank lines before the first.
    blank: u64,
    first: Vec<u8>,
    rest: BufReader<ByteSource<'a>>,
}

impl<'a> TextPart<'a> {
    fn new(file: Unpacked<'a>, limits: &Limits) -> Result<Option<Self>> {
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

/// Opens a part file of text, unless it has no line.
fn open<'p>(folder: &'p mut Folder, part: usize, limits: &Limits) -> Result<Option<TextPart<'p>>> {
    let path = &folder.paths[part];
    let Some(file) = folder.open(part)? else { return Ok(None) };
    TextPart::new(file, limits).map_err(|error| blame(error, path))
}

/// The parts so far, as one text.
struct JoinedText {
    spooler: Spooler,
    meter: Meter,
    lines: u64,
}

impl JoinedText {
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
fn check_constants(path: &str, first_line: &str, cx: &mut Context) -> Result<()> {
    let cells: Vec<&str> = cells(first_line).collect();
    let mut names: Vec<String> =
        datasets::constants(path).into_iter().map(|(name, _)| name).collect();
    names.retain(|name| !cells.contains(&name.as_str()));
    let (options, cells) = (cx.options, cells.join(","));
    let chosen = [&options.source, &options.target].map(Option::as_deref);
    let weight = options.weight.as_deref().unwrap_or("weight");
    let is_needed = |name: &&String| {
        chosen.into_iter().flatten().chain([weight]).any(|chosen| same_name(chosen, name))
            || (names_ends(&format!("{name},{cells}")) && !names_ends(&cells))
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
        cx.warn("unread_columns", format!("{names}, in the names of the folders, was not read"));
    }
    Ok(())
}

/// The first lines of the part files, which may be a header that the whole must have only once.
///
/// That has to be guessed before the table is read. The table's reader then has the last word: if
/// it disagrees, the folder is refused.
struct SharedHeader {
    /// The first line of the first part file.
    line: String,
    /// The cells of some lines further down. Names are not among them, and ids tend to be.
    values: HashSet<String>,
    is_names: bool,
    is_repeated: bool,
    /// The refusal of the first part that may begin with other names.
    conflict: Option<ReadError>,
}

impl SharedHeader {
    fn new(line: String, below: &str, options: &ReadOptions) -> Self {
        let values = below.lines().flat_map(cells).map(str::to_owned).collect();
        let mut header = Self { line, values, is_names: false, is_repeated: false, conflict: None };
        header.is_names = !is_json(&header.line)
            && options.header.unwrap_or_else(|| header.looks_like_names(&header.line));
        header
    }

    /// Whether `line`, which opens a later part at `path`, is to be left out.
    fn is_repeated_by(&mut self, line: &str, path: &str) -> Result<bool> {
        if is_json(line) != is_json(&self.line) {
            return Err(mixed());
        }
        if cells(line).eq(cells(&self.line)) {
            self.is_repeated = true;
            return Ok(self.is_names);
        }
        if self.conflict.is_none() && self.looks_like_names(line) {
            let message = format!(
                "the parts have different columns: {} begins with {}, and the first with {}; write \
                 them all with one header",
                shown(path),
                Quoted(line),
                Quoted(&self.line)
            );
            self.conflict = Some(ReadError::malformed(message).in_whole_file());
        }
        // Names of an edge's ends are a header, whatever the first part begins with.
        self.conflict.take_if(|_| !is_json(line) && names_ends(line)).map_or(Ok(false), Err)
    }

    /// Compares the guess with how the table was read.
    fn check(self, cx: &Context) -> Result<()> {
        let is_guess = self.is_repeated && cx.options.header.is_none();
        match (cx.report.header, self.conflict) {
            (Some(true), Some(conflict)) => Err(conflict),
            (Some(found), _) if is_guess && found != self.is_names => {
                let question =
                    format!("several parts begin with {}, a header or an edge", Quoted(&self.line));
                Err(ReadError::either(question, "header", [true, false]).in_whole_file())
            }
            _ => Ok(()),
        }
    }

    fn looks_like_names(&self, line: &str) -> bool {
        let is_value = |cell| number::is_number(cell) || self.values.contains(cell);
        !is_json(line)
            && (names_ends(line) || !(line.starts_with(['#', '%']) || cells(line).any(is_value)))
    }
}

/// The cells of a line, or the keys and values of a JSON object, roughly.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let marks: &[char] = match line {
        _ if is_json(line) => &['{', '}', ',', ':'],
        _ if line.contains([',', ';', '\t', '|']) => &[',', ';', '\t', '|'],
        _ => &[' '],
    };
    line.split(marks).map(|cell| cell.trim().trim_matches('"')).filter(|cell| !cell.is_empty())
}

fn names_ends(line: &str) -> bool {
    table::has_edge_header(Head { text: line, complete: true })
}

fn is_json(line: &str) -> bool {
    line.starts_with(['{', '['])
}
