//! The paper's refinement: move single nodes while that lowers the cost.

use super::Assignment;
use crate::cluster::{Cancelled, Control};

/// Makes up to `passes` passes, and stops sooner at a local optimum.
///
/// A pass visits the whole boundary, and then follows up on the neighbours of what moved. Moves also
/// shift the totals of their clusters, so only a whole pass without a move proves the optimum.
pub(super) fn descend(
    assignment: &mut Assignment<'_>,
    passes: u32,
    control: &Control,
) -> Result<(), Cancelled> {
    let edges = &assignment.level().edges;
    let mut listed = vec![false; assignment.labels().len()];
    let (mut visiting, mut next) = (Vec::new(), Vec::new());
    for _ in 0..passes {
        visiting.extend_from_slice(assignment.boundary());
        let mut moved = false;
        while !visiting.is_empty() {
            control.check()?;
            for node in visiting.drain(..) {
                listed[node as usize] = false;
                let Some(step) = assignment.best_move(node).filter(|step| step.gain > 0.0) else {
                    continue;
                };
                assignment.apply(step);
                moved = true;
                for &other in edges.row(node) {
                    let stays_apart = assignment.labels()[other as usize] != step.to;
                    if stays_apart && !std::mem::replace(&mut listed[other as usize], true) {
                        next.push(other);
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
