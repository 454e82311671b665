//! `refine=best`: many starts, each crossed with the best partition so far.
//!
//! Different starts find different good clusters. Laying two partitions over each other keeps the
//! boundaries of both, and merging back down to k picks the cheapest of them.

use foldhash::HashMap;

use super::{Assignment, Search, Task};
use crate::cluster::Cancelled;

/// The arcs that each lane may read: a fixed number, and a number for each arc of the graph.
const BASE_BUDGET: usize = 30_000_000;
const BUDGET_PER_ARC: usize = 18;
/// About what a first start reads for each arc of the graph, until a lane knows better.
const START_PER_ARC: usize = 12;
/// A lane gives up after this many starts in a row that lead to nothing better.
const PATIENCE: usize = 24;
/// Cycles repeat while each saves this share of the cut.
const WORTH_A_CYCLE: f64 = 0.004;

#[derive(Clone, Copy)]
enum Start {
    /// The dendrogram's cut into this many clusters.
    Finer(usize),
    /// A new partition into this many.
    Afresh(usize),
}

/// Searches in two lanes, however many threads there are, and crosses their results.
pub(super) fn improve<'a>(
    task: &Task<'a>,
    start: Assignment<'a>,
) -> Result<Assignment<'a>, Cancelled> {
    use Start::{Afresh, Finer};
    let k = task.k();
    let from_tree =
        [Finer(2 * k + 1), Finer(k + 1000), Finer(4 * k), Finer(k + 1 + k / 4), Finer(k + 4000)];
    let new = [Afresh(k), Afresh(2 * k), Afresh(k), Afresh(4 * k)];
    let run = |seed, starts: &[Start]| {
        let mut lane = Lane { task, search: task.search(seed), best: start.clone(), spent: 0 };
        lane.best.work = 0;
        lane.run(starts).map(|()| lane)
    };
    let (first, second) = rayon::join(|| run(1, &from_tree), || run(2, &new));
    let mut lane = first?;
    let mut other = second?.best;
    other.work = 0;
    lane.consider(other)?;
    task.finish(&mut lane.best)?;
    Ok(lane.best)
}

struct Lane<'t, 'a> {
    task: &'t Task<'a>,
    search: Search<'a>,
    best: Assignment<'a>,
    spent: usize,
}

impl<'a> Lane<'_, 'a> {
    fn run(&mut self, starts: &[Start]) -> Result<(), Cancelled> {
        let arcs = self.task.layout.graph.edges.span(self.task.nodes as u32 - 1).end;
        let budget = BASE_BUDGET + BUDGET_PER_ARC * arcs;
        let (mut estimate, mut in_vain) = (START_PER_ARC * arcs, 0);
        for &start in starts.iter().cycle() {
            if self.spent + estimate > budget || in_vain == PATIENCE {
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

    fn try_start(&mut self, start: Start) -> Result<Assignment<'a>, Cancelled> {
        let task = self.task;
        let mut trial = match start {
            Start::Afresh(k) => task.afresh(&mut self.search, k.min(task.nodes))?,
            Start::Finer(k) => {
                let mut trial = task.cut(k.min(task.nodes));
                self.search.cycle(&mut trial)?;
                trial
            }
        };
        if trial.k() > task.k() {
            self.search.reduce(&mut trial, task.objective, task.k())?;
            self.search.cycle(&mut trial)?;
        }
        Ok(trial)
    }

    /// Keeps the best of the partition so far, `trial` and their cross.
    fn consider(&mut self, trial: Assignment<'a>) -> Result<(), Cancelled> {
        let task = self.task;
        let mut cross = self.best.clone();
        let (labels, count) = overlay(self.best.labels(), trial.labels(), task.k());
        cross.reassign(task.objective_at(count), count, (0..).zip(labels));
        self.search.reduce(&mut cross, task.objective, task.k())?;
        self.search.polish(&mut cross)?;
        self.keep_if_better(trial);
        self.keep_if_better(cross);
        Ok(())
    }

    fn cycle_pays(&mut self) -> Result<bool, Cancelled> {
        let (mut trial, enough) =
            (self.best.clone(), self.best.cost() - WORTH_A_CYCLE * self.best.ncut());
        self.search.cycle(&mut trial)?;
        self.keep_if_better(trial);
        Ok(self.best.cost() < enough)
    }

    fn keep_if_better(&mut self, mut trial: Assignment<'a>) {
        trial.recount();
        self.spent += std::mem::take(&mut trial.work);
        if trial.cost() < self.best.cost() * (1.0 - 1e-12) {
            self.best = trial;
        }
    }
}

/// A label for each pair of labels that occurs, and their number. The first piece of each cluster
/// of `first`, which has `k`, keeps its label, so that little has to be counted again.
fn overlay(first: &[u32], second: &[u32], k: usize) -> (Vec<u32>, usize) {
    let mut first_piece = vec![None; k];
    let mut pieces = HashMap::default();
    let label = |(&a, &b): (&u32, &u32)| {
        if *first_piece[a as usize].get_or_insert(b) == b {
            return a;
        }
        let next = (k + pieces.len()) as u32;
        *pieces.entry((a, b)).or_insert(next)
    };
    (first.iter().zip(second).map(label).collect(), k + pieces.len())
}
