//! `objective`, on every route that takes it.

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
