//! Uploads of points.

use serde_json::json;

use crate::support::{Server, graphs};
use crate::{Served, TRIANGLES, assert_mentions, column, list, parquet_rows};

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
        [[0.0, 0.0], [0.85, 0.0], [9.0, 0.0], [9.85, 0.0], [0.0, 30.0], [0.85, 30.0]][at % 6]
    };
    for (table, components, k) in [(scattered(4000, moons), 1, 2), (scattered(1800, pairs), 3, 6)] {
        let graph = server.post("/v1/graphs?kind=points&wait=60", table).json();
        assert_eq!([&graph["components"], &graph["suggested_k"]], [components, k]);
        let curve = server.get(&format!("/v1/graphs/{}/curve", graph["id"].as_str().unwrap()));
        let curve = curve.json();
        let separation: Vec<f64> = list(&curve["separation"]);
        assert_eq!(list::<f64>(&curve["contrast"]).len(), separation.len());
        let highest = (2..).zip(separation).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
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

/// Two groups of 100 points around x = 0 and x = 5, and then one far from both.
fn groups_and_a_stray(kind: &str) -> Served {
    let table =
        scattered(201, |at, _| if at == 200 { [2.0, 30.0] } else { [5.0 * (at % 2) as f64, 0.0] });
    let point = |row: &str| row.split(',').map(|it| it.parse().unwrap()).collect::<Vec<f64>>();
    let rows: Vec<_> = table.lines().skip(1).map(point).collect();
    let pairs = (0..rows.len()).flat_map(|u| (0..u).map(move |v| (v, u)));
    let distance = |(u, v): (usize, usize)| {
        format!("{u} {v} {}\n", (rows[u][0] - rows[v][0]).hypot(rows[u][1] - rows[v][1]))
    };
    let (server, body) = (
        Server::start(),
        if kind == "points" { table.clone() } else { pairs.map(distance).collect() },
    );
    let graph = server.post(&format!("/v1/graphs?kind={kind}&wait=60"), body).json();
    Served { server, path: format!("/v1/graphs/{}", graph["id"].as_str().unwrap()) }
}

#[test]
fn outliers_have_no_label_and_the_clusters_are_among_the_others() {
    for served in ["points", "distances"].map(groups_and_a_stray) {
        assert!(served.json("partitions/2").get("outliers").is_none());
        for query in ["auto?", "2?objective=modularity&", "2?balance=0.5&", "2?max_size=110&"] {
            let partition = served.json(&format!("partitions/{query}outliers=true"));
            let labels: Vec<Option<u32>> = list(&partition["labels"]);
            let outliers = labels.iter().filter(|label| label.is_none()).count();
            assert!(
                labels[200].is_none() && outliers < 5 && partition["outliers"] == outliers,
                "{partition}"
            );
            assert!(
                (0..200).all(|at| labels[at].is_none() || labels[at] == labels[at % 2])
                    && labels[0] != labels[1]
            );
        }
        let sizes: Vec<usize> =
            column(&served.json("partitions/2?outliers=true")["clusters"], "size");
        assert_eq!(
            served.json("figures?within=k:2,cluster:1,outliers:true")["node_count"],
            sizes[1]
        );
        assert!(served.get("levels?outliers=true&max_size=30&format=csv").text().ends_with(",\n"));
        served.get("partitions/201?outliers=true").problem(422, "k_out_of_range");
    }
    let refusal =
        Served::new(TRIANGLES).get("partitions/2?outliers=true").problem(422, "impossible_request");
    assert_eq!(refusal["remedies"], json!([{"parameter": "outliers", "value": null}]));
}

#[test]
fn strength_is_the_share_of_a_node_s_weight_in_its_own_cluster() {
    let served = Served::new("a b 1\nb c 2\nc a 1\nc d 1\nd e 1\ne f 1\nf d 2\nx y 1\n");
    let query = "components=largest&include=strength";
    let partition = served.json(&format!("partitions/2?{query},clusters"));
    assert_eq!(partition["strength"], json!([1.0, 1.0, 0.75, 0.75, 1.0, 1.0, null, null]));
    assert_eq!(column::<String>(&partition["clusters"], "central_node").len(), 2);

    let table = served.get(&format!("partitions/2?{query}&format=csv"));
    let label = &served.json("partitions/2?components=largest")["labels"][0];
    let start = format!("node,k2,strength\na,{label},1.0\nb,{label},1.0\nc,{label},0.75\n");
    assert!(table.text().starts_with(&start) && table.text().ends_with("y,,\n"));
    let several = served.get(&format!("partitions?k=1,2&{query}&format=parquet"));
    assert_eq!(
        parquet_rows(several.body)[2],
        format!(r#"{{node: "c", k1: 0, k2: {label}, strength_k1: 1.0, strength_k2: 0.75}}"#)
    );
    let graphml = served.get(&format!("partitions/2?{query}&format=graphml"));
    assert!(graphml.text().contains(r#"<data key="strength">0.75</data>"#));
    // Its own table is still read as labels.
    for body in [table.body, graphml.body] {
        let again = served.post("partitions?components=largest&refine=none", body).json();
        assert_eq!((&again["k"], &again["moved"]), (&json!(2), &json!(0)));
    }
}

#[test]
fn new_points_are_assigned_and_nothing_is_stored() {
    let served = groups_and_a_stray("points");
    let partition = served.json("partitions/2?include=labels,strength");
    let [left, right] = [0, 1].map(|at| partition["labels"][at].clone());
    let new = "name,y,x\np,0.1,0.1\nq,0,4.9\nr,-20,4\n";
    let assigned = served.post("partitions/2/assign", new).json();
    assert_eq!(
        [&assigned["nodes"], &assigned["labels"]],
        [&json!(["p", "q", "r"]), &json!([left, right, right])]
    );
    assert_eq!(assigned["strength"][0], 1.0);

    let labels = &served.json("partitions/2?outliers=true")["labels"];
    let table = served.post("partitions/auto/assign?outliers=true&format=csv", new);
    assert_eq!(
        table.text(),
        format!("node,k2,strength\np,{},1.0\nq,{},1.0\nr,,\n", labels[0], labels[1])
    );
    let one = served.post("partitions/2/assign", "[5.0, 0.2]").json();
    assert_eq!(one["labels"], json!([right]));

    let own = served.json("points")["points"].to_string();
    let (again, fine) = (
        served.post("partitions/20/assign", own).json(),
        served.json("partitions/20?include=labels,strength"),
    );
    assert_eq!([&again["labels"], &again["strength"]], [&fine["labels"], &fine["strength"]]);
    let inside = served.post("partitions/1/assign?within=k:2,cluster:1", new).json();
    assert_eq!(inside["labels"], json!([0, 0, 0]));
    assert_eq!(
        list::<serde_json::Value>(&served.server.get("/v1/graphs").json()["graphs"]).len(),
        1
    );
}

#[test]
fn new_points_that_cannot_be_assigned_are_refused() {
    let served = groups_and_a_stray("points");
    let post = |query: &str, body: &str| {
        served.post(&format!("partitions/2/assign?{query}"), body.to_owned())
    };
    assert_mentions(&post("", "[[1, 2, 3]]").problem(422, "incompatible_changes"), "3 coordinates");
    assert_eq!(post("", "x,y\n1,2\n3,NaN\n").problem(422, "bad_point")["line"], 3);
    assert_eq!(post("bad_edges=skip", "x,y\n1,NaN\n3,1\n").json()["nodes"], json!(["1"]));
    post("format=graphml", "[[1, 2]]").problem(422, "invalid_combination");
    post("", &"1.5,2.5\n".repeat(100_001)).problem(413, "too_many_points");
    groups_and_a_stray("distances")
        .post("partitions/2/assign", "[[1, 2]]")
        .problem(422, "no_points");
}

#[test]
fn further_points_stand_in_columns_if_the_first_did() {
    let server = Server::start();
    let post = |path: &str, body: &'static str| server.post(path, body).json();
    let first = "gene,a,b,c,d\ng1,0.5,0.6,9.5,9.6\ng2,0.1,0.3,0.1,0.3\n";
    let graph = post("/v1/graphs?kind=points&transpose=true&neighbors=1&wait=60", first);
    let graph = format!("/v1/graphs/{}", graph["id"].as_str().unwrap());
    let labels = server.get(&format!("{graph}/partitions/2")).json()["labels"].take();

    // The rows are in another order.
    let more = "gene,e,f,g\ng2,0.2,0.2,0.3\ng1,9.4,0.4,9.3\n";
    let assigned = post(&format!("{graph}/partitions/2/assign"), more);
    assert_eq!(assigned["labels"], json!([labels[2], labels[0], labels[2]]));
    assert_eq!(post(&format!("{graph}/changes?dry_run=true"), more)["node_count"], 7);
    let one = post(&format!("{graph}/partitions/2/assign"), "[[0.4, 0.2]]");
    assert_eq!(one["labels"], json!([labels[0]]));
}
