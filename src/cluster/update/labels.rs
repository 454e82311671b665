//! The labels of updated clusters.

use std::cmp::Reverse;

use foldhash::HashSet;

use crate::Strings;
use crate::cluster::Partition;
use crate::cluster::accumulator::NOWHERE;
use crate::cluster::cutter::Cutter;
use crate::cluster::given::{Given, by_id};
use crate::cluster::level::Grouping;
use crate::cluster::partition::flows;
use crate::graph::{id_order, inverse};

/// A new label has 15 digits. So it is above any id, keeps a column of integers one, and is exact as a float.
const NEW_LABELS: std::ops::Range<u64> = 100_000_000_000_000..1_000_000_000_000_000;

/// Hands the given labels on, and makes new ones.
///
/// A label that is gone leaves no trace in the next request, so counting on from the highest would use it again.
/// A new label is a hash instead, of the cluster's nodes and of all the labels that were given.
pub(super) struct Namer<'a> {
    cutter: Cutter<'a>,
    ids: &'a Strings,
    seed: blake3::Hasher,
    taken: HashSet<&'a str>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(cutter: Cutter<'a>, ids: &'a Strings, levels: &[Given<'a>]) -> Self {
        let (mut seed, mut taken) = (blake3::Hasher::new(), HashSet::default());
        for given in levels {
            for label in (0..given.k() as u32).map(|id| given.label(id)).chain(given.unused()) {
                add(&mut seed, label);
                taken.insert(label);
            }
        }
        Self { cutter, ids, seed, taken }
    }

    /// The `clusters` under their ids: a label from 0 to k − 1 is its cluster's, and the others take those left.
    pub(super) fn numbered(&self, given: &Given<'_>, clusters: &Grouping) -> Grouping {
        let (labels, _) = self.labels(given, clusters);
        clusters.then(&Grouping {
            group: inverse(&by_id(&id_order(&labels), &labels)),
            count: clusters.count,
        })
    }

    pub(super) fn annotate(&self, given: &Given<'_>, partition: Partition) -> Partition {
        let clusters = Grouping { group: partition.labels.clone(), count: partition.k() };
        let (labels, heirs) = self.labels(given, &clusters);
        given.annotate_as(&self.cutter.index.layout, partition, labels, &heirs)
    }

    /// The label of each cluster, and the heir of each given one. Neither depends on the ids of `clusters`.
    fn labels(&self, given: &Given<'_>, clusters: &Grouping) -> (Strings, Vec<u32>) {
        let members = clusters.members(clusters.nodes());
        let mut overlaps = flows(given.ids(), &clusters.group);
        overlaps.retain(|overlap| overlap.from != NOWHERE);
        overlaps.sort_by_key(|it| (Reverse(it.size), it.from, members.of(it.to as usize)[0]));
        // A label goes only to the cluster with most of its nodes, and is gone if that has a better one.
        let (mut heirs, mut inherited) = (vec![None; given.k()], vec![None; clusters.count]);
        for overlap in overlaps {
            heirs[overlap.from as usize].get_or_insert_with(|| {
                let is_heir =
                    *inherited[overlap.to as usize].get_or_insert(overlap.from) == overlap.from;
                if is_heir { overlap.to } else { NOWHERE }
            });
        }
        let (mut labels, mut new) = (Strings::default(), HashSet::default());
        for (id, inherited) in inherited.into_iter().enumerate() {
            match inherited {
                Some(from) => labels.push(given.label(from)),
                None => labels.push(&self.new_label(members.of(id), &mut new)),
            }
        }
        (labels, heirs.into_iter().map(|heir| heir.unwrap_or(NOWHERE)).collect())
    }

    /// A label for the cluster of these positions that was not given, and is not among the `new` ones so far.
    fn new_label(&self, members: &[u32], new: &mut HashSet<u64>) -> String {
        let mut hasher = self.seed.clone();
        members.iter().for_each(|&at| {
            add(&mut hasher, self.ids.get(self.cutter.index.layout.node[at as usize]))
        });
        let (mut stream, mut bytes) = (hasher.finalize_xof(), [0; 8]);
        loop {
            stream.fill(&mut bytes);
            let number =
                NEW_LABELS.start + u64::from_le_bytes(bytes) % (NEW_LABELS.end - NEW_LABELS.start);
            if !self.taken.contains(&*number.to_string()) && new.insert(number) {
                return number.to_string();
            }
        }
    }
}

fn add(hasher: &mut blake3::Hasher, text: &str) {
    hasher.update(&(text.len() as u64).to_le_bytes()).update(text.as_bytes());
}
