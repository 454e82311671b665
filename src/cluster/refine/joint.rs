//! Moves of single nodes on all nested levels at once.

use super::tuning::JOINT_PASSES;
use super::{Assignment, Budget, Task};
use crate::cluster::Cancelled;
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::Grouping;

/// Lowers the sum of the costs of `levels`, each under the criterion of its task. They go from coarse to fine, and
/// still nest afterwards.
///
/// A coarser level is made of whole clusters of the finest, which may straddle its best boundaries. So where it
/// would have a node elsewhere, the finest may give up a little for that.
pub(crate) fn refine_jointly(
    tasks: &[Task<'_>],
    levels: Vec<Grouping>,
) -> Result<Vec<Grouping>, Cancelled> {
    let ([_, .., last], [.., finest]) = (tasks, &levels[..]) else { return Ok(levels) };
    let ancestors: Vec<_> = levels.iter().map(|level| finest.lift(&level.group)).collect();
    let assign = |(task, level): (&Task<'_>, Grouping)| {
        let mut assignment = Assignment::in_leaf_order(last.index, task.criterion, &level);
        task.guard_every_move(&mut assignment);
        assignment
    };
    let levels = tasks.iter().zip(levels).map(assign).collect();
    let mut joint = Joint { levels, ancestors, row: Accumulator::default() };
    for level in (0..tasks.len() - 1).filter(|&level| tasks[level].makes_moves()) {
        let budget = Budget::for_moves(&joint.levels[level]);
        for _ in 0..last.passes().min(JOINT_PASSES) {
            last.control.check()?;
            for node in joint.levels[level].boundary().to_vec() {
                if !budget.is_spent(&joint.levels[level]) {
                    joint.try_move(level, node);
                }
            }
        }
    }
    Ok(joint.levels.into_iter().map(Assignment::into_clusters).collect())
}

struct Joint<'a> {
    levels: Vec<Assignment<'a>>,
    /// For each level, its cluster that holds each of the finest.
    ancestors: Vec<Vec<u32>>,
    row: Accumulator,
}

impl Joint<'_> {
    /// Makes the best move of `node` on one `level`, if that also pays on all together.
    fn try_move(&mut self, level: usize, node: u32) {
        let Some(wish) = self.levels[level].best_move(node).filter(|it| it.gain > 0.0) else {
            return;
        };
        let finest = &self.levels[self.levels.len() - 1];
        if finest.cluster_size(node) - finest.size(node) < finest.criterion().sizes.least {
            return;
        }
        let arcs = finest.level().edges.neighbours(node);
        let work = arcs.len() * self.levels.len();
        self.row.start(finest.label(node), arcs.len());
        self.row.extend(arcs.map(|(to, weight)| WeightedArc { target: finest.label(to), weight }));
        let is_inside = |id: u32| self.ancestors[level][id as usize] == wish.to;
        let Some(target) = self.row.heaviest(is_inside) else { return };

        self.levels[level].work.add(work);
        let step =
            |(own, ids): (&Assignment<'_>, &Vec<u32>)| own.move_to(node, ids[target as usize]);
        let steps: Vec<_> = self.levels.iter().zip(&self.ancestors).map(step).collect();
        let pays = steps.iter().flatten().map(|step| step.gain).sum::<f64>() > 0.0;
        let mut moving = self.levels.iter_mut().zip(&steps).filter(|(_, step)| step.is_some());
        if pays && !moving.any(|(own, _)| own.may_disconnect(node)) {
            for (own, step) in self.levels.iter_mut().zip(steps) {
                step.into_iter().for_each(|step| own.apply(step));
            }
        }
    }
}
