//! A folder of parts, as Spark and its kin write it, read as the one table that it is.

mod header;
mod text;

use super::layers::{Bare, Layers};
use super::{Archive, Content, Signature, Spool, entries, note_format};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Format, formats::parquet, sink::Sink};

pub(super) fn read(
    archive: &mut Archive,
    members: &[usize],
    depth: usize,
    content: &mut dyn Content,
    sink: &mut Sink,
) -> Result<()> {
    let paths: Vec<String> = members.iter().map(|&at| archive.names()[at].clone()).collect();
    let layers = Layers::new(sink);
    let mut parts = Parts { archive, members, paths: &paths, depth, layers, starts: Vec::new() };
    let first = parts.first()?;
    parts.restart(sink);
    let outcome = match first {
        Some(Signature::Parquet) => read_parquet(&mut parts, content, sink),
        _ => text::read(&mut parts, content, sink),
    };
    outcome.map_err(|error| parts.locate(error))
}

struct Parts<'a> {
    archive: &'a mut Archive,
    members: &'a [usize],
    paths: &'a [String],
    depth: usize,
    layers: Layers,
    /// Of each part that has been read, where it lies in the whole.
    starts: Vec<Start>,
}

struct Start {
    part: usize,
    /// The lines of the whole before it.
    before: u64,
    /// The lines at its top that were left out.
    skipped: u64,
}

impl Parts<'_> {
    /// A part, unless it is empty.
    fn open(&mut self, part: usize) -> Result<Option<Bare<'_>>> {
        let file = self.layers.open(self.archive, self.members[part], self.depth);
        let file = file.map_err(|error| blame(error, &self.paths[part]))?;
        Ok(Some(file).filter(|file| !matches!(file.signature, Signature::Empty)))
    }

    /// The signature of the first part that is not empty.
    fn first(&mut self) -> Result<Option<Signature>> {
        let mut signatures = (0..self.paths.len())
            .filter_map(|at| self.open(at).map(|it| Some(it?.signature)).transpose());
        signatures.next().transpose()
    }

    /// Forgets the bytes that were unpacked for a look at the parts, since they are read again.
    fn restart(&mut self, sink: &Sink) {
        self.layers = Layers::new(sink);
    }

    /// Says which part a line of the whole is in.
    fn locate(&self, error: ReadError) -> ReadError {
        let Some(line) = error.line() else { return error };
        let Some(start) = self.starts.iter().rfind(|start| start.before < line) else {
            return error;
        };
        let (line, name) = (line - start.before + start.skipped, shown(&self.paths[start.part]));
        error.with_hint(format!("That is line {line} of {name}"))
    }
}

fn read_parquet(parts: &mut Parts, content: &mut dyn Content, sink: &mut Sink) -> Result<()> {
    note_format(Format::Parquet, sink)?;
    let (paths, memory) = (parts.paths, sink.memory().clone());
    let (mut unread, mut current) = (0..paths.len(), None);
    let mut next = |before| {
        for part in unread.by_ref() {
            current = None;
            let Some(Bare { source, signature, .. }) = parts.open(part)? else { continue };
            current = Some(&paths[part]);
            if !matches!(signature, Signature::Parquet) {
                return Err(mixed());
            }
            let spool = Spool::of(source, &memory)?;
            parts.starts.push(Start { part, before, skipped: 1 });
            return Ok(Some(parquet::Part { spool, constants: entries::constants(&paths[part]) }));
        }
        current = None;
        Ok(None)
    };
    let outcome = parquet::read(&mut next, content, sink);
    // What has no line and is no doubt about the table is a fault of the part that was open.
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
    Quoted(&path[entries::root_of(path).len()..])
}
