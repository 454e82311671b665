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

/// A table of `count` points, each up to 0.5 to either side of the `place` of its number.
fn scattered(count: usize, place: impl Fn(usize, f64) -> [f64; 2]) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |at| {
        let [x, y] =
            place(at, rng.f64()).map(|it| it + (rng.f64() + rng.f64() + rng.f64()) / 3.0 - 0.5);
        format!("{x},{y}\n")
    };
    std::iter::once("x,y\n".to_owned()).chain((0..count).map(row)).collect()
}

#[test]
fn auto_follows_the_gaps_between_points() {
    let server = Server::start();
    let moons = |at: usize, along: f64| {
        let (y, x) = (along * std::f64::consts::PI).sin_cos();
        if at.is_multiple_of(2) { [1.7 * x, 1.7 * y] } else { [1.7 - 1.7 * x, 0.85 - 1.7 * y] }
    };
    // Three pairs of groups that touch, far from each other.
    let pairs = |at: usize, _| {
        [[0.0, 0.0], [0.8, 0.0], [9.0, 0.0], [9.8, 0.0], [0.0, 30.0], [0.8, 30.0]][at % 6]
    };
    for (table, components, k) in [(scattered(4000, moons), 1, 2), (scattered(1800, pairs), 3, 6)] {
        let graph = server.post("/v1/graphs?kind=points&wait=60", table).json();
        assert_eq!([&graph["components"], &graph["suggested_k"]], [components, k]);
        let curve = server.get(&format!("/v1/graphs/{}/curve", graph["id"].as_str().unwrap()));
        let curve = curve.json();
        let contrast: Vec<f64> = list(&curve["contrast"]);
        let highest = (2..).zip(contrast).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
        assert_eq!([&curve["peaks"][0]["k"], &json!(highest)], [k; 2]);
    }
}

#[test]
fn groups_without_an_edge_between_them_join_their_nearest() {
    let server = Server::start();
    // By size alone, the two small groups would go together.
    let table = scattered(500, |at, _| {
        [[0.0, 0.0, 5.0, 40.0, 40.0, 40.0, 0.0, 0.0, 45.0, 0.0][at % 10], 0.0]
    });
    let graph = server.post("/v1/graphs?kind=points&wait=60", table).json();
    assert_eq!(graph["components"], 4);
    for objective in ["ncut", "modularity"] {
        let id = graph["id"].as_str().unwrap();
        let partition = server.get(&format!("/v1/graphs/{id}/partitions/2?objective={objective}"));
        let labels: Vec<u32> = list(&partition.json()["labels"]);
        assert!(labels.chunks(10).all(|ten| ten == [0, 0, 0, 1, 1, 1, 0, 0, 1, 0]), "{objective}");
    }
}
