//! What makes two graphs the same, whichever format they are stored in.

use super::{Blob, CHECKSUM_BYTES, graph_v1, graph_v2, graph_v3, points_v1, points_v2};
use crate::graph::{Graph, PairWeight};

/// The checksum of a graph in version 1 of its format, with repeated edges added up in the order of
/// the file. For a graph of nearest neighbours it is that of version 3, or without places of version 2.
/// Ids derive from it, so it never changes.
pub(crate) struct Fingerprint([u8; CHECKSUM_BYTES]);

impl Fingerprint {
    /// While `stored`, the graph's blob, is of version 1, it spares encoding the graph twice.
    pub(crate) fn of(graph: &Graph, plain_sums: &[PairWeight], stored: &Blob) -> Self {
        if graph.gaps().is_some() {
            assert!(has_any(stored, [graph_v2::HEADER, graph_v3::HEADER]), "ids derive from these");
            Self(checksum(stored))
        } else if !plain_sums.is_empty()
            && let Ok(plain) = graph.reweighted(plain_sums)
        {
            Self(checksum(&graph_v1::write(&plain)))
        } else if stored.0.starts_with(&graph_v1::HEADER) {
            Self(checksum(stored))
        } else {
            Self(checksum(&graph_v1::write(graph)))
        }
    }

    /// The fingerprint of a graph of points, which is needed before their neighbours are known. `stored` is their
    /// blob, which has to be of version 1, or for sparse ones of version 2.
    pub(crate) fn of_points(stored: &Blob) -> Self {
        assert!(has_any(stored, [points_v1::HEADER, points_v2::HEADER]), "ids derive from these");
        Self(checksum(stored))
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

fn has_any(blob: &Blob, headers: [[u8; 2]; 2]) -> bool {
    headers.iter().any(|header| blob.0.starts_with(header))
}

fn checksum(blob: &Blob) -> [u8; CHECKSUM_BYTES] {
    *blob.0.last_chunk().expect("a written blob has a checksum")
}
