//! What a graph of nearest neighbours knows of its points, beside the edges.

use super::{Adjacency, Graph, component_roots, root};
use crate::advice::Message;

/// A point that is more [remote](Place::remoteness) than this is an outlier.
pub(crate) const FENCE: f32 = 1.0;

/// Two nodes in components that lie next to each other in space, although no edge joins them.
pub(crate) type Gap = [u32; 2];

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Proximity {
    /// The gaps between the components, the narrowest first.
    pub(crate) gaps: Vec<Gap>,
    /// Each node's place. Graphs that were stored in version 2 of the format have none.
    pub(crate) places: Option<Vec<Place>>,
    /// If there are places: 1 for points that vary in no more than about two directions, down to 0 for many.
    pub(crate) flatness: f32,
    /// Whether the outliers have lost their edges, and get no label.
    pub(crate) sets_outliers_aside: bool,
    /// A node of the component that counts as the largest, where the nodes stand for several points each.
    pub(crate) leading: Option<u32>,
}

/// Where a point lies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Place {
    /// Equal points share a *site*. Sites are numbered by their coordinates, so no order of rows or ids shows in
    /// them. One point has the edges of its site, and the others are its pendants.
    pub(crate) site: u32,
    /// How far its neighbours are, as a multiple of the most that is usual in the nearest group.
    pub(crate) remoteness: f32,
}

impl Place {
    pub(crate) fn is_outlier(self) -> bool {
        self.remoteness > FENCE
    }
}

/// Why the outliers of a graph cannot be [set aside](Graph::without_outliers).
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OutliersError {
    /// The graph was given as edges, which do not tell how far apart its nodes are.
    #[error("only points and distances have outliers, and this graph was given as edges")]
    NoDistances,
    /// The graph was stored before outliers were looked for.
    #[error(
        "this graph was stored without its outliers, which deleting it and uploading it again would find"
    )]
    Unmeasured,
    /// Every node is an outlier, as it can be in a part of a graph.
    #[error("every point here is an outlier, so none would be left to cluster")]
    NoneLeft,
}

impl OutliersError {
    /// The cause, and the way out for a request.
    pub(crate) fn advice(self) -> Message {
        Message::new(format!("{self}; leave out ")).blame("outliers")
    }
}

impl Proximity {
    /// That of the subgraph of some `nodes`, each of which has a `number` there.
    pub(super) fn of_part(&self, nodes: &[u32], number: &[Option<u32>]) -> Self {
        let inside = |&[u, v]: &Gap| Some([number[u as usize]?, number[v as usize]?]);
        let pick = |all: &Vec<Place>| nodes.iter().map(|&node| all[node as usize]).collect();
        let places: Option<Vec<Place>> = self.places.as_ref().map(pick);
        let has_inliers = places.iter().flatten().any(|place| !place.is_outlier());
        Self {
            gaps: self.gaps.iter().filter_map(inside).collect(),
            places,
            flatness: self.flatness,
            sets_outliers_aside: self.sets_outliers_aside && has_inliers,
            leading: None,
        }
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.gaps) + self.places.as_deref().map_or(0, size_of_val)
    }
}

impl Graph {
    /// Makes it a graph of nearest neighbours.
    pub(crate) fn with_proximity(self, proximity: Proximity) -> Self {
        Self { proximity: Some(proximity), ..self }
    }

    /// Makes it a graph of nearest neighbours that has these `gaps` and no places.
    pub(crate) fn with_gaps(self, gaps: Vec<Gap>) -> Self {
        self.with_proximity(Proximity { gaps, ..Proximity::default() })
    }

    pub(crate) fn proximity(&self) -> Option<&Proximity> {
        self.proximity.as_ref()
    }

    /// For a graph of nearest neighbours, the gaps between its components, the narrowest first.
    pub(crate) fn gaps(&self) -> Option<&[Gap]> {
        self.proximity().map(|it| &*it.gaps)
    }

    pub(crate) fn places(&self) -> Option<&[Place]> {
        self.proximity()?.places.as_deref()
    }

    pub(crate) fn sets_outliers_aside(&self) -> bool {
        self.proximity().is_some_and(|it| it.sets_outliers_aside)
    }

    /// Whether `node` is an outlier that has been [set aside](Self::without_outliers).
    pub(crate) fn is_set_aside(&self, node: u32) -> bool {
        self.places()
            .is_some_and(|all| self.sets_outliers_aside() && all[node as usize].is_outlier())
    }

    pub(crate) fn set_aside_count(&self) -> usize {
        let nodes = if self.sets_outliers_aside() { self.adjacency.nodes() } else { 0..0 };
        nodes.filter(|&node| self.is_set_aside(node)).count()
    }

    /// The same points, in which those that belong to no group have no edges and get no label. The graph must
    /// have been made from points or distances.
    ///
    /// A point is an outlier if its neighbours are much farther than is usual in the nearest group, so the
    /// outliers are the same at every k.
    ///
    /// ```
    /// use ganc::{Control, CutOptions, Hierarchy, Neighborhood, Points};
    ///
    /// let grid = (0..100).map(|at| [f64::from(at % 10), f64::from(at / 10)]);
    /// let control = Control::new();
    /// let graph = Points::from_rows(grid.chain([[40.0, 3.0]]))?.into_graph(&Neighborhood::default(), &control)?;
    /// let hierarchy = Hierarchy::build(graph.without_outliers()?, &control)?;
    /// let partition = hierarchy.partition(2, &CutOptions::default(), &control)?;
    /// assert!(partition.labels().map(|label| label.is_none()).eq((0..=100).map(|at| at == 100)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn without_outliers(&self) -> Result<Self, OutliersError> {
        let proximity = self.proximity().ok_or(OutliersError::NoDistances)?;
        let places = proximity.places.as_ref().ok_or(OutliersError::Unmeasured)?;
        if places.iter().all(|place| place.is_outlier()) {
            return Err(OutliersError::NoneLeft);
        }
        let adjacency = among(&self.adjacency, |node| !places[node as usize].is_outlier());
        let gaps = self.gaps_among_inliers(places, &proximity.gaps);
        let places = Some(places.clone());
        let proximity = Proximity { gaps, places, sets_outliers_aside: true, ..*proximity };
        Ok(Self::new(self.ids.clone(), self.names.clone(), adjacency).with_proximity(proximity))
    }

    /// Groups that only outliers joined lie next to each other, and the closer the less remote those are. The
    /// graph's own `gaps` are wider still.
    fn gaps_among_inliers(&self, places: &[Place], gaps: &[Gap]) -> Vec<Gap> {
        let place = |node: u32| places[node as usize];
        let is_kept = |&[u, v]: &Gap| !place(u).is_outlier() && !place(v).is_outlier();
        let edges = || self.edges().map(|(u, v, _)| [u, v]);
        let mut bridges: Vec<Gap> = edges().filter(|edge| !is_kept(edge)).collect();
        bridges.iter_mut().for_each(|ends| ends.sort_by_key(|&node| place(node).site));
        bridges.sort_unstable_by_key(|&[u, v]| {
            (place(u).remoteness.max(place(v).remoteness).to_bits(), place(u).site, place(v).site)
        });
        // The root of a set is an inlier if it has any.
        let mut parent = component_roots(places.len(), edges().filter(is_kept));
        let cross = |ends: Gap| {
            let [u, v] = ends.map(|node| root(&mut parent, node));
            let [upper, lower] = if place(u).is_outlier() { [v, u] } else { [u, v] };
            parent[lower as usize] = upper;
            Some([u, v]).filter(|roots| u != v && is_kept(roots))
        };
        bridges.into_iter().chain(gaps.iter().copied()).filter_map(cross).collect()
    }
}

/// The edges among the nodes that are kept. The others stay, without edges.
fn among(edges: &Adjacency, is_kept: impl Fn(u32) -> bool + Copy) -> Adjacency {
    let row = |u| edges.neighbours(u).filter(move |&(v, _)| is_kept(u) && is_kept(v));
    let mut offsets = Vec::with_capacity(edges.node_count() + 1);
    offsets.push(0);
    edges.nodes().for_each(|u| offsets.push(offsets[u as usize] + row(u).count() as u32));
    let arcs = offsets[edges.node_count()] as usize;
    let mut kept = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
    kept.extend(edges.nodes().flat_map(row));
    Adjacency::new(offsets, kept.0, edges.weights().map(|_| kept.1), None)
}
