//! From the stored blobs back to a graph and its hierarchies.
//!
//! A damaged blob has its job queued again, and the caller gets [`Error::NotReady`].

use super::ReadyGraph;
use crate::cluster::TreeKind;
use crate::service::admission::Work;
use crate::service::{Error, GraphRecord, Held, Permit, Result, Service, Status};
use crate::store::{BlobError, BlobKind, GraphId, Job};
use crate::{Graph, Hierarchy};

impl ReadyGraph {
    /// The stored graph of `record`, and what is left of the `permit`.
    pub(super) async fn load_graph(
        &self,
        record: &GraphRecord,
        permit: Permit,
    ) -> Result<(Held<Graph>, Permit)> {
        let blob = self.shared().store.read(&record.id, BlobKind::Graph).await?;
        let (graph, mut permit) = permit.run(|permit| Ok((blob.into_graph(), permit))).await?;
        // A search makes the graph anew. A hierarchy reads it again, and if it is still damaged fails and says so.
        let graph =
            permit.hold(self.service.or_repair(&record.id, graph, &record.jobs()[0]).await?);
        Ok((self.shared().cache.keep(self.subject.graph(), graph), permit))
    }

    /// The hierarchy that the `job` of `record`, which is that of `tree`, has stored.
    pub(super) async fn load_hierarchy(
        &self,
        record: &GraphRecord,
        tree: TreeKind,
        job: &Job,
    ) -> Result<Held<Hierarchy>> {
        let (shared, need) = (self.shared(), Work::Load.taking(record.facts.load_peak()));
        // It holds the cached graph only if it need not wait, or two loads could wait for each other's.
        let beside_cached = shared.cache.get(self.subject.graph()).and_then(|graph| {
            let permit =
                shared.admission.try_admit(self.service.client, need.given(Some(&graph)))?;
            Some((graph, permit))
        });
        let (graph, permit) = match beside_cached {
            Some(admitted) => admitted,
            None => self.load_graph(record, self.admit(need).await?).await?,
        };
        let merges = shared.store.read(&record.id, BlobKind::Merges(tree)).await?;
        let structure = job.structure;
        let restoring = permit.run(move |mut permit| {
            permit.use_all_threads();
            let restored = merges.into_merges().and_then(|merges| {
                Hierarchy::restore(graph.value.clone(), tree, merges, structure)
                    .map_err(|_| BlobError::Damaged)
            });
            Ok(restored.map(|hierarchy| permit.hold_on(&graph, hierarchy)))
        });
        let hierarchy = self.service.or_repair(&record.id, restoring.await?, job).await?;
        if structure.is_none() {
            let (owner, job, structure) =
                (self.service.shared.clone(), job.clone(), hierarchy.structure());
            // If this fails, the next load decides again.
            shared.tasks.spawn(async move { owner.store.keep_structure(&job, structure).await });
        }
        Ok(hierarchy)
    }
}

impl Service {
    /// What was `decoded` from a blob of the graph `id`. If that is damaged, `job` is queued again.
    pub(in crate::service) async fn or_repair<T>(
        &self,
        id: &GraphId,
        decoded: Result<T, BlobError>,
        job: &Job,
    ) -> Result<T> {
        match decoded {
            Ok(value) => return Ok(value),
            Err(BlobError::Damaged) => {}
            Err(newer) => return Err(Error::internal(newer)),
        }
        let shared = &self.shared;
        let is_queued = shared.store.rebuild(job).await?;
        shared.cache.forget(id);
        if is_queued {
            let job = job.id.kind.as_str();
            tracing::error!(graph = %id, job, "stored data is damaged and will be rebuilt");
            metrics::counter!("ganc_damaged_blobs_total").increment(1);
            shared.announce(id);
        } else {
            // Another replica noticed first, or the graph was deleted while it was being read.
            self.current(id).await?;
        }
        Err(Error::NotReady { status: Status::Queued, progress: 0.0 })
    }
}
