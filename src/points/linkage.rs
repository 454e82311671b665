//! Which components of a graph of nearest neighbours lie next to each other, by single linkage.

use std::mem::replace;

use crate::graph::Gap;

/// The single-linkage dendrogram of distances that arrive in any order, in memory that grows with the nodes
/// alone. It is Sibson's pointer representation ("SLINK"), with the nodes ranked at random, which keeps each
/// path short.
#[derive(Default)]
pub(super) struct Linkage(Vec<Pointer>);

/// From this `height` on, a node is in one cluster with the one `above` it, which has a higher rank.
#[derive(Clone, Copy)]
struct Pointer {
    above: u32,
    height: f64,
}

impl Pointer {
    const NONE: Self = Self { above: u32::MAX, height: f64::INFINITY };
}

impl Linkage {
    /// The most memory that one node takes.
    pub(super) const BYTES_PER_NODE: usize = 2 * size_of::<Pointer>();

    /// Notes the finite `distance` of two nodes.
    #[inline]
    pub(super) fn add(&mut self, mut pair: [u32; 2], mut distance: f64) {
        let len = pair[0].max(pair[1]) as usize + 1;
        if self.0.len() < len {
            self.0.resize(len, Pointer::NONE);
        }
        while distance < f64::INFINITY {
            let [u, v] = pair.map(|node| self.top(node, distance));
            if u == v {
                return;
            }
            let [lower, above] = if rank(u) < rank(v) { [u, v] } else { [v, u] };
            let former = replace(&mut self.0[lower as usize], Pointer { above, height: distance });
            // What the lower was to join later, the two now join together.
            (pair, distance) = ([above, former.above], former.height);
        }
    }

    /// Takes in the distances of `other` too.
    pub(super) fn merge(&mut self, other: &Self) {
        other.links().for_each(|(pair, height)| self.add(pair, height));
    }

    /// The gaps that the distances show between some components. `roots` has a node of each one's component, and
    /// ties go by this `order` of all nodes.
    pub(super) fn gaps(&self, roots: &[u32], order: impl IntoIterator<Item = u32>) -> Vec<Gap> {
        let (mut numbers, mut firsts) = (vec![None; roots.len()], Vec::new());
        for node in order {
            numbers[roots[node as usize] as usize].get_or_insert_with(|| {
                firsts.push(node);
                firsts.len() as u32 - 1
            });
        }
        let component = |node: u32| numbers[roots[node as usize] as usize].unwrap_or_default();
        let mut between = Self::default();
        self.links().for_each(|(pair, height)| between.add(pair.map(component), height));

        let mut links: Vec<_> = between.links().collect();
        links.sort_by(|(_, one), (_, other)| one.total_cmp(other));
        let pairs =
            links.into_iter().map(|([lower, _], height)| [lower, between.top(lower, height)]);
        pairs.map(|pair| pair.map(|component| firsts[component as usize])).collect()
    }

    /// Pairs that connect the same nodes at each height as all the distances do.
    fn links(&self) -> impl Iterator<Item = ([u32; 2], f64)> {
        let pointers = (0..).zip(&self.0).filter(|(_, pointer)| pointer.height < f64::INFINITY);
        pointers.map(|(node, pointer)| ([node, pointer.above], pointer.height))
    }

    /// The highest-ranked node in the cluster of `node` at `height`. The path is shortened on the way.
    #[inline]
    fn top(&mut self, mut node: u32, height: f64) -> u32 {
        while self.0[node as usize].height <= height {
            let Pointer { above, height: own } = self.0[node as usize];
            match self.0[above as usize] {
                next if next.height <= own => self.0[node as usize].above = next.above,
                _ => node = above,
            }
        }
        node
    }
}

/// Shuffles the numbers, and gives no two the same rank.
fn rank(node: u32) -> u32 {
    (0..2).fold(node, |bits, _| (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::component_roots;

    #[test]
    fn at_each_height_it_connects_what_the_distances_do() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let nodes = rng.u32(1..40);
            let distance = |_| ([rng.u32(..nodes), rng.u32(..nodes)], f64::from(rng.u8(..20)));
            let distances: Vec<_> = (0..seed).map(distance).collect();
            let [mut linkage, mut other] = [Linkage::default(), Linkage::default()];
            let (some, others) = distances.split_at(distances.len() / 3);
            some.iter().for_each(|&(pair, distance)| linkage.add(pair, distance));
            others.iter().for_each(|&(pair, distance)| other.add(pair, distance));
            linkage.merge(&other);

            let links: Vec<_> = linkage.links().collect();
            for height in (0..20).map(f64::from) {
                let [found, expected] = [&links, &distances].map(|pairs| {
                    let near = pairs.iter().filter(|it| it.1 <= height).map(|it| it.0);
                    component_roots(nodes as usize, near)
                });
                assert_eq!(found, expected, "seed {seed}, height {height}");
            }
        }
    }
}
