//! The ends of edges, whose types say how they are matched with a list of nodes.

use super::record::Field;
use crate::input::error::{ReadError, Result};
use crate::input::{formats::weigher::Weigher, sink::GraphSink};

/// What the ends of the edges have been so far: numbers, text or tuples.
pub(super) struct EndTypes {
    /// Every end so far was a number, and so may be a position.
    pub(super) are_numbers: bool,
    pub(super) have_tuples: bool,
    /// The list of nodes has shown that tuples are ids in this file.
    pub(super) expect_tuples: bool,
}

impl Default for EndTypes {
    fn default() -> Self {
        Self { are_numbers: true, have_tuples: false, expect_tuples: false }
    }
}

impl EndTypes {
    /// Adds the edge whose attributes `weigher` has been offered.
    pub(super) fn add(
        &mut self,
        ends: [Option<Field>; 2],
        weigher: &mut Weigher,
        line: u64,
        sink: &mut GraphSink,
    ) -> Result<()> {
        let tuples = ends.iter().flatten().filter(|end| end.is_tuple()).count();
        // Beside a plain id, an array is more likely a list of neighbours.
        if tuples == 1 && !self.expect_tuples {
            weigher.discard();
            let fault = "one end of the edge is an array, where an edge has one node at each end";
            return sink.tolerate(Err(ReadError::bad_row(fault)), line);
        }
        self.have_tuples |= tuples > 0;
        self.are_numbers &= ends.iter().flatten().all(Field::is_bare);
        weigher.add(ends.map(|end| end.map(|end| end.value)), line, sink)
    }
}
