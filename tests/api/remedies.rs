//! Problems and warnings carry their remedies as data, and those work.

use serde_json::{Value, json};

use crate::{
    Served, TRIANGLES, list,
    support::{Server, graphs, send},
};

/// Each remedy as `parameter=value`, or as the parameter alone.
fn remedies(advice: &Value) -> Vec<String> {
    let spell = |remedy: Value| match (remedy["parameter"].as_str(), remedy["value"].as_str()) {
        (Some(parameter), Some(value)) => format!("{parameter}={value}"),
        (parameter, _) => parameter.unwrap().to_owned(),
    };
    list(&advice["remedies"]).into_iter().map(spell).collect()
}

#[test]
fn a_refused_request_names_the_parameters_to_change() {
    let served = Served::new(TRIANGLES);
    for (rest, expected) in [
        ("partitions/2?balance=0.5&refine=none", &["refine=best"][..]),
        ("partitions/2?max_k=3&select=refined", &["max_k", "select", "k=auto"]),
        ("partitions/2?format=csv&include=links", &["format=json"]),
        ("partitions/2?objective=best", &["objective"]),
        ("partitions/2?refien=none", &["refien"]),
        ("partitions", &["k"]),
        ("curve?min_k=4&max_k=3", &["min_k", "max_k"]),
        ("dendrogram?components=largest", &["top=50", "components"]),
        ("nodes/missing", &[]),
    ] {
        let problem = serde_json::from_slice(&served.get(rest).body).unwrap();
        assert_eq!(remedies(&problem), expected, "{rest}");
    }
}

#[test]
fn a_file_s_remedies_mend_it_and_its_warnings_are_stored_with_theirs() {
    let server = Server::start();
    let upload = |query: &str| {
        let request = server.request(reqwest::Method::POST, &format!("/v1/graphs?{query}"));
        send(request.body("a b 1\nb a 2\nb c 3\nc d header=true\n"))
    };
    let offered = remedies(&upload("").problem(422, "bad_weight"));
    assert_eq!(offered, ["bad_edges=skip", "weight=none"]);
    for remedy in offered {
        let id = upload(&remedy).json()["id"].take();
        let stored = server.get(&format!("/v1/graphs/{}", id.as_str().unwrap())).json();
        let last = list::<Value>(&stored["warnings"]).pop().unwrap();
        assert_eq!(last["remedies"], json!([{"parameter": "duplicates", "value": "max"}]));
    }
}

#[test]
fn each_remedy_of_a_partition_s_warnings_ends_its_warning() {
    let served = Served::new(graphs::ring_of_cliques(6, 5) + "x y\n");
    let warnings =
        |query: &str| list::<Value>(&served.json(&format!("partitions/2?{query}"))["warnings"]);
    let first = warnings("");
    let offered: Vec<_> = first.iter().map(remedies).collect();
    assert_eq!(offered, [&["components=largest"][..], &["objective=modularity", "balance=0.25"]]);
    for (warning, remedies) in first.iter().zip(offered) {
        for remedy in remedies {
            let left = warnings(&remedy);
            assert!(
                left.iter().all(|other| other["code"] != warning["code"]),
                "{remedy}: {left:?}"
            );
        }
    }
}

#[test]
fn the_refusal_of_a_missing_column_lists_those_that_can_be_named() {
    let server = Server::start();
    let columns = |query: &str, table: &str| {
        let refusal = server.post(&format!("/v1/graphs?dry_run=true&{query}"), table.to_owned());
        refusal.problem(422, "not_in_file")["columns"].clone()
    };
    let header: Vec<_> = (0..1200).map(|at| format!("gene {at}")).collect();
    let wide = format!("{}\n{}\n", header.join(","), ["1.5"; 1200].join(","));
    assert_eq!(columns("kind=points&id=who", &wide), json!(header[..1000]));
    let table = "from,to,to,n\na,b,c,1\nb,c,d,2\n";
    assert_eq!(columns("source=who&header=true", table), json!(["from", "to", "3", "n"]));
    assert_eq!(columns("source=who&header=false", table), json!(["1", "2", "3", "4"]));
}

#[test]
fn a_choice_has_all_its_parameters_and_a_dry_run_stores_nothing() {
    let server = Server::start();
    let survey = "who,pick 1,pick 2\nann,bob,cy\nbob,ann,cy\ncy,dan,ann\ndan,bob,ann\n";
    let problem = server.post("/v1/graphs?dry_run=true", survey).problem(422, "ambiguous_file");
    assert_eq!(problem["choices"], json!([{"format": "adjlist", "header": "true"}]));

    let tried = server.post("/v1/graphs?format=adjlist&header=true&dry_run=true&wait=60", survey);
    assert_eq!((tried.status, &tried.json()["dry_run"]), (200, &json!(true)));
    assert_eq!(server.get("/v1/graphs").json()["graphs"], json!([]));
    let stored = server.post("/v1/graphs?format=adjlist&header=true&dry_run=false", survey).json();
    for field in ["node_count", "edge_count", "total_weight", "self_loops", "input", "warnings"] {
        assert_eq!(tried.json()[field], stored[field], "{field}");
    }
    assert_eq!(stored["warnings"][0]["choices"], json!([{"duplicates": "max"}]));

    let changes = format!("/v1/graphs/{}/changes?dry_run=true", stored["id"].as_str().unwrap());
    assert_eq!(server.post(&changes, "dan,eve\n").json()["node_count"], 5);
    assert_eq!(list::<Value>(&server.get("/v1/graphs").json()["graphs"]).len(), 1);
}
