//! Distances, from which each node is joined to those that are nearest to it.
//!
//! A list of them is held like any list of edges. A matrix is far larger, and is thinned as it arrives.

use std::mem::take;

use super::draft::{Draft, EDGE_BYTES, FIRST_EDGES, warn_if_directed};
use super::quantity::{Assembler, Quantity, offer_column};
use super::symmetry::{SymmetryCheck, scramble};
use crate::Graph;
use crate::advice::Message;
use crate::graph::Interner;
use crate::input::error::{ReadError, Result};
use crate::input::{FileKind, context::Context, vocabulary};
use crate::points::Nearest;

/// The quantity of a graph whose weights follow from how near its nodes are.
pub(crate) struct Distance;

impl Quantity for Distance {
    /// Many writers call any number on an edge its weight, so those names count too, but last.
    fn rank(&self, name: &str) -> Option<usize> {
        vocabulary::distance_rank(name).or_else(|| Some(vocabulary::weight_rank(name)? + 100))
    }

    fn unstated(&self) -> Result<f64> {
        let fault = Message::new("the edge has no distance (name its attribute with ");
        Err(ReadError::bad_row(fault.ask("weight", "NAME").then(")")))
    }

    fn may_be_rectangular(&self) -> bool {
        false
    }

    /// A distance of 0 is the nearest of all, and 1 − cos often rounds to just below it.
    fn entry(&self, number: f64) -> Option<f64> {
        Some(if (-1e-6..0.0).contains(&number) { 0.0 } else { number })
    }

    /// Rounding as Python prints would double the time, and distances are only compared.
    fn widen(&self, single: f32) -> f64 {
        single.into()
    }

    fn reword(&self, error: ReadError) -> ReadError {
        error.of_distances()
    }

    fn suggest(&self, candidates: &[String]) -> Message {
        offer_column("distances", candidates.iter())
    }

    fn assembler(&self) -> Box<dyn Assembler> {
        Box::new(DistanceAssembler { matrix: None })
    }
}

struct DistanceAssembler {
    /// The matrix that the distances come from, unless they are a list.
    matrix: Option<DistanceMatrix>,
}

impl Assembler for DistanceAssembler {
    fn entry(
        &mut self,
        pair: [u32; 2],
        value: f64,
        draft: &mut Draft,
        cx: &mut Context,
    ) -> Result<Option<f64>> {
        draft.count_edge(&cx.limits)?;
        let open = || DistanceMatrix::new(cx.options.neighborhood().neighbors);
        self.matrix.get_or_insert_with(open).add(pair, value, &draft.nodes, cx).map(|()| None)
    }

    fn check(&self, draft: &Draft, Context { report, options, .. }: &Context) -> Result<()> {
        let message = if report.weight.is_none() && draft.listed > 0 {
            Message::new("the edges have no distances; name their column or attribute with ")
                .ask("weight", "NAME")
        } else if report.two_mode && report.source.is_none() && options.two_mode.is_none() {
            Message::new("the rows and columns of the matrix are not the same nodes. If each row is a point, use ")
                .offer("kind", FileKind::Points)
                .then(", and for distances between two kinds of node ")
                .offer("two_mode", true)
        } else {
            return Ok(());
        };
        Err(ReadError::unreadable("no_distances", message))
    }

    /// Replaces the distances by each node's arcs, of which a pair's two add up to its weight.
    fn finish(self: Box<Self>, draft: &mut Draft, cx: &mut Context) -> Result<Graph> {
        let (how, count) = (cx.options.neighborhood(), draft.node_count());
        let mut nearest = match self.matrix {
            Some(matrix) => matrix.unite(draft, cx),
            None => {
                // A list grows by doubling, and only as far as its node has edges.
                cx.hold(count * Nearest::bytes_per_node(2) + draft.edges.len() * 64)?;
                Nearest::new(how.neighbors)
            }
        };
        draft.note_first_edges(1.0, &mut cx.report);
        let listed = take(&mut draft.edges);
        for (at, &pair) in listed.pairs().iter().enumerate().filter(|(_, [u, v])| u != v) {
            nearest.add(pair, listed.weight(at), || tie_breaker(&draft.nodes, pair));
        }
        // There are two graphs, each with the ids, and the second is laid out beside the first.
        let arcs = nearest.arcs();
        let edges = arcs.saturating_sub(listed.len()) * EDGE_BYTES + arcs * 36;
        cx.hold(edges + count * 120 + draft.text_size())?;
        drop(listed);
        draft.edges = nearest.former_edges();
        (cx.report.kind, cx.report.neighbors) = (FileKind::Distances, Some(how.among(count)));
        let [graph, former] = nearest
            .into_graphs(draft.assemble(cx)?)
            .map_err(|error| ReadError::malformed(error.to_string()))?;
        (draft.former, draft.plain_sums) = (Some(Box::new(former)), Vec::new());
        warn_if_directed(cx);
        Ok(graph)
    }
}

/// What is kept of a square matrix of distances.
struct DistanceMatrix {
    /// The upper and the lower triangle are kept apart, as one of them may be nothing but filler.
    triangles: [Triangle; 2],
    symmetry: SymmetryCheck,
    /// The greatest entry on the diagonal.
    diagonal: f64,
    /// The number of nodes whose memory is accounted for.
    nodes: u32,
    neighbors: usize,
}

struct Triangle {
    nearest: Nearest,
    first: Vec<([u32; 2], f64)>,
    entries: u64,
    zeros: u64,
    greatest: f64,
}

impl DistanceMatrix {
    fn new(neighbors: usize) -> Self {
        let triangles = std::array::from_fn(|_| Triangle {
            nearest: Nearest::new(neighbors),
            first: Vec::new(),
            entries: 0,
            zeros: 0,
            greatest: 0.0,
        });
        Self { triangles, symmetry: SymmetryCheck::default(), diagonal: 0.0, nodes: 0, neighbors }
    }

    fn add(
        &mut self,
        pair: [u32; 2],
        distance: f64,
        ids: &Interner,
        cx: &mut Context,
    ) -> Result<()> {
        let [row, column] = pair;
        if let Some(more @ 1..) = (row.max(column) + 1).checked_sub(self.nodes) {
            self.nodes += more;
            cx.hold(2 * more as usize * Nearest::bytes_per_node(self.neighbors))?;
        }
        if row == column {
            self.diagonal = self.diagonal.max(distance);
            return Ok(());
        }
        // Libraries compute the two entries of a pair with different rounding.
        self.symmetry.add(row, column, f64::from(distance as f32));
        let triangle = &mut self.triangles[usize::from(row > column)];
        triangle.first.extend((triangle.first.len() < FIRST_EDGES).then_some((pair, distance)));
        triangle.entries += 1;
        triangle.zeros += u64::from(distance == 0.0);
        triangle.greatest = triangle.greatest.max(distance);
        triangle.nearest.add(pair, distance, || tie_breaker(ids, pair));
        Ok(())
    }

    /// Merges the triangles, lists their first entries for the report, and warns of oddities.
    fn unite(self, draft: &mut Draft, cx: &mut Context) -> Nearest {
        let Self { triangles, symmetry, diagonal, neighbors, .. } = self;
        let greatest = triangles[0].greatest.max(triangles[1].greatest);
        let mut nearest = Nearest::new(neighbors);
        let (mut entries, mut zeros, mut used) = (0, 0, 0);
        for triangle in triangles.into_iter().filter(|it| it.greatest > 0.0 || greatest == 0.0) {
            (entries, zeros, used) = (entries + triangle.entries, zeros + triangle.zeros, used + 1);
            triangle.first.into_iter().for_each(|([u, v], value)| draft.edges.push(u, v, value));
            nearest.merge(triangle.nearest);
        }
        if used == 2 && !symmetry.is_symmetric() {
            let text =
                "the matrix is not symmetric, so each pair got the shorter of its two distances";
            cx.warn("ignored_directions", text);
        }
        let oddity = if diagonal > 0.0 && diagonal >= greatest {
            "the diagonal has the highest entries, as it does with similarities"
        } else if zeros * 2 > entries {
            "most entries are 0, which was taken for the nearest of all and not for a gap"
        } else {
            return nearest;
        };
        let message = Message::new(oddity).then("; if these are weights, use ");
        cx.warn("odd_distances", message.offer("kind", FileKind::Edges));
        nearest
    }
}

/// A number for a pair of nodes that follows from their ids where those are known, and not from the order
/// of the file. Ties that all went to the same nodes would make them hubs.
fn tie_breaker(nodes: &Interner, pair: [u32; 2]) -> u32 {
    let hash = |node: u32| match (node as usize) < nodes.len() {
        true => {
            nodes.ids().get(node).bytes().fold(1, |hash, byte| scramble(hash ^ u64::from(byte)))
        }
        false => scramble(u64::from(node) + 1),
    };
    (scramble(hash(pair[0]).wrapping_add(hash(pair[1]))) >> 32) as u32
}
