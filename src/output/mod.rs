//! Results as JSON, CSV, Parquet, GraphML and Newick, for the routes and the command line alike.
//!
//! A view is prepared first, which may take a pass over the graph. It is then written piece by
//! piece from the hierarchy's own arrays, so no answer is ever whole in memory.

mod assignments;
mod attributes;
mod csv;
mod curve;
mod cuts;
mod detail;
mod graph;
mod graphml;
mod members;
mod newick;
mod nodes;
mod parquet;
mod partition;
mod profile;
mod reading;
mod table;
mod tree;

use std::io::{self, Write};
use std::ops::Deref;

use serde::Serialize;

pub(crate) use assignments::AssignmentsJson;
pub(crate) use curve::CurveJson;
pub(crate) use cuts::{Cuts, Dimensions, Extras, PartitionsJson};
pub(crate) use detail::{CutsFormat, Detail, Include, Origin};
pub(crate) use graph::{EdgesJson, NativeJson, PointsJson};
pub(crate) use members::{Members, MembersJson, Order, Page};
pub(crate) use nodes::{Matches, MatchesJson, NodeJson};
pub(crate) use partition::PartitionJson;
pub(crate) use profile::ProfileJson;
pub(crate) use reading::ReadingJson;
pub(crate) use tree::{DendrogramJson, LinkageJson, Tree, TreeFormat};

/// What a view is written from. Whatever points to it, and so any account of its memory, lasts as long.
pub(crate) type Source<T> = Box<dyn Deref<Target = T> + Send + Sync>;

/// Writes `value` as one line of JSON.
pub(crate) fn json(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}
