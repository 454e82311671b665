//! A cut whose clusters are unions of those of a finer one.

use super::tuning::SUBTREE_BUDGET;
use super::{Assignment, Search, Task};
use crate::cluster::Cancelled;
use crate::cluster::level::{Grouping, Level};

impl Task<'_> {
    /// Groups the more than k clusters of `finer`, which are the nodes of `between`. Ids follow those of the
    /// task's own [`cut`](Self::cut).
    pub(crate) fn group(&self, finer: &Grouping, between: &Level) -> Result<Grouping, Cancelled> {
        let (sizes, votes) = (self.index.sizes_of(finer), finer.majority(self.cut()?.labels()));
        let assign = |criterion, clusters: &Grouping| {
            Assignment::of(between, criterion, clusters).with_sizes(&sizes)
        };
        let search = || Search { fm_budget: SUBTREE_BUDGET, ..self.search(0) };
        let improve = |assignment: &mut Assignment<'_>| {
            self.conform(assignment)?;
            if self.makes_moves() {
                search().v_cycle(assignment)?;
                self.conform(assignment)?;
                self.finish(assignment)?;
            }
            Ok(())
        };

        let mut best = assign(self.criterion, &without_gaps(&votes, self.k, &sizes));
        improve(&mut best)?;
        // Where the two cuts cross, votes make ragged groups. Merging from single clusters does not.
        if self.makes_moves() {
            let single = Grouping::from_labels(between.edges.nodes().collect());
            let mut merged = assign(self.criterion.without_minimum(), &single);
            search().reduce(&mut merged, self.criterion, self.k)?;
            improve(&mut merged)?;
            if merged.beats(&best, 0.0) {
                best = merged;
            }
        }
        best.follow_ids(&votes);
        Ok(best.into_clusters())
    }
}

/// The `k` clusters of `labels`. One that has no node gets the smallest that another can spare.
fn without_gaps(labels: &[u32], k: usize, sizes: &[u64]) -> Grouping {
    let mut clusters = Grouping { group: labels.to_vec(), count: k };
    let mut counts = clusters.counts();
    let mut empty: Vec<u32> = (0..k as u32).filter(|&id| counts[id as usize] == 0).collect();
    let mut by_size: Vec<usize> = (0..labels.len()).collect();
    by_size.sort_by_key(|&node| sizes[node]);
    for node in by_size {
        let count = &mut counts[labels[node] as usize];
        if let Some(id) = empty.pop_if(|_| *count > 1) {
            (clusters.group[node], *count) = (id, *count - 1);
        }
    }
    clusters
}
