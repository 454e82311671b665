//! From the bytes of a file to a [`Graph`].
//!
//! [`read`] unpacks, decodes and recognises a file by its content, and streams it into a graph.
//! What it had to assume comes back as warnings. Where two readings are possible it refuses, and
//! names the option that decides.
//!
//! ```
//! use ganc::input::{ReadOptions, read};
//!
//! let file = "from;to;weight\nAnn;Bob;2,5\nBob;Cy;1\n";
//! let loaded = read(file.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(loaded.graph.total_weight(), 3.5);
//! assert_eq!(loaded.report.weight.as_deref(), Some("weight"));
//! # Ok::<(), ganc::input::ReadError>(())
//! ```

mod attributes;
mod changes;
mod columns;
mod context;
mod dispatch;
mod error;
mod formats;
mod limits;
mod memory;
mod number;
mod options;
mod parsed;
mod report;
mod sink;
mod source;
mod summary;
mod text;
mod vocabulary;

use std::io::Read;

pub(crate) use self::attributes::check_types;
pub(crate) use self::changes::newcomers::{Assignments, NewPoints};
use self::context::Context;
pub use self::error::{ErrorKind, ReadError};
pub use self::limits::Limits;
pub use self::options::{
    BadEdges, Decimal, Delimiter, FileKind, Format, Match, MemoryHook, ReadOptions,
};
pub(crate) use self::parsed::Parsed;
pub use self::report::{ListedEdge, Loaded, Report};
use self::sink::{Distance, GraphSink, LabelSink, PointSink, Weight};
pub(crate) use self::sink::{LoadedAttributes, LoadedPoints};
pub(crate) use self::summary::Summary;
pub(crate) use self::text::media_type;
use crate::advice::Message;
pub use crate::advice::UnknownValue;
use crate::{Control, Duplicates, Graph, Labels};

/// Reads a graph in any [`Format`], in time and memory that grow linearly with it.
///
/// `source` needs no buffering. Large zip, tar and xlsx files pass through a temporary file.
///
/// For [`FileKind::Points`] it goes on to search their neighbours, which takes longer. See
/// [`Points::into_graph`](crate::Points::into_graph).
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    // The same options may serve `read_labels`, whose column of ids means nothing to a graph.
    let id = options.id.clone().filter(|_| options.kind == Some(FileKind::Points));
    match parse(source, &ReadOptions { id, ..options.clone() })? {
        Parsed::Graph(loaded) => Ok(Loaded { former: None, ..loaded }),
        Parsed::Points(points) => {
            points.join(&Control::new()).map_err(|error| ReadError::malformed(error.to_string()))
        }
    }
}

/// Reads a file to its end, but does not yet search for the neighbours of points.
pub(crate) fn parse(source: impl Read, options: &ReadOptions) -> Result<Parsed, ReadError> {
    options.check_kind(false)?;
    let (source, cx) = (Box::new(source), Context::new(options)?);
    let memory = cx.memory.clone();
    let read_graph = |source, mut sink: GraphSink| {
        let table = dispatch::read(source, &mut sink).map_err(|it| sink.with_points_in_mind(it))?;
        sink.finish().map(|loaded| (Parsed::Graph(loaded), table))
    };
    let (mut parsed, table) = match options.kind.unwrap_or_default() {
        FileKind::Edges => read_graph(source, GraphSink::new(cx, &Weight))?,
        FileKind::Distances => read_graph(source, GraphSink::new(cx, &Distance))?,
        FileKind::Points => {
            let mut sink = PointSink::new(cx);
            let table = dispatch::read(source, &mut sink)?;
            (Parsed::Points(sink.finish()?), table)
        }
    };
    table.map_or(Ok(()), |table| parsed.add_held(table, options, &memory))?;
    Ok(parsed)
}

/// Reads changes to a `previous` graph, and returns the graph that the whole changed file would give.
///
/// `source` is a file in any [`Format`], whose nodes and edges are added, or a JSON document of what to
/// `add` and `remove`. Removals come first, and one of what is not there is refused. Where the `options`
/// have their defaults, what decided how the previous file was read holds for the changes too.
///
/// A graph of points or distances is refused, as it lacks what its neighbours were chosen from.
///
/// ```
/// use ganc::input::{ReadOptions, read, read_changes};
///
/// let options = ReadOptions::default();
/// let monday = read("a b\nb c\nc a\n".as_bytes(), &options)?;
/// let changes = r#"{"add": {"edges": [["a", "z", 2]]}, "remove": {"nodes": ["b"]}}"#;
/// let tuesday = read_changes(changes.as_bytes(), &monday, &options)?.graph;
/// assert!(tuesday.ids().iter().eq(["a", "c", "z"]));
/// assert!(tuesday.edges().eq([(0, 1, 1.0), (0, 2, 2.0)]));
/// # Ok::<(), ganc::input::ReadError>(())
/// ```
pub fn read_changes(
    source: impl Read,
    previous: &Loaded,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let given = Some(options.duplicates).filter(|&rule| rule != Duplicates::default());
    let duplicates = given.unwrap_or(previous.report.duplicates);
    let options = ReadOptions { duplicates, ..options.clone() };
    changes::edges::apply(Box::new(source), previous, &options)
}

/// Reads changes to a graph or to points. The rule for duplicates is that of the `options`.
pub(crate) fn parse_changes(
    source: impl Read,
    previous: &Parsed,
    options: &ReadOptions,
) -> Result<Parsed, ReadError> {
    let source = Box::new(source);
    match previous {
        Parsed::Graph(graph) => changes::edges::apply(source, graph, options).map(Parsed::Graph),
        Parsed::Points(points) => {
            changes::points::apply(source, points, options).map(Parsed::Points)
        }
    }
}

/// Reads points that are to be assigned to the clusters of those that were read as `previous` says.
pub(crate) fn read_new_points(
    source: impl Read,
    previous: &Report,
    options: &ReadOptions,
) -> Result<NewPoints, ReadError> {
    changes::newcomers::read(Box::new(source), previous, options)
}

/// Reads labels for the nodes of `graph`: a partition in any format that ganc writes, any table of
/// nodes and labels, or a JSON object from node to label.
///
/// It is unpacked and decoded as a graph is, under the same limits. Of the `options`,
/// [`id`](ReadOptions::id) and [`label`](ReadOptions::label) choose the columns,
/// [`match`](ReadOptions#structfield.match) says what identifies a node, and those about edges have no effect.
/// Nodes that the graph lacks are counted in a warning of the partition.
///
/// ```
/// use ganc::input::{ReadOptions, read, read_labels};
///
/// let options = ReadOptions::default();
/// let graph = read("a b\nb 007\n".as_bytes(), &options)?.graph;
/// let labels = read_labels("who;team\n007;red\na;blue\n".as_bytes(), &graph, &options)?;
/// assert_eq!([0, 1, 2].map(|node| labels.get(node)), [Some("blue"), None, Some("red")]);
/// # Ok::<(), ganc::input::ReadError>(())
/// ```
pub fn read_labels(
    source: impl Read,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Labels, ReadError> {
    Ok(read_given(source, graph, options, false)?.remove(0))
}

/// Reads the labels of nested levels, from coarse to fine, as [`read_labels`] reads those of one.
///
/// They are the columns `level0`, `level1` and so on of a table or of GraphML's nodes, or the levels in
/// ganc's JSON. There may be up to 80.
///
/// ```
/// use ganc::input::{ReadOptions, read, read_levels};
///
/// let options = ReadOptions::default();
/// let graph = read("a b\nb c\n".as_bytes(), &options)?.graph;
/// let levels = read_levels("node,level0,level1\na,0,0\nb,0,7\n".as_bytes(), &graph, &options)?;
/// assert!(levels.iter().map(|labels| labels.get(1)).eq([Some("0"), Some("7")]));
/// # Ok::<(), ganc::input::ReadError>(())
/// ```
pub fn read_levels(
    source: impl Read,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<Labels>, ReadError> {
    read_given(source, graph, options, true)
}

/// The labels of each level, or of the one partition.
pub(crate) fn read_given(
    source: impl Read,
    graph: &Graph,
    options: &ReadOptions,
    wants_levels: bool,
) -> Result<Vec<Labels>, ReadError> {
    if wants_levels && options.label.is_some() {
        let message = Message::new("every level is read; leave out ").blame("label");
        return Err(ReadError::bad_option("invalid_combination", message));
    }
    let options = &ReadOptions { keep_attributes: Some(false), ..options.clone() };
    let mut sink = LabelSink::new(Context::new(options)?, graph, wants_levels)?;
    dispatch::read(Box::new(source), &mut sink)?;
    sink.finish()
}

/// The memory that [`read_labels`] asks its hook for, if each node has a short label in a plain file.
pub(crate) fn labels_memory(graph: &Graph) -> usize {
    let entries = formats::json::labels::PAIR_BYTES * graph.node_count();
    (context::BUFFER_BYTES + LabelSink::memory(graph) + entries) / 4 * 5
}
