//! Size limits and connectedness.

use serde_json::{Value, json};

use crate::{Served, assert_mentions, column, support::graphs};

#[test]
fn limits_hold_at_several_k_and_decide_auto() {
    let served = Served::new(graphs::random(300, 900, 1));
    for objective in ["ncut", "modularity"] {
        let query = format!("objective={objective}&min_size=20&max_size=40");
        let all = served.json(&format!("partitions?k=8,15,auto&{query}"))["partitions"].take();
        for partition in crate::list::<Value>(&all) {
            let sizes: Vec<u32> = column(&partition["clusters"], "size");
            assert!(sizes.iter().all(|size| (20..=40).contains(size)), "{sizes:?}");
            assert_eq!([&partition["min_size"], &partition["max_size"]], [20, 40]);
            let k = &partition["k"];
            assert_eq!(served.json(&format!("partitions/{k}?include=clusters&{query}")), partition);
        }
    }
}

#[test]
fn limits_that_no_partition_meets_are_refused_with_remedies_that_work() {
    let served = Served::new(graphs::ring_of_cliques(6, 5));
    let problem = served.get("partitions/4?max_size=5").problem(422, "impossible_request");
    assert_mentions(&problem, "at most 20 nodes, and there are 30");
    let remedies =
        json!([{"parameter": "max_size", "value": "8"}, {"parameter": "k", "value": "6"}]);
    assert_eq!(problem["remedies"], remedies);
    for remedied in ["partitions/4?max_size=8", "partitions/6?max_size=5"] {
        assert_eq!(served.get(remedied).status, 200);
    }
    for rest in ["auto?min_size=16&max_size=29", "auto?min_size=31", "auto?max_size=5&max_k=5"] {
        served.get(&format!("partitions/{rest}")).problem(422, "impossible_request");
    }
    served.get("partitions/2?min_size=9&max_size=8").problem(422, "invalid_combination");
    served.get("partitions/2?max_size=0").problem(400, "invalid_parameter");
}

#[test]
fn a_cluster_in_pieces_is_warned_of_unless_it_can_be_connected() {
    let served = Served::new((1..40).map(|leaf| format!("0 {leaf}\n")).collect::<String>());
    let advice = |query: &str| {
        let partition = served.json(&format!("partitions/2?{query}"));
        let warnings = crate::list::<Value>(&partition["warnings"]);
        let warning = warnings.into_iter().find(|it| it["code"] == "disconnected_clusters");
        let connected: Vec<bool> = column(&partition["clusters"], "connected");
        assert_eq!(warning.is_some(), connected.contains(&false), "{query}");
        warning.map(|mut warning| warning["remedies"].take())
    };
    assert_eq!(advice("balance=1"), Some(json!([{"parameter": "connected", "value": "true"}])));
    assert_eq!(advice("balance=1&connected=true"), None);
    assert_eq!(
        advice("connected=true&min_size=5"),
        Some(json!([{"parameter": "min_size", "value": null}]))
    );
}
