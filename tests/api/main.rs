//! The API over real HTTP, and the command line.

#[path = "../support/mod.rs"]
pub mod support;
#[path = "../support/zipped.rs"]
mod zipped;

mod access;
mod aliases;
mod attribute_files;
mod attributes;
mod builds;
mod changes;
mod cli;
mod connections;
mod constraints;
mod dashboard;
mod delivery;
mod document;
mod exports;
mod fairness;
mod labels;
mod levels;
mod loads;
mod negotiation;
mod objectives;
mod openapi;
mod partitions;
mod parts;
mod points;
mod problems;
mod profiles;
mod reconnection;
mod reference;
mod remedies;
mod spaces;
mod updates;
mod uploads;
mod views;

use parquet::file::reader::{FileReader, SerializedFileReader};
use serde::de::DeserializeOwned;
use serde_json::Value;
use support::Server;

/// Two triangles and the bridge c-d.
const TRIANGLES: &str = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n";

/// A server, and the path of one ready graph on it.
struct Served {
    server: Server,
    path: String,
}

impl Served {
    fn new(graph: impl Into<String>) -> Self {
        Self::on(Server::start(), graph)
    }

    fn on(server: Server, graph: impl Into<String>) -> Self {
        let path = format!("/v1/graphs/{}", server.upload(graph.into()));
        Self { server, path }
    }

    #[track_caller]
    fn get(&self, rest: &str) -> support::Answer {
        self.server.get(&format!("{}/{rest}", self.path))
    }

    #[track_caller]
    fn json(&self, rest: &str) -> Value {
        self.get(rest).json()
    }

    fn post(&self, rest: &str, body: impl Into<reqwest::blocking::Body>) -> support::Answer {
        self.server.post(&format!("{}/{rest}", self.path), body)
    }

    /// Replaces the attributes. `query` is empty, or begins with `?`.
    fn describe(&self, query: &str, table: impl Into<reqwest::blocking::Body>) -> support::Answer {
        self.server.put(&format!("{}/attributes{query}", self.path), table)
    }

    /// Each attribute's values, in the order of the nodes.
    #[track_caller]
    fn attributes(&self) -> Value {
        self.json("partitions/1?include=attributes")["attributes"].take()
    }

    fn get_with(&self, rest: &str, header: &str, value: &str) -> support::Answer {
        let request = self.server.request(reqwest::Method::GET, &format!("{}/{rest}", self.path));
        support::send(request.header(header, value))
    }
}

#[track_caller]
fn list<T: DeserializeOwned>(array: &Value) -> Vec<T> {
    serde_json::from_value(array.clone()).expect("an array")
}

/// One field of each object in an array.
#[track_caller]
fn column<T: DeserializeOwned>(array: &Value, field: &str) -> Vec<T> {
    list(&list::<Value>(array).iter().map(|object| object[field].clone()).collect())
}

/// Each row of a Parquet file, as text.
#[track_caller]
fn parquet_rows(file: Vec<u8>) -> Vec<String> {
    let file = SerializedFileReader::new(bytes::Bytes::from(file)).expect("Parquet");
    file.get_row_iter(None).unwrap().map(|row| row.unwrap().to_string()).collect()
}

#[track_caller]
fn assert_mentions(problem: &Value, words: &str) {
    assert!(problem["detail"].as_str().unwrap().contains(words), "{problem} lacks {words:?}");
}
