//! The reference, served from the binary alone.

use std::sync::Arc;

use axum::Router;
use axum::http::{HeaderValue, header};
use axum::routing::get;
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::http::{Host, openapi};

const POLICY: &str = "default-src 'self'; img-src 'self' data:; \
                      style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

pub(super) fn router() -> Router<Arc<Host>> {
    let config = Config::from("../openapi.yaml").validator_url("none").use_base_layout();
    let policy = HeaderValue::from_static(POLICY);
    let yaml = async || ([(header::CONTENT_TYPE, "application/yaml")], openapi::YAML.as_str());
    Router::from(SwaggerUi::new("/docs").config(config))
        .layer(SetResponseHeaderLayer::overriding(header::CONTENT_SECURITY_POLICY, policy))
        .route("/openapi.yaml", get(yaml))
}
