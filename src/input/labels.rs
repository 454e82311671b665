//! Reading the labels that someone has given to a graph's nodes.

use std::io::Read;

use foldhash::HashMap;

use super::error::{Quoted, ReadError, Result};
use super::formats::{json, table};
use super::unpack::{self, Content};
use super::{ReadOptions, number, sink::Sink, text::Text, vocabulary};
use crate::graph::Interner;
use crate::{Graph, Labels};

/// What the table of ids and the labels take for each node of the graph.
const NODE_BYTES: usize = 80;

/// Reads labels for the nodes of `graph`: a partition as ganc writes it in CSV or JSON, any table of
/// nodes and labels, or a JSON object from node to label.
///
/// It is unpacked and decoded as a graph is, under the same limits. Of the `options`,
/// [`id`](ReadOptions::id) and [`label`](ReadOptions::label) choose the columns, and those about
/// edges have no effect. Nodes that the graph lacks are counted in a warning of the partition.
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
pub fn read_labels(source: impl Read, graph: &Graph, options: &ReadOptions) -> Result<Labels> {
    let mut sink = Sink::new(options)?;
    sink.hold(NODE_BYTES * graph.node_count())?;
    let mut collector = Collector {
        graph,
        nodes: graph.ids().iter().zip(0..).collect(),
        places: vec![None; graph.node_count()],
        texts: Interner::default(),
        entries: 0,
        unknown: None,
    };
    unpack::read(Box::new(source), &mut collector, &mut sink)?;
    collector.finish(sink)
}

/// Where both kinds of file put their nodes and labels.
pub(super) struct Collector<'g> {
    graph: &'g Graph,
    nodes: HashMap<&'g str, u32>,
    /// By node: its label's place in `texts`.
    places: Vec<Option<u32>>,
    texts: Interner,
    entries: u64,
    /// How many ids the graph lacks, and the first.
    unknown: Option<(u64, String)>,
}

impl Collector<'_> {
    pub(super) fn find(&self, id: &str) -> Option<u32> {
        self.nodes.get(id).copied()
    }

    /// Counts one entry of the file, whose `id` was [found](Self::find) to be `node`.
    pub(super) fn count(&mut self, id: &str, node: Option<u32>, sink: &Sink) -> Result<()> {
        if node.is_none() {
            self.unknown.get_or_insert_with(|| (0, Quoted(id).to_string())).0 += 1;
        }
        self.entries += 1;
        sink.options.limits.check_nodes(self.entries)
    }

    /// The place of the label that `text` spells. Missing values are none.
    pub(super) fn intern(&mut self, text: &str, sink: &mut Sink) -> Result<Option<u32>> {
        let is_sheet_error = text.starts_with('#') && text.ends_with(['!', '?']);
        if vocabulary::is_missing(text) || is_sheet_error {
            return Ok(None);
        }
        // A data frame turns a column of integers into floats if one is missing.
        let text =
            text.strip_suffix(".0").filter(|whole| number::is_integer(whole)).unwrap_or(text);
        let (before, place) = (self.texts.len(), self.texts.intern(text));
        if place as usize == before {
            sink.admit_label(text)?;
        }
        Ok(Some(place))
    }

    pub(super) fn assign(&mut self, node: u32, place: u32) -> Result<()> {
        if *self.places[node as usize].get_or_insert(place) == place {
            return Ok(());
        }
        let id = Quoted(self.graph.ids().get(node));
        let message = format!("the node {id} has another label already; give each node one");
        Err(ReadError::unreadable("conflicting_labels", message))
    }

    fn finish(self, mut sink: Sink) -> Result<Labels> {
        let unknown =
            self.unknown.map(|(count, first)| format!("{count} in all, the first {first}"));
        if self.places.iter().all(Option::is_none) {
            let example = Quoted(self.graph.ids().get(0));
            let lacking = unknown.map(|them| format!(" (it lacks those named: {them})"));
            let message = format!(
                "no node of the graph has a label{}; send a table of ids such as {example} and \
                 their labels",
                lacking.unwrap_or_default()
            );
            return Err(ReadError::unreadable("no_labels", message));
        }
        if let Some(them) = unknown {
            sink.warn("unknown_nodes", format!("nodes that the graph lacks were left out: {them}"));
        }
        let mut labels = Labels::new(self.places, self.texts.into_ids());
        labels.warnings = sink.into_findings().1;
        Ok(labels)
    }
}

impl Content for Collector<'_> {
    fn read_text(&mut self, text: &mut Text, _name: &str, sink: &mut Sink) -> Result<()> {
        let outcome = if json::labels::recognise(text.head().text) {
            json::labels::read(text, self, sink)
        } else {
            table::labels::read_text(text, self, sink)
        };
        text.report_encoding(sink);
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn table::Rows, sink: &mut Sink) -> Result<()> {
        table::labels::read(rows, self, sink)
    }
}
