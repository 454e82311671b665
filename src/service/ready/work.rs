//! Computing a result in its lane, with memory set aside for it.

use std::time::Instant;

use super::ReadyGraph;
use crate::cluster::TreeKind;
use crate::service::admission::{Need, Passes, Weight, Work};
use crate::service::{CancelOnDrop, Held, Permit, Result};
use crate::{Control, CutError, CutOptions, Hierarchy, Refine};

/// A computation, and what it takes.
pub(crate) struct Task<T> {
    pub(super) need: Need,
    work: Box<Computation<T>>,
}

type Computation<T> = dyn FnOnce(&mut Permit, &Control) -> Result<T> + Send;

impl<T: Send + 'static> Task<T> {
    pub(crate) fn new(
        need: Need,
        work: impl FnOnce(&mut Permit, &Control) -> Result<T> + Send + 'static,
    ) -> Self {
        Self { need, work: Box::new(work) }
    }

    /// Its [`Control`] is cancelled if this future is dropped.
    pub(crate) async fn run(self, permit: Permit) -> Result<T> {
        let control = Control::new();
        let _cancel = CancelOnDrop(control.clone());
        permit.run(move |mut permit| (self.work)(&mut permit, &control)).await
    }
}

impl ReadyGraph {
    /// The need of a computation that makes so many `passes` over the graph, and takes `bytes` beside what it
    /// starts `from`.
    pub(super) fn need<T>(&self, passes: Passes, bytes: usize, from: &Held<T>) -> Need {
        Work::Cut(Weight::of(self.facts(), passes)).taking(bytes).beside(from.bytes())
    }

    pub(super) fn need_of_cut(&self, from: &Held<Hierarchy>, k: usize, cut: &CutOptions) -> Need {
        let is_plain = cut.balance == 0.0 && !cut.has_size_limits();
        let passes = match cut.refine {
            Refine::Best => Passes::Many,
            Refine::None | Refine::Nodes if is_plain => Passes::One,
            _ => Passes::Some,
        };
        self.need(passes, from.cut_memory(k, cut), from)
    }

    /// The task of building a hierarchy without a worker, and of making something of it.
    pub(super) async fn building<T: Send + 'static>(
        &self,
        tree: TreeKind,
        then: impl FnOnce(&mut Permit, Held<Hierarchy>, Instant) -> T + Send + 'static,
    ) -> Result<Task<T>> {
        let graph = self.graph().await?;
        let bytes = self.facts().build_memory();
        Ok(Task::new(self.need(Passes::Some, bytes, &graph), move |permit, control| {
            let began = Instant::now();
            let hierarchy = Hierarchy::build_tree(graph.value.clone(), tree, control);
            let hierarchy = permit.hold_on(&graph, hierarchy.map_err(CutError::from)?);
            Ok(then(permit, hierarchy, began))
        }))
    }

    /// Runs short CPU work off the reactor. It must not block, and its answer's permit must cover its memory.
    pub(crate) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        self.compute_in(Passes::One, work).await
    }

    /// The same for work that makes so many `passes` over the graph.
    pub(crate) async fn compute_in<T: Send + 'static>(
        &self,
        passes: Passes,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let need = Work::Cut(Weight::of(self.facts(), passes)).taking(0);
        self.admit(need).await?.run(|_permit| Ok(work())).await
    }

    /// Computes a result that is not cached.
    pub(super) async fn run<T: Send + 'static>(&self, task: Task<T>) -> Result<T> {
        self.unless_deleted(async {
            let permit = self.admit(task.need).await?;
            task.run(permit).await
        })
        .await
    }
}
