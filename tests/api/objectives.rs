//! `objective` on every route that takes it, and a graph's `default_objective`.

use serde_json::{Value, json};

use crate::{Served, column, list, support::graphs};

fn served() -> Served {
    Served::new(graphs::random(300, 700, 3))
}

#[test]
fn every_answer_names_its_objective_and_is_cached_apart() {
    let served = served();
    for route in [
        "partitions/4?",
        "partitions/auto?balance=0.25&",
        "partitions/4/clusters/1?",
        "nodes/7?k=4&",
        "nodes?q=17&",
        "curve?",
        "dendrogram?",
        "dendrogram?format=scipy&top=5&",
    ] {
        let usual = served.get(route);
        assert_eq!(usual.json()["objective"], "ncut", "{route}");
        assert_eq!(served.get(&format!("{route}objective=ncut")).text(), usual.text());
        let tag = usual.header("etag").unwrap();
        let other = served.get_with(&format!("{route}objective=modularity"), "if-none-match", tag);
        assert_eq!((other.status, &other.json()["objective"]), (200, &json!("modularity")));
        assert_ne!(other.header("etag"), Some(tag));
    }
}

#[test]
fn all_views_of_one_objective_show_the_same_clusters() {
    let served = served();
    for objective in ["ncut", "modularity"] {
        let get = |rest: &str| served.json(&format!("{rest}&objective={objective}"));
        let partition = get("partitions/6?refine=none");
        let sizes: Vec<usize> = column(&partition["clusters"], "size");
        let several = get("partitions?k=2,6&refine=none");
        assert_eq!(several["partitions"][1]["clusters"], partition["clusters"]);
        assert_eq!(get("partitions/6/clusters/5?refine=none")["size"], sizes[5]);
        let node = get("nodes/7?k=6&refine=none");
        let at = node["index"].as_u64().unwrap() as usize;
        assert_eq!(node["clusters"][0]["cluster"], partition["labels"][at]);
        let top = get("dendrogram?top=6");
        assert_eq!(column::<usize>(&top["leaves"], "size"), sizes);
        assert_eq!(top["merges"][4][3], 300);
    }
}

#[test]
fn auto_is_what_the_objective_s_curve_suggests_even_with_balance() {
    let served = served();
    for options in ["objective=ncut", "objective=modularity", "objective=modularity&max_k=4"] {
        let curve = served.json(&format!("curve?{options}"));
        assert_eq!(curve["suggested_k"], curve["peaks"][0]["k"]);
        for more in ["", "&balance=0.25&refine=nodes"] {
            let partition = served.json(&format!("partitions/auto?{options}{more}"));
            assert_eq!(partition["k"], curve["suggested_k"], "{options}{more}");
        }
    }
}

#[test]
fn only_the_curve_of_modularity_has_that_of_each_unrefined_cut() {
    let served = served();
    assert_eq!(served.json("curve").get("modularity"), None);
    let curve = served.json("curve?objective=modularity&min_k=2&max_k=4");
    let cuts = served.json("partitions?k=2,3,4&objective=modularity&refine=none");
    let expected: Vec<f64> = column(&cuts["partitions"], "modularity");
    let found: Vec<f64> = list(&curve["modularity"]);
    assert_eq!(found.len(), 3);
    assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
}

#[test]
fn the_top_of_the_largest_component_is_one_tree_over_its_nodes() {
    let served = Served::new(graphs::ring_of_cliques(6, 5) + "x y\nu v\n");
    for objective in ["ncut", "modularity"] {
        let top =
            served.json(&format!("dendrogram?top=6&components=largest&objective={objective}"));
        assert_eq!(column::<usize>(&top["leaves"], "size"), [5; 6]);
        let merges: Vec<Value> = list(&top["merges"]);
        assert_eq!((merges.len(), &merges[4][3]), (5, &json!(30)));
    }
}

/// The graph of [`served`] once more, with communities as its default.
fn of_communities(served: &Served) -> (String, Value) {
    let query = "/v1/graphs?default_objective=modularity&wait=60";
    let answer = served.server.post(query, graphs::random(300, 700, 3));
    assert_eq!(answer.status, 201, "it is a graph of its own");
    (answer.header("location").unwrap().to_owned(), answer.json())
}

fn built(graph: &Value) -> Vec<&str> {
    graph["hierarchies"].as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn only_the_default_hierarchy_is_built_until_another_is_needed() {
    let served = served();
    let (path, graph) = of_communities(&served);
    let own = &graph["hierarchies"]["modularity"];
    assert_eq!(
        (&graph["default_objective"], built(&graph)),
        (&json!("modularity"), vec!["modularity"])
    );
    assert_eq!(graph["suggested_k"], served.json("partitions/auto?objective=modularity")["k"]);
    assert!(own["build_ms"].is_number() && graph["timings"]["build_ms"] == own["build_ms"]);

    for rest in ["partitions/auto", "partitions/4?balance=1", "curve", "dendrogram", "events"] {
        assert_eq!(served.server.get(&format!("{path}/{rest}")).status, 200);
    }
    assert_eq!(built(&served.server.get(&path).json()), ["modularity"]);
    let lowest = served.server.get(&format!("{path}/partitions/auto?objective=ncut"));
    assert_eq!(lowest.text(), served.get("partitions/auto").text());
    assert_eq!(built(&served.server.get(&path).json()), ["modularity", "ncut"]);

    let named =
        served.server.post("/v1/graphs?default_objective=ncut", graphs::random(300, 700, 3));
    assert_eq!((named.status, named.header("location")), (200, Some(&*served.path)));
    assert_eq!(named.json()["default_objective"], "ncut");
}

#[test]
fn every_request_and_step_that_names_no_objective_takes_the_default() {
    let served = served();
    let (path, _) = of_communities(&served);
    for route in [
        "partitions/auto?",
        "partitions?k=9,auto&max_size=40&min_k=2&include=labels&",
        "partitions/4/clusters/1?",
        "partitions/3?around=7&",
        "nodes/7?",
        "nodes?q=17&",
        "curve?",
        "dendrogram?top=5&",
    ] {
        let named = served.json(&format!("{route}objective=modularity"));
        assert_eq!(served.server.get(&format!("{path}/{route}")).json(), named, "{route}");
    }
    let labels = served.get("partitions/5?format=csv").body;
    for route in ["partitions", "clusters/1"] {
        let named = served.post(&format!("{route}?objective=modularity"), labels.clone()).json();
        assert_eq!(served.server.post(&format!("{path}/{route}"), labels.clone()).json(), named);
    }
    let inside = |steps| served.server.get(&format!("{path}/edges?within={steps}")).json();
    let named = "k:4,cluster:1,objective:modularity/k:2,cluster:0,objective:modularity";
    assert_eq!(
        inside("k:4,cluster:1/k:2,cluster:0"),
        served.json(&format!("edges?within={named}"))
    );
    assert_eq!(inside("k:4,cluster:1,objective:ncut"), served.json("edges?within=k:4,cluster:1"));
}

#[test]
fn a_stored_cluster_inherits_the_default_and_also_has_the_hierarchy_of_its_cut() {
    let served = served();
    let (path, _) = of_communities(&served);
    for (query, hierarchies) in
        [("", &["modularity"][..]), ("objective=ncut", &["modularity", "ncut"])]
    {
        let store = format!("{path}/partitions/3/clusters/0/graph?wait=60&{query}");
        let graph = served.server.post(&store, "").json();
        assert_eq!([&graph["status"], &graph["default_objective"]], ["ready", "modularity"]);
        assert_eq!(built(&graph), hierarchies);
    }
}

#[test]
fn points_may_have_communities_as_their_default() {
    let query = "/v1/graphs?kind=points&default_objective=modularity&wait=60";
    let graph = served().server.post(query, graphs::two_clouds(200, 3)).json();
    assert_eq!((&graph["status"], built(&graph)), (&json!("ready"), vec!["modularity"]));
    assert!(graph["timings"]["search_ms"].is_number() && graph["components"] == 2);
}
