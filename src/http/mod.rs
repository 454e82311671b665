//! The HTTP interface. It translates requests for the [`Service`], and computes nothing itself.

mod access;
mod body;
mod config;
mod connection;
mod keys;
mod observe;
mod openapi;
mod params;
mod problem;
mod query;
mod reply;
mod routes;
mod server;
mod socket;
mod streaming;

use std::{sync::Arc, time::Duration};

use axum::{Router, middleware};
use tower::ServiceBuilder;
use tower_http::{
    CompressionLevel,
    catch_panic::CatchPanicLayer,
    compression::{
        CompressionLayer, Predicate,
        predicate::{NotForContentType, SizeAbove},
    },
};

pub(crate) use config::Config;
pub(crate) use server::Server;

use self::access::Access;
use crate::service::Service;

/// Below this, compressing takes longer than sending.
const COMPRESS_FROM_BYTES: u64 = 16 << 10;

/// Which routes a process serves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Routes {
    All,
    /// Health, readiness and metrics.
    Operations,
}

/// What the handlers share.
struct App {
    service: Service,
    client_timeout: Duration,
}

type State = axum::extract::State<Arc<App>>;

fn router(app: App, access: Access, which: Routes) -> Router {
    // A request passes these from the top down, and its answer from the bottom up.
    let stack = ServiceBuilder::new()
        .layer(middleware::from_fn(observe::request))
        .option_layer(access.cors())
        .layer(compression())
        .layer(CatchPanicLayer::custom(problem::for_panic));
    // This comes last, and only on the routes that it guards.
    let guard = middleware::from_fn_with_state(Arc::new(access), access::guard);
    Router::from(routes::guarded(which))
        .route_layer(guard)
        .merge(routes::open(which))
        .fallback(routes::unknown)
        .layer(stack)
        .with_state(Arc::new(app))
}

fn compression() -> CompressionLayer<impl Predicate> {
    let worthwhile = SizeAbove::new(COMPRESS_FROM_BYTES)
        .and(NotForContentType::SSE)
        .and(NotForContentType::IMAGES);
    CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(worthwhile)
}
