//! What every request for the API passes last: it finds out whom that is from, and follows any alias in that space.

use std::convert::Infallible;
use std::sync::Arc;

use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use axum::routing::Route;
use futures_util::{FutureExt, future};
use tower::{Service, service_fn};

use super::aliased::Address;
use super::{Access, Host};

/// A middleware of axum's would copy the `route` and box its future for each request, which cached answers notice.
pub(super) fn around(
    mut route: Route,
    access: Arc<Access>,
    host: Arc<Host>,
) -> impl Service<Request, Response = Response, Error = Infallible, Future: Send> + Clone + Send + Sync
{
    service_fn(move |mut request: Request| {
        let answer = match access.guard(&mut request).map(|()| Address::of(request.uri())) {
            Ok(None) => return route.call(request).left_future(),
            Ok(Some(address)) => address.answer(host.clone(), request, route.clone()).boxed(),
            Err(refusal) => future::ready(refusal.into_response()).boxed(),
        };
        answer.map(Ok).right_future()
    })
}
