//! From given labels to a partition that refinement can start from.

use std::cmp::Reverse;

use super::accumulator::{Accumulator, NOWHERE, WeightedArc};
use super::layout::Layout;
use super::ordered::ordered;
use super::{Partition, RequestError};
use crate::advice::Message;
use crate::graph::{id_order, numeral};
use crate::{Labels, Strings, Warning};

/// A partition reports this many of its largest moves.
const REPORTED_MOVES: usize = 50;
/// Each reported move names this many of its nodes.
const REPORTED_NODES: usize = 10;

/// What a partition owes to the labels that it came from.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Provenance {
    /// The given label of each cluster.
    pub(super) labels: Strings,
    /// How many nodes have left their cluster.
    pub(super) moved: usize,
    pub(super) moves: Vec<Moves>,
}

/// The nodes that were given one cluster and ended in another.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Moves {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) size: usize,
    /// The moved nodes of highest degree.
    pub(crate) top_nodes: Vec<u32>,
}

/// Given labels as cluster ids.
pub(super) struct Given<'a> {
    /// The id at each position, or [`NOWHERE`] for a node without a label.
    ids: Vec<u32>,
    /// The label of each id.
    texts: Strings,
    warnings: &'a [Warning],
}

impl<'a> Given<'a> {
    /// Numbers the labels of the first `nodes` positions. Labels that no such node has make no cluster.
    pub(super) fn new(
        layout: &Layout,
        nodes: usize,
        labels: &'a Labels,
    ) -> Result<Self, RequestError> {
        let places = layout.node[..nodes].iter().map(|&node| labels.place(node));
        let is_used = used_labels(layout, nodes, labels);
        if !is_used.contains(&true) {
            let message = Message::new("none of the nodes to cluster has a label; give some, or ");
            return Err(RequestError(message.then("leave out ").blame("components")));
        }
        let mut used = id_order(labels.texts());
        used.retain(|&place| is_used[place as usize]);
        let by_id = by_id(&used, labels.texts());
        let mut id_of = vec![NOWHERE; is_used.len()];
        by_id.iter().zip(0..).for_each(|(&place, id)| id_of[place as usize] = id);
        Ok(Self {
            ids: places.map(|place| place.map_or(NOWHERE, |at| id_of[at as usize])).collect(),
            texts: by_id.iter().map(|&place| labels.texts().get(place)).collect(),
            warnings: &labels.warnings,
        })
    }

    /// The [`k`](Self::k) that the labels come to, which the choice of a tree needs beforehand.
    pub(super) fn count(layout: &Layout, nodes: usize, labels: &Labels) -> usize {
        used_labels(layout, nodes, labels).into_iter().filter(|&is_used| is_used).count()
    }

    pub(super) fn k(&self) -> usize {
        self.texts.len()
    }

    /// An id for every position. Nodes without one join the cluster that they share most weight with,
    /// outward from those that have one. A component without any joins the smallest cluster.
    pub(super) fn completed(&self, layout: &Layout) -> Vec<u32> {
        let (graph, mut ids) = (&layout.graph.edges, self.ids.clone());
        let mut wave: Vec<u32> =
            (0..).zip(&ids).filter(|it| *it.1 == NOWHERE).map(|it| it.0).collect();
        let mut row = Accumulator::default();
        while !wave.is_empty() {
            let favourite = |&node: &u32| {
                let arcs = graph.neighbours(node);
                // The row belongs to no cluster, so that none is left out of it.
                row.start(self.k() as u32, arcs.len());
                row.extend(
                    arcs.map(|(to, weight)| WeightedArc { target: ids[to as usize], weight }),
                );
                let heaviest =
                    row.arcs().iter().max_by(|a, b| f64::total_cmp(&{ a.weight }, &{ b.weight }));
                heaviest.map(|arc| (node, arc.target))
            };
            let joined: Vec<(u32, u32)> = wave.iter().filter_map(favourite).collect();
            joined.iter().for_each(|&(node, id)| ids[node as usize] = id);
            let beside = joined.iter().flat_map(|&(node, _)| graph.row(node));
            wave = beside.copied().filter(|&node| ids[node as usize] == NOWHERE).collect();
            wave.sort_unstable();
            wave.dedup();
        }
        let mut sizes = vec![0u32; self.k()];
        ids.iter().filter(|&&id| id != NOWHERE).for_each(|&id| sizes[id as usize] += 1);
        let smallest = (0..).zip(sizes).min_by_key(|&(_, size)| size).map_or(0, |(id, _)| id);
        ids.iter_mut().filter(|id| **id == NOWHERE).for_each(|id| *id = smallest);
        ids
    }

    /// Adds to `partition` what it owes to the labels.
    pub(super) fn annotate(self, layout: &Layout, mut partition: Partition) -> Partition {
        let pairs = self.ids.iter().zip(&partition.labels).enumerate();
        let mut moved: Vec<_> = pairs
            .filter(|&(_, (&from, &to))| from != NOWHERE && from != to)
            .map(|(at, (&from, &to))| {
                ([from, to], Reverse(ordered(layout.graph.volume[at])), layout.node[at])
            })
            .collect();
        moved.sort_unstable();
        let mut groups: Vec<_> = moved.chunk_by(|a, b| a.0 == b.0).collect();
        groups.sort_by_key(|group| Reverse(group.len()));
        let moves = groups.into_iter().take(REPORTED_MOVES).map(|group| {
            let ([from, to], ..) = group[0];
            let top_nodes = group.iter().take(REPORTED_NODES).map(|&(.., node)| node).collect();
            Moves { from, to, size: group.len(), top_nodes }
        });
        let given = Provenance { labels: self.texts, moved: moved.len(), moves: moves.collect() };
        partition.warnings.splice(..0, self.warnings.iter().cloned());
        Partition { given: Some(given), ..partition }
    }
}

/// For each label, whether one of the first `nodes` positions has it.
fn used_labels(layout: &Layout, nodes: usize, labels: &Labels) -> Vec<bool> {
    let mut is_used = vec![false; labels.texts().len()];
    let places = layout.node[..nodes].iter().filter_map(|&node| labels.place(node));
    places.for_each(|place| is_used[place as usize] = true);
    is_used
}

/// Orders labels by their ids. One that is a valid id keeps it, and the others take those left in turn.
fn by_id(places: &[u32], texts: &Strings) -> Vec<u32> {
    let (mut by_id, mut others) = (vec![None; places.len()], Vec::new());
    for &place in places {
        let own = numeral(texts.get(place)).and_then(|id| by_id.get_mut(usize::try_from(id).ok()?));
        match own {
            Some(own) => *own = Some(place),
            None => others.push(place),
        }
    }
    let mut others = others.into_iter();
    by_id.into_iter().filter_map(|place| place.or_else(|| others.next())).collect()
}
