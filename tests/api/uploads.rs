//! Uploading, and the catalogue.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use reqwest::{
    Method,
    blocking::{
        Body,
        multipart::{Form, Part},
    },
};
use serde_json::{Value, json};

use crate::{
    TRIANGLES, assert_mentions, column,
    support::{Answer, Server, graphs, send},
};

fn stored(server: &Server) -> Vec<String> {
    column(&server.get("/v1/graphs").json()["graphs"], "id")
}

fn post_form(server: &Server, form: Form) -> Answer {
    send(server.request(Method::POST, "/v1/graphs").multipart(form))
}

fn file(text: &str) -> Part {
    Part::text(text.to_owned()).file_name("triangles.txt")
}

#[test]
fn an_upload_answers_with_the_graph_and_where_it_is() {
    let server = Server::start();
    let body = r#"{"nodes": ["a", "b", "alone"], "edges": [["a", "b", 2.5], ["b", "b"]]}"#;
    let answer = server.post("/v1/graphs?name=Zo%C3%AB+%3Cb%3E&wait=60", body);
    let graph = answer.json();
    assert_eq!(answer.status, 201);
    let expected = json!({
        "name": "Zoë <b>", "status": "ready", "progress": 1.0, "node_count": 3, "edge_count": 1,
        "total_weight": 2.5, "self_loops": 1, "components": 2, "largest_component": 2, "error": null,
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(graph.get(field), Some(value), "{field}");
    }
    assert_eq!(graph["input"]["format"], "json");
    assert!(graph["timings"]["build_ms"].is_f64() && graph["suggested_k"].is_u64());
    assert_eq!(server.get(answer.header("location").unwrap()).json(), graph);
}

#[test]
fn the_same_graph_under_the_same_name_is_the_same_resource() {
    let server = Server::start();
    let [first, again, renamed] =
        ["x", "x", "y"].map(|name| server.post(&format!("/v1/graphs?name={name}"), TRIANGLES));
    assert_eq!([first.status, again.status, renamed.status], [202, 200, 202]);
    assert_eq!(first.header("location"), again.header("location"));
    assert_eq!(stored(&server).len(), 2);
}

#[test]
fn a_file_is_the_same_graph_however_it_travels() {
    let server = Server::start();
    let text = graphs::random(20_000, 60_000, 1);
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();

    let post = || server.request(Method::POST, "/v1/graphs?name=g");
    let id = send(post().body(text.clone())).json()["id"].clone();
    for request in [
        post().body(Body::new(Cursor::new(text.clone()))),
        post().header("content-type", "application/x-www-form-urlencoded").body(text.clone()),
        post().header("content-encoding", "gzip").body(gzip.finish().unwrap()),
        post().multipart(Form::new().part("file", file(&text))),
    ] {
        assert_eq!(send(request).json()["id"], id);
    }
}

#[test]
fn a_form_s_file_name_is_the_default_name() {
    let answer = post_form(&Server::start(), Form::new().part("file", file(TRIANGLES)));
    assert_eq!(answer.json()["name"], "triangles.txt");
}

#[test]
fn reading_options_reach_the_reader() {
    let server = Server::start();
    let weight = |query: &str| {
        let table = "p,q,w\na,b,2\nb,a,3\nb,c,-1\n";
        server.post(&format!("/v1/graphs?source=p&target=q&header=true&{query}"), table).json()
            ["total_weight"]
            .clone()
    };
    assert_eq!(weight("weight=w&bad_edges=skip"), 5.0);
    assert_eq!(weight("weight=w&bad_edges=skip&duplicates=max"), 3.0);
    assert_eq!(weight("weight=none&format=csv&delimiter=comma&encoding=utf-8"), 3.0);
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_the_way_out() {
    let server = Server::start();
    let problem = server.post("/v1/graphs", "a b 1\nb c 2\nc d NaN\n").problem(422, "bad_weight");
    assert_eq!(problem["line"], 3);
    assert_mentions(&problem, "bad_edges=skip");
    assert_eq!(server.post("/v1/graphs", "").status, 422);
    let brotli = server.request(Method::POST, "/v1/graphs").header("content-encoding", "br");
    send(brotli.body(TRIANGLES)).problem(415, "unsupported_content_encoding");
    server.post("/v1/graphs?name=a%00b", TRIANGLES).problem(400, "invalid_parameter");
    assert_eq!(stored(&server), [""; 0]);
}

#[test]
fn a_form_holds_the_file_and_nothing_else() {
    let server = Server::start();
    for form in [
        Form::new().part("graph", file(TRIANGLES)),
        Form::new().text("weight", "none").part("file", file(TRIANGLES)),
        Form::new().part("file", file(TRIANGLES)).text("weight", "none"),
        Form::new().part("file", file(TRIANGLES)).part("file", file(TRIANGLES)),
    ] {
        assert_mentions(&post_form(&server, form).problem(400, "invalid_form"), "`file`");
    }
    let unfinished = format!("--x\r\nContent-Disposition: form-data; name=file\r\n\r\n{TRIANGLES}");
    for (media_type, body) in [
        ("multipart/form-data", TRIANGLES.to_owned()),
        ("multipart/form-data; boundary=x", unfinished),
        ("multipart/form-data; boundary=x", TRIANGLES.repeat(300_000)),
    ] {
        let request = server.request(Method::POST, "/v1/graphs").header("content-type", media_type);
        send(request.body(body)).problem(400, "invalid_form");
    }
    assert_eq!(stored(&server), [""; 0]);
}

#[test]
fn limits_hold_whether_or_not_the_length_is_announced() {
    let server = Server::with(&["--max-body", "1KiB", "--max-nodes", "5"]);
    let long = "a b\n".repeat(300);
    server.post("/v1/graphs", long.clone()).problem(413, "body_too_large");
    server.post("/v1/graphs", Body::new(Cursor::new(long))).problem(413, "body_too_large");
    server.post("/v1/graphs", TRIANGLES).problem(413, "too_many_nodes");
}

#[test]
fn the_catalogue_comes_in_pages_newest_first() {
    let server = Server::start();
    for name in 1..=5 {
        server.post(&format!("/v1/graphs?name={name}"), TRIANGLES).json();
    }
    let (mut pages, mut query) = (Vec::new(), String::new());
    loop {
        let page = server.get(&format!("/v1/graphs?limit=2{query}")).json();
        pages.push(column::<String>(&page["graphs"], "name").concat());
        let Value::String(next) = &page["next"] else { break };
        query = format!("&after={next}");
    }
    assert_eq!(pages, ["54", "32", "1"]);
}
