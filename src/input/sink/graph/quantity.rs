//! All that differs between a file of weights and a file of distances.

use super::draft::Draft;
use crate::Graph;
use crate::advice::Message;
use crate::input::context::Context;
use crate::input::error::{ReadError, Result};
use crate::input::{columns, vocabulary};

/// What the numbers on the edges are. A reader leaves to it whatever depends on that.
pub(crate) trait Quantity {
    /// How surely a column or attribute called `name` holds the quantity: lower is surer.
    fn rank(&self, name: &str) -> Option<usize>;

    /// How surely `name` holds the quantity, in a format whose specification names the weight.
    fn specified_rank(&self, name: &str) -> Option<usize> {
        self.rank(name)
    }

    /// The value of an edge for which the file states none.
    fn unstated(&self) -> Result<f64>;

    /// Whether an edge may go without a value.
    fn is_optional(&self) -> bool {
        self.unstated().is_ok()
    }

    /// Whether a matrix of it may well have other nodes in its columns than in its rows.
    fn may_be_rectangular(&self) -> bool;

    /// The value that `number` stands for in a dense matrix, unless it marks a pair without an edge.
    fn entry(&self, number: f64) -> Option<f64>;

    /// The value of a number that a dense array stores in single precision.
    fn widen(&self, single: f32) -> f64;

    /// Words the refusal of a bad weight for this quantity.
    fn reword(&self, error: ReadError) -> ReadError {
        error
    }

    /// Tells how to use one of the numeric columns or attributes that went unused and are `candidates`.
    fn suggest(&self, candidates: &[String]) -> Message;

    fn assembler(&self) -> Box<dyn Assembler>;
}

/// Makes a weighted graph of the edges and matrix entries of one file.
pub(crate) trait Assembler {
    /// Takes an entry of a square matrix, and returns its value as an edge if it is to be listed.
    fn entry(
        &mut self,
        pair: [u32; 2],
        value: f64,
        draft: &mut Draft,
        cx: &mut Context,
    ) -> Result<Option<f64>>;

    /// Learns that a matrix is symmetric, and that only one of each two mirrored entries will come.
    fn expect_triangle(&mut self) {}

    /// Shortens a long list of edges, if that can be done before it is complete.
    fn compact(&self, _draft: &mut Draft, _cx: &mut Context) {}

    /// Refuses a file that was read to its end and does not hold the quantity.
    fn check(&self, _draft: &Draft, _cx: &Context) -> Result<()> {
        Ok(())
    }

    /// Makes the graph, and warns of what that changed.
    fn finish(self: Box<Self>, draft: &mut Draft, cx: &mut Context) -> Result<Graph>;
}

/// Offers to take the `plural` of a quantity from the likeliest of some `candidates`.
pub(super) fn offer_column<'n>(
    plural: &str,
    candidates: impl Iterator<Item = &'n String>,
) -> Message {
    let message = Message::new(format!("; take the {plural} from there with "));
    let ranked = candidates.filter_map(|name| Some((vocabulary::suggestion_rank(name)?, name)));
    match ranked.min_by_key(|&(rank, _)| rank) {
        Some((_, name)) if columns::is_legible(name) => message.offer("weight", name),
        _ => message.ask("weight", "NAME"),
    }
}
