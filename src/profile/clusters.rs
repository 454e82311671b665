//! A partition in node order, and the two loops that a profile spends its time in.

use crate::Partition;

/// Nodes take turns at adding to so many tables. With one, each would wait for the last within a giant cluster.
const LANES: usize = 4;

pub(super) struct Clusters {
    /// A node in no cluster has the label k.
    labels: Labels,
    /// The number of nodes of each label, k included.
    sizes: Vec<u32>,
}

/// Labels are read in no useful order, so it pays if they fit in the processor's cache.
enum Labels {
    Narrow(Vec<u8>),
    Wide(Vec<u32>),
}

impl Clusters {
    pub(super) fn of(partition: &Partition) -> Self {
        let (k, nodes) = (partition.k() as u32, partition.labels().len());
        let mut sizes: Vec<u32> = partition.clusters().iter().map(|it| it.size as u32).collect();
        sizes.push(nodes as u32 - sizes.iter().sum::<u32>());
        let labels = match u8::try_from(k) {
            Ok(_) => Labels::Narrow(partition.coded_labels(|label| label.unwrap_or(k) as u8)),
            Err(_) => Labels::Wide(partition.coded_labels(|label| label.unwrap_or(k))),
        };
        Self { labels, sizes }
    }

    pub(super) fn k(&self) -> usize {
        self.sizes.len() - 1
    }

    pub(super) fn has_all_nodes(&self) -> bool {
        self.sizes[self.k()] == 0
    }

    pub(super) fn has(&self, node: u32) -> bool {
        self.label(node) < self.k()
    }

    #[inline]
    fn label(&self, node: u32) -> usize {
        match &self.labels {
            Labels::Narrow(labels) => labels[node as usize].into(),
            Labels::Wide(labels) => labels[node as usize] as usize,
        }
    }

    /// The number of nodes of each cluster that are not among the `missing`.
    pub(super) fn sizes_without(&self, missing: &[u32]) -> Vec<u32> {
        let mut sizes = self.sizes.clone();
        missing.iter().for_each(|&node| sizes[self.label(node)] -= 1);
        sizes.truncate(self.k());
        sizes
    }

    /// For each cluster, the sums of its nodes' `values` and `ranks`.
    pub(super) fn sums(&self, values: &[f64], ranks: &[f32]) -> Vec<[f64; 2]> {
        let add =
            |sum: &mut [f64; 2], [value, rank]: [f64; 2]| *sum = [sum[0] + value, sum[1] + rank];
        let (mut sums, mut done) = (vec![[0.0; 2]; self.k() + 1], 0);
        if let Labels::Narrow(labels) = &self.labels {
            let mut lanes = [[[0.0; 2]; LANES]; 256];
            let blocks = labels.as_chunks::<LANES>().0.iter().zip(values.as_chunks::<LANES>().0);
            for ((labels, values), ranks) in blocks.zip(ranks.as_chunks::<LANES>().0) {
                (0..LANES).for_each(|at| {
                    add(&mut lanes[usize::from(labels[at])][at], [values[at], ranks[at].into()])
                });
            }
            for (sum, lanes) in sums.iter_mut().zip(lanes) {
                lanes.into_iter().for_each(|lane| add(sum, lane));
            }
            done = labels.len() / LANES * LANES;
        }
        for node in done..values.len() {
            add(&mut sums[self.label(node as u32)], [values[node], ranks[node].into()]);
        }
        sums.truncate(self.k());
        sums
    }
}

/// Counts some nodes by cluster, in time that depends on their number alone.
pub(super) struct Tally<'c> {
    clusters: &'c Clusters,
    /// They are 0 between two counts.
    by_label: Vec<[u32; LANES]>,
    counts: Vec<(u32, u32)>,
}

impl<'c> Tally<'c> {
    pub(super) fn new(clusters: &'c Clusters) -> Self {
        let k = clusters.k();
        Self { clusters, by_label: vec![[0; LANES]; k + 1], counts: Vec::with_capacity(k) }
    }

    /// Each cluster that has some of the `nodes`, and how many.
    pub(super) fn count(&mut self, nodes: &[u32]) -> &[(u32, u32)] {
        let Self { clusters, by_label, counts } = self;
        match &clusters.labels {
            Labels::Narrow(labels) => count(nodes, |node| labels[node as usize].into(), by_label),
            Labels::Wide(labels) => count(nodes, |node| labels[node as usize] as usize, by_label),
        }
        let k = clusters.k();
        by_label[k] = [0; LANES];
        let take = |label: usize| {
            let count: u32 = std::mem::take(&mut by_label[label]).iter().sum();
            (count > 0).then_some((label as u32, count))
        };
        counts.clear();
        if nodes.len() < k {
            counts.extend(nodes.iter().map(|&node| clusters.label(node)).filter_map(take));
        } else {
            counts.extend((0..k).filter_map(take));
        }
        counts
    }
}

#[inline]
fn count(nodes: &[u32], label: impl Fn(u32) -> usize, by_label: &mut [[u32; LANES]]) {
    // A block is read before any of it is counted, so that its cache misses overlap.
    let (blocks, rest) = nodes.as_chunks::<{ 4 * LANES }>();
    for block in blocks {
        let labels = block.map(&label);
        // That is the rule beside a giant cluster, and among nodes that are numbered along a road.
        if labels.iter().fold(0, |unlike, label| unlike | label ^ labels[0]) == 0 {
            by_label[labels[0]][0] += labels.len() as u32;
            continue;
        }
        for (at, label) in labels.into_iter().enumerate() {
            by_label[label][at % LANES] += 1;
        }
    }
    rest.iter().for_each(|&node| by_label[label(node)][0] += 1);
}
