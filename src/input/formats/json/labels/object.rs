//! What an object holds, which is only known to be a partition or a mapping once it has ended.

use crate::Strings;
use crate::input::error::{ReadError, Result};
use crate::input::sink::LabelSink;

/// The nodes that a file lists.
#[derive(Default)]
pub(super) struct Nodes {
    pub(super) ids: Strings,
    pub(super) lines: Vec<u64>,
    /// The graph's node for each, once they are matched.
    found: Vec<Option<u32>>,
}

/// Labels and the ids of clusters are kept as their places in the sink.
#[derive(Default)]
pub(super) struct Object {
    pub(super) k: String,
    pub(super) level: Option<usize>,
    pub(super) nodes: Option<Nodes>,
    pub(super) names: Strings,
    pub(super) labels: Option<Vec<Option<u32>>>,
    /// The top nodes of all clusters, and their names.
    pub(super) top_nodes: Strings,
    pub(super) top_names: Strings,
    /// The id and the label of each cluster that has both.
    pub(super) lasting: Vec<(u32, u32)>,
    /// Whether it is the answer of an update, whose `labels` are ids that stand for the `lasting` ones.
    pub(super) is_update: bool,
    /// The members that have plain values, as those of a mapping do.
    pub(super) keys: Nodes,
    pub(super) values: Vec<Option<u32>>,
    /// Whether a value was neither a label nor the list of nodes or of labels.
    pub(super) is_nested: bool,
}

impl Object {
    /// What its column in CSV would be called.
    pub(super) fn name(&self) -> String {
        self.level.map_or_else(|| format!("k{}", self.k), |level| format!("level{level}"))
    }

    /// Hands it to the sink as a level. The first level leaves its nodes `matched` for the others.
    pub(super) fn deliver(
        mut self,
        matched: &mut Option<Nodes>,
        sink: &mut LabelSink,
    ) -> Result<()> {
        let (nodes, labels) = self.take_entries()?;
        let nodes = match matched {
            Some(first) if first.ids == nodes.ids => first,
            Some(_) => return Err(malformed("the levels differ in their nodes; list the same")),
            None => matched.insert(self.match_nodes(nodes, sink)?),
        };
        let level = sink.add_level()?;
        self.lasting.sort_unstable();
        for ((&node, &line), place) in nodes.found.iter().zip(&nodes.lines).zip(labels) {
            let Some(place) = place else { continue };
            let place = if self.is_update { self.lasting_label(place)? } else { place };
            sink.assign(level, node, place).map_err(|error| error.at(line))?;
        }
        Ok(())
    }

    fn take_entries(&mut self) -> Result<(Nodes, Vec<Option<u32>>)> {
        match (self.nodes.take(), self.labels.take()) {
            (None, None) if !self.is_nested => {
                Ok((std::mem::take(&mut self.keys), std::mem::take(&mut self.values)))
            }
            (Some(nodes), Some(labels)) if nodes.ids.len() == labels.len() => Ok((nodes, labels)),
            (Some(nodes), Some(labels)) => {
                let (nodes, labels) = (nodes.ids.len(), labels.len());
                Err(malformed(&format!(
                    "there are {nodes} nodes and {labels} labels; give each node one, or null"
                )))
            }
            _ => Err(malformed(
                "the partition lacks its list of \"nodes\" or of \"labels\"; export it with both",
            )),
        }
    }

    fn match_nodes(&self, nodes: Nodes, sink: &mut LabelSink) -> Result<Nodes> {
        let has_names = self.names.len() == nodes.ids.len();
        let shows_names =
            self.top_names.len() == self.top_nodes.len() && self.top_names != self.top_nodes;
        if shows_names && !has_names {
            let mut pairs = self.top_nodes.iter().zip(self.top_names.iter());
            pairs.try_for_each(|(id, name)| sink.matcher.sample(id, name))?;
        }
        let entry = |(id, at)| sink.entry(id, has_names.then(|| self.names.get(at)));
        Ok(Nodes { found: nodes.ids.iter().zip(0..).map(entry).collect::<Result<_>>()?, ..nodes })
    }

    fn lasting_label(&self, id: u32) -> Result<u32> {
        let at = self.lasting.binary_search_by_key(&id, |&(id, _)| id).map_err(|_| {
            malformed(
                "this answer of an update does not list all of its \"clusters\", which have the \
                 lasting labels; export it with all of them, or as CSV",
            )
        })?;
        Ok(self.lasting[at].1)
    }
}

fn malformed(message: &str) -> ReadError {
    ReadError::malformed(message.to_owned()).in_whole_file()
}
