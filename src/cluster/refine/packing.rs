//! Fitting unequal loads into the size limits where no single move does. That is bin packing.
//!
//! Both steps ignore the edges. They come last, and the moves that follow mend the cut.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Assignment, Budget};
use crate::cluster::limits::SizeLimits;
use crate::cluster::{Cancelled, Control};

/// A look into an ordered set takes as long as reading so many arcs.
const LOOKUP_WORK: usize = 8;

/// Nodes or clusters, each after its size.
type BySize = BTreeSet<(u64, u32)>;

/// Swaps a node for a lighter one of another cluster, for as long as that lowers the squared violations.
pub(super) fn exchange(
    assignment: &mut Assignment<'_>,
    control: &Control,
) -> Result<(), Cancelled> {
    if assignment.violation() == 0 {
        return Ok(());
    }
    let mut members = vec![BySize::new(); assignment.k()];
    for (&label, node) in assignment.labels().iter().zip(0..) {
        members[label as usize].insert((assignment.size(node), node));
    }
    let clusters = assignment.totals().iter().map(|totals| totals.size).zip(0..).collect();
    let budget = Budget::for_moves(assignment);
    let mut exchange = Exchange { assignment, members, clusters, budget };
    loop {
        let mut has_swapped = false;
        for id in 0..exchange.members.len() as u32 {
            control.check()?;
            has_swapped |= exchange.relieve(id);
        }
        if !has_swapped {
            return Ok(());
        }
    }
}

struct Exchange<'e, 'a> {
    assignment: &'e mut Assignment<'a>,
    members: Vec<BySize>,
    clusters: BySize,
    budget: Budget,
}

/// A node, and the one that takes its place, if any does.
type Swap = (u32, Option<u32>);

impl Exchange<'_, '_> {
    fn size_of(&self, cluster: u32) -> u64 {
        self.assignment.totals()[cluster as usize].size
    }

    /// Makes one swap for a `cluster` that breaks a limit, with the most unlike one that helps.
    fn relieve(&mut self, cluster: u32) -> bool {
        let (size, limits) = (self.size_of(cluster), self.assignment.criterion().sizes);
        self.assignment.work.add_overhead(1);
        if limits.violation(size) == 0 {
            return false;
        }
        let mut pairs: Box<dyn Iterator<Item = [u32; 2]>> = match size > limits.most {
            true => Box::new(self.clusters.range(..(size, 0)).map(|it| [cluster, it.1])),
            false => Box::new(self.clusters.range((size + 1, 0)..).rev().map(|it| [it.1, cluster])),
        };
        let mut found = None;
        while found.is_none()
            && !self.budget.is_spent(self.assignment)
            && let Some(pair @ [heavy, _]) = pairs.next()
        {
            self.assignment.work.add_overhead(LOOKUP_WORK * self.members[heavy as usize].len());
            found = self.best_swap(pair).map(|swap| (pair, swap));
        }
        drop(pairs);
        let Some(([heavy, light], (node, other))) = found else { return false };
        self.transfer(node, light);
        if let Some(other) = other {
            self.transfer(other, heavy);
        }
        true
    }

    /// Of equally good swaps it takes that of the lightest nodes, which tend to have the fewest edges.
    fn best_swap(&self, pair @ [heavy, light]: [u32; 2]) -> Option<Swap> {
        let (limits, [more, less]) =
            (self.assignment.criterion().sizes, pair.map(|id| self.size_of(id)));
        let after = |shift: u64| {
            [more - shift, less + shift]
                .map(|it| u128::from(limits.violation(it)).pow(2))
                .iter()
                .sum()
        };
        let (ideal, others) = ((more - less) / 2, &self.members[light as usize]);
        let (mut best, mut least): (_, u128) = (None, after(0));
        for &(size, node) in &self.members[heavy as usize] {
            let wanted = (size.saturating_sub(ideal), 0);
            let nearest = [others.range(..wanted).next_back(), others.range(wanted..).next()];
            let partners = nearest.into_iter().flatten().map(|&(size, node)| (size, Some(node)));
            for (back, other) in [(0, None)].into_iter().chain(partners) {
                if back < size && size - back < more && after(size - back) < least {
                    (best, least) = (Some((node, other)), after(size - back));
                }
            }
        }
        best
    }

    fn transfer(&mut self, node: u32, to: u32) {
        let (from, member) = (self.assignment.label(node), (self.assignment.size(node), node));
        self.members[from as usize].remove(&member);
        self.members[to as usize].insert(member);
        for id in [from, to] {
            self.clusters.remove(&(self.size_of(id), id));
        }
        self.assignment.transfer(node, to);
        self.clusters.extend([from, to].map(|id| (self.size_of(id), id)));
    }
}

/// Moves the nodes that are too heavy to fit anywhere by chance, so that the others can fill the room around them.
/// Tells whether such places were found.
pub(super) fn place_heavy_nodes(
    assignment: &mut Assignment<'_>,
    control: &Control,
) -> Result<bool, Cancelled> {
    let total: u64 = assignment.totals().iter().map(|totals| totals.size).sum();
    let (limits, mean) = (assignment.criterion().sizes, total / assignment.k() as u64);
    let leeway = limits.most.saturating_sub(mean).min(mean.saturating_sub(limits.least));
    let mut heavy: Vec<u32> = (0..assignment.labels().len() as u32).collect();
    heavy.retain(|&node| assignment.size(node) > leeway);
    heavy.sort_by_key(|&node| Reverse(assignment.size(node)));
    for stays_if_it_fits in [true, false] {
        let bins = Bins::new(assignment.k(), limits, total);
        if let Some(places) = search(assignment, &heavy, bins, stays_if_it_fits, control)? {
            heavy.iter().zip(places).for_each(|(&node, to)| assignment.transfer(node, to));
            return Ok(true);
        }
    }
    Ok(false)
}

/// Searches depth first for the cluster of each `heavy` node, and tries the emptiest first. So it begins with the
/// rule of the longest processing time (Graham), and among a few nodes it tries everything.
fn search(
    assignment: &mut Assignment<'_>,
    heavy: &[u32],
    mut bins: Bins,
    stays_if_it_fits: bool,
    control: &Control,
) -> Result<Option<Vec<u32>>, Cancelled> {
    let budget = Budget::for_moves(assignment);
    // Each node's cluster, and the least fill that is left to try for it. Clusters of one fill are all alike.
    let mut path: Vec<(u32, u64)> = Vec::with_capacity(heavy.len());
    let mut resume = None;
    while let Some(&node) = heavy.get(path.len()) {
        control.check()?;
        assignment.work.add_overhead(LOOKUP_WORK);
        let (size, own) = (assignment.size(node), assignment.label(node));
        let least_fill = resume.take();
        let stays = stays_if_it_fits && least_fill.is_none() && bins.admits(own, size);
        let emptiest = bins.by_fill.range((least_fill.unwrap_or(0), 0)..).next();
        let other = emptiest.map(|&(fill, id)| (id, fill + 1)).filter(|it| bins.admits(it.0, size));
        if let Some(step @ (id, _)) = stays.then_some((own, 0)).or(other) {
            bins.add(id, size.cast_signed());
            path.push(step);
        } else if let Some((id, next)) = path.pop().filter(|_| !budget.is_spent(assignment)) {
            bins.add(id, -assignment.size(heavy[path.len()]).cast_signed());
            resume = Some(next);
        } else {
            return Ok(None);
        }
    }
    Ok(Some(path.into_iter().map(|(id, _)| id).collect()))
}

/// The clusters, as far as a search has filled them.
struct Bins {
    limits: SizeLimits,
    fill: Vec<u64>,
    by_fill: BySize,
    /// What may yet go beyond the least sizes, if all of those are to be met.
    spare: u64,
}

impl Bins {
    fn new(k: usize, limits: SizeLimits, total: u64) -> Self {
        let spare = total.saturating_sub(limits.least.saturating_mul(k as u64));
        Self { limits, fill: vec![0; k], by_fill: (0..k as u32).map(|id| (0, id)).collect(), spare }
    }

    fn beyond_least(&self, fill: u64) -> u64 {
        fill.saturating_sub(self.limits.least)
    }

    fn admits(&self, id: u32, size: u64) -> bool {
        let fill = self.fill[id as usize];
        fill + size <= self.limits.most
            && self.beyond_least(fill + size) - self.beyond_least(fill) <= self.spare
    }

    fn add(&mut self, id: u32, size: i64) {
        let before = self.fill[id as usize];
        let after = before.wrapping_add_signed(size);
        self.spare = self.spare + self.beyond_least(before) - self.beyond_least(after);
        self.fill[id as usize] = after;
        self.by_fill.remove(&(before, id));
        self.by_fill.insert((after, id));
    }
}
