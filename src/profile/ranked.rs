//! The most telling findings of each cluster.

use super::Finding;

/// So many findings may come in beyond twice those that were last kept, before the list is pruned again.
const SPARE: usize = 256;

pub(super) struct Ranked {
    findings: Vec<Finding>,
    /// How many each cluster keeps.
    most: usize,
    kept: usize,
}

impl Ranked {
    pub(super) fn new(most: usize) -> Self {
        Self { findings: Vec::new(), most, kept: 0 }
    }

    /// The most memory that it takes to keep so many `findings` in all. The list doubles as it grows.
    pub(super) fn memory(findings: usize) -> usize {
        2 * (2 * findings + SPARE + 1) * size_of::<Finding>()
    }

    pub(super) fn push(&mut self, finding: Finding) {
        self.findings.push(finding);
        if self.findings.len() > 2 * self.kept + SPARE {
            self.prune();
        }
    }

    pub(super) fn extend(&mut self, findings: impl IntoIterator<Item = Finding>) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }

    pub(super) fn sorted(mut self) -> Self {
        self.prune();
        self
    }

    /// Those of a `cluster`, once they are [sorted](Self::sorted).
    pub(super) fn of(&self, cluster: u32) -> &[Finding] {
        let later = &self.findings[self.findings.partition_point(|it| it.cluster < cluster)..];
        &later[..later.partition_point(|it| it.cluster == cluster)]
    }

    /// The number of clusters that have any, once they are sorted.
    pub(super) fn cluster_count(&self) -> usize {
        self.findings.chunk_by(|a, b| a.cluster == b.cluster).count()
    }

    fn prune(&mut self) {
        self.findings.sort_unstable_by(|a, b| {
            let by_score = a.cluster.cmp(&b.cluster).then(b.score.total_cmp(&a.score));
            by_score.then((a.column, a.term).cmp(&(b.column, b.term)))
        });
        let (mut cluster, mut rank) = (None, 0);
        self.findings.retain(|finding| {
            rank = if cluster.replace(finding.cluster) == Some(finding.cluster) {
                rank + 1
            } else {
                0
            };
            rank < self.most
        });
        self.kept = self.findings.len();
    }
}

impl IntoIterator for Ranked {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}
