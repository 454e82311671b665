//! One dendrogram with the options of a request, for work that takes several cuts of it.

use super::cut_index::CutIndex;
use super::level::{Grouping, Level};
use super::limits::SizeLimits;
use super::refine::{Task, k_within};
use super::{Cancelled, Control, CutOptions};

#[derive(Clone, Copy)]
pub(super) struct Cutter<'a> {
    pub(super) index: &'a CutIndex,
    /// The number of positions in scope.
    pub(super) nodes: usize,
    /// Their objective is filled in.
    pub(super) options: CutOptions,
    pub(super) control: &'a Control,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(
        index: &'a CutIndex,
        nodes: usize,
        options: CutOptions,
        control: &'a Control,
    ) -> Self {
        Self { index, nodes, options, control }
    }

    /// The same without a most size.
    pub(super) fn uncapped(self) -> Self {
        Self { options: self.options.uncapped(), ..self }
    }

    pub(super) fn graph(self) -> &'a Level {
        &self.index.layout.graph
    }

    pub(super) fn limits(self) -> SizeLimits {
        self.index.limits(&self.options, self.nodes)
    }

    pub(super) fn task(self, k: usize) -> Task<'a> {
        Task::new(self.index, self.nodes, k, self.options, self.control)
    }

    /// The refined cut into `k` clusters, which the size limits must allow.
    pub(super) fn cut(self, k: usize) -> Result<Grouping, Cancelled> {
        Ok(self.task(k).cut()?.into_clusters())
    }

    /// The k of `auto` in this dendrogram, before size limits.
    pub(super) fn suggested_k(self) -> usize {
        self.index.suggested_k(self.options.scope)
    }

    /// The number of clusters that the cut into `k` comes to within the size limits.
    pub(super) fn k_within_limits(self, k: usize) -> Result<usize, Cancelled> {
        let binds = self.index.binding(&self.options, self.nodes, k).has_size_limits();
        if binds { self.k_packed(k, 1.0) } else { Ok(k) }
    }

    /// The same if clusters are packed for as long as that pays at this `resolution`.
    pub(super) fn k_packed(self, k: usize, resolution: f64) -> Result<usize, Cancelled> {
        let Self { index, nodes, control, .. } = self;
        Ok(self.allowed(k_within(index, nodes, k, self.limits(), resolution, control)?))
    }

    /// The nearest to `k` that the size limits allow. If they allow none, the cut says so.
    pub(super) fn allowed(self, k: usize) -> usize {
        let ks = self.index.ks(&self.options, self.nodes);
        k.min(*ks.end()).max(*ks.start())
    }
}
