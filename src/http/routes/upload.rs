//! Uploading a graph.

use std::time::Duration;

use axum::Json;
use axum::body::Body;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use utoipa::{IntoParams, ToSchema};

use super::documents::UploadBody;
use super::files::{Binary, UploadForm};
use super::resource::GraphJson;
use crate::cluster::{Objective, TreeKind};
use crate::http::App;
use crate::http::body::File;
use crate::http::params::Wait;
use crate::http::problem::{Problem, refusal};
use crate::http::query::{Params, from_query};
use crate::input::ReadOptions;
use crate::options::Reading;
use crate::options::values::{boolean, choice, whole};
use crate::output::ReadingJson;
use crate::service::{self, AliasName, Keeping, Received, Status, Upload, Uploaded};

const MAX_NAME_CHARS: usize = 255;
/// A hundred years.
const MAX_TTL: u32 = 3_155_760_000;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Naming {
    /// The name that the catalogue shows. By default it is a form's file name, or for a cluster its parent's name and
    /// its id, or after changes the previous name. The same graph under the same name is the same resource.
    #[param(max_length = 255, example = "karate")]
    pub name: Option<String>,
    /// This alias moves to the graph in the moment when that is `ready`, unless a later request has moved it by then.
    #[param(value_type = Option<String>, pattern = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$")]
    alias: Option<AliasName>,
    /// The seconds after which the graph is deleted, but never while an alias points to it. If it is stored already
    /// they count anew, and without `ttl` it then stays for good.
    #[param(value_type = Option<u64>, minimum = 1, maximum = 3155760000_u32)]
    ttl: Option<u32>,
}
from_query!(Naming { name: name, alias: str::parse, ttl: whole(1..=MAX_TTL) });

impl Naming {
    pub(super) fn keeping(&self) -> Keeping {
        Keeping {
            alias: self.alias.clone(),
            ttl: self.ttl.map(|seconds| Duration::from_secs(seconds.into())),
        }
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Building {
    /// The objective of the requests that name none: `ncut` (the default), or `modularity` for communities.
    /// Its hierarchy makes the graph `ready`, and the other is built when it is first needed. The same file
    /// with another default is another graph.
    default_objective: Option<Objective>,
    /// This objective's hierarchy is built too before the graph is `ready`, and not only when it is first
    /// needed. A graph that is ready already stays so, but `wait` waits for the build.
    objective: Option<Objective>,
    /// Whether the answer only tells how the file was read. Nothing is then stored, built or waited for, and a
    /// key that may only read will do.
    dry_run: Option<bool>,
}
from_query!(Building { default_objective: choice, objective: choice, dry_run: boolean });

impl Building {
    /// Stores what was `received` under this `name`, unless the run is dry. Its default objective is the
    /// `usual` one unless given.
    pub(super) async fn answer(
        self,
        app: &App,
        received: Received,
        (name, keeping): (Option<String>, Keeping),
        usual: Objective,
        wait: &Wait,
    ) -> Result<Response, Problem> {
        if self.dry_run == Some(true) {
            let reading = received.inspect(|parsed| ReadingJson::from(parsed)).await?;
            return Ok(Json(reading).into_response());
        }
        let default_objective = self.default_objective.unwrap_or(usual);
        let upfront = self.objective.unwrap_or(default_objective).tree();
        let upload = Upload { name, default_objective, upfront, keeping, parent: None };
        let stored = app.service.store_upload(upload, received).await.map_err(refusal)?;
        acknowledge(app, stored, upfront, wait).await
    }
}

pub(super) fn name(text: &str) -> Result<String, String> {
    if text.chars().count() > MAX_NAME_CHARS || text.contains(char::is_control) {
        return Err(format!("use at most {MAX_NAME_CHARS} characters, and no control characters"));
    }
    Ok(text.to_owned())
}

/// Upload a graph
///
/// The body is the file, raw or as the form field `file`, and may be compressed. Its format is
/// recognised from its content. It is read during the request, so a bad file is refused at once and
/// nothing is stored. After a 2xx the graph is durable.
///
/// The attributes of its nodes are kept, and so are those in a table of nodes beside it: in its archive, or as the
/// form field `nodes`. They are no part of the id, so a graph that is stored already gets them in place of its own,
/// unless its last upload had the same.
///
/// With `kind=points` or `kind=distances`, the graph joins each node to its nearest neighbours. The search
/// for those of points is part of the build.
#[utoipa::path(post, path = "/v1/graphs", tag = "graphs", params(Naming, Building, Wait, Reading),
    request_body(description = "An edge list, a table, or a file in any format that is read.", content(
        (inline(UploadBody) = "application/json",
            example = json!({"nodes": ["a", "b", "alone"], "edges": [["a", "b", 2.5], ["b", "b"]]})),
        (inline(Binary) = "application/octet-stream", example = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n"),
        (UploadForm = "multipart/form-data"),
    )),
    responses(
        (status = 200, description = "It was stored before, and a failed build is queued again. Or it is a dry run.",
            body = inline(KnownOrTried), headers(("Location" = String, description = "The graph's path."))),
        (status = 201, description = "It is stored, and became ready within `wait`.",
            body = GraphJson, headers(("Location" = String, description = "The graph's path."))),
        (status = 202, description = "It is stored. `status` tells how its build is doing.",
            body = GraphJson, headers(("Location" = String, description = "The graph's path."))),
    ),
)]
pub(super) async fn upload_graph(
    app: App,
    Params((naming, building, wait, reading)): Params<(Naming, Building, Wait, Reading)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let mut permit = app.service.admit_upload(None).await.map_err(refusal)?;
    let mut file = File::open_for(Some(&mut permit), &headers, body, &app).await?;
    let nodes = file.nodes.take();
    let keeping = naming.keeping();
    let name = naming.name.or_else(|| name(file.name.as_ref()?).ok()).filter(|n| !n.is_empty());
    let (options, content) =
        file.into_parts(ReadOptions { file_name: name.clone(), ..reading.into() });
    let received = app.service.receive(permit, options, (content, nodes)).await.map_err(refusal)?;
    building.answer(&app, received, (name, keeping), Objective::default(), &wait).await
}

/// The answer for a graph that is stored, after waiting for it and its `upfront` tree.
pub(super) async fn acknowledge(
    app: &App,
    stored: Uploaded,
    upfront: TreeKind,
    wait: &Wait,
) -> Result<Response, Problem> {
    let mut record = stored.graph;
    if !wait.duration().is_zero() {
        match app.service.settled(record.id.public(), Some(upfront), wait.duration()).await {
            Ok(later) => record = later,
            Err(deleted @ service::Error::NotFound { .. }) => return Err(deleted.into()),
            // The graph is durable, and the client must learn that even if the wait failed.
            Err(_) => {}
        }
    }
    let status = match record.status() {
        _ if stored.repeated => StatusCode::OK,
        Status::Ready if !wait.duration().is_zero() => StatusCode::CREATED,
        _ => StatusCode::ACCEPTED,
    };
    let location = [(header::LOCATION, format!("/v1/graphs/{}", record.id.public()))];
    Ok((status, location, Json(GraphJson::from(&*record))).into_response())
}

/// An answer that has stored nothing new.
#[derive(serde::Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
pub(super) enum KnownOrTried<'a> {
    Known(Box<GraphJson<'a>>),
    Tried(Box<ReadingJson>),
}
