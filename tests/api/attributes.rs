//! Where attributes go once a graph has them.

use serde_json::json;

use crate::support::{Server, graphs};
use crate::{Served, TRIANGLES, parquet_rows};

const TEAMS: &str = "id,team,age\na,red,31\nb,red,4.5\nc,red,\nd,blue,52\ne,blue,-1\nf,,60\n";

fn described() -> Served {
    let served = Served::new(TRIANGLES);
    served.describe("", TEAMS).json();
    served
}

/// The graph that an answer has stored, on the same server.
fn follow(served: Served, rest: &str, body: &'static str) -> Served {
    let id = served.post(rest, body).json()["id"].take();
    Served { path: format!("/v1/graphs/{}", id.as_str().unwrap()), ..served }
}

#[test]
fn they_are_replaced_and_removed_and_no_partition_changes() {
    let served = Served::new(TRIANGLES);
    let tag = |rest| served.get(rest).header("etag").unwrap().to_owned();
    let tags = || ["partitions/2", "partitions/2?size_by=degree", "partitions/2/profile"].map(tag);
    let (none, before) = (served.json("attributes"), tags());
    assert_eq!(none, json!({"matched": 0, "unmatched": 0, "columns": [], "warnings": []}));

    let answer = served.describe("", TEAMS).json();
    let columns = json!([
        {"name": "team", "type": "category", "missing": 1, "distinct": 2}, {"name": "age", "type": "number", "missing": 1}
    ]);
    assert_eq!((&answer["matched"], &answer["columns"]), (&json!(6), &columns));
    assert_eq!(served.json("attributes"), answer);
    assert_eq!(served.server.get(&served.path).json()["attributes"]["columns"], columns);
    let after = tags();
    assert!(after[..2] == before[..2] && after[2] != before[2]);

    served.describe("", "id,floor\nf,x\n").json();
    assert_eq!(served.attributes(), json!({"floor": [null, null, null, null, null, "x"]}));
    assert_eq!(served.server.delete(&format!("{}/attributes", served.path)).status, 204);
    assert_eq!((served.json("attributes"), served.attributes(), tags()), (none, json!({}), before));
    served
        .server
        .put(&format!("/v1/graphs/{:032}/attributes", 0), TEAMS)
        .problem(404, "graph_not_found");
}

#[test]
fn they_can_be_set_before_the_graph_is_built() {
    let server = Server::with(&["--role", "api"]);
    for (query, file) in [("", TRIANGLES), ("?kind=points", "id,x\na,1\nb,2\nz,3\n")] {
        let stored = server.post(&format!("/v1/graphs{query}"), file);
        let answer =
            server.put(&format!("{}/attributes", stored.header("location").unwrap()), TEAMS);
        assert!(answer.json()["matched"].as_u64() >= Some(2));
    }
}

#[test]
fn an_upload_brings_its_own_and_a_repeated_one_undoes_nothing() {
    let file = |team: &str| {
        format!(r#"{{"nodes": [{{"id": "a", "team": {team}}}, "b"], "edges": [["a", "b"]]}}"#)
    };
    let served = Served::new(file("null"));
    let teams_after = |file: String| {
        assert_eq!(format!("/v1/graphs/{}", served.server.upload(file)), served.path);
        served.attributes()["team"].take()
    };
    assert_eq!(teams_after(file("\"red\"")), json!(["red", null]));
    assert_eq!(teams_after(file("null")), json!(["red", null]));
    served.describe("", "id,team\nb,green\n").json();
    assert_eq!(teams_after(file("\"red\"")), json!([null, "green"]));
    assert_eq!(teams_after(file("\"blue\"")), json!(["blue", null]));
}

#[test]
fn members_and_nodes_carry_them_on_request() {
    let served = described();
    let cluster = served.json("nodes/d?k=2")["clusters"][0]["cluster"].take();
    let members = format!("partitions/2/clusters/{cluster}");
    assert!(
        served.json(&members).get("attributes").is_none()
            && served.json("nodes/d").get("attributes").is_none()
    );
    let expected = json!({"team": ["blue", "blue", null], "age": [52, -1, 60]});
    assert_eq!(served.json(&format!("{members}?include=attributes"))["attributes"], expected);
    let labelled = served.post("clusters/1?include=attributes", "node,k2\na,0\nf,1\n").json();
    assert_eq!(labelled["attributes"], expected);
    let own = json!({"team": "red", "age": null});
    assert_eq!(served.json("nodes/c?include=attributes")["attributes"], own);
    assert_eq!(served.json("nodes?q=c&include=attributes")["nodes"][0]["attributes"], own);
}

#[test]
fn exports_carry_them_as_text_under_names_of_their_own() {
    let served = Served::new("a b\n");
    let table = "id,\"=x,\"\"<y>\",k1,label,size\na,=1+1,</data>&,A,-2.5\nb,\"p\nq\",,B,\n";
    served.describe("?header=true&id=id", table).json();
    let csv = served.get("partitions/1?format=csv&include=attributes");
    assert_eq!(
        csv.text(),
        "node,k1,\"'=x,\"\"<y>\",attribute_k1,label,size\na,0,\"'=1+1\",</data>&,A,-2.5\nb,0,\"p\nq\",,B,\n"
    );
    let rows = parquet_rows(served.get("levels?k=1&format=parquet&include=attributes").body);
    assert_eq!(
        rows[0],
        r#"{node: "a", level0: 0, =x,"<y>: "=1+1", k1: "</data>&", label: "A", size: -2.5E0}"#
    );

    let graphml = served.get("partitions/1?format=graphml&include=attributes").text().to_owned();
    let again = Served { path: format!("/v1/graphs/{}", served.server.upload(graphml)), ..served };
    let expected = json!({
        "k1": ["0", "0"], "=x,\"<y>": ["=1+1", "p\nq"], "attribute_k1": ["</data>&", null],
        "attribute_label": ["A", "B"], "size": [-2.5, null],
    });
    assert_eq!(again.attributes(), expected);
}

#[test]
fn parts_and_stored_clusters_have_those_of_their_nodes() {
    let served = described();
    let cluster = served.json("nodes/d?k=2")["clusters"][0]["cluster"].take();
    let of = |part: &str| {
        served.json(&format!("partitions/1?include=attributes&{part}"))["attributes"]["age"].take()
    };
    assert_eq!(of("around=c"), json!([31, 4.5, null, 52]));
    assert_eq!(of(&format!("within=k:2,cluster:{cluster}")), json!([52, -1, 60]));
    assert_eq!(of("around=d&within=k:1,cluster:0"), json!([null, 52, -1, 60]));
    served.describe("", "id,age\nd,1\ne,2\n").json();
    assert_eq!(of("around=c"), json!([null, null, null, 1]));

    let stored = follow(served, &format!("partitions/2/clusters/{cluster}/graph?wait=60"), "");
    assert_eq!(stored.attributes(), json!({"age": [1, 2, null]}));
}

#[test]
fn changes_carry_them_along_and_may_bring_more() {
    let changes = r#"{"remove": {"nodes": ["b"]},
        "add": {"nodes": [{"id": "z", "team": "green", "floor": "top"}, {"id": "c", "age": 7}], "edges": [["z", "a"]]}}"#;
    let changed = follow(described(), "changes?wait=60", changes);
    let expected = json!({
        "team": ["red", "red", "blue", "blue", null, "green"], "age": [31, 7, 52, -1, 60, null],
        "floor": [null, null, null, null, null, "top"],
    });
    assert_eq!(changed.attributes(), expected);
    assert_eq!(
        follow(changed, "changes?wait=60&keep_attributes=false", "y z\n").attributes(),
        json!({})
    );

    let server = Server::start();
    let id = server
        .post("/v1/graphs?kind=points&wait=60", "id,x,y,kind\np,1,2,u\nq,3,4,v\n")
        .json()["id"]
        .take();
    let points = Served { path: format!("/v1/graphs/{}", id.as_str().unwrap()), server };
    let points = follow(points, "changes?wait=60", "id,kind,Y,X\nr,w,6,5\n");
    let points = follow(points, "changes?wait=60", r#"{"remove": {"nodes": ["p"]}}"#);
    assert_eq!(points.attributes(), json!({"kind": ["v", "w"], "x": [3, 5], "y": [4, 6]}));
}

#[test]
fn a_reader_sees_one_whole_version_while_they_are_replaced() {
    let served = Served::new(graphs::ring_of_cliques(4, 5));
    let table = |round: usize| {
        (0..20).fold("id,size".to_owned(), |table, node| format!("{table}\n{node},{round}"))
    };
    served.describe("", table(1)).json();
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for round in 2..40 {
                served.describe("", table(round)).json();
                assert_eq!(served.attributes()["size"][0], round);
            }
        });
        while !writer.is_finished() {
            let answer = served.json("partitions/4?size_by=size&include=clusters,attributes");
            assert_eq!(
                answer["clusters"][0]["load"].as_f64(),
                answer["attributes"]["size"][0].as_f64().map(|it| 5.0 * it)
            );
        }
    });
}
