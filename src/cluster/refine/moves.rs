//! The paper's refinement: move single nodes while that lowers the cost.

use super::Assignment;
use super::tuning::{FENCE, STIR};
use crate::cluster::{Cancelled, Control};

/// When a search stops short of a local optimum.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    pub(super) passes: u32,
    /// The work after which nothing new is begun.
    pub(super) budget: usize,
}

impl Effort {
    pub(super) const UNLIMITED: Self = Self { passes: u32::MAX, budget: usize::MAX };

    pub(super) fn one_pass(self) -> Self {
        Self { passes: self.passes.min(1), ..self }
    }
}

/// Makes passes until a local optimum, or until the `effort` is spent.
///
/// A pass visits the whole boundary, and follows up on the neighbours of what moved. Moves also
/// shift the totals of their clusters, so only a whole pass without a move proves the optimum. That
/// shift mostly tips nodes that were on the fence, so between two passes those settle alone.
pub(super) fn descend(
    assignment: &mut Assignment<'_>,
    Effort { passes, budget }: Effort,
    control: &Control,
) -> Result<(), Cancelled> {
    let limit = assignment.work.saturating_add(budget);
    let mut descent = Descent {
        stirred: vec![0.0; assignment.labels().len()],
        on_fence: Vec::new(),
        assignment,
        control,
    };
    for later_passes in (0..passes).rev() {
        if !descent.visit(descent.assignment.boundary().to_vec())? {
            break;
        }
        if later_passes > 0 {
            descent.settle_fence()?;
        }
        if descent.assignment.work > limit {
            break;
        }
    }
    Ok(())
}

struct Descent<'d, 'a> {
    assignment: &'d mut Assignment<'a>,
    /// The share of each node's volume that has moved since its last visit.
    stirred: Vec<f32>,
    on_fence: Vec<u32>,
    control: &'d Control,
}

impl Descent<'_, '_> {
    fn settle_fence(&mut self) -> Result<(), Cancelled> {
        loop {
            let mut nodes = std::mem::take(&mut self.on_fence);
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
        while !nodes.is_empty() {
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
        if step.gain.abs() < FENCE * self.assignment.stake(step) {
            self.on_fence.push(node);
        }
        if step.gain <= 0.0 || step.gain.is_nan() {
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
