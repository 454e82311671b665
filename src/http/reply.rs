//! Answering with a result: its ETag, the cache of small answers, and its timing.

use std::convert::Infallible;
use std::time::{Duration, Instant};
use std::{fmt, io};

use axum::body::Body;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use super::accept;
use super::observe::Routine;
use super::problem::Problem;
use super::range::Portion;
use super::streaming::{self, Chunks, Written};
use crate::output::CutsFormat;
use crate::service::ReadyGraph;

pub(super) const SERVER_TIMING: HeaderName = HeaderName::from_static("server-timing");
/// An answer may be kept, but is checked each time: its graph may have been deleted, or its alias moved.
pub(super) const REVALIDATE: HeaderValue = HeaderValue::from_static("private, no-cache");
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

/// Displays a time in milliseconds, to the microsecond.
struct Millis(Duration);

impl fmt::Display for Millis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{:03}", self.0.as_millis(), self.0.subsec_micros() % 1000)
    }
}

/// A request for a result, which depends on nothing but the graph, any attributes that it has pinned, the address
/// and the media type.
pub(super) struct Reply {
    began: Instant,
    uri: Uri,
    portion: Option<Portion>,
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
            portion: Portion::of(parts),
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

    /// Answers with what `write` makes of the `view`, which is not asked for if the client or the cache has
    /// the answer already. Then its future, which is large and would be copied several times, is never made.
    pub(super) async fn send<V: Send + 'static, F: Future<Output = Result<V, Problem>>>(
        self,
        graph: &ReadyGraph,
        media: Media,
        view: impl FnOnce() -> F,
        write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
    ) -> Result<Response, Problem> {
        let waited = self.began.elapsed();
        let tag = self.tag(graph, media);
        let etag = format!("W/\"{tag:032x}\"");
        let (is_routine, mut response) = if self.holds(&etag[2..]) {
            (true, StatusCode::NOT_MODIFIED.into_response())
        } else if self.holds("*") {
            (false, Box::pin(view()).await.map(|_| StatusCode::NOT_MODIFIED)?.into_response())
        } else if let Some(bytes) = graph.cached_answer(tag) {
            (true, self.deliver(graph, tag, media, Written::Whole(bytes)).await?)
        } else {
            let view = Box::pin(view()).await?;
            let written = Box::pin(streaming::body(graph.download(), view, write)).await?;
            if let Written::Whole(bytes) = &written {
                graph.cache_answer(tag, bytes);
            }
            (false, self.deliver(graph, tag, media, written).await?)
        };

        let (source, work) =
            (if is_routine { "cache" } else { "compute" }, self.began.elapsed() - waited);
        let timing = format!("wait;dur={}, {source};dur={}", Millis(waited), Millis(work));
        if is_routine {
            response.extensions_mut().insert(Routine);
        }
        let headers = response.headers_mut();
        headers.insert(SERVER_TIMING, timing.try_into().expect("numbers make a header"));
        headers.insert(header::ETAG, etag.try_into().expect("hex digits make a header"));
        headers.insert(header::CACHE_CONTROL, REVALIDATE);
        // The compression would add its own to a large answer, but not to the 304 for that.
        headers.insert(header::VARY, HeaderValue::from_static("accept, accept-encoding"));
        Ok(response)
    }

    /// Answers with as much of the `body` as was asked for.
    async fn deliver(
        &self,
        graph: &ReadyGraph,
        tag: u128,
        media: Media,
        body: Written,
    ) -> Result<Response, Problem> {
        let mut response = match self.portion {
            None => Response::new(body.into()),
            Some(portion) => {
                let (length, body) = match graph.cached_length(tag) {
                    Some(length) => (length as u64, body),
                    None => body.measured().await?,
                };
                graph.cache_length(tag, length as usize);
                portion.answer(body, length)?
            }
        };
        // This is room for all that follow, so that the table is made once.
        response.headers_mut().reserve(10);
        response
            .headers_mut()
            .insert(header::CONTENT_TYPE, HeaderValue::from_static(media.as_str()));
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
        let timing = format!("compute;dur={}", Millis(self.began.elapsed()));
        Ok(([(header::CONTENT_TYPE, media.as_str()), (SERVER_TIMING, &timing)], body)
            .into_response())
    }

    /// The ETag is weak, since compression changes the bytes on the wire and keeps the tag.
    fn tag(&self, graph: &ReadyGraph, media: Media) -> u128 {
        let query = self.uri.query().unwrap_or_default().split('&');
        let mut pairs: Vec<_> =
            query.filter(|p| !p.is_empty() && !p.starts_with("wait=")).collect();
        pairs.sort_unstable();
        let mut hasher = blake3::Hasher::new();
        // Another version of the program may compute other results, and may have built the
        // hierarchy of a graph that was deleted and sent again.
        for part in [env!("GANC_SOURCE_DIGEST"), graph.stamp(), media.as_str(), self.uri.path()]
            .into_iter()
            .chain(pairs)
        {
            hasher.update(part.as_bytes()).update(b" ");
        }
        hasher.update(&graph.record().default_job().build_ms.unwrap_or_default().to_le_bytes());
        u128::from_be_bytes(*hasher.finalize().as_bytes().first_chunk().expect("a hash is longer"))
    }

    fn holds(&self, quoted: &str) -> bool {
        let mut tags =
            self.held_tags.iter().flat_map(|list| list.to_str().unwrap_or("").split(','));
        tags.any(|tag| tag.trim().trim_start_matches("W/") == quoted)
    }
}
