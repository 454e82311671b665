//! Faint communities, of which the Louvain method finds too many.
//!
//! Where a graph has little structure, the method stops at dozens of communities that no single move
//! or merge improves. A handful are often better, but only once their nodes have had time to move.

use rayon::prelude::*;

use super::louvain::loss;
use super::sweep::Sweeps;
use super::tuning::{EXACT_LINKAGE, FAINT, FEW_COMMUNITIES, SWEEPS_UP};
use super::{Merit, linkage, order};
use crate::cluster::dendrogram::{Dendrogram, labels_of};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

/// Merges the `communities` of a component down to a few, and anneals those. `between` is the graph
/// between them. `None` if they are clear as they are, or no worse.
pub(super) fn consolidate(
    component: &Level,
    communities: &Grouping,
    between: &Level,
    merit: Merit,
    control: &Control,
) -> Result<Option<Vec<u32>>, Cancelled> {
    let (count, scale) = (communities.count, merit.total());
    let before = loss(between, &between.edges.nodes().collect::<Vec<_>>(), scale);
    if count == 1 || 1.0 - before / between.volume.iter().sum::<f64>() >= FAINT {
        return Ok(None);
    }
    let mut joins = linkage::join_all(between.clone(), merit, EXACT_LINKAGE);
    order::cap_merits(&mut joins, count);
    let (tree, position) = Dendrogram::new(order::merges(&joins, between.volume.clone(), merit));
    let by_position = communities.then(&Grouping { group: position, count });

    let sweeps = Sweeps { scale, most: SWEEPS_UP, backward: false, control };
    let try_with = |k| {
        let mut labels = by_position.project(&labels_of(&tree.cut(count, k)));
        sweeps.anneal(component, &mut labels)?;
        Ok((loss(component, &labels, scale), labels))
    };
    let mut ks = FEW_COMMUNITIES.map(|few| few.min(count)).to_vec();
    ks.dedup();
    let trials: Vec<_> = ks.into_par_iter().map(try_with).collect::<Result<_, _>>()?;
    let best = trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.filter(|&(after, _)| after < before).map(|(_, labels)| labels))
}
