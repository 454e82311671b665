//! The dashboard, served from the binary alone. It reaches graphs only through the public API.

use std::sync::Arc;

use axum::Router;
use axum::extract::Path;
use axum::http::{Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use include_dir::{Dir, include_dir};

use crate::http::Host;

/// Only the page's own files run, and no string can become markup or script. A picture passes
/// through a blob on its way to a PNG.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
                      img-src 'self' blob:; connect-src 'self'; base-uri 'none'; \
                      form-action 'none'; frame-ancestors 'none'; \
                      require-trusted-types-for 'script'; trusted-types 'none'";

/// `build.rs` has the binary built again when any of these changes.
static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/web/public");

pub(super) fn router() -> Router<Arc<Host>> {
    Router::new()
        .route("/", get(async |uri| file("index.html", uri).await))
        .route("/web/{*path}", get(async |Path(path): Path<String>, uri| file(&path, uri).await))
}

async fn file(path: &str, uri: Uri) -> Response {
    match media_type(path).zip(FILES.get_file(path)) {
        Some((media_type, file)) => answer(media_type, file.contents()),
        None => super::unknown(uri).await.into_response(),
    }
}

/// What else an editor may leave in the folder is not served.
fn media_type(path: &str) -> Option<&'static str> {
    match path.rsplit_once('.')?.1 {
        "html" => Some("text/html; charset=utf-8"),
        "js" => Some("text/javascript; charset=utf-8"),
        "css" => Some("text/css; charset=utf-8"),
        "svg" => Some("image/svg+xml"),
        _ => None,
    }
}

fn answer(media_type: &'static str, content: &'static [u8]) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        // The files are small, and a kept one must never meet those of a newer version.
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, content).into_response()
}
