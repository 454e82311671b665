//! What every request gets: an id, a log line, metrics, and a problem if it fails.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::body::HttpBody;
use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, Uri, header};
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;
use tracing::field::Empty;

use super::problem::{self, Problem};
use super::{Routes, routes};
use crate::service::Space;

pub(super) const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
/// The customary status of a request whose client left before the answer.
const ABANDONED: u16 = 499;

/// Marks an answer that took no work. Those come in thousands a second, and are logged at `debug`.
#[derive(Clone, Copy)]
pub(super) struct Routine;

pub(super) async fn request(request: Request, next: Next) -> Response {
    let id = given_id(request.headers()).unwrap_or_else(fresh_id);
    // At the highest level, so that the id is there under any filter.
    let span = tracing::error_span!(
        "request",
        request_id = id.to_str().unwrap_or_default(),
        space = Empty,
        key = Empty
    );
    let answer = async {
        let has_body = !request.body().is_end_stream();
        let mut record = Record::of(&request);
        let mut response = problem::ensure(next.run(request).await);
        record.answered(&response);
        if has_body && !response.status().is_success() {
            // The rest of the body is unread, so no other request can follow it.
            response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
        }
        response
    };
    let mut response = answer.instrument(span).await;
    let headers = response.headers_mut();
    headers.insert(REQUEST_ID, id);
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

/// Has every later line of the current request name its key.
pub(super) fn note_key(space: &Space, short_hash: u32) {
    let key = format!("{short_hash:08x}");
    tracing::record_all!(tracing::Span::current(), space = space.as_str(), key = key.as_str());
}

/// Starts the series that alerts watch, which would otherwise show no increase at their first event.
pub(super) fn declare_metrics(which: Routes) {
    for (route, item) in routes::guarded(which).into_openapi().paths.paths {
        let methods =
            [("GET", item.get), ("POST", item.post), ("PUT", item.put), ("DELETE", item.delete)];
        for (method, _) in methods.iter().filter(|(_, operation)| operation.is_some()) {
            [500, 503, 507]
                .into_iter()
                .for_each(|status| requests(method, &route, status).increment(0));
        }
    }
}

fn requests(method: &'static str, route: &str, status: u16) -> metrics::Counter {
    metrics::counter!("ganc_http_requests_total",
        "method" => method, "route" => route.to_owned(), "status" => status.to_string())
}

/// The id that a client or proxy chose, if it is fit for a log.
fn given_id(headers: &HeaderMap) -> Option<HeaderValue> {
    let plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.:".contains(byte);
    let id = headers.get(REQUEST_ID)?;
    ((1..=128).contains(&id.len()) && id.as_bytes().iter().all(plain)).then(|| id.clone())
}

fn fresh_id() -> HeaderValue {
    // A random start keeps replicas and restarts apart.
    static NEXT: LazyLock<AtomicU64> = LazyLock::new(|| RandomState::new().hash_one(0).into());
    let id = format!("{:016x}", NEXT.fetch_add(1, Ordering::Relaxed));
    id.try_into().expect("hex digits make a header")
}

/// Reports a request when dropped, so that one whose client left is reported too.
struct Record {
    began: Instant,
    method: &'static str,
    route: Option<MatchedPath>,
    uri: Uri,
    status: u16,
    code: Option<&'static str>,
    routine: bool,
}

impl Record {
    fn of(request: &Request) -> Self {
        Self {
            began: Instant::now(),
            // Clients can invent methods, and each would be a new time series.
            method: match *request.method() {
                Method::GET => "GET",
                Method::HEAD => "HEAD",
                Method::POST => "POST",
                Method::PUT => "PUT",
                Method::DELETE => "DELETE",
                Method::OPTIONS => "OPTIONS",
                _ => "other",
            },
            route: request.extensions().get().cloned(),
            uri: request.uri().clone(),
            status: ABANDONED,
            code: None,
            routine: false,
        }
    }

    fn answered(&mut self, response: &Response) {
        self.status = response.status().as_u16();
        self.code = response.extensions().get().map(Problem::code);
        self.routine = response.extensions().get::<Routine>().is_some()
            || self.status < 400 && !self.uri.path().starts_with("/v1/");
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        let Self { method, status, code, .. } = *self;
        let elapsed = self.began.elapsed();
        let route = self.route.as_ref().map_or("unmatched", MatchedPath::as_str);
        requests(method, route, status).increment(1);
        metrics::histogram!("ganc_http_request_duration_seconds",
            "method" => method, "route" => route.to_owned())
        .record(elapsed);

        // The query is left out: a client might have put its key there.
        let (path, ms) = (self.uri.path(), elapsed.as_micros() as f64 / 1e3);
        match status {
            500.. => tracing::warn!(method, path, status, code, ms, "answered"),
            _ if self.routine => tracing::debug!(method, path, status, ms, "answered"),
            _ => tracing::info!(method, path, status, code, ms, "answered"),
        }
    }
}
