//! From given labels to a partition that refinement can start from.

use super::accumulator::{Accumulator, NOWHERE, WeightedArc};
use super::layout::Layout;
use super::level::Grouping;
use super::provenance::Provenance;
use super::{Partition, RequestError};
use crate::advice::Message;
use crate::graph::{Adjacency, id_order, numeral};
use crate::{Labels, Strings};

/// Given labels as cluster ids.
pub(super) struct Given<'a> {
    /// The id at each position, or [`NOWHERE`] for a node without a label.
    ids: Vec<u32>,
    labels: &'a Labels,
    /// The place among the texts of `labels` of each id, and then of the labels that make no cluster.
    places: Vec<u32>,
    k: usize,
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
        let (used, unused): (Vec<u32>, Vec<u32>) =
            id_order(labels.texts()).into_iter().partition(|&place| is_used[place as usize]);
        let by_id = by_id(&used, labels.texts());
        let mut id_of = vec![NOWHERE; is_used.len()];
        by_id.iter().zip(0..).for_each(|(&place, id)| id_of[place as usize] = id);
        let ids = places.map(|place| place.map_or(NOWHERE, |at| id_of[at as usize])).collect();
        Ok(Self { ids, labels, places: [by_id, unused].concat(), k: used.len() })
    }

    /// The [`k`](Self::k) that the labels come to, which the choice of a tree needs beforehand.
    pub(super) fn count(layout: &Layout, nodes: usize, labels: &Labels) -> usize {
        used_labels(layout, nodes, labels).into_iter().filter(|&is_used| is_used).count()
    }

    pub(super) fn k(&self) -> usize {
        self.k
    }

    pub(super) fn ids(&self) -> &[u32] {
        &self.ids
    }

    pub(super) fn label(&self, id: u32) -> &'a str {
        self.labels.texts().get(self.places[id as usize])
    }

    /// Whether the cluster had a node that the graph lacks.
    pub(super) fn has_lost(&self, id: u32) -> bool {
        self.labels.has_lost(self.places[id as usize])
    }

    /// The labels that no node to cluster has.
    pub(super) fn unused(&self) -> impl Iterator<Item = &'a str> {
        (self.k as u32..self.places.len() as u32).map(|id| self.label(id))
    }

    /// An id for every position. Nodes without one [join](join_neighbours) their neighbours, and a component
    /// without any joins the smallest cluster.
    pub(super) fn completed(&self, layout: &Layout) -> Grouping {
        let mut ids = self.ids.clone();
        join_neighbours(&layout.graph.edges, &mut ids, &mut vec![u64::MAX; self.k], |_| 1);
        let mut sizes = vec![0u32; self.k];
        ids.iter().filter(|&&id| id != NOWHERE).for_each(|&id| sizes[id as usize] += 1);
        let smallest = (0..).zip(sizes).min_by_key(|&(_, size)| size).map_or(0, |(id, _)| id);
        ids.iter_mut().filter(|id| **id == NOWHERE).for_each(|id| *id = smallest);
        Grouping { group: ids, count: self.k }
    }

    /// Adds to `partition` what it owes to the labels, if it has kept their ids.
    pub(super) fn annotate(&self, layout: &Layout, partition: Partition) -> Partition {
        let ids: Vec<u32> = (0..self.k as u32).collect();
        self.annotate_as(layout, partition, ids.iter().map(|&id| self.label(id)).collect(), &ids)
    }

    /// The same for clusters that have these `labels`. `heirs` are those that the given ones have become.
    pub(super) fn annotate_as(
        &self,
        layout: &Layout,
        mut partition: Partition,
        labels: Strings,
        heirs: &[u32],
    ) -> Partition {
        partition.given = Some(Provenance::new(layout, self, &partition.labels, labels, heirs));
        partition.warnings.splice(..0, self.labels.warnings.iter().cloned());
        partition
    }
}

/// Has the nodes whose id is [`NOWHERE`] join the cluster that they share most weight with, outward from those that
/// have one. Each takes its `size` of the `room` in that cluster, and those that find none stay as they are.
pub(super) fn join_neighbours(
    graph: &Adjacency,
    ids: &mut [u32],
    room: &mut [u64],
    size: impl Fn(u32) -> u64,
) {
    let mut wave: Vec<u32> =
        (0..).zip(&*ids).filter(|it| *it.1 == NOWHERE).map(|it| it.0).collect();
    let (mut row, mut is_turned_away) = (Accumulator::default(), vec![false; ids.len()]);
    while !wave.is_empty() {
        let favourite = |&node: &u32| {
            let arcs = graph.neighbours(node);
            // The row belongs to no cluster, so that none is left out of it.
            row.start(room.len() as u32, arcs.len());
            row.extend(arcs.map(|(to, weight)| WeightedArc { target: ids[to as usize], weight }));
            let heaviest = row.heaviest(|id| room[id as usize] >= size(node));
            // A node that is turned away is not asked again, or a hub would be read in every wave.
            is_turned_away[node as usize] = heaviest.is_none() && !row.arcs().is_empty();
            let id = heaviest?;
            room[id as usize] -= size(node);
            Some((node, id))
        };
        let joined: Vec<(u32, u32)> = wave.iter().filter_map(favourite).collect();
        joined.iter().for_each(|&(node, id)| ids[node as usize] = id);
        let is_waiting =
            |&node: &u32| ids[node as usize] == NOWHERE && !is_turned_away[node as usize];
        wave = joined
            .iter()
            .flat_map(|&(node, _)| graph.row(node))
            .copied()
            .filter(is_waiting)
            .collect();
        wave.sort_unstable();
        wave.dedup();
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
pub(super) fn by_id(places: &[u32], texts: &Strings) -> Vec<u32> {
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
