//! PgBouncer between the server and PostgreSQL.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::{Child, Command, Stdio};

use reqwest::Url;
use tempfile::NamedTempFile;

use crate::support::{Database, Server, eventually, graphs};
use crate::{catalogue, partition, refusal};

/// With its defaults, but for the `pool_mode` and where it listens and connects.
struct Pooler {
    process: Child,
    url: String,
    _settings: NamedTempFile,
}

impl Pooler {
    fn start(database: &Database, mode: &str) -> Self {
        let target = Url::parse(&database.url()).unwrap();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let text = format!(
            "[databases]\npooled = host={} port={} dbname={} user={} password={}\n\
             [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n\
             auth_type = any\npool_mode = {mode}\n",
            target.host_str().unwrap(),
            target.port().unwrap_or(5432),
            &target.path()[1..],
            target.username(),
            target.password().unwrap_or_default(),
        );
        let settings = NamedTempFile::new().unwrap();
        fs::write(&settings, text).unwrap();
        fs::set_permissions(&settings, fs::Permissions::from_mode(0o644)).unwrap();
        let mut command = Command::new("pgbouncer");
        // It refuses to run as root.
        if settings.as_file().metadata().unwrap().uid() == 0 {
            command.args(["--user", "nobody"]);
        }
        let process = command.arg(settings.path()).stderr(Stdio::null()).spawn().unwrap();
        eventually("PgBouncer listens", || TcpStream::connect(("127.0.0.1", port)).ok());
        Self {
            process,
            url: format!("postgres://ganc@127.0.0.1:{port}/pooled"),
            _settings: settings,
        }
    }
}

impl Drop for Pooler {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
#[ignore = "needs PostgreSQL and PgBouncer"]
fn a_pooler_in_session_mode_serves_replicas_across_restarts() {
    let database = Database::fresh();
    let pooler = Pooler::start(&database, "session");
    let [mut api, _worker] =
        ["api", "worker"].map(|role| Server::through(&database, &pooler.url, &["--role", role]));
    let id = api.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&api, &id);
    // The next process gets sessions that have been used.
    api.restart();
    assert_eq!(partition(&api, &id), before);
    assert_eq!(api.delete(&format!("/v1/graphs/{id}")).status, 204);
    assert!(catalogue(&api).is_empty());
}

#[test]
#[ignore = "needs PostgreSQL and PgBouncer"]
fn a_pooler_in_transaction_mode_is_refused_with_the_reason() {
    let database = Database::fresh();
    let message = refusal(&Pooler::start(&database, "transaction").url);
    assert!(message.contains("transaction mode") && message.contains("pool_mode"), "{message}");
}
