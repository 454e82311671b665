//! Leaving a local optimum by the local search of Fiduccia and Mattheyses (FM), in the localized form
//! that KaHIP calls *multi-try FM*.
//!
//! A *try* starts from one node, makes the best moves near it even if they lose, and is rolled back
//! to its best point. A *pass* starts a try from each of its seeds, and moves no node twice.

use std::collections::BinaryHeap;

use super::assignment::Move;
use super::tuning::{
    FM_BLOCK, FM_MAX_LOSS, FM_PATIENCE, LEAST_SAMPLE, LEAST_TRY_BUDGET, WORTH_A_PASS,
};
use super::{Assignment, Budget, Search};
use crate::cluster::Cancelled;
use crate::cluster::ordered::ordered;

/// Makes a pass from the boundary, and then passes from the neighbours of what moved, while that
/// pays. `greedy_work` is what one pass of greedy moves took.
pub(super) fn improve(
    assignment: &mut Assignment<'_>,
    search: &mut Search<'_>,
    greedy_work: usize,
) -> Result<(), Cancelled> {
    let level = assignment.level();
    let sample = (greedy_work / 2).max(LEAST_SAMPLE).max(4 * assignment.k());
    let least_rate = WORTH_A_PASS * assignment.plain_cost() / greedy_work.max(1) as f64;
    let (mut last_work, mut last_cost) = (assignment.work.effort(), assignment.cost());
    let (budget, limit) =
        (Budget::for_moves(assignment), last_work.saturating_add(search.fm_budget));
    let mut fm = Fm {
        locked_in: vec![0; assignment.labels().len()],
        pass: 0,
        hub_row: level.hub_row(),
        budget: sample.max(LEAST_TRY_BUDGET),
        candidates: BinaryHeap::new(),
        steps: Vec::new(),
    };
    let mut seeds = assignment.boundary().to_vec();
    while !seeds.is_empty() && u32::from(fm.pass) < search.passes.min(u8::MAX.into()) {
        fm.pass += 1;
        let mut blocks: Vec<&[u32]> = seeds.chunks(FM_BLOCK).collect();
        search.rng.shuffle(&mut blocks);
        let mut next = Vec::new();
        for &seed in blocks.into_iter().flatten() {
            search.control.check()?;
            if budget.is_spent(assignment) {
                return Ok(());
            }
            if let now = assignment.work.effort()
                && now > last_work + sample
            {
                let work = (now - last_work) as f64;
                if last_cost - assignment.cost() < least_rate * work || now > limit {
                    return Ok(());
                }
                (last_work, last_cost) = (now, assignment.cost());
            }
            // A seed that is locked, or may not leave its cluster, is tried without reading an arc.
            assignment.work.add_overhead(1);
            fm.run_try(assignment, seed);
            for step in &fm.steps {
                assignment.extend_boundary(step.node);
                next.extend(level.edges.row(step.node));
            }
        }
        next.sort_unstable();
        next.dedup();
        seeds = next;
    }
    Ok(())
}

struct Fm {
    /// The last pass in which each node moved, for good or not. It is locked for the rest of that pass.
    locked_in: Vec<u8>,
    pass: u8,
    /// Nodes with a row of this length are left to the greedy moves.
    hub_row: usize,
    /// The work after which a try ends. In a dense graph, one move has all nodes looked at again.
    budget: usize,
    /// The gain last seen, when it was seen (the latest first, to follow a plateau), and the node.
    candidates: BinaryHeap<(u64, usize, u32)>,
    steps: Vec<Move>,
}

impl Fm {
    /// Makes one try, and leaves the moves that it kept in `steps`.
    fn run_try(&mut self, assignment: &mut Assignment<'_>, seed: u32) {
        self.candidates.clear();
        self.steps.clear();
        let limit = assignment.work.effort() + self.budget;
        self.consider(assignment, seed);
        let (mut total, mut best, mut kept, mut scale) = (0.0, 0.0, 0, 0.0f64);
        while let Some(step) = self.next_move(assignment) {
            scale = scale.max(assignment.gain_scale(step));
            total += step.gain;
            if best - total > FM_MAX_LOSS * scale {
                break;
            }
            self.locked_in[step.node as usize] = self.pass;
            if assignment.may_disconnect(step.node) {
                break;
            }
            assignment.shift(step);
            self.steps.push(step);
            if total > best {
                (best, kept) = (total, self.steps.len());
            }
            if self.steps.len() - kept >= FM_PATIENCE || assignment.work.effort() > limit {
                break;
            }
            for &other in assignment.level().edges.row(step.node) {
                if assignment.label(other) != step.to {
                    self.consider(assignment, other);
                }
            }
        }
        for step in self.steps.drain(kept..).rev() {
            assignment.shift(step.reversed());
        }
    }

    /// Every move changes all gains a little, so the best is checked before it is made.
    fn next_move(&mut self, assignment: &mut Assignment<'_>) -> Option<Move> {
        while let Some((_, _, node)) = self.candidates.pop() {
            if self.locked_in[node as usize] != self.pass
                && let Some(step) = assignment.best_move(node)
            {
                if self.candidates.peek().is_none_or(|next| ordered(step.gain) >= next.0) {
                    return Some(step);
                }
                self.candidates.push((ordered(step.gain), 0, node));
            }
        }
        None
    }

    #[inline]
    fn consider(&mut self, assignment: &mut Assignment<'_>, node: u32) {
        if self.locked_in[node as usize] != self.pass
            && assignment.level().edges.span(node).len() < self.hub_row
            && let Some(step) = assignment.best_move(node)
        {
            self.candidates.push((ordered(step.gain), self.steps.len(), node));
        }
    }
}
