//! Nested levels, and k by the shortest description.

use serde_json::{Value, json};

use crate::{Served, column, list, parquet_rows, support::graphs};

#[test]
fn levels_nest_as_their_parents_say_and_every_format_has_them() {
    let served = Served::new(graphs::random(300, 900, 3));
    for objective in ["ncut", "modularity"] {
        let route = format!("levels?k=3,9,27&objective={objective}");
        let answer = served.json(&format!("{route}&include=clusters,labels"));
        assert_eq!(column::<usize>(&answer["partitions"], "k"), [3, 9, 27]);
        assert_eq!(column::<usize>(&answer["partitions"], "level"), [0, 1, 2]);
        assert_eq!(column::<f64>(&answer["agreement"], "nested"), [1.0, 1.0]);
        assert_eq!(answer["partitions"][0]["clusters"][0].get("parent"), Some(&Value::Null));
        let labels: Vec<Vec<usize>> = column(&answer["partitions"], "labels");
        for level in [1, 2] {
            let parents: Vec<usize> = column(&answer["partitions"][level]["clusters"], "parent");
            assert!(labels[level].iter().map(|&id| &parents[id]).eq(&labels[level - 1]));
        }

        let [a, b, c] = [0, 1, 2].map(|level| labels[level][0]);
        let get = |format| served.get(&format!("{route}&format={format}"));
        assert!(
            get("csv").text().starts_with(&format!("node,level0,level1,level2\n0,{a},{b},{c}\n"))
        );
        let row = format!(r#"{{node: "0", level0: {a}, level1: {b}, level2: {c}}}"#);
        assert_eq!(parquet_rows(get("parquet").body)[0], row);
        assert!(
            get("graphml").text().contains(&format!(r#"<data key="level2">{c}</data></node>"#))
        );
    }
    let plain = served.json("partitions/3");
    assert!(plain.get("level").is_none() && plain["clusters"][0].get("parent").is_none());
}

#[test]
fn levels_have_a_tag_and_are_computed_once_for_all_formats() {
    let served = Served::new(graphs::ring_of_cliques(12, 5));
    let computed = || {
        let count = r#"ganc_result_duration_seconds_count{kind="partition"}"#;
        let metrics = served.server.get("/metrics");
        metrics.text().lines().find(|line| line.starts_with(count)).unwrap().to_owned()
    };
    let (first, before) = (served.get("levels"), computed());
    assert_eq!(
        served.get_with("levels", "if-none-match", first.header("etag").unwrap()).status,
        304
    );
    assert_eq!(served.get("levels?format=csv").status, 200);
    assert_eq!(computed(), before);
    assert_eq!(served.get("levels?max_size=4").status, 200);
    assert_ne!(computed(), before);
}

#[test]
fn a_part_has_levels_of_its_own_and_the_last_keeps_a_size_limit() {
    let served = Served::new(graphs::ring_of_cliques(12, 5));
    let size = served.json("partitions/2")["clusters"][0]["size"].take();
    let answer = served.json("levels?within=k:2,cluster:0&max_size=5&objective=modularity");
    let last = list::<Value>(&answer["partitions"]).pop().unwrap();
    let sizes: Vec<usize> = column(&last["clusters"], "size");
    assert!(
        sizes.iter().all(|&size| size <= 5) && size == sizes.iter().sum::<usize>(),
        "{sizes:?}"
    );
    served.get("levels?k=2,61").problem(422, "k_out_of_range");
    served.get("levels?update=true").problem(400, "unknown_parameter");
}

#[test]
fn the_shortest_description_finds_cliques_that_modularity_joins() {
    let served = Served::new(graphs::ring_of_cliques(150, 5));
    let curve = served.json("curve?objective=modularity&select=codelength");
    let (ks, lengths): (Vec<usize>, Vec<f64>) = (list(&curve["k"]), list(&curve["codelength"]));
    let shortest = ks.iter().zip(lengths).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
    assert_eq!((*shortest, &curve["suggested_k"]), (150, &json!(150)));
    assert!(ks.last() > Some(shortest));
    let k =
        |query| served.json(&format!("partitions/auto?objective=modularity{query}"))["k"].as_u64();
    assert!(k("&select=codelength") == Some(150) && k("") < Some(150));
    served.get("curve?select=codelength&refine=nodes").problem(422, "invalid_combination");
}
