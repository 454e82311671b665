//! Graphs that join what is near: from the coordinates of points, or from given distances.
//!
//! ```text
//! Points → space (scaled rows) → equal (one of each) → search → choices (weighted edges) → Graph
//!                                                                 ↳ gaps → linkage ──────────↗
//! ```

mod choices;
mod coordinates;
mod distances;
mod equal;
mod gaps;
mod linkage;
mod neighborhood;
mod search;
mod space;
#[cfg(test)]
mod tests;

use self::choices::Choices;
pub(crate) use self::coordinates::Coordinates;
pub(crate) use self::distances::Nearest;
use self::equal::EqualPoints;
pub(crate) use self::linkage::Linkage;
pub use self::neighborhood::{Metric, Neighborhood};
use self::search::{EXACT_PAIRS, Real};
use crate::control::{Cancelled, Control};
use crate::graph::{EdgeList, Interner, assemble, component_roots, id_order};
use crate::{Duplicates, Graph, Strings};

/// In so few dimensions, neighbours may differ only in their last digits, as nearby places do.
const FEW_DIMENSIONS: usize = 16;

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
            coordinates.push(&values)?;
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
        let Chosen { choices, linkage, recall } = match is_precise(len, coordinates.dimensions()) {
            true => choose::<f64>(coordinates, &ids, how, control)?,
            false => choose::<f32>(coordinates, &ids, how, control)?,
        };
        let assembled = assemble(len, choices.into_edges(), Duplicates::Sum);
        let adjacency = assembled.map_err(|_too_large| PointsError::BadNeighbors)?.adjacency;
        Ok(Joined { graph: linkage.annotate(Graph::new(ids, None, adjacency)), recall })
    }

    pub(crate) fn ids(&self) -> &Strings {
        &self.ids
    }

    pub(crate) fn coordinates(&self) -> &Coordinates {
        &self.coordinates
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        self.ids.heap_size() + self.coordinates.heap_size()
    }

    /// About the most memory that it takes to [join](Self::join) them, their own included.
    pub(crate) fn join_memory(&self, how: &Neighborhood) -> usize {
        let (len, dimensions) = (self.ids.len(), self.coordinates.dimensions());
        let (bytes, search) = match is_precise(len, dimensions) {
            true => (size_of::<f64>(), search::memory::<f64>(len, dimensions, how.among(len))),
            false => (size_of::<f32>(), search::memory::<f32>(len, dimensions, how.among(len))),
        };
        let choosing = len * choices::BYTES * (how.among(len) + 4);
        // The coordinates are given up once they are scaled into rows.
        let beside_rows = self.coordinates.heap_size().max(search).max(choosing);
        self.ids.heap_size() + len * dimensions * bytes + beside_rows
    }
}

/// Whether the search computes in `f64`, which takes twice as long as `f32`.
fn is_precise(points: usize, dimensions: usize) -> bool {
    points <= EXACT_PAIRS || dimensions <= FEW_DIMENSIONS
}

struct Chosen {
    choices: Choices,
    linkage: Linkage,
    recall: Option<f64>,
}

fn choose<T: Real>(
    coordinates: Coordinates,
    ids: &Strings,
    how: &Neighborhood,
    control: &Control,
) -> Result<Chosen, PointsError> {
    // All that depends on an order takes this one, which a file's order of rows cannot change.
    let order = id_order(ids);
    let rows = space::rows::<T>(&coordinates, &order, how)?;
    drop(coordinates);
    let (equal, neighbors) = (EqualPoints::of(&rows, order), how.among(ids.len()));
    let found = search::search(&rows, equal.firsts(), neighbors, control)?;
    let choices = equal.choices(&found, neighbors);
    let roots = component_roots(ids.len(), choices.pairs());
    let linkage = gaps::measure(&rows, &found.order, &roots, control)?;
    Ok(Chosen { choices, linkage, recall: found.recall })
}
