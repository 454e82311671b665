//! Version 2 of a graph as bytes, which is for graphs of nearest neighbours: version 1, then the gaps.
//!
//! These bytes also define such a graph's [`Fingerprint`](super::Fingerprint), so the writer is frozen.

use super::wire::{Reader, Writer};
use super::{Blob, graph_v1};
use crate::graph::{Gap, Graph};

pub(super) const HEADER: [u8; 2] = [b'G', 2];

pub(super) fn write(graph: &Graph, gaps: &[Gap]) -> Blob {
    Blob::write(HEADER, graph_v1::expected_size(graph), |writer| write_content(writer, graph, gaps))
}

pub(super) fn write_content(writer: &mut Writer, graph: &Graph, gaps: &[Gap]) {
    graph_v1::write_content(writer, graph);
    writer.size(gaps.len());
    gaps.as_flattened().iter().for_each(|&node| writer.integer(node.into()));
}

pub(super) fn read(reader: &mut Reader) -> Option<Graph> {
    let (graph, count) = (graph_v1::read(reader)?, reader.count()?);
    let mut node = || reader.integer().filter(|&node: &u32| (node as usize) < graph.node_count());
    let gaps = (0..count).map(|_| Some([node()?, node()?])).collect::<Option<_>>()?;
    Some(graph.with_gaps(gaps))
}
