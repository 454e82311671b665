//! The communities of one graph at one resolution, by the Louvain method (Blondel, Guillaume,
//! Lambiotte and Lefebvre) with moves on the way back too (Rotta and Noack).
//!
//! Both entry points give each node a label below the number of nodes. A community may be in pieces.

use super::subgraph::short_rows_first;
use super::sweep::{Mover, loss};
use super::tuning::{
    BOOST_DECAY, BYTES_PER_ARC, DENSE, FIRST_BOOST, INNER_SWEEPS, SMALL_LEVEL, STALLED,
    STALLED_IN_BOOST, SWEEPS_DOWN, SWEEPS_UP,
};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

/// Finds the communities inside a community, with few sweeps.
pub(super) fn quick(graph: &Level, scale: f64, control: &Control) -> Result<Vec<u32>, Cancelled> {
    Louvain::new(graph, Effort { scale, sweeps: INNER_SWEEPS, control }, 1.0).run()
}

/// Finds the communities of a whole graph, which decide the coarse cuts. They come with the small groups that the
/// first sweeps have formed, unless the graph is small or dense.
pub(super) fn thorough(
    graph: &Level,
    scale: f64,
    control: &Control,
) -> Result<(Vec<u32>, Option<Grouping>), Cancelled> {
    let effort = Effort { scale, sweeps: SWEEPS_UP, control };
    let n = graph.volume.len();
    let is_dense = arcs(graph) > SMALL_LEVEL.max(n.saturating_mul(n) / DENSE);
    let mut louvain = Louvain::new(graph, effort, if is_dense { BOOST_DECAY } else { FIRST_BOOST });
    louvain.coarsen(SMALL_LEVEL)?;
    let labels = match louvain.coarsest() {
        stalled if arcs(stalled) > SMALL_LEVEL => stalled.edges.nodes().collect(),
        small => ensemble(small, effort, louvain.boost)?,
    };
    let groups = louvain.first_groups.take().filter(|_| !is_dense);
    Ok((louvain.uncoarsen(labels)?, groups))
}

/// The best of two runs that differ, and of a third that starts from the groups on which they agree
/// (after Ovelgönne and Geyer-Schulz). Most of a run's luck lies in these coarse levels.
fn ensemble(level: &Level, effort: Effort<'_>, boost: f64) -> Result<Vec<u32>, Cancelled> {
    // A run on some groups of the nodes. Groups of like degree take their turns in the order of their labels.
    let run_on = |labels: &[u32], boost| {
        let groups = short_rows_first(level, labels);
        let between = level.contract(&groups, groups.nodes());
        Ok(groups.project(&Louvain::new(&between, effort, boost).run()?))
    };
    let backward: Vec<u32> = level.edges.nodes().rev().collect();
    let (first, second) =
        rayon::join(|| Louvain::new(level, effort, boost).run(), || run_on(&backward, 2.0 * boost));
    let (first, second) = (Grouping::from_labels(first?), second?);
    let cores = Grouping::overlay(&first.group, &second, first.count);
    let third = effort.settle(level, run_on(&cores.group, 1.0)?)?;
    let scored =
        [first.group, second, third].map(|labels| (loss(level, &labels, effort.scale), labels));
    let best = scored.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.map(|(_, labels)| labels).unwrap_or_default())
}

fn arcs(level: &Level) -> usize {
    level.edges.targets().len()
}

/// What a run aims at, and how hard it tries.
#[derive(Clone, Copy)]
struct Effort<'a> {
    scale: f64,
    /// The most sweeps on a level, either way.
    sweeps: usize,
    control: &'a Control,
}

impl Effort<'_> {
    fn settle(self, level: &Level, labels: Vec<u32>) -> Result<Vec<u32>, Cancelled> {
        Mover::new(level, labels, self.scale, self.control).settle(self.sweeps)
    }
}

/// One run, with the levels that it has made so far.
struct Louvain<'a> {
    graph: &'a Level,
    effort: Effort<'a>,
    /// The next groups are formed at this many times the resolution.
    boost: f64,
    /// The groups at the first boost, even if they were not worth a level.
    first_groups: Option<Grouping>,
    /// Each grouping leads from one level to the next, starting at the graph.
    groupings: Vec<Grouping>,
    /// The levels that the last of the groupings lead to. Where arcs hardly shrink, the finer ones are let go
    /// to bound the memory, and the way back skips them.
    levels: Vec<Level>,
}

impl<'a> Louvain<'a> {
    fn new(graph: &'a Level, effort: Effort<'a>, boost: f64) -> Self {
        Self { graph, effort, boost, first_groups: None, groupings: Vec::new(), levels: Vec::new() }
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
        while arcs(self.coarsest()) > few_arcs
            && let Some(grouping) = self.group()?
        {
            self.deepen(grouping);
        }
        Ok(())
    }

    /// Groups the nodes of the coarsest level, with ever less boost until that is worth a contraction.
    fn group(&mut self) -> Result<Option<Grouping>, Cancelled> {
        let level = self.levels.last().unwrap_or(self.graph);
        let Effort { scale, sweeps, control } = self.effort;
        let (mut mover, mut sweeps) =
            (Mover::apart(level, scale, control), sweeps.min(SWEEPS_DOWN));
        loop {
            let boost = self.boost;
            (mover.scale, self.boost) = (scale / boost, (boost / BOOST_DECAY).max(1.0));
            (0..std::mem::replace(&mut sweeps, 1)).try_for_each(|_| mover.sweep_all(0.0))?;
            let grouping = short_rows_first(level, mover.labels());
            self.first_groups.get_or_insert_with(|| grouping.clone());
            let merged = (level.volume.len() - grouping.count) as f64;
            let stalled = if boost > 1.0 { STALLED_IN_BOOST } else { STALLED };
            if merged > (1.0 - stalled) * level.edges.linked_nodes() as f64 {
                return Ok(Some(grouping));
            } else if boost == 1.0 {
                return Ok(None);
            }
        }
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
        let next = match self.levels.last() {
            Some(level) => level.contract(&grouping, grouping.nodes()),
            None => {
                let finer = self.groupings.iter().rev();
                let through = finer.fold(grouping.clone(), |coarser, it| it.then(&coarser));
                self.graph.contract(&through, through.nodes())
            }
        };
        self.groupings.push(grouping);
        self.levels.push(next);
    }

    /// Carries the `labels` of the coarsest level back to the graph, with sweeps on each level that is kept.
    fn uncoarsen(mut self, mut labels: Vec<u32>) -> Result<Vec<u32>, Cancelled> {
        while let Some(grouping) = self.groupings.pop() {
            labels = grouping.project(&labels);
            self.levels.pop();
            if self.groupings.is_empty() || !self.levels.is_empty() {
                labels = self.effort.settle(self.coarsest(), labels)?;
            }
        }
        Ok(labels)
    }
}
