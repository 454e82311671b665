//! What every fuzz target does with its bytes.

use std::io::{Cursor, Write};

use ganc::input::{
    BadEdges, Delimiter, FileKind, Format, Loaded, ReadError, ReadOptions, read, read_changes,
    read_labels, read_levels,
};
use ganc::{Duplicates, Metric};
use zip::{ZipWriter, write::SimpleFileOptions};

/// Reads `data` as `format`, and checks what any outcome must satisfy.
///
/// The last byte chooses the options, so that an ordinary file is a good seed.
pub fn check(format: Option<Format>, data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    check_outcome(read(file, &options(format, choice ^ b'\n', file)));
}

/// [`check`] for points or distances, with the options that go with them.
pub fn check_kind(kind: FileKind, format: Option<Format>, data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    let mut options = options(format, choice ^ b'\n', file);
    let is_other = std::mem::take(&mut options.duplicates) == Duplicates::Max;
    (options.kind, options.neighbors) = (Some(kind), Some(3));
    if kind == FileKind::Points {
        (options.id, options.standardize) = (options.source.take(), options.two_mode.take());
        options.columns.extend(options.weight.take().map(|column| format!("-{column}")));
        options.transpose = (choice >> 7 == 1).then_some(true);
        options.metric = is_other.then_some(Metric::Cosine);
    }
    check_outcome(read(file, &options));
}

/// Reads `data` as changes to a small graph. The last byte chooses the options, as in [`check`].
pub fn check_changes(data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    let previous = read(&b"a b 1\nb c 2\nc 1 1\n1 2 3\n"[..], &ReadOptions::default()).unwrap();
    check_outcome(read_changes(file, &previous, &options(None, choice ^ b'\n', file)));
}

fn check_outcome(outcome: Result<Loaded, ReadError>) {
    match outcome {
        Ok(loaded) => {
            let graph = loaded.graph;
            assert!(graph.names().is_none_or(|names| names.len() == graph.node_count()));
            assert!(graph.edges().all(|(.., weight)| weight > 0.0 && weight.is_finite()));
            let ids: std::collections::HashSet<&str> = graph.ids().iter().collect();
            assert_eq!(ids.len(), graph.node_count());
        }
        Err(error) => check_refusal(&error),
    }
}

/// [`check`]s a zip file, whose checksums would stop almost any change to its own bytes. In `data`,
/// each member follows the mark `>>`, its name and a line end.
pub fn check_archive(format: Option<Format>, data: &[u8]) {
    let Some((&choice, mut rest)) = data.split_last() else { return };
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    while let Some(mark) = rest.windows(2).rposition(|pair| pair == b">>") {
        let mut member = rest[mark + 2..].splitn(2, |&byte| byte == b'\n');
        let name = String::from_utf8_lossy(member.next().unwrap_or_default());
        if zip.start_file(name, SimpleFileOptions::default()).is_err() {
            return;
        }
        zip.write_all(member.next().unwrap_or_default()).unwrap();
        rest = &rest[..mark];
    }
    check(format, &[zip.finish().unwrap().into_inner(), vec![choice]].concat());
}

/// Reads `data` as labels for a small graph. The last byte chooses the options, as in [`check`].
pub fn check_labels(data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    let graph = read(&b"a b\nb c\nc 1\n1 2\n"[..], &ReadOptions::default()).unwrap().graph;
    let mut options = options(None, choice ^ b'\n', file);
    (options.id, options.label) = (options.source.take(), options.weight.take());
    match read_labels(file, &graph, &options) {
        Ok(labels) => {
            assert!((0..graph.node_count() as u32).any(|node| labels.get(node).is_some()));
        }
        Err(error) => check_refusal(&error),
    }
    read_levels(file, &graph, &options).err().iter().for_each(check_refusal);
}

fn check_refusal(error: &ReadError) {
    assert!(error.io_error().is_none() && !error.to_string().contains('\n'));
}

/// Bits 3 and 5 give a value to the option of the bit before, or without it set another option.
fn options(format: Option<Format>, choice: u8, file: &[u8]) -> ReadOptions {
    let is_set = |bit: u8| choice >> bit & 1 == 1;
    let mut options = ReadOptions::default();
    options.format =
        if is_set(7) && format == Some(Format::Csv) { Some(Format::Matrix) } else { format };
    options.bad_edges = if is_set(0) { BadEdges::Skip } else { BadEdges::Reject };
    options.duplicates = if is_set(1) { Duplicates::Max } else { Duplicates::Sum };
    options.weight = is_set(2).then(|| if is_set(3) { "none" } else { "3" }.to_owned());
    options.header = is_set(4).then_some(is_set(5));
    options.two_mode = (!is_set(2) && is_set(3)).then_some(true);
    options.delimiter =
        (!is_set(4) && is_set(5)).then(|| Delimiter::ALL[file.len() % Delimiter::ALL.len()]);
    options.source = is_set(6).then(|| "2".to_owned());
    options.limits.nodes = 2000;
    options.limits.edges = 20_000;
    options.limits.unpacked_bytes = 1 << 20;
    options
}
