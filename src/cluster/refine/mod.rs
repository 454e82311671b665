//! Lowering the cut of a partition.

mod assignment;
mod level;
mod moves;

pub(super) use assignment::Assignment;
pub(super) use level::Level;

use super::{Cancelled, Control, CutOptions, Refine};

pub(super) fn refine<'a>(
    mut assignment: Assignment<'a>,
    options: &CutOptions,
    control: &Control,
) -> Result<Assignment<'a>, Cancelled> {
    if options.refine != Refine::None {
        assignment.set_balance(options.balance);
        moves::descend(&mut assignment, options.max_iterations.unwrap_or(u32::MAX), control)?;
    }
    Ok(assignment)
}
