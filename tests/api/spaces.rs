//! Spaces, their quotas and their keys.

use std::fs;

use reqwest::Method;
use serde_json::{Value, json};

use crate::support::{Answer, Caller, Database, Teams, eventually, graphs};
use crate::{TRIANGLES, assert_mentions, column};

const POINTS: &str = "id,x,y\na,0,0\nb,0,1\nc,1,0\nd,9,9\ne,9,8\nf,8,9\n";

fn id_of(answer: &Answer) -> String {
    answer.json()["id"].as_str().unwrap().to_owned()
}

/// The method and the path of each operation in `openapi.yaml`.
fn operations() -> Vec<(Method, &'static str)> {
    crate::document::operations().into_iter().map(|it| (it.method, it.path)).collect()
}

/// Makes a sound request of an operation, about the graph of [`POINTS`] that is called `graph`.
fn ask(caller: Caller, (method, route): &(Method, &str), graph: &str) -> Answer {
    let values =
        [("{id}", graph), ("{k}", "2"), ("{c}", "0"), ("{node}", "a"), ("{alias}", "secret")];
    let path =
        values.iter().fold(route.to_string(), |path, (name, value)| path.replace(name, value));
    let labels = "node,cluster\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n";
    let (query, body) = match (method.as_str(), route.rsplit('/').next().unwrap()) {
        ("GET", "partitions") => ("?k=2,3", String::new()),
        ("GET" | "DELETE", _) => ("", String::new()),
        (_, "{alias}") => ("", json!({"graph": graph}).to_string()),
        (_, "graphs") => ("", TRIANGLES.to_owned()),
        (_, "assign" | "changes") => ("", "id,x,y\nz,2,2\n".to_owned()),
        (_, "levels") => ("", labels.replace("cluster", "level0")),
        _ => ("", labels.to_owned()),
    };
    caller.call(method.clone(), &format!("{path}{query}"), body)
}

#[test]
fn no_route_shows_anything_of_another_space() {
    let teams = Teams::default();
    let server = teams.serve(&Database::fresh(), &[]);
    let keys = [("red", "red-secret"), ("default", "old-secret"), ("blue", "blue-secret")];
    let operations = operations();
    assert!(operations.len() > 30);
    for (space, key) in keys.into_iter().take(2) {
        let (owner, name) = (Caller(&server, key), format!("secret-of-{space}"));
        let upload = || {
            id_of(
                &owner.upload(&format!("kind=points&neighbors=2&alias=secret&name={name}"), POINTS),
            )
        };
        for operation in &operations {
            let (id, takes_a_name) = (upload(), operation.1.contains('{'));
            // The owner's answer shows that the request is sound, and fills the cache.
            if takes_a_name && operation.0 != Method::DELETE {
                let answer = ask(owner, operation, &id);
                assert!(answer.status < 300, "{operation:?}: {}", answer.text());
            }
            for stranger in keys.into_iter().filter(|it| it.1 != key) {
                let stranger = Caller(&server, stranger.1);
                if !takes_a_name {
                    let answer = ask(stranger, operation, &id);
                    assert!(
                        !answer.text().contains(&id) && !answer.text().contains(&name),
                        "{operation:?}"
                    );
                    continue;
                }
                for graph in
                    [&id, "@secret", &format!("{space}%2F{id}"), &format!("@{space}%2Fsecret")]
                {
                    let answer = ask(stranger, operation, graph);
                    assert_eq!(answer.status, 404, "{operation:?} on {graph}: {}", answer.text());
                }
                let unknown = "0".repeat(32);
                let absent = ask(stranger, operation, &unknown).text().replace(&unknown, &id);
                assert_eq!(ask(stranger, operation, &id).text(), absent, "{operation:?}");
            }
            assert_eq!(id_of(&owner.get("/v1/graphs/@secret")), id);
        }
        assert_eq!(owner.delete("/v1/aliases/secret").status, 204);
    }
    Caller(&server, "red-secret").get("/metrics").problem(403, "default_space_only");
}

#[test]
fn a_repeated_upload_and_a_cursor_tell_nothing_of_other_spaces() {
    let teams = Teams::default();
    let server = teams.serve(&Database::fresh(), &[]);
    let [red, blue] = ["red-secret", "blue-secret"].map(|key| Caller(&server, key));
    let [(own, cursor), twin] = [red, blue].map(|team| {
        let uploads = ["a", "b", "c"].map(|name| team.upload(&format!("name={name}"), TRIANGLES));
        assert!(uploads.iter().all(|answer| answer.status == 201));
        (id_of(&uploads[0]), team.get("/v1/graphs?limit=2").json()["next"].take())
    });
    assert_eq!((&own, &cursor), (&twin.0, &twin.1));

    let path = format!("/v1/graphs/{own}");
    red.call(Method::PUT, &format!("{path}/attributes"), "id,team\na,x\nb,x\n").json();
    let values = |team: Caller| {
        team.get(&format!("{path}/partitions/1?include=attributes")).text().contains("team")
    };
    assert!(values(red) && !values(blue));
    assert_eq!(blue.delete(&path).status, 204);
    let rest =
        |team: Caller| team.get(&format!("/v1/graphs?after={}", cursor.as_str().unwrap())).json();
    assert_eq!(
        (column::<String>(&rest(red)["graphs"], "id"), &rest(blue)["graphs"]),
        (vec![own], &json!([]))
    );
}

#[test]
fn the_catalogue_filters_by_name() {
    let server = crate::Server::start();
    for (name, edges) in [("day", "a b"), ("daylight", "a b"), ("day", "a c"), ("it's", "a b")] {
        server.post(&format!("/v1/graphs?name={name}"), edges).json();
    }
    let page = |query: &str| server.get(&format!("/v1/graphs?{query}")).json();
    let first = page("name=day&limit=1");
    let second = page(&format!("name=day&after={}", first["next"].as_str().unwrap()));
    let names = [first, second, page("name=it's"), page("name=%25")]
        .map(|it| column::<String>(&it["graphs"], "name"));
    assert_eq!(names, [&["day"][..], &["day"], &["it's"], &[]]);
    server.get("/v1/graphs?name=%00").problem(400, "invalid_parameter");
}

#[test]
fn a_quota_counts_all_that_a_space_stores_and_stops_only_what_adds_to_it() {
    let teams = Teams::default();
    let server = teams.serve(&Database::fresh(), &["--space-quota", "40000"]);
    let [red, blue, viewer] =
        ["red-secret", "blue-secret", "red-viewer"].map(|key| Caller(&server, key));
    let ring = graphs::ring_of_cliques(200, 4);
    let graph = red.upload("alias=ring", ring.clone()).json();
    let size = graph["stored_bytes"].as_u64().unwrap();
    let expected = json!({
        "name": "red", "stored_bytes": size + 256, "quota_bytes": 40000, "graph_count": 1, "alias_count": 1
    });
    assert_eq!(viewer.space(), expected);

    let notes: String = (0..800).map(|node| format!("{node},{node:x<40}\n")).collect();
    for (method, path, body) in [
        (Method::POST, "?name=again", ring.clone()),
        (Method::POST, "/@ring/changes", "0 new".to_owned()),
        (Method::POST, "/@ring/partitions/1/clusters/0/graph", String::new()),
        (Method::PUT, "/@ring/attributes", format!("id,note\n{notes}")),
    ] {
        let problem =
            red.call(method, &format!("/v1/graphs{path}"), body).problem(507, "quota_exceeded");
        assert_mentions(&problem, "--space-quota");
    }
    assert_eq!(viewer.get("/v1/graphs/@ring/partitions/4?objective=modularity").json()["k"], 4);
    assert_eq!(
        (red.upload("", ring.clone()).status, blue.upload("", ring.clone()).status),
        (200, 201)
    );
    assert_eq!(viewer.space(), expected);

    let stored = || viewer.space()["stored_bytes"].as_u64().unwrap();
    red.call(Method::PUT, "/v1/graphs/@ring/attributes", "id,team\n0,x\n1,y\n").json();
    assert!(stored() > size + 256 + 800);
    let alias =
        |number| red.call(Method::PUT, &format!("/v1/aliases/{number}"), r#"{"graph": "@ring"}"#);
    (0..200).map(alias).find(|answer| answer.status != 200).unwrap().problem(507, "quota_exceeded");
    assert!((40000 - 256..=40000).contains(&stored()));
    for alias in column::<String>(&red.get("/v1/aliases").json()["aliases"], "name") {
        red.delete(&format!("/v1/aliases/{alias}"));
    }
    red.delete(&format!("/v1/graphs/{}", graph["id"].as_str().unwrap()));
    assert_eq!((stored(), red.upload("name=again", ring).status), (0, 201));
}

#[test]
fn the_log_names_the_space_and_the_key_by_its_hash() {
    let teams = Teams::default();
    let server = teams.serve(&Database::fresh(), &["--log-format", "json"]);
    Caller(&server, "red-viewer").upload("", TRIANGLES).problem(403, "read_only_key");
    let log = server.log();
    let mut lines = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let span = lines.find(|line| line["status"] == 403).unwrap()["span"].take();
    // As `printf red-viewer | sha256sum` begins.
    assert_eq!([&span["space"], &span["key"]], ["red", "bc2d40a1"]);
    assert!(!log.contains("red-viewer"));
}

#[test]
fn the_keys_follow_their_file_unless_that_is_bad() {
    let teams = Teams::default();
    let server = teams.serve(&Database::fresh(), &["--read-keys", "fixed"]);
    let status = |key| Caller(&server, key).get("/v1/graphs").status;
    fs::write(&teams.0, "write next-secret red\nwrite blue-secret blue\n").unwrap();
    eventually("the key is revoked", || (status("red-secret") == 401).then_some(()));
    assert_eq!(Caller(&server, "next-secret").space()["name"], "red");

    for (text, fault) in [
        (Some("write blue-secret blue\nread blue-secret red\n"), "line 2 of"),
        (Some("write red-secret no/space\n"), "its space cannot be used"),
        (Some(""), "holds no key"),
        (None, "cannot read the keys file"),
    ] {
        text.map_or_else(|| fs::remove_file(&teams.0), |text| fs::write(&teams.0, text)).unwrap();
        eventually(fault, || server.log().contains(fault).then_some(()));
        assert_eq!(["next-secret", "fixed", "red-secret"].map(status), [200, 200, 401]);
    }
    assert!(Caller(&server, "fixed").get("/metrics").text().contains("ganc_keys_file_valid 0"));
    fs::write(&teams.0, Teams::KEYS).unwrap();
    eventually("the key is back", || (status("red-secret") == 200).then_some(()));
    assert!(!server.log().contains("-secret"));
}
