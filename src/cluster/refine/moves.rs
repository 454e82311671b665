//! The paper's refinement: move single nodes while that lowers the cost.

use super::Assignment;
use super::tuning::{BRIEF_WORK, FENCE, FENCE_SHARE, FEW_ARCS, LEAST_FENCE, STIR};
use crate::cluster::ordered::ordered;
use crate::cluster::{Cancelled, Control};

/// Makes up to `passes` passes, and stops sooner at a local optimum.
///
/// A pass visits the whole boundary, and follows up on the neighbours of what moved. Moves also
/// shift the totals of their clusters, so only a whole pass without a move proves the optimum. That
/// shift mostly tips nodes that were on the fence, so between two passes those settle alone.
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
            descent.settle_fence()?;
        }
    }
    Ok(())
}

/// Like [`descend`], for a boundary that may be most of the graph. On a large graph it makes one pass,
/// from the contested nodes alone. That finds nearly all the gain, but proves nothing.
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
    let limit = assignment.work + BRIEF_WORK * assignment.arc_count();
    let mut descent = Descent { limit, ..Descent::new(assignment, control) };
    if descent.visit(seeds)? && passes > 1 {
        descent.settle_fence()?;
    }
    Ok(())
}

struct Descent<'d, 'a> {
    assignment: &'d mut Assignment<'a>,
    /// The share of each node's volume that has moved since its last visit.
    stirred: Vec<f32>,
    /// Nodes, after their best move's gain or loss as a share of its stake.
    on_fence: Vec<(u64, u32)>,
    /// The [work](Assignment::work) at which it stops.
    limit: usize,
    control: &'d Control,
}

impl<'d, 'a> Descent<'d, 'a> {
    fn new(assignment: &'d mut Assignment<'a>, control: &'d Control) -> Self {
        let stirred = vec![0.0; assignment.labels().len()];
        Self { assignment, stirred, on_fence: Vec::new(), limit: usize::MAX, control }
    }

    fn settle_fence(&mut self) -> Result<(), Cancelled> {
        loop {
            let most = LEAST_FENCE.max(self.assignment.boundary().len() / FENCE_SHARE);
            if self.on_fence.len() > most {
                self.on_fence.select_nth_unstable(most);
            }
            let mut nodes: Vec<u32> = self.on_fence.drain(..).take(most).map(|it| it.1).collect();
            nodes.sort();
            nodes.dedup();
            if !self.visit(nodes)? {
                self.on_fence.clear();
                return Ok(());
            }
        }
    }

    /// Visits `nodes`, then all that their moves stir up. Returns whether any moved.
    fn visit(&mut self, mut nodes: Vec<u32>) -> Result<bool, Cancelled> {
        let (mut next, mut moved) = (Vec::new(), false);
        while !nodes.is_empty() && self.assignment.work < self.limit {
            self.control.check()?;
            for node in nodes.drain(..) {
                moved |= self.try_move(node, &mut next);
            }
            std::mem::swap(&mut nodes, &mut next);
        }
        Ok(moved)
    }

    #[inline]
    fn try_move(&mut self, node: u32, stirred_up: &mut Vec<u32>) -> bool {
        self.stirred[node as usize] = 0.0;
        let Some(step) = self.assignment.best_move(node) else { return false };
        let margin = step.gain.abs() / self.assignment.stake(step);
        if margin < FENCE {
            self.on_fence.push((ordered(margin), node));
        }
        if step.gain <= 0.0 || step.gain.is_nan() || self.assignment.may_disconnect(node) {
            return false;
        }
        self.assignment.apply(step);
        let level = self.assignment.level();
        for (other, weight) in level.edges.neighbours(node) {
            let stir = &mut self.stirred[other as usize];
            if self.assignment.label(other) != step.to && *stir < STIR {
                *stir += (weight / level.volume[other as usize]) as f32;
                stirred_up.extend((*stir >= STIR).then_some(other));
            }
        }
        true
    }
}
