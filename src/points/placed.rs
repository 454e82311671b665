//! Points as the rows that a search computes on, whatever their layout and precision.

use std::cmp::Ordering;

use super::arcs::Arcs;
use super::search::{self, Block, Real, Rows, Tree};
use super::space::Space;
use super::sparse::SparseRows;
use super::{Coordinates, Point, gaps};
use crate::control::{Cancelled, Control};
use crate::graph::{Gap, inverse};

/// Scaled points. Methods take `firsts`, a point of each site, and answer in the numbers of the sites.
pub(super) trait Placed: Sync {
    /// The order of two points by their coordinates.
    fn compare(&self, one: u32, other: u32) -> Ordering;

    /// Has each site choose so many `neighbors`, or all others if those are fewer.
    fn choose(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Chosen, Cancelled>;

    /// Makes the sites ready for new points to look up so many `neighbors`.
    fn index(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Box<dyn Index>, Cancelled>;
}

pub(super) struct Chosen {
    pub(super) arcs: Arcs,
    pub(super) gaps: Vec<Gap>,
    /// The share of a sample's true neighbours that were found, unless the search was exact.
    pub(super) recall: Option<f64>,
}

/// Sites with their distances, ascending.
pub(super) type Nearby = Vec<(u32, f64)>;

/// Sites that can be looked up.
pub(super) trait Index: Send + Sync {
    /// The `count` sites that are nearest to a new `point` in this `space`.
    fn near_point(&self, space: &Space, point: Point, count: usize) -> Nearby;

    /// The `count` sites that are nearest to a `site`, which is the first of them.
    fn near_site(&self, site: u32, count: usize) -> Nearby;

    /// The bytes held on the heap.
    fn heap_size(&self) -> usize;
}

impl Space {
    pub(super) fn place(&self, coordinates: &Coordinates) -> Box<dyn Placed> {
        match (coordinates.are_sparse(), self.is_precise) {
            (true, _) => Box::new(SparseRows::of(coordinates, self)),
            (false, true) => Box::new(self.rows::<f64>(coordinates)),
            (false, false) => Box::new(self.rows::<f32>(coordinates)),
        }
    }

    /// About the most memory that the [placed](Self::place) `coordinates` take, and that a search for so many
    /// `neighbors` or an index takes beside them.
    pub(super) fn memory(&self, coordinates: &Coordinates, neighbors: usize) -> [usize; 2] {
        let (len, dimensions, values) =
            (coordinates.len(), coordinates.dimensions(), coordinates.value_count());
        match (coordinates.are_sparse(), self.is_precise) {
            (true, _) => SparseRows::memory(len, values, neighbors),
            (false, true) => [8 * values, search::memory::<f64>(len, dimensions, neighbors)],
            (false, false) => [4 * values, search::memory::<f32>(len, dimensions, neighbors)],
        }
    }
}

impl<T: Real> Placed for Rows<T> {
    fn compare(&self, one: u32, other: u32) -> Ordering {
        self.get(one).partial_cmp(self.get(other)).unwrap_or(Ordering::Equal)
    }

    fn choose(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Chosen, Cancelled> {
        let found = search::search(self, firsts.to_vec(), neighbors, control)?;
        let sites = self.sites_of(&found.order, firsts);
        let mut arcs = Arcs::with_capacity(sites.len() * neighbors);
        for position in inverse(&sites) {
            let nearest = found.list(position as usize).iter().take(neighbors);
            arcs.push(nearest.map(|it| (sites[it.position as usize], it.distance.as_().sqrt())));
        }
        let row = |&site: &u32| self.get(firsts[site as usize]);
        let gaps =
            gaps::find(&sites, &arcs.component_roots(), control, |sample, landmarks, visit| {
                let (places, mut widened) = (Vec::from_iter(0..sample.len()), Vec::new());
                let widen = |at, distances: &[T]| {
                    widened.clear();
                    widened.extend(distances.iter().map(|it| it.as_()));
                    visit(at, &widened)
                };
                Block::of(landmarks.iter().map(row), self.dimensions).measure(
                    &places,
                    |at| row(&sample[at]),
                    widen,
                )
            })?;
        Ok(Chosen { arcs, gaps, recall: found.recall })
    }

    fn index(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Box<dyn Index>, Cancelled> {
        let tree = Tree::build(self, firsts.to_vec(), neighbors + 1, control)?;
        let sites = self.sites_of(&tree.order, firsts);
        Ok(Box::new(TreeIndex { positions: inverse(&sites), sites, tree }))
    }
}

impl<T> Rows<T> {
    /// The site of each of some `points`, which are the `firsts` in another order.
    fn sites_of(&self, points: &[u32], firsts: &[u32]) -> Vec<u32> {
        let mut site_of = vec![0; self.values.len() / self.dimensions];
        firsts.iter().zip(0..).for_each(|(&first, site)| site_of[first as usize] = site);
        points.iter().map(|&point| site_of[point as usize]).collect()
    }
}

struct TreeIndex<T> {
    tree: Tree<T>,
    /// The site at each position, and the position of each site.
    sites: Vec<u32>,
    positions: Vec<u32>,
}

impl<T: Real> TreeIndex<T> {
    fn near(&self, row: &[T], count: usize) -> Nearby {
        let found = self.tree.look_up(row, count.min(self.sites.len())).into_iter();
        found.map(|it| (self.sites[it.position as usize], it.distance.as_().sqrt())).collect()
    }
}

impl<T: Real> Index for TreeIndex<T> {
    fn near_point(&self, space: &Space, point: Point, count: usize) -> Nearby {
        let mut row = vec![T::zero(); point.dimensions];
        space.scale(point.spread(&mut Vec::new()), &mut row, &mut Vec::new());
        self.near(&row, count)
    }

    fn near_site(&self, site: u32, count: usize) -> Nearby {
        self.near(&self.tree.row(self.positions[site as usize] as usize), count)
    }

    fn heap_size(&self) -> usize {
        self.tree.heap_size() + 2 * size_of_val(&*self.sites)
    }
}
