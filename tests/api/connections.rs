//! Clients that stall, leave, or do not listen while they send.

use std::{
    io::{ErrorKind, Read, Write},
    net::{Shutdown, TcpStream},
};

use serde_json::json;

use crate::{
    Served, TRIANGLES,
    support::{PATIENCE, Server, eventually, graphs},
};

fn connect(server: &Server, start: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(start.as_bytes()).unwrap();
    stream
}

fn begin_upload(server: &Server, query: &str, length: usize, more_headers: &str) -> TcpStream {
    let head = format!("Host: localhost\r\nContent-Length: {length}\r\n{more_headers}");
    connect(server, &format!("POST /v1/graphs{query} HTTP/1.1\r\n{head}\r\n"))
}

fn until_closed(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

fn assert_nothing_stored(server: &Server) {
    assert_eq!(server.get("/v1/graphs").json()["graphs"], json!([]));
}

#[test]
fn a_client_that_sends_everything_before_it_reads_gets_the_refusal() {
    let server = Server::start();
    // Far more than the sockets' buffers hold.
    let body = format!("a b 1\nb c 1\nc d -1\n{}", "d e 1\n".repeat(5 << 20));
    for (query, code) in [("?typo=1", "unknown_parameter"), ("", "bad_weight")] {
        let mut stream = begin_upload(&server, query, body.len(), "");
        stream.write_all(body.as_bytes()).unwrap();
        let answer = until_closed(stream);
        assert!(answer.contains(code) && answer.contains("connection: close"), "{answer}");
    }
}

#[test]
fn a_client_that_asks_first_is_refused_before_it_sends() {
    let server = Server::start();
    let answer = until_closed(begin_upload(&server, "", 2 << 30, "Expect: 100-continue\r\n"));
    assert!(answer.starts_with("HTTP/1.1 413") && answer.contains("body_too_large"), "{answer}");
}

#[test]
fn a_request_that_cannot_be_parsed_gets_a_problem() {
    let server = Server::start();
    let long = "x".repeat(70_000);
    for (path, status, code) in [("<b>", 400, "malformed_request"), (&*long, 431, "head_too_large")]
    {
        let answer = until_closed(connect(&server, &format!("GET /?name={path} HTTP/1.1\r\n\r\n")));
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        assert!(head.starts_with(&format!("HTTP/1.1 {status}")) && head.contains("problem+json"));
        assert_eq!(serde_json::from_str::<serde_json::Value>(body).unwrap()["code"], code);
    }
    let head = until_closed(connect(&server, "HEAD /x HTTP/1.1\r\nConnection: close\r\n\r\n"));
    assert!(head.starts_with("HTTP/1.1 404") && head.ends_with("\r\n\r\n"), "{head}");
}

#[test]
fn one_that_follows_a_sound_request_gets_a_bare_refusal_and_spoils_no_answer() {
    let server = Server::start();
    let both = "GET /healthz HTTP/1.1\r\n\r\nGET /?name=<b> HTTP/1.1\r\n\r\n";
    let answers = until_closed(connect(&server, both));
    let (first, second) = answers.split_once("HTTP/1.1 400").unwrap();
    assert!(first.starts_with("HTTP/1.1 200") && first.ends_with(server.get("/healthz").text()));
    assert!(second.ends_with("\r\n\r\n"), "{answers}");
}

#[test]
fn a_body_that_breaks_off_stores_nothing() {
    let server = Server::start();
    let mut stream = begin_upload(&server, "", TRIANGLES.len() + 4, "");
    stream.write_all(TRIANGLES.as_bytes()).unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    assert!(until_closed(stream).contains("incomplete_body"));
    assert_nothing_stored(&server);
}

#[test]
fn clients_that_stall_while_sending_are_dropped() {
    let server = Server::with(&["--client-timeout", "1"]);
    let silent = connect(&server, "");
    let in_the_head = connect(&server, "GET /healthz HTTP/1.1\r\nHost: local");
    let mut in_the_body = begin_upload(&server, "", 1000, "");
    in_the_body.write_all(TRIANGLES.as_bytes()).unwrap();

    assert_eq!([until_closed(silent), until_closed(in_the_head)], ["", ""]);
    let answer = until_closed(in_the_body);
    assert!(answer.starts_with("HTTP/1.1 408") && answer.contains("request_timeout"), "{answer}");
    assert_nothing_stored(&server);
}

#[test]
fn a_client_that_stops_reading_is_dropped() {
    let server = Server::with(&["--client-timeout", "1"]);
    let served = Served::on(server, graphs::random(40_000, 0, 0));
    let ks = ["2"; 64].join(",");
    let request =
        format!("GET {}/partitions?k={ks}&include=nodes,names HTTP/1.1\r\n\r\n", served.path);
    let mut stream = connect(&served.server, &request);
    stream.read_exact(&mut [0]).unwrap();
    eventually("only the probe is connected", || {
        served.server.get("/metrics").text().contains("ganc_http_connections 1\n").then_some(())
    });
    assert!(!until_closed(stream).ends_with("\r\n0\r\n\r\n"), "the answer must be seen to be cut");
}

#[test]
fn a_request_ends_when_its_client_leaves() {
    let server = Server::with(&["--role", "api"]);
    let mut stream = begin_upload(&server, "?wait=600", TRIANGLES.len(), "");
    stream.write_all(TRIANGLES.as_bytes()).unwrap();
    eventually("it waits", || server.get("/v1/graphs").json()["graphs"].get(0).cloned());
    drop(stream);
    eventually("it is given up", || server.log().contains("status=499").then_some(()));
}

#[test]
fn shutdown_lets_a_request_in_flight_finish() {
    let mut served = Served::new(graphs::random(40_000, 0, 0));
    let ks = ["2"; 32].join(",");
    let request =
        format!("GET {}/partitions?k={ks}&include=nodes,names HTTP/1.1\r\n\r\n", served.path);
    let mut stream = connect(&served.server, &request);
    stream.read_exact(&mut [0]).unwrap();
    served.server.signal("TERM");
    eventually("it stops listening", || TcpStream::connect(served.server.address()).err());
    assert!(until_closed(stream).ends_with("\r\n0\r\n\r\n"));
    assert!(served.server.wait().success());
}

#[test]
fn an_answer_without_chunks_that_is_cut_off_does_not_pass_for_whole() {
    let mut served = Served::new(graphs::random(40_000, 0, 0));
    let ks = ["2"; 64].join(",");
    let request =
        format!("GET {}/partitions?k={ks}&include=nodes,names HTTP/1.0\r\n\r\n", served.path);
    assert!(until_closed(connect(&served.server, &request)).ends_with("]}\n"));
    for signal in ["TERM", "KILL"] {
        let mut stream = connect(&served.server, &request);
        stream.read_exact(&mut [0]).unwrap();
        served.server.signal(signal);
        served.server.wait();
        let end = stream.read_to_end(&mut Vec::new()).map_err(|error| error.kind());
        assert_eq!(end, Err(ErrorKind::ConnectionReset), "{signal}");
        served.server.restart();
    }
}

#[test]
fn an_idle_connection_has_a_timeout_of_its_own() {
    let probe = "GET /healthz HTTP/1.1\r\n\r\n";
    let server = Server::with(&["--client-timeout", "1"]);
    let mut idle = connect(&server, probe);
    // By the time that two stalls have been dropped in turn, the first connection has idled for longer.
    for _ in 0..2 {
        let mut stalling = connect(&server, probe);
        stalling.read_exact(&mut [0]).unwrap();
        stalling.write_all(b"GET /hea").unwrap();
        until_closed(stalling);
    }
    idle.write_all(b"GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n").unwrap();
    assert_eq!(until_closed(idle).matches("HTTP/1.1 200").count(), 2);

    let server = Server::with(&["--client-timeout", "600", "--keep-alive", "1"]);
    assert!(until_closed(connect(&server, probe)).starts_with("HTTP/1.1 200"));
}

#[test]
fn a_request_that_takes_no_encoding_is_refused_before_it_has_any_effect() {
    let served = Served::new(TRIANGLES);
    for (method, path) in
        [(reqwest::Method::POST, "/v1/graphs"), (reqwest::Method::DELETE, &served.path)]
    {
        let request =
            served.server.request(method, path).header("accept-encoding", "br, identity;q=0");
        crate::support::send(request.body("x y\n")).problem(406, "not_acceptable");
        assert_eq!(served.server.get("/v1/graphs").json()["graphs"].as_array().unwrap().len(), 1);
    }
    assert_eq!(
        served.get_with("partitions/2", "accept-encoding", "gzip, identity;q=0").status,
        200
    );
}
