//! Which file of an archive is the graph.

use std::io::Read;

use super::archive::Archive;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{Format, detect, formats::table, sink::Sink, text::Text, vocabulary};

/// Beyond this many files, the caller has to choose.
const MAX_INSPECTED: usize = 50;

const PAPERWORK: &[&str] =
    &["readme", "license", "licence", "copying", "citation", "changelog", "thumbs"];
const NOT_DATA: &[&str] =
    &["md", "pdf", "html", "png", "jpg", "svg", "doc", "docx", "py", "r", "ipynb", "bib", "ini"];

pub(super) struct Choice {
    pub(super) graph: usize,
    /// What may be the table of the graph's nodes.
    pub(super) nodes: Option<usize>,
    candidates: Vec<usize>,
}

pub(super) fn members(archive: &mut Archive, sink: &Sink) -> Result<Choice> {
    let names = archive.names().to_vec();
    let candidates: Vec<usize> = (0..names.len()).filter(|&at| may_be_data(&names[at])).collect();
    let listing = listed(candidates.iter().map(|&at| &names[at]));
    // In an archive within an archive, the option has been spent on the outer one.
    if let (Some(wanted), None) = (&sink.options.member, &sink.report.member) {
        let exact = names.iter().position(|name| name == wanted);
        let by_base =
            || only(candidates.iter().copied().filter(|&at| base_name(&names[at]) == wanted));
        let missing = || {
            let text = format!(
                "no one file in the archive is {}; it holds {listing}. Choose one with ",
                Quoted(wanted)
            );
            ReadError::not_in_file(Message::new(text).ask("member", "NAME"))
        };
        return Ok(Choice {
            graph: exact.or_else(by_base).ok_or_else(missing)?,
            nodes: None,
            candidates: Vec::new(),
        });
    }
    if candidates.is_empty() {
        return Err(ReadError::unsupported(
            "the archive holds no file that could be a graph; send the graph's file alone",
        ));
    }
    let graph = only(candidates.iter().copied())
        .or_else(|| best(archive, &candidates, sink))
        .ok_or_else(|| {
            let text = format!("the archive holds {listing}; choose the graph with ");
            ReadError::ambiguous(Message::new(text).ask("member", "NAME"))
        })?;
    let nodes = only(
        candidates
            .iter()
            .copied()
            .filter(|&at| at != graph && vocabulary::names_nodes(base_name(&names[at]))),
    );
    Ok(Choice { graph, nodes, candidates })
}

impl Choice {
    pub(super) fn warn_of_others(&self, names: &[String], used: &[String], sink: &mut Sink) {
        let others: Vec<_> = self
            .candidates
            .iter()
            .map(|&at| &names[at])
            .filter(|name| !used.contains(name))
            .collect();
        if !others.is_empty() {
            let text = format!(
                "the graph was read from {}, and not from {}; choose another with ",
                listed(used),
                listed(others)
            );
            sink.warn("unused_files", Message::new(text).ask("member", "NAME"));
        }
    }
}

/// The one candidate that is plainly a graph, by its content or its name.
fn best(archive: &mut Archive, candidates: &[usize], sink: &Sink) -> Option<usize> {
    if candidates.len() > MAX_INSPECTED {
        return None;
    }
    let mut graphs = candidates.to_vec();
    graphs.retain(|&at| {
        let name = base_name(&archive.names()[at]);
        vocabulary::names_edges(name)
            || name.starts_with("out.")
            || declares_graph(archive, at, sink).unwrap_or(false)
    });
    // Collections put `name/name.mtx` beside `name/name_coord.mtx`.
    let is_main = |&at: &usize| {
        let mut parts = archive.names()[at].rsplit('/');
        let stem = parts.next().and_then(|name| name.strip_suffix(".mtx"));
        stem.is_some() && stem == parts.next()
    };
    only(graphs.iter().copied()).or_else(|| only(graphs.iter().copied().filter(is_main)))
}

/// Whether a member is in a format for graphs, or a table whose header names an edge's ends.
fn declares_graph(archive: &mut Archive, member: usize, sink: &Sink) -> Result<bool> {
    let start = archive.member(member, sink.options.limits)?.take(1 << 20);
    let text = Text::new(Box::new(start), sink.options)?;
    Ok(match detect::format(text.head(), None)? {
        None => table::has_edge_header(text.head()),
        Some(Format::Json) => {
            ["\"edges\"", "\"links\"", "\"nodes\""].iter().any(|key| text.head().text.contains(key))
        }
        Some(_) => true,
    })
}

fn may_be_data(path: &str) -> bool {
    let name = base_name(path).to_ascii_lowercase();
    let is_hidden = path.split('/').any(|part| part.starts_with('.') || part == "__MACOSX");
    let has_extension =
        |extension: &&str| name.rsplit_once('.').is_some_and(|(_, last)| last == *extension);
    !(name.is_empty()
        || is_hidden
        || PAPERWORK.iter().any(|start| name.starts_with(start))
        || NOT_DATA.iter().any(has_extension))
}

fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn only(mut items: impl Iterator<Item = usize>) -> Option<usize> {
    items.next().filter(|_| items.next().is_none())
}
