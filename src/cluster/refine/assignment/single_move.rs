//! What it gains to move one node to another cluster, and how the totals follow.

use super::Assignment;
use crate::cluster::limits::SizeLimits;
use crate::cluster::refine::tuning::NODE_WORK;

/// Gains below this are taken for rounding.
const MIN_GAIN: f64 = 1e-11;
/// The error of a running total, as a share of the largest value that it has had.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// One node's change of cluster.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Move {
    pub(crate) node: u32,
    pub(crate) from: u32,
    pub(crate) to: u32,
    /// By how much the cost falls, less what rounding could have faked.
    pub(crate) gain: f64,
    /// What is added to the cut of the cluster left, and to that of the cluster joined.
    cut_changes: (f64, f64),
    /// The weight of the node's edges.
    outward: f64,
}

impl Move {
    /// The move that undoes this one, if nothing else has moved since.
    pub(crate) fn reversed(self) -> Self {
        let (left, joined) = self.cut_changes;
        Self {
            from: self.to,
            to: self.from,
            gain: -self.gain,
            cut_changes: (-joined, -left),
            ..self
        }
    }
}

/// Scratch space for the weight from one node to each cluster.
#[derive(Debug, Clone, Default)]
pub(crate) struct WeightsTo {
    /// All are 0 between two nodes.
    weight_to: Vec<f64>,
    /// The other clusters that the node at hand has edges to.
    adjacent: Vec<u32>,
}

impl WeightsTo {
    pub(crate) const BYTES_PER_CLUSTER: usize = size_of::<f64>() + size_of::<u32>();

    pub(crate) fn new(k: usize) -> Self {
        Self { weight_to: vec![0.0; k], adjacent: vec![0; k] }
    }
}

impl Assignment<'_> {
    /// The best move of `node` to a neighbouring cluster, good or bad. None empties a cluster or
    /// takes it past a size limit.
    #[inline]
    pub(crate) fn best_move(&mut self, node: u32) -> Option<Move> {
        self.best_move_to(node, self.room_for(node)?)
    }

    /// The best move of `node` to a neighbouring cluster whose size it `admits`.
    #[inline]
    pub(crate) fn best_move_to(&mut self, node: u32, admits: impl Fn(u64) -> bool) -> Option<Move> {
        self.work.add(self.level.edges.span(node).len() + NODE_WORK);
        let mut weights = std::mem::take(&mut self.weights);
        let best = self.search(node, &mut weights, admits);
        self.weights = weights;
        best
    }

    /// The [best move](Self::best_move) for one of several threads, which brings its own `weights` and counts the work.
    #[inline]
    pub(crate) fn propose(&self, node: u32, weights: &mut WeightsTo) -> Option<Move> {
        self.search(node, weights, self.room_for(node)?)
    }

    /// Tells from a cluster's size whether it has room for `node`. `None` if its own cluster cannot spare it.
    #[inline]
    fn room_for(&self, node: u32) -> Option<impl Fn(u64) -> bool + use<>> {
        let (size, SizeLimits { least, most }) = (self.size(node), self.criterion.sizes);
        (self.cluster_size(node) - size >= least).then_some(move |target| target + size <= most)
    }

    /// Whether a move that was proposed before others were made still keeps the size limits.
    pub(crate) fn admits(&self, step: Move) -> bool {
        self.room_for(step.node).is_some_and(|fits| fits(self.totals[step.to as usize].size))
    }

    #[inline]
    fn search(
        &self,
        node: u32,
        weights: &mut WeightsTo,
        admits: impl Fn(u64) -> bool,
    ) -> Option<Move> {
        let from = self.label(node);
        let source = self.totals[from as usize];
        let (weight_to, adjacent) = (&mut *weights.weight_to, &mut *weights.adjacent);
        let (mut outside, mut count) = (0.0, 0);
        self.level.for_labelled_arcs(node, &self.labels, |label, weight| {
            // Without this branch, each arc would have to wait for the sum of the one before.
            if (weight_to[label as usize].to_bits() == 0) & (label != from) {
                adjacent[count] = label;
                count += 1;
            }
            weight_to[label as usize] += weight;
            outside += weight * f64::from(u8::from(label != from));
        });
        let inside = std::mem::take(&mut weight_to[from as usize]);
        if count == 0 {
            return None;
        }

        let volume = self.level.volume[node as usize];
        let error = ROUNDING * source.peak_volume;
        let rest = (source.volume - volume).max(error);
        let left_behind = self.criterion.cost(source.cut + inside - outside + error, rest);
        let leaving = source.cost - left_behind - self.move_penalty * volume - self.move_fee;
        let (mut best, least) = (None::<Move>, if self.follows_weight { inside } else { 0.0 });
        for &to in &adjacent[..count] {
            let weight = std::mem::take(&mut weight_to[to as usize]);
            let change = inside + outside - 2.0 * weight;
            let target = &self.totals[to as usize];
            let cut = target.cut + change + ROUNDING * target.peak_volume;
            let noise = MIN_GAIN.max(ROUNDING * (source.cost + target.cost));
            let gain =
                leaving + target.cost - self.criterion.cost(cut, target.volume + volume) - noise;
            if best.is_none_or(|best| gain > best.gain) && admits(target.size) && weight >= least {
                best = Some(Move {
                    node,
                    from,
                    to,
                    gain,
                    cut_changes: (inside - outside, change),
                    outward: inside + outside,
                });
            }
        }
        best
    }

    /// Whether the [`guard`](Self::guard) keeps `node` where it is.
    pub(crate) fn may_disconnect(&mut self, node: u32) -> bool {
        let (graph, labels, work) = (&self.level.edges, &self.labels, &mut self.work);
        self.guard.as_mut().is_some_and(|guard| guard.may_disconnect(graph, labels, node, work))
    }

    /// The scale against which a move's gain is large or small: about what it would cost one of the
    /// two clusters to cut all edges of the node.
    pub(crate) fn gain_scale(&self, step: Move) -> f64 {
        let price =
            |cluster: u32| self.criterion.price_of_cut(self.totals[cluster as usize].volume);
        step.outward * (price(step.from) + price(step.to)) / 2.0
    }

    /// What it would cost `cluster` to take on this much more `cut` and `volume`.
    pub(crate) fn price(&self, cluster: u32, cut: f64, volume: f64) -> f64 {
        let totals = &self.totals[cluster as usize];
        self.criterion.cost(totals.cut + cut, totals.volume + volume) - totals.cost
    }

    /// The move of `node` to any cluster, unless it is there already.
    pub(crate) fn move_to(&self, node: u32, to: u32) -> Option<Move> {
        let from = Some(self.label(node)).filter(|&from| from != to)?;
        let (mut outward, mut cut_changes) = (0.0, (0.0, 0.0));
        // No branch could be predicted.
        let signed = |weight: f64, is_negative: bool| {
            f64::from_bits(weight.to_bits() | u64::from(is_negative) << 63)
        };
        for (other, weight) in self.level.edges.neighbours(node) {
            let label = self.label(other);
            outward += weight;
            cut_changes.0 += signed(weight, label != from);
            cut_changes.1 += signed(weight, label == to);
        }
        let volume = self.level.volume[node as usize];
        let price =
            self.price(from, cut_changes.0, -volume) + self.price(to, cut_changes.1, volume);
        Some(Move { node, from, to, gain: -price - MIN_GAIN, cut_changes, outward })
    }

    /// A proposed move as it is now, less the penalty and the fee.
    pub(crate) fn repriced(&self, Move { node, to, .. }: Move) -> Option<Move> {
        let charge = self.move_penalty * self.level.volume[node as usize] + self.move_fee;
        self.move_to(node, to).map(|step| Move { gain: step.gain - charge, ..step })
    }

    /// Moves `node` to a cluster, whatever that costs.
    pub(crate) fn transfer(&mut self, node: u32, to: u32) {
        self.move_to(node, to).into_iter().for_each(|step| self.apply(step));
    }

    pub(crate) fn apply(&mut self, step: Move) {
        self.shift(step);
        self.extend_boundary(step.node);
    }

    /// Makes a move tentatively. Either undo it, or call [`extend_boundary`](Self::extend_boundary).
    pub(crate) fn shift(&mut self, step: Move) {
        let (volume, size) = (self.level.volume[step.node as usize], self.size(step.node) as i64);
        self.labels[step.node as usize] = step.to;
        self.has_moved = true;
        let mut update = |cluster: u32, cut: f64, volume: f64, size: i64| {
            let totals = &mut self.totals[cluster as usize];
            totals.cut += cut;
            totals.volume += volume;
            totals.size = totals.size.wrapping_add_signed(size);
            totals.peak_volume = totals.peak_volume.max(totals.volume);
            totals.cost = self.criterion.cost(totals.cut, totals.volume);
        };
        update(step.from, step.cut_changes.0, -volume, -size);
        update(step.to, step.cut_changes.1, volume, size);
    }
}
