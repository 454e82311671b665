//! Sorting the targets of a row, which is most of what it costs to renumber a graph.

/// A shorter row is quicker to sort by comparisons.
const LONG_ROW: usize = 33;
const BITS: usize = u64::BITS as usize;

/// Sorts a long row by setting a bit for each target and reading those back, in about half the time.
pub(crate) struct RowSorter {
    nodes: usize,
    /// A bit for each node. All are 0 between two rows.
    targets: Vec<u64>,
    /// A bit for each word of the `targets` that has any.
    words: Vec<u64>,
}

impl RowSorter {
    /// For targets below `nodes`. It takes memory only once it meets a long row.
    pub(crate) fn new(nodes: usize) -> Self {
        Self { nodes, targets: Vec::new(), words: Vec::new() }
    }

    /// No target may be in the `row` twice.
    #[inline]
    pub(crate) fn sort(&mut self, row: &mut [u32]) {
        // All `words` are read for each row, so it must be long beside those too.
        if row.len() < LONG_ROW.max(self.nodes / (2 * BITS * BITS)) {
            row.sort_unstable();
        } else {
            self.sort_by_bits(row);
        }
    }

    fn sort_by_bits(&mut self, row: &mut [u32]) {
        self.targets.resize(self.nodes.div_ceil(BITS), 0);
        self.words.resize(self.targets.len().div_ceil(BITS), 0);
        let (targets, words) = (&mut *self.targets, &mut *self.words);
        for target in row.iter().map(|&target| target as usize) {
            targets[target / BITS] |= 1 << (target % BITS);
            words[target / (BITS * BITS)] |= 1 << (target / BITS % BITS);
        }
        let mut len = 0;
        for (at, bits) in words.iter_mut().enumerate() {
            take_bits(at, bits, |word| {
                take_bits(word, &mut targets[word], |target| {
                    row[len] = target as u32;
                    len += 1;
                });
            });
        }
    }
}

/// Clears the `bits` of the word `at`, and visits the number of each that was set.
#[inline(always)]
fn take_bits(at: usize, bits: &mut u64, mut visit: impl FnMut(usize)) {
    let mut left = std::mem::take(bits);
    while left != 0 {
        visit(at * BITS + left.trailing_zeros() as usize);
        left &= left - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_of_any_length_ascend() {
        let mut rng = fastrand::Rng::with_seed(1);
        for nodes in [1, 64, 65, 4096, 20_000] {
            let mut sorter = RowSorter::new(nodes);
            for length in [0, 5, 33, 700, nodes] {
                let mut row = rng.choose_multiple(0..nodes as u32, length);
                rng.shuffle(&mut row);
                let mut expected = row.clone();
                expected.sort();
                sorter.sort(&mut row);
                assert_eq!(row, expected, "{length} of {nodes}");
            }
        }
    }
}
