//! The routes. Each is registered together with its part of the OpenAPI document.

mod aliases;
mod assign;
mod attributes;
mod changes;
mod curve;
mod dashboard;
mod dendrogram;
mod docs;
mod documents;
mod edges;
mod events;
mod figures;
mod files;
mod graphs;
mod labels;
mod levels;
mod members;
mod nodes;
mod operations;
mod outline;
mod partitions;
mod points;
mod profile;
mod resource;
mod space;
mod subgraph;
mod upload;

use std::sync::Arc;

use axum::http::Uri;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::problem::{Code, Problem};
use super::{Host, Routes};

type Router = OpenApiRouter<Arc<Host>>;

/// The routes that need a key, where the server has keys.
pub(super) fn guarded(which: Routes) -> Router {
    let graphs = match which {
        Routes::Operations => Router::default(),
        Routes::All => Router::default()
            .routes(routes!(upload::upload_graph, graphs::list_graphs))
            .routes(routes!(graphs::get_graph, graphs::delete_graph))
            .routes(routes!(changes::change_graph))
            .routes(routes!(
                attributes::replace_attributes,
                attributes::get_attributes,
                attributes::remove_attributes
            ))
            .routes(routes!(events::follow_graph))
            .routes(routes!(partitions::get_partition))
            .routes(routes!(partitions::get_partitions, labels::refine_labels))
            .routes(routes!(profile::get_profile))
            .routes(routes!(assign::assign_points))
            .routes(routes!(levels::get_levels, levels::update_levels))
            .routes(routes!(members::get_cluster))
            .routes(routes!(labels::get_labelled_cluster))
            .routes(routes!(subgraph::store_cluster))
            .routes(routes!(nodes::get_node))
            .routes(routes!(nodes::search_nodes))
            .routes(routes!(curve::get_curve))
            .routes(routes!(dendrogram::get_dendrogram))
            .routes(routes!(edges::get_edges))
            .routes(routes!(points::get_points))
            .routes(routes!(figures::get_figures))
            .routes(routes!(aliases::list_aliases))
            .routes(routes!(aliases::set_alias, aliases::get_alias, aliases::remove_alias))
            .routes(routes!(space::get_space)),
    };
    graphs.routes(routes!(operations::get_metrics))
}

/// The routes that anyone may read. They tell nothing about any graph.
pub(super) fn open(which: Routes) -> Router {
    let probes = Router::default()
        .routes(routes!(operations::check_health))
        .routes(routes!(operations::check_readiness));
    match which {
        Routes::Operations => probes,
        Routes::All => probes.merge(docs::router().merge(dashboard::router()).into()),
    }
}

pub(super) async fn unknown(uri: Uri) -> Problem {
    let path = uri.path();
    Code::RouteNotFound
        .because(format!("there is no route {path}; an API server lists its own at /docs"))
}
