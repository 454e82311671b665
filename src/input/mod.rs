//! From the bytes of a file to a [`Graph`].

mod error;
mod flags;
mod limits;
mod options;
mod plain;
mod report;

use std::io::Read;

pub use error::{ErrorKind, ReadError};
#[doc(hidden)]
pub use flags::as_flags;
pub use limits::Limits;
pub use options::{BadEdges, Decimal, Delimiter, Format, MemoryHook, ReadOptions, UnknownValue};
pub use report::Report;

use crate::{Graph, Warning};

/// A graph, and how it was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph.
    pub graph: Graph,
    /// What was detected.
    pub report: Report,
    /// What was assumed, merged or left out.
    pub warnings: Vec<Warning>,
}

/// Reads a graph.
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    plain::read(source, options)
}
