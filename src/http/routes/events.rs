//! A build's progress as server-sent events.

use axum::{
    extract::Path,
    response::{
        IntoResponse, Sse,
        sse::{Event, KeepAlive},
    },
};
use futures_util::StreamExt;

use super::resource::GraphJson;
use crate::http::{
    State,
    params::{Id, Wait},
    problem::Problem,
    query::Params,
};

/// Follow a graph's build
///
/// Each event's data is the graph resource: first as it is, then after each change of status or
/// progress. The stream ends after `ready` or `failed`. If the graph is deleted meanwhile, the last
/// event is named `problem` and holds one.
#[utoipa::path(get, path = "/v1/graphs/{id}/events", tag = "graphs", params(Id, Wait), responses(
    (status = 200, description = "Server-sent events.", content_type = "text/event-stream",
        example = "data: {\"id\":\"5c1f…\",\"status\":\"building\",\"progress\":0.4,…}\n\n"),
))]
pub(super) async fn follow_graph(
    app: State,
    Path(Id { id }): Path<Id>,
    Params(wait): Params<Wait>,
) -> Result<impl IntoResponse, Problem> {
    // An unknown graph gets a status of its own, which cannot be sent once the stream has begun.
    app.service.get(&id, wait.duration()).await?;
    let events = app.service.watch(&id).map(|change| match change {
        Ok(record) => Event::default().json_data(GraphJson::from(&*record)),
        Err(error) => Event::default().event("problem").json_data(Problem::from(error)),
    });
    // Without this header, nginx holds events back until its buffer is full.
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::default())))
}
