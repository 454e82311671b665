//! The HTTP interface. It translates requests for the [service](crate::service), and computes nothing itself.

mod accept;
mod access;
mod aliased;
mod app;
mod body;
mod config;
mod connection;
mod encoding;
mod form;
mod guard;
mod keys;
mod observe;
mod openapi;
mod params;
mod peers;
mod problem;
mod query;
mod range;
mod reply;
mod routes;
mod server;
mod socket;
mod streaming;
mod target;

use std::sync::Arc;

use axum::Router;
use axum::extract::Request;
use axum::middleware::{self, Next};
use axum::response::Response;
use tower::ServiceBuilder;
use tower::layer::layer_fn;
use tower_http::catch_panic::CatchPanicLayer;

pub(crate) use config::Config;
pub(crate) use server::{Entrance, MAX_CONNECTIONS, Server};

use self::access::Access;
use self::app::{App, Host};
use self::problem::Problem;

/// Which routes a process serves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Routes {
    All,
    /// Only health, readiness and metrics are served.
    Operations,
}

fn router(host: Arc<Host>, access: Arc<Access>, which: Routes) -> Router {
    // A request passes these from the top down, and its answer from the bottom up.
    let stack = ServiceBuilder::new()
        .layer(middleware::from_fn(observe::request))
        .option_layer(access.cors())
        .layer(middleware::from_fn(admit))
        .layer(encoding::compression())
        .layer(CatchPanicLayer::custom(problem::for_panic));
    let shared = host.clone();
    let guard = move |route| guard::around(route, access.clone(), shared.clone());
    Router::from(routes::guarded(which))
        // This comes last, and only on the routes that it guards.
        .route_layer(layer_fn(guard))
        .merge(routes::open(which))
        .fallback(routes::unknown)
        .layer(stack)
        .with_state(host)
}

/// Two checks in one layer, since every layer copies those below it for each request.
async fn admit(request: Request, next: Next) -> Result<Response, Problem> {
    encoding::negotiate(request.headers()).await?;
    peers::give_way(request, next).await
}
