//! The paper's refinement: greedy moves of single nodes, for as long as they lower the cost.

use rayon::prelude::*;

use super::assignment::{Move, WeightsTo};
use super::tuning::{
    ACTIVATION, ARCS_PER_TASK, BRIEF_WORK, FEW_ARCS, LEAST_MARGINAL, MARGIN, MARGINAL_SHARE,
    NODE_WORK, TASKS_PER_BATCH,
};
use super::{Assignment, Budget};
use crate::cluster::ordered::ordered;
use crate::cluster::scratch::Scratch;
use crate::cluster::{Cancelled, Control};

/// Makes up to `passes` passes, and stops sooner at a local optimum or when its [`Budget`] is spent.
///
/// A pass visits the whole boundary, and then an *active set*: the neighbours of what moved. Moves
/// also shift the totals of their clusters, so only a whole pass without a move proves the optimum.
/// That shift mostly affects *marginal* nodes, whose best gain is near 0, so those are visited
/// again between two passes.
pub(super) fn descend(
    assignment: &mut Assignment<'_>,
    passes: u32,
    control: &Control,
) -> Result<(), Cancelled> {
    let mut descent = Descent::new(assignment, control);
    for later_passes in (0..passes).rev() {
        if !descent.visit(descent.assignment.boundary().to_vec())? {
            break;
        }
        if later_passes > 0 {
            descent.revisit_marginal()?;
        }
    }
    Ok(())
}

/// Descends where the boundary may be most of the graph. On a large graph it makes one pass, from
/// the contested nodes alone, with little work. That finds most of the gain, but proves nothing.
pub(super) fn descend_briefly(
    assignment: &mut Assignment<'_>,
    passes: u32,
    control: &Control,
) -> Result<(), Cancelled> {
    if passes == 0 || assignment.arc_count() <= FEW_ARCS {
        return descend(assignment, passes, control);
    }
    // A penalty on volume can pull any node over.
    let is_balanced = assignment.criterion().is_balanced();
    let seeds = if is_balanced { assignment.boundary() } else { assignment.contested() }.to_vec();
    let limit =
        assignment.work.effort() + assignment.arc_count() + BRIEF_WORK * assignment.labels().len();
    let room = size_of::<f64>() * assignment.labels().len();
    let weights = Scratch::new(WeightsTo::BYTES_PER_CLUSTER * assignment.k(), room);
    let mut descent =
        Descent { brief: Some(Brief { limit, weights }), ..Descent::new(assignment, control) };
    if descent.visit(seeds)? && passes > 1 {
        descent.revisit_marginal()?;
    }
    Ok(())
}

struct Descent<'d, 'a> {
    assignment: &'d mut Assignment<'a>,
    /// The share of each node's volume that leads to nodes that have moved since its last visit.
    moved_share: Vec<f32>,
    /// The marginal nodes, each after its best move's gain or loss as a share of the gain scale.
    marginal: Vec<(u64, u32)>,
    budget: Budget,
    brief: Option<Brief>,
    control: &'d Control,
}

/// A brief descent prices its moves in parallel, batch by batch.
struct Brief {
    /// The [effort](super::Work::effort) at which it stops, well within the budget.
    limit: usize,
    weights: Scratch<WeightsTo>,
}

impl<'d, 'a> Descent<'d, 'a> {
    fn new(assignment: &'d mut Assignment<'a>, control: &'d Control) -> Self {
        let moved_share = vec![0.0; assignment.labels().len()];
        let budget = Budget::for_moves(assignment);
        Self { assignment, moved_share, marginal: Vec::new(), budget, brief: None, control }
    }

    fn is_over(&self) -> bool {
        let is_reached = |brief: &Brief| self.assignment.work.effort() >= brief.limit;
        self.budget.is_spent(self.assignment) || self.brief.as_ref().is_some_and(is_reached)
    }

    /// Keeps the marginal nodes that a boundary of this `length` has room for, the closest calls first.
    fn trim_marginal(&mut self, length: usize) {
        let most = LEAST_MARGINAL.max(length / MARGINAL_SHARE);
        if self.marginal.len() > most {
            self.marginal.select_nth_unstable(most);
            self.marginal.truncate(most);
        }
    }

    fn revisit_marginal(&mut self) -> Result<(), Cancelled> {
        loop {
            self.trim_marginal(self.assignment.boundary().len());
            let mut nodes: Vec<u32> = self.marginal.drain(..).map(|it| it.1).collect();
            nodes.sort();
            nodes.dedup();
            if !self.visit(nodes)? {
                self.marginal.clear();
                return Ok(());
            }
        }
    }

    /// Visits `nodes`, then all that their moves activate. Returns whether any moved.
    fn visit(&mut self, mut nodes: Vec<u32>) -> Result<bool, Cancelled> {
        let (mut active, mut moved) = (Vec::new(), false);
        while !nodes.is_empty() && !self.is_over() {
            self.control.check()?;
            // A node that may not leave its cluster is visited without reading an arc.
            self.assignment.work.add_overhead(nodes.len());
            moved |= match self.brief {
                None => self.visit_in_turn(&nodes, &mut active),
                Some(_) => self.visit_in_batches(&nodes, &mut active),
            };
            nodes.clear();
            std::mem::swap(&mut nodes, &mut active);
            // Every move of a drifting boundary is marginal, and their list must not outgrow the graph.
            let longest_boundary = self.assignment.labels().len();
            if self.marginal.len() > longest_boundary {
                self.trim_marginal(longest_boundary);
            }
        }
        Ok(moved)
    }

    fn visit_in_turn(&mut self, nodes: &[u32], active: &mut Vec<u32>) -> bool {
        let mut moved = false;
        for &node in nodes {
            self.moved_share[node as usize] = 0.0;
            if let Some(step) = self.assignment.best_move(node) {
                self.note_if_marginal(step);
                moved |= self.try_move(step, active);
            }
        }
        moved
    }

    /// Each move is priced again before it is made, so none loses.
    fn visit_in_batches(&mut self, nodes: &[u32], active: &mut Vec<u32>) -> bool {
        let (edges, mut work, mut moved) = (&self.assignment.level().edges, 0, false);
        // `split_inclusive` looks at each node once, in order.
        let tasks = nodes.split_inclusive(|&node| {
            let before = work;
            work += edges.span(node).len() + NODE_WORK;
            before / ARCS_PER_TASK < work / ARCS_PER_TASK
        });
        for batch in tasks.collect::<Vec<_>>().chunks(TASKS_PER_BATCH) {
            let Some(brief) = self.brief.as_ref().filter(|_| !self.is_over()) else { break };
            let assignment = &*self.assignment;
            let propose = |task: &&[u32]| {
                let is_close = |step: &Move| step.gain > -MARGIN * assignment.gain_scale(*step);
                brief.weights.with(
                    || WeightsTo::new(assignment.k()),
                    |weights| {
                        task.iter()
                            .filter_map(|&node| assignment.propose(node, weights))
                            .filter(is_close)
                            .collect()
                    },
                )
            };
            let proposals: Vec<Vec<Move>> = batch.par_iter().with_max_len(1).map(propose).collect();
            for &node in batch.iter().copied().flatten() {
                self.moved_share[node as usize] = 0.0;
                self.assignment.work.add(edges.span(node).len() + NODE_WORK);
            }
            for step in proposals.into_iter().flatten() {
                self.note_if_marginal(step);
                if step.gain > 0.0
                    && self.assignment.admits(step)
                    && let Some(step) = self.assignment.repriced(step)
                {
                    moved |= self.try_move(step, active);
                }
            }
        }
        moved
    }

    #[inline]
    fn note_if_marginal(&mut self, step: Move) {
        let margin = step.gain.abs() / self.assignment.gain_scale(step);
        if margin < MARGIN {
            self.marginal.push((ordered(margin), step.node));
        }
    }

    #[inline]
    fn try_move(&mut self, step @ Move { node, .. }: Move, active: &mut Vec<u32>) -> bool {
        if step.gain <= 0.0 || step.gain.is_nan() || self.assignment.may_disconnect(node) {
            return false;
        }
        self.assignment.apply(step);
        let level = self.assignment.level();
        for (other, weight) in level.edges.neighbours(node) {
            let share = &mut self.moved_share[other as usize];
            if self.assignment.label(other) != step.to && *share < ACTIVATION {
                *share += (weight / level.volume[other as usize]) as f32;
                active.extend((*share >= ACTIVATION).then_some(other));
            }
        }
        true
    }
}
