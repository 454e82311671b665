//! The parameters that narrow a request to a part of its graph.

use std::str::FromStr;

use utoipa::IntoParams;

use super::{
    App,
    params::Wait,
    problem::Problem,
    query::{self, from_query},
};
use crate::{
    cluster::{K, Request, RequestError},
    options::{self, Cutting, Ks, values::whole},
    service::{Parent, ReadyGraph},
};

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
}
from_query!(PartParams { around: str::parse, within: str::parse });

impl PartParams {
    pub(super) async fn open(
        &self,
        app: &App,
        id: &str,
        wait: &Wait,
    ) -> Result<ReadyGraph, Problem> {
        let mut graph = app.service.ready(id, wait.duration()).await?;
        if let Some(node) = &self.around {
            graph = graph.around(node.clone()).await?;
        }
        for (request, cluster) in self.within.iter().flat_map(|within| &within.steps) {
            let plan = request.clone().or_objective(graph.record().default_objective).plan()?;
            (graph, _) = graph.inside(&plan, *cluster).await?;
        }
        Ok(graph)
    }

    /// [Opens](Self::open) the part, and makes a `plan` of the `request` under its default objective. A
    /// request that makes no sense is refused before the graph is looked for.
    pub(super) async fn open_for<P>(
        &self,
        app: &App,
        id: &str,
        wait: &Wait,
        request: Request,
        plan: impl Fn(&Request) -> Result<P, RequestError>,
    ) -> Result<(ReadyGraph, P), Problem> {
        plan(&request)?;
        let graph = self.open(app, id, wait).await?;
        let plan = plan(&request.or_objective(graph.record().default_objective))?;
        Ok((graph, plan))
    }

    /// Names one of its clusters, for a graph that is made from that.
    pub(super) fn into_parent(self, graph: String, k: usize, cluster: u32) -> Parent {
        Parent { graph, k, cluster, around: self.around, within: self.within.map(|it| it.text) }
    }
}

struct Within {
    text: String,
    steps: Vec<(Request, u32)>,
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
}
from_query!(Choice { k: options::k, cluster: whole(0..=u32::MAX) });

/// A step is a query of its own, spelled so that it needs no escapes inside another.
fn step(text: &str) -> Result<(Request, u32), String> {
    let refuse = |why: &dyn ToString| format!("in the step {text:?}, {}", why.to_string());
    let read = query::read(&text.replace(':', "=").replace(',', "&"), "a step");
    let (Choice { k, cluster }, cutting): (_, Cutting) = read.map_err(|why| refuse(&why))?;
    let (k, cluster) =
        k.zip(cluster).ok_or_else(|| refuse(&"name a k and a cluster, as in k:20,cluster:3"))?;
    let request = cutting.at(Ks(vec![k]));
    request.plan().map_err(|why| refuse(&why))?;
    Ok((request, cluster))
}
