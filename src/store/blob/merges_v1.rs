//! Version 1 of a hierarchy as bytes: the two sides and the gain of each merge. Sizes follow from
//! those.

use super::Blob;
use super::wire::{Reader, width};
use crate::cluster::Merge;

pub(super) fn write(merges: &[Merge]) -> Blob {
    Blob::write([b'M', 1], merges.len() * 16, |writer| {
        writer.size(merges.len());
        for merge in merges {
            writer.integer(merge.left.into());
            writer.integer(merge.right.into());
            writer.float(merge.gain);
        }
    })
}

pub(super) fn most_bytes(nodes: usize) -> usize {
    nodes * (2 * width(2 * nodes) + 8)
}

pub(super) fn read(reader: &mut Reader) -> Option<Vec<Merge>> {
    let count = reader.count()?;
    let mut merges: Vec<Merge> = Vec::with_capacity(count);
    for _ in 0..count {
        let size_of = |cluster: u32| match (cluster as usize).checked_sub(count + 1) {
            None => Some(1),
            Some(earlier) => merges.get(earlier).map(|merge| merge.size),
        };
        let (left, right, gain) = (reader.integer()?, reader.integer()?, reader.float()?);
        let size = size_of(left)?.checked_add(size_of(right)?)?;
        merges.push(Merge { left, right, size, gain });
    }
    Some(merges)
}
