//! The media types of answers, and the charsets of bodies.

use encoding_rs::ISO_8859_15;
use reqwest::Method;
use reqwest::blocking::multipart::{Form, Part};
use serde_json::json;

use crate::support::{Server, send};
use crate::{Served, TRIANGLES, assert_mentions};

#[test]
fn accept_chooses_by_wildcards_and_among_all_formats() {
    let served = Served::new(TRIANGLES);
    for (accept, format) in [("text/*", "csv"), ("application/graphml+xml", "graphml")] {
        let chosen = served.get_with("partitions/2", "accept", accept);
        let named = served.get(&format!("partitions/2?format={format}"));
        assert_eq!(chosen.header("content-type"), named.header("content-type"));
        assert_eq!(chosen.body, named.body);
    }
}

#[test]
fn the_charset_of_a_body_or_a_field_is_honoured() {
    let server = Server::start();
    let post = |path: &str, text: &str, as_form: bool, charset: &str| {
        let (body, media) =
            (ISO_8859_15.encode(text).0.into_owned(), format!("text/csv; {charset}"));
        let request = server.request(Method::POST, path);
        send(if as_form {
            request.multipart(Form::new().part("file", Part::bytes(body).mime_str(&media).unwrap()))
        } else {
            request.header("content-type", media).body(body)
        })
    };
    for as_form in [false, true] {
        let (edges, charset) = ("from,to\n5€,cœur\n", "charset=ISO-8859-15");
        let graph = post("/v1/graphs?wait=60", edges, as_form, charset).json();
        assert_eq!(graph["input"]["first_edges"], json!([["5€", "cœur", 1.0]]));

        let path = format!("/v1/graphs/{}/partitions?refine=none", graph["id"].as_str().unwrap());
        assert_eq!(post(&path, "node,label\n5€,0\ncœur,1\n", as_form, charset).json()["k"], 2);

        let unknown = post("/v1/graphs", edges, as_form, "charset=klingon");
        assert_mentions(&unknown.problem(400, "unknown_encoding"), "Content-Type");
    }
}
