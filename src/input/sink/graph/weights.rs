//! Weights, of which a higher one is a closer tie. Edges that repeat a pair of nodes are merged.

use super::draft::{Draft, EDGE_BYTES, warn_if_directed};
use super::not_distances;
use super::quantity::{Assembler, Quantity, offer_column};
use super::symmetry::SymmetryCheck;
use crate::advice::Message;
use crate::input::error::{Quoted, Result};
use crate::input::{FileKind, context::Context, number, vocabulary};
use crate::{Duplicates, Graph};

/// The quantity of a graph whose file gives the weights themselves.
pub(crate) struct Weight;

impl Quantity for Weight {
    fn rank(&self, name: &str) -> Option<usize> {
        vocabulary::weight_rank(name)
    }

    fn specified_rank(&self, name: &str) -> Option<usize> {
        self.rank(name).filter(|&rank| rank == 0)
    }

    fn unstated(&self) -> Result<f64> {
        Ok(1.0)
    }

    fn may_be_rectangular(&self) -> bool {
        true
    }

    fn entry(&self, number: f64) -> Option<f64> {
        (number != 0.0).then_some(number)
    }

    fn widen(&self, single: f32) -> f64 {
        number::as_printed(single)
    }

    fn suggest(&self, candidates: &[String]) -> Message {
        let is_distance = |name: &&String| vocabulary::distance_rank(name).is_some();
        let as_distance = candidates.iter().find(is_distance).map(|name| {
            Message::new(format!("; join the nodes whose {} is small with ", Quoted(name)))
                .offer("kind", FileKind::Distances)
        });
        let as_weight =
            offer_column("weights", candidates.iter().filter(|name| !is_distance(name)));
        match as_distance {
            Some(as_distance) if as_weight.choices().is_empty() => as_distance,
            _ => as_distance.unwrap_or_default().then(as_weight),
        }
    }

    fn assembler(&self) -> Box<dyn Assembler> {
        Box::new(WeightAssembler { matrix: None })
    }
}

struct WeightAssembler {
    /// The matrix that the edges come from, unless they are a list.
    matrix: Option<WeightMatrix>,
}

impl Assembler for WeightAssembler {
    fn entry(
        &mut self,
        pair: [u32; 2],
        value: f64,
        _: &mut Draft,
        cx: &mut Context,
    ) -> Result<Option<f64>> {
        let open = || WeightMatrix::new(cx.options.duplicates);
        Ok((value != 0.0).then(|| self.matrix.get_or_insert_with(open).add(pair, value)))
    }

    fn expect_triangle(&mut self) {
        self.matrix = Some(WeightMatrix { symmetry: None, divisor: 1.0, entries: 0 });
    }

    /// A log of events, or a bomb, repeats few pairs very often. It need not be held whole.
    fn compact(&self, draft: &mut Draft, cx: &mut Context) {
        let (n, before) = (draft.node_count() as u64, draft.edges.len());
        if before as u64 / 4 > n * n {
            draft.note_first_edges(self.divisor(), &mut cx.report);
            draft.merged += draft.edges.merge_repeats(cx.options.duplicates);
            cx.release((before - draft.edges.len()) * EDGE_BYTES);
        }
    }

    fn finish(self: Box<Self>, draft: &mut Draft, cx: &mut Context) -> Result<Graph> {
        draft.note_first_edges(self.divisor(), &mut cx.report);
        let graph = draft.assemble(cx)?;
        let is_mirrored = |it: &WeightMatrix| it.is_symmetric() || it.entries == graph.edge_count();
        not_distances::check(&graph, self.matrix.as_ref().map(is_mirrored), cx)?;
        match self.matrix {
            Some(matrix) => matrix.warn_of_directions(cx),
            None => {
                warn_if_merged(draft.merged, cx);
                warn_if_directed(cx);
            }
        }
        Ok(graph)
    }
}

impl WeightAssembler {
    /// What the file's weights have been divided by.
    fn divisor(&self) -> f64 {
        self.matrix.as_ref().map_or(1.0, |matrix| matrix.divisor)
    }
}

/// A square matrix A of weights, which is read as (A + Aᵀ)/2 or as max(A, Aᵀ).
struct WeightMatrix {
    /// There is none if the matrix is known to be symmetric.
    symmetry: Option<SymmetryCheck>,
    /// What an entry off the diagonal is divided by, before it is merged with its mirror image.
    divisor: f64,
    /// The number of entries that are not zero.
    entries: usize,
}

impl WeightMatrix {
    fn new(duplicates: Duplicates) -> Self {
        let divisor = if duplicates == Duplicates::Sum { 2.0 } else { 1.0 };
        Self { symmetry: Some(SymmetryCheck::default()), divisor, entries: 0 }
    }

    /// Takes an entry, and returns the weight of its edge.
    fn add(&mut self, [row, column]: [u32; 2], value: f64) -> f64 {
        if let Some(symmetry) = &mut self.symmetry {
            symmetry.add(row, column, value);
        }
        self.entries += 1;
        if row == column { value } else { value / self.divisor }
    }

    fn is_symmetric(&self) -> bool {
        self.symmetry.as_ref().is_none_or(SymmetryCheck::is_symmetric)
    }

    fn warn_of_directions(&self, cx: &mut Context) {
        if self.is_symmetric() {
            return warn_if_directed(cx);
        }
        let how = match cx.options.duplicates {
            Duplicates::Sum => Message::new("the mean of its two entries, where ")
                .offer("duplicates", Duplicates::Max)
                .then(" takes the higher"),
            Duplicates::Max => "the higher of its two entries".into(),
        };
        let message = Message::new("the matrix is not symmetric, so each pair got ").then(how);
        cx.warn("ignored_directions", message);
        cx.report.directed = true;
    }
}

fn warn_if_merged(merged: usize, cx: &mut Context) {
    if merged > 0 {
        let how = match cx.options.duplicates {
            Duplicates::Sum => Message::new("the weights were added up, where ")
                .offer("duplicates", Duplicates::Max)
                .then(" keeps the highest"),
            Duplicates::Max => "the highest weight was kept".into(),
        };
        let text = format!(
            "edges that repeat a pair of nodes, in either direction, were merged: {merged} in all; "
        );
        cx.warn("merged_duplicates", Message::new(text).then(how));
    }
}
