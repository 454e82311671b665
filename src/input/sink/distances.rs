//! Distances in place of weights. Each node is joined to those that are nearest to it.
//!
//! A list of them is held like any list of edges. A matrix is far larger, and is thinned as it arrives.

use std::mem::take;

use super::mirror::scramble;
use super::{Mirror, Sink, first_edges};
use crate::advice::Message;
use crate::input::FileKind;
use crate::input::error::{ReadError, Result};
use crate::points::{Linkage, Nearest};

/// What is kept of a square matrix of distances.
pub(super) struct Square {
    /// Above the diagonal and below it. They are apart, as one of them may be nothing but filler.
    triangles: [Triangle; 2],
    mirror: Mirror,
    /// The greatest entry on the diagonal.
    diagonal: f64,
    /// The nodes whose memory is accounted for.
    nodes: u32,
}

struct Triangle {
    nearest: Nearest,
    first: Vec<([u32; 2], f64)>,
    entries: u64,
    zeros: u64,
    greatest: f64,
}

impl Square {
    fn new(neighbors: usize) -> Self {
        let triangle = |_| Triangle {
            nearest: Nearest::new(neighbors),
            first: Vec::new(),
            entries: 0,
            zeros: 0,
            greatest: 0.0,
        };
        Self {
            triangles: std::array::from_fn(triangle),
            mirror: Mirror::default(),
            diagonal: 0.0,
            nodes: 0,
        }
    }
}

impl Sink<'_> {
    /// Whether an entry of a dense matrix counts. As a weight 0 is no edge, and as a distance the nearest.
    #[inline]
    pub(in crate::input) fn keeps_zeros(&self) -> bool {
        self.options.has_distances()
    }

    /// Whether a negative `entry` is a distance of 0, as 1 − cos often gives it.
    pub(in crate::input) fn rounds_to_zero(&self, entry: f64) -> bool {
        self.keeps_zeros() && (-1e-6..0.0).contains(&entry)
    }

    pub(super) fn distance_entry(
        &mut self,
        pair @ [row, column]: [u32; 2],
        distance: f64,
    ) -> Result<()> {
        self.count_edge()?;
        let neighbors = self.options.neighborhood().neighbors;
        let square = self.square.get_or_insert_with(|| Box::new(Square::new(neighbors)));
        if let Some(more @ 1..) = (row.max(column) + 1).checked_sub(square.nodes) {
            square.nodes += more;
            self.budget.charge(2 * more as usize * Nearest::bytes_per_node(neighbors))?;
        }
        if row == column {
            square.diagonal = square.diagonal.max(distance);
            return Ok(());
        }
        // Libraries compute the two entries of a pair with different rounding.
        square.mirror.add(row, column, f64::from(distance as f32));
        let triangle = &mut square.triangles[usize::from(row > column)];
        triangle
            .first
            .extend((triangle.first.len() < first_edges::EDGES).then_some((pair, distance)));
        triangle.entries += 1;
        triangle.zeros += u64::from(distance == 0.0);
        triangle.greatest = triangle.greatest.max(distance);
        triangle.nearest.add(pair, distance, || lot(&self.nodes, pair));
        Ok(())
    }

    /// Replaces the distances by each node's choices, of which a pair's two are to be added up.
    pub(super) fn choose_nearest(&mut self) -> Result<Linkage> {
        self.check_has_distances()?;
        let (how, count) =
            (self.options.neighborhood(), self.nodes.len() + self.numbered_count() as usize);
        let mut nearest = match self.square.take() {
            Some(square) => self.unite(*square),
            None => {
                // A list grows only as far as its node has edges.
                self.budget.charge(count * Nearest::bytes_per_node(2) + self.edges.len() * 32)?;
                Nearest::new(how.neighbors)
            }
        };
        self.note_first_edges();
        let listed = take(&mut self.edges);
        for (at, &pair) in listed.pairs().iter().enumerate().filter(|(_, [u, v])| u != v) {
            nearest.add(pair, listed.weight(at), || lot(&self.nodes, pair));
        }
        let choices = nearest.choices();
        self.budget.charge(choices.saturating_sub(listed.len()) * super::EDGE_BYTES)?;
        drop(listed);
        let linkage;
        (self.edges, linkage) = nearest.into_parts();
        (self.report.kind, self.report.neighbors) = (FileKind::Distances, Some(how.among(count)));
        Ok(linkage)
    }

    fn check_has_distances(&self) -> Result<()> {
        let report = &self.report;
        let message = if report.weight.is_none() && self.listed > 0 {
            Message::new("the edges have no distances; name their column or attribute with ")
                .ask("weight", "NAME")
        } else if report.two_mode && report.source.is_none() && self.options.two_mode.is_none() {
            Message::new("the rows and columns of the matrix are not the same nodes. If each row is a point, use ")
                .offer("kind", FileKind::Points)
                .then(", and for distances between two kinds of node ")
                .offer("two_mode", true)
        } else {
            return Ok(());
        };
        Err(ReadError::unreadable("no_distances", message))
    }

    /// Both triangles as one, and what is to be said about them.
    fn unite(&mut self, Square { triangles, mirror, diagonal, .. }: Square) -> Nearest {
        let greatest = triangles[0].greatest.max(triangles[1].greatest);
        let mut nearest = Nearest::new(self.options.neighborhood().neighbors);
        let (mut entries, mut zeros, mut used) = (0, 0, 0);
        for triangle in triangles.into_iter().filter(|it| it.greatest > 0.0 || greatest == 0.0) {
            (entries, zeros, used) = (entries + triangle.entries, zeros + triangle.zeros, used + 1);
            triangle
                .first
                .into_iter()
                .for_each(|([u, v], distance)| self.edges.push(u, v, distance));
            nearest.merge(triangle.nearest);
        }
        if used == 2 && !mirror.is_symmetric() {
            self.warn(
                "ignored_directions",
                "the matrix is not symmetric, so each pair got the shorter of its two distances",
            );
        }
        let as_weights = |doubt: &'static str| {
            Message::new(doubt).then("; if these are weights, use ").offer("kind", FileKind::Edges)
        };
        if diagonal > 0.0 && diagonal >= greatest {
            self.warn(
                "odd_distances",
                as_weights("the diagonal has the highest entries, as it does with similarities"),
            );
        } else if zeros * 2 > entries {
            self.warn(
                "odd_distances",
                as_weights(
                    "most entries are 0, which was taken for the nearest of all and not for a gap",
                ),
            );
        }
        nearest
    }
}

/// A number for a pair of nodes that follows from their ids where those are known, and not from the order
/// of the file. Ties that all went to the same nodes would make them hubs.
fn lot(nodes: &crate::graph::Interner, pair: [u32; 2]) -> u32 {
    let print = |node: u32| match (node as usize) < nodes.len() {
        true => {
            nodes.ids().get(node).bytes().fold(1, |print, byte| scramble(print ^ u64::from(byte)))
        }
        false => scramble(u64::from(node) + 1),
    };
    (scramble(print(pair[0]).wrapping_add(print(pair[1]))) >> 32) as u32
}
