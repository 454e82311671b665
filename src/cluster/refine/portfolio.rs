//! `refine=best`: many starts, each crossed with the best partition so far.
//!
//! Different starts find different good clusters. Laying two partitions over each other keeps the
//! boundaries of both, and merging back down to k picks the cheapest of them.

use super::start::{assign, runs_of};
use super::tuning::{BASE_BUDGET, BUDGET_PER_ARC, ISLAND_PATIENCE, START_PER_ARC, WORTH_A_CYCLE};
use super::{Assignment, Criterion, Search, Task};
use crate::cluster::Cancelled;
use crate::cluster::level::Grouping;

#[derive(Clone, Copy)]
enum Origin {
    /// The dendrogram's cut into this many clusters.
    Finer(usize),
    /// A new partition into this many.
    Afresh(usize),
}

/// Searches on two islands, however many threads there are, and crosses their results.
pub(super) fn improve<'a>(
    task: &Task<'a>,
    start: Assignment<'a>,
) -> Result<Assignment<'a>, Cancelled> {
    use Origin::{Afresh, Finer};
    let k = task.k;
    let from_index =
        [Finer(2 * k + 1), Finer(k + 1000), Finer(4 * k), Finer(k + 1 + k / 4), Finer(k + 4000)];
    let new = [Afresh(k), Afresh(2 * k), Afresh(k), Afresh(4 * k)];
    let run = |seed, starts: &[Origin]| {
        let mut island = Island { task, search: task.search(seed), best: start.fork(), spent: 0 };
        island.run(starts).map(|()| island)
    };
    let (first, second) = rayon::join(|| run(1, &from_index), || run(2, &new));
    let mut island = first?;
    island.consider(second?.best)?;
    task.finish(&mut island.best)?;
    Ok(island.best)
}

/// One line of search, which meets the other only at the end.
struct Island<'t, 'a> {
    task: &'t Task<'a>,
    search: Search<'a>,
    best: Assignment<'a>,
    spent: usize,
}

impl<'a> Island<'_, 'a> {
    fn run(&mut self, starts: &[Origin]) -> Result<(), Cancelled> {
        let arcs = self.best.arc_count();
        let budget = BASE_BUDGET + BUDGET_PER_ARC * arcs;
        let (mut estimate, mut in_vain) = (START_PER_ARC * arcs, 0);
        for &start in starts.iter().cycle() {
            if self.spent + estimate > budget || in_vain == ISLAND_PATIENCE {
                break;
            }
            let (spent, cost) = (self.spent, self.best.cost());
            let trial = self.try_start(start)?;
            self.consider(trial)?;
            estimate = self.spent - spent;
            in_vain = if self.best.cost() < cost { 0 } else { in_vain + 1 };
        }
        while self.spent < budget && self.cycle_pays()? {}
        Ok(())
    }

    fn try_start(&mut self, start: Origin) -> Result<Assignment<'a>, Cancelled> {
        let task = self.task;
        let mut trial = match start {
            Origin::Afresh(k) => {
                let (k, whole) = (k.min(task.nodes), [(0..task.nodes as u32, 0)]);
                let mut trial = assign(task.index, &whole, 1, task.criterion);
                self.search.partition_afresh(&mut trial, self.criterion_at(k), k)?;
                trial
            }
            Origin::Finer(k) => {
                let k = k.min(task.nodes);
                let runs = runs_of(&task.index.dendrogram.cut(task.nodes, k));
                let mut trial = assign(task.index, &runs, k, self.criterion_at(k));
                self.search.cycle(&mut trial)?;
                trial
            }
        };
        if trial.k() > task.k {
            self.search.reduce(&mut trial, task.criterion, task.k)?;
            self.search.cycle(&mut trial)?;
        }
        Ok(trial)
    }

    /// Keeps the best of the partition so far, `trial` and their cross.
    fn consider(&mut self, trial: Assignment<'a>) -> Result<(), Cancelled> {
        let task = self.task;
        let mut cross = self.best.fork();
        let Grouping { group: labels, count } =
            Grouping::overlay(self.best.labels(), trial.labels(), task.k);
        cross.reassign(self.criterion_at(count), count, (0..).zip(labels));
        self.search.reduce(&mut cross, task.criterion, task.k)?;
        self.search.polish(&mut cross)?;
        self.keep_if_better(trial)?;
        self.keep_if_better(cross)
    }

    fn cycle_pays(&mut self) -> Result<bool, Cancelled> {
        let (mut trial, enough) =
            (self.best.fork(), self.best.cost() - WORTH_A_CYCLE * self.best.plain_cost());
        self.search.cycle(&mut trial)?;
        self.keep_if_better(trial)?;
        Ok(self.best.cost() < enough)
    }

    fn keep_if_better(&mut self, mut trial: Assignment<'a>) -> Result<(), Cancelled> {
        self.task.conform(&mut trial)?;
        trial.recount();
        self.spent += trial.work;
        if trial.beats(&self.best, 1e-12) {
            self.best = trial;
        }
        Ok(())
    }

    fn criterion_at(&self, k: usize) -> Criterion {
        let Task { criterion, k: wanted, .. } = *self.task;
        if k > wanted { criterion.without_minimum() } else { criterion }
    }
}
