//! What a cached value is filed under.

use strum::{IntoStaticStr, VariantArray};

use crate::Objective;

/// An entry's share of the tables and of its allocations' slack.
const ENTRY_OVERHEAD: usize = 384;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(in crate::service) struct Key {
    pub(in crate::service) graph: String,
    /// Names the part of that graph which the value is about. It is empty for the whole.
    pub(in crate::service) part: String,
    pub(in crate::service) kind: Kind,
    /// Whatever tells two values of one kind apart.
    pub(in crate::service) variant: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(in crate::service) enum Kind {
    Graph,
    Figures,
    Hierarchy,
    Partition,
    Curve,
    Answer,
}

impl Key {
    pub(in crate::service) fn of_graph(id: &str) -> Self {
        Self {
            graph: id.to_owned(),
            part: String::new(),
            kind: Kind::Graph,
            variant: String::new(),
        }
    }

    pub(in crate::service) fn of_hierarchy(id: &str, objective: Objective) -> Self {
        Self::of_graph(id).hierarchy(objective)
    }

    /// That of a hierarchy of the same graph or part.
    pub(in crate::service) fn hierarchy(&self, objective: Objective) -> Self {
        Self { kind: Kind::Hierarchy, variant: objective.to_string(), ..self.clone() }
    }

    /// That of the graph, or the part, which this value is about.
    pub(super) fn subject(&self) -> Self {
        Self { part: self.part.clone(), ..Self::of_graph(&self.graph) }
    }

    /// What an entry costs whose value holds `bytes`.
    pub(in crate::service) fn cost(&self, bytes: usize) -> usize {
        bytes + 2 * (self.graph.len() + self.part.len() + self.variant.len()) + ENTRY_OVERHEAD
    }
}
