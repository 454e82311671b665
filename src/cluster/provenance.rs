//! What a partition owes to the labels that it came from.

use std::cmp::Reverse;

use super::Partition;
use super::accumulator::NOWHERE;
use super::given::Given;
use super::layout::Layout;
use super::ordered::ordered;
use crate::Strings;

/// A partition sums up this many of its largest moves.
const REPORTED_MOVES: usize = 50;
/// Each of those names this many of its nodes.
const REPORTED_NODES: usize = 10;

/// What an update has done to a cluster.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Change {
    /// It has exactly the nodes that were given its label.
    Same,
    /// It has gained or lost nodes.
    Changed,
    /// No node was given its label.
    New,
}

/// The nodes that were given one cluster and ended in another.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Moves {
    /// The cluster that now has their given label, unless that is gone.
    pub(crate) from: Option<u32>,
    pub(crate) to: u32,
    pub(crate) size: usize,
    /// The moved nodes of highest degree.
    pub(crate) top_nodes: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Provenance {
    /// The label of each cluster.
    labels: Strings,
    /// The given labels that no cluster has.
    gone: Strings,
    changes: Vec<Change>,
    /// Each node that has moved or had no label, ascending, with the label that it had: a place in `labels`
    /// followed by `gone`, or [`NOWHERE`].
    moved: Vec<[u32; 2]>,
    moves: Vec<Moves>,
}

impl Provenance {
    /// For clusters that have these `labels`, and these `ids` by position. `heirs` has, for each of the `given`
    /// clusters, the one that has its label or [`NOWHERE`].
    pub(super) fn new(
        layout: &Layout,
        given: &Given<'_>,
        ids: &[u32],
        labels: Strings,
        heirs: &[u32],
    ) -> Self {
        let (mut changes, mut gone) = (vec![Change::New; labels.len()], Strings::default());
        let mut places = heirs.to_vec();
        for (id, place) in (0..).zip(&mut places) {
            if let Some(change) = changes.get_mut(*place as usize) {
                *change = if given.has_lost(id) { Change::Changed } else { Change::Same };
            } else {
                *place = (labels.len() + gone.len()) as u32;
                gone.push(given.label(id));
            }
        }
        given.unused().for_each(|label| gone.push(label));

        let before = given.ids().iter().map(|&id| *places.get(id as usize).unwrap_or(&NOWHERE));
        let pairs = before.zip(ids).enumerate().filter(|&(_, (from, &to))| from != to);
        let mut moved: Vec<_> = pairs
            .map(|(at, (from, &to))| {
                ([from, to], Reverse(ordered(layout.graph.volume[at])), layout.node[at])
            })
            .collect();
        for id in moved.iter().flat_map(|&(ids, ..)| ids) {
            if let Some(change @ Change::Same) = changes.get_mut(id as usize) {
                *change = Change::Changed;
            }
        }

        moved.sort_unstable();
        let groups = moved.chunk_by(|a, b| a.0 == b.0);
        let mut groups: Vec<_> = groups.filter(|group| group[0].0[0] != NOWHERE).collect();
        groups.sort_by_key(|group| Reverse(group.len()));
        let moves = groups.into_iter().take(REPORTED_MOVES).map(|group| {
            let ([from, to], ..) = group[0];
            let from = Some(from).filter(|&from| (from as usize) < labels.len());
            let top_nodes = group.iter().take(REPORTED_NODES).map(|&(.., node)| node).collect();
            Moves { from, to, size: group.len(), top_nodes }
        });
        let moves = moves.collect();
        let mut moved: Vec<_> = moved.iter().map(|&([from, _], _, node)| [node, from]).collect();
        moved.sort_unstable();
        Self { labels, gone, changes, moved, moves }
    }

    pub(super) fn heap_size(&self) -> usize {
        self.labels.heap_size()
            + self.gone.heap_size()
            + size_of_val(&*self.changes)
            + size_of_val(&*self.moved)
    }
}

impl Partition {
    /// The label of `cluster`, if the partition comes [from labels](super::Hierarchy::partition_from). It is one
    /// of those given, unless the cluster is [new](Change::New).
    pub fn given_label(&self, cluster: u32) -> Option<&str> {
        let given = self.given.as_ref().filter(|_| (cluster as usize) < self.k())?;
        Some(given.labels.get(cluster))
    }

    /// If it comes from given labels, how many nodes that had one are now in another cluster.
    pub fn moved(&self) -> Option<usize> {
        Some(self.given.as_ref()?.moved.iter().filter(|&&[_, from]| from != NOWHERE).count())
    }

    /// Each node that has left its given cluster or was given none, ascending, with its label before and now.
    pub fn moved_nodes(&self) -> impl Iterator<Item = (u32, Option<&str>, &str)> + Clone {
        self.given.iter().flat_map(move |Provenance { labels, gone, moved, .. }| {
            moved.iter().filter_map(move |&[node, from]| {
                let before = match from.checked_sub(labels.len() as u32) {
                    _ if from == NOWHERE => None,
                    Some(place) => Some(gone.get(place)),
                    None => Some(labels.get(from)),
                };
                Some((node, before, labels.get(self.label(node)?)))
            })
        })
    }

    /// Where most of the [moved](Self::moved) nodes went, the largest group first.
    pub(crate) fn moves(&self) -> Option<&[Moves]> {
        self.given.as_ref().map(|given| &*given.moves)
    }

    /// What has become of `cluster`, if the partition is an [update](super::CutOptions::update).
    pub fn change(&self, cluster: u32) -> Option<Change> {
        self.updated()?.changes.get(cluster as usize).copied()
    }

    /// The given labels that no node has any more, if the partition is an [update](super::CutOptions::update).
    pub fn gone(&self) -> Option<&Strings> {
        Some(&self.updated()?.gone)
    }

    fn updated(&self) -> Option<&Provenance> {
        self.given.as_ref().filter(|_| self.options.update)
    }
}
