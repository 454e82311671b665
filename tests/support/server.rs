//! A server process on a loopback port.

use std::{
    fs,
    net::SocketAddr,
    process::{Child, Command, ExitStatus, Stdio},
};

use reqwest::{
    Method,
    blocking::{Body, Client, RequestBuilder},
};
use tempfile::NamedTempFile;

use super::{Answer, Database, PATIENCE, eventually, ganc, send};

const READY: &str = "listening on http://";

/// A running `ganc serve`. Dropping it kills the process.
pub struct Server {
    process: Child,
    address: SocketAddr,
    command: Command,
    log: NamedTempFile,
    client: Client,
    database: Database,
}

impl Server {
    /// With the defaults, on a fresh database.
    pub fn start() -> Self {
        Self::with(&[])
    }

    /// With further flags, on a fresh database.
    pub fn with(flags: &[&str]) -> Self {
        Self::on(&Database::fresh(), flags)
    }

    /// On a database that other servers may share.
    pub fn on(database: &Database, flags: &[&str]) -> Self {
        let mut command = ganc();
        command.arg("serve").args(flags);
        Self::run(database, command)
    }

    /// Runs `command`, which must serve, with variables for the database and a free port.
    pub fn run(database: &Database, mut command: Command) -> Self {
        command.env("GANC_DATABASE_URL", database.url());
        Self::launched(database, command, READY)
    }

    /// Runs a `command` that names its database itself, on a free port.
    pub fn run_as_given(database: &Database, command: Command) -> Self {
        Self::launched(database, command, READY)
    }

    /// With further flags, reaching its database by another `url`.
    pub fn through(database: &Database, url: &str, flags: &[&str]) -> Self {
        let mut command = ganc();
        command.args(["serve", "--database-url", url]).args(flags);
        Self::launched(database, command, READY)
    }

    /// One that may not have opened its database at `url` yet.
    pub fn starting(database: &Database, url: &str) -> Self {
        let mut command = ganc();
        command.args(["serve", "--database-url", url]);
        Self::launched(database, command, "answering probes on http://")
    }

    fn launched(database: &Database, mut command: Command, line: &str) -> Self {
        command.env("GANC_LISTEN", "127.0.0.1:0");
        let (process, address, log) = launch(&mut command, line);
        let client = Client::builder().no_proxy().timeout(PATIENCE).build().unwrap();
        Self { process, address, command, log, client, database: database.clone() }
    }

    /// Kills the process if it still runs, and starts it again, on another port and with a new log.
    pub fn restart(&mut self) {
        self.kill();
        (self.process, self.address, self.log) = launch(&mut self.command, READY);
    }

    /// Sends SIGKILL, and waits for the end.
    pub fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    /// Sends SIGTERM, and waits for the end.
    pub fn terminate(&mut self) -> ExitStatus {
        self.signal("TERM");
        self.wait()
    }

    /// Sends a signal such as `TERM`, `STOP` or `CONT`.
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.pid());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for the process to end.
    pub fn wait(&mut self) -> ExitStatus {
        eventually("the server exits", || self.process.try_wait().unwrap())
    }

    /// The process id.
    pub fn pid(&self) -> u32 {
        self.process.id()
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Its origin, without a slash at the end.
    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    /// Its database.
    pub fn database(&self) -> &Database {
        &self.database
    }

    /// What it has logged since it last started.
    pub fn log(&self) -> String {
        read(&self.log)
    }

    /// A request to finish and [`send`].
    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.url()))
    }

    /// `GET path`.
    #[track_caller]
    pub fn get(&self, path: &str) -> Answer {
        send(self.request(Method::GET, path))
    }

    /// `POST path`.
    #[track_caller]
    pub fn post(&self, path: &str, body: impl Into<Body>) -> Answer {
        send(self.request(Method::POST, path).body(body))
    }

    /// Sends a PUT.
    #[track_caller]
    pub fn put(&self, path: &str, body: impl Into<Body>) -> Answer {
        send(self.request(Method::PUT, path).body(body))
    }

    /// `DELETE path`.
    #[track_caller]
    pub fn delete(&self, path: &str) -> Answer {
        send(self.request(Method::DELETE, path))
    }

    /// The value of a series of the metrics, if it is there.
    pub fn metric(&self, series: &str) -> Option<f64> {
        let page = self.get("/metrics");
        let mut values = page.text().lines().filter_map(|line| line.strip_prefix(series));
        values.find_map(|rest| rest.trim().parse().ok())
    }

    /// Uploads a graph, waits until it is ready, and returns its id.
    #[track_caller]
    pub fn upload(&self, body: impl Into<Body>) -> String {
        let graph = self.post("/v1/graphs?wait=60", body).json();
        assert_eq!(graph["status"], "ready", "{graph}");
        graph["id"].as_str().unwrap().to_owned()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            eprintln!("the server's log:\n{}", self.log());
        }
    }
}

/// Returns once the log has the `line` that ends in the address.
fn launch(command: &mut Command, line: &str) -> (Child, SocketAddr, NamedTempFile) {
    let log = NamedTempFile::new().unwrap();
    let output = || log.as_file().try_clone().unwrap();
    let mut process =
        command.stdin(Stdio::null()).stdout(output()).stderr(output()).spawn().unwrap();
    let address = eventually("the server listens", || {
        assert!(process.try_wait().unwrap().is_none(), "the server exited:\n{}", read(&log));
        let text = read(&log);
        let (_, rest) = text.split_once(line)?;
        rest.split_once(['"', ' ', '\n'])?.0.parse().ok()
    });
    (process, address, log)
}

fn read(log: &NamedTempFile) -> String {
    String::from_utf8_lossy(&fs::read(log).unwrap()).into_owned()
}
