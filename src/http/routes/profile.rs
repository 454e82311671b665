//! What sets the clusters of a partition apart.

use axum::extract::Path;
use axum::response::Response;
use utoipa::IntoParams;

use super::partitions::{AtK, answer};
use crate::cluster::Request;
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::from_query;
use crate::http::reply::Reply;
use crate::http::target::{OnGraph, PartParams};
use crate::options::Cutting;
use crate::options::values::{positive, traits};
use crate::output::{Detail, Origin, ProfileJson};

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Listing {
    /// List only this many clusters, those with the most nodes.
    #[param(minimum = 1)]
    top: Option<usize>,
    /// The most traits to list for each cluster.
    #[param(minimum = 1, maximum = 100, default = 10)]
    traits: Option<usize>,
}
from_query!(Listing { top: positive, traits: traits });

/// Get what sets each cluster apart
///
/// It goes by the nodes' attributes and names. For several k, levels or given labels, ask their routes for
/// `include=profile`.
#[utoipa::path(get, path = "/v1/graphs/{id}/partitions/{k}/profile", tag = "results",
    params(Id, AtK, Cutting, Listing, PartParams, Wait),
    responses((status = 200, description = "The profile.", body = ProfileJson)))]
pub(super) async fn get_profile(
    reply: Reply,
    Path(at): Path<AtK>,
    OnGraph(target, (cutting, Listing { top, traits })): OnGraph<(Cutting, Listing)>,
) -> Result<Response, Problem> {
    let target = target.showing_attributes(true);
    let (graph, plan) = target.open_for(cutting.at(at.ks()?), Request::plan).await?;
    answer(reply, &graph, &plan, Detail::of_profiles([top, traits], Origin::OneK)).await
}
