//! Errors as RFC 9457 problems.

use std::any::Any;
use std::collections::BTreeMap;

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use strum::{IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use crate::advice::{Message, Remedy};
use crate::cluster::{CutError, RequestError};
use crate::input::{ErrorKind, ReadError};
use crate::service::{self, Refusal};

pub(super) const MEDIA_TYPE: &str = "application/problem+json";

/// Every way to fail in order of status, but for a file's own faults, which the reader names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub(super) enum Code {
    MalformedRequest,
    UnknownParameter,
    RepeatedParameter,
    MissingParameter,
    InvalidParameter,
    InvalidForm,
    InvalidBody,
    IncompleteBody,
    Unauthorized,
    ReadOnlyKey,
    CrossSite,
    ForeignHost,
    DefaultSpaceOnly,
    RouteNotFound,
    GraphNotFound,
    AliasNotFound,
    ClusterNotFound,
    NodeNotFound,
    MethodNotAllowed,
    NotAcceptable,
    RequestTimeout,
    NotReady,
    BuildFailed,
    DamagedAttributes,
    GraphAliased,
    BodyTooLarge,
    #[strum(serialize = "exceeds_memory")]
    UploadExceedsMemory,
    UnsupportedContentEncoding,
    RangeNotSatisfiable,
    KOutOfRange,
    InvalidCombination,
    ImpossibleRequest,
    GraphTooLarge,
    NoPoints,
    ExceedsMemory,
    HeadTooLarge,
    Internal,
    Busy,
    NoWorker,
    DatabaseUnavailable,
    ShuttingDown,
    OutdatedServer,
    StorageFull,
    QuotaExceeded,
}

impl Code {
    pub(super) fn name(self) -> &'static str {
        self.into()
    }

    pub(super) fn status(self) -> u16 {
        use Code::*;
        match self {
            MalformedRequest | UnknownParameter | RepeatedParameter | MissingParameter
            | InvalidParameter | InvalidForm | InvalidBody | IncompleteBody => 400,
            Unauthorized => 401,
            ReadOnlyKey | CrossSite | ForeignHost | DefaultSpaceOnly => 403,
            RouteNotFound | GraphNotFound | AliasNotFound | ClusterNotFound | NodeNotFound => 404,
            MethodNotAllowed => 405,
            NotAcceptable => 406,
            RequestTimeout => 408,
            NotReady | BuildFailed | DamagedAttributes | GraphAliased => 409,
            BodyTooLarge | UploadExceedsMemory => 413,
            UnsupportedContentEncoding => 415,
            RangeNotSatisfiable => 416,
            KOutOfRange | InvalidCombination | ImpossibleRequest | GraphTooLarge | NoPoints
            | ExceedsMemory => 422,
            HeadTooLarge => 431,
            Internal => 500,
            Busy | NoWorker | DatabaseUnavailable | ShuttingDown | OutdatedServer => 503,
            StorageFull | QuotaExceeded => 507,
        }
    }

    /// A problem whose remedies are those of `message`.
    pub(super) fn advising(self, message: Message) -> Problem {
        Problem {
            remedies: message.remedies().into(),
            choices: message.choices().into(),
            ..self.because(message)
        }
    }

    pub(super) fn because(self, detail: impl ToString) -> Problem {
        Problem::new(self.status(), self.name(), detail.to_string())
    }
}

/// An error, as RFC 9457 describes it.
#[derive(Debug, Clone, Serialize, ToSchema, thiserror::Error)]
#[error("{detail}")]
#[schema(examples(json!({
    "type": "about:blank", "title": "Bad Request", "status": 400, "code": "unknown_parameter",
    "detail": "unknown parameter \"limt\"; this route takes limit, after",
    "remedies": [{"parameter": "limt", "value": null}], "choices": []
})))]
pub(super) struct Problem {
    #[schema(value_type = String)]
    r#type: ProblemType,
    /// The name of the status.
    title: &'static str,
    status: u16,
    /// A stable name for programs.
    code: &'static str,
    /// The cause and the way out, for people.
    #[schema(value_type = String)]
    detail: Box<str>,
    /// What `detail` suggests for the parameters, in its order.
    #[schema(value_type = Vec<Remedy>)]
    remedies: Box<[Remedy]>,
    /// Each whole way out, as parameters to add to the request, the likeliest first.
    #[schema(value_type = Vec<BTreeMap<String, String>>)]
    choices: Box<[BTreeMap<String, String>]>,
    /// The line or row of the file that is at fault, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    line: Option<u64>,
    /// Where an upload names a column that its table lacks: the first 1,000 that it has, each by its name or else by
    /// its position from 1.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[schema(value_type = Vec<String>, required = false)]
    columns: Box<[String]>,
}

/// All problems have one type, since `code` tells them apart. Unlike a string it takes no room in each `Result`.
#[derive(Debug, Clone, Serialize)]
enum ProblemType {
    #[serde(rename = "about:blank")]
    Blank,
}

impl Problem {
    fn new(status: u16, code: &'static str, detail: String) -> Self {
        let title = status_code(status).canonical_reason().unwrap_or_default();
        Self {
            r#type: ProblemType::Blank,
            title,
            status,
            code,
            detail: detail.into(),
            remedies: Box::default(),
            choices: Box::default(),
            line: None,
            columns: Box::default(),
        }
    }

    /// Names a parameter that is to be changed or left out.
    pub(super) fn blaming(self, parameter: &str) -> Self {
        let remedies = self.remedies.into_iter().chain([Remedy::new(parameter, None)]).collect();
        Self { remedies, ..self }
    }

    /// The whole answer as bytes, for a client whose request never reached the router.
    pub(super) fn to_last_answer(&self) -> String {
        let body = serde_json::to_string(self).expect("a problem holds only text and numbers");
        let (status, title, length) = (self.status, self.title, body.len());
        format!(
            "HTTP/1.1 {status} {title}\r\ncontent-type: {MEDIA_TYPE}\r\n\
             content-length: {length}\r\nconnection: close\r\n\r\n{body}"
        )
    }

    pub(super) fn code(&self) -> &'static str {
        self.code
    }

    pub(super) fn is(&self, code: Code) -> bool {
        (self.status, self.code) == (code.status(), code.name())
    }
}

fn status_code(status: u16) -> StatusCode {
    StatusCode::from_u16(status).expect("every code has a real status")
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let media_type = [(header::CONTENT_TYPE, HeaderValue::from_static(MEDIA_TYPE))];
        let mut response = (status_code(self.status), media_type, Json(&self)).into_response();
        let headers = response.headers_mut();
        if self.is(Code::Unauthorized) {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        } else if self.is(Code::NotReady) || self.status == 503 {
            headers.insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response.extensions_mut().insert(self);
        response
    }
}

impl From<service::Error> for Problem {
    fn from(error: service::Error) -> Self {
        use service::Error::*;
        let code = match &error {
            Read(refusal) => return refusal.as_ref().into(),
            Body(cause) => match cause.get_ref().and_then(|cause| cause.downcast_ref::<Self>()) {
                Some(problem) => return problem.clone(),
                None => Code::IncompleteBody,
            },
            NotFound { .. } => Code::GraphNotFound,
            NoAlias { .. } => Code::AliasNotFound,
            Refused(Refusal::Aliased { .. }) => Code::GraphAliased,
            Refused(Refusal::OverQuota { .. }) => Code::QuotaExceeded,
            Refused(Refusal::Outdated { .. }) => Code::OutdatedServer,
            NoNode { .. } => Code::NodeNotFound,
            NoCluster(_) => Code::ClusterNotFound,
            NotReady { .. } => return Code::NotReady.because(error).blaming("wait"),
            BuildFailed { .. } => Code::BuildFailed,
            Cut(CutError::KOutOfRange { .. }) => Code::KOutOfRange,
            Cut(CutError::Impossible(why)) => {
                return Code::ImpossibleRequest.advising(why.0.clone());
            }
            Cut(_) => Code::InvalidCombination,
            Outliers(why) => return Code::ImpossibleRequest.advising(why.advice()),
            NoPoints => Code::NoPoints,
            NeverFits { .. } => Code::ExceedsMemory,
            DamagedAttributes => Code::DamagedAttributes,
            Busy { .. } | Refused(Refusal::QueueFull) | Revised => Code::Busy,
            NoWorker { .. } => Code::NoWorker,
            StorageFull => Code::StorageFull,
            Unavailable => Code::DatabaseUnavailable,
            ShuttingDown => Code::ShuttingDown,
            Internal { .. } => Code::Internal,
        };
        code.because(error)
    }
}

/// The answer for a body that was not stored.
pub(super) fn refusal(error: service::Error) -> Problem {
    match error {
        service::Error::NeverFits { .. } => Code::UploadExceedsMemory.because(error),
        error => error.into(),
    }
}

impl From<RequestError> for Problem {
    fn from(error: RequestError) -> Self {
        Code::InvalidCombination.advising(error.0)
    }
}

impl From<&ReadError> for Problem {
    fn from(refusal: &ReadError) -> Self {
        let status = match refusal.kind() {
            ErrorKind::BadOption if refusal.code() == "unsupported_content_encoding" => 415,
            ErrorKind::BadOption if refusal.code() == Code::InvalidCombination.name() => 422,
            ErrorKind::BadOption => 400,
            ErrorKind::TooLarge | ErrorKind::OutOfMemory => 413,
            ErrorKind::Unreadable => 422,
            ErrorKind::Io => 500,
        };
        Self {
            line: refusal.line(),
            columns: refusal.columns().into(),
            remedies: refusal.remedies().into(),
            choices: refusal.choices().into(),
            ..Self::new(status, refusal.code(), refusal.to_string())
        }
    }
}

/// Makes a problem of an error that the framework answered by itself.
pub(super) fn ensure(response: Response) -> Response {
    let status = response.status().as_u16();
    if status < 400 || response.extensions().get::<Problem>().is_some() {
        return response;
    }
    let problem = match status {
        400 => Code::InvalidParameter.because("the path is not percent-encoded UTF-8"),
        404 => Code::RouteNotFound.because("there is no such file; the reference is at /docs"),
        405 => Code::MethodNotAllowed.because("use one of the methods in the Allow header"),
        _ => internal(),
    };
    let (mut parts, body) = problem.into_response().into_parts();
    let mut headers = response.into_parts().0.headers;
    for stale in [header::CONTENT_LENGTH, header::CONTENT_ENCODING, header::ETAG] {
        headers.remove(stale);
    }
    headers.extend(parts.headers);
    parts.headers = headers;
    Response::from_parts(parts, body)
}

pub(super) fn for_panic(_: Box<dyn Any + Send>) -> Response {
    internal().into_response()
}

fn internal() -> Problem {
    Code::Internal.because("the server met a fault of its own; its log has this X-Request-Id")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_every_code_under_its_status() {
        assert!(Code::VARIANTS.is_sorted_by_key(|code| code.status()));
        let page = include_str!("../../docs/errors.md");
        for (status, code) in Code::VARIANTS.iter().map(|code| (code.status(), code.name())) {
            let mut rows = page.lines().filter(|row| row.starts_with(&format!("| {status} |")));
            assert!(rows.any(|row| row.contains(&format!("`{code}`"))), "{status} {code}");
        }
    }
}
