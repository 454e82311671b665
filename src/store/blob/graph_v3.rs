//! Version 3 of a graph as bytes, which is for graphs of nearest neighbours: version 2, then the flatness and each
//! node's place.
//!
//! These bytes also define such a graph's [`Fingerprint`](super::Fingerprint), so the writer is frozen.

use super::wire::{Reader, width};
use super::{Blob, graph_v1, graph_v2};
use crate::Strings;
use crate::graph::{Graph, Place, Proximity};

pub(super) const HEADER: [u8; 2] = [b'G', 3];

pub(super) fn write(graph: &Graph, proximity: &Proximity, places: &[Place]) -> Blob {
    Blob::write(
        HEADER,
        graph_v1::expected_size(graph) + size_of_val(&*proximity.gaps) + size_of_val(places),
        |writer| {
            graph_v2::write_content(writer, graph, &proximity.gaps);
            writer.bytes(&proximity.flatness.to_le_bytes());
            for place in places {
                writer.integer(place.site.into());
                writer.bytes(&place.remoteness.to_le_bytes());
            }
        },
    )
}

/// The most bytes of a graph without names or self-loops.
pub(super) fn most_bytes(ids: &Strings, edges: usize) -> usize {
    let node = width(ids.len());
    // Each node has a degree, at most one gap, a site and a remoteness.
    ids.iter().map(|id| width(id.len()) + id.len() + 4 * node + 4).sum::<usize>()
        + edges * (node + 8)
}

pub(super) fn read(reader: &mut Reader) -> Option<Graph> {
    let graph = graph_v2::read(reader)?;
    let flatness = single(reader).filter(|&it| it <= 1.0)?;
    let mut places = Vec::with_capacity(graph.node_count());
    for _ in 0..graph.node_count() {
        places.push(Place { site: reader.integer()?, remoteness: single(reader)? });
    }
    let gaps = graph.gaps()?.to_vec();
    Some(graph.with_proximity(Proximity {
        gaps,
        places: Some(places),
        flatness,
        ..Proximity::default()
    }))
}

/// A number in single precision, which is not negative.
fn single(reader: &mut Reader) -> Option<f32> {
    Some(f32::from_le_bytes(reader.bytes(4)?.try_into().ok()?)).filter(|&it| it >= 0.0)
}
