//! The neighbours that each site has chosen, and the graph that they make.

use std::ops::Range;

use super::sites::Sites;
use super::{PointsError, remoteness, weights};
use crate::Duplicates;
use crate::control::Control;
use crate::graph::{Adjacency, EdgeList, Gap, Place, Proximity, assemble, component_roots};

/// The most memory that one arc takes, which is while the graph's rows are laid out.
pub(super) const BYTES: usize = 44;

/// The [growth](Arcs::growth) at a [flatness](Proximity::flatness) of 0 and of 1. In d dimensions it is the d-th
/// root of 3, so these are about four and two and a half.
const GROWTH: [f64; 2] = [1.3, 1.55];
/// The copies of a point together have this share of its weight, which is too little to make them a cluster.
const COPIES_SHARE: f64 = 0.05;

/// For each site in turn, the nearest others and their distances, ascending.
pub(super) struct Arcs {
    starts: Vec<u32>,
    chosen: Vec<u32>,
    distances: Vec<f64>,
}

impl Arcs {
    pub(super) fn with_capacity(arcs: usize) -> Self {
        let (chosen, distances) = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
        Self { starts: vec![0], chosen, distances }
    }

    /// Adds the arcs of the next site.
    pub(super) fn push(&mut self, nearest: impl Iterator<Item = (u32, f64)>) {
        for (site, distance) in nearest {
            self.chosen.push(site);
            // Sites are never quite together, so ratios of their distances are numbers.
            self.distances.push(distance.max(f64::MIN_POSITIVE));
        }
        self.starts.push(self.chosen.len() as u32);
    }

    pub(super) fn sites(&self) -> Range<u32> {
        0..self.starts.len() as u32 - 1
    }

    fn span(&self, site: u32) -> Range<usize> {
        self.starts[site as usize] as usize..self.starts[site as usize + 1] as usize
    }

    pub(super) fn of(&self, site: u32) -> &[u32] {
        &self.chosen[self.span(site)]
    }

    pub(super) fn distances(&self, site: u32) -> &[f64] {
        &self.distances[self.span(site)]
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        self.sites().flat_map(|site| self.of(site).iter().map(move |&other| [site, other]))
    }

    /// The factor by which the distances of a typical one of some `sites` grow while their number triples.
    pub(super) fn growth(&self, sites: impl Iterator<Item = u32>) -> f64 {
        let growth = |own: &[f64]| Some(own.last()? / own[(own.len() - 1) / 3]);
        median(sites.filter_map(|site| growth(self.distances(site))))
    }

    /// For each site, the least one in its component.
    pub(super) fn component_roots(&self) -> Vec<u32> {
        component_roots(self.sites().len(), self.pairs())
    }

    /// The graph of the points of some `sites`, between which there are these `gaps`. Each site was to choose
    /// so many `neighbors`.
    pub(super) fn into_graph(
        self,
        sites: &Sites,
        gaps: &[Gap],
        neighbors: usize,
        control: &Control,
    ) -> Result<(Adjacency, Proximity), PointsError> {
        let [of_many, of_few] = GROWTH;
        let flatness =
            ((self.growth(self.sites()) - of_many) / (of_few - of_many)).clamp(0.0, 1.0) as f32;
        let (weights, remoteness) =
            rayon::join(|| weights::of(&self, flatness.into(), control), || remoteness::of(&self));
        let edges = self.into_edges(weights?, sites, neighbors);
        let place = |site: u32| Place { site, remoteness: remoteness[site as usize] };
        let places: Vec<Place> = sites.numbers().into_iter().map(place).collect();
        let assembled = assemble(places.len(), edges, Duplicates::Sum)
            .map_err(|_too_large| PointsError::BadNeighbors)?;
        let gaps = gaps.iter().map(|gap| gap.map(|site| sites.members(site)[0])).collect();
        Ok((
            assembled.adjacency,
            Proximity { gaps, places: Some(places), flatness, ..Proximity::default() },
        ))
    }

    /// An edge for each arc, so that a mutual one is there twice, and one for each copy of a point.
    fn into_edges(self, weights: Vec<f64>, sites: &Sites, neighbors: usize) -> EdgeList {
        let crowds = self.crowds(sites);
        let (mut edges, mut degrees) = (EdgeList::default(), vec![0.0; sites.len()]);
        for (pair, weight) in self.pairs().zip(weights) {
            let [u, v] = pair.map(|site| site as usize);
            let weight = weight * crowds[u].min(crowds[v]);
            degrees[u] += weight;
            degrees[v] += weight;
            edges.push(sites.members(pair[0])[0], sites.members(pair[1])[0], weight);
        }
        for (site, (degree, crowd)) in self.sites().zip(degrees.into_iter().zip(crowds)) {
            let (first, copies) = sites.members(site).split_first().expect("a site has a point");
            // Where the sites are too few to choose from, equal points choose each other.
            let unspent = neighbors.saturating_sub(self.of(site).len()).min(copies.len());
            let weight = (COPIES_SHARE * degree + unspent as f64 * crowd) / copies.len() as f64;
            copies.iter().for_each(|&copy| edges.push(*first, copy, weight));
        }
        edges
    }

    /// How many points each site counts for: its own, but no more than most of its neighbours have. So rounded
    /// measurements keep their density, and a heap among single points has none.
    fn crowds(&self, sites: &Sites) -> Vec<f64> {
        let (size, mut sizes) = (|site: u32| sites.members(site).len(), Vec::new());
        let crowd = |site: u32| {
            if size(site) == 1 || self.of(site).is_empty() {
                return 1.0;
            }
            sizes.clear();
            sizes.extend(self.of(site).iter().map(|&other| size(other)));
            let middle = (sizes.len() - 1) / 2;
            size(site).min(*sizes.select_nth_unstable(middle).1) as f64
        };
        self.sites().map(crowd).collect()
    }
}

/// The median of some `ratios`, or 1 if there are none.
pub(super) fn median(ratios: impl Iterator<Item = f64>) -> f64 {
    let mut ratios: Vec<f64> = ratios.collect();
    let middle = ratios.len() / 2;
    if ratios.is_empty() { 1.0 } else { *ratios.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
