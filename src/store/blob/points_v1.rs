//! Version 1 of points as bytes: how they choose their neighbours, their ids, then their coordinates.
//!
//! These bytes also define the [`Fingerprint`](super::Fingerprint) of their graph, so the writer is
//! frozen and stays when a later version is stored instead.

use super::Blob;
use super::wire::Reader;
use crate::points::Coordinates;
use crate::{Metric, Neighborhood, Points};

pub(super) const HEADER: [u8; 2] = [b'P', 1];

pub(super) fn write(points: &Points, how: &Neighborhood) -> Blob {
    let coordinates = points.coordinates();
    Blob::write(HEADER, points.heap_size(), |writer| {
        writer.size(how.neighbors);
        writer.size(match how.metric {
            Metric::Euclidean => 0,
            Metric::Cosine => 1,
        });
        writer.size(how.standardize.into());
        writer.size(coordinates.len());
        writer.size(coordinates.dimensions());
        writer.strings(points.ids());
        writer.size(if coordinates.are_single() { 4 } else { 8 });
        let mut bytes = Vec::new();
        coordinates.visit(0..coordinates.len() as u32, |point| {
            bytes.clear();
            match coordinates.are_single() {
                true => bytes.extend(point.iter().flat_map(|&value| (value as f32).to_le_bytes())),
                false => bytes.extend(point.iter().flat_map(|value| value.to_le_bytes())),
            }
            writer.bytes(&bytes);
        });
    })
}

pub(super) fn read(reader: &mut Reader) -> Option<(Points, Neighborhood)> {
    let how = Neighborhood {
        neighbors: reader.integer()?,
        metric: *[Metric::Euclidean, Metric::Cosine].get(reader.integer::<usize>()?)?,
        standardize: reader.integer::<u8>()? != 0,
    };
    let (len, dimensions) = (reader.count()?, reader.count()?);
    let (ids, width) = (reader.strings(len)?, reader.integer::<usize>()?);
    let (mut coordinates, mut point) = (Coordinates::default(), Vec::new());
    for _ in 0..len {
        let bytes = reader.bytes(dimensions.checked_mul(width)?)?;
        point.clear();
        match width {
            4 => point
                .extend(bytes.as_chunks().0.iter().map(|&it| f64::from(f32::from_le_bytes(it)))),
            8 => point.extend(bytes.as_chunks().0.iter().map(|&it| f64::from_le_bytes(it))),
            _ => return None,
        }
        coordinates.push(&point).ok()?;
    }
    Some((Points::new(Some(ids), coordinates).ok()?, how))
}
