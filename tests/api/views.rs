//! Members, nodes and edges.

use serde_json::{Value, json};

use crate::{Served, TRIANGLES, assert_mentions, column, list, support::graphs};

const LABELLED: &str = r#"*Vertices 5
1 "Marianne"
2 "Ann"
3 "Annabel"
4 "Anna"
5 "ZOË"
*Edges
1 2 9
2 3 1
3 4 1
4 5 2.5
"#;

#[test]
fn the_pages_of_a_cluster_hold_each_member_once() {
    let served = Served::new(graphs::random(300, 900, 6));
    let partition = served.json("partitions/4?refine=multilevel");
    let nodes =
        list::<String>(&partition["nodes"]).into_iter().zip(list::<u32>(&partition["labels"]));
    let expected: Vec<_> = nodes.filter(|(_, label)| *label == 2).map(|(node, _)| node).collect();

    let (mut members, mut after) = (Vec::new(), String::new());
    loop {
        let page =
            served.json(&format!("partitions/4/clusters/2?refine=multilevel&limit=7{after}"));
        assert_eq!(page["volume"], partition["clusters"][2]["volume"]);
        members.push(list::<String>(&page["members"]));
        let Value::String(next) = &page["next"] else { break };
        after = format!("&after={next}");
    }
    assert_eq!(members, expected.chunks(7).collect::<Vec<_>>());
    assert_mentions(
        &served.get("partitions/4/clusters/4").problem(404, "cluster_not_found"),
        "0 to 3",
    );
}

#[test]
fn a_full_last_page_has_no_next() {
    let page = Served::new(TRIANGLES).json("partitions/2/clusters/0?limit=3");
    assert_eq!((list::<String>(&page["members"]).len(), &page["next"]), (3, &Value::Null));
}

#[test]
fn a_node_is_found_by_its_exact_id_and_followed_across_k() {
    let ids = ["007", "7", "a/b", "Zoë?", "50% off"];
    let edges: Vec<_> = ids.windows(2).collect();
    let served = Served::new(json!({"edges": edges}).to_string());
    let partitions = [1, 2, 5].map(|k| served.json(&format!("partitions/{k}")));
    for (index, spelled) in ["007", "7", "a%2Fb", "Zo%C3%AB%3F", "50%25%20off"].iter().enumerate() {
        let node = served.json(&format!("nodes/{spelled}?k=1,2,5"));
        assert_eq!((&node["node"], &node["index"]), (&json!(ids[index]), &json!(index)));
        let labels = partitions.each_ref().map(|partition| &partition["labels"][index]);
        assert_eq!(json!(column::<u32>(&node["clusters"], "cluster")), json!(labels));
    }
    served.get("nodes/07").problem(404, "node_not_found");
}

#[test]
fn a_search_ranks_whole_matches_then_starts_then_the_rest() {
    let served = Served::new(LABELLED);
    let names =
        |query: &str| column::<String>(&served.json(&format!("nodes?{query}"))["nodes"], "name");
    assert_eq!(names("q=ann"), ["Ann", "Anna", "Annabel", "Marianne"]);
    assert_eq!(names("q=zo%C3%AB"), ["ZOË"]);
    assert_eq!(names("q=3"), ["Annabel"]);
    assert_eq!(names("q=nobody"), [""; 0]);
    assert_eq!(names("limit=2"), ["Ann", "Marianne"]);

    let found = served.json("nodes?q=ann&limit=1&k=2");
    assert_eq!(
        found,
        json!({"objective": "ncut", "total": 4, "nodes": [served.json("nodes/2?k=2")]})
    );
}

#[test]
fn edges_are_listed_by_the_index_of_their_nodes() {
    let served = Served::new(LABELLED);
    let expected = json!({
        "nodes": ["1", "2", "3", "4", "5"],
        "names": ["Marianne", "Ann", "Annabel", "Anna", "ZOË"],
        "edges": [[0, 1, 9.0], [1, 2, 1.0], [2, 3, 1.0], [3, 4, 2.5]],
    });
    assert_eq!(served.json("edges"), expected);
    assert_eq!(served.json("partitions/2?include=names")["names"], expected["names"]);
    assert_eq!(served.json("partitions/1/clusters/0")["names"], expected["names"]);
    assert_eq!(served.json("partitions/1")["clusters"][0]["top_names"][0], "Ann");
    assert!(
        served.get("partitions/1?format=csv").text().starts_with("node,name,k1\n1,Marianne,0\n")
    );
    assert!(served.get("partitions/1?format=csv&include=labels").text().starts_with("node,k1\n"));
}

#[test]
fn a_large_graph_s_edges_are_refused_with_the_limit() {
    let answer = Served::new(graphs::random(100_001, 0, 0)).get("edges");
    assert_mentions(&answer.problem(422, "graph_too_large"), "at most 100000");
}
