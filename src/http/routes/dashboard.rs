//! The dashboard, served from the binary alone. It reaches graphs only through the public API.

use std::sync::Arc;

use axum::{
    Router,
    extract::Path,
    http::{Uri, header},
    response::{IntoResponse, Response},
    routing::get,
};

use crate::http::App;

/// Only the page's own files run, and no string can become markup or script.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'; require-trusted-types-for 'script'; \
                      trusted-types 'none'";

macro_rules! embed {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../../web/public/", $path)))),*]
    };
}

/// Each file's path and text. A test compares this with the folder.
const FILES: &[(&str, &str)] = embed![
    "api/client.js",
    "api/events.js",
    "api/key.js",
    "api/problem.js",
    "api/types.js",
    "api/upload.js",
    "charts/camera.js",
    "charts/cluster-map.js",
    "charts/curves.js",
    "charts/flows.js",
    "charts/map-marks.js",
    "charts/network-names.js",
    "charts/network-paint.js",
    "charts/network.js",
    "charts/tree.js",
    "explore/address.js",
    "explore/chooser.js",
    "explore/clusters.js",
    "explore/comparison.js",
    "explore/cut-options.js",
    "explore/exports.js",
    "explore/heading.js",
    "explore/load-curve.js",
    "explore/load-partition.js",
    "explore/members.js",
    "explore/page.js",
    "explore/search.js",
    "explore/session.js",
    "explore/stage.js",
    "explore/store.js",
    "explore/treetop.js",
    "icon.svg",
    "layout/columns.js",
    "layout/discs.js",
    "layout/forces.js",
    "layout/repulsion.js",
    "main.js",
    "start/catalogue.js",
    "start/drops.js",
    "start/page.js",
    "start/read-options.js",
    "start/refusal.js",
    "start/samples.js",
    "start/uploader.js",
    "styles/base.css",
    "styles/charts.css",
    "styles/clusters.css",
    "styles/controls.css",
    "styles/explore.css",
    "styles/start.css",
    "ui/controls.js",
    "ui/dialog.js",
    "ui/dom.js",
    "ui/format.js",
    "ui/maths.js",
    "ui/palette.js",
    "ui/timing.js",
    "ui/tooltip.js",
];
const PAGE: &str = include_str!("../../../web/public/index.html");

pub(super) fn router() -> Router<Arc<App>> {
    Router::new()
        .route("/", get(async || answer("text/html; charset=utf-8", PAGE)))
        .route("/web/{*path}", get(file))
}

async fn file(Path(wanted): Path<String>, uri: Uri) -> Response {
    match FILES.iter().find(|(path, _)| *path == wanted) {
        Some((path, text)) => answer(media_type(path), text),
        None => super::unknown(uri).await.into_response(),
    }
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit_once('.') {
        Some((_, "css")) => "text/css; charset=utf-8",
        Some((_, "svg")) => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}

fn answer(media_type: &'static str, text: &'static str) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        // The files are small, and a kept one must never meet those of a newer version.
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, text).into_response()
}
