//! The graph that a request is about, and the parameters that narrow it to a part.

use std::str::FromStr;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::response::Response;
use utoipa::IntoParams;

use super::params::{Id, Wait};
use super::problem::Problem;
use super::query::{self, FromQuery, Params, from_query};
use super::{App, Host};
use crate::cluster::{K, Request, RequestError, SizeBy};
use crate::options::{
    self, Cutting, Ks,
    values::{boolean, whole},
};
use crate::service::{Parent, ReadyGraph};

/// Extracts a request's [`Target`], and the route's own parameters `P`.
pub(super) struct OnGraph<P>(pub Target, pub P);

/// A graph or a part of it that has been named, and not yet looked for.
pub(super) struct Target {
    pub(super) app: App,
    pub(super) wait: Wait,
    id: String,
    part: PartParams,
    uses_attributes: bool,
}

impl<P: FromQuery + Send> FromRequestParts<Arc<Host>> for OnGraph<P> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, host: &Arc<Host>) -> Result<Self, Response> {
        let (app, Id { id }, Params((own, part, wait))) =
            <(App, Id, Params<(P, PartParams, Wait)>)>::from_request_parts(parts, host).await?;
        Ok(Self(Target { app, wait, id, part, uses_attributes: false }, own))
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct PartParams {
    /// Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
    around: Option<String>,
    /// Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
    /// likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
    /// of that one, for up to 16 steps. They follow `around`.
    #[param(value_type = Option<String>)]
    within: Option<Within>,
    /// Whether points that belong to no group are set aside: they have no edges and the label null, and the
    /// clusters are among the others. It is for points and distances, and follows `within`, whose steps may
    /// have their own `outliers:true`.
    outliers: Option<bool>,
}
from_query!(PartParams { around: str::parse, within: str::parse, outliers: boolean });

impl Target {
    /// The same for an answer that shows attributes or what comes of them, if it `does`.
    pub(super) fn showing_attributes(self, does: bool) -> Self {
        Self { uses_attributes: does, ..self }
    }

    pub(super) async fn open(&self) -> Result<ReadyGraph, Problem> {
        self.open_with(None).await
    }

    async fn open_with(&self, size_by: Option<&SizeBy>) -> Result<ReadyGraph, Problem> {
        let mut graph = self.app.service.ready(&self.id, self.wait.duration()).await?;
        let steps = self.part.within.iter().flat_map(|within| &within.steps);
        let mut loads = steps.filter_map(|step| step.request.size_by.as_ref()).chain(size_by);
        if self.uses_attributes || loads.any(|it| matches!(it, SizeBy::Column(_))) {
            graph = Box::pin(graph.with_attributes()).await?;
        }
        if self.part.around.is_none()
            && self.part.within.is_none()
            && self.part.outliers != Some(true)
            && size_by.is_none()
        {
            return Ok(graph);
        }
        // Unboxed, it would swell the future of every request.
        Box::pin(self.narrow(graph, size_by)).await
    }

    async fn narrow(
        &self,
        mut graph: ReadyGraph,
        size_by: Option<&SizeBy>,
    ) -> Result<ReadyGraph, Problem> {
        if let Some(node) = &self.part.around {
            graph = graph.around(node.clone()).await?;
        }
        for Step { request, cluster, outliers } in
            self.part.within.iter().flat_map(|within| &within.steps)
        {
            if *outliers {
                graph = graph.without_outliers().await?;
            }
            let plan = request.clone().or_objective(graph.record().default_objective).plan()?;
            graph = graph.sized_by(request.size_by.as_ref()).await?;
            (graph, _) = graph.inside(&plan, *cluster).await?;
        }
        if self.part.outliers == Some(true) {
            graph = graph.without_outliers().await?;
        }
        Ok(graph.sized_by(size_by).await?)
    }

    /// [Opens](Self::open) it, and makes a `plan` of the `request` under its default objective. A request
    /// that makes no sense is refused before the graph is looked for.
    pub(super) async fn open_for<P>(
        &self,
        request: Request,
        plan: impl Fn(&Request) -> Result<P, RequestError>,
    ) -> Result<(ReadyGraph, P), Problem> {
        plan(&request)?;
        let graph = self.open_with(request.size_by.as_ref()).await?;
        let plan = plan(&request.or_objective(graph.record().default_objective))?;
        Ok((graph, plan))
    }

    /// Names one of its clusters, for a graph that is made from that.
    pub(super) fn parent(&self, k: usize, cluster: u32) -> Parent {
        let (graph, around) = (self.id.clone(), self.part.around.clone());
        let within = self.part.within.as_ref().map(|within| within.text.clone());
        Parent { graph, k, cluster, around, within }
    }
}

struct Within {
    text: String,
    steps: Vec<Step>,
}

/// One cluster of the partition of a request.
struct Step {
    request: Request,
    cluster: u32,
    outliers: bool,
}

impl Within {
    const MAX_STEPS: usize = 16;
}

impl FromStr for Within {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let steps: Vec<_> = text.split('/').map(step).collect::<Result<_, _>>()?;
        if steps.len() > Self::MAX_STEPS {
            return Err(format!(
                "{} steps are too many; give up to {}, or store a cluster as a graph and go on from there",
                steps.len(),
                Self::MAX_STEPS
            ));
        }
        Ok(Self { text: text.to_owned(), steps })
    }
}

struct Choice {
    k: Option<K>,
    cluster: Option<u32>,
    outliers: Option<bool>,
}
from_query!(Choice { k: options::k, cluster: whole(0..=u32::MAX), outliers: boolean });

/// A step is a query of its own, spelled so that it needs no escapes inside another.
fn step(text: &str) -> Result<Step, String> {
    let refuse = |why: &dyn ToString| format!("in the step {text:?}, {}", why.to_string());
    let read = query::read(&text.replace(':', "=").replace(',', "&"), "a step");
    let (Choice { k, cluster, outliers }, cutting): (_, Cutting) =
        read.map_err(|why| refuse(&why))?;
    let (k, cluster) =
        k.zip(cluster).ok_or_else(|| refuse(&"name a k and a cluster, as in k:20,cluster:3"))?;
    let request = cutting.at(Ks(vec![k]));
    request.plan().map_err(|why| refuse(&why))?;
    Ok(Step { request, cluster, outliers: outliers == Some(true) })
}
