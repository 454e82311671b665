//! What a cached value is filed under.

use strum::{IntoStaticStr, VariantArray};

use crate::cluster::TreeKind;

/// An entry's share of the tables and of its allocations' slack.
const ENTRY_OVERHEAD: usize = 384;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) graph: String,
    /// Names the part of that graph which the value is about. It is empty for the whole.
    pub(crate) part: String,
    pub(crate) kind: ValueKind,
    /// Whatever tells two values of one kind apart.
    pub(crate) variant: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum ValueKind {
    Graph,
    Figures,
    Hierarchy,
    Partition,
    Curve,
    Answer,
}

impl Key {
    pub(crate) fn of_graph(id: &str) -> Self {
        Self {
            graph: id.to_owned(),
            part: String::new(),
            kind: ValueKind::Graph,
            variant: String::new(),
        }
    }

    pub(crate) fn of_hierarchy(id: &str, tree: TreeKind) -> Self {
        Self::of_graph(id).hierarchy(tree)
    }

    /// The key of a hierarchy of the same graph or part.
    pub(crate) fn hierarchy(&self, tree: TreeKind) -> Self {
        Self { kind: ValueKind::Hierarchy, variant: tree.to_string(), ..self.clone() }
    }

    /// The key of the graph, or the part, which this value is about.
    pub(super) fn subject(&self) -> Self {
        Self { part: self.part.clone(), ..Self::of_graph(&self.graph) }
    }

    /// What an entry costs whose value holds `bytes`.
    pub(crate) fn cost(&self, bytes: usize) -> usize {
        bytes + 2 * (self.graph.len() + self.part.len() + self.variant.len()) + ENTRY_OVERHEAD
    }
}
