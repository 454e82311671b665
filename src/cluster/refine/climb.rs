//! Leaving a local optimum: short runs of moves that may lose at first (after Fiduccia and
//! Mattheyses), each kept up to its best point.

use std::collections::BinaryHeap;

use super::assignment::Move;
use super::tuning::{
    CLIMB_BLOCK, CLIMB_PATIENCE, LEAST_CLIMB_BUDGET, LEAST_SAMPLE, RISK, WORTH_A_PASS,
};
use super::{Assignment, Search};
use crate::cluster::Cancelled;
use crate::cluster::ordered::ordered;

/// Starts a run from each boundary node, then from the neighbours of what moved, while that pays.
/// `pass` is the work of a pass over the boundary.
pub(super) fn climb(
    assignment: &mut Assignment<'_>,
    search: &mut Search<'_>,
    pass: usize,
) -> Result<(), Cancelled> {
    let level = assignment.level();
    let sample = (pass / 2).max(LEAST_SAMPLE).max(4 * assignment.k());
    let least_rate = WORTH_A_PASS * assignment.plain_cost() / pass.max(1) as f64;
    let (mut last_work, mut last_cost) = (assignment.work, assignment.cost());
    let limit = assignment.work.saturating_add(search.climb_budget);
    let mut climber = Climber {
        tried: vec![0; assignment.labels().len()],
        round: 0,
        hub_row: level.hub_row(),
        budget: sample.max(LEAST_CLIMB_BUDGET),
        candidates: BinaryHeap::new(),
        steps: Vec::new(),
    };
    let mut seeds = assignment.boundary().to_vec();
    while !seeds.is_empty() && u32::from(climber.round) < search.passes.min(u8::MAX.into()) {
        climber.round += 1;
        let mut blocks: Vec<&[u32]> = seeds.chunks(CLIMB_BLOCK).collect();
        search.rng.shuffle(&mut blocks);
        let mut next = Vec::new();
        for &seed in blocks.into_iter().flatten() {
            search.control.check()?;
            if assignment.work > last_work + sample {
                let work = (assignment.work - last_work) as f64;
                if last_cost - assignment.cost() < least_rate * work || assignment.work > limit {
                    return Ok(());
                }
                (last_work, last_cost) = (assignment.work, assignment.cost());
            }
            climber.run(assignment, seed);
            for step in &climber.steps {
                assignment.expose(step.node);
                next.extend(level.edges.row(step.node));
            }
        }
        next.sort_unstable();
        next.dedup();
        seeds = next;
    }
    Ok(())
}

struct Climber {
    /// The last round in which each node moved, for good or not. It moves once a round.
    tried: Vec<u8>,
    round: u8,
    /// Hubs are left to the plain moves.
    hub_row: usize,
    /// The work after which a run ends. In a dense graph, one move has all nodes looked at again.
    budget: usize,
    /// The gain last seen, when it was seen (the latest first, to follow a plateau), and the node.
    candidates: BinaryHeap<(u64, usize, u32)>,
    steps: Vec<Move>,
}

impl Climber {
    /// Leaves the moves that were kept in `steps`.
    fn run(&mut self, assignment: &mut Assignment<'_>, seed: u32) {
        self.candidates.clear();
        self.steps.clear();
        let limit = assignment.work + self.budget;
        self.consider(assignment, seed);
        let (mut total, mut best, mut kept, mut stake) = (0.0, 0.0, 0, 0.0f64);
        while let Some(step) = self.next_move(assignment) {
            stake = stake.max(assignment.stake(step));
            total += step.gain;
            if best - total > RISK * stake {
                break;
            }
            self.tried[step.node as usize] = self.round;
            if assignment.may_disconnect(step.node) {
                break;
            }
            assignment.shift(step);
            self.steps.push(step);
            if total > best {
                (best, kept) = (total, self.steps.len());
            }
            if self.steps.len() - kept >= CLIMB_PATIENCE || assignment.work > limit {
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
            if self.tried[node as usize] != self.round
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
        if self.tried[node as usize] != self.round
            && assignment.level().edges.span(node).len() < self.hub_row
            && let Some(step) = assignment.best_move(node)
        {
            self.candidates.push((ordered(step.gain), self.steps.len(), node));
        }
    }
}
