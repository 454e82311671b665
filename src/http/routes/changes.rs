//! Storing a graph with some changes as a new graph.

use std::time::Duration;

use axum::body::Body;
use axum::http::HeaderMap;
use axum::response::Response;

use super::documents::ChangesBody;
use super::files::{Binary, UploadForm};
use super::resource::GraphJson;
use super::upload::{Building, KnownOrTried, Naming};
use crate::http::App;
use crate::http::body::File;
use crate::http::params::{Id, Wait};
use crate::http::problem::{Problem, refusal};
use crate::http::query::Params;
use crate::input::ReadOptions;
use crate::options::Reading;

/// Store a graph with changes
///
/// The body is any file that an upload takes, whose edges or points are added, or a JSON document of what to
/// `add` and `remove`. Removals come first, and one of what is not there is refused. The new graph has the
/// clusters that an upload of the whole changed file would have, and names the old one, which stays, as
/// `previous`. The old one need not be ready. The nodes keep their attributes, and get any that the changes
/// have.
///
/// Unless they are given, `name`, `default_objective`, `kind`, `duplicates`, `two_mode`, `weight=none`,
/// `neighbors`, `metric` and `standardize` are those of the old graph, and so are the columns of a table that
/// is laid out like its file.
#[utoipa::path(post, path = "/v1/graphs/{id}/changes", tag = "graphs",
    params(Id, Naming, Building, Wait, Reading),
    request_body(description = "A document of changes, or a file in any format that is read.", content(
        (inline(ChangesBody) = "application/json", examples(
            ("edges" = (value = json!({
                "add": {"nodes": ["z"], "edges": [["a", "z", 2]]},
                "remove": {"nodes": ["b"], "edges": [["a", "c"]]}
            }))),
            ("one node or point" = (value = json!({"remove": {"nodes": ["d"]}}))),
        )),
        (inline(Binary) = "application/octet-stream", example = "source,target\nf,g\ng,d\n"),
        (UploadForm = "multipart/form-data"),
    )),
    responses(
        (status = 200, description = "The same changes were stored before, and a failed build is queued again. Or it is a dry run.",
            body = inline(KnownOrTried), headers(("Location" = String, description = "The new graph's path."))),
        (status = 201, description = "It is stored, and became ready within `wait`.",
            body = GraphJson, headers(("Location" = String, description = "The new graph's path."))),
        (status = 202, description = "It is stored. `status` tells how its build is doing.",
            body = GraphJson, headers(("Location" = String, description = "The new graph's path."))),
    ),
)]
pub(super) async fn change_graph(
    app: App,
    Id { id }: Id,
    Params((naming, building, wait, reading)): Params<(Naming, Building, Wait, Reading)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let previous = app.service.get(&id, Duration::ZERO).await?;
    let mut permit = app.service.admit_upload(Some(&previous)).await.map_err(refusal)?;
    let mut file = File::open_for(Some(&mut permit), &headers, body, &app).await?;
    let nodes = file.nodes.take();
    let reading = reading.after(&previous.facts.input);
    let (options, content) =
        file.into_parts(ReadOptions { file_name: naming.name.clone(), ..reading });
    let keeping = naming.keeping();
    let name = naming.name.or_else(|| previous.name.clone()).filter(|name| !name.is_empty());
    let usual = previous.default_objective;
    let received = app
        .service
        .receive_changes((permit, previous), options, (content, nodes))
        .await
        .map_err(refusal)?;
    building.answer(&app, received, (name, keeping), usual, &wait).await
}
