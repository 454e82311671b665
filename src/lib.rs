//! Graph clustering by greedy agglomerative normalized cut (GANC).

mod cluster;
mod graph;
pub mod input;
mod warning;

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

pub use cluster::{
    Cancelled, Cluster, Control, Curve, CurveOptions, CutError, CutOptions, Flow, Hierarchy, Link,
    Merge, Partition, Peak, Refine, Scope,
};
pub use graph::{Duplicates, Graph, GraphBuilder, GraphError, Strings};
pub use warning::Warning;
