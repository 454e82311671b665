//! The flags of the HTTP interface.

use std::{io, net::SocketAddr, path::PathBuf};

use axum::http::HeaderName;

use crate::options::values::whole;
use crate::service::BadName;

const ACCESS: &str = "Access";

// No `Debug`, so that the keys cannot end up in a log.
#[derive(Clone, clap::Args)]
pub(crate) struct Config {
    /// The address to listen on. Any but loopback needs a key or --allow-anonymous.
    #[arg(long, env = "GANC_LISTEN", value_name = "IP:PORT", default_value = "127.0.0.1:8080")]
    pub(super) listen: SocketAddr,
    /// How long a client may stall, while sending or receiving, before it is dropped.
    #[arg(long, env = "GANC_CLIENT_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = 30, value_parser = whole(1..=86_400))]
    pub(super) client_timeout: u32,
    /// How long an idle connection stays open. It should be longer than any proxy in front keeps one.
    #[arg(long, env = "GANC_KEEP_ALIVE", value_name = "SECONDS")]
    #[arg(default_value_t = 620, value_parser = whole(1..=86_400))]
    pub(super) keep_alive: u32,
    /// The header in which a proxy tells the client's address, such as X-Forwarded-For, so that its
    /// clients are told apart.
    #[arg(long, env = "GANC_CLIENT_HEADER", value_name = "NAME")]
    pub(super) client_header: Option<HeaderName>,
    /// Bearer keys that may read, upload and delete, with commas between them.
    #[arg(long, env = "GANC_WRITE_KEYS", help_heading = ACCESS, value_name = "KEYS")]
    #[arg(value_delimiter = ',', hide_env_values = true)]
    pub(super) write_keys: Vec<String>,
    /// Bearer keys that may only read.
    #[arg(long, env = "GANC_READ_KEYS", help_heading = ACCESS, value_name = "KEYS")]
    #[arg(value_delimiter = ',', hide_env_values = true)]
    pub(super) read_keys: Vec<String>,
    /// A file of further keys, one a line: `write KEY` or `read KEY`, and perhaps the name of a space after that.
    /// It is read again when it changes.
    #[arg(long, env = "GANC_KEYS_FILE", help_heading = ACCESS, value_name = "FILE")]
    pub(super) keys_file: Option<PathBuf>,
    /// Serve without keys on any address and under any host name.
    #[arg(long, env = "GANC_ALLOW_ANONYMOUS", help_heading = ACCESS)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    pub(super) allow_anonymous: bool,
    /// Other sites whose pages may use the API, such as `https://dash.example.com`, or `*` for all.
    #[arg(long, env = "GANC_CORS_ORIGINS", help_heading = ACCESS, value_name = "ORIGINS")]
    #[arg(value_delimiter = ',')]
    pub(super) cors_origins: Vec<String>,
}

/// Why the server does not start. No message repeats a key.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StartError {
    #[error(
        "{0} can be reached from other machines, and no key is set: set GANC_WRITE_KEYS or \
         GANC_KEYS_FILE, or pass --allow-anonymous to let anyone read, upload and delete"
    )]
    Unprotected(SocketAddr),
    #[error("--allow-anonymous would make the keys pointless: remove one or the other")]
    AnonymousWithKeys,
    #[error(transparent)]
    Keys(#[from] KeysError),
    #[error("{0:?} is not an origin: give a scheme and a host alone, as in https://example.com")]
    BadOrigin(String),
    #[error(
        "--cors-origins '*' without a key would let every web page use this server: name the \
         origins, set a key, or pass --allow-anonymous"
    )]
    AnyOriginWithoutKey,
    #[error("cannot listen on {address}: {cause}; choose another address with --listen")]
    Bind { address: SocketAddr, cause: io::Error },
}

/// Why some keys cannot be used. No message repeats any word of them.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub(crate) enum KeysError {
    #[error(
        "a key may hold only ASCII letters, digits and punctuation; try `openssl rand -hex 24`"
    )]
    BadKey,
    #[error("its space cannot be used: {0}")]
    BadSpace(BadName),
    #[error("its key is in another space already; give each space keys of its own")]
    TwoSpaces,
    #[error("it is not `write KEY` or `read KEY`, with perhaps the name of a space after that")]
    BadLine,
    #[error("line {line} of {}: {fault}", path.display())]
    Line { path: PathBuf, line: usize, fault: Box<Self> },
    #[error("cannot read the keys file {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: String },
    #[error("{} holds no key: add a line `write KEY` or `read KEY`", .0.display())]
    Empty(PathBuf),
}
