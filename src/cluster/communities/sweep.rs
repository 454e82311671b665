//! The local moves of the Louvain method.
//!
//! Unlike a refinement they know only modularity, let communities come and go, and keep no totals but volumes.
//!
//! A sweep takes the nodes in the order of their numbers. On a large graph it goes in *batches*, as in
//! deterministic Mt-KaHyPar (Gottesbüren and Hamann): the nodes of a batch choose in parallel while nothing
//! moves, and then their moves are checked and made in order. The batches depend on the graph alone.

use std::ops::Range;

use rayon::prelude::*;

use super::membership::Membership;
use super::tuning::{
    ARCS_PER_ROW, BATCH_WORK, BATCHES, LEAST_SHARE_READ, ROOM_FOR_COPIES, TASKS_PER_THREAD,
    UNBATCHED, WORTH_A_PASS,
};
use crate::cluster::level::Level;
use crate::cluster::scratch::Scratch;
use crate::cluster::{Cancelled, Control};
use crate::control::tally;
use crate::parallel;

/// The slack of a node that has to be visited.
const DUE: f64 = -1.0;

/// The communities of a level's nodes, as they move. Gains are in modularity times V / 2.
pub(super) struct Mover<'a> {
    level: &'a Level,
    /// The scale is V / γ: two nodes are expected to share the product of their volumes over this.
    pub(super) scale: f64,
    membership: Membership,
    /// What each node's best move would lose, less what its neighbours' moves may have changed since.
    slack: Vec<f64>,
    /// Each thread chooses from a copy, since cores that share what changes mostly wait for each other's caches.
    copies: Scratch<ThreadCopy>,
    control: &'a Control,
}

/// The membership as it was after so many `moves` of the sweep.
struct ThreadCopy {
    membership: Membership,
    moves: usize,
}

impl ThreadCopy {
    fn catch_up(&mut self, level: &Level, made: &[(u32, u32)]) {
        made[self.moves..].iter().for_each(|&(node, to)| self.membership.shift(level, node, to));
        self.moves = made.len();
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Sweep {
    /// Visits every node, which also takes a move that loses this share of what chance gives or takes.
    All { threshold: f64 },
    /// Visits the nodes whose slack is used up.
    Due,
}

#[derive(Clone, Copy)]
struct Move {
    node: u32,
    to: u32,
    /// The weight to the new community less that to the old, and what the move may lose.
    weight: f64,
    was_alone: bool,
}

/// What a sweep has done.
#[derive(Default)]
struct Outcome {
    gain: f64,
    arcs_read: usize,
}

impl<'a> Mover<'a> {
    /// Every node starts alone.
    pub(super) fn apart(level: &'a Level, scale: f64, control: &'a Control) -> Self {
        Self::with(level, level.edges.nodes().collect(), &level.volume, scale, control)
    }

    pub(super) fn new(
        level: &'a Level,
        labels: Vec<u32>,
        scale: f64,
        control: &'a Control,
    ) -> Self {
        let volumes = volumes(level, &labels);
        Self::with(level, labels, &volumes, scale, control)
    }

    fn with(
        level: &'a Level,
        labels: Vec<u32>,
        volumes: &[f64],
        scale: f64,
        control: &'a Control,
    ) -> Self {
        let (n, arcs) = (labels.len(), level.edges.targets().len());
        let membership = Membership::new(labels, volumes);
        let room = ROOM_FOR_COPIES[0] * n + ROOM_FOR_COPIES[1] * arcs;
        let copies = Scratch::new(membership.heap_size(), room);
        Self { level, scale, membership, slack: vec![DUE; n], copies, control }
    }

    pub(super) fn labels(&self) -> &[u32] {
        self.membership.labels()
    }

    /// The [`loss`] of its labels.
    pub(super) fn loss(&self) -> f64 {
        loss_with(self.level, self.labels(), self.membership.volumes(), self.scale)
    }

    /// Moves each node once to its best neighbouring community. Above a `threshold` of 0, it may lose by that.
    pub(super) fn sweep_all(&mut self, threshold: f64) -> Result<(), Cancelled> {
        self.sweep(Sweep::All { threshold }).map(drop)
    }

    /// Sweeps until the gain is no longer worth the arcs that are read, and at `most` so often.
    pub(super) fn settle(mut self, most: usize) -> Result<Vec<u32>, Cancelled> {
        let worth_a_pass = WORTH_A_PASS / 2.0 * self.membership.volumes().sum::<f64>();
        for _ in 0..most {
            let Outcome { gain, arcs_read } = self.sweep(Sweep::Due)?;
            let share_read = arcs_read as f64 / self.level.edges.targets().len() as f64;
            if gain <= worth_a_pass * share_read.max(LEAST_SHARE_READ) {
                break;
            }
        }
        Ok(self.membership.into_labels())
    }

    fn sweep(&mut self, sweep: Sweep) -> Result<Outcome, Cancelled> {
        self.control.check()?;
        let rule = Rule { level: self.level, scale: self.scale, sweep };
        let is_small = work_before(self.level, self.slack.len()) <= UNBATCHED;
        let outcome =
            if is_small { self.sweep_in_turn(rule) } else { self.sweep_in_batches(rule)? };
        tally(outcome.arcs_read);
        Ok(outcome)
    }

    /// Each node moves before the next one chooses.
    fn sweep_in_turn(&mut self, rule: Rule<'_>) -> Outcome {
        let mut outcome = Outcome::default();
        for node in self.level.edges.nodes() {
            let slack = &mut self.slack[node as usize];
            if *slack < 0.0 {
                outcome.arcs_read += self.level.edges.span(node).len();
                let step = rule.choose(&mut self.membership, node, slack);
                outcome.gain += step.and_then(|step| self.apply(step, rule.sweep)).unwrap_or(0.0);
            }
        }
        outcome
    }

    fn sweep_in_batches(&mut self, rule: Rule<'_>) -> Result<Outcome, Cancelled> {
        let (level, n) = (self.level, self.slack.len());
        let (mut outcome, mut made) = (Outcome::default(), Vec::new());
        let batch = (work_before(level, n) / BATCHES).clamp(BATCH_WORK.start, BATCH_WORK.end);
        for nodes in parallel::ranges(n, batch, |node| work_before(level, node)) {
            self.control.check()?;
            for (moves, arcs_read) in self.choose_all(nodes, rule, &made) {
                outcome.arcs_read += arcs_read;
                for step in moves {
                    if let Some(gain) = self.apply(step, rule.sweep) {
                        outcome.gain += gain;
                        made.push((step.node, step.to));
                    }
                }
            }
        }
        for copy in self.copies.tables() {
            copy.catch_up(level, &made);
            copy.moves = 0;
        }
        Ok(outcome)
    }

    /// The moves that the nodes of a batch would make after those that are `made`, and the arcs that this reads,
    /// task by task.
    fn choose_all(
        &mut self,
        nodes: Range<usize>,
        rule: Rule<'_>,
        made: &[(u32, u32)],
    ) -> Vec<(Vec<Move>, usize)> {
        let share = nodes.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads());
        let choose = |first: usize, slack: &mut [f64], copy: &mut ThreadCopy| {
            copy.catch_up(rule.level, made);
            let (mut moves, mut arcs_read) = (Vec::with_capacity(slack.len()), 0);
            for (slack, node) in slack.iter_mut().zip(first as u32..) {
                if *slack < 0.0 {
                    arcs_read += rule.level.edges.span(node).len();
                    moves.extend(rule.choose(&mut copy.membership, node, slack));
                }
            }
            (moves, arcs_read)
        };
        let task = |(at, slack)| {
            let new = || ThreadCopy { membership: self.membership.clone(), moves: made.len() };
            self.copies.with(new, |copy| choose(nodes.start + at * share, slack, copy))
        };
        let tasks = self.slack[nodes.clone()].par_chunks_mut(share).enumerate();
        tasks.with_max_len(1).map(task).collect()
    }

    /// Makes a move unless earlier ones have outdated it, and returns its gain.
    #[inline(always)]
    fn apply(&mut self, Move { node, to, weight, was_alone }: Move, sweep: Sweep) -> Option<f64> {
        let membership = &mut self.membership;
        let (from, volume) = (membership.label(node), self.level.volume[node as usize]);
        let (others, target) = (membership.volume(from) - volume, membership.volume(to));
        let gain = weight - volume / self.scale * (target - others);
        // If its target has been left empty, or the node has been joined, the weight is no longer true.
        if gain <= 0.0 || target <= 0.0 || was_alone && others > 0.0 {
            self.slack[node as usize] = DUE;
            return None;
        }
        membership.shift(self.level, node, to);
        if sweep == Sweep::Due {
            for (other, weight) in self.level.edges.neighbours(node) {
                let label = membership.label(other);
                let times = u8::from(label != to) + u8::from(label == from);
                self.slack[other as usize] -= f64::from(times) * weight;
            }
        }
        Some(gain)
    }
}

/// How the nodes of one sweep choose.
#[derive(Clone, Copy)]
struct Rule<'a> {
    level: &'a Level,
    scale: f64,
    sweep: Sweep,
}

impl Rule<'_> {
    /// The best move of `node`, if the sweep takes that. A sweep of all nodes leaves their `slack` as it is.
    #[inline(always)]
    fn choose(self, membership: &mut Membership, node: u32, slack: &mut f64) -> Option<Move> {
        let Self { level, scale, sweep } = self;
        let (from, volume) = (membership.label(node), level.volume[node as usize]);
        let (share, others) = (volume / scale, membership.volume(from) - volume);
        let tolerated = match sweep {
            Sweep::All { threshold: 0.0 } => 0.0,
            // By chance alone, a node's weights to two communities differ by about this.
            Sweep::All { threshold } => {
                threshold * volume / (level.edges.span(node).len() as f64).sqrt()
            }
            Sweep::Due => {
                // Most nodes are held by more than all their other edges together, which is quick to see.
                let (inside, outside) = level.split_weight(node, membership.labels());
                *slack = (inside - share * others - outside).max(0.0);
                if *slack > 0.0 || outside == 0.0 {
                    return None;
                }
                0.0
            }
        };
        let (to, weight) = membership.best(level, node, scale);
        let step = Move { node, to, weight: weight + tolerated, was_alone: others <= 0.0 };
        let gain = step.weight - share * (membership.volume(to) - others);
        if sweep == Sweep::Due {
            *slack = (-gain).max(0.0);
        }
        (gain > 0.0 && to != from).then_some(step)
    }
}

fn work_before(level: &Level, node: usize) -> usize {
    level.edges.offsets()[node] as usize + ARCS_PER_ROW * node
}

/// The cut and the weight that is expected inside, which is the volume less V times modularity.
pub(super) fn loss(level: &Level, labels: &[u32], scale: f64) -> f64 {
    loss_with(level, labels, volumes(level, labels).into_iter(), scale)
}

fn loss_with(level: &Level, labels: &[u32], volumes: impl Iterator<Item = f64>, scale: f64) -> f64 {
    let cut = parallel::sum(labels.len(), |node| level.split_weight(node, labels).1);
    cut + volumes.map(|volume| volume / scale * volume).sum::<f64>()
}

fn volumes(level: &Level, labels: &[u32]) -> Vec<f64> {
    level.volumes(labels, labels.iter().max().map_or(0, |&last| last as usize + 1))
}
