//! The nearest neighbours of every point. `docs/algorithm/points.md` has the reasons.
//!
//! The points are sorted into a [`tree`] of cells, and each is first compared with its own leaf. Then
//! a sample looks up its true neighbours. If that was cheap, all points do the same. Otherwise they
//! reach a little farther in each [`round`], until the sample has nearly all of its neighbours.
//!
//! The result is the same on any number of threads and on any processor.

mod kernel;
mod list;
mod lookup;
mod round;
mod tree;
mod tuning;

pub(super) use self::kernel::{Block, Real};
pub(super) use self::list::{Neighbor, limit, offer};
use self::round::{Queries, Reach};
pub(super) use self::tree::Tree;
pub(super) use self::tuning::EXACT_PAIRS;
use self::tuning::{
    EXACT_TERMS, FIRST_EFFORT, GROWTH, LAST_EFFORT, NARROWEST, PAIR_TERMS, SAMPLE, TOLERATED,
};
use crate::control::{Cancelled, Control};

/// Coordinates, one point after the other. Their squares do not overflow.
pub(super) struct Rows<T> {
    pub(super) values: Vec<T>,
    pub(super) dimensions: usize,
}

impl<T> Rows<T> {
    #[inline]
    pub(super) fn get(&self, point: u32) -> &[T] {
        &self.values[point as usize * self.dimensions..][..self.dimensions]
    }
}

pub(super) struct Found<T> {
    /// The point at each position.
    pub(super) order: Vec<u32>,
    lists: Vec<Neighbor<T>>,
    /// The share of the sample's neighbours that were found, unless the search was exact.
    pub(super) recall: Option<f64>,
}

impl<T> Found<T> {
    /// The neighbours of the point at `position`, the nearest first. There may be more than were asked for.
    pub(super) fn list(&self, position: usize) -> &[Neighbor<T>] {
        let width = self.lists.len() / self.order.len();
        &self.lists[position * width..][..width]
    }
}

/// About the most memory that a search takes beside its rows.
pub(super) fn memory<T>(points: usize, dimensions: usize, neighbors: usize) -> usize {
    let (row, list) =
        (dimensions * size_of::<T>(), neighbors.max(NARROWEST) * size_of::<Neighbor<T>>());
    // The leaves have spare lanes, and each thread sorts the visitors of a batch into many lists.
    (points + kernel::LANES) * (row + row / 3 + list + 80) + points.min(1 << 15) * 1024
}

/// Finds `neighbors` for each of `points`, of which there is at least one, or all others if those are fewer.
pub(super) fn search<T: Real>(
    rows: &Rows<T>,
    points: Vec<u32>,
    neighbors: usize,
    control: &Control,
) -> Result<Found<T>, Cancelled> {
    let count = points.len();
    let width = neighbors.max(NARROWEST).min(count - 1);
    if width == 0 {
        return Ok(Found { order: points, lists: Vec::new(), recall: None });
    }
    let tree = Tree::build(rows, points, width + 1, &control.stage(0.0..0.1))?;
    let mut all = Queries::new(rows, &tree, (0..count as u32).collect(), width);
    all.run_round(Reach::OwnLeaf, &control.stage(0.1..0.2))?;

    let sample = sample_unless_cheap(rows, &tree, width, &control.stage(0.2..0.25))?;
    let recall = match sample {
        Some(sample) => approximate(&mut all, &sample, &control.stage(0.25..1.0))?,
        None => all.run_round(Reach::Exact, &control.stage(0.25..1.0)).map(|()| None)?,
    };
    let lists = all.lists;
    Ok(Found { order: tree.order, lists, recall })
}

/// Some points with their true neighbours, unless it costs little to find those of all.
fn sample_unless_cheap<'q, T: Real>(
    rows: &'q Rows<T>,
    tree: &'q Tree<T>,
    width: usize,
    control: &Control,
) -> Result<Option<Queries<'q, T>>, Cancelled> {
    let count = tree.order.len();
    if count <= EXACT_PAIRS {
        return Ok(None);
    }
    // Positions are sorted by cell, so even steps give each part of space its share.
    let positions = (0..SAMPLE as u64).map(|at| (at * count as u64 / SAMPLE as u64) as u32);
    let mut sample = Queries::new(rows, tree, positions.collect(), width);
    sample.run_round(Reach::OwnLeaf, &control.stage(0.0..0.1))?;
    sample.run_round(Reach::Exact, &control.stage(0.1..1.0))?;
    let pairs = sample.pairs / SAMPLE;
    let terms = pairs as f64 * count as f64 * (rows.dimensions + PAIR_TERMS) as f64;
    Ok((pairs > EXACT_PAIRS && terms > EXACT_TERMS).then_some(sample))
}

/// Raises the effort until few of the `sample`'s neighbours are missed, and returns the
/// [recall](Found::recall).
fn approximate<T: Real>(
    all: &mut Queries<T>,
    sample: &Queries<T>,
    control: &Control,
) -> Result<Option<f64>, Cancelled> {
    let (mut effort, mut missed) = (0.0, share_missed(all, sample));
    let (mut next, mut done) = (FIRST_EFFORT, 0.0);
    while missed > TOLERATED {
        if next > LAST_EFFORT {
            return all.run_round(Reach::Exact, &control.stage(done..1.0)).map(|()| None);
        }
        // How many rounds it will take is unknown, so each counts as half of the rest.
        let until = (done + 1.0) / 2.0;
        all.run_round(Reach::Effort(next), &control.stage(done..until))?;
        let now = share_missed(all, sample);
        (effort, next) = (next, extrapolate([effort, next], [missed, now]));
        (missed, done) = (now, until);
    }
    Ok(Some(1.0 - missed))
}

fn share_missed<T: Real>(all: &Queries<T>, sample: &Queries<T>) -> f64 {
    let missed = sample.positions.iter().enumerate().map(|(query, &position)| {
        // A point that is as near as the last true neighbour is as good.
        let farthest = limit(sample.list(query));
        all.list(position as usize).iter().filter(|found| found.distance > farthest).count()
    });
    missed.sum::<usize>() as f64 / sample.lists.len() as f64
}

/// The effort that should be enough, if each further step like the last leaves the same share missed.
/// It counts eighths of a step, since a logarithm may round differently on another system.
fn extrapolate([earlier, effort]: [f64; 2], [before, mut missed]: [f64; 2]) -> f64 {
    let (step, factor) = ((effort - earlier) / 8.0, (missed / before).sqrt().sqrt().sqrt());
    let ([least, most], mut next) = (GROWTH.map(|growth| growth * effort), effort);
    // It aims lower, as the last neighbours are harder to find than those before.
    while missed > 0.7 * TOLERATED && next < most {
        (missed, next) = (missed * factor, next + step);
    }
    next.clamp(least, most)
}
