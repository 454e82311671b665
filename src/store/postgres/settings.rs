//! From libpq's parameters to the driver's options.

use std::env;
use std::net::IpAddr;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use sqlx::ConnectOptions;
use sqlx::postgres::PgConnectOptions;

use super::parameters::{Environment, Parameters};
use super::passfile;
use super::tls::Tls;
use crate::store::OpenError;

const LIST: &str = "ganc takes one server, not a list; give a name or a proxy that always leads to \
    the primary";
const PORT: &str = "a port is a number from 1 to 65535; if it is one, percent-encode the password, \
    as in %2F for / and %3F for ?";

/// Where the socket of a local server may be.
const SOCKET_FOLDERS: [&str; 2] = ["/var/run/postgresql", "/tmp"];

/// All that a URL, the environment and their files say about a connection, once it is checked.
pub(crate) struct Settings {
    parameters: Parameters,
    home: Option<PathBuf>,
    /// A name, an IP address, or the folder of a socket.
    host: String,
    address: Option<IpAddr>,
    port: u16,
    cached_statements: Option<usize>,
    pub(super) tls: Tls,
}

impl Settings {
    /// Reads what follows `postgres://`, in the environment of this process.
    pub(crate) fn read(location: &str) -> Result<Self, OpenError> {
        let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        let environment = env::vars_os().map(|(name, value)| (text(name), text(value))).collect();
        Self::new(location, &environment, env::home_dir())
    }

    pub(super) fn new(
        location: &str,
        environment: &Environment,
        home: Option<PathBuf>,
    ) -> Result<Self, OpenError> {
        let parameters = Parameters::new(location, environment)?;
        let places = ["host", "hostaddr", "port"].map(|name| parameters.get(name));
        if let Some(list) = places.iter().flatten().find(|given| given.value.contains(',')) {
            return Err(list.refuse(LIST));
        }
        let port = parameters.parse("port", PORT)?.map_or(5432, NonZero::get);
        let address: Option<IpAddr> = parameters.parse("hostaddr", "it must be an IP address")?;
        let host = match (parameters.get("host"), address) {
            (Some(given), _) if given.value.starts_with('@') => {
                return Err(
                    given.refuse("ganc cannot use an abstract socket; name a socket's folder")
                );
            }
            (Some(given), None) => given.value.clone(),
            (Some(given), Some(_)) if !given.value.starts_with('/') => given.value.clone(),
            (_, Some(address)) => address.to_string(),
            (None, None) => local_host(port).to_owned(),
        };
        let host = host.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(&host);
        Ok(Self {
            tls: Tls::new(&parameters, home.as_deref(), host.starts_with('/'))?,
            cached_statements: parameters
                .parse("statement-cache-capacity", "it must be a count")?,
            host: host.to_owned(),
            parameters,
            home,
            address,
            port,
        })
    }

    /// Takes out of the environment what the driver would add to these settings, which it offers no
    /// other way to prevent: the `PG*` variables, and the system's roots beside a pinned one.
    ///
    /// # Safety
    ///
    /// No other thread may use the environment meanwhile.
    #[expect(unsafe_code)]
    pub(crate) unsafe fn isolate(&self) {
        let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        // SAFETY: the caller answers for the other threads.
        unsafe {
            names.filter(|name| name.starts_with("PG")).for_each(|name| env::remove_var(name));
            if self.tls.pins_root() {
                // These take the place of the system's store, and ganc has no other use for TLS.
                env::remove_var("SSL_CERT_DIR");
                env::set_var("SSL_CERT_FILE", if cfg!(windows) { "NUL" } else { "/dev/null" });
            }
        }
    }

    /// The driver's options, but for the mode of TLS.
    pub(super) fn options(&self) -> sqlx::Result<PgConnectOptions> {
        let text = |name| self.parameters.text(name);
        // Only a URL can give the driver `options` as they are. Any password keeps it from `.pgpass`.
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.append_pair("password", "");
        query.extend_pairs(self.parameters.all("options").map(|given| ("options", &given.value)));
        let mut options: PgConnectOptions = format!("postgres://?{}", query.finish()).parse()?;

        let user = text("user").unwrap_or(options.get_username()).to_owned();
        let database = text("dbname").unwrap_or(&user);
        options = options.host(&self.host).port(self.port).username(&user).database(database);
        if let Some(password) = self.password(database, &user) {
            options = options.password(&password);
        }
        if let Some(address) = self.address {
            options = options.hostaddr(address);
        }
        if let Some(name) = text("application_name").or(text("fallback_application_name")) {
            options = options.application_name(name);
        }
        if let Some(count) = self.cached_statements {
            options = options.statement_cache_capacity(count);
        }
        // PgBouncer refuses that setting. It is for numbers as text, and ours travel in binary.
        Ok(self.tls.add_files(options).extra_float_digits(None).disable_statement_logging())
    }

    pub(super) fn password(&self, database: &str, user: &str) -> Option<String> {
        self.parameters.text("password").map(str::to_owned).or_else(|| {
            let named = self.parameters.text("passfile").map(PathBuf::from);
            let file = named.or_else(|| Some(self.home.as_ref()?.join(".pgpass")))?;
            let alias = if self.host.starts_with('/') { "localhost" } else { &self.host };
            passfile::find(&file, &[&self.host, alias], [&self.port.to_string(), database, user])
        })
    }

    /// A query that is true on a server which `target_session_attrs` rules out.
    pub(super) fn unfitness(&self) -> Option<&'static str> {
        let tests = [
            ("primary", "SELECT pg_is_in_recovery()"),
            ("read-write", "SELECT current_setting('transaction_read_only')::boolean"),
        ];
        let is_asked = |value| self.parameters.with("target_session_attrs", value).is_some();
        tests.into_iter().find(|(value, _)| is_asked(value)).map(|(_, query)| query)
    }
}

fn local_host(port: u16) -> &'static str {
    let has_socket = |folder: &&str| Path::new(folder).join(format!(".s.PGSQL.{port}")).exists();
    SOCKET_FOLDERS.into_iter().find(has_socket).unwrap_or("localhost")
}
