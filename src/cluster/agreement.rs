//! How alike two partitions of the same nodes are.

use super::Flow;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Agreement {
    /// The adjusted Rand index of Hubert and Arabie: 1 for equal partitions, and about 0 by chance.
    pub(crate) ari: f64,
    /// The share of the nodes that lie, with the bulk of their cluster, in one cluster of the other
    /// partition. It is 1 if either partition only splits the other's clusters.
    pub(crate) nested: f64,
}

impl Agreement {
    pub(crate) fn of(flows: &[Flow]) -> Self {
        let pairs = |size: usize| size as f64 * (size as f64 - 1.0) / 2.0;
        let side = |id: fn(&Flow) -> u32| {
            let k = flows.iter().map(|flow| id(flow) as usize + 1).max().unwrap_or(0);
            let mut clusters = vec![(0, 0); k];
            for flow in flows {
                let (size, bulk) = &mut clusters[id(flow) as usize];
                (*size, *bulk) = (*size + flow.size, flow.size.max(*bulk));
            }
            let together: f64 = clusters.iter().map(|&(size, _)| pairs(size)).sum();
            (together, clusters.iter().map(|&(_, bulk)| bulk).sum::<usize>())
        };
        let ((before, bulk_before), (after, bulk_after)) = (side(|it| it.from), side(|it| it.to));
        let nodes: usize = flows.iter().map(|flow| flow.size).sum();
        let both: f64 = flows.iter().map(|flow| pairs(flow.size)).sum();
        let (most, by_chance) = ((before + after) / 2.0, before * after / pairs(nodes));
        Self {
            ari: if both == most { 1.0 } else { (both - by_chance) / (most - by_chance) },
            nested: bulk_before.max(bulk_after) as f64 / nodes as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::partition::flows;

    #[test]
    fn the_index_is_that_of_counting_all_pairs() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (n, ks) = (rng.usize(1..30), [rng.u32(1..6), rng.u32(1..6)]);
            let [a, b] = ks.map(|k| (0..n).map(|_| rng.u32(..k)).collect::<Vec<_>>());
            let mut pairs = [[0.0; 2]; 2];
            for (u, v) in (0..n).flat_map(|u| (0..u).map(move |v| (u, v))) {
                pairs[usize::from(a[u] == a[v])][usize::from(b[u] == b[v])] += 1.0;
            }
            let [[neither, second], [first, both]] = pairs;
            let spread = (neither + second) * (second + both) + (neither + first) * (first + both);
            let naive =
                if spread == 0.0 { 1.0 } else { 2.0 * (neither * both - first * second) / spread };
            assert!((Agreement::of(&flows(&a, &b)).ari - naive).abs() < 1e-12, "{a:?} {b:?}");
        }
    }

    #[test]
    fn only_a_reshuffle_lowers_the_nested_share() {
        let nested = |a: [u32; 6], b: [u32; 6]| Agreement::of(&flows(&a, &b)).nested;
        let (halves, split) = ([0, 0, 0, 1, 1, 1], [0, 0, 2, 1, 1, 1]);
        assert_eq!([nested(halves, split), nested(split, halves)], [1.0, 1.0]);
        assert_eq!(nested(halves, [0, 0, 2, 2, 1, 1]), 5.0 / 6.0);
    }
}
