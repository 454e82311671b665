//! Faint communities, of which the Louvain method finds too many.
//!
//! Where a graph has little structure, the method stops at dozens of communities that no single merge
//! improves. Half as many are often better, but only once their nodes have had time to move.

use super::tuning::{FAINT, HOPELESS_LOSS};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::refine::{Assignment, Criterion, Search};
use crate::cluster::{Cancelled, Control};

/// Halves the `communities` of a component and refines them, for as long as that pays. `between` is
/// the graph between them, and `total` the volume of the whole graph. `None` if it never does.
pub(super) fn consolidate(
    component: &Level,
    communities: &Grouping,
    between: &Level,
    total: f64,
    control: &Control,
) -> Result<Option<Vec<u32>>, Cancelled> {
    let criterion = Criterion::modularity(total, 1.0);
    let share = between.volume.iter().sum::<f64>() / total;
    let modularity = |assignment: &Assignment<'_>| 1.0 - assignment.cost() / share;
    let assign = |level, labels: Vec<u32>| {
        let all = (0..labels.len() as u32).collect();
        Assignment::new(level, criterion, labels, communities.count, all)
    };
    // The small graph tells as much, and nearly every graph stops here.
    if modularity(&assign(between, between.edges.nodes().collect())) >= FAINT {
        return Ok(None);
    }
    let (mut best, mut search) =
        (assign(component, communities.group.clone()), Search::new(0, control));
    while best.k() >= 4 {
        let mut trial = best.fork();
        search.reduce(&mut trial, criterion, best.k().div_ceil(2))?;
        if modularity(&trial) < (1.0 - HOPELESS_LOSS) * modularity(&best) {
            break;
        }
        search.cycle(&mut trial)?;
        if trial.cost() >= best.cost() {
            break;
        }
        best = trial;
    }
    Ok((best.k() < communities.count).then(|| best.into_labels()))
}
