//! Changes to a graph whose file listed its edges.

use super::{check_same_kind, contradiction, no_nodes_left};
use crate::advice::Message;
use crate::input::attributes::{Described, Layer, overlay};
use crate::input::context::{Context, NODE_BYTES};
use crate::input::error::{Quoted, ReadError, Result, ask_for_ends, listed};
use crate::input::sink::{GraphSink, Removals, SIDES, Weight, similar_ids};
use crate::input::source::ByteSource;
use crate::input::{FileKind, Loaded, ReadOptions, Report, dispatch, vocabulary};
use crate::{Attributes, Graph, Warning};

/// So many new ids are compared with the old ones, of which they may be other spellings.
const COMPARED_IDS: usize = 1000;

/// The `previous` graph with the changes in `source`.
pub(crate) fn apply(source: ByteSource, previous: &Loaded, given: &ReadOptions) -> Result<Loaded> {
    let Loaded { graph: old, report, .. } = previous;
    check_has_own_edges(report.kind)?;
    check_same_kind(given.kind, report)?;
    let original = report.origin();
    let sides = sides_of(old, original);
    let options = inherit(given, original, sides.is_some())?;

    let mut sink = GraphSink::new(Context::after(original, &options)?, &Weight);
    let memory = sink.cx.memory.clone();
    let _kept = memory.claim(previous.attributes.heap_size())?;
    let mut removed = Removals::from_graph(old, &memory)?;
    sink.known_sides.clone_from(&sides);
    let explain = |error| explain_two_mode(error, given, &options);
    let (table, is_document) =
        dispatch::read_changes(source, &mut sink, &mut removed).map_err(explain)?;
    let (added, described, report, mut warnings) = if is_document && sink.nodes().len() == 0 {
        sink.cx.check_options_applied()?;
        sink.cx.warn_of_skipped("edge");
        (None, Attributes::default(), sink.cx.report, sink.cx.warnings)
    } else {
        let Loaded { graph, attributes, report, warnings, .. } = sink.finish().map_err(explain)?;
        (Some(graph), attributes, report, warnings)
    };
    // Only the changed graph can tell.
    warnings.retain(|warning| warning.code != "no_edges");
    if let Some(added) = &added {
        sides.iter().try_for_each(|sides| check_sides(added, sides))?;
        if warnings.iter().all(|warning| warning.code != "similar_ids") {
            let new = added.ids().iter().filter(|id| removed.find(id).is_none()).take(COMPARED_IDS);
            let staying = old.ids().iter().zip(0..).filter(|&(_, node)| !removed.has_node(node));
            warnings.extend(similar_ids(new, staying.map(|(id, _)| id)));
        }
        if options.source.is_none() {
            warnings.extend(columns_warning(&report, original));
        }
        if options.weight.is_none() {
            warnings.extend(weights_warning(added, &report, original, is_document));
        }
    }

    let merging = ReadOptions {
        duplicates: options.duplicates,
        limits: options.limits,
        ..Default::default()
    };
    let mut whole = GraphSink::new(Context::on(memory.clone(), &merging)?, &Weight);
    whole.cx.hold(added.as_ref().map_or(0, Graph::heap_size) + described.heap_size())?;
    let of_old = copy(old, Some(&removed), &mut whole)?;
    let of_added = added.map_or(Ok(Vec::new()), |added| copy(&added, None, &mut whole))?;
    if whole.nodes().len() == 0 {
        return Err(no_nodes_left());
    }
    let whole = whole.finish()?;
    warnings.extend(whole.warnings.into_iter().map(|it| it.preceded_by("in the changed graph, ")));
    let report = Report { duplicates: options.duplicates, two_mode: original.two_mode, ..report };
    let (nodes, mut cx) = (whole.graph.node_count(), Context::on(memory.clone(), &options)?);
    cx.hold(whole.graph.heap_size() + described.heap_size() + NODE_BYTES * nodes)?;
    let layers = [(&previous.attributes, of_old), (&described, of_added)];
    let layers = layers.map(|(attributes, numbers)| Layer::renumbered(attributes, &numbers, nodes));
    let attributes = overlay(&layers, nodes, &mut cx)?;
    warnings.append(&mut cx.warnings);
    let mut changed = Loaded { attributes, report: report.following(original), warnings, ..whole };
    table.map_or(Ok(()), |it| Described::of_graph(&mut changed).add_held(it, &options, &memory))?;
    Ok(changed)
}

fn check_has_own_edges(kind: FileKind) -> Result<()> {
    let or_else = match kind {
        FileKind::Edges => return Ok(()),
        FileKind::Points => ", or change the graph that holds the points",
        FileKind::Distances => "",
    };
    Err(ReadError::incompatible(format!(
        "this graph keeps only each node's nearest neighbours, and not the {kind} from which they \
         would have to be chosen anew; send the whole changed file{or_else}"
    )))
}

/// What the ids of the two kinds of node begin with, if the reader had to keep them apart.
fn sides_of(graph: &Graph, original: &Report) -> Option<[String; 2]> {
    let columns = original.source.as_ref().zip(original.target.as_ref());
    let by_columns = columns.map(|(source, target)| [source, target].map(|it| format!("{it}:")));
    let mut candidates = by_columns.into_iter().chain([SIDES.map(str::to_owned)]);
    candidates.find(|sides| original.two_mode && stray_id(graph, sides).is_none())
}

fn stray_id<'g>(graph: &'g Graph, sides: &[String; 2]) -> Option<&'g str> {
    graph.ids().iter().find(|id| !sides.iter().any(|prefix| id.starts_with(prefix)))
}

fn check_sides(added: &Graph, sides: &[String; 2]) -> Result<()> {
    let Some(id) = stray_id(added, sides) else { return Ok(()) };
    Err(ReadError::incompatible(format!(
        "the previous graph has two kinds of node, whose ids begin with {}, and {} is of neither; \
         write the ids as the graph has them",
        listed(sides),
        Quoted(id)
    )))
}

/// The `given` options, and for the others what decided how the `original` file was read.
fn inherit(given: &ReadOptions, original: &Report, has_sides: bool) -> Result<ReadOptions> {
    if given.two_mode == Some(true) && !has_sides {
        return Err(contradiction("one set of ids", "two_mode"));
    }
    // Two kinds of node may also have had ids of their own, which need no prefix.
    let two_mode = (has_sides || !original.two_mode).then_some(has_sides);
    let no_weights = original.ignored_weights.then(|| "none".to_owned());
    let options = ReadOptions {
        kind: Some(FileKind::Edges),
        two_mode: given.two_mode.or(two_mode),
        weight: given.weight.clone().or(no_weights),
        ..given.clone()
    };
    options.check_kind(true).map(|()| options)
}

/// A refusal may blame `two_mode` although the caller did not give it.
fn explain_two_mode(error: ReadError, given: &ReadOptions, used: &ReadOptions) -> ReadError {
    let is_blamed = error.remedies().iter().any(|remedy| remedy.parameter == "two_mode");
    match used.two_mode.filter(|_| is_blamed && given.two_mode.is_none()) {
        None => error,
        Some(false) => ReadError::incompatible(
            "the file has two kinds of node, and the previous graph one; list the edges by its ids",
        ),
        Some(true) => ReadError::incompatible(
            Message::new(
                "the previous graph has two kinds of node, which this file does not keep apart; \
                 send a table of edges, or write the ids as the graph has them and use ",
            )
            .offer("two_mode", false)
            .without_choices(),
        ),
    }
}

/// A table that is written like the `original` and yet gave other columns may have lost its header.
fn columns_warning(report: &Report, original: &Report) -> Option<Warning> {
    let ends = |report: &Report| Some([report.source.clone()?, report.target.clone()?]);
    let (own, usual) = (ends(report)?, ends(original)?);
    let is_alike = report.delimiter.is_some() && report.delimiter == original.delimiter;
    (is_alike && !own.iter().zip(&usual).all(|(a, b)| vocabulary::is_called(a, b))).then(|| {
        let text = format!(
            "the edges were read from the columns {}, and the previous graph's from {}; if that is \
             wrong, use ",
            listed(own),
            listed(usual)
        );
        Warning::new("assumed_columns", Message::new(text).then(ask_for_ends("COLUMN")))
    })
}

/// Weights on only one side are likely a misread column, unless a document of changes spells them out.
fn weights_warning(
    added: &Graph,
    report: &Report,
    original: &Report,
    is_document: bool,
) -> Option<Warning> {
    match (&original.weight, &report.weight) {
        (Some(name), None) if added.edges().next().is_some() => {
            let text = format!(
                "the previous graph has weights from {}, but the added edges have none and were \
                 given 1; if they have, name them with ",
                Quoted(name)
            );
            Some(Warning::new("missing_weights", Message::new(text).ask("weight", "NAME")))
        }
        (None, Some(name)) if !is_document && added.edges().any(|(.., weight)| weight != 1.0) => {
            let text = format!(
                "the previous graph was read without weights, but the added edges took theirs from \
                 {}; ignore those with ",
                Quoted(name)
            );
            Some(Warning::new("missing_weights", Message::new(text).offer("weight", "none")))
        }
        _ => None,
    }
}

/// Adds the nodes, names and edges of `graph` that are not `removed`, and gives the new number of each node.
fn copy(
    graph: &Graph,
    removed: Option<&Removals>,
    sink: &mut GraphSink,
) -> Result<Vec<Option<u32>>> {
    let mut numbers = vec![None; graph.node_count()];
    for (id, node) in graph.ids().iter().zip(0..) {
        if removed.is_some_and(|removed| removed.has_node(node)) {
            continue;
        }
        let number = *numbers[node as usize].insert(sink.node(id)?);
        // A node without a name shows its id, which must not replace an earlier name.
        if let Some(name) = graph.names().map(|names| names.get(node)).filter(|&name| name != id) {
            sink.name(number, name)?;
        }
    }
    for (u, v, weight) in graph.edges() {
        if let (Some(source), Some(target)) = (numbers[u as usize], numbers[v as usize])
            && !removed.is_some_and(|removed| removed.has_edge(u, v))
        {
            sink.edge(source, target, weight)?;
        }
    }
    Ok(numbers)
}
