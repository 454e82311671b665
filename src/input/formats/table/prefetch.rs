//! Prefetching the nodes of the coming rows, so that their cache misses overlap.
//!
//! It splits crudely, and nothing depends on what it finds. A wrong guess only wastes a read.

use crate::graph::Interner;

/// The nodes of so many rows are asked for at once, since on a large graph each misses the cache.
pub(super) const ROWS_AHEAD: usize = 64;
/// Up to so many nodes mostly stay in the cache, and looking ahead costs more than it saves.
const FEW_NODES: usize = 1 << 18;

pub(super) struct Prefetcher {
    delimiters: [u8; 2],
    /// The columns of the two ids.
    ends: [usize; 2],
    rows_left: usize,
}

impl Prefetcher {
    pub(super) fn new(delimiters: [u8; 2], ends: [usize; 2]) -> Self {
        Self { delimiters, ends, rows_left: 0 }
    }

    /// Must be called before each row, with the text from that row on.
    #[inline]
    pub(super) fn before_row(&mut self, text: &str, nodes: &Interner) {
        if self.rows_left == 0 {
            self.rows_left = ROWS_AHEAD;
            if nodes.len() > FEW_NODES {
                nodes.prefetch(&self.ids(text));
            }
        }
        self.rows_left -= 1;
    }

    fn ids<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let (bytes, [one, other]) = (text.as_bytes(), self.delimiters);
        let (mut ids, mut start, mut column) = (Vec::with_capacity(2 * ROWS_AHEAD), 0, 0);
        for end in memchr::memchr3_iter(one, other, b'\n', bytes) {
            if self.ends.contains(&column) {
                ids.push(text[start..end].trim_matches(['"', ' ']));
            }
            (start, column) = (end + 1, if bytes[end] == b'\n' { 0 } else { column + 1 });
            if ids.len() == 2 * ROWS_AHEAD {
                break;
            }
        }
        ids
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sees_the_ids_of_whole_fields() {
        let prefetcher = Prefetcher::new(*b",,", [2, 0]);
        assert_eq!(
            prefetcher.ids("é,1, \"b\"\nc,2,d,x\n\ne,3,cut of"),
            ["é", "b", "c", "d", "", "e"]
        );
        assert_eq!(prefetcher.ids(&"a,1,b\n".repeat(1000)).len(), 2 * ROWS_AHEAD);
    }
}
