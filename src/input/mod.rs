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
mod kind;
mod labels;
mod limits;
mod number;
mod options;
mod points;
mod report;
mod sink;
mod text;
mod unpack;
mod vocabulary;

use std::io::Read;

pub use error::{ErrorKind, ReadError};
pub use kind::FileKind;
pub use labels::read_labels;
pub use limits::Limits;
pub use options::{BadEdges, Decimal, Delimiter, Format, MemoryHook, ReadOptions};
pub(crate) use points::LoadedPoints;
pub use report::{ListedEdge, Report};

pub use crate::advice::UnknownValue;

use self::sink::Sink;
use crate::graph::PairWeight;
use crate::{Control, Graph, Warning};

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

impl Loaded {
    pub(crate) fn of(graph: Graph, report: Report, warnings: Vec<Warning>) -> Self {
        Self { graph, report, warnings, plain_sums: Vec::new() }
    }
}

/// A file that is read to its end.
pub(crate) enum Parsed {
    Graph(Loaded),
    Points(LoadedPoints),
}

impl Parsed {
    pub(crate) fn findings(&self) -> (&Report, &[Warning]) {
        let (Self::Graph(Loaded { report, warnings, .. })
        | Self::Points(LoadedPoints { report, warnings, .. })) = self;
        (report, warnings)
    }
}

/// Reads a graph in any [`Format`], in time and memory that grow linearly with it.
///
/// `source` needs no buffering. Large zip, tar and xlsx files pass through a temporary file.
///
/// For [`FileKind::Points`] it goes on to search their neighbours, which takes longer. See
/// [`Points::into_graph`](crate::Points::into_graph).
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    // The same options may serve `read_labels`, whose column of ids means nothing to a graph.
    let id = options.id.clone().filter(|_| options.kind == Some(FileKind::Points));
    match parse(source, &ReadOptions { id, ..options.clone() })? {
        Parsed::Graph(loaded) => Ok(loaded),
        Parsed::Points(points) => {
            points.join(&Control::new()).map_err(|error| ReadError::malformed(error.to_string()))
        }
    }
}

/// [`read`], but for the search.
pub(crate) fn parse(source: impl Read, options: &ReadOptions) -> Result<Parsed, ReadError> {
    options.check_kind()?;
    if options.kind == Some(FileKind::Points) {
        return points::read(Box::new(source), options).map(Parsed::Points);
    }
    let mut sink = Sink::new(options)?;
    let outcome = unpack::read(Box::new(source), &mut formats::Edges, &mut sink);
    outcome.map_err(|error| sink.with_points_in_mind(error))?;
    sink.finish().map(Parsed::Graph)
}
