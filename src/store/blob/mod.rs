//! The stored form of graphs, points, attributes and hierarchies.
//!
//! A blob is a letter for its kind, the version of that kind's format, the content, and the BLAKE3
//! hash of all that. Each kind has a [`Format`], which reads every version that was released.

mod attributes_v1;
mod fingerprint;
mod graph_v1;
mod graph_v2;
mod graph_v3;
mod merges_v1;
mod points_v1;
mod points_v2;
#[cfg(test)]
mod tests;
mod wire;

pub(super) use fingerprint::Fingerprint;
use wire::{Reader, Writer};

use crate::{Attributes, Graph, Merge, Neighborhood, Points};

const CHECKSUM_BYTES: usize = blake3::OUT_LEN;
/// The most that a blob takes for its header, its checksum and the counts of its lists.
const FRAME_BYTES: usize = 64;

/// How one kind of blob is recognised and read.
struct Format<T: 'static> {
    letter: u8,
    /// There is a reader for each version, from 1. A new version adds one, and none is ever removed.
    readers: &'static [fn(&mut Reader) -> Option<T>],
}

const ATTRIBUTES: Format<Attributes> = Format { letter: b'A', readers: &[attributes_v1::read] };
const GRAPH: Format<Graph> =
    Format { letter: b'G', readers: &[graph_v1::read, graph_v2::read, graph_v3::read] };
const MERGES: Format<Vec<Merge>> = Format { letter: b'M', readers: &[merges_v1::read] };
const POINTS: Format<(Points, Neighborhood)> =
    Format { letter: b'P', readers: &[points_v1::read, points_v2::read] };

/// Why a blob cannot be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BlobError {
    #[error("the stored bytes are damaged")]
    Damaged,
    #[error("the stored bytes have format {0}, which needs a newer version of ganc")]
    Newer(u8),
}

/// An encoded graph, set of points, table of attributes or list of merges.
pub(crate) struct Blob(Vec<u8>);

impl Blob {
    pub(super) fn of_graph(graph: &Graph) -> Self {
        match (graph.proximity(), graph.places()) {
            (None, _) => graph_v1::write(graph),
            (Some(proximity), None) => graph_v2::write(graph, &proximity.gaps),
            (Some(proximity), Some(places)) => graph_v3::write(graph, proximity, places),
        }
    }

    pub(super) fn of_merges(merges: &[Merge]) -> Self {
        merges_v1::write(merges)
    }

    /// The most bytes of a hierarchy of so many `nodes`.
    pub(super) fn most_of_merges(nodes: usize) -> usize {
        FRAME_BYTES + merges_v1::most_bytes(nodes)
    }

    /// The most bytes of the graph that joins some `points`.
    pub(super) fn most_of_joined(points: &Points, neighborhood: &Neighborhood) -> usize {
        let ids = points.ids();
        FRAME_BYTES + graph_v3::most_bytes(ids, ids.len() * neighborhood.among(ids.len()))
    }

    pub(super) fn of_points(points: &Points, neighborhood: &Neighborhood) -> Self {
        let write =
            if points.coordinates().are_sparse() { points_v2::write } else { points_v1::write };
        write(points, neighborhood)
    }

    pub(super) fn of_attributes(attributes: &Attributes) -> Self {
        attributes_v1::write(attributes)
    }

    pub(crate) fn into_attributes(self) -> Result<Attributes, BlobError> {
        self.read(&ATTRIBUTES)
    }

    /// Half of the checksum that it ends with, in hex.
    pub(super) fn digest(&self) -> Option<String> {
        let checksum = blake3::Hash::from_bytes(*self.0.last_chunk()?);
        Some(checksum.to_hex()[..CHECKSUM_BYTES].to_owned())
    }

    pub(crate) fn into_points(self) -> Result<(Points, Neighborhood), BlobError> {
        self.read(&POINTS)
    }

    pub(crate) fn into_graph(self) -> Result<Graph, BlobError> {
        self.read(&GRAPH)
    }

    pub(crate) fn into_merges(self) -> Result<Vec<Merge>, BlobError> {
        self.read(&MERGES)
    }

    pub(super) fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn heap_size(&self) -> usize {
        self.0.capacity()
    }

    fn write(header: [u8; 2], expected_size: usize, content: impl FnOnce(&mut Writer)) -> Self {
        let mut writer = Writer::with_capacity(expected_size + 2 * CHECKSUM_BYTES);
        writer.bytes(&header);
        content(&mut writer);
        let mut bytes = writer.into_bytes();
        let checksum = blake3::hash(&bytes);
        bytes.extend_from_slice(checksum.as_bytes());
        Self(bytes)
    }

    fn read<T>(&self, format: &Format<T>) -> Result<T, BlobError> {
        let (body, checksum) =
            self.0.split_last_chunk::<CHECKSUM_BYTES>().ok_or(BlobError::Damaged)?;
        let &[letter, version @ 1..=u8::MAX, ref content @ ..] = body else {
            return Err(BlobError::Damaged);
        };
        if letter != format.letter || blake3::hash(body) != *checksum {
            return Err(BlobError::Damaged);
        }
        let read = format.readers.get(usize::from(version) - 1).ok_or(BlobError::Newer(version))?;
        let mut reader = Reader::new(content);
        read(&mut reader).filter(|_| reader.remaining() == 0).ok_or(BlobError::Damaged)
    }
}
