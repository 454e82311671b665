//! What comes from the attributes of a graph's nodes: those of a part, loads and profiles.
//!
//! Attributes can be replaced at any time. So a request that uses them first [pins](ReadyGraph::with_attributes)
//! one version, with the record that describes it, and all that it makes of them is filed under their digest.

use std::sync::Arc;

use super::{ReadyGraph, Sharers, Task};
use crate::profile::Profiler;
use crate::service::admission::{Passes, Work};
use crate::service::attributes::damaged;
use crate::service::{Error, Held, Permit, Result};
use crate::{Attributes, CutError, Hierarchy, SizeBy};

impl ReadyGraph {
    /// The same stored graph, with its attributes as they are now.
    pub(crate) async fn with_attributes(mut self) -> Result<Self> {
        loop {
            match self.load_attributes().await {
                Err(Error::Revised) => self.record = self.service.revised(&self.record).await?,
                loaded => return Ok(Self { attributes: Some(loaded?), ..self }),
            }
            self.service.require_ready(&self.record)?;
        }
    }

    async fn load_attributes(&self) -> Result<Held<Attributes>> {
        let Some(facts) = &self.record.attributes else {
            return Ok(self.shared().cache.adopt(Attributes::default()));
        };
        let load = |ready: Self| async move {
            let (id, facts) =
                (&ready.record.id, ready.record.attributes.as_ref().ok_or(Error::Revised)?);
            let permit = ready.admit(Work::Load.taking(facts.load_peak())).await?;
            let blob =
                ready.shared().store.read_attributes(id, facts).await?.ok_or(Error::Revised)?;
            let decode = |mut permit: Permit| Ok(blob.into_attributes().map(|it| permit.hold(it)));
            permit.run(decode).await?.map_err(|_| damaged(id))
        };
        self.cached(Sharers::All, self.subject.attributes(&facts.digest), load).await
    }

    /// The digest of the attributes that it has pinned. It is empty if there are none.
    pub(crate) fn stamp(&self) -> &str {
        let pinned = self.record.attributes.as_ref().filter(|_| self.attributes.is_some());
        pinned.map_or("", |facts| &facts.digest)
    }

    /// The [pinned](Self::with_attributes) attributes of the nodes of this graph or part.
    pub(crate) async fn attributes(&self) -> Result<Held<Attributes>> {
        let pinned =
            self.attributes.clone().ok_or_else(|| Error::internal("no attributes are pinned"))?;
        match &self.part {
            Some(part) if !pinned.is_empty() => {
                part.attributes(self.subject.attributes(self.stamp())).await
            }
            _ => Ok(pinned),
        }
    }

    /// The same graph or part, in whose cuts sizes count what `size_by` says. A column's attributes must be pinned.
    pub(crate) async fn sized_by(self, size_by: Option<&SizeBy>) -> Result<Self> {
        let Some(size_by) = size_by else { return Ok(self) };
        let is_column = matches!(size_by, SizeBy::Column(_));
        let cuts = self.subject.after((size_by, if is_column { self.stamp() } else { "" }));
        let weigh = |ready: Self| {
            let size_by = size_by.clone();
            async move {
                let attributes = if is_column { Some(ready.attributes().await?) } else { None };
                let graph = ready.graph().await?;
                let need =
                    ready.need(Passes::One, Hierarchy::loads_memory(graph.node_count()), &graph);
                Ok(Task::new(need, move |permit, _| {
                    let loads = size_by
                        .loads(&graph, attributes.as_deref().unwrap_or(&Attributes::default()));
                    Ok(permit.hold(loads.map_err(CutError::Impossible)?))
                }))
            }
        };
        let loads = Some(Box::pin(self.result(cuts.loads(), weigh)).await?);
        Ok(Self { cuts, loads, ..self })
    }

    /// A `hierarchy` of this graph or part, with its loads if it has any.
    pub(super) async fn with_loads(&self, hierarchy: Held<Hierarchy>) -> Result<Held<Hierarchy>> {
        let Some(loads) = &self.loads else { return Ok(hierarchy) };
        let weigh = |ready: Self| {
            let (hierarchy, loads) = (hierarchy.clone(), loads.clone());
            let need = ready.need(
                Passes::One,
                Hierarchy::loads_memory(ready.facts().node_count),
                &hierarchy,
            );
            std::future::ready(Ok(Task::new(need, move |permit, _| {
                Ok(permit.hold_on(&hierarchy, hierarchy.with_loads((*loads).clone())))
            })))
        };
        Box::pin(self.result(self.cuts.hierarchy(hierarchy.objective().tree()), weigh)).await
    }

    /// What profiles the partitions of this graph or part by its pinned attributes.
    pub(crate) async fn profiler(&self) -> Result<Held<Profiler>> {
        let prepare = |ready: Self| async move {
            let sources = Arc::new((ready.graph().await?, ready.attributes().await?));
            let measured = sources.clone();
            let bytes = ready
                .compute_in(Passes::Some, move || Profiler::memory(&measured.0, &measured.1))
                .await?;
            let own = if ready.part.is_some() { sources.1.bytes() } else { 0 };
            let need = ready.need(Passes::Some, bytes, &sources.0).beside(own);
            Ok(Task::new(need, move |permit, _| {
                Ok(permit.hold(Profiler::new(&sources.0, &sources.1)))
            }))
        };
        self.result(self.subject.profiler(self.stamp()), prepare).await
    }

    /// The same for a request that holds so many more `bytes`.
    pub(crate) fn holding(&self, bytes: usize) -> Self {
        Self { held: self.held + bytes, ..self.clone() }
    }
}
