//! Labels for new points, from the votes of their neighbours among those that were clustered.

use rayon::prelude::*;

use super::placed::{Index, Nearby};
use super::remoteness::reach;
use super::sites::Sites;
use super::space::Space;
use super::weights::{decay, scale};
use super::{Neighborhood, Points};
use crate::control::{Cancelled, Control};
use crate::graph::Strengths;
use crate::graph::{FENCE, Graph, id_order};

/// A vote has fallen to 1/e at the [`scale`] over this.
const STEEPNESS: f64 = 2.0;

/// The points of a graph, ready for new ones to look up their neighbours.
pub(crate) struct Locator {
    space: Space,
    index: Box<dyn Index>,
    /// The node that has the edges of each site.
    nodes: Vec<u32>,
    neighbors: usize,
}

/// The cluster of a new point, and the share of its neighbours' votes that this has.
pub(crate) type Assigned = Option<(u32, f64)>;

impl Locator {
    /// The `graph` must have been made from these `points`, or be a part of one that was.
    pub(crate) fn new(
        points: Points,
        how: &Neighborhood,
        graph: &Graph,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (rows, space) = (points.rows_of(graph), Space::of(&points.coordinates, how));
        let placed = space.place(&points.coordinates);
        drop(points);
        let row = |node: u32| rows[node as usize];
        let sites =
            Sites::of(id_order(graph.ids()), |one, other| placed.compare(row(one), row(other)));
        let (nodes, neighbors) = (sites.firsts(), how.among(sites.len()).max(1));
        let firsts: Vec<u32> = nodes.iter().copied().map(row).collect();
        Ok(Self { index: placed.index(&firsts, neighbors, control)?, space, nodes, neighbors })
    }

    /// Assigns `new` points, which have as many coordinates as the old ones. `label` tells the cluster of a node
    /// of the `graph`.
    ///
    /// A point that equals an old one gets the same. If the graph has set its outliers aside, a point that is as
    /// remote as they are gets no label.
    pub(crate) fn assign(
        &self,
        new: &Points,
        graph: &Graph,
        label: impl Fn(u32) -> Option<u32> + Sync,
        control: &Control,
    ) -> Result<Vec<Assigned>, Cancelled> {
        let strengths = Strengths::new(graph, &label);
        let assign = |buffer: &mut Vec<f64>, point| {
            let nearby = self.index.near_point(
                &self.space,
                new.coordinates.get(point, buffer),
                self.neighbors,
            );
            let nearest = self.nodes[nearby[0].0 as usize];
            let assigned = match nearby[0].1 {
                0.0 => label(nearest).zip(strengths.of(nearest)),
                _ if graph.sets_outliers_aside() && self.remoteness(&nearby, graph) > FENCE => None,
                _ => vote(&nearby, |site| label(self.nodes[site as usize])),
            };
            control.check().map(|()| assigned)
        };
        new.coordinates.points().into_par_iter().map_init(Vec::new, assign).collect()
    }

    /// A new point has the fence of its nearest neighbour.
    fn remoteness(&self, nearby: &Nearby, graph: &Graph) -> f32 {
        let reach = |sites: &[(u32, f64)]| reach(&distances(sites));
        let (site, theirs) = (nearby[0].0, self.index.near_site(nearby[0].0, self.neighbors + 1));
        let place = graph.places().map(|places| places[self.nodes[site as usize] as usize]);
        place.map_or(0.0, |it| {
            (f64::from(it.remoteness) * (reach(nearby) / reach(&theirs[1..]))) as f32
        })
    }

    /// About the most memory that one thread takes to look up a point.
    pub(crate) fn lookup_memory(&self) -> usize {
        (512 << 10) + self.nodes.len()
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        self.index.heap_size() + size_of_val(&*self.nodes) + self.space.heap_size()
    }
}

fn distances(nearby: &[(u32, f64)]) -> Vec<f64> {
    nearby.iter().map(|&(_, distance)| distance).collect()
}

/// Votes fall more steeply than the graph's weights, so that a group of two can outvote a large one beside it.
fn vote(nearby: &Nearby, label: impl Fn(u32) -> Option<u32>) -> Assigned {
    let unit = scale(&distances(nearby)) / STEEPNESS;
    let ballot =
        |&(site, distance): &(u32, f64)| Some((label(site)?, decay((distance / unit).powi(2))));
    let mut votes: Vec<(u32, f64)> = nearby.iter().filter_map(ballot).collect();
    votes.sort_by_key(|&(cluster, _)| cluster);
    let sum = |votes: &[(u32, f64)]| votes.iter().map(|&(_, weight)| weight).sum::<f64>();
    let tallies = votes.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, sum(same)));
    let (winner, share) = tallies.rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (share > 0.0).then(|| (winner, (share / sum(&votes)).min(1.0)))
}
