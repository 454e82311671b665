//! How much input is accepted.

use super::error::{ErrorKind, ReadError, Result};
use crate::advice::Message;
use crate::graph::EdgeList;

/// The readers of nested graphs recurse, so no setting may allow more levels than a stack holds.
const DEEPEST: usize = 512;

/// The largest input to accept. A read ends as soon as it passes one of these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes as they arrive. The default is 1 GiB.
    pub body_bytes: u64,
    /// Bytes after decompression. The default is 4 GiB.
    pub unpacked_bytes: u64,
    /// Nodes. The default is 50 million.
    pub nodes: u64,
    /// Edges as they are listed, before repeated ones are merged. The default is 200 million.
    pub edges: u64,
    /// Points. The default is 10 million.
    pub points: u64,
    /// Coordinates of one point that is not sparse. The default is 16,384.
    pub dimensions: u64,
    /// Bytes in one id, label or other field. The default is 64 KiB.
    pub field_bytes: usize,
    /// Levels of brackets or elements. The default is 128, and at most 512 take effect.
    pub nesting: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 1 << 30,
            unpacked_bytes: 4 << 30,
            nodes: 50_000_000,
            edges: 200_000_000,
            points: 10_000_000,
            dimensions: 16_384,
            field_bytes: 64 << 10,
            nesting: 128,
        }
    }
}

impl Limits {
    /// Bytes in one table row, JSON record or XML tag, which are held whole.
    pub(super) fn record_bytes(&self) -> usize {
        self.field_bytes.saturating_mul(64).max(4 << 20)
    }

    pub(super) fn check_body(&self, bytes: u64) -> Result<()> {
        check(bytes, self.body_bytes, "body_too_large", "bytes in the file", "compress it")
            .map_err(ReadError::in_whole_file)
    }

    pub(super) fn check_unpacked(&self, bytes: u64) -> Result<()> {
        check(bytes, self.unpacked_bytes, "unpacked_too_large", "bytes once unpacked", "send less")
            .map_err(ReadError::in_whole_file)
    }

    #[inline]
    pub(super) fn check_nodes(&self, count: u64) -> Result<()> {
        let limit = self.nodes.min(u64::from(u32::MAX) - 2);
        check(count, limit, "too_many_nodes", "nodes", "send a smaller graph")
    }

    #[inline]
    pub(super) fn check_edges(&self, count: u64) -> Result<()> {
        let limit = self.edges.min(EdgeList::MAX_LEN as u64);
        check(count, limit, "too_many_edges", "edges", "send a smaller graph")
    }

    #[inline]
    pub(super) fn check_points(&self, count: u64) -> Result<()> {
        check(count, self.points, "too_many_points", "points", "send a sample of them")?;
        self.check_nodes(count)
    }

    #[inline]
    pub(super) fn check_dimensions(&self, count: u64) -> Result<()> {
        let advice = "keep the most telling ones or their principal components";
        check(count, self.dimensions, "too_many_dimensions", "coordinates in a point", advice)
    }

    /// The cells of a table that is held whole are numbered.
    pub(super) fn check_cells(&self, count: u64) -> Result<()> {
        check(count, u32::MAX.into(), "too_many_attributes", "cells in the table", "leave some out")
    }

    /// A sparse point has few of its columns, so those need only have numbers.
    pub(super) fn check_columns(&self, count: u64) -> Result<()> {
        check(count, u32::MAX.into(), "too_many_dimensions", "columns", "leave out the empty ones")
    }

    /// Each of so many `nodes` chooses so many `neighbors`, which makes as many edges.
    pub(super) fn check_arcs(&self, nodes: usize, neighbors: usize) -> Result<()> {
        self.check_edges(nodes as u64 * neighbors as u64).map_err(|error| {
            let hint =
                format!("Each of {nodes} points has {neighbors} edges, or fewer with a lower ");
            error.in_whole_file().with_hint(Message::new(hint).blame("neighbors"))
        })
    }

    #[inline]
    pub(super) fn check_field(&self, bytes: usize) -> Result<()> {
        let limit = self.field_bytes as u64;
        check(bytes as u64, limit, "field_too_long", "bytes in one field", "shorten it")
    }

    #[inline]
    pub(super) fn check_record(&self, bytes: usize) -> Result<()> {
        let (limit, what) = (self.record_bytes() as u64, "bytes in one row, record or tag");
        check(bytes as u64, limit, "field_too_long", what, "shorten it")
    }

    pub(super) fn check_nesting(&self, depth: usize) -> Result<()> {
        let limit = self.nesting.min(DEEPEST) as u64;
        check(depth as u64, limit, "nesting_too_deep", "levels of nesting", "flatten the file")
    }
}

#[inline]
fn check(count: u64, limit: u64, code: &'static str, what: &str, advice: &str) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(too_large(limit, code, what, advice)) }
}

#[cold]
fn too_large(limit: u64, code: &'static str, what: &str, advice: &str) -> ReadError {
    let message = format!("there are more than {limit} {what}; {advice}, or have the limit raised");
    ReadError::new(ErrorKind::TooLarge, code, message)
}
