//! Uploads of points.

use serde_json::json;

use crate::support::{Server, graphs};
use crate::{assert_mentions, list};

#[test]
fn points_become_a_graph_like_any_other() {
    let (server, table) = (Server::start(), graphs::two_clouds(60, 3));
    let graph =
        server.post("/v1/graphs?kind=points&neighbors=5&columns=x0,x2&wait=60", table).json();
    assert_eq!(
        [&graph["status"], &graph["node_count"], &graph["components"]],
        [&json!("ready"), &json!(60), &json!(2)]
    );
    let input = &graph["input"];
    assert_eq!(
        (&input["kind"], &input["id"], &input["neighbors"]),
        (&json!("points"), &json!("id"), &json!(5))
    );
    assert_eq!(
        (&input["columns"], &input["unused_columns"]),
        (&json!(["x0", "x2"]), &json!(["x1"]))
    );
    assert!(graph["timings"]["search_ms"].is_number(), "{graph}");

    let path = format!("/v1/graphs/{}", graph["id"].as_str().unwrap());
    for query in ["", "?objective=modularity"] {
        let labels: Vec<u32> =
            list(&server.get(&format!("{path}/partitions/2{query}")).json()["labels"]);
        assert!(labels[0] != labels[1] && labels.chunks(2).all(|pair| pair == &labels[..2]));
    }
    let part = server.post(&format!("{path}/partitions/2/clusters/0/graph?wait=60"), "").json();
    assert_eq!((&part["node_count"], part["timings"].get("search_ms")), (&json!(30), None));
}

#[test]
fn the_same_points_with_the_same_neighbours_are_one_resource() {
    let (server, table) = (Server::start(), graphs::two_clouds(20, 2));
    let upload = |query: &str, body: &str| {
        server.post(&format!("/v1/graphs?kind=points&{query}"), body.to_owned())
    };
    let first = upload("", &table).json();
    let again = upload("neighbors=15", &table.replace(',', ";"));
    assert_eq!((again.status, &again.json()["id"]), (200, &first["id"]));
    for other in ["neighbors=3", "metric=cosine", "standardize=true"] {
        assert_ne!(upload(other, &table).json()["id"], first["id"], "{other}");
    }
}

#[test]
fn refusals_name_the_way_out_and_store_nothing() {
    let server = Server::with(&["--max-points", "30", "--max-dimensions", "4"]);
    let post = |query: &str, body: String| server.post(&format!("/v1/graphs?{query}"), body);
    let unmarked = post("", graphs::two_clouds(20, 2)).problem(422, "ambiguous_file");
    assert!(
        list::<serde_json::Value>(&unmarked["remedies"])
            .contains(&json!({"parameter": "kind", "value": "points"}))
    );
    let missing =
        post("kind=points", graphs::two_clouds(20, 2) + "z,1,\n").problem(422, "bad_point");
    assert_eq!(missing["line"], 22);
    post("kind=points", graphs::two_clouds(31, 2)).problem(413, "too_many_points");
    post("kind=points", graphs::two_clouds(20, 5)).problem(413, "too_many_dimensions");
    assert_mentions(
        &post("id=a", "a b\n".into()).problem(422, "invalid_combination"),
        "kind=points",
    );
    post("kind=points&neighbors=1001", "1,2\n".into()).problem(400, "invalid_parameter");
    assert_eq!(server.get("/v1/graphs").json()["graphs"], json!([]));
}
