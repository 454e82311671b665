//! Graphs that join what is near: from the coordinates of points, or from given distances.
//!
//! ```text
//! Points → space → placed (scaled rows) → sites (one of each) → search or sparse → arcs → Graph
//!                                                     ↳ gaps → linkage     weights, remoteness ↗
//! ```

mod arcs;
mod assign;
mod coordinates;
mod distances;
mod gaps;
mod linkage;
mod neighborhood;
mod octaves;
mod placed;
mod remoteness;
mod search;
mod sites;
mod space;
mod sparse;
#[cfg(test)]
mod tests;
mod vectors;
mod weights;

pub(crate) use self::assign::{Assigned, Locator};
pub(crate) use self::coordinates::{Coordinates, Point};
pub(crate) use self::distances::Nearest;
pub use self::neighborhood::{Metric, Neighborhood};
use self::placed::Chosen;
use self::sites::Sites;
use self::space::Space;
use crate::control::{Cancelled, Control};
use crate::graph::{EdgeList, Interner, id_order};
use crate::{Graph, Strings};

/// Rows of numbers, such as measurements or embeddings, which become a graph of nearest neighbours.
///
/// ```
/// use ganc::{Control, CutOptions, Hierarchy, Neighborhood, Points};
///
/// let points = Points::from_rows([[0.0, 0.1], [0.2, 0.0], [5.0, 5.1], [5.1, 5.0], [0.1, 0.2]])?;
/// let control = Control::new();
/// let graph = points.into_graph(&Neighborhood::default(), &control)?;
/// let partition = Hierarchy::build(graph, &control)?.partition(2, &CutOptions::default(), &control)?;
/// assert!(partition.labels().eq([0, 0, 1, 1, 0].map(Some)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Points {
    ids: Strings,
    coordinates: Coordinates,
}

/// Why rows of numbers do not make a graph. Points are counted from 0.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointsError {
    /// There are no points, or they have no coordinates.
    #[error("there are no points, or they have no coordinates")]
    Empty,
    /// The point with this number has more or fewer coordinates than the first.
    #[error("point {0} has more or fewer coordinates than the first")]
    Ragged(usize),
    /// The point with this number has a coordinate that is NaN or infinite.
    #[error("point {0} has a coordinate that is NaN or infinite")]
    NotFinite(usize),
    /// The point with this number is all zeros, and so has no angle for [`Metric::Cosine`].
    #[error("point {0} is all zeros, so it has no angle to others; leave it out")]
    NoDirection(usize),
    /// There are more or fewer ids than points, or two are equal.
    #[error("each point needs one id, and no two the same")]
    BadIds,
    /// Each point is to choose no neighbour, or all together more than a graph holds.
    #[error("each point must choose a neighbour, and all of them together fewer than 2^31")]
    BadNeighbors,
    /// The search was stopped through its [`Control`].
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// The graph of some points.
pub(crate) struct Joined {
    pub(crate) graph: Graph,
    /// The share of a sample's true neighbours that were found, unless the search was exact.
    pub(crate) recall: Option<f64>,
}

impl Points {
    /// One point for each row, with its number from 0 as its id. For a flat slice, pass its `chunks`.
    pub fn from_rows<T: Copy + Into<f64>>(
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Result<Self, PointsError> {
        let (mut coordinates, mut values) = (Coordinates::default(), Vec::new());
        for row in rows {
            values.clear();
            values.extend(row.as_ref().iter().map(|&value| value.into()));
            coordinates.push(Point::dense(&values))?;
        }
        Self::new(None, coordinates)
    }

    /// Gives the points other ids, one for each.
    pub fn with_ids(
        self,
        ids: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, PointsError> {
        let mut distinct = Interner::default();
        for (id, point) in ids.into_iter().zip(0..) {
            if distinct.intern(id.as_ref()) != point {
                return Err(PointsError::BadIds);
            }
        }
        Self::new(Some(distinct.into_ids()), self.coordinates)
    }

    /// Takes the `ids` to be distinct, and numbers the points if there are none.
    pub(crate) fn new(
        ids: Option<Strings>,
        mut coordinates: Coordinates,
    ) -> Result<Self, PointsError> {
        let numbers = || (0..coordinates.len()).map(|point| point.to_string()).collect();
        let mut ids: Strings = ids.unwrap_or_else(numbers);
        ids.shrink_to_fit();
        coordinates.shrink_to_fit();
        match coordinates.len() {
            0 => Err(PointsError::Empty),
            len if len != ids.len() => Err(PointsError::BadIds),
            _ => Ok(Self { ids, coordinates }),
        }
    }

    /// The graph in which each point has chosen its nearest neighbours. Node i is point i.
    ///
    /// Up to 5,000 points, and beyond where that is cheap, the neighbours are exact. Otherwise at least
    /// 98% of them are. The search uses the current rayon pool, and gives the same graph on any number
    /// of threads and any processor.
    ///
    /// Equal points count as one, and neither their ids nor their order changes who is whose neighbour.
    ///
    /// Groups that lie far apart share no edge. The graph remembers which of them are next to each other,
    /// and its hierarchies join those first.
    pub fn into_graph(
        self,
        neighborhood: &Neighborhood,
        control: &Control,
    ) -> Result<Graph, PointsError> {
        Ok(self.join(neighborhood, control)?.graph)
    }

    pub(crate) fn join(self, how: &Neighborhood, control: &Control) -> Result<Joined, PointsError> {
        let len = self.ids.len();
        if how.neighbors == 0 || len.saturating_mul(how.among(len)) > EdgeList::MAX_LEN {
            return Err(PointsError::BadNeighbors);
        }
        let Self { ids, coordinates } = self;
        if let Some(point) = how.needs_direction().then(|| coordinates.first_zero()).flatten() {
            return Err(PointsError::NoDirection(point));
        }
        let placed = Space::of(&coordinates, how).place(&coordinates);
        drop(coordinates);
        let sites = Sites::of(id_order(&ids), |one, other| placed.compare(one, other));
        let Chosen { arcs, gaps, recall } =
            placed.choose(&sites.firsts(), how.among(sites.len()), control)?;
        drop(placed);
        let (adjacency, proximity) = arcs.into_graph(&sites, &gaps, how.neighbors, control)?;
        Ok(Joined { graph: Graph::new(ids, None, adjacency).with_proximity(proximity), recall })
    }

    pub(crate) fn ids(&self) -> &Strings {
        &self.ids
    }

    pub(crate) fn coordinates(&self) -> &Coordinates {
        &self.coordinates
    }

    /// The same points, with the coordinates of these `columns`.
    pub(crate) fn reordered(self, columns: &[usize]) -> Self {
        let (mut coordinates, mut spread) = (Coordinates::default(), Vec::new());
        self.coordinates.visit(self.coordinates.points(), |point| {
            let values = point.spread(&mut spread);
            let values: Vec<f64> = columns.iter().map(|&at| values[at]).collect();
            coordinates.push(Point::dense(&values)).expect("they were sound before");
        });
        Self { coordinates, ..self }
    }

    /// The one point that has all their coordinates.
    pub(crate) fn into_one(self) -> Self {
        Self::from_rows([self.coordinates.spread(self.coordinates.points())])
            .expect("they were sound before")
    }

    /// The point of each node of a `graph` that was made from these, or is a part of one that was.
    pub(crate) fn rows_of(&self, graph: &Graph) -> Vec<u32> {
        // The nodes of a part keep their order.
        let mut wanted = graph.ids().iter().peekable();
        let picked = (0..).zip(self.ids.iter()).filter(|(_, id)| wanted.next_if_eq(id).is_some());
        picked.map(|(row, _)| row).collect()
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        self.ids.heap_size() + self.coordinates.heap_size()
    }

    /// About the most memory that it takes to [join](Self::join) them, their own included.
    pub(crate) fn join_memory(&self, how: &Neighborhood) -> usize {
        let (coordinates, len) = (&self.coordinates, self.ids.len());
        let [rows, search] = Space::of(coordinates, how).memory(coordinates, how.among(len));
        let choosing = len * arcs::BYTES * (how.among(len) + 4);
        // The coordinates are given up once they are scaled into rows, and those once the arcs are found.
        let searching = rows + coordinates.heap_size().max(search + 12 * len * how.among(len));
        self.ids.heap_size() + searching.max(choosing)
    }
}
