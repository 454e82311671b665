//! A stable counting sort of arcs by their source, whose time per arc hardly grows with the graph.
//!
//! Putting each arc straight into its row would miss the cache twice for each. So the arcs first go
//! to *blocks* of rows, which are few enough for their ends to stay in the cache, and then to their
//! rows within a block, which fits in it. Both steps run in parallel.

use std::mem::replace;
use std::ops::Range;

use rayon::prelude::*;

/// A block has about this many arcs, unless that takes more than [`MAX_BLOCKS`].
const BLOCK_ARCS: usize = 1 << 14;
const MAX_BLOCKS: usize = 1024;
/// The fewest arcs that are worth a thread.
const TASK_ARCS: usize = 1 << 16;

/// Compressed sparse rows that need not be symmetric, and may repeat a target.
pub(super) struct Rows {
    pub(super) offsets: Vec<u32>,
    pub(super) targets: Vec<u32>,
    pub(super) weights: Option<Vec<f64>>,
}

/// Arcs that have reached their blocks. Whatever they came from can be dropped by now.
pub(super) struct Blocks {
    rows: Rows,
    /// For each arc, its row within its block.
    sources: Vec<u16>,
    rows_per_block: usize,
    lengths: Vec<usize>,
}

/// Arcs in an order, which can be read in ranges and more than once.
pub(super) trait Arcs: Sync {
    /// The number of items, each of which stands for any number of arcs.
    fn items(&self) -> usize;
    /// About how many arcs there are.
    fn arcs(&self) -> usize;
    fn is_weighted(&self) -> bool;
    /// Calls `visit` with the source, target and weight of each arc of some items.
    fn visit(&self, items: Range<usize>, visit: impl FnMut(u32, u32, f64));
}

impl Blocks {
    pub(super) fn new(node_count: usize, arcs: &impl Arcs) -> Self {
        let wanted = (arcs.arcs() / BLOCK_ARCS).clamp(1, MAX_BLOCKS);
        let rows_per_block = node_count.div_ceil(wanted).min(1 << u16::BITS).next_power_of_two();
        let (blocks, shift) = (node_count.div_ceil(rows_per_block), rows_per_block.ilog2());
        let tasks = (arcs.arcs() / TASK_ARCS).clamp(1, 2 * rayon::current_num_threads());
        let items = |task: usize| arcs.items() * task / tasks..arcs.items() * (task + 1) / tasks;

        let count = |task| {
            let mut counts = vec![0; blocks];
            arcs.visit(items(task), |source, _, _| counts[(source >> shift) as usize] += 1);
            counts
        };
        let counts: Vec<Vec<usize>> = (0..tasks).into_par_iter().map(count).collect();
        let lengths: Vec<usize> =
            (0..blocks).map(|block| counts.iter().map(|task| task[block]).sum()).collect();
        let len = lengths.iter().sum();
        let (mut sources, mut targets) = (vec![0; len], vec![0; len]);
        let mut weights = arcs.is_weighted().then(|| vec![0.0; len]);

        // Within a block, each task has its own slice after those of the earlier tasks.
        let mut rest = ArcSlice::new(&mut sources, &mut targets, &mut weights);
        let mut slices: Vec<_> = counts.iter().map(|_| Vec::with_capacity(blocks)).collect();
        for block in 0..blocks {
            for (own, counts) in slices.iter_mut().zip(&counts) {
                own.push((0, rest.split_off(counts[block])));
            }
        }
        slices.into_par_iter().enumerate().for_each(|(task, mut own)| {
            arcs.visit(items(task), |source, target, weight| {
                let (len, slice) = &mut own[(source >> shift) as usize];
                slice.sources[*len] = (source as usize & (rows_per_block - 1)) as u16;
                slice.put(replace(len, *len + 1), target, weight);
            });
        });
        let rows = Rows { offsets: vec![0; node_count + 1], targets, weights };
        Self { rows, sources, rows_per_block, lengths }
    }

    pub(super) fn into_rows(self) -> Rows {
        let Self { mut rows, mut sources, rows_per_block, lengths } = self;
        let mut rest = ArcSlice::new(&mut sources, &mut rows.targets, &mut rows.weights);
        let blocks: Vec<_> = lengths.into_iter().map(|len| rest.split_off(len)).collect();
        let ends = rows.offsets[1..].par_chunks_mut(rows_per_block);
        blocks.into_par_iter().zip(ends).for_each(|(block, ends)| block.sort(ends));
        rows
    }
}

/// The same range of each array. `weights` is empty if there are none.
struct ArcSlice<'a> {
    /// Where the range starts in the arrays.
    start: usize,
    sources: &'a mut [u16],
    targets: &'a mut [u32],
    weights: &'a mut [f64],
}

impl<'a> ArcSlice<'a> {
    fn new(sources: &'a mut [u16], targets: &'a mut [u32], all: &'a mut Option<Vec<f64>>) -> Self {
        Self { start: 0, sources, targets, weights: all.as_deref_mut().unwrap_or_default() }
    }

    /// Gives away the first `len` arcs.
    fn split_off(&mut self, len: usize) -> Self {
        self.start += len;
        Self {
            start: self.start - len,
            sources: split_off(&mut self.sources, len),
            targets: split_off(&mut self.targets, len),
            weights: split_off(&mut self.weights, len),
        }
    }

    #[inline]
    fn put(&mut self, at: usize, target: u32, weight: f64) {
        self.targets[at] = target;
        if let Some(place) = self.weights.get_mut(at) {
            *place = weight;
        }
    }

    /// Sorts a block, and writes where its rows end.
    fn sort(mut self, ends: &mut [u32]) {
        self.sources.iter().for_each(|&row| ends[row as usize] += 1);
        // Each count becomes its row's cursor, and so finishes as its end.
        ends.iter_mut().fold(self.start as u32, |start, count| start + replace(count, start));
        let (targets, weights) = (self.targets.to_vec(), self.weights.to_vec());
        for (from, &target) in targets.iter().enumerate() {
            let cursor = &mut ends[self.sources[from] as usize];
            let to = replace(cursor, *cursor + 1) as usize - self.start;
            self.put(to, target, weights.get(from).copied().unwrap_or(1.0));
        }
    }
}

/// Splits off the first `count` items, or all if there are fewer.
pub(super) fn split_off<'a, T>(items: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let count = count.min(items.len());
    items.split_off_mut(..count).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Arcs for Vec<(u32, u32, f64)> {
        fn items(&self) -> usize {
            self.len()
        }

        fn arcs(&self) -> usize {
            self.len()
        }

        fn is_weighted(&self) -> bool {
            self.iter().any(|arc| arc.2 != 1.0)
        }

        fn visit(&self, items: Range<usize>, mut visit: impl FnMut(u32, u32, f64)) {
            self[items].iter().for_each(|&(source, target, weight)| visit(source, target, weight));
        }
    }

    #[test]
    fn equals_a_stable_sort() {
        let sizes = [(1, 0), (1, 70_000), (7, 300_000), (5000, 300_000), (200_000, 900)];
        for ((nodes, len), spread) in sizes.into_iter().flat_map(|it| [(it, 0.0), (it, 1.0)]) {
            let mut rng = fastrand::Rng::with_seed(1);
            let arc =
                |at| ((rng.f64().powi(2) * nodes as f64) as u32, at, 1.0 + spread * rng.f64());
            let mut arcs: Vec<_> = (0..len).map(arc).collect();
            let Rows { offsets, targets, weights } = Blocks::new(nodes, &arcs).into_rows();

            let sources = (0..nodes).flat_map(|u| (offsets[u]..offsets[u + 1]).map(move |_| u));
            let weight = |at: usize| weights.as_ref().map_or(1.0, |all| all[at]);
            let found = sources.enumerate().map(|(at, u)| (u as u32, targets[at], weight(at)));
            arcs.sort_by_key(|arc| arc.0);
            assert!(found.eq(arcs), "{len} arcs of {nodes} nodes");
        }
    }
}
