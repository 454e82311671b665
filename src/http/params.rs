//! The parameters that several routes share.

use std::{sync::Arc, time::Duration};

use futures_util::future::try_join_all;
use serde::Deserialize;
use utoipa::{
    IntoParams,
    openapi::path::{Parameter, ParameterIn},
};

use super::{
    App,
    problem::{Code, Problem},
    query::{FromQuery, Query, from_query},
};
use crate::{
    cluster::{CutOptions, Partition, Refine, Scope},
    options::{
        Auto, Cut, Ks, Reading,
        values::{boolean, one_of, positive, up_to, whole},
    },
    service::ReadyGraph,
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Id {
    /// The graph's id.
    #[param(example = "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5")]
    pub id: String,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Wait {
    /// Hold the request for up to this many seconds, until the graph's build has ended.
    #[param(minimum = 0, maximum = 600)]
    wait: Option<f64>,
}
from_query!(Wait { wait: up_to(600.0) });

impl Wait {
    pub(super) fn duration(&self) -> Duration {
        Duration::from_secs_f64(self.wait.unwrap_or(0.0))
    }

    pub(super) async fn for_graph(&self, app: &App, id: &str) -> Result<ReadyGraph, Problem> {
        Ok(app.service.ready(id, self.duration()).await?)
    }
}

from_query!(Reading {
    format: str::parse,
    source: str::parse,
    target: str::parse,
    weight: str::parse,
    duplicates: str::parse,
    bad_edges: str::parse,
    header: boolean,
    delimiter: str::parse,
    decimal: str::parse,
    encoding: str::parse,
    sheet: str::parse,
    member: str::parse,
});
from_query!(Cut {
    refine: |text| one_of(Refine::ALL, text),
    max_iterations: whole(0..=u32::MAX),
    balance: up_to(1.0),
    components: scope,
});
from_query!(Auto { min_k: positive, max_k: positive, select: str::parse });

pub(super) fn scope(text: &str) -> Result<Scope, String> {
    one_of(Scope::ALL, text)
}

/// Everything beside k that decides a partition.
pub(super) struct Cutting {
    pub options: CutOptions,
    auto: Auto,
}

impl FromQuery for Cutting {
    fn take(query: &mut Query<'_>) -> Result<Self, Problem> {
        Ok(Self { options: Cut::take(query)?.options(), auto: Auto::take(query)? })
    }
}

impl IntoParams for Cutting {
    fn into_params(place: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        [Cut::into_params(&place), Auto::into_params(&place)].concat()
    }
}

impl Cutting {
    /// The partition at each of `ks`, computed side by side.
    pub(super) async fn partitions(
        &self,
        graph: &ReadyGraph,
        ks: &Ks,
    ) -> Result<Vec<Arc<Partition>>, Problem> {
        self.auto.check(ks).map_err(|detail| Code::InvalidCombination.because(detail))?;
        let auto = if ks.has_auto() { self.auto_k(graph).await? } else { 0 };
        let cuts = ks.resolve(auto).into_iter().map(|k| graph.partition(k, &self.options));
        Ok(try_join_all(cuts).await?)
    }

    async fn auto_k(&self, graph: &ReadyGraph) -> Result<usize, Problem> {
        if self.auto.is_default() && self.options.scope == Scope::All {
            return Ok(graph.suggested_k(self.options.objective.unwrap_or_default()).await?);
        }
        Ok(graph.curve(&self.auto.curve(self.options.scope)).await?.best_k())
    }
}
