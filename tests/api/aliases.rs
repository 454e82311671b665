//! Aliases and expiry, as one client sees them.

use reqwest::Method;
use serde_json::{Value, json};

use crate::support::{Answer, Server, eventually, send};
use crate::{TRIANGLES, assert_mentions, column};

/// Returns the id of the new graph, once it is ready.
fn store(server: &Server, path: &str, body: &'static str) -> String {
    server.post(&format!("/v1/graphs{path}&wait=50"), body).json()["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn point(server: &Server, alias: &str, graph: &str) -> Answer {
    server.put(&format!("/v1/aliases/{alias}"), json!({"graph": graph}).to_string())
}

#[test]
fn an_alias_answers_as_its_graph_and_no_cache_may_keep_that_unasked() {
    let server = Server::start();
    let id = store(&server, "?alias=live", TRIANGLES);
    for rest in ["", "/partitions/2?format=csv", "/edges", "/attributes", "/events", "/nodes/a"] {
        let address = format!("/v1/graphs/{id}{rest}");
        let direct = server.get(&address);
        for alias in ["@live", "%40liv%65"] {
            let answer = server.get(&format!("/v1/graphs/{alias}{rest}"));
            assert_eq!(
                (answer.text(), answer.header("etag")),
                (direct.text(), direct.header("etag"))
            );
            assert_eq!(answer.header("content-location"), Some(&*address));
            assert!(answer.header("cache-control").unwrap().contains("no-cache"), "{rest}");
        }
    }
    let unknown = server.get("/v1/graphs/@other/edges");
    unknown.problem(404, "alias_not_found");
    assert_eq!(unknown.header("cache-control"), Some("private, no-cache"));

    let path = "/v1/graphs/@live/partitions/2";
    let tag = server.get(path).header("etag").unwrap().to_owned();
    let revalidate = || send(server.request(Method::GET, path).header("if-none-match", &tag));
    assert_eq!(revalidate().status, 304);
    store(&server, "/@live/changes?alias=live", "f g");
    assert_eq!(revalidate().json()["nodes"][6], "g");
    assert_eq!(server.get("/v1/graphs/@live").json()["previous"], *id);
    store(&server, "/@live/partitions/2/clusters/0/graph?alias=part", "");
    assert_eq!(
        server.get("/v1/graphs/@part").json()["parent"]["graph"],
        server.get("/v1/graphs/@live").json()["id"]
    );
}

#[test]
fn aliases_are_set_listed_and_removed_and_hold_their_graphs() {
    let server = Server::start();
    let [old, new] = ["a b", "a c"].map(|edges| server.upload(edges));
    assert_eq!(point(&server, "b", &old).json()["previous"], Value::Null);
    point(&server, "a", "@b").json();
    let moved = point(&server, "b", &new).json();
    assert_eq!([&moved["name"], &moved["graph"], &moved["previous"]], ["b", &new, &old]);
    assert_eq!(
        (&point(&server, "b", &new).json(), &server.get("/v1/aliases/b").json()),
        (&moved, &moved)
    );
    let first = server.get("/v1/aliases?limit=1").json();
    assert_eq!(
        (column::<String>(&first["aliases"], "graph"), &first["next"]),
        (vec![old.clone()], &json!("a"))
    );
    assert_eq!(
        server.get("/v1/aliases?limit=1&after=a").json(),
        json!({"aliases": [moved], "next": null})
    );

    let path = format!("/v1/graphs/{old}");
    for path in [&path, "/v1/graphs/@a"] {
        assert_mentions(&server.delete(path).problem(409, "graph_aliased"), "@a; first point");
    }
    assert_eq!(server.delete("/v1/aliases/a").status, 204);
    server.delete("/v1/aliases/a").problem(404, "alias_not_found");
    assert_eq!(server.delete(&path).status, 204);
    point(&server, "a", &old).problem(404, "graph_not_found");
}

#[test]
fn bad_aliases_and_times_are_refused() {
    let server = Server::with(&["--role", "api"]);
    let queued = server.post("/v1/graphs?alias=soon", TRIANGLES).json();
    let id = queued["id"].as_str().unwrap();
    assert_eq!(queued["expires_at"], Value::Null);
    server.get("/v1/graphs/@soon").problem(404, "alias_not_found");
    point(&server, "now", id).problem(409, "not_ready");
    for name in ["@soon", "a%20b", "a%00", &"a".repeat(101)] {
        point(&server, name, id).problem(400, "invalid_parameter");
        server.get(&format!("/v1/graphs/@{name}")).problem(404, "alias_not_found");
    }
    for query in ["alias=", "alias=a/b", "ttl=0", "ttl=-1", "ttl=1h", "ttl=99999999999"] {
        server.post(&format!("/v1/graphs?{query}"), TRIANGLES).problem(400, "invalid_parameter");
    }
    for body in ["", "{}", r#"{"graph": 1}"#, r#"{"graph": "a", "ttl": 1}"#] {
        server.put("/v1/aliases/now", body).problem(400, "invalid_body");
    }
    server.put("/v1/aliases/now", " ".repeat(2000)).problem(413, "body_too_large");
}

#[test]
fn a_graph_expires_unless_it_is_renewed_or_an_alias_holds_it() {
    let server = Server::start();
    let held = store(&server, "?ttl=1&alias=held", "a b");
    let [renewed, kept] = [("?ttl=3600", "a c"), ("?name=", "a d")].map(|(again, edges)| {
        server.post("/v1/graphs?ttl=1", edges).json();
        store(&server, again, edges)
    });
    let brief = server.post("/v1/graphs?ttl=1", "a e").json();
    assert!(brief["expires_at"].as_str() > brief["created_at"].as_str());
    let graph = |id: &str| server.get(&format!("/v1/graphs/{id}"));
    let expires = |id| eventually("the graph expires", || (graph(id).status == 404).then_some(()));
    expires(brief["id"].as_str().unwrap());
    assert_eq!(
        [&held, &renewed, &kept].map(|id| graph(id).json()["expires_at"].is_string()),
        [true, true, false]
    );
    server.delete("/v1/aliases/held");
    expires(&held);
}
