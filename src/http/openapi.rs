//! The OpenAPI document: what the handlers declare, and the answers that they have in common.

use std::sync::LazyLock;

use strum::VariantArray;
use utoipa::OpenApi;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{
    self, ContentBuilder, HeaderBuilder, Object, Ref, RefOr, Required, ResponseBuilder, Type,
};

use super::problem::{self, Code, Problem};
use super::{Routes, routes};

pub(super) static YAML: LazyLock<String> =
    LazyLock::new(|| document().to_yaml().expect("the document holds only maps, lists and text"));

#[derive(OpenApi)]
#[openapi(
    info(
        title = "ganc",
        description = "Upload a graph once, then get its partition into any number of clusters.\n\n\
            Errors are `application/problem+json` with a stable `code`. An unknown or repeated \
            parameter is an error. Every answer has an `X-Request-Id`.",
    ),
    tags(
        (name = "graphs", description = "Upload, list, follow and delete graphs, and set their nodes' attributes."),
        (name = "results", description = "What a ready graph gives. One request gives the same bytes \
            for as long as any attributes that it uses stay, so each answer to a GET has an `ETag`."),
        (name = "spaces", description = "A key sees only the graphs and aliases of its own space. An alias \
            stands for a graph on every route, as `@NAME` in the place of its id."),
        (name = "operations", description = "Health and metrics."),
    ),
    components(schemas(Problem)),
)]
struct Base;

fn document() -> openapi::OpenApi {
    let mut guarded = routes::guarded(Routes::All).into_openapi();
    for (path, item) in &mut guarded.paths.paths {
        for operation in
            [&mut item.get, &mut item.post, &mut item.put, &mut item.delete].into_iter().flatten()
        {
            add_common_answers(path, operation);
        }
        item.get.iter_mut().filter(|get| is_result(get)).for_each(add_validation);
    }
    let open = routes::open(Routes::All).into_openapi();
    let mut document = Base::openapi().merge_from(guarded).merge_from(open);
    // The package's version is left out, so that a release does not make the file stale.
    document.info.version = "1".to_owned();
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("key", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    for codes in Code::VARIANTS.chunk_by(|a, b| a.status() == b.status()) {
        // A wrong method belongs to no operation.
        if codes != [Code::MethodNotAllowed] {
            let name = format!("Problem{}", codes[0].status());
            components.responses.insert(name, problem_answer(codes).into());
        }
    }
    document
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
    // A server without keys asks for none.
    let key = SecurityRequirement::new("key", [""; 0]);
    operation.security = Some(vec![key, SecurityRequirement::default()]);
}

fn is_result(operation: &Operation) -> bool {
    operation.tags.iter().flatten().any(|tag| tag == "results")
}

fn add_validation(operation: &mut Operation) {
    let conditions = [
        ("If-None-Match", "The `ETag` of an earlier answer."),
        (
            "Range",
            "One range of the answer's bytes, as in `bytes=0-99`. `HEAD` tells how many there are.",
        ),
    ];
    for (name, description) in conditions {
        let condition = ParameterBuilder::new()
            .name(name)
            .parameter_in(ParameterIn::Header)
            .required(Required::False)
            .description(Some(description))
            .schema(Some(Object::with_type(Type::String)));
        operation.parameters.get_or_insert_default().push(RefOr::T(condition.build()));
    }

    let answers = &mut operation.responses.responses;
    answers.insert("206".into(), openapi::Response::new("The bytes of the `Range`.").into());
    answers.insert("304".into(), openapi::Response::new("The client's copy is current.").into());
    answers.insert("416".into(), Ref::from_response_name("Problem416").into());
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
