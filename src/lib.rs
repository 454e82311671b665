//! Graph clustering by greedy agglomerative normalized cut (GANC): build a graph's [`Hierarchy`]
//! once, then cut it into a refined [`Partition`] for any k.
//!
//! ```
//! use ganc::input::{ReadOptions, read};
//! use ganc::{Control, CutOptions, Hierarchy};
//!
//! // Two triangles and a bridge. `GraphBuilder` makes a graph without a file.
//! let file = "source,target\na,b\nb,c\nc,a\nc,x\nx,y\ny,z\nz,x\n";
//! let graph = read(file.as_bytes(), &ReadOptions::default())?.graph;
//!
//! let control = Control::new();
//! let hierarchy = Hierarchy::build(graph, &control)?;
//! let partition = hierarchy.partition(hierarchy.suggested_k(), &CutOptions::default(), &control)?;
//!
//! assert_eq!(partition.k(), 2);
//! assert_eq!(partition.label(0), partition.label(2));
//! assert_ne!(partition.label(2), partition.label(3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! That is the lowest normalized cut. For communities, [build the hierarchy for](Hierarchy::build_for)
//! [`Objective::Modularity`]. A [`Request`] has the parameters, defaults and checks of the API and the
//! command line, and also [plans nested levels](Request::plan_levels). [`Hierarchy::partition_from`] and
//! [`Hierarchy::levels_from`] carry clusters forward to a changed graph. [`Points`] turns measurements or embeddings into a graph.
//!
//! The default feature `server` adds the `ganc` command and its service. Without it the crate is a
//! synchronous library.

// What only the server needs of the library is private, and unused without it.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod advice;
mod cluster;
mod control;
mod graph;
pub mod input;
mod parallel;
mod points;
mod prefetch;
#[cfg(feature = "server")]
mod profile;

#[cfg(feature = "server")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "server")]
mod http;
#[cfg(feature = "server")]
mod options;
#[cfg(feature = "server")]
mod output;
#[cfg(feature = "server")]
mod service;
#[cfg(feature = "server")]
mod store;

pub use advice::{Remedy, Warning};
pub use cluster::{
    Change, Cluster, Curve, CurveOptions, CutError, CutOptions, Flow, Hierarchy, K, LevelsPlan,
    Link, Loads, Merge, Objective, Partition, Peak, Plan, Refine, Request, RequestError, Scope,
    Select, SizeBy,
};
pub use control::{Cancelled, Control};
pub use graph::{
    Attributes, Duplicates, Graph, GraphBuilder, GraphError, Labels, OutliersError, Strings,
};
pub use points::{Metric, Neighborhood, Points, PointsError};
