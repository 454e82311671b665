//! Size limits that count a load.

use serde_json::{Value, json};

use crate::support::graphs;
use crate::{Served, TRIANGLES, assert_mentions, column, list};

const NODES: usize = 600;

/// The first nodes have most of the traffic.
fn traffic(node: usize) -> f64 {
    if node < 60 { 20.5 } else { (node % 3) as f64 }
}

fn network() -> Served {
    let served = Served::new(graphs::random(NODES, 2000, 1));
    let rows: String = (0..NODES).map(|node| format!("{node},{}\n", traffic(node))).collect();
    served.describe("", format!("id,traffic\n{rows}")).json();
    served
}

/// The loads of a partition, which must be the sums of the traffic.
#[track_caller]
fn loads(partition: &Value) -> Vec<f64> {
    let mut sums = vec![0.0; partition["k"].as_u64().unwrap() as usize];
    for (node, label) in
        list::<String>(&partition["nodes"]).iter().zip(list::<usize>(&partition["labels"]))
    {
        sums[label] += traffic(node.parse().unwrap());
    }
    assert_eq!(column::<f64>(&partition["clusters"], "load"), sums);
    assert_eq!(partition["size_by"], "traffic");
    sums
}

#[test]
fn every_kind_of_partition_keeps_its_limits() {
    let (served, query) = (network(), "size_by=traffic&include=clusters,nodes,labels");
    let is_even =
        |partition: &Value| loads(partition).iter().all(|load| (430.0..=450.0).contains(load));
    let even = format!("{query}&min_size=430&max_size=450");
    assert!(!is_even(&served.json(&format!("partitions/4?{query}"))));
    for refine in ["none", "nodes", "best"] {
        assert!(is_even(&served.json(&format!("partitions/4?{even}&refine={refine}"))));
    }
    assert!(is_even(&served.json(&format!("partitions/auto?{even}"))));
    let labels = served.get("partitions/4?format=csv").body;
    assert!(is_even(&served.post(&format!("partitions?{even}"), labels.clone()).json()));

    let capped = format!("{query}&max_size=100");
    let updated = served.post(&format!("partitions?{capped}&update=true"), labels).json();
    let last =
        list::<Value>(&served.json(&format!("levels?{capped}"))["partitions"]).pop().unwrap();
    assert!([updated, last].iter().flat_map(loads).all(|load| load <= 100.0));

    let whole = served.json(&format!("partitions/4?{even}"));
    let inside = served.json(&format!(
        "partitions/1?{query}&within=k:4,cluster:2,size_by:traffic,min_size:430,max_size:450"
    ));
    assert_eq!(loads(&inside), [loads(&whole)[2]]);
}

#[test]
fn a_load_by_degree_is_the_volume_and_needs_no_attributes() {
    let served = Served::new(graphs::random(NODES, 2000, 1));
    let clusters = served.json("partitions/8?size_by=degree&max_size=510")["clusters"].take();
    assert_eq!(column::<f64>(&clusters, "load"), column::<f64>(&clusters, "volume"));
    assert!(column::<f64>(&clusters, "load").iter().all(|&load| load <= 510.0));
    assert!(served.json("partitions/8?max_size=510")["clusters"][0].get("load").is_none());
}

#[test]
fn what_is_no_load_or_cannot_fit_is_refused_with_a_way_out() {
    let served = Served::new(TRIANGLES);
    let refusal = |query: &str| {
        served.get(&format!("partitions/2?{query}")).problem(422, "impossible_request")
    };
    assert_eq!(refusal("size_by=cost")["choices"], json!([{"size_by": "degree"}]));
    served.describe("", "id,cost,gap,debt,degree\na,5,1,1,9\nb,5,,1,9\nc,5,1,-2,9\nd,0,1,1,9\ne,0,1,1,9\nf,0,1,1,9\n").json();
    assert_mentions(&refusal("size_by=gap"), "the node \"b\" has none");
    assert_mentions(&refusal("size_by=debt"), "the node \"c\" has \"-2\"");
    assert_eq!(refusal("size_by=cost&max_size=8")["choices"], json!([{"max_size": "10"}]));
    let heaviest = |query: &str| {
        column::<f64>(&served.json(&format!("partitions/2?{query}"))["clusters"], "load")
            .into_iter()
            .reduce(f64::max)
    };
    assert_eq!(heaviest("size_by=cost&max_size=10"), Some(10.0));
    assert_eq!(
        [heaviest("size_by=degree"), heaviest("size_by=attribute.degree")],
        [Some(7.0), Some(27.0)]
    );
}
