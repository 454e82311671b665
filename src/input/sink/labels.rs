//! The sink of the labels that someone has given to a graph's nodes.

use foldhash::HashMap;

use crate::graph::Interner;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{context::Context, number, vocabulary};
use crate::{Graph, Labels};

/// What the table of ids and the labels take for each node of the graph.
pub(crate) const LABELLED_NODE_BYTES: usize = 66;

/// Takes ids with their labels, and matches the ids with the nodes of a graph.
pub(crate) struct LabelSink<'a> {
    pub(crate) cx: Context<'a>,
    graph: &'a Graph,
    nodes: HashMap<&'a str, u32>,
    /// The place in `texts` of each node's label.
    places: Vec<Option<u32>>,
    texts: Interner,
    entries: u64,
    /// How many ids the graph lacks, and the first.
    unknown: Option<(u64, String)>,
}

impl<'a> LabelSink<'a> {
    pub(crate) fn new(mut cx: Context<'a>, graph: &'a Graph) -> Result<Self> {
        cx.hold(LABELLED_NODE_BYTES * graph.node_count())?;
        let (nodes, places) =
            (graph.ids().iter().zip(0..).collect(), vec![None; graph.node_count()]);
        Ok(Self { cx, graph, nodes, places, texts: Interner::default(), entries: 0, unknown: None })
    }

    pub(crate) fn find(&self, id: &str) -> Option<u32> {
        self.nodes.get(id).copied()
    }

    /// Counts one entry of the file, whose `id` was [found](Self::find) to be `node`.
    pub(crate) fn count(&mut self, id: &str, node: Option<u32>) -> Result<()> {
        if node.is_none() {
            self.unknown.get_or_insert_with(|| (0, Quoted(id).to_string())).0 += 1;
        }
        self.entries += 1;
        self.cx.limits.check_nodes(self.entries)
    }

    /// The place of the label that `text` spells. Missing values are none.
    pub(crate) fn intern(&mut self, text: &str) -> Result<Option<u32>> {
        let is_sheet_error = text.starts_with('#') && text.ends_with(['!', '?']);
        if vocabulary::is_missing(text) || is_sheet_error {
            return Ok(None);
        }
        // A data frame turns a column of integers into floats if one is missing.
        let text =
            text.strip_suffix(".0").filter(|whole| number::is_integer(whole)).unwrap_or(text);
        let (before, place) = (self.texts.len(), self.texts.intern(text));
        if place as usize == before {
            self.cx.admit_label(text)?;
        }
        Ok(Some(place))
    }

    pub(crate) fn assign(&mut self, node: u32, place: u32) -> Result<()> {
        if *self.places[node as usize].get_or_insert(place) == place {
            return Ok(());
        }
        let id = Quoted(self.graph.ids().get(node));
        let message = format!("the node {id} has another label already; give each node one");
        Err(ReadError::unreadable("conflicting_labels", message))
    }

    pub(crate) fn finish(mut self) -> Result<Labels> {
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
            self.cx
                .warn("unknown_nodes", format!("nodes that the graph lacks were left out: {them}"));
        }
        let mut labels = Labels::new(self.places, self.texts.into_ids());
        labels.warnings = self.cx.warnings;
        Ok(labels)
    }
}
