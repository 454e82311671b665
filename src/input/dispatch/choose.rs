//! Which dataset of an archive is the graph.

use std::io::Read;

use super::datasets::{self, Dataset};
use super::detect;
use super::layers::{Layers, Signature, Unpacked};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::formats::{parquet, table};
use crate::input::source::{Archive, Spool};
use crate::input::text::{Head, Text};
use crate::input::{Format, context::Context, vocabulary};

/// Beyond this many datasets, the caller has to choose.
const MAX_INSPECTED: usize = 50;

pub(super) struct ArchiveChoice {
    pub(super) graph: Dataset,
    /// The datasets that were not chosen.
    others: Vec<Dataset>,
}

/// Why a dataset is taken for a graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum GraphHint {
    None,
    /// The content shows a graph, but is compressed or binary, as that of a second copy often is.
    Packed,
    Plain,
}

pub(super) fn graph(archive: &mut Archive, depth: usize, cx: &Context) -> Result<ArchiveChoice> {
    let mut datasets = datasets::list(archive.names());
    // In an archive within an archive, the option has been spent on the outer one.
    if let (Some(wanted), None) = (&cx.options.member, &cx.report.member) {
        let graph = named(wanted, datasets, archive.names())?;
        return Ok(ArchiveChoice { graph, others: Vec::new() });
    }
    if datasets.is_empty() {
        return Err(ReadError::unsupported(
            "the archive holds no file that could be a graph; send the graph's file alone",
        ));
    }
    let graph = only(0..datasets.len()).or_else(|| match cx.wants_nodes {
        true => only(
            (0..datasets.len()).filter(|&at| vocabulary::names_nodes(datasets[at].base_name())),
        ),
        false => best(archive, &datasets, depth, cx),
    });
    let graph = graph.ok_or_else(|| {
        let text =
            format!("the archive holds {}; choose {} with ", listing(&datasets), cx.wanted());
        ReadError::ambiguous(Message::new(text).ask("member", "NAME"))
    })?;
    Ok(ArchiveChoice { graph: datasets.remove(graph), others: datasets })
}

impl ArchiveChoice {
    /// The dataset that may be the table of the graph's nodes.
    pub(super) fn nodes(&self) -> Option<&Dataset> {
        only(self.others.iter().filter(|dataset| vocabulary::names_nodes(dataset.base_name())))
    }

    pub(super) fn warn_of_others(&self, used: &[&Dataset], cx: &mut Context) {
        let is_unused = |dataset: &&Dataset| used.iter().all(|used| used.name != dataset.name);
        let unused: Vec<&Dataset> = self.others.iter().filter(is_unused).collect();
        if !unused.is_empty() {
            let text = format!(
                "{} was read from {}, and not from {}; choose another with ",
                cx.wanted(),
                listing(used.iter().copied()),
                listing(unused)
            );
            cx.warn("unused_files", Message::new(text).ask("member", "NAME"));
        }
    }
}

/// The file or folder that the caller means, by its path or else by its last name.
fn named(wanted: &str, mut datasets: Vec<Dataset>, paths: &[String]) -> Result<Dataset> {
    let file = |member: usize| Dataset { name: paths[member].clone(), members: vec![member] };
    // NumPy's users know an array by its name alone.
    let is_wanted = |name: &str| name == wanted || name.strip_suffix(".npy") == Some(wanted);
    let bare = wanted.trim_end_matches('/');
    if let Some(at) = datasets.iter().position(|dataset| dataset.name.trim_end_matches('/') == bare)
    {
        return Ok(datasets.remove(at));
    }
    let members = datasets.iter().flat_map(|dataset| dataset.members.iter().copied());
    let member = (paths.iter().position(|path| path == wanted))
        .or_else(|| only(members.filter(|&at| is_wanted(datasets::split(&paths[at]).1))));
    let folder = only((0..datasets.len()).filter(|&at| datasets[at].base_name() == bare));
    match (member, folder) {
        (Some(member), _) => Ok(file(member)),
        (None, Some(at)) => Ok(datasets.remove(at)),
        (None, None) => {
            let text = format!(
                "no one file in the archive is {}; it holds {}. Choose one with ",
                Quoted(wanted),
                listing(&datasets)
            );
            Err(ReadError::not_in_file(Message::new(text).ask("member", "NAME")))
        }
    }
}

/// The one dataset that is plainly a graph, by its content or its name.
fn best(archive: &mut Archive, datasets: &[Dataset], depth: usize, cx: &Context) -> Option<usize> {
    if datasets.len() > MAX_INSPECTED {
        return None;
    }
    let layers = Layers::new(depth, cx);
    let hint = |dataset: &Dataset| {
        if vocabulary::names_edges(dataset.base_name()) || dataset.base_name().starts_with("out.") {
            return GraphHint::Plain;
        }
        // The first parts of a folder may be empty.
        let members = dataset.members.iter().take(MAX_INSPECTED);
        let mut hints =
            members.filter_map(|&at| inspect(layers.open(archive, at).ok()?, cx).ok()?);
        hints.next().unwrap_or(GraphHint::None)
    };
    let hints: Vec<GraphHint> = datasets.iter().map(hint).collect();
    let clearest = hints.iter().max().filter(|&&hint| hint != GraphHint::None)?;
    let graphs = || (0..datasets.len()).filter(|&at| hints[at] == *clearest);
    // Collections put `name/name.mtx` beside `name/name_coord.mtx`.
    let is_main = |&at: &usize| {
        let mut parts = datasets[at].name.rsplit('/');
        let stem = parts.next().and_then(|name| name.strip_suffix(".mtx"));
        stem.is_some() && stem == parts.next()
    };
    only(graphs()).or_else(|| only(graphs().filter(is_main)))
}

/// Whether a file is in a format for graphs, or a table whose header names an edge's ends. An empty
/// one tells nothing.
fn inspect(file: Unpacked, cx: &Context) -> Result<Option<GraphHint>> {
    let is_plain = file.codecs.is_empty() && matches!(file.signature, Signature::Plain);
    let is_graph = match file.signature {
        Signature::Parquet => {
            let names = parquet::names(Spool::of(file.source, &cx.memory)?, cx)?.join(",");
            table::has_edge_header(Head { text: &names, complete: true })
        }
        Signature::Plain => {
            let text = Text::new(Box::new(file.source.take(1 << 20)), cx.options)?;
            declares_graph(text.head())?
        }
        Signature::Empty => return Ok(None),
        _ => false,
    };
    Ok(Some(match (is_graph, is_plain) {
        (false, _) => GraphHint::None,
        (true, false) => GraphHint::Packed,
        (true, true) => GraphHint::Plain,
    }))
}

fn declares_graph(head: Head) -> Result<bool> {
    Ok(match detect::format(head, None)? {
        None => table::has_edge_header(head),
        Some(Format::Json) => {
            ["\"edges\"", "\"links\"", "\"nodes\""].iter().any(|key| head.text.contains(key))
        }
        Some(_) => true,
    })
}

fn listing<'e>(datasets: impl IntoIterator<Item = &'e Dataset>) -> String {
    listed(datasets.into_iter().map(|dataset| &dataset.name))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
