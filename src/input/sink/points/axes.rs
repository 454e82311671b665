//! Where in the file each coordinate came from.

use crate::input::columns;
use crate::input::error::Quoted;

/// The columns of a table or an array that became coordinates.
#[derive(Default)]
pub(super) struct Axes {
    /// The names of all columns, or nothing if there is no header.
    pub(super) names: Vec<String>,
    /// The place of each coordinate among them, or nothing if an array was used whole.
    pub(super) places: Vec<usize>,
    /// Whether the caller named the coordinates, and so vouches for them.
    pub(super) are_given: bool,
}

impl Axes {
    /// Whether each of so many `dimensions` is a column of its own, and none is part of a list.
    pub(super) fn are_columns(&self, dimensions: usize) -> bool {
        self.places.is_empty() || self.places.len() == dimensions
    }

    pub(super) fn place(&self, coordinate: usize) -> usize {
        self.places.get(coordinate).copied().unwrap_or(coordinate)
    }

    /// The name of a coordinate's column, which is empty if it has none.
    pub(super) fn name(&self, coordinate: usize) -> &str {
        self.names.get(self.place(coordinate)).map_or("", String::as_str)
    }

    pub(super) fn label(&self, coordinate: usize) -> String {
        columns::label(&self.names, self.place(coordinate))
    }

    /// Words one of so many `dimensions` for a message.
    pub(super) fn describe(&self, coordinate: usize, dimensions: usize) -> String {
        match self.places.len() == dimensions {
            true => format!("the column {}", Quoted(&self.label(coordinate))),
            false => format!("coordinate {}", coordinate + 1),
        }
    }
}
