//! How much input is accepted.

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
    /// Bytes in one id, label or other field. The default is 64 KiB.
    pub field_bytes: usize,
    /// Levels of brackets or elements. The default is 128.
    pub nesting: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 1 << 30,
            unpacked_bytes: 4 << 30,
            nodes: 50_000_000,
            edges: 200_000_000,
            field_bytes: 64 << 10,
            nesting: 128,
        }
    }
}
