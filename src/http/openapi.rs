//! The OpenAPI document: what the handlers declare, and the answers that they have in common.

use std::sync::LazyLock;

use strum::VariantArray;
use utoipa::OpenApi;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn, PathItem};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{
    self, ContentBuilder, HeaderBuilder, Object, Ref, RefOr, Required, ResponseBuilder, Type,
};

use super::problem::{self, Code, Problem};
use super::{Routes, routes};
use crate::cluster::{Objective, Refine, Scope, Select};
use crate::input::{BadEdges, Decimal, Match};
use crate::output::{CutsFormat, Order, TreeFormat};

pub(super) static YAML: LazyLock<String> =
    LazyLock::new(|| document().to_yaml().expect("the document holds only maps, lists and text"));

#[derive(OpenApi)]
#[openapi(
    info(
        title = "ganc",
        description = "Upload a graph once, then get its partition into any number of clusters.\n\n\
            Errors are `application/problem+json` with a stable `code`. An unknown or repeated \
            parameter is an error. Every answer has an `X-Request-Id`.\n\n\
            A file is recognised by its content. So a body that is described as `application/octet-stream` \
            may also have its own type, such as `text/csv`, and may be JSON of other shapes than those described.",
    ),
    tags(
        (name = "graphs", description = "Upload, list, follow and delete graphs, and set their nodes' attributes."),
        (name = "results", description = "What a ready graph gives. One request gives the same bytes \
            for as long as any attributes that it uses stay, so each answer to a GET has an `ETag`. \
            `HEAD` tells its length, and one `Range` of its bytes, as in `bytes=0-99`, gets 206, or 416 \
            `range_not_satisfiable`."),
        (name = "spaces", description = "A key sees only the graphs and aliases of its own space. An alias \
            stands for a graph on every route, as `@NAME` in the place of its id."),
        (name = "operations", description = "Health and metrics."),
    ),
    // The types of parameters are not collected from the handlers.
    components(schemas(
        Problem, BadEdges, CutsFormat, Decimal, Match, Objective, Order, Refine, Scope, Select, TreeFormat,
    )),
)]
struct Base;

fn document() -> openapi::OpenApi {
    let mut guarded = routes::guarded(Routes::All).into_openapi();
    for (path, item) in &mut guarded.paths.paths {
        operations(item).for_each(|operation| add_common_answers(path, operation));
        item.get.iter_mut().filter(|get| is_result(get)).for_each(add_validation);
    }
    let mut open = routes::open(Routes::All).into_openapi();
    for operation in open.paths.paths.values_mut().flat_map(operations) {
        operation.security = Some(Vec::new());
    }
    let mut document = Base::openapi().merge_from(guarded).merge_from(open);
    // The package's version is left out, so that a release does not make the file stale.
    document.info.version = "1".to_owned();
    // A server without keys asks for none. Said of each operation, this would make openapi-python-client ask for one.
    let key = SecurityRequirement::new("key", [""; 0]);
    document.security = Some(vec![key, SecurityRequirement::default()]);
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("key", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    for codes in Code::VARIANTS.chunk_by(|a, b| a.status() == b.status()) {
        // No operation lists these.
        if !matches!(codes, [Code::MethodNotAllowed | Code::RangeNotSatisfiable]) {
            let name = format!("Problem{}", codes[0].status());
            components.responses.insert(name, problem_answer(codes).into());
        }
    }
    document
}

fn operations(item: &mut PathItem) -> impl Iterator<Item = &mut Operation> {
    [&mut item.get, &mut item.post, &mut item.put, &mut item.delete].into_iter().flatten()
}

fn add_common_answers(path: &str, operation: &mut Operation) {
    let mut statuses = vec![400, 401, 403, 406, 431, 500, 503];
    if path.contains("{id}") || path.contains("{alias}") {
        statuses.push(404);
    }
    if operation.request_body.is_some() {
        statuses.extend([404, 408, 413, 415, 422, 507]);
    }
    // Whatever cuts may have to queue a build.
    if is_result(operation) || path.contains("{k}") {
        statuses.extend([409, 422, 507]);
    }
    // The graph that it is about may be damaged, not ready, or held by an alias.
    let is_delete = operation.operation_id.as_deref() == Some("delete_graph");
    if is_delete || path.contains('{') && operation.request_body.is_some() {
        statuses.push(409);
    }
    for status in statuses {
        let shared = Ref::from_response_name(format!("Problem{status}"));
        operation.responses.responses.insert(status.to_string(), shared.into());
    }
}

fn is_result(operation: &Operation) -> bool {
    operation.tags.iter().flatten().any(|tag| tag == "results")
}

/// Ranges are left to the tag's description, since a 206 would make each result optional in a generated client.
fn add_validation(operation: &mut Operation) {
    let condition = ParameterBuilder::new()
        .name("If-None-Match")
        .parameter_in(ParameterIn::Header)
        .required(Required::False)
        .description(Some("The `ETag` of an earlier answer."))
        .schema(Some(Object::with_type(Type::String)));
    operation.parameters.get_or_insert_default().push(RefOr::T(condition.build()));

    let answers = &mut operation.responses.responses;
    answers.insert("304".into(), openapi::Response::new("The client's copy is current.").into());
    if let Some(RefOr::T(answer)) = answers.get_mut("200") {
        let timing = "The milliseconds of `wait`, and of `compute` or `cache`.";
        answer.headers.insert("ETag".into(), header("A weak tag for `If-None-Match`."));
        answer.headers.insert("Server-Timing".into(), header(timing));
    }
}

fn problem_answer(codes: &[Code]) -> openapi::Response {
    let status = codes[0].status();
    let names: Vec<_> = codes.iter().map(|code| format!("`{}`", code.name())).collect();
    let from_the_reader = match status {
        400 => ", or a reading option that no file could satisfy",
        413 => ", or another limit that the file passes",
        422 => ", or the fault of an unreadable file, with its `line`",
        _ => "",
    };
    let content = ContentBuilder::new().schema(Some(Ref::from_schema_name("Problem"))).build();
    let mut answer = ResponseBuilder::new()
        .description(format!("{}{from_the_reader}.", names.join(", ")))
        .content(problem::MEDIA_TYPE, content)
        .build();
    if matches!(status, 409 | 503) {
        let when = header("The seconds until it is worth trying again.");
        answer.headers.insert("Retry-After".into(), when);
    }
    answer
}

fn header(description: &str) -> RefOr<openapi::Header> {
    let header = HeaderBuilder::new().schema(Some(Object::with_type(Type::String)));
    RefOr::T(header.description(Some(description)).build())
}
