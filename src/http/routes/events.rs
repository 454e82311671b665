//! A build's progress as server-sent events.

use axum::http::{HeaderMap, StatusCode, header};
use axum::response::sse::{Event, KeepAlive};
use axum::response::{IntoResponse, Response, Sse};
use futures_util::StreamExt;
use utoipa::IntoParams;

use super::resource::GraphJson;
use crate::Objective;
use crate::http::App;
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::{Params, from_query};
use crate::options::values::choice;
use crate::service;

/// The id of an event after which there is nothing to follow. No other needs one, since each holds
/// the whole graph.
const END: &str = "end";

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Following {
    /// This objective's hierarchy is built if need be, and the stream goes on until its
    /// entry in `hierarchies` is `ready` or `failed` too.
    objective: Option<Objective>,
}
from_query!(Following { objective: choice });

/// Follow a graph's build
///
/// Each event's data is the graph resource: first as it is, then after each change of status or
/// progress. The stream ends after `ready` or `failed`. If the graph is deleted meanwhile, the last
/// event is named `problem` and holds one.
///
/// The last event has the id `end`. An `EventSource` sends that back when it reconnects, and gets 204,
/// which stops it. Any other connection begins anew with the graph as it is.
#[utoipa::path(get, path = "/v1/graphs/{id}/events", tag = "graphs",
    params(Id, Following, Wait, ("Last-Event-ID" = Option<String>, Header, nullable = false,
        description = "The id of the last event that had one.")),
    responses(
        (status = 200, description = "Server-sent events.", content_type = "text/event-stream",
            example = "data: {\"id\":\"5c1f…\",\"status\":\"building\",\"progress\":0.4,…}\n\n"),
        (status = 204, description = "`Last-Event-ID` is `end`, so the client has had the last event."),
    ),
)]
pub(super) async fn follow_graph(
    app: App,
    Id { id }: Id,
    Params((following, wait)): Params<(Following, Wait)>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    if headers.get("last-event-id").is_some_and(|id| id == END) {
        // A cache would give this to clients that have seen nothing yet.
        return Ok((StatusCode::NO_CONTENT, [(header::CACHE_CONTROL, "no-store")]).into_response());
    }
    // An unknown graph gets a status of its own, which cannot be sent once the stream has begun.
    let record = app.service.get(&id, wait.duration()).await?;
    let tree = following.objective.unwrap_or(record.default_objective).tree();
    // The stream holds an event as text, and the connection another.
    let permit = app.service.admit_answer(3 * record.heap_size, 0).await?;
    let id = record.id.clone();
    app.service.order(record, tree).await?;
    let events = app.service.watch(&id, Some(tree)).map(move |change| {
        let _until_the_end = &permit;
        let is_final = match &change {
            Ok(record) => record.is_settled(Some(tree)),
            // Any other fault may have passed when the client is back.
            Err(error) => matches!(error, service::Error::NotFound { .. }),
        };
        let event = match change {
            Ok(record) => Event::default().json_data(GraphJson::from(&*record)),
            Err(error) => Event::default().event("problem").json_data(Problem::from(error)),
        };
        event.map(|event| if is_final { event.id(END) } else { event })
    });
    let stream = Sse::new(events).keep_alive(KeepAlive::default());
    // Without this header, nginx holds events back until its buffer is full.
    Ok(([("x-accel-buffering", "no")], stream).into_response())
}
