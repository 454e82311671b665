//! Finding a cluster for the nodes that have none: new nodes, and those that have lost touch with theirs.

use std::ops::AddAssign;

use super::side::Side;
use super::tuning::{BLENDED, LEAST_FOUNDERS, WAITING_RATIO, WORTH_A_PART};
use super::{Place, Update};
use crate::cluster::Cancelled;
use crate::cluster::CutOptions;
use crate::cluster::accumulator::NOWHERE;
use crate::cluster::cutter::Cutter;
use crate::cluster::given::join_neighbours;
use crate::cluster::level::Grouping;
use crate::cluster::nested::Division;
use crate::cluster::pieces::pieces;
use crate::cluster::refine::Fragments;

impl Update<'_> {
    /// Completes `ids`, in which newcomers are [`NOWHERE`]. No cluster of the result is too large.
    pub(super) fn place(self, mut ids: Vec<u32>) -> Result<Grouping, Cancelled> {
        self.found_clusters(&mut ids);
        let limits = self.cutter.limits();
        if limits.has_most() {
            self.make_room(&mut ids)?;
        }
        let sizes = sums_by(&ids, self.sizes).into_iter();
        let mut room: Vec<u64> = sizes.map(|size| limits.most.saturating_sub(size)).collect();
        join_neighbours(&self.level.edges, &mut ids, &mut room, |node| self.sizes[node as usize]);
        // The others have no neighbour with room. The new cut's clusters are small enough for them.
        let (pieces, k) = (self.with_newcomers(&ids), room.len() as u32);
        let ids = ids
            .iter()
            .zip(pieces.group)
            .map(|(&id, piece)| if id == NOWHERE { k + piece } else { id });
        Ok(Grouping::from_labels(ids.collect()))
    }

    /// Places the fragments of clusters that must be connected, as if they were newcomers.
    pub(super) fn mend(self, clusters: Grouping) -> Result<Grouping, Cancelled> {
        let clusters = match self.place == Place::LastCapped && self.makes_moves() {
            true => self.cutter.in_one_piece(clusters),
            false => clusters,
        };
        let is_due = self.cutter.options.keeps_connected();
        let Some(fragments) = is_due.then(|| Fragments::of(&self.assignment(&clusters))).flatten()
        else {
            return Ok(clusters);
        };
        let ids = (0..)
            .zip(clusters.group)
            .map(|(node, id)| if fragments.contain(node) { NOWHERE } else { id });
        self.place(ids.collect())
    }

    /// Gives a new id to each group of newcomers that is large enough, and that blends with no cluster.
    fn found_clusters(self, ids: &mut [u32]) {
        let (old_counts, groups) = (sums_by(ids, self.counts), self.with_newcomers(ids));
        let mut next = old_counts.len() as u32;
        let least = LEAST_FOUNDERS.min(typical(old_counts) / 2).max(3);

        let (mut group_ids, sizes) =
            (groups.lift(ids), groups.sums(|node| self.sizes[node as usize]));
        let counts = groups.sums(|node| self.counts[node as usize]);
        let founders: Vec<u32> = (0..groups.count)
            .filter(|&group| group_ids[group] == NOWHERE && counts[group] >= least)
            .filter(|&group| sizes[group] >= self.cutter.limits().least)
            .map(|group| group as u32)
            .collect();
        if founders.is_empty() {
            return;
        }
        let between = self.contract(&groups);
        let sides = Side::all(&between);
        let is_apart = |&group: &u32| {
            let mut old = between
                .edges
                .neighbours(group)
                .filter(|&(to, _)| group_ids[to as usize] != NOWHERE);
            old.all(|(to, tie)| sides[group as usize].blend(sides[to as usize], tie) < BLENDED)
        };
        for group in founders.into_iter().filter(is_apart).collect::<Vec<_>>() {
            (group_ids[group as usize], next) = (next, next + 1);
        }
        ids.copy_from_slice(&groups.project(&group_ids));
    }

    /// Divides each cluster that is too large, or that has no room for its newcomers and for the nodes that already
    /// wait beside it.
    fn make_room(self, ids: &mut [u32]) -> Result<(), Cancelled> {
        let (most, sizes) = (self.cutter.limits().most, sums_by(ids, self.sizes));
        let mean = self.sizes.iter().sum::<u64>() / self.sizes.len() as u64;
        let waits = |&size: &u64| self.makes_moves() && size <= (most / WAITING_RATIO).max(mean);
        let unless_waiting =
            |&id: &u32| if sizes.get(id as usize).is_some_and(waits) { NOWHERE } else { id };
        let mut joined: Vec<u32> = ids.iter().map(unless_waiting).collect();
        join_neighbours(&self.level.edges, &mut joined, &mut vec![u64::MAX; sizes.len()], |_| 1);
        // One more group holds the nodes that no cluster reaches.
        joined.iter_mut().for_each(|id| *id = (*id).min(sizes.len() as u32));
        let crowds = Grouping { group: joined, count: sizes.len() + 1 };

        let (wanted, newcomers) = (
            self.cutter.index.sizes_of(&crowds),
            crowds.sums(|at| u32::from(ids[at as usize] == NOWHERE)),
        );
        let most_parts = |id: usize| match sizes.get(id) {
            Some(&size) if size > most => u64::MAX,
            Some(_) if self.makes_moves() && newcomers[id] > 0 => {
                1 + wanted[id].saturating_sub(most) / mean / WORTH_A_PART
            }
            _ => 1,
        };
        let division = |id: usize| {
            if wanted[id].div_ceil(most) > 2 { Division::Capped } else { Division::Fewest }
        };
        let divisions: Vec<_> =
            (0..crowds.count).map(|id| (most_parts(id) > 1).then(|| division(id))).collect();
        if divisions.iter().all(Option::is_none) {
            return Ok(());
        }
        // The least size is met afterwards, with all clusters to choose from.
        let options = CutOptions { min_size: None, ..self.cutter.options };
        let parts = Cutter { options, ..self.cutter }.divide(&crowds, &divisions)?;

        let counts = Grouping { group: parts.lift(&crowds.group), count: crowds.count }.counts();
        for ((id, &crowd), part) in ids.iter_mut().zip(&crowds.group).zip(parts.group) {
            if divisions[crowd as usize].is_some()
                && u64::from(counts[crowd as usize]) <= most_parts(crowd as usize)
            {
                *id = sizes.len() as u32 + part;
            }
        }
        Ok(())
    }

    /// A group for each id, and one for each connected piece of newcomers that the new cut has together.
    fn with_newcomers(self, ids: &[u32]) -> Grouping {
        let key = |(&id, &fresh): (&u32, &u32)| if id == NOWHERE { fresh + 1 } else { 0 };
        let keys = Grouping::from_labels(ids.iter().zip(self.fresh).map(key).collect());
        let pieces = pieces(&self.level.edges, &keys.group, keys.count);
        let label = |(&id, piece): (&u32, u32)| {
            if id == NOWHERE { piece } else { pieces.count as u32 + id }
        };
        Grouping::from_labels(ids.iter().zip(pieces.group.iter().copied()).map(label).collect())
    }
}

/// For each id up to the highest, the sum of its nodes' `values`.
fn sums_by<T: Copy + Default + AddAssign>(ids: &[u32], values: &[T]) -> Vec<T> {
    let mut sums = Vec::new();
    for (&id, &value) in ids.iter().zip(values).filter(|&(&id, _)| id != NOWHERE) {
        sums.resize(sums.len().max(id as usize + 1), T::default());
        sums[id as usize] += value;
    }
    sums
}

/// The size of the median node's cluster.
fn typical(mut sizes: Vec<u32>) -> u32 {
    sizes.sort_unstable();
    let (half, mut nodes) = (sizes.iter().sum::<u32>() / 2, 0);
    let passes_half = |size: &u32| {
        nodes += size;
        nodes > half
    };
    sizes.into_iter().find(passes_half).unwrap_or(0)
}
