//! Keys of several spaces, and requests that carry one.

use std::fs;

use reqwest::{Method, blocking::Body};
use serde_json::Value;
use tempfile::NamedTempFile;

use super::{Answer, Database, Server, send};

/// A file with a write key for each of the spaces `red` and `blue`, and for the default one.
pub struct Teams(pub NamedTempFile);

impl Default for Teams {
    fn default() -> Self {
        let file = NamedTempFile::new().unwrap();
        fs::write(&file, Self::KEYS).unwrap();
        Self(file)
    }
}

impl Teams {
    /// The text of the file. The key `red-viewer` may only read.
    pub const KEYS: &str =
        "write red-secret red\nread red-viewer red\nwrite blue-secret blue\nwrite old-secret\n";

    /// A server with these keys and further `flags`.
    pub fn serve(&self, database: &Database, flags: &[&str]) -> Server {
        Server::on(database, &[&["--keys-file", self.0.path().to_str().unwrap()], flags].concat())
    }
}

/// A server, and the key that is sent to it.
#[derive(Clone, Copy)]
pub struct Caller<'a>(pub &'a Server, pub &'a str);

impl Caller<'_> {
    /// Sends any request.
    #[track_caller]
    pub fn call(self, method: Method, path: &str, body: impl Into<Body>) -> Answer {
        send(self.0.request(method, path).bearer_auth(self.1).body(body))
    }

    /// `GET path`.
    #[track_caller]
    pub fn get(self, path: &str) -> Answer {
        self.call(Method::GET, path, "")
    }

    /// `DELETE path`.
    #[track_caller]
    pub fn delete(self, path: &str) -> Answer {
        self.call(Method::DELETE, path, "")
    }

    /// Uploads a graph with the parameters of a `query`, and waits for its build.
    #[track_caller]
    pub fn upload(self, query: &str, body: impl Into<Body>) -> Answer {
        self.call(Method::POST, &format!("/v1/graphs?wait=50&{query}"), body)
    }

    /// What its space stores.
    #[track_caller]
    pub fn space(self) -> Value {
        self.get("/v1/space").json()
    }
}
