//! The local moves of the Louvain method.
//!
//! They are most of a build's time. So unlike a refinement they know only modularity, let communities
//! come and go, and keep no totals but volumes.

use std::hint::select_unpredictable;

use super::tuning::{ANNEALING_SWEEPS, FIRST_THRESHOLD, WORTH_A_SWEEP};
use crate::cluster::level::{Grouping, Level, Members};
use crate::cluster::{Cancelled, Control};

/// Nodes between two looks at the [`Control`].
const BATCH: usize = 1 << 14;

/// How nodes are moved.
#[derive(Clone, Copy)]
pub(super) struct Sweeps<'a> {
    /// The scale is V / γ: two nodes are expected to share the product of their volumes over this.
    pub(super) scale: f64,
    pub(super) most: usize,
    /// Whether nodes of like degree take their turns from the last to the first.
    pub(super) backward: bool,
    pub(super) control: &'a Control,
}

impl Sweeps<'_> {
    /// Moves each node to its best neighbouring community, and then, sweep by sweep, the neighbours
    /// of what moved. `labels` are below the number of nodes.
    pub(super) fn run(self, level: &Level, labels: &mut [u32]) -> Result<(), Cancelled> {
        let mut mover = Mover::new(level, labels, self.scale);
        let enough = WORTH_A_SWEEP / 2.0 * level.volume.iter().sum::<f64>();
        let order = self.order(level);
        for _ in 0..self.most {
            let mut gained = 0.0;
            for nodes in order.nodes().chunks(BATCH) {
                self.control.check()?;
                nodes.iter().for_each(|&node| gained += mover.visit(node, 0.0));
            }
            if gained <= enough {
                break;
            }
        }
        Ok(())
    }

    /// Takes `labels` out of their local optimum by threshold accepting (Dueck and Scheuer): a node
    /// also takes a move that loses a little, and less with every sweep. Then it [runs](Self::run).
    pub(super) fn anneal(self, level: &Level, labels: &mut [u32]) -> Result<(), Cancelled> {
        let (mut mover, order) = (Mover::new(level, labels, self.scale), self.order(level));
        for sweeps_left in (1..=ANNEALING_SWEEPS).rev() {
            let threshold = FIRST_THRESHOLD * f64::from(sweeps_left) / f64::from(ANNEALING_SWEEPS);
            for nodes in order.nodes().chunks(BATCH) {
                self.control.check()?;
                for &node in nodes {
                    // By chance alone, a node's weights to two communities differ by about this.
                    let arcs = level.edges.span(node).len() as f64;
                    mover.visit(node, threshold * level.volume[node as usize] / arcs.sqrt());
                }
            }
        }
        self.run(level, labels)
    }

    /// Short rows come first, so that a hub chooses among communities and not among single nodes.
    /// Rows within a factor of two stay in sequence, which is kind to the cache.
    fn order(self, level: &Level) -> Members {
        let class = |node| usize::BITS - level.edges.span(node).len().leading_zeros();
        let nodes = level.edges.nodes();
        let classes = Grouping { group: nodes.clone().map(class).collect(), count: 33 };
        if self.backward { classes.members(nodes.rev()) } else { classes.members(nodes) }
    }
}

/// A community's two figures are read together, so they share a cache line.
#[derive(Clone, Copy, Default)]
struct Community {
    volume: f64,
    /// The weight from the node in hand, and otherwise 0.
    weight: f64,
}

struct Mover<'a> {
    level: &'a Level,
    labels: &'a mut [u32],
    scale: f64,
    communities: Vec<Community>,
    /// A node is active if a neighbour has moved elsewhere since its last visit.
    is_active: Vec<bool>,
    /// Scratch space for the communities beside the node in hand.
    adjacent: Vec<u32>,
}

impl<'a> Mover<'a> {
    fn new(level: &'a Level, labels: &'a mut [u32], scale: f64) -> Self {
        let n = labels.len();
        let mut communities = vec![Community::default(); n];
        for (&label, own) in labels.iter().zip(&level.volume) {
            communities[label as usize].volume += own;
        }
        Self { level, labels, scale, communities, is_active: vec![true; n], adjacent: vec![0; n] }
    }

    /// Makes the best move of `node` unless it loses `tolerated` or more, and returns its gain. Both
    /// are in modularity times V / 2.
    #[inline]
    fn visit(&mut self, node: u32, tolerated: f64) -> f64 {
        if !std::mem::take(&mut self.is_active[node as usize]) {
            return 0.0;
        }
        let (labels, communities) = (&mut *self.labels, &mut *self.communities);
        let mut count = 0;
        for (other, weight) in self.level.edges.neighbours(node) {
            // Whether a community is new cannot be predicted, so both cases take the same path.
            let label = labels[other as usize];
            let shared = &mut communities[label as usize].weight;
            self.adjacent[count] = label;
            count += usize::from(*shared == 0.0);
            *shared += weight;
        }

        let (from, volume) = (labels[node as usize], self.level.volume[node as usize]);
        communities[from as usize].volume -= volume;
        let share = volume / self.scale;
        let surplus = |community: Community| community.weight - share * community.volume;
        let staying = surplus(communities[from as usize]);
        // Staying is no move, so the loop must not find it worth its full surplus.
        communities[from as usize].weight = f64::NEG_INFINITY;
        let (mut to, mut best) = (from, staying - tolerated);
        for &label in &self.adjacent[..count] {
            let joining = surplus(communities[label as usize]);
            communities[label as usize].weight = 0.0;
            (to, best) = select_unpredictable(joining > best, (label, joining), (to, best));
        }
        communities[from as usize].weight = 0.0;
        communities[to as usize].volume += volume;
        if to == from {
            return 0.0;
        }
        labels[node as usize] = to;
        self.is_active[node as usize] = tolerated > 0.0;
        for &other in self.level.edges.row(node) {
            self.is_active[other as usize] |= labels[other as usize] != to;
        }
        best - staying
    }
}
