//! The nodes of a format that calls them by number, and may or may not say how many there are.

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{number, sink::GraphSink};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbering {
    /// The numbers from 1 to `count` are the nodes from `first` on.
    Counted { first: u32, count: u32 },
    /// The nodes are the numbers that the file names, here as sources (`side` 0) or targets (1).
    Open { side: usize },
}

impl Numbering {
    pub(super) const OPEN: Self = Self::Open { side: 0 };

    /// Adds the nodes 1 to `count`.
    pub(super) fn declare(count: u64, sink: &mut GraphSink) -> Result<Self> {
        Ok(Self::Counted { first: 0, count: sink.add_numbered("", 1, count)? })
    }

    /// Reads a node's number. It adds no node, since the rest of its edge may yet be bad.
    #[inline]
    pub(super) fn parse(self, word: &str) -> Result<u64> {
        match self {
            Self::Counted { count, .. } => number::position(word, count).map(u64::from),
            Self::Open { .. } => word
                .parse()
                .map_err(|_| ReadError::bad_row(format!("{} is not a node number", Quoted(word)))),
        }
    }

    /// The node of a number that was [parsed](Self::parse).
    #[inline]
    pub(super) fn node(self, number: u64, sink: &mut GraphSink) -> Result<u32> {
        match self {
            Self::Counted { first, .. } => Ok(first + number as u32),
            Self::Open { side } => sink.end(side, itoa::Buffer::new().format(number)),
        }
    }

    /// Adds the edge between two numbers that were [parsed](Self::parse).
    #[inline]
    pub(super) fn link(self, [u, v]: [u64; 2], weight: f64, sink: &mut GraphSink) -> Result<()> {
        let (u, v) = (self.node(u, sink)?, self.node(v, sink)?);
        sink.edge(u, v, weight)
    }
}
