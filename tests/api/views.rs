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
fn a_search_overlooks_accents_and_puts_the_exact_id_first() {
    let ids = ["Émile", "E\u{301}mile Zola", "emile", "Straße", "Łódź", "ΟΔΟΣ", "कुल", "कल"];
    let served = Served::new(json!({"edges": ids.windows(2).collect::<Vec<_>>()}).to_string());
    let found = |text: &str| {
        let text: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
        column::<String>(&served.json(&format!("nodes?q={text}"))["nodes"], "node")
    };
    assert_eq!(found("emile"), [ids[2], ids[0], ids[1]]);
    assert_eq!(found("Émile"), [ids[0], ids[2], ids[1]]);
    for (typed, id) in [("STRASSE", "Straße"), ("lodz", "Łódź"), ("οδός", "ΟΔΟΣ"), ("कल", "कल")]
    {
        assert_eq!(found(typed), [id]);
    }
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

#[test]
fn the_best_connected_members_come_first_and_so_do_the_heaviest_links() {
    let served = Served::new(graphs::random(200, 900, 2));
    let (graph, partition) =
        (served.json("edges"), served.json("partitions/5?balance=1&include=labels,links"));
    let (ids, labels) = (list::<String>(&graph["nodes"]), list::<u32>(&partition["labels"]));
    let mut inner = vec![0.0; ids.len()];
    for (u, v, weight) in list::<(usize, usize, f64)>(&graph["edges"]) {
        if u != v && labels[u] == labels[v] {
            inner[u] += weight;
            inner[v] += weight;
        }
    }
    let members = ids.into_iter().zip(inner).zip(labels).filter(|it| it.1 == 0);
    let mut expected: Vec<_> = members.map(|it| it.0).collect();
    expected.sort_by(|a, b| b.1.total_cmp(&a.1));

    let page =
        |more: &str| served.json(&format!("partitions/5/clusters/0?balance=1&order=weight&{more}"));
    let (mut listed, mut after) = (Vec::new(), String::new());
    loop {
        let page = page(&format!("limit=7&{after}"));
        listed.extend(
            list::<String>(&page["members"]).into_iter().zip(list::<f64>(&page["weights"])),
        );
        let Value::String(next) = &page["next"] else { break };
        after = format!("after={next}");
    }
    assert_eq!(listed, expected);
    assert_eq!(page("after=4000000000")["members"], json!([]));

    let mut links: Vec<Value> = list(&partition["links"]);
    links.retain(|link| link["from"] == 0);
    links.sort_by_key(|link| std::cmp::Reverse(link["weight"].as_f64().unwrap() as u32));
    assert_eq!(page("links=3")["links"], json!(links[..3]));
}

#[test]
fn a_node_s_neighbours_come_by_the_weight_of_their_edge() {
    let served = Served::new(LABELLED);
    let found = &served.json("nodes?neighbors_of=4")["nodes"];
    assert_eq!(column::<String>(found, "name"), ["ZOË", "Annabel"]);
    assert_eq!(column::<f64>(found, "weight"), [2.5, 1.0]);
    assert_eq!(served.json("nodes?neighbors_of=4&q=ann")["total"], 1);
    served.get("nodes?neighbors_of=9").problem(404, "node_not_found");
}

#[test]
fn the_merges_above_a_partition_join_its_own_clusters() {
    // The cliques 0 and 1 are close, and so are 2 and 3.
    let served = Served::new(graphs::ring_of_cliques(4, 6) + "2 8\n3 9\n14 20\n15 21\n4 10\n");
    for objective in ["ncut", "modularity"] {
        let cut = format!("partitions/4?objective={objective}&balance=0.25");
        let partition = served.json(&format!("{cut}&include=nodes,labels,merges"));
        let nodes = list::<String>(&partition["nodes"]);
        let leaf = |node| {
            partition["labels"][nodes.iter().position(|it| it == node).unwrap()].as_u64().unwrap()
        };
        let pair = |[u, v]: [u64; 2]| [u.min(v), u.max(v)];
        let merges = list::<(u64, u64, f64, u64)>(&partition["merges"]);
        let joined: Vec<_> = merges.iter().map(|it| (pair([it.0, it.1]), it.3)).collect();
        let close = [["0", "6"], ["12", "18"]].map(|ends| (pair(ends.map(leaf)), 12));
        assert_eq!(joined, [close[0], close[1], ([4, 5], 24)], "{objective}");
        assert_eq!(
            list::<Value>(&served.json(&format!("{cut}&include=merges&top=3"))["merges"]).len(),
            2
        );
    }
    let agreement = &served.json("partitions?k=2,4,4&top=1")["agreement"];
    assert_eq!(column::<f64>(agreement, "nested"), [1.0, 1.0]);
    let by_chance = 132.0 * 60.0 / 276.0;
    assert_eq!(column::<f64>(agreement, "ari"), [(60.0 - by_chance) / (96.0 - by_chance), 1.0]);
}
