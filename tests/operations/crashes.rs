//! Signals and vanishing clients.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc;
use std::thread;

use crate::support::{Database, Server, eventually, graphs};
use crate::{
    await_log, catalogue, id_of, kill_and_restart, metric, partition, settled, upload_slow,
};

#[test]
fn a_restart_rebuilds_nothing_and_resumes_what_was_interrupted() {
    let mut server = Server::start();
    let finished = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &finished);
    let interrupted = upload_slow(&server);
    kill_and_restart(&mut server);
    assert_eq!(partition(&server, &finished), before);
    assert_eq!(settled(&server, &interrupted)["status"], "ready");
    assert_eq!(server.log().matches("build started").count(), 1);
}

#[test]
fn sigkill_amid_uploads_keeps_every_acknowledged_graph_whole() {
    let body = graphs::random(2000, 8000, 2);
    let mut server = Server::start();
    let expected = partition(&server, &server.upload(body.clone()));
    let client = reqwest::blocking::Client::builder().no_proxy().build().unwrap();
    for round in 1..=4 {
        let (url, (sender, acknowledged)) = (server.url(), mpsc::channel());
        let first: Vec<String> = thread::scope(|scope| {
            for uploader in 0..3 {
                let (client, url, body, sender) = (&client, &url, &body, sender.clone());
                let upload = move |number| {
                    let target = format!("{url}/v1/graphs?name={round}-{uploader}-{number}");
                    let graph = client.post(target).body(body.clone()).send().ok()?.json().ok()?;
                    sender.send(id_of(&graph)).ok()
                };
                scope.spawn(move || (0..8).try_for_each(upload));
            }
            drop(sender);
            let first = acknowledged.iter().take(round).collect();
            server.kill();
            first
        });
        kill_and_restart(&mut server);
        let stored = catalogue(&server);
        assert!(first.into_iter().chain(acknowledged).all(|id| stored.contains(&id)));
        assert!(stored.iter().all(|id| partition(&server, id) == expected));
    }
}

#[test]
fn a_graph_that_outlives_three_workers_fails_until_it_is_uploaded_again() {
    let mut server = Server::start();
    let id = upload_slow(&server);
    for _ in 0..3 {
        await_log(&server, "build started");
        kill_and_restart(&mut server);
    }
    let failed = settled(&server, &id);
    assert_eq!(failed["status"], "failed");
    assert!(failed["error"].as_str().unwrap().contains("died 3 times"), "{failed}");
    server.get(&format!("/v1/graphs/{id}/partitions/2")).problem(409, "build_failed");
    assert_eq!(settled(&server, &upload_slow(&server))["status"], "ready");
}

#[test]
fn sigterm_hands_the_running_build_back() {
    let database = Database::fresh();
    let observer = Server::on(&database, &["--role", "api"]);
    let mut server = Server::on(&database, &[]);
    let id = upload_slow(&server);
    assert!(server.terminate().success());
    assert_eq!(observer.get(&format!("/v1/graphs/{id}")).json()["status"], "queued");
}

/// Sends the head and the first half of an upload, and returns the other half.
fn begin_upload(server: &Server) -> (TcpStream, &'static [u8]) {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    let head = "POST /v1/graphs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 8\r\n\r\n";
    writeln!(stream, "{head}a b").unwrap();
    await_uploads(server, 1.0);
    (stream, b"b c\n")
}

fn await_uploads(server: &Server, count: f64) {
    let running = || metric(server, "ganc_uploads_running");
    eventually("the count of uploads is right", || (running() == count).then_some(()));
}

fn answer(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn sigterm_lets_a_request_finish() {
    let mut server = Server::start();
    let (mut stream, rest) = begin_upload(&server);
    server.signal("TERM");
    await_log(&server, "stopping");
    stream.write_all(rest).unwrap();
    assert!(answer(stream).starts_with("HTTP/1.1 202"));
    assert!(server.wait().success());
    server.restart();
    assert_eq!(settled(&server, &catalogue(&server)[0])["edge_count"], 2);
}

#[test]
fn sigterm_does_not_wait_for_a_stalled_client() {
    let mut server = Server::with(&["--client-timeout", "600"]);
    let (stalled, _) = begin_upload(&server);
    assert!(server.terminate().success());
    let answer = answer(stalled);
    assert!(answer.starts_with("HTTP/1.1 503") && answer.contains("shutting_down"), "{answer}");
}

#[test]
fn an_upload_that_ends_early_stores_nothing() {
    let server = Server::start();
    let (stream, _) = begin_upload(&server);
    stream.shutdown(Shutdown::Write).unwrap();
    let answer = answer(stream);
    assert!(answer.starts_with("HTTP/1.1 400") && answer.contains("incomplete_body"), "{answer}");
    await_uploads(&server, 0.0);
    assert!(catalogue(&server).is_empty());
    assert_eq!(metric(&server, "ganc_memory_reserved_bytes"), 0.0);
    server.upload("a b\nb c\n");
}

#[test]
fn a_second_signal_exits_at_once() {
    let mut server = Server::with(&["--client-timeout", "600"]);
    let _stalled = begin_upload(&server);
    server.signal("INT");
    await_log(&server, "stopping");
    assert_eq!(server.terminate().code(), Some(1));
    assert!(!server.log().contains("cut off unfinished requests"));
}
