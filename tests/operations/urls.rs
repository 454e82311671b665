//! What a PostgreSQL URL and the `PG*` variables mean, beside what they mean to `psql`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};

use reqwest::Url;
use tempfile::TempDir;

use crate::execute;
use crate::support::{Database, Server, ganc};

/// A database, and a user with an empty home folder.
struct Client {
    database: Database,
    home: TempDir,
    url: Url,
    /// Where `.ci/postgres` keeps the certificates and the socket. Settings call it `$`.
    folder: String,
}

impl Client {
    fn new() -> Self {
        let database = Database::fresh();
        let mut url = Url::parse(&database.url()).unwrap();
        let (_, root) = url.query_pairs().find(|(name, _)| name == "sslrootcert").unwrap();
        let folder = root.strip_suffix("/root.crt").unwrap().to_owned();
        url.set_query(None);
        Self { database, home: tempfile::tempdir().unwrap(), url, folder }
    }

    /// Gives `command` a URL. `settings` are its query, and then variables, with spaces between.
    fn apply(&self, settings: &str, mut command: Command) -> Command {
        let settings = settings.replace('$', &self.folder);
        let (query, variables) = settings.split_once(' ').unwrap_or((&settings, ""));
        command
            .env_clear()
            .env("HOME", self.home.path())
            .envs(std::env::var("PATH").map(|path| ("PATH", path)));
        command.envs(variables.split(' ').filter_map(|pair| pair.split_once('=')));
        command.arg(format!("{}?{query}", self.url));
        command
    }

    fn start(&self, settings: &str) -> Result<(), String> {
        start(self.apply(settings, serve()))
    }

    fn psql_connects(&self, settings: &str) -> bool {
        let mut psql = Command::new("psql");
        psql.args(["--no-password", "--command", "SELECT 1"]);
        self.apply(settings, psql).output().unwrap().status.success()
    }

    #[track_caller]
    fn both_connect(&self, settings: &str) {
        assert!(self.psql_connects(settings), "psql refuses {settings}");
        assert_eq!(self.start(settings), Ok(()), "{settings}");
    }

    #[track_caller]
    fn both_refuse(&self, settings: &str, reason: &str) {
        assert!(!self.psql_connects(settings), "psql takes {settings}");
        self.refuses(settings, reason);
    }

    #[track_caller]
    fn refuses(&self, settings: &str, reason: &str) {
        let log = self.start(settings).expect_err(settings);
        let last = log.lines().last().unwrap();
        assert!(last.starts_with("ganc: ") && last.contains(reason), "{settings}: {log}");
        assert!(self.url.password().is_none_or(|password| !log.contains(password)), "{log}");
    }

    /// Writes a file into the home folder that only its owner may read.
    fn keep(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o600)).unwrap();
    }

    fn file(&self, name: &str) -> Vec<u8> {
        fs::read(Path::new(&self.folder).join(name)).unwrap()
    }
}

/// A command that still lacks its URL.
fn serve() -> Command {
    let mut command = ganc();
    command.args(["serve", "--listen", "127.0.0.1:0", "--log", "sqlx=warn", "--database-url"]);
    command
}

/// Succeeds if the server opens its database. If it gives up or begins to wait, this gives its log.
fn start(mut command: Command) -> Result<(), String> {
    let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut log = String::new();
    let mut lines = BufReader::new(process.stderr.take().unwrap());
    let has_ended = |log: &str| log.contains("listening on") || log.contains("waiting for the");
    while !has_ended(&log) && lines.read_line(&mut log).unwrap() > 0 {}
    process.kill().unwrap();
    process.wait().unwrap();
    if log.contains("listening on") { Ok(()) } else { Err(log) }
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_root_certificate_is_checked_whenever_there_is_one() {
    let client = Client::new();
    client.both_connect("sslmode=require");
    client.both_connect("sslmode=require&sslrootcert=$/root.crt");
    client.both_refuse("sslmode=require&sslrootcert=$/stranger.crt", "stranger.crt");
    client.both_refuse("ssl=true PGSSLROOTCERT=$/stranger.crt", "stranger.crt");
    // Here `psql` would go on without encryption.
    client.refuses("sslmode=prefer&sslrootcert=$/stranger.crt", "stranger.crt");

    client.keep(".postgresql/root.crt", client.file("stranger.crt"));
    client.both_refuse("sslmode=require", ".postgresql/root.crt");
    client.both_connect("sslmode=disable");
    client.keep(".postgresql/root.crt", client.file("root.crt"));
    client.both_connect("sslmode=verify-full");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_pinned_root_replaces_those_of_the_system() {
    let client = Client::new();
    for system in ["SSL_CERT_FILE=$/root.crt", "SSL_CERT_DIR=$"] {
        for mode in ["verify-ca", "verify-full"] {
            let settings = format!("sslmode={mode}&sslrootcert=$/stranger.crt {system}");
            client.both_refuse(&settings, "stranger.crt");
        }
    }
    let misnamed = "host=other.invalid&hostaddr=127.0.0.1&sslrootcert=$/root.crt";
    client.both_connect(&format!("{misnamed}&sslmode=verify-ca"));
    client.both_refuse(&format!("{misnamed}&sslmode=verify-full"), "other.invalid");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn the_roots_of_the_system_vouch_only_for_the_name_of_the_host() {
    let client = Client::new();
    // Before version 16, `psql` takes `system` for the name of a file.
    for query in ["sslrootcert=system", "sslmode=verify-full", "sslmode=verify-ca"] {
        assert_eq!(client.start(&format!("{query} SSL_CERT_FILE=$/root.crt")), Ok(()), "{query}");
        client.refuses(&format!("{query} SSL_CERT_FILE=$/stranger.crt"), "certificate");
        let misnamed = "host=other.invalid&hostaddr=127.0.0.1 SSL_CERT_FILE=$/root.crt";
        client.refuses(&format!("{query}&{misnamed}"), "other.invalid");
    }
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn bad_settings_stop_the_start() {
    let client = Client::new();
    client.both_refuse(" PGSSLMODE=verify_full", "PGSSLMODE");
    client.both_refuse("sslmode=verify-full&sslrootcert=$/absent.crt", "absent.crt");
    client.both_refuse("sslcert=$/client.crt&sslkey=$/absent.key&user=certified", "absent.key");
    client.refuses("sslcert=$/client.crt&sslkey=$/server.key", "server.key");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_client_certificate_is_found_in_the_home_folder() {
    let client = Client::new();
    client.both_refuse("user=certified", "certificate");
    client.keep(".postgresql/postgresql.crt", client.file("client.crt"));
    client.keep(".postgresql/postgresql.key", client.file("client.key"));
    client.both_connect("user=certified PGSSLCERT= PGSSLKEY=");
    // The server turns this user down without TLS.
    client.both_connect("user=certified&sslmode=allow");
    client.both_refuse("user=certified&sslmode=disable", "no encryption");
    let withheld =
        "user=certified&sslcertmode=disable PGSSLCERT=$/client.crt PGSSLKEY=$/client.key";
    client.refuses(withheld, "requires a valid client certificate");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_socket_needs_no_tls_and_a_file_may_hold_the_password() {
    let mut client = Client::new();
    client.both_connect("host=$&sslmode=verify-full");
    let password = client.url.password().unwrap().to_owned();
    client.url.set_password(None).unwrap();
    client.keep("passwords", format!("127.0.0.1:*:*:ganc:{password}\n"));
    client
        .both_connect(&format!("passfile={}/passwords PGPASSWORD=", client.home.path().display()));

    client.keep(".pgpass", format!("127.0.0.1:{password}\n"));
    let log = client.start("").unwrap_err();
    assert!(log.contains("password authentication failed") && !log.contains(&password), "{log}");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_server_that_is_read_only_is_waited_for() {
    let client = Client::new();
    client.both_connect("target_session_attrs=read-write");
    client.both_connect("target_session_attrs=primary");
    let settings = "target_session_attrs=read-write PGOPTIONS=--default_transaction_read_only=on";
    assert!(!client.psql_connects(settings));
    let log = client.start(settings).unwrap_err();
    assert!(log.contains("waiting") && log.contains("target_session_attrs rules out"), "{log}");
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_database_must_hold_any_text() {
    let mut client = Client::new();
    let own = client.url.path()[1..].to_owned();
    for (encoding, holds_all) in [("LATIN1", false), ("SQL_ASCII", true)] {
        let name = format!("{own}{encoding}");
        let create =
            format!(r#"CREATE DATABASE "{name}" ENCODING '{encoding}' TEMPLATE template0"#);
        execute(&client.database, &create);
        client.url.set_path(&name);
        if holds_all {
            let server = Server::through(&client.database, client.url.as_str(), &[]);
            server.post("/v1/graphs?name=東京&wait=60", "東京 Zoë").json();
            let graph = &server.get("/v1/graphs").json()["graphs"][0];
            assert!(graph["name"] == "東京" && graph["status"] == "ready", "{graph}");
        } else {
            client.refuses("", encoding);
        }
        execute(&client.database, &format!(r#"DROP DATABASE "{name}" WITH (FORCE)"#));
    }
}

#[test]
fn a_way_to_sign_in_that_the_driver_lacks_stops_the_start() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut command = serve();
    command.arg(format!("postgres://ganc@{}/ganc?sslmode=disable", listener.local_addr().unwrap()));
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        // It asks for GSSAPI.
        stream.write_all(b"R\0\0\0\x08\0\0\0\x07").unwrap();
        stream.read_to_end(&mut Vec::new())
    });
    let log = start(command).unwrap_err();
    assert!(log.contains("ganc: ") && log.contains("pg_hba.conf"), "{log}");
}
