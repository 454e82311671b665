//! Graph clustering by greedy agglomerative normalized cut (GANC).

mod graph;
mod warning;

pub use graph::{Duplicates, Graph, GraphBuilder, GraphError, Strings};
pub use warning::Warning;
