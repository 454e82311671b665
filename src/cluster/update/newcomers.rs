//! Finding a cluster for the nodes that have none: new nodes, and those that have lost touch with theirs.

use super::Update;
use super::regroup::Side;
use super::tuning::{BLENDED, LEAST_FOUNDERS, ROOMY};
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
        let most = self.cutter.limits().most;
        if most < u32::MAX {
            self.make_room(&mut ids)?;
        }
        let mut room: Vec<u32> = self.sizes_of(&ids).into_iter().map(|size| most - size).collect();
        join_neighbours(&self.level.edges, &mut ids, &mut room);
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
        let is_last_level = self.is_among_levels && self.cutter.options.max_size.is_some();
        let clusters = match is_last_level && self.makes_moves() {
            true => self.cutter.in_one_piece(clusters),
            false => clusters,
        };
        let is_due = self.cutter.options.keeps_connected() && self.cutter.limits().least == 1
            || self.cutter.options.keeps_connected();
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
        let (mut typical, groups) = (self.sizes_of(ids), self.with_newcomers(ids));
        let mut next = typical.len() as u32;
        typical.sort_unstable();
        let half = typical.iter().sum::<u32>() / 2;
        let sums =
            typical.iter().scan(0, |sum, &size| Some((std::mem::replace(sum, *sum + size), size)));
        let typical =
            sums.take_while(|&(before, _)| before <= half).last().map_or(0, |(_, size)| size);
        let least = LEAST_FOUNDERS.min(typical / 2).max(3).max(self.cutter.limits().least);

        let (mut group_ids, sizes) =
            (groups.lift(ids), groups.sums(|node| self.sizes[node as usize]));
        let founders: Vec<u32> = (0..groups.count)
            .filter(|&group| group_ids[group] == NOWHERE && sizes[group] >= least)
            .map(|group| group as u32)
            .collect();
        if founders.is_empty() {
            return;
        }
        let between = self.contract(&groups);
        let sides: Vec<Side> =
            between.edges.nodes().map(|group| Side::of(&between, group)).collect();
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

    /// Divides the clusters that are too large, and those that their newcomers would make so, if they come apart well.
    fn make_room(self, ids: &mut [u32]) -> Result<(), Cancelled> {
        let (most, before) = (self.cutter.limits().most, self.sizes_of(ids));
        let mut joined = ids.to_vec();
        join_neighbours(&self.level.edges, &mut joined, &mut vec![u32::MAX; before.len()]);
        // One more group holds the nodes that no cluster reaches.
        joined.iter_mut().for_each(|id| *id = (*id).min(before.len() as u32));
        let crowded = Grouping { group: joined, count: before.len() + 1 };
        let division = |(&before, after): (&u32, u32)| match after.div_ceil(most) {
            _ if before <= most && !self.makes_moves() => None,
            0 | 1 => None,
            2 => Some(Division::Fewest),
            _ => Some(Division::Capped),
        };
        let divisions: Vec<_> =
            before.iter().zip(crowded.sizes()).map(division).chain([None]).collect();
        if divisions.iter().all(Option::is_none) {
            return Ok(());
        }
        // The least size is met afterwards, with all clusters to choose from.
        let options = CutOptions { min_size: None, ..self.cutter.options };
        let parts = Cutter { options, ..self.cutter }.divide(&crowded, &divisions)?;

        let (between, parents) = (self.contract(&parts), parts.lift(&crowded.group));
        let mut is_kept: Vec<bool> = divisions.iter().map(Option::is_some).collect();
        for (part, size) in between.edges.nodes().zip(parts.sizes()).filter(|&(_, size)| size > 0) {
            let (parent, own) = (parents[part as usize], Side::of(&between, part));
            let mut siblings =
                between.edges.neighbours(part).filter(|&(to, _)| parents[to as usize] == parent);
            let is_blended =
                siblings.any(|(to, tie)| own.blend(Side::of(&between, to), tie) > ROOMY);
            let _ = size;
            if is_blended && before.get(parent as usize).is_some_and(|&size| size <= most) {
                is_kept[parent as usize] = false;
            }
        }
        for (id, &part) in ids.iter_mut().zip(&parts.group) {
            if is_kept[parents[part as usize] as usize] {
                *id = before.len() as u32 + part;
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

    /// The size of each id up to the highest.
    fn sizes_of(self, ids: &[u32]) -> Vec<u32> {
        let mut sizes = Vec::new();
        for (&id, size) in ids.iter().zip(self.sizes).filter(|&(&id, _)| id != NOWHERE) {
            sizes.resize(sizes.len().max(id as usize + 1), 0);
            sizes[id as usize] += size;
        }
        sizes
    }
}
