//! Which points belong to no group.
//!
//! A site's *reach* is the mean distance of its neighbours. Sites flow toward shorter reaches, into the *basins* of
//! the density's peaks, as in ToMATo (Chazal and others). Each basin has a fence like Tukey's on the logarithms of
//! its reaches. So a loose group is not measured by a tight one, and any number of dimensions will do.

use super::arcs::{Arcs, median};
use crate::graph::{FENCE, component_roots, root};

/// A peak has a basin of its own if it stands above its saddle by this many typical steps between neighbours.
const PROMINENCE: usize = 5;
/// Fewer sites than this do not tell what is usual among them, and join a denser basin.
const LEAST_BASIN: u32 = 15;
/// The fence is first set by this share of a basin, its densest, and moves out for as long as it takes in more.
/// So up to two fifths can be outliers.
const CORE: f64 = 0.6;

/// The [remoteness](crate::graph::Place::remoteness) of each site.
pub(super) fn of(arcs: &Arcs) -> Vec<f32> {
    let reaches: Vec<f64> = arcs.sites().map(|site| reach(arcs.distances(site))).collect();
    let mut sites: Vec<u32> = arcs.sites().collect();
    sites.sort_by(|&a, &b| reaches[a as usize].total_cmp(&reaches[b as usize]));
    let basins = basins(arcs, &reaches, &sites);
    sites.sort_by_key(|&site| basins[site as usize]);

    // A node without any distance is as remote as can be.
    let mut remoteness = vec![f32::MAX; reaches.len()];
    sites.retain(|&site| reaches[site as usize].is_finite());
    for members in sites.chunk_by(|&a, &b| basins[a as usize] == basins[b as usize]) {
        let own: Vec<f64> = members.iter().map(|&site| reaches[site as usize]).collect();
        let fence = fence(&own, arcs.growth(members.iter().copied()));
        for (&site, reach) in members.iter().zip(own) {
            remoteness[site as usize] = ((reach / fence) as f32).min(f32::MAX);
        }
    }
    if sites.is_empty() {
        remoteness.fill(0.0);
    }
    abandon_crumbs(arcs, &mut remoteness);
    remoteness
}

pub(super) fn reach(distances: &[f64]) -> f64 {
    let mean = distances.iter().map(|distance| distance / distances.len() as f64).sum();
    if distances.is_empty() { f64::INFINITY } else { mean }
}

/// The peak of each site's basin. `densest_first` has all sites in the order of their `reaches`.
fn basins(arcs: &Arcs, reaches: &[f64], densest_first: &[u32]) -> Vec<u32> {
    let reach = |site: u32| reaches[site as usize];
    let steps = arcs.pairs().step_by(reaches.len() / 10_000 + 1);
    let step = median(steps.map(|[u, v]| reach(u).max(reach(v)) / reach(u).min(reach(v))));
    let prominent: f64 = std::iter::repeat_n(step, PROMINENCE).product();

    let mut basins = Basins { peak: arcs.sites().collect(), size: vec![1; reaches.len()] };
    let mut is_placed = vec![false; reaches.len()];
    for &site in densest_first {
        for &other in arcs.of(site).iter().filter(|&&other| is_placed[other as usize]) {
            let [own, theirs] = [site, other].map(|it| basins.peak_of(it));
            let [lower, higher] =
                if reach(own) >= reach(theirs) { [own, theirs] } else { [theirs, own] };
            if basins.is_small(lower) || reach(site) < prominent * reach(lower) {
                basins.join(lower, higher);
            }
        }
        is_placed[site as usize] = true;
    }
    // A few points that are denser than all their neighbours have met no saddle.
    for &site in densest_first {
        for &other in arcs.of(site) {
            let [own, theirs] = [site, other].map(|it| basins.peak_of(it));
            if basins.is_small(own) && reach(theirs) < reach(own) {
                basins.join(own, theirs);
            }
        }
    }
    arcs.sites().map(|site| basins.peak_of(site)).collect()
}

/// A union-find forest whose roots are the peaks.
struct Basins {
    peak: Vec<u32>,
    size: Vec<u32>,
}

impl Basins {
    fn peak_of(&mut self, site: u32) -> u32 {
        root(&mut self.peak, site)
    }

    fn is_small(&self, peak: u32) -> bool {
        self.size[peak as usize] < LEAST_BASIN
    }

    fn join(&mut self, lower: u32, higher: u32) {
        if lower != higher {
            self.peak[lower as usize] = higher;
            self.size[higher as usize] += self.size[lower as usize];
        }
    }
}

/// The longest reach that is usual in a basin with these ascending `reaches`: 2¼ interquartile ranges above the
/// upper quartile. On a lattice that range is nothing, so a third of the usual density, which distances
/// [grow](Arcs::growth) to, is always enough.
fn fence(reaches: &[f64], growth: f64) -> f64 {
    let mut inside = ((CORE * reaches.len() as f64) as usize).max(reaches.len().min(10));
    loop {
        let [lower, middle, upper] = [1, 2, 3].map(|it| reaches[(it * (inside - 1) + it) / 4]);
        let range = upper / lower;
        let fence = (upper * range * range * range.sqrt().sqrt()).max(middle * growth);
        match reaches.partition_point(|&reach| reach <= fence) {
            more if more > inside => inside = more,
            _ => return fence,
        }
    }
}

/// Makes outliers of the pieces that would be left with more of their arcs among outliers than among themselves.
fn abandon_crumbs(arcs: &Arcs, remoteness: &mut [f32]) {
    let is_kept = |site: u32| remoteness[site as usize] <= FENCE;
    let kept = arcs.pairs().filter(|&[u, v]| is_kept(u) && is_kept(v));
    let (pieces, mut support) =
        (component_roots(remoteness.len(), kept), vec![0_i64; remoteness.len()]);
    for [u, v] in arcs.pairs().filter(|&[u, _]| is_kept(u)) {
        support[pieces[u as usize] as usize] += if is_kept(v) { 1 } else { -1 };
    }
    if support.iter().any(|&it| it > 0) {
        let crumbs =
            remoteness.iter_mut().zip(pieces).filter(|(_, piece)| support[*piece as usize] < 0);
        crumbs.for_each(|(remoteness, _)| *remoteness = FENCE.next_up());
    }
}
