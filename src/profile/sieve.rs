//! Which findings of one column are beyond chance, given how many were tried.
//!
//! A column must first have one that clears Bonferroni's hurdle, so one of coin tosses shows nothing. Each cluster
//! with such a finding then lowers the hurdle for the rest, as in the method of Benjamini and Hochberg. Otherwise
//! the smallest team would go unnamed although all other clusters are teams.

use libm::log;

use super::{Finding, Ranked};

/// The chance that a profile shows anything, if no attribute has to do with the clusters.
const FALSE_ALARMS: f64 = 0.01;

pub(super) struct Sieve {
    /// The [surprise](super::chance) that is beyond doubt.
    hurdle: f64,
    /// The least that the hurdle can fall to.
    floor: f64,
    sure: Ranked,
    doubtful: Ranked,
}

impl Sieve {
    /// A sieve for one of so many `columns`, with so many `tries` in each of `k` clusters. Each keeps its `most`
    /// telling findings. The columns have equal shares of the false alarms, so that the words of one do not drown
    /// the categories of another.
    pub(super) fn new([columns, k, tries]: [usize; 3], most: usize) -> Self {
        let hurdle = log(columns as f64 * k as f64 * tries as f64 / FALSE_ALARMS);
        Self {
            hurdle,
            floor: hurdle - log(k as f64 + 1.0),
            sure: Ranked::new(most),
            doubtful: Ranked::new(most),
        }
    }

    /// No finding with less surprise is kept.
    pub(super) fn floor(&self) -> f64 {
        self.floor
    }

    pub(super) fn offer(&mut self, finding: Finding) {
        match finding.surprise {
            surprise if surprise > self.hurdle => self.sure.push(finding),
            surprise if surprise > self.floor => self.doubtful.push(finding),
            _ => {}
        }
    }

    /// Takes over the findings of another part of the column.
    pub(super) fn include(&mut self, other: Self) {
        self.sure.extend(other.sure);
        self.doubtful.extend(other.doubtful);
    }

    pub(super) fn finish(self) -> Ranked {
        let mut found = self.sure.sorted();
        let hurdle = self.hurdle - log(found.cluster_count() as f64 + 1.0);
        found.extend(self.doubtful.sorted().into_iter().filter(|it| it.surprise > hurdle));
        found.sorted()
    }
}
