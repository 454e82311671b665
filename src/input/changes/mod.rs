//! From a graph or its points, and a file of changes, to what the whole changed file would give.
//!
//! It takes two steps. First the file is read as any other is, into a graph or points of its own, and what
//! it removes is noted. Then a second sink takes all that stays and all that is added, so that the limits,
//! the memory account and the merging of repeated edges are those of an upload.

pub(super) mod edges;
pub(super) mod newcomers;
pub(super) mod points;

use super::error::{ReadError, Result};
use super::{FileKind, Report};
use crate::advice::Message;

/// Refuses a `given` kind other than that of the `previous` graph.
fn check_same_kind(given: Option<FileKind>, previous: &Report) -> Result<()> {
    match given.filter(|&kind| kind != previous.kind) {
        Some(kind) => Err(contradiction(&format!("{}, not {kind}", previous.kind), "kind")),
        None => Ok(()),
    }
}

/// The previous graph was made from `something` that rules out this value of a `parameter`.
fn contradiction(something: &str, parameter: &'static str) -> ReadError {
    let text = format!("the previous graph was made from {something}; leave out ");
    ReadError::bad_option("invalid_combination", Message::new(text).blame(parameter))
}

fn no_nodes_left() -> ReadError {
    let text = "the changes leave no node; remove fewer, or delete the graph instead";
    ReadError::unreadable("no_nodes_left", text)
}
