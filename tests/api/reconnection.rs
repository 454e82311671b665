//! An `EventSource`, which connects again whenever its stream ends.

use std::io::{BufRead, BufReader};

use reqwest::Method;

use crate::TRIANGLES;
use crate::support::Server;

/// What a browser keeps from one connection to the next.
struct EventSource<'a> {
    server: &'a Server,
    path: String,
    last_id: Option<String>,
}

impl<'a> EventSource<'a> {
    fn of_new_graph(server: &'a Server) -> Self {
        let path = server.post("/v1/graphs", TRIANGLES).header("location").unwrap().to_owned();
        Self { server, path, last_id: None }
    }

    /// The events of one connection as they arrive, or the status that ends it all.
    fn connect(&mut self) -> Result<impl Iterator<Item = String>, u16> {
        let mut request = self.server.request(Method::GET, &format!("{}/events", self.path));
        if let Some(id) = &self.last_id {
            request = request.header("last-event-id", id);
        }
        let response = request.send().unwrap();
        if response.status() != 200 {
            return Err(response.status().as_u16());
        }
        let mut lines = BufReader::new(response).lines().map(Result::unwrap);
        Ok(std::iter::from_fn(move || {
            let event: Vec<_> = lines.by_ref().take_while(|line| !line.is_empty()).collect();
            if let Some(id) = event.iter().find_map(|line| line.strip_prefix("id: ")) {
                self.last_id = Some(id.to_owned());
            }
            (!event.is_empty()).then(|| event.join("\n"))
        }))
    }
}

#[test]
fn a_broken_stream_resumes_and_a_finished_one_does_not() {
    let server = Server::with(&["--role", "api"]);
    let mut source = EventSource::of_new_graph(&server);
    for _ in 0..2 {
        assert!(source.connect().unwrap().next().unwrap().contains(r#""status":"queued""#));
    }
    // The build ends while the client is away.
    let worker = Server::on(server.database(), &["--role", "worker"]);
    assert_eq!(server.get(&format!("{}?wait=60", source.path)).json()["status"], "ready");
    drop(worker);
    let last = source.connect().unwrap().last().unwrap();
    assert!(last.starts_with("data: ") && last.contains(r#""status":"ready""#), "{last}");
    assert_eq!(source.connect().err(), Some(204));
}

#[test]
fn a_stream_that_told_of_a_delete_is_finished() {
    let server = Server::with(&["--role", "api"]);
    let mut source = EventSource::of_new_graph(&server);
    let path = source.path.clone();
    let mut events = source.connect().unwrap();
    events.next().unwrap();
    server.delete(&path);
    assert!(events.last().unwrap().contains("graph_not_found"));
    assert_eq!(source.connect().err(), Some(204));
    // One that was away at the time learns it from the status.
    source.last_id = None;
    assert_eq!(source.connect().err(), Some(404));
}
