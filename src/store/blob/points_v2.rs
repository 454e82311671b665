//! Version 2 of points as bytes, which is for sparse ones. It begins as version 1 does. Each point then has the number
//! of its values, how many empty columns precede each, and the values.
//!
//! These bytes also define the [`Fingerprint`](super::Fingerprint) of their graph, so the writer is frozen.

use super::Blob;
use super::points_v1::{Head, write_head, write_values};
use super::wire::Reader;
use crate::points::{Coordinates, Point};
use crate::{Neighborhood, Points};

pub(super) const HEADER: [u8; 2] = [b'P', 2];

pub(super) fn write(points: &Points, how: &Neighborhood) -> Blob {
    let coordinates = points.coordinates();
    Blob::write(HEADER, points.heap_size(), |writer| {
        write_head(writer, points, how);
        coordinates.visit(coordinates.points(), |point| {
            writer.size(point.values.len());
            let mut next = 0;
            for &column in point.columns.unwrap_or_default() {
                writer.integer((column - next).into());
                next = column + 1;
            }
            write_values(writer, coordinates, point);
        });
    })
}

pub(super) fn read(reader: &mut Reader) -> Option<(Points, Neighborhood)> {
    let head = Head::read(reader)?;
    let (mut coordinates, mut columns, mut values) =
        (Coordinates::default(), Vec::new(), Vec::new());
    for _ in 0..head.ids.len() {
        let mut next = 0_u32;
        columns.clear();
        for _ in 0..reader.count()? {
            let column = next
                .checked_add(reader.integer()?)
                .filter(|&it| (it as usize) < head.dimensions)?;
            columns.push(column);
            next = column.checked_add(1)?;
        }
        head.read_values(reader, columns.len(), &mut values)?;
        coordinates
            .push(Point { dimensions: head.dimensions, values: &values, columns: Some(&columns) })
            .ok()?;
    }
    head.with(coordinates)
}
