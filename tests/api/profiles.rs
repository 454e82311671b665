//! What sets each cluster apart.

use serde_json::{Value, json};

use crate::support::{Server, graphs};
use crate::{Served, column, list};

const TEAMS: [&str; 4] = ["Legal", "Sales", "Design", "Audit"];

/// Four cliques of 20 that are the teams. Two share each site, and those of Legal are older.
fn firm() -> Served {
    let (served, mut rng) =
        (Served::new(graphs::ring_of_cliques(4, 20)), fastrand::Rng::with_seed(1));
    let mut table = "id,team,site,age,coin,job\n".to_owned();
    for node in 0..80 {
        let (team, coin) = (node / 20, rng.bool());
        let (age, job) =
            (if team == 0 { 60 } else { 30 } + rng.u8(..9), ["lawyer", "clerk"][team.min(1)]);
        table +=
            &format!("{node},{},S{},{age},{coin},The {job} no. {node}\n", TEAMS[team], team / 2);
    }
    served.describe("", table).json();
    served
}

fn of_legal(profile: &Value) -> Value {
    let mut clusters = list::<Value>(&profile["clusters"]).into_iter();
    clusters.find(|cluster| cluster["traits"][0]["value"] == "Legal").expect("a cluster of Legal")
}

#[test]
fn a_profile_names_each_cluster_by_its_traits() {
    let served = firm();
    let profile = served.json("partitions/4/profile");
    assert_eq!(profile["agreement"]["team"], 1.0);
    assert!(
        profile["agreement"]["coin"].as_f64().unwrap().abs() < 0.05
            && profile["agreement"].get("age").is_none()
    );
    assert!(!profile["clusters"].to_string().contains("coin"));
    let legal = of_legal(&profile);
    assert_eq!((&legal["title"], &legal["size"]), (&json!("Legal, lawyer, high age"), &json!(20)));
    assert_eq!(column::<String>(&legal["traits"], "column"), ["team", "job", "age", "site"]);
    let word = json!({"column": "job", "word": "lawyer", "share": 1.0, "overall": 0.25, "count": 20, "score": 1.0});
    assert_eq!(legal["traits"][1], word);

    let brief = served.json("partitions/4/profile?top=2&traits=1");
    assert_eq!(column::<Vec<Value>>(&brief["clusters"], "traits").concat().len(), 2);
    served.get("partitions/4?traits=1").problem(422, "invalid_combination");
    served.get("partitions/4?include=profile&format=csv").problem(422, "invalid_combination");
}

#[test]
fn every_kind_of_partition_has_one() {
    let served = firm();
    let alone = served.json("partitions/4/profile");
    let several = served.json("partitions?k=2,4,8&include=profile");
    let teams =
        |at: usize| several["partitions"][at]["profile"]["agreement"]["team"].as_f64().unwrap();
    assert!(teams(0) < teams(1) && teams(2) < teams(1));
    assert_eq!(several["partitions"][1]["profile"], alone);

    let traits = of_legal(&alone)["traits"].take();
    let levels = served.json("levels?k=2,4&include=profile");
    assert_eq!(of_legal(&levels["partitions"][1]["profile"])["traits"], traits);
    let labels: String = (0..80).map(|node| format!("{node},g{}\n", node / 20)).collect();
    let given = of_legal(&served.post("partitions?include=profile", labels).json()["profile"]);
    assert_eq!((&given["label"], &given["traits"]), (&json!("g0"), &traits));
    let updated =
        served.post("levels?include=profile", served.get("levels?k=2,4&format=csv").body).json();
    assert_eq!(of_legal(&updated["partitions"][1]["profile"])["traits"], traits);

    let half = served.json("nodes/0?k=2")["clusters"][0]["cluster"].take();
    let part = served.json(&format!("partitions/2/profile?within=k:2,cluster:{half}"));
    assert_eq!(of_legal(&part)["traits"][0]["overall"], 0.5);
}

#[test]
fn names_alone_give_a_cluster_its_title() {
    let title = |node: &str| {
        let node: usize = node.parse().unwrap();
        format!("A study of {} {node}", ["Whales", "Graphs"][node / 15])
    };
    let edge = |line: &str| line.split(' ').map(title).collect::<Vec<_>>().join(",") + "\n";
    let served = Served::new(
        "source,target\n".to_owned()
            + &graphs::ring_of_cliques(2, 15).lines().map(edge).collect::<String>(),
    );
    let profile = served.json("partitions/2/profile");
    let mut titles = column::<String>(&profile["clusters"], "title");
    titles.sort();
    assert_eq!(
        (titles, &profile["agreement"]),
        (vec!["graphs".into(), "whales".into()], &json!({}))
    );
    assert_eq!(profile["clusters"][0]["words"][0]["share"], 1.0);
}

#[test]
fn points_are_described_by_their_coordinates_without_the_outliers() {
    let server = Server::start();
    let stored =
        server.post("/v1/graphs?kind=points&wait=60", graphs::two_clouds(200, 2) + "far,900,900\n");
    let profile = server
        .get(&format!("{}/partitions/2/profile?outliers=true", stored.header("location").unwrap()))
        .json();
    for cluster in list::<Value>(&profile["clusters"]) {
        let [mean, overall] =
            ["mean", "overall"].map(|it| cluster["traits"][0][it].as_f64().unwrap());
        assert!(
            ((mean - overall).abs() - 4.5).abs() < 0.3 && (overall - 5.0).abs() < 0.3,
            "{cluster}"
        );
    }
}
