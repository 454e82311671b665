//! Dividing clusters into their own, each as a graph with a dendrogram of its own.

use rayon::prelude::*;

use crate::Graph;
use crate::cluster::cut_index::CutIndex;
use crate::cluster::cutter::Cutter;
use crate::cluster::level::Grouping;
use crate::cluster::pieces::pieces;
use crate::cluster::refine::packed;
use crate::cluster::sizes::Sizes;
use crate::cluster::{Cancelled, CutOptions, Refine, Scope, TreeKind};
use crate::graph::inverse;

/// The last of this many divisions cuts straight to the most size, however large a cluster still is.
pub(crate) const MOST_DIVISIONS: usize = 8;
/// A cluster within this many times the most size is cut straight to that. More makes fewer levels and fuller
/// clusters, which follow the size and not the graph.
const LAST_STEP: u64 = 5;
/// A division that leaves more than this share of the nodes in one cluster has only peeled it.
const PEELED: f64 = 0.8;
/// The parts of a cluster that is cut to the most size are packed at this resolution of its own subgraph. At 1 they
/// are its communities. Less joins those that are closely tied, so that there are fewer, with more weight inside.
const PACKING: f64 = 0.3;

/// What a cluster is divided into.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Division {
    /// Its own clusters, which may still be too large.
    Own,
    /// Its own clusters within the most size.
    Capped,
    /// As few clusters as the most size allows, and at least two.
    Fewest,
}

impl Cutter<'_> {
    /// The levels below `top`, down to one in which no cluster is too large.
    pub(super) fn divisions(self, top: &Grouping) -> Result<Vec<Grouping>, Cancelled> {
        let (mut levels, most) = (Vec::<Grouping>::new(), self.limits().most);
        // A cluster of many components is first parted into those. Each division then leaves none in pieces.
        let mut clusters = self.in_one_piece(top.clone());
        for left in (0..MOST_DIVISIONS).rev() {
            let division = |size: u64| match size {
                size if size <= most => None,
                size if size <= LAST_STEP.saturating_mul(most) || left == 0 => {
                    Some(Division::Capped)
                }
                _ => Some(Division::Own),
            };
            let divisions: Vec<_> =
                self.index.sizes_of(&clusters).into_iter().map(division).collect();
            clusters = self.divide(&clusters, &divisions)?;
            if clusters.count == levels.last().unwrap_or(top).count {
                break;
            }
            levels.push(clusters.clone());
        }
        Ok(levels)
    }

    /// Makes the `divisions` of some `clusters`, whose parts follow each other in the order of their parents.
    pub(in crate::cluster) fn divide(
        self,
        clusters: &Grouping,
        divisions: &[Option<Division>],
    ) -> Result<Grouping, Cancelled> {
        let members = clusters.members(clusters.nodes());
        let places = inverse(members.nodes());
        let divide = |(id, division): (usize, &Option<Division>)| {
            let Some(division) = *division else { return Ok(None) };
            let graph = Graph::numbered(self.graph().edges.induced(members.of(id), &places));
            let graph = match self.index.proximity_of(members.of(id)) {
                Some(proximity) => graph.with_proximity(proximity),
                None => graph,
            };
            let sizes = self.index.sizes.as_ref().map(|all| all.select(members.of(id)));
            self.divide_one(&graph, sizes, division).map(Some)
        };
        let parts: Vec<_> = divisions.par_iter().with_max_len(1).enumerate().map(divide).collect();
        let mut divided = Grouping { group: vec![0; self.nodes], count: 0 };
        for (id, parts) in parts.into_iter().enumerate() {
            let parts: Option<Grouping> = parts?;
            for (at, &node) in members.of(id).iter().enumerate() {
                let part = parts.as_ref().map_or(0, |parts| parts.group[at]);
                divided.group[node as usize] = divided.count as u32 + part;
            }
            divided.count += parts.map_or(members.of(id).len().min(1), |parts| parts.count);
        }
        Ok(divided)
    }

    /// The clusters of the nodes of `graph`, which may have `sizes`.
    fn divide_one(
        self,
        graph: &Graph,
        sizes: Option<Sizes>,
        division: Division,
    ) -> Result<Grouping, Cancelled> {
        let nodes = graph.node_count();
        // `best` searches for half a second on any graph, and there may be thousands.
        let refine = if self.options.refine == Refine::Best {
            Refine::Multilevel
        } else {
            self.options.refine
        };
        let options = CutOptions { refine, scope: Scope::All, ..self.options };
        let index = |tree: TreeKind| {
            let index = CutIndex::new(graph, tree, tree.merges(graph, &self.control.aside())?);
            let sizes = sizes.as_ref().map(|sizes| sizes.select(&index.layout.node));
            Ok(index.with_sizes(sizes))
        };
        let cut = |index: &CutIndex, division| {
            let cutter = Cutter::new(index, nodes, options, self.control);
            let cutter = if division == Division::Own { cutter.uncapped() } else { cutter };
            let k = match division {
                Division::Fewest => cutter.allowed(2),
                Division::Capped => cutter.k_packed(cutter.suggested_k(), PACKING)?,
                Division::Own => cutter.k_within_limits(cutter.suggested_k())?,
            };
            let mut clusters = cutter.in_one_piece(cutter.cut(k)?);
            if division == Division::Capped {
                // Refinement leaves room for some nodes that the start had none for.
                clusters = packed(index, &clusters, cutter.limits(), PACKING, self.control)?;
            }
            let group =
                index.layout.position.iter().map(|&at| clusters.group[at as usize]).collect();
            Ok(Grouping { group, ..clusters })
        };
        let divides = |clusters: &Grouping| {
            clusters.counts().into_iter().all(|count| f64::from(count) <= PEELED * nodes as f64)
        };

        // The lowest cuts may be a giant and crumbs, and communities may be one for all, as in a star.
        let total = sizes.as_ref().map_or(nodes as f64, |it| it.load(it.before(nodes as u32)));
        let own = options.uncapped().tree(total);
        if division == Division::Own && own != TreeKind::COMMUNITIES {
            let clusters = cut(&index(own)?, division)?;
            if divides(&clusters) {
                return Ok(clusters);
            }
        }
        let communities = index(TreeKind::COMMUNITIES)?;
        let clusters = cut(&communities, division)?;
        if division != Division::Own || divides(&clusters) {
            return Ok(clusters);
        }
        cut(&communities, Division::Capped)
    }

    /// Gives each piece a cluster of its own, unless a least size comes first.
    pub(in crate::cluster) fn in_one_piece(self, clusters: Grouping) -> Grouping {
        match self.limits().least {
            1 => pieces(&self.graph().edges, &clusters.group, clusters.count),
            _ => clusters,
        }
    }
}
