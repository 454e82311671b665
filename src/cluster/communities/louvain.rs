//! The communities of one graph at one resolution, by the Louvain method (Blondel, Guillaume,
//! Lambiotte and Lefebvre) with moves on the way back too (Rotta and Noack).
//!
//! Both entry points give each node a label below the number of nodes. A community may be in pieces.

use super::sweep::Sweeps;
use super::tuning::{
    BOOST_DECAY, BYTES_PER_ARC, ENSEMBLE_SHARE, FIRST_BOOST, INNER_SWEEPS, SMALL_LEVEL, STALLED,
    SWEEPS_DOWN, SWEEPS_UP,
};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

/// Finds the communities inside a community, with few sweeps.
pub(super) fn quick(graph: &Level, scale: f64, control: &Control) -> Result<Vec<u32>, Cancelled> {
    let up = Sweeps { scale, most: INNER_SWEEPS, backward: false, control };
    Louvain::new(graph, up, 1.0).run()
}

/// Finds the communities of a whole component, which decide the coarse cuts.
pub(super) fn thorough(
    graph: &Level,
    scale: f64,
    control: &Control,
) -> Result<Vec<u32>, Cancelled> {
    let up = Sweeps { scale, most: SWEEPS_UP, backward: false, control };
    let mut louvain = Louvain::new(graph, up, FIRST_BOOST);
    louvain.coarsen((arcs(graph) / ENSEMBLE_SHARE).max(SMALL_LEVEL))?;
    let labels = ensemble(louvain.coarsest(), up, louvain.boost)?;
    louvain.uncoarsen(labels)
}

/// The best of two runs that differ, and of a third that starts from the groups on which they agree
/// (after Ovelgönne and Geyer-Schulz). Most of a run's luck lies in these coarse levels.
fn ensemble(level: &Level, up: Sweeps<'_>, boost: f64) -> Result<Vec<u32>, Cancelled> {
    let (first, second) = rayon::join(
        || Louvain::new(level, up, boost).run(),
        || Louvain::new(level, Sweeps { backward: true, ..up }, 2.0 * boost).run(),
    );
    let (first, second) = (Grouping::from_labels(first?), second?);
    let cores = Grouping::overlay(&first.group, &second, first.count);
    let between = level.contract(&cores, level.edges.nodes());
    let mut third = cores.project(&Louvain::new(&between, up, 1.0).run()?);
    up.run(level, &mut third)?;
    let scored =
        [first.group, second, third].map(|labels| (loss(level, &labels, up.scale), labels));
    let best = scored.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.map(|(_, labels)| labels).unwrap_or_default())
}

/// The cut and the weight that is expected inside, which is the volume less V times modularity.
pub(super) fn loss(level: &Level, labels: &[u32], scale: f64) -> f64 {
    let (mut volumes, mut cut) = (vec![0.0; labels.len()], 0.0);
    for (node, &label) in (0..).zip(labels) {
        volumes[label as usize] += level.volume[node as usize];
        let outward = level.edges.neighbours(node).filter(|&(to, _)| labels[to as usize] != label);
        cut += outward.map(|(_, weight)| weight).sum::<f64>();
    }
    cut + volumes.iter().map(|volume| volume / scale * volume).sum::<f64>()
}

fn arcs(level: &Level) -> usize {
    level.edges.targets().len()
}

/// One run, with the levels that it has made so far.
struct Louvain<'a> {
    graph: &'a Level,
    /// The sweeps of the way back, which have the true scale.
    up: Sweeps<'a>,
    /// The next level is formed at this many times the resolution.
    boost: f64,
    /// Each grouping leads from one level to the next, starting at the graph.
    groupings: Vec<Grouping>,
    /// The levels that the last of the groupings lead to. Where arcs hardly shrink, the finer ones are let go
    /// to bound the memory, and made again on the way back.
    levels: Vec<Level>,
}

impl<'a> Louvain<'a> {
    fn new(graph: &'a Level, up: Sweeps<'a>, boost: f64) -> Self {
        Self { graph, up, boost, groupings: Vec::new(), levels: Vec::new() }
    }

    fn run(mut self) -> Result<Vec<u32>, Cancelled> {
        self.coarsen(0)?;
        let labels = self.coarsest().edges.nodes().collect();
        self.uncoarsen(labels)
    }

    fn coarsest(&self) -> &Level {
        self.levels.last().unwrap_or(self.graph)
    }

    /// Adds levels until one has no more than `few_arcs`, or its nodes stay apart.
    fn coarsen(&mut self, few_arcs: usize) -> Result<(), Cancelled> {
        while let level = self.coarsest()
            && arcs(level) > few_arcs
        {
            let mut labels: Vec<u32> = level.edges.nodes().collect();
            let down = Sweeps {
                scale: self.up.scale / self.boost,
                most: self.up.most.min(SWEEPS_DOWN),
                ..self.up
            };
            down.run(level, &mut labels)?;
            let grouping = Grouping::from_labels(labels);
            if (grouping.count as f64) < STALLED * level.volume.len() as f64 {
                self.deepen(grouping);
            } else if self.boost == 1.0 {
                break;
            }
            self.boost = (self.boost / BOOST_DECAY).max(1.0);
        }
        Ok(())
    }

    /// Adds the level that `grouping` leads to, after letting finer ones go to make room for it.
    fn deepen(&mut self, grouping: Grouping) {
        let most_needed = arcs(self.coarsest()) * size_of::<WeightedArc>();
        let room = BYTES_PER_ARC * (arcs(self.graph) + SMALL_LEVEL) - most_needed;
        while !self.levels.is_empty()
            && self.levels.iter().chain([self.graph]).map(Level::heap_size).sum::<usize>() > room
        {
            self.levels.remove(0);
        }
        let next = self.levels.last().map(|level| level.contract(&grouping, level.edges.nodes()));
        self.levels.extend(next);
        self.groupings.push(grouping);
        self.restore_coarsest();
    }

    /// Makes the coarsest level from the graph itself, if none is kept.
    fn restore_coarsest(&mut self) {
        if let ([], [first, later @ ..]) = (&*self.levels, &*self.groupings) {
            let grouping = later.iter().fold(first.clone(), |so_far, next| so_far.then(next));
            self.levels.push(self.graph.contract(&grouping, self.graph.edges.nodes()));
        }
    }

    /// Carries the `labels` of the coarsest level back to the graph, with sweeps on each level.
    fn uncoarsen(mut self, mut labels: Vec<u32>) -> Result<Vec<u32>, Cancelled> {
        while let Some(grouping) = self.groupings.pop() {
            labels = grouping.project(&labels);
            self.levels.pop();
            self.restore_coarsest();
            self.up.run(self.coarsest(), &mut labels)?;
        }
        Ok(labels)
    }
}
