//! The paper's refinement: move single nodes while that lowers the cost.

use super::Assignment;
use crate::cluster::{Cancelled, Control};

/// A node is visited again once this share of its volume has moved, so that a hub is not read for
/// the sake of each neighbour.
const STIR: f32 = 0.06;

/// Makes up to `passes` passes, and stops sooner at a local optimum.
///
/// A pass visits the whole boundary, and then follows up on the neighbours of what moved. Moves also
/// shift the totals of their clusters, so only a whole pass without a move proves the optimum.
pub(super) fn descend(
    assignment: &mut Assignment<'_>,
    passes: u32,
    control: &Control,
) -> Result<(), Cancelled> {
    let level = assignment.level();
    let mut stirred = vec![0.0; assignment.labels().len()];
    let (mut visiting, mut next) = (Vec::new(), Vec::new());
    for _ in 0..passes {
        visiting.extend_from_slice(assignment.boundary());
        let mut moved = false;
        while !visiting.is_empty() {
            control.check()?;
            for node in visiting.drain(..) {
                stirred[node as usize] = 0.0;
                let Some(step) = assignment.best_move(node).filter(|step| step.gain > 0.0) else {
                    continue;
                };
                assignment.apply(step);
                moved = true;
                for (other, weight) in level.edges.neighbours(node) {
                    let stir = &mut stirred[other as usize];
                    if assignment.label(other) != step.to && *stir < STIR {
                        *stir += (weight / level.volume[other as usize]) as f32;
                        next.extend((*stir >= STIR).then_some(other));
                    }
                }
            }
            std::mem::swap(&mut visiting, &mut next);
        }
        if !moved {
            break;
        }
    }
    Ok(())
}
