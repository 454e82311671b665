//! libpq's parameters: where each comes from, and which are honoured, ignored or refused.

use std::collections::HashMap;
use std::str::FromStr;

use super::url::{self, Given};
use crate::store::OpenError;

const HONOURED: &str = "host hostaddr port dbname user password passfile options application_name \
    fallback_application_name sslmode sslrootcert sslcert sslkey statement-cache-capacity";

/// These tune what ganc settles for itself, or serve only features that are refused.
const IGNORED: &str = "connect_timeout keepalives keepalives_idle keepalives_interval \
    keepalives_count tcp_user_timeout client_encoding load_balance_hosts max_protocol_version \
    sslcompression sslkeylogfile sslpassword krbsrvname gsslib gssdelegation";

const VERIFY: &str = "remove it, and make sure of the server with sslmode=verify-full";

/// Parameters, their only values that are honoured, what any other would need, and the way out.
const LIMITED: &[(&str, &str, &str, &str)] = &[
    ("channel_binding", "disable prefer", "bind a password to the TLS channel", VERIFY),
    ("require_auth", "", "restrict how the server asks for the password", VERIFY),
    ("gssencmode", "disable prefer", "encrypt with GSSAPI", VERIFY),
    ("requirepeer", "", "check who owns a socket", "remove it, and guard the socket's folder"),
    ("sslcrl sslcrldir", "", "check revocation lists", "remove it, and replace the root instead"),
    ("sslcertmode", "disable allow", "tell whether a certificate was asked for", VERIFY),
    ("sslsni", "1", "withhold the host's name", "remove it, or give the host as an IP address"),
    ("sslnegotiation", "postgres direct", "negotiate so", "remove it"),
    ("requiressl", "0 1 false true", "read its value", "use sslmode instead"),
    (
        "ssl_min_protocol_version",
        "TLSv1 TLSv1.1 TLSv1.2",
        "rule out TLS 1.2",
        "set it on the server instead",
    ),
    ("ssl_max_protocol_version", "TLSv1.3", "rule out TLS 1.3", "set it on the server instead"),
    ("min_protocol_version", "3.0", "speak a later protocol", "remove it"),
    ("replication", "0 off false no", "work over a replication connection", "remove it"),
    (
        "target_session_attrs",
        "any read-write primary",
        "work on a standby",
        "remove it, and connect to the primary",
    ),
    ("service", "", "read service files", "remove it, and put the service's parameters in the URL"),
    (
        "scram_client_key scram_server_key oauth_issuer oauth_client_id oauth_client_secret \
         oauth_scope",
        "",
        "sign in so",
        "use a password or a client certificate",
    ),
];

/// An unknown parameter with one of these in its name or value may be a safeguard that is misspelt.
const SAFEGUARDS: &str = "ssl tls cert crl crypt gss auth bind requir verif";

/// The variables of a process.
pub(super) type Environment = HashMap<String, String>;

/// What a URL says, and the environment where it says nothing.
pub(super) struct Parameters(Vec<Given>);

impl Parameters {
    pub(super) fn new(location: &str, environment: &Environment) -> Result<Self, OpenError> {
        let limited = LIMITED.iter().flat_map(|(names, ..)| names.split(' '));
        let heeded = HONOURED.split(' ').chain(limited);
        let from_variable = |name: &str| {
            let origin = variable(name)?;
            // An empty variable is how Compose passes on one that is not set.
            let value = environment.get(&origin).filter(|value| !value.is_empty())?.clone();
            Some(Given { name: name.to_owned(), value, origin })
        };
        let mut all: Vec<_> = heeded.clone().filter_map(from_variable).collect();
        for given in url::parse(location)?.into_iter().map(respell) {
            if heeded.clone().chain(IGNORED.split(' ')).any(|name| name == given.name) {
                all.push(given);
                continue;
            }
            let text = format!("{} {}", given.name, given.value).to_lowercase();
            if SAFEGUARDS.split(' ').any(|word| text.contains(word)) {
                return Err(given.refuse("libpq has no such parameter; correct it, or remove it"));
            }
            // Hosting services add the parameters of other drivers, so these are no reason to refuse.
            tracing::warn!("ignoring {}, which is unknown", given.origin);
        }
        let parameters = Self(all);
        parameters.check_limits()?;
        Ok(parameters)
    }

    fn check_limits(&self) -> Result<(), OpenError> {
        for (names, values, feature, way_out) in LIMITED {
            for given in names.split(' ').filter_map(|name| self.get(name)) {
                if !values.split(' ').any(|value| value.eq_ignore_ascii_case(&given.value)) {
                    let only = match values.replace(' ', ", ") {
                        none if none.is_empty() => none,
                        list => format!(", so it takes only {list}"),
                    };
                    return Err(given.refuse(format!("ganc cannot {feature}{only}; {way_out}")));
                }
            }
        }
        Ok(())
    }

    /// Each time that `name` is given, first by its variable and then in the URL.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Given> {
        self.0.iter().filter(move |given| given.name == name)
    }

    /// The one that counts. An empty one asks for the default.
    pub(super) fn get(&self, name: &str) -> Option<&Given> {
        self.all(name).last().filter(|given| !given.value.is_empty())
    }

    pub(super) fn text(&self, name: &str) -> Option<&str> {
        self.get(name).map(|given| given.value.as_str())
    }

    /// The parameter `name`, if it has this `value`.
    pub(super) fn with(&self, name: &str, value: &str) -> Option<&Given> {
        self.get(name).filter(|given| given.value.eq_ignore_ascii_case(value))
    }

    pub(super) fn parse<T: FromStr>(&self, name: &str, why: &str) -> Result<Option<T>, OpenError> {
        let parse = |given: &Given| given.value.trim().parse().map_err(|_| given.refuse(why));
        self.get(name).map(parse).transpose()
    }
}

impl Given {
    pub(super) fn refuse(&self, why: impl Into<String>) -> OpenError {
        OpenError::setting(&self.origin, why)
    }
}

fn variable(name: &str) -> Option<String> {
    match name {
        "dbname" => Some("PGDATABASE".to_owned()),
        "application_name" => Some("PGAPPNAME".to_owned()),
        "replication" | "fallback_application_name" | "statement-cache-capacity" => None,
        _ if name.starts_with("scram_") || name.starts_with("oauth_") => None,
        _ => Some(format!("PG{}", name.replace('_', "").to_uppercase())),
    }
}

/// Puts the spellings of JDBC and of the driver into libpq's.
fn respell(given: Given) -> Given {
    let Given { name, mut value, origin } = given;
    let setting = name.strip_prefix("options[").and_then(|rest| rest.strip_suffix(']'));
    let name = match (name.as_str(), setting) {
        (_, Some(setting)) => {
            let escaped = format!("{setting}={value}").replace('\\', r"\\").replace(' ', r"\ ");
            value = format!("-c {escaped}");
            "options"
        }
        ("ssl", _) => "requiressl",
        ("ssl-mode", _) => "sslmode",
        ("ssl-root-cert" | "ssl-ca", _) => "sslrootcert",
        ("ssl-cert", _) => "sslcert",
        ("ssl-key", _) => "sslkey",
        (name, _) => name,
    };
    Given { name: name.to_owned(), value, origin }
}
