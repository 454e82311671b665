//! The parameters that several routes share.

use std::time::Duration;

use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
use serde::Deserialize;
use utoipa::IntoParams;

use super::problem::Problem;
use super::query::from_query;
use crate::Attributes;
use crate::options::{
    AttributeReading, Cutting, LabelReading, Reading, Updating,
    values::{boolean, choice, positive, up_to, whole},
};
use crate::service::{Held, ReadyGraph};

#[derive(Clone, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Id {
    /// The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
    #[param(example = "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5")]
    pub id: String,
}

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = PathRejection;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, PathRejection> {
        match parts.extensions.remove() {
            // An alias has led to it.
            Some(id) => Ok(id),
            None => Ok(Path::from_request_parts(parts, state).await?.0),
        }
    }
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
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Describing {
    /// With `attributes`, the nodes carry theirs.
    #[param(value_type = Option<String>, pattern = "^(attributes)?$")]
    include: Option<bool>,
}
from_query!(Describing {
    include: |text| match text {
        "" | "attributes" => Ok(!text.is_empty()),
        _ => Err(format!("{text:?} is not attributes")),
    }
});

impl Describing {
    pub(super) fn lists_attributes(&self) -> bool {
        self.include == Some(true)
    }

    /// The attributes of the nodes of `graph`, if they are to be listed.
    pub(super) async fn attributes(
        &self,
        graph: &ReadyGraph,
    ) -> Result<Option<Held<Attributes>>, Problem> {
        Ok(if self.lists_attributes() { Some(Box::pin(graph.attributes()).await?) } else { None })
    }
}

from_query!(Reading {
    kind: str::parse,
    format: str::parse,
    source: str::parse,
    target: str::parse,
    weight: str::parse,
    two_mode: boolean,
    duplicates: str::parse,
    bad_edges: str::parse,
    header: boolean,
    delimiter: str::parse,
    decimal: str::parse,
    encoding: str::parse,
    sheet: str::parse,
    member: str::parse,
    neighbors: positive,
    metric: str::parse,
    standardize: boolean,
    id: str::parse,
    columns: str::parse,
    transpose: boolean,
    keep_attributes: boolean,
    types: str::parse,
});
from_query!(LabelReading {
    id: str::parse,
    label: str::parse,
    r#match: str::parse,
    header: boolean,
    delimiter: str::parse,
    encoding: str::parse,
    sheet: str::parse,
    member: str::parse,
});
from_query!(AttributeReading {
    id: str::parse,
    r#match: str::parse,
    columns: str::parse,
    types: str::parse,
    header: boolean,
    delimiter: str::parse,
    decimal: str::parse,
    encoding: str::parse,
    sheet: str::parse,
    member: str::parse,
});

from_query!(Updating { update: boolean });
from_query!(Cutting {
    objective: choice,
    refine: choice,
    max_iterations: whole(0..=u32::MAX),
    balance: up_to(1.0),
    components: choice,
    connected: boolean,
    min_size: positive,
    max_size: positive,
    size_by: str::parse,
    min_k: positive,
    max_k: positive,
    select: str::parse,
});
