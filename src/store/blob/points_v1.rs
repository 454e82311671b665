//! Version 1 of points as bytes: how they choose their neighbours, their ids, then their coordinates.
//!
//! These bytes also define the [`Fingerprint`](super::Fingerprint) of their graph, so the writer is
//! frozen and stays when a later version is stored instead.

use super::Blob;
use super::wire::{Reader, Writer};
use crate::points::{Coordinates, Point};
use crate::{Metric, Neighborhood, Points, Strings};

pub(super) const HEADER: [u8; 2] = [b'P', 1];

/// What comes before the coordinates.
pub(super) struct Head {
    how: Neighborhood,
    pub(super) dimensions: usize,
    pub(super) ids: Strings,
    /// The bytes of each number.
    width: usize,
}

pub(super) fn write(points: &Points, how: &Neighborhood) -> Blob {
    let coordinates = points.coordinates();
    Blob::write(HEADER, points.heap_size(), |writer| {
        write_head(writer, points, how);
        coordinates.visit(coordinates.points(), |point| write_values(writer, coordinates, point));
    })
}

pub(super) fn write_head(writer: &mut Writer, points: &Points, how: &Neighborhood) {
    let coordinates = points.coordinates();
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
}

/// Writes the values of one `point` of the `coordinates`.
pub(super) fn write_values(writer: &mut Writer, coordinates: &Coordinates, point: Point) {
    match coordinates.are_single() {
        true => writer.extend(point.values.iter().flat_map(|&value| (value as f32).to_le_bytes())),
        false => writer.extend(point.values.iter().flat_map(|value| value.to_le_bytes())),
    }
}

pub(super) fn read(reader: &mut Reader) -> Option<(Points, Neighborhood)> {
    let head = Head::read(reader)?;
    let (mut coordinates, mut values) = (Coordinates::default(), Vec::new());
    for _ in 0..head.ids.len() {
        head.read_values(reader, head.dimensions, &mut values)?;
        coordinates.push(Point::dense(&values)).ok()?;
    }
    head.with(coordinates)
}

impl Head {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let how = Neighborhood {
            neighbors: reader.integer()?,
            metric: *[Metric::Euclidean, Metric::Cosine].get(reader.integer::<usize>()?)?,
            standardize: reader.integer::<u8>()? != 0,
        };
        let (len, dimensions) = (reader.count()?, reader.integer()?);
        Some(Self { how, dimensions, ids: reader.strings(len)?, width: reader.integer()? })
    }

    /// Reads `count` numbers in place of the `values`.
    pub(super) fn read_values(
        &self,
        reader: &mut Reader,
        count: usize,
        values: &mut Vec<f64>,
    ) -> Option<()> {
        let bytes = reader.bytes(count.checked_mul(self.width)?)?;
        values.clear();
        match self.width {
            4 => values
                .extend(bytes.as_chunks().0.iter().map(|&it| f64::from(f32::from_le_bytes(it)))),
            8 => values.extend(bytes.as_chunks().0.iter().map(|&it| f64::from_le_bytes(it))),
            _ => return None,
        }
        Some(())
    }

    pub(super) fn with(self, coordinates: Coordinates) -> Option<(Points, Neighborhood)> {
        Some((Points::new(Some(self.ids), coordinates).ok()?, self.how))
    }
}
