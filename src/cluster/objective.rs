//! What a partition is optimised for, and which tree it is cut from.
//!
//! These are two things. Each [`Objective`] has a tree of its own, but a cut that must be even starts
//! from the tree of communities, whatever it optimises. [`CutOptions::tree`] alone decides that.
//!
//! To add an objective, give it a variant here, and a folder that builds its tree and fills in a
//! [`Definition`]. Jobs, caches and storage go by [`TreeKind`] and know no objective by name.

use std::fmt;

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::curve::{Scores, Subtree};
use super::cut_index::CutIndex;
use super::options::unknown_objective;
use super::refine::Criterion;
use super::{Cancelled, Control, CurveOptions, CutError, CutOptions, Loads, Merge, sites};
use crate::graph::Components;
use crate::{Graph, Scope};

/// In a social graph, the lowest cuts leave over this share of the nodes in one cluster.
const GIANT: f64 = 2.0 / 3.0;
/// Beside their giant, the lowest cuts of a social graph have only crumbs, below this share of the nodes.
const CRUMB: f64 = 0.05;

/// What makes a partition good. Each objective has a dendrogram of its own.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", parse_err_ty = CutError, parse_err_fn = unknown_objective)]
#[non_exhaustive]
pub enum Objective {
    /// The lowest normalized cut, as in the paper.
    #[default]
    Ncut,
    /// Communities: connected clusters of high modularity.
    Modularity,
}

impl Objective {
    /// The tree that is built for this objective.
    pub(crate) const fn tree(self) -> TreeKind {
        TreeKind(self)
    }

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Ncut => &super::agglomerate::NCUT,
            Self::Modularity => &super::communities::MODULARITY,
        }
    }
}

/// All that sets one objective apart from the others.
pub(super) struct Definition {
    /// The cost that refinement lowers among the first `nodes` positions, in a cut as fine as that at `k`.
    pub(super) criterion: fn(&CutIndex, nodes: usize, k: usize) -> Criterion,
    /// What the split from `k` to `k + 1` clusters takes off that cost. It is negative if clusters come at a price.
    pub(super) split_gain: fn(&Scores, k: usize) -> f64,
    /// Whether its clusters are kept connected unless a request says otherwise.
    pub(super) is_connected: bool,
    pub(super) tree: TreeDefinition,
}

/// How one kind of tree is built and read.
pub(super) struct TreeDefinition {
    /// Builds the n − 1 merges, in order.
    pub(super) merges: fn(&Graph, &Control) -> Result<Vec<Merge>, Cancelled>,
    /// The same for the graph of the [`sites`] of some points.
    pub(super) merges_of_sites: fn(Graph, &Control) -> Result<Vec<Merge>, Cancelled>,
    /// Scores the unrefined cuts of the first `nodes` positions at every k, in O(n).
    pub(super) scores: fn(&CutIndex, nodes: usize) -> Scores,
    /// Tells the k that those scores suggest.
    pub(super) suggested_k: fn(&CutIndex, nodes: usize) -> usize,
    /// Tells what each merge adds to modularity, from the first to the last, in a graph of this `volume`.
    pub(super) modularity_gains: fn(&Graph, volume: f64, &[Merge]) -> Vec<f64>,
    /// Tells the gain of a merge from its two subtrees, their union, and their `weight` as a share of the volume.
    pub(super) gain: fn([Subtree; 3], weight: f64) -> f64,
    /// Tells the weight between two subtrees, as a share of the volume, from the `gain` of their merge.
    pub(super) weight_between: fn(Subtree, Subtree, gain: f64) -> f64,
    /// Whether most of a graph can lie at the boundaries of its cuts. Refinement then moves whole subtrees
    /// first, stops single moves early, and takes more memory.
    pub(super) has_long_boundaries: bool,
}

/// Which of a graph's dendrograms is meant. It is named after the objective that it is built for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TreeKind(Objective);

impl TreeKind {
    pub(crate) const LOWEST_CUT: Self = Objective::Ncut.tree();
    pub(crate) const COMMUNITIES: Self = Objective::Modularity.tree();

    /// The objective that the tree is built for.
    pub(crate) fn objective(self) -> Objective {
        self.0
    }

    pub(super) fn definition(self) -> &'static TreeDefinition {
        &self.0.definition().tree
    }

    /// Builds the n − 1 merges of this tree, in order.
    pub(super) fn merges(self, graph: &Graph, control: &Control) -> Result<Vec<Merge>, Cancelled> {
        match graph.places() {
            Some(places) => sites::merges(graph, places, self, control),
            None => (self.definition().merges)(graph, control),
        }
    }
}

impl fmt::Display for TreeKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl CutOptions {
    /// The objective of options in which a plan or a hierarchy has filled it in.
    pub(crate) fn objective(&self) -> Objective {
        self.objective.unwrap_or_default()
    }

    /// The tree that is cut into `k` clusters, if the scope has so many `nodes`, which may have `loads`.
    pub(crate) fn tree_at(&self, nodes: usize, k: usize, loads: Option<&Loads>) -> TreeKind {
        let binding = if loads.is_some() { *self } else { self.binding(nodes, k) };
        binding.tree(total_size(nodes, loads))
    }

    /// The tree to build for a `graph` before k is known.
    pub(crate) fn tree_for(&self, graph: &Graph, loads: Option<&Loads>) -> TreeKind {
        let nodes = match self.scope {
            Scope::All => graph.node_count() - graph.set_aside_count(),
            Scope::Largest => Components::of(graph.adjacency()).largest,
        };
        self.tree(total_size(nodes, loads))
    }

    /// The tree that is cut wherever the size limits are [binding](Self::binding), among nodes of this `total`
    /// size. The lowest cuts are a giant and crumbs, so whatever rules those out starts from communities.
    pub(super) fn tree(&self, total: f64) -> TreeKind {
        let share = |size: usize| size as f64 / total;
        let bars_giant = self.max_size.is_some_and(|most| share(most) < GIANT);
        let bars_crumbs = self.min_size.is_some_and(|least| least > 1 && share(least) > CRUMB);
        if self.balance > 0.0 || bars_giant || bars_crumbs {
            TreeKind::COMMUNITIES
        } else {
            self.objective().tree()
        }
    }

    /// Whether no cluster may have two pieces within one component.
    pub(crate) fn keeps_connected(&self) -> bool {
        self.connected.unwrap_or(self.objective().definition().is_connected)
    }
}

/// The size of so many `nodes`. Their `loads` are taken to be as all others, so that no tree is needed to tell.
fn total_size(nodes: usize, loads: Option<&Loads>) -> f64 {
    nodes as f64 * loads.map_or(1.0, |loads| loads.total() / loads.values().len() as f64)
}

impl CurveOptions {
    /// The tree whose cuts are scored, which is always that of the objective.
    pub(crate) fn tree(&self) -> TreeKind {
        self.objective.unwrap_or_default().tree()
    }
}
