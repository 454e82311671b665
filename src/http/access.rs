//! Who may use the API, and which client and space a request is from.
//!
//! With keys, a request needs one, and a browser never sends one by itself. Without them, the
//! danger is a page from another site that runs in the browser of someone who can reach the server.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{MatchedPath, Request};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, Uri, header};
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::config::{Config, StartError};
use super::keys::{Grant, Keys, Right};
use super::observe::{self, REQUEST_ID};
use super::peers::{self, Peer};
use super::problem::{Code, Problem};
use super::reply::SERVER_TIMING;
use crate::options::values::boolean;
use crate::service::{Client, Space};

pub(super) struct Access {
    policy: Policy,
    origins: Origins,
    client_header: Option<HeaderName>,
}

/// Whom a request is from.
#[derive(Clone)]
pub(super) struct Caller {
    pub(super) space: Space,
    pub(super) client: Client,
}

enum Policy {
    Keys(Keys),
    /// No keys, so only this machine.
    Loopback,
    Anonymous,
}

/// The other sites whose pages may call.
enum Origins {
    Any,
    Only(Vec<HeaderValue>),
}

impl Access {
    pub(super) fn new(config: &Config) -> Result<Self, StartError> {
        let keys = Keys::load(config)?;
        let origins = Origins::parse(&config.cors_origins)?;
        let policy = match (keys.is_empty(), config.allow_anonymous) {
            (false, false) => Policy::Keys(keys),
            (false, true) => return Err(StartError::AnonymousWithKeys),
            (true, true) => Policy::Anonymous,
            (true, false) if !config.listen.ip().to_canonical().is_loopback() => {
                return Err(StartError::Unprotected(config.listen));
            }
            (true, false) if matches!(origins, Origins::Any) => {
                return Err(StartError::AnyOriginWithoutKey);
            }
            (true, false) => Policy::Loopback,
        };
        Ok(Self { policy, origins, client_header: config.client_header.clone() })
    }

    /// Refuses a request, or notes its [`Caller`].
    pub(super) fn guard(&self, request: &mut Request) -> Result<(), Problem> {
        let (method, headers) = (request.method(), request.headers());
        let granted = match &self.policy {
            Policy::Keys(keys) => Some(check_key(keys, only_reads(request), headers)?),
            Policy::Loopback => check_host(headers)
                .and_then(|()| self.check_site(method, headers))
                .map(|()| None)?,
            Policy::Anonymous => self.check_site(method, headers).map(|()| None)?,
        };
        let (key, space) = granted.unzip();
        let space = space.unwrap_or_default();
        let client = Client::of(&space, (key, self.address(request).map(peers::network)));
        request.extensions_mut().insert(Caller { space, client });
        Ok(())
    }

    /// Keeps the keys up to date, for as long as they can change.
    pub(super) async fn follow_keys(&self) {
        if let Policy::Keys(keys) = &self.policy {
            keys.follow_file().await;
        }
    }

    pub(super) fn cors(&self) -> Option<CorsLayer> {
        use header::*;
        let allowed = match &self.origins {
            Origins::Any => AllowOrigin::any(),
            Origins::Only(origins) if origins.is_empty() => return None,
            Origins::Only(origins) => AllowOrigin::list(origins.clone()),
        };
        let layer = CorsLayer::new()
            .allow_origin(allowed)
            .allow_methods([Method::GET, Method::HEAD, Method::POST, Method::PUT, Method::DELETE])
            .allow_headers([
                AUTHORIZATION,
                CONTENT_ENCODING,
                CONTENT_TYPE,
                IF_NONE_MATCH,
                RANGE,
                HeaderName::from_static("last-event-id"),
                REQUEST_ID,
            ])
            .expose_headers([
                CONTENT_LOCATION,
                CONTENT_RANGE,
                ETAG,
                LOCATION,
                RETRY_AFTER,
                REQUEST_ID,
                SERVER_TIMING,
            ])
            .max_age(Duration::from_secs(3600));
        Some(layer)
    }

    /// Where a request comes from. A proxy adds that last to its header, after whatever the client wrote.
    fn address(&self, request: &Request) -> Option<IpAddr> {
        let forwarded = || {
            let list =
                request.headers().get_all(self.client_header.as_ref()?).iter().next_back()?;
            let last = list.to_str().ok()?.rsplit(',').next()?.trim();
            last.parse().or_else(|_| last.parse().map(|with_port: SocketAddr| with_port.ip())).ok()
        };
        forwarded().or_else(|| request.extensions().get::<Arc<Peer>>().map(|peer| peer.address))
    }

    /// Refuses what a browser sends on behalf of another site's page.
    fn check_site(&self, method: &Method, headers: &HeaderMap) -> Result<(), Problem> {
        let fetch = |name| headers.get(HeaderName::from_static(name)).map(HeaderValue::as_bytes);
        let allowed = match (headers.get(header::ORIGIN), fetch("sec-fetch-site")) {
            (_, Some(b"same-origin" | b"none")) | (None, None) => true,
            (Some(origin), _) if self.origins.allows(origin) => true,
            // Browsers send no Sec-Fetch-Site to other machines over plain HTTP.
            (Some(origin), None) => is_own(origin, headers),
            (Some(_), Some(_)) => false,
            // A followed link shows the answer to the user, and not to the page it came from.
            (None, Some(_)) => method.is_safe() && fetch("sec-fetch-dest") == Some(b"document"),
        };
        allowed.then_some(()).ok_or_else(|| {
            Code::CrossSite.because(
                "this request came from another site's page; to allow that site, start the \
                 server with its origin in --cors-origins",
            )
        })
    }
}

impl Origins {
    fn parse(given: &[String]) -> Result<Self, StartError> {
        let given = given.iter().map(|origin| origin.trim()).filter(|origin| !origin.is_empty());
        if given.clone().any(|origin| origin == "*") {
            return Ok(Self::Any);
        }
        let parse = |text: &str| origin(text).ok_or_else(|| StartError::BadOrigin(text.into()));
        given.map(parse).collect::<Result<_, _>>().map(Self::Only)
    }

    fn allows(&self, origin: &HeaderValue) -> bool {
        match self {
            Self::Any => true,
            Self::Only(origins) => origins.contains(origin),
        }
    }
}

/// `text` as a browser spells it in `Origin`.
fn origin(text: &str) -> Option<HeaderValue> {
    let uri: Uri = text.to_ascii_lowercase().parse().ok()?;
    let (scheme, authority) = (uri.scheme_str()?, uri.authority()?.as_str());
    if uri.path_and_query()? != "/" || authority.contains(['@', '*']) {
        return None;
    }
    let usual_port = if scheme == "https" { ":443" } else { ":80" };
    format!("{scheme}://{}", authority.trim_end_matches(usual_port)).try_into().ok()
}

fn is_own(origin: &HeaderValue, headers: &HeaderMap) -> bool {
    let site = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
    site.zip(headers.get(header::HOST))
        .is_some_and(|((_, site), host)| site.as_bytes().eq_ignore_ascii_case(host.as_bytes()))
}

/// Refuses a name that merely resolves to this machine: its owner's pages would count as ours.
fn check_host(headers: &HeaderMap) -> Result<(), Problem> {
    let local = |host: &HeaderValue| {
        Authority::try_from(host.as_bytes()).is_ok_and(|authority| is_loopback(authority.host()))
    };
    headers.get(header::HOST).is_none_or(local).then_some(()).ok_or_else(|| {
        Code::ForeignHost.because(
            "without a key this server answers only as localhost or a loopback address; to use \
             another host name, start it with a key or with --allow-anonymous",
        )
    })
}

fn is_loopback(host: &str) -> bool {
    match host.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback(),
        Err(_) => {
            let top_level = host.trim_end_matches('.').rsplit('.').next();
            top_level.is_some_and(|name| name.eq_ignore_ascii_case("localhost"))
        }
    }
}

/// Labels and new points are posted only because they are too long for an address.
fn only_reads(request: &Request) -> bool {
    let route = request.extensions().get::<MatchedPath>().map(MatchedPath::as_str);
    let method = request.method();
    // The route refuses a parameter that is given twice.
    let mut parameters =
        form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
    let stores_nothing = match route.map(|it| it.strip_prefix("/v1/graphs/{id}/").unwrap_or(it)) {
        Some("partitions" | "levels" | "clusters/{c}" | "partitions/{k}/assign") => true,
        Some("/v1/graphs" | "changes") => {
            parameters.any(|(name, value)| name == "dry_run" && boolean(&value) == Ok(true))
        }
        _ => false,
    };
    method.is_safe() || method == Method::POST && stores_nothing
}

/// The request's key and its space, if that may make it.
fn check_key<'h>(
    keys: &Keys,
    only_reads: bool,
    headers: &'h HeaderMap,
) -> Result<(&'h [u8], Space), Problem> {
    let credentials = headers.get(header::AUTHORIZATION).map_or(&[][..], HeaderValue::as_bytes);
    let key = match credentials.split_at_checked("Bearer ".len()) {
        Some((scheme, key)) if scheme.eq_ignore_ascii_case(b"Bearer ") => key.trim_ascii(),
        _ => Err(Code::Unauthorized.because("send a key, as in `Authorization: Bearer KEY`"))?,
    };
    let Some(Grant { right, space, short_hash }) = keys.grant(key) else {
        return Err(Code::Unauthorized.because("this is not one of the server's keys"));
    };
    observe::note_key(&space, short_hash);
    if right == Right::Read && !only_reads {
        return Err(Code::ReadOnlyKey.because("this key may only read; use one that may write"));
    }
    Ok((key, space))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn origins_are_spelled_as_browsers_do() {
        assert_eq!(origin("https://Dash.Example.com:443/").unwrap(), "https://dash.example.com");
        assert_eq!(origin("http://localhost:8080").unwrap(), "http://localhost:8080");
        for text in ["example.com", "null", "https://example.com/app", "https://*.example.com"] {
            assert_eq!(origin(text), None, "{text}");
        }
    }

    #[test]
    fn only_names_that_must_be_this_machine_are_loopback() {
        for host in ["localhost", "LocalHost.", "ganc.localhost", "127.0.0.2", "[::1]"] {
            assert!(is_loopback(host), "{host}");
        }
        for host in ["localhost.example.com", "127.0.0.1.example.com", "mylocalhost", "0.0.0.0"] {
            assert!(!is_loopback(host), "{host}");
        }
    }
}
