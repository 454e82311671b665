//! Requests that name their graph as `@ALIAS`. Each is passed on as if it had named that graph's id, so no route
//! knows of aliases, and an answer has the same ETag under both addresses.

use std::sync::Arc;

use axum::extract::{FromRequestParts, Request};
use axum::http::{HeaderValue, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::Route;
use percent_encoding::percent_decode_str;
use tower::ServiceExt;

use super::params::Id;
use super::problem::{Code, Problem};
use super::reply::REVALIDATE;
use super::{App, Host};
use crate::service;

const GRAPHS: &str = "/v1/graphs/";
/// How often a request starts over because its graph was deleted under it.
const MAX_ATTEMPTS: usize = 8;

/// An address with an alias in the place of an id.
pub(super) struct Address {
    alias: String,
    /// The path and the query that follow.
    rest: String,
}

impl Address {
    pub(super) fn of(uri: &Uri) -> Option<Self> {
        let tail = uri.path_and_query()?.as_str().strip_prefix(GRAPHS)?;
        let tail = tail.strip_prefix('@').or_else(|| tail.strip_prefix("%40"))?;
        let (alias, rest) = tail.split_at(tail.find(['/', '?']).unwrap_or(tail.len()));
        Some(Self {
            alias: percent_decode_str(alias).decode_utf8_lossy().into(),
            rest: rest.into(),
        })
    }

    pub(super) async fn answer(self, host: Arc<Host>, request: Request, route: Route) -> Response {
        let mut response = self.follow(&host, request, route).await.into_response();
        response.headers_mut().entry(header::CACHE_CONTROL).or_insert(REVALIDATE);
        response
    }

    async fn follow(
        &self,
        host: &Arc<Host>,
        request: Request,
        route: Route,
    ) -> Result<Response, Problem> {
        let (mut parts, mut body) = request.into_parts();
        let service = App::from_request_parts(&mut parts, host).await?.service;
        let mut alias = service.alias(&self.alias).await?;
        // A body cannot be read twice.
        for _ in 0..if parts.method.is_safe() { MAX_ATTEMPTS } else { 1 } {
            let id = alias.graph.public().to_owned();
            let location = format!("{GRAPHS}{id}{}", self.rest);
            let mut request = Request::from_parts(parts.clone(), std::mem::take(&mut body));
            *request.uri_mut() = location.parse().map_err(|_| {
                Code::HeadTooLarge
                    .because("with the graph's id the address is too long; shorten it")
            })?;
            request.extensions_mut().insert(Id { id });
            let Ok(mut response) = route.clone().oneshot(request).await;
            let Some(problem) = response.extensions().get::<Problem>() else {
                response.headers_mut().extend(
                    HeaderValue::try_from(location).map(|it| (header::CONTENT_LOCATION, it)),
                );
                return Ok(response);
            };
            // Once the alias has moved on, the graph may be deleted, and even be uploaded anew.
            if !problem.is(Code::GraphNotFound) && !problem.is(Code::NotReady) {
                return Ok(response);
            }
            let followed = std::mem::replace(&mut alias, service.alias(&self.alias).await?);
            if followed == alias {
                return Ok(response);
            }
        }
        Err(service::Error::busy(
            "the alias has just moved, and the graph that it left was deleted",
        )
        .into())
    }
}
