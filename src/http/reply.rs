//! Answering with a result: its ETag, the cache of small answers, and its timing.

use std::convert::Infallible;
use std::io;
use std::time::Instant;

use axum::body::Body;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use super::accept;
use super::observe::Routine;
use super::problem::Problem;
use super::streaming::{self, Chunks, Written};
use crate::output::CutsFormat;
use crate::service::ReadyGraph;

pub(super) const SERVER_TIMING: HeaderName = HeaderName::from_static("server-timing");
const PARQUET: &str = "application/vnd.apache.parquet";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Media {
    Json,
    Csv,
    Parquet,
    GraphMl,
    Text,
}

impl Media {
    fn as_str(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Csv => "text/csv; charset=utf-8",
            Self::Parquet => PARQUET,
            Self::GraphMl => "application/graphml+xml",
            Self::Text => "text/plain; charset=utf-8",
        }
    }
}

impl From<CutsFormat> for Media {
    fn from(format: CutsFormat) -> Self {
        match format {
            CutsFormat::Json => Self::Json,
            CutsFormat::Csv => Self::Csv,
            CutsFormat::Parquet => Self::Parquet,
            CutsFormat::GraphMl => Self::GraphMl,
        }
    }
}

/// A request for a result, which depends on nothing but the graph, the address and the media type.
pub(super) struct Reply {
    began: Instant,
    uri: Uri,
    held_tags: Vec<HeaderValue>,
    preferred: CutsFormat,
}

impl<S: Sync> FromRequestParts<S> for Reply {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let headers = &parts.headers;
        Ok(Self {
            began: Instant::now(),
            uri: parts.uri.clone(),
            held_tags: headers.get_all(header::IF_NONE_MATCH).iter().cloned().collect(),
            preferred: accept::preferred(headers),
        })
    }
}

impl Reply {
    /// The format of partitions that `Accept` ranks highest.
    pub(super) fn preferred(&self) -> CutsFormat {
        self.preferred
    }

    /// Answers with what `write` makes of `view`, which is not awaited if the client or the cache
    /// has the answer already.
    pub(super) async fn send<V: Send + 'static>(
        self,
        graph: &ReadyGraph,
        media: Media,
        view: impl Future<Output = Result<V, Problem>>,
        write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
    ) -> Result<Response, Problem> {
        let waited = self.began.elapsed();
        let tag = self.tag(graph, media);
        let with_body = |body: Body| ([(header::CONTENT_TYPE, media.as_str())], body);
        let routine = axum::Extension(Routine);
        let (source, mut response) = if self.holds(&tag[2..]) {
            ("cache", (StatusCode::NOT_MODIFIED, routine).into_response())
        } else if self.holds("*") {
            ("compute", view.await.map(|_| StatusCode::NOT_MODIFIED)?.into_response())
        } else if let Some(bytes) = graph.cached_answer(&tag) {
            ("cache", (routine, with_body(bytes.into())).into_response())
        } else {
            let written = streaming::body(graph.download(), view.await?, write).await?;
            if let Written::Whole(bytes) = &written {
                graph.cache_answer(&tag, bytes.clone());
            }
            ("compute", with_body(written.into()).into_response())
        };

        let (wait, work) = (waited.as_micros(), (self.began.elapsed() - waited).as_micros());
        let timing = format!("wait;dur={}, {source};dur={}", wait as f64 / 1e3, work as f64 / 1e3);
        let headers = response.headers_mut();
        headers.insert(SERVER_TIMING, timing.try_into().expect("numbers make a header"));
        headers.insert(header::ETAG, tag.try_into().expect("hex digits make a header"));
        // Kept, but checked each time: the graph may have been deleted.
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("private, no-cache"));
        headers.insert(header::VARY, HeaderValue::from_static("accept"));
        Ok(response)
    }

    /// Answers with a result that also depends on the request's body, and so has no tag.
    pub(super) async fn send_once<V: Send + 'static>(
        self,
        graph: &ReadyGraph,
        media: Media,
        view: V,
        write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
    ) -> Result<Response, Problem> {
        let body = Body::from(streaming::body(graph.download(), view, write).await?);
        let timing = format!("compute;dur={}", self.began.elapsed().as_micros() as f64 / 1e3);
        Ok(([(header::CONTENT_TYPE, media.as_str()), (SERVER_TIMING, &timing)], body)
            .into_response())
    }

    /// The ETag is weak, since compression changes the bytes on the wire and keeps the tag.
    fn tag(&self, graph: &ReadyGraph, media: Media) -> String {
        let query = self.uri.query().unwrap_or_default().split('&');
        let mut pairs: Vec<_> =
            query.filter(|p| !p.is_empty() && !p.starts_with("wait=")).collect();
        pairs.sort_unstable();
        let mut hasher = blake3::Hasher::new();
        // Another version of the program may compute other results, and may have built the
        // hierarchy of a graph that was deleted and sent again.
        for part in
            [env!("GANC_SOURCE_DIGEST"), media.as_str(), self.uri.path()].into_iter().chain(pairs)
        {
            hasher.update(part.as_bytes()).update(b" ");
        }
        hasher.update(&graph.record().default_job().build_ms.unwrap_or_default().to_le_bytes());
        format!("W/\"{}\"", &hasher.finalize().to_hex()[..32])
    }

    fn holds(&self, quoted: &str) -> bool {
        let mut tags =
            self.held_tags.iter().flat_map(|list| list.to_str().unwrap_or("").split(','));
        tags.any(|tag| tag.trim().trim_start_matches("W/") == quoted)
    }
}
