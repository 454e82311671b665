//! `refine=best`: a multistart search, in which each result is combined with the best so far.
//!
//! Different starts find different good clusters. The *overlay* of two partitions keeps the
//! boundaries of both, and merging back down to k picks the cheapest of them.

use super::start::{assign, runs_of};
use super::tuning::{BASE_BUDGET, BUDGET_PER_ARC, START_PATIENCE, START_PER_ARC, WORTH_A_V_CYCLE};
use super::{Assignment, Criterion, Search, Task};
use crate::cluster::Cancelled;
use crate::cluster::level::Grouping;

#[derive(Clone, Copy)]
enum Origin {
    /// The dendrogram's cut into this many clusters.
    Finer(usize),
    /// A new multilevel partition into this many clusters.
    Afresh(usize),
}

/// Runs two searches, however many threads there are, and combines their results.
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
        Multistart { task, search: task.search(seed), best: start.fork(), spent: 0 }.run(starts)
    };
    let (first, second) = rayon::join(|| run(1, &from_index), || run(2, &new));
    let mut first = first?;
    first.combine(second?.best)?;
    task.finish(&mut first.best)?;
    Ok(first.best)
}

/// A search that tries one start after another, until its budget is spent.
struct Multistart<'t, 'a> {
    task: &'t Task<'a>,
    search: Search<'a>,
    best: Assignment<'a>,
    spent: usize,
}

impl<'a> Multistart<'_, 'a> {
    fn run(mut self, starts: &[Origin]) -> Result<Self, Cancelled> {
        let arcs = self.best.arc_count();
        let budget = BASE_BUDGET + BUDGET_PER_ARC * arcs;
        let (mut estimate, mut in_vain) = (START_PER_ARC * arcs, 0);
        for &start in starts.iter().cycle() {
            if self.spent + estimate > budget || in_vain == START_PATIENCE {
                break;
            }
            let (spent, cost) = (self.spent, self.best.cost());
            let trial = self.try_start(start)?;
            self.combine(trial)?;
            estimate = self.spent - spent;
            in_vain = if self.best.cost() < cost { 0 } else { in_vain + 1 };
        }
        while self.spent < budget && self.v_cycle_pays()? {}
        Ok(self)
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
                self.search.v_cycle(&mut trial)?;
                trial
            }
        };
        if trial.k() > task.k {
            self.search.reduce(&mut trial, task.criterion, task.k)?;
            self.search.v_cycle(&mut trial)?;
        }
        Ok(trial)
    }

    /// Keeps the best of the partition so far, `trial` and their overlay merged down to k.
    fn combine(&mut self, trial: Assignment<'a>) -> Result<(), Cancelled> {
        let task = self.task;
        let mut overlay = self.best.fork();
        let Grouping { group: labels, count } =
            Grouping::overlay(self.best.labels(), trial.labels(), task.k);
        overlay.reassign(self.criterion_at(count), count, (0..).zip(labels));
        self.search.reduce(&mut overlay, task.criterion, task.k)?;
        self.search.refine_level(&mut overlay)?;
        self.keep_if_better(trial)?;
        self.keep_if_better(overlay)
    }

    fn v_cycle_pays(&mut self) -> Result<bool, Cancelled> {
        let (mut trial, enough) =
            (self.best.fork(), self.best.cost() - WORTH_A_V_CYCLE * self.best.plain_cost());
        self.search.v_cycle(&mut trial)?;
        self.keep_if_better(trial)?;
        Ok(self.best.cost() < enough)
    }

    fn keep_if_better(&mut self, mut trial: Assignment<'a>) -> Result<(), Cancelled> {
        self.task.conform(&mut trial)?;
        trial.recount();
        self.spent += trial.work.effort();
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
