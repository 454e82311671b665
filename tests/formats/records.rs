//! JSON objects whose keys are their writer's own. They are read as the same rows of a table are.

use crate::check::{cases, load, outcome};

/// The `rows` of a table as an array, as lines, and as a document's list of edges.
fn as_json(names: &str, rows: &[String]) -> [String; 3] {
    let value = |cell: &str| match cell {
        "" => "null".to_owned(),
        _ if cell.parse::<f64>().is_ok() => cell.to_owned(),
        _ => format!("{cell:?}"),
    };
    let object = |row: &String| {
        let members = names
            .split(',')
            .zip(row.split(','))
            .map(|(key, cell)| format!("{key:?}: {}", value(cell)));
        format!("{{{}}}", Vec::from_iter(members).join(", "))
    };
    let objects: Vec<String> = rows.iter().map(object).collect();
    let array = format!("[{}]", objects.join(",\n"));
    [format!("{{\"edges\": {array}}}"), array, objects.join("\n")]
}

#[test]
fn they_give_the_graph_of_their_table() {
    for (names, row) in [
        ("town1,town2,start,end", "<u>,<v>,19<y>,20<y>"),
        ("from,to,lender,borrower", "19<y>,20<y>,<u>,<v>"),
        ("date,home_team,away_team", "2020-01-<y>,<u>,<v>"),
        ("id,host,guest,score", "<row>,<u>,<v>,<y>"),
        ("regulator,target,source", "<u>,<v>,curated"),
        ("author,editor,author_weight,count", "<u>,<v>,7,<y>"),
        ("0,1,2", "<u>,<v>,<y>"),
        ("route,weight", "<u> -> <v>,<y>"),
        ("from_address,to_address", "<u>,<gap>"),
    ] {
        // The longer file goes on beyond the objects that are judged.
        for len in [12, 1200] {
            let fill = |at: usize| {
                let (u, v) = (format!("n{}", at / 2), format!("n{}", at / 2 + 1 + at % 2));
                let row = row
                    .replace("<gap>", if at % 5 == 4 { "" } else { "<v>" })
                    .replace("<row>", &at.to_string());
                row.replace("<u>", &u)
                    .replace("<v>", &v)
                    .replace("<y>", &(10 + at % 17).to_string())
            };
            let rows: Vec<String> = (0..len).map(fill).collect();
            let table = load(format!("{names}\n{}\n", rows.join("\n")), "header=true");
            assert!(table.graph.ids().iter().all(|id| id.starts_with('n')), "{names}");
            // In a list of edges, `source` is what the formats for graphs make it.
            for file in as_json(names, &rows).into_iter().skip(names.ends_with("source").into()) {
                let loaded = load(&file, "");
                assert!(loaded.graph == table.graph, "{file:.200}: {:.200}", outcome(&Ok(loaded)));
            }
        }
    }
}

#[test]
fn nodes_may_stand_among_them() {
    let nodes = |count| {
        (0..count)
            .map(|at| format!("{{\"id\": \"n{at}\", \"group\": {}}}\n", at % 3))
            .collect::<String>()
    };
    let edge = "{\"source\": \"n0\", \"target\": \"n1\"}\n";
    for count in [3, 2500] {
        for file in [nodes(count) + edge, edge.to_owned() + &nodes(count)] {
            let graph = load(file, "").graph;
            assert_eq!((graph.node_count(), graph.edge_count()), (count, 1));
        }
    }
}

#[test]
fn a_null_end_leaves_a_node_unless_the_edge_has_a_weight() {
    cases(&[
        (r#"[{"id": "a", "parent": null}, {"id": "b", "parent": "a"}]"#, "", "a~b !lone_nodes"),
        (
            r#"[{"from": "a", "to": "b", "w": 2}, {"from": "c", "to": null, "w": null}]"#,
            "",
            "a~b:2 c !lone_nodes",
        ),
        (
            r#"[{"from": "a", "to": "b", "w": 2}, {"from": "c", "to": null, "w": 3}]"#,
            "",
            "bad_row@1",
        ),
        (r#"[{"src": "a", "dst": "b"}, {"src": "c", "dst": {"x": 1}}]"#, "", "bad_row@1"),
    ]);
}

#[test]
fn a_pair_of_keys_outweighs_the_look_of_the_values() {
    let star = |row: &str| Vec::from_iter((1..=20).map(|at| row.replace('#', &at.to_string())));
    for (names, row, forms) in [
        ("u,v,id,type,label", "0,#,#,t,l#", 1),
        ("x,y,time,value", "0,#,160000000#,0.#", 1),
        ("from,to,id,type", "0,#,1#,t", 3),
        ("a,b,weight", "0,#,2", 3),
    ] {
        for file in &as_json(names, &star(row))[..forms] {
            let graph = load(file, "").graph;
            assert_eq!((graph.node_count(), graph.edge_count()), (21, 20), "{file:.100}");
        }
    }
    cases(&[(r#"[{"u": 0, "v": 1}]"#, "", "0~1"), (r#"{"edges": [{"x": 0, "y": 1}]}"#, "", "0~1")]);
}

#[test]
fn slips_in_their_ids_are_warned_of() {
    let with =
        |id: &str| format!(r#"[{{"from": "Ann", "to": "Bob"}}, {{"from": "Bob", "to": "{id}"}}]"#);
    cases(&[
        (with("ANN"), "", "ANN~Bob Ann~Bob !similar_ids"),
        (with("NULL"), "", "Ann~Bob Bob~NULL !placeholder_ids"),
        (with(""), "", "Ann~Bob ~Bob !placeholder_ids"),
    ]);
}
