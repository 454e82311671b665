//! Compressing answers.

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::Request;
use axum::http::header::ACCEPT_ENCODING;
use axum::http::{HeaderMap, StatusCode};
use axum::response::Response;
use futures_util::FutureExt;
use futures_util::future::{self, BoxFuture};
use tower::{Layer, ServiceExt, service_fn};
use tower_http::CompressionLevel;
use tower_http::compression::predicate::{NotForContentType, SizeAbove};
use tower_http::compression::{CompressionLayer, Predicate};

use super::problem::{Code, Problem};

/// Below this, compressing takes longer than sending.
const COMPRESS_FROM_BYTES: u64 = 16 << 10;

pub(super) fn compression() -> CompressionLayer<impl Predicate> {
    let worthwhile = SizeAbove::new(COMPRESS_FROM_BYTES)
        .and(NotForContentType::SSE)
        .and(NotForContentType::IMAGES);
    CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(worthwhile)
}

/// Refuses a request that takes none of our encodings. [`compression`] would do that only after the handler
/// has stored or deleted, so it is first asked about the header alone.
pub(super) async fn negotiate(headers: &HeaderMap) -> Result<(), Problem> {
    let lists = headers.get_all(ACCEPT_ENCODING);
    // Only a weight can rule out the plain bytes.
    if lists.iter().any(|list| list.as_bytes().contains(&b'=')) {
        let mut trial = Request::new(Body::empty());
        trial.headers_mut().extend(lists.iter().map(|list| (ACCEPT_ENCODING, list.clone())));
        if is_refused(trial).await {
            return Err(
                Code::NotAcceptable.because("Accept-Encoding must allow identity, gzip or zstd")
            );
        }
    }
    Ok(())
}

/// The future is boxed because its own type, held by a middleware, crashes incremental builds of Rust 1.95.
fn is_refused(trial: Request) -> BoxFuture<'static, bool> {
    let nothing = service_fn(|_| future::ok::<_, Infallible>(Response::new(Body::empty())));
    let answer = compression().layer(nothing).oneshot(trial);
    answer.map(|Ok(answer)| answer.status() == StatusCode::NOT_ACCEPTABLE).boxed()
}
