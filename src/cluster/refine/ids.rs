//! Keeping ids with the bulk of their nodes, so that they stay comparable across k and modes.

use std::cmp::Reverse;

use super::Assignment;
use crate::cluster::partition::flows;

/// Gives each cluster the id of one in the `earlier` labels, the largest overlaps first.
pub(super) fn follow_ids(assignment: &mut Assignment<'_>, earlier: &[u32]) {
    let k = assignment.k();
    let mut overlaps = flows(assignment.labels(), earlier);
    overlaps.sort_by_key(|overlap| (Reverse(overlap.size), overlap.from != overlap.to));
    let (mut id_of, mut is_taken) = (vec![None; k], vec![false; k]);
    for overlap in overlaps {
        if id_of[overlap.from as usize].is_none() && !is_taken[overlap.to as usize] {
            id_of[overlap.from as usize] = Some(overlap.to);
            is_taken[overlap.to as usize] = true;
        }
    }
    let mut free = (0..k as u32).filter(|&id| !is_taken[id as usize]);
    let ids: Vec<u32> = id_of.into_iter().filter_map(|id| id.or_else(|| free.next())).collect();
    if !ids.is_sorted() {
        assignment.rename(k, &ids);
    }
}
