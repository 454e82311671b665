//! From the bytes of a file to a [`Graph`].
//!
//! [`read`] unpacks, decodes and recognises a file by its content, and streams it into a graph.
//! What it had to assume comes back as warnings. Where two readings are possible it refuses, and
//! names the option that decides.
//!
//! ```
//! use ganc::input::{ReadOptions, read};
//!
//! let file = "from;to;weight\nAnn;Bob;2,5\nBob;Cy;1\n";
//! let loaded = read(file.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(loaded.graph.total_weight(), 3.5);
//! assert_eq!(loaded.report.weight.as_deref(), Some("weight"));
//! # Ok::<(), ganc::input::ReadError>(())
//! ```

mod attributes;
mod detect;
mod error;
mod foreign;
mod formats;
mod labels;
mod limits;
mod number;
mod options;
mod report;
mod sink;
mod text;
mod unpack;
mod vocabulary;

use std::io::Read;

pub use error::{ErrorKind, ReadError};
pub use labels::read_labels;
pub use limits::Limits;
pub use options::{BadEdges, Decimal, Delimiter, Format, MemoryHook, ReadOptions};
pub use report::{ListedEdge, Report};

pub use crate::advice::UnknownValue;

use self::sink::Sink;
use crate::graph::PairWeight;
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
    /// See [`Assembled::plain_sums`](crate::graph::Assembled::plain_sums).
    pub(crate) plain_sums: Vec<PairWeight>,
}

/// Reads a graph in any [`Format`], in time and memory that grow linearly with it.
///
/// `source` needs no buffering. Large zip, tar and xlsx files pass through a temporary file.
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut sink = Sink::new(options)?;
    unpack::read(Box::new(source), &mut formats::Edges, &mut sink)?;
    sink.finish()
}
