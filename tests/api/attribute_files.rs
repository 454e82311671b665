//! The files that attributes are read from.

use reqwest::Method;
use reqwest::blocking::multipart::{Form, Part};
use serde_json::{Value, json};

use crate::support::{Answer, Server, graphs, send};
use crate::zipped::{workbook, zip};
use crate::{Served, TRIANGLES, assert_mentions, column};

/// The attributes of the graph that an upload has `answered` with, and the codes of its warnings.
#[track_caller]
fn kept(server: &Server, answer: Answer) -> (Value, Vec<String>) {
    let graph = answer.json();
    let path = format!(
        "/v1/graphs/{}/partitions/1?include=attributes&wait=60",
        graph["id"].as_str().unwrap()
    );
    (server.get(&path).json()["attributes"].take(), column(&graph["warnings"], "code"))
}

#[test]
fn an_upload_keeps_what_its_format_says_of_the_nodes() {
    let server = Server::start();
    let graphml = r#"<graphml><key id="t" for="node" attr.name="team" attr.type="string"><default>none &amp; all</default></key>
        <key id="l" for="node" attr.name="label"/><key id="a" for="node" attr.name="age" attr.type="int"/>
        <key id="w" for="edge" attr.name="weight"><default>2</default></key><graph>
        <node id="a"><data key="l">Ann</data><data key="t">R&amp;D<![CDATA[ <1>]]></data><data key="a">31</data></node>
        <node id="b"><data key="a"/></node><edge source="a" target="b"/></graph></graphml>"#;
    let gexf = r#"<gexf><graph><attributes class="edge"><attribute id="0" title="weight"/></attributes>
        <attributes class="node"><attribute id="0" title="age"/><attribute id="1" title="team"><default>red</default></attribute></attributes>
        <nodes><node id="a" label="Ann"><attvalues><attvalue for="0" value="31"/></attvalues></node>
        <node id="b"><attvalues><attvalue for="1" value="blue"/></attvalues></node></nodes>
        <edges><edge source="a" target="b"/></edges></graph></gexf>"#;
    let ann = json!({"age": [31, null], "team": ["red", "blue"]});
    for (file, query, expected) in [
        (graphml, "", json!({"team": ["R&D <1>", "none & all"], "age": [31, null]})),
        (graphml, "keep_attributes=false", json!({})),
        (gexf, "", ann.clone()),
        (
            r#"graph [ node [ age 31 id 1 label "Ann" team "red" graphics [ x 1 ] ] node [ id 2 team "blue" ] edge [ source 1 target 2 ] ]"#,
            "",
            ann.clone(),
        ),
        (
            r#"{"links": [{"source": "b", "target": "a"}],
                "nodes": [{"id": "a", "name": "Ann", "age": 31, "team": "red"}, {"id": "b", "age": null, "attributes": {"team": "blue"}}]}"#,
            "",
            ann.clone(),
        ),
        ("_id,name,age,team,_start,_end\n1,Ann,31,red,,\n2,Bo,,blue,,\n,,,,1,2\n", "", ann),
        ("3 2 010\n5 2\n0 1 3\n7 2\n", "format=metis", json!({"weight": [5, 0, 7]})),
        (
            "2 1 110 2\n9 5 1 2\n8 6 2 1\n",
            "format=metis",
            json!({"size": [9, 8], "weight 1": [5, 6], "weight 2": [1, 2]}),
        ),
        ("p edge 2 1\nn 2 9\ne 1 2\n", "", json!({"weight": [null, 9]})),
        ("user,film\n1,1\n2,1\n", "two_mode=true", json!({"side": ["user", "film", "user"]})),
        (
            "%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n",
            "",
            json!({"side": ["row", "column", "column"]}),
        ),
        ("*Vertices 3 1\n*Edges\n2 1\n1 3\n", "", json!({"side": ["first", "second", "second"]})),
        (
            ",x,y\nann,1,0\nbo,1,2\ncy,0,1\n",
            "format=matrix",
            json!({"side": ["column", "column", "row", "row", "row"]}),
        ),
        (
            "species,length,mass,sex\nGentoo,1.5,10,NA\nGentoo,x,11,f\nAdelie,2.5,12,m\nAdelie,3,13,f\nAdelie,4,14,f\n",
            "kind=points&bad_edges=skip",
            json!({"species": ["Gentoo", "Adelie", "Adelie", "Adelie"], "sex": [null, "m", "f", "f"], "length": [1.5, 2.5, 3, 4], "mass": [10, 12, 13, 14]}),
        ),
    ] {
        let answer = server.post(&format!("/v1/graphs?name={}&{query}", query.len()), file);
        assert_eq!(kept(&server, answer).0, expected, "{file}");
    }
}

#[test]
fn attributes_never_have_a_graph_refused() {
    let server = Server::start();
    let wide: String = (0..300).map(|at| format!(r#", "key{at}": 1.5"#)).collect();
    let file = format!(r#"{{"nodes": [{{"id": "a"{wide}}}], "edges": [["a", "b"]]}}"#);
    let (attributes, warnings) = kept(&server, server.post("/v1/graphs", file));
    assert_eq!(attributes.as_object().unwrap().len(), 256);
    assert!(warnings.contains(&"unread_attributes".into()), "{warnings:?}");

    let data = format!(
        r#"<data key="photo">{}</data><data key="note">&nbsp;x &odd;</data>"#,
        "x".repeat(5 << 20)
    );
    let file = format!(
        r#"<graphml><graph><node id="a">{data}</node><edge source="a" target="a"/></graph></graphml>"#
    );
    assert_eq!(
        kept(&server, server.post("/v1/graphs", file)),
        (json!({"note": ["x &odd;"]}), vec!["unread_attributes".into()])
    );
}

#[test]
fn a_table_of_nodes_may_lie_beside_the_file() {
    let server = Server::start();
    let (edges, nodes) = ("source,target\na,b\n", "id,label,age\nb,Bo,45\na,Ann,31\n");
    let upload = |members: &[(&str, &str)]| kept(&server, server.post("/v1/graphs", zip(members)));
    let ages = (json!({"age": [31, 45]}), vec![]);
    assert_eq!(upload(&[("edges.csv", edges), ("nodes.csv", nodes)]), ages);
    assert_eq!(upload(&[("edges.csv", edges), ("nodes.tsv", "age\tiata\n45\tb\n31\ta\n")]), ages);
    assert_eq!(
        upload(&[
            ("g.gml", "graph [ node [ id 1 age 31 ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
            ("nodes.csv", "id,age\n2,45\n")
        ]),
        ages
    );
    let classes = upload(&[("edges.csv", edges), ("nodes.csv", "id,label,name\na,x,b\nb,x,a\n")]);
    assert_eq!(classes, (json!({"label": ["x", "x"], "name": ["b", "a"]}), vec![]));
    let strangers = upload(&[("edges.csv", "source,target\nc,d\n"), ("nodes.csv", nodes)]);
    assert_eq!(strangers, (json!({}), vec!["unread_attributes".into()]));

    let post = |fields: &[(&'static str, &'static str)]| {
        let form = fields
            .iter()
            .fold(Form::new(), |form, &(name, text)| form.part(name, Part::text(text)));
        send(server.request(Method::POST, "/v1/graphs").multipart(form))
    };
    let plain = server.post("/v1/graphs", "x y\n").json();
    for (table, is_first, age) in
        [("id,age\ny,45\nz,9\n", false, 45), ("id,age\nz,9\ny,46\n", true, 46)]
    {
        let mut fields = [("file", "x y\n"), ("nodes", table)];
        fields.rotate_left(is_first.into());
        let answer = post(&fields);
        assert_eq!(
            (&answer.json()["id"], &answer.json()["attributes"]["unmatched"]),
            (&plain["id"], &json!(1))
        );
        assert_eq!(kept(&server, answer).0, json!({"age": [null, age]}));
    }
    let before = server.get("/v1/graphs").json();
    let refusal = post(&[("file", "p q\n"), ("nodes", nodes)]).problem(422, "no_attributes");
    assert_mentions(&refusal, "in the field `nodes`");
    post(&[("nodes", nodes), ("file", edges), ("nodes", nodes)]).problem(400, "invalid_form");
    post(&[("nodes", nodes)]).problem(400, "invalid_form");
    assert_eq!(server.get("/v1/graphs").json(), before);
}

#[test]
fn a_table_is_read_in_any_ordinary_spelling() {
    let served = Served::new("a b\nb c\n");
    let parquet = {
        served.describe("", "id,team,age\nc,red,2.5\na,\"R, D\",31\n").json();
        served.get("partitions/1?format=parquet&include=attributes").body
    };
    let graphml = served.get("partitions/1?format=graphml&include=attributes").body;
    let texts = [
        "team;id;age\nred;c;2,5\nR, D;a;31\nred;c;2,5\n",
        "Staff in 2024\n\nwho\tteam\tage\nc\tred\t2.5\nb\tNA\t\na\tR, D\t31\n",
        "Staff, as of May\n,Work,Person\nid,team,age\nc,red,2.5\na,\"R, D\",31\n",
        ",id,team,age\n0,c,red,2.5\n1,a,\"R, D\",31.0\n",
        "\"team\" \"age\"\n\"c\" \"red\" 2.5\n\"a\" \"R, D\" 31\n",
        "# node,team,age\nc,red,2.5\na,\"R, D\",31\n",
        r#"[{"id": "b"}, {"team": "red", "id": "c", "age": 2.5}, {"id": "a", "team": "R, D", "age": 31}]"#,
        "{\"id\": \"c\", \"team\": \"red\", \"age\": 2.5}\n{\"id\": \"a\", \"team\": \"R, D\", \"age\": 31}\n",
        r#"{"version": 2, "nodes": [{"id": "c", "team": "red", "age": 2.5}, {"id": "a", "data": {"team": "R, D", "age": 31}}]}"#,
        "{\"nodes\": [\n{\"id\": \"c\", \"team\": \"red\", \"age\": 2.5},\n{\"id\": \"a\", \"team\": \"R, D\", \"age\": 31}\n]}",
        "// staff\n{\"c\": {\"team\": \"red\", \"age\": 2.5}, \"a\": {\"team\": \"R, D\", \"age\": 31}}",
        r#"{"c": {"team": "red", "age": 2.5}, "a": {"team": "R, D", "age": 31}}"#,
        "@relation staff\n@attribute id string\n@attribute team string\n@attribute age numeric\n@data\nc,red,2.5\na,'R, D',31\n",
    ];
    let binary = [
        ("?columns=-k1", parquet),
        ("?columns=team,age", graphml),
        ("", zip(&[("staff.csv", texts[0])])),
    ];
    for (query, table) in texts.map(|text| ("", text.as_bytes().to_vec())).into_iter().chain(binary)
    {
        let shown = String::from_utf8_lossy(&table).into_owned();
        assert_eq!(served.server.delete(&format!("{}/attributes", served.path)).status, 204);
        let answer = served.describe(query, table);
        assert_eq!(answer.status, 200, "{shown}\n{}", answer.text());
        assert_eq!(
            served.attributes(),
            json!({"team": ["R, D", null, "red"], "age": [31, null, 2.5]}),
            "{shown}"
        );
    }
    served.describe("", "a x\nb y\nc x\n").json();
    assert_eq!(served.attributes(), json!({"2": ["x", "y", "x"]}));
    served.describe("?header=false", "a\tb 1\nb\tc 2\nc\ta 3\n").json();
    assert_eq!(served.attributes(), json!({"2": ["b 1", "c 2", "a 3"]}));
}

#[test]
fn the_table_of_nodes_is_chosen_among_files_and_sheets() {
    let (served, edges, staff) =
        (Served::new("a b\n"), "from,to\na,b\nb,a\n", "id,age\na,31\nb,45\n");
    for file in [
        zip(&[("edges.csv", edges), ("nodes.csv", staff)]),
        workbook(&[("Edges", edges), ("Nodes", staff), ("Sites", "x,y\n1,2")]),
        workbook(&[("Notes", "From May"), ("Calls", edges), ("Staff", staff)]),
    ] {
        served.describe("", file).json();
        assert_eq!(served.attributes(), json!({"age": [31, 45]}));
    }
    let unnamed = zip(&[("edges.csv", edges), ("staff.csv", staff)]);
    assert_mentions(
        &served.describe("", unnamed).problem(422, "ambiguous_file"),
        "choose the table",
    );
}

#[test]
fn a_column_s_type_follows_from_its_name_and_all_its_values() {
    let served = Served::new(graphs::ring_of_cliques(4, 10));
    type Cell = fn(usize) -> String;
    let columns: [(&str, Cell, &str, Value); 13] = [
        ("budget", |at| format!("$1,{at:03}.50"), "number", json!(1001.5)),
        ("age", |at| (at % 3).to_string(), "number", json!(1)),
        ("points", |at| (at * at).to_string(), "number", json!(1)),
        ("ratio", |at| format!("{}.0", at % 3), "number", json!(1)),
        ("value", |at| (at % 3).to_string(), "category", json!("1")),
        ("department", |at| format!("{}.0", at % 20), "category", json!("1")),
        ("area", |at| format!("0{}", at % 20), "category", json!("01")),
        ("active", |at| (at % 2 == 1).to_string(), "category", json!("true")),
        ("continent", |at| ["EU", "NA"][at % 2].to_owned(), "category", json!("NA")),
        ("sex", |at| ["male", "NA"][at % 2].to_owned(), "category", Value::Null),
        ("title", |at| format!("On number {at}"), "text", json!("On number 1")),
        ("card", |at| format!("9007199254740993{at}"), "text", json!("90071992547409931")),
        (
            "height",
            |at| if at == 39 { "tall".into() } else { format!("{at}.5") },
            "text",
            json!("1.5"),
        ),
    ];
    let row = |at| {
        columns.iter().fold(format!("\n{at}"), |row, column| format!("{row}\t{}", column.1(at)))
    };
    let header = columns.iter().fold("id".to_owned(), |row, column| format!("{row}\t{}", column.0));
    let table = header + &(0..40).map(row).collect::<String>();
    let (answer, values) = (served.describe("", table.clone()).json(), served.attributes());
    for ((name, _, r#type, second), found) in
        columns.iter().zip(answer["columns"].as_array().unwrap())
    {
        assert_eq!(
            (&found["name"], &found["type"], &values[name][1]),
            (&json!(name), &json!(r#type), second)
        );
    }
    assert_eq!(answer["warnings"][0]["choices"], json!([{"types": "height:number"}]));

    let answer =
        served.describe("?types=height:number,age:category&columns=age,height", table).json();
    let expected = json!([
        {"name": "age", "type": "category", "missing": 0, "distinct": 3}, {"name": "height", "type": "number", "missing": 1}
    ]);
    assert_eq!(answer["columns"], expected);
}

#[test]
fn a_bad_table_is_refused_and_the_old_attributes_stay() {
    let served = Served::new(TRIANGLES);
    let before = served.describe("", "id,team\na,red\nz,red\n").json();
    assert_eq!((&before["matched"], &before["unmatched"]), (&json!(1), &json!(1)));
    let wide = format!(
        "id{}\na{}\n",
        (0..257).map(|at| format!(",c{at}")).collect::<String>(),
        ",1".repeat(257)
    );
    for (query, table, status, code, words) in [
        ("", "", 422, "no_attributes", "no column of attributes"),
        ("", "a\nb\n", 422, "no_attributes", "no column of attributes"),
        ("", "id,team\nx,red\n", 422, "no_attributes", "ids such as \"a\""),
        ("", "id,team,age\na,,\nx,red,3\n", 422, "no_attributes", "have no value"),
        ("", "id,team\na,red\nb,red\na,blue\n", 422, "conflicting_rows", "line 4"),
        ("", "id,team\na,red\nb,red\nc,red\nd,R,D\n", 422, "malformed_file", "line 5"),
        ("", "[{\"id\": \"a\", \"team\": ", 422, "truncated_file", "closing brackets"),
        ("", &wide, 413, "too_many_attributes", "may have 256"),
        ("?types=tema:text", "id,team\na,red\n", 422, "not_in_file", "the nodes have \"team\""),
        ("?types=team", "id,team\na,red\n", 400, "invalid_parameter", "NAME:category"),
        ("?id=who", "id,team\na,red\n", 422, "not_in_file", "no column \"who\""),
    ] {
        assert_mentions(&served.describe(query, table.to_owned()).problem(status, code), words);
        assert_eq!(served.json("attributes"), before);
    }
}

#[test]
fn rows_are_matched_by_name_on_request() {
    let served = Served::new(
        r#"{"nodes": [{"id": 1, "label": "Ann"}, {"id": 2, "label": "Bo"}], "edges": [[1, 2]]}"#,
    );
    let table = "name,age\nBo,45\nAnn,31\n";
    assert_eq!(
        served.describe("", table).problem(422, "mismatched_names")["choices"][0],
        json!({"match": "name"})
    );
    served.describe("?match=name", table).json();
    assert_eq!(served.attributes(), json!({"age": [31, 45]}));
}
