//! Which reading an edge list or an edge table gets, and what is reported of it.

use ganc::input::{Delimiter, Format, ListedEdge};

use crate::check::{all, cases, load, refusal};

#[test]
fn delimiters_quotes_and_padding_do_not_matter() {
    all(
        "a~b:2.5 b~c:3",
        &[
            "a b 2.5\nb c 3",
            "a\tb\t2.5\r\nb\tc\t3\r\n",
            "a b 2.5\nb\tc\t3\n",
            "a\t\tb\t2.5\nb\tc\t\t\t3\n",
            "  a   b  2.5 \n\n   \nb c 3.0e0\n",
            "a,b,2.5\rb,c,3\r",
            "a , b , 2.5,\nb, c, 3,\n,,,\n",
            "a,\tb,\t2.5\nb,\tc,\t3\n",
            "a;b;2,5\nb;c;3\n",
            "a b 2,5\nb c 3,0\n",
            "a|b|2.5\nb|c|3\n",
            "\"a\",\"b\",\"2,5\"\n\"b\", \"c\" ,\"3\"\n",
            "'a','b',2.5\n'b','c',3\n",
            "sep=;\na;b;2.5\nb;c;3\n",
            "# one\n% two\n// three\na b 2.5 # four, five\nb c 3 # six, seven\n#\n",
            "a\0,b,2.5\nb,c\u{a0},3\n\x1a",
            "| from | to | weight |\n|---|---|--:|\n| a | b | 2.5 |\n| b | c | 3 |\n",
            " src | dst | weight \n-----+-----+--------\n a | b | 2.5\n b | c | 3\n(2 rows)\n",
            "a b {'weight': 2.5, 'kind': 'x, y: z'}\nb c {'tags': [1, 2], 'weight': np.float64(3.0)}\n",
            "a,b,{'weight': 2.5, 'kind': 'x'}\nb,c,{'weight': 3, 'kind': 'y'}\n",
        ],
    );
}

#[test]
fn headers_are_found_by_their_names_or_by_the_numbers_below() {
    all(
        "a~b:2.5 b~c:3",
        &[
            "Source,Target,Weight\na,b,2.5\nb,c,3\n",
            "WEIGHT ,kind,TO,FROM\n2.5,x,b,a\n3,y,c,b\n",
            ",source,target,weight\n0,a,b,2.5\n1,b,c,3\n",
            "Unnamed: 0,u,v,weight\n0,a,b,2.5\n1,b,c,3\n",
            ",0,1,2\n0,a,b,2.5\n1,b,c,3\n",
            "0,1,2\na,b,2.5\nb,c,3\n",
            "V1,V2,V3\na,b,2.5\nb,c,3\n",
            "id,:START_ID,:END_ID,edge weight\n7,a,b,2.5\n9,b,c,3\n",
            "protein1 protein2 combined_score\na b 2.5\nb c 3\n",
            "who,whom,count\na,b,2.5\nb,c,3\n",
            "start_date,end_date,from_stop,to_stop,n\nMay,June,a,b,2.5\nMay,July,b,c,3\n",
            "source_name,target_name,source_id,target_id,weight\nx,y,a,b,2.5\ny,z,b,c,3\n",
            "# source, target, weight\na,b,2.5\nb,c,3\n",
            "#source\ttarget\tweight\na\tb\t2.5\nb\tc\t3\n",
            "#,from,to,weight\n1,a,b,2.5\n2,b,c,3\n",
            "from,to,weight\na,b,2.5\n\u{feff}from,to,weight\nb,c,3\n",
            "from,to,value,weight,note\na,b,x,2.5\nb,c,y,3,\"two\nlines\"\n",
        ],
    );
    all(
        "a~b:2.5 b~c:3 !skipped_title",
        &[
            "Contacts, spring survey,\n,,\nfrom,to,weight\na,b,2.5\nb,c,3\n",
            "Exported by,someone\nDate,2024-01-02\n\nwho,whom,weight\na,b,2.5\nb,c,3\n",
            "Nodes,,Measures\nfrom,to,weight\na,b,2.5\nb,c,3\n",
            "Links from one to another\nfrom to weight\na b 2.5\nb c 3\n",
            "My graph\nfrom\tto\tweight\na\tb\t2.5\nb\tc\t3\n",
        ],
    );
    cases(&[
        ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "", "a~b b~c !assumed_columns"),
        ("left right\n1 2\n2 3\n", "", "1~2 2~3"),
        ("The whole karate club\n1 2\n2 3\n", "", "1~2 2~3 !skipped_title"),
        ("source,target\nsource,a\na,target\n", "", "a~source a~target"),
        ("source,target,weight\na,b,\nb,c,\n", "", "a~b b~c"),
        ("source,target\n", "", "empty_file"),
    ]);
}

#[test]
fn a_first_row_of_text_is_an_edge_unless_something_shows_otherwise() {
    let triangle = "Ann,Bob\nBob,Cy\nCy,Ann\n";
    let under = |header: &str| format!("{header}\n{triangle}");
    cases(&[
        (under("node1,node2"), "", "Ann~Bob Ann~Cy Bob~Cy"),
        (under("Character A,Character B"), "", "Ann~Bob Ann~Cy Bob~Cy"),
        (under("Person,Friend"), "", "Ann~Bob Ann~Cy Bob~Cy !assumed_header"),
        (under("giver,taker"), "", "Ann~Bob Ann~Cy Bob~Cy !assumed_header"),
        (under("Hawk,Dove"), "", "ambiguous_file@1 > header=true > Ann~Bob Ann~Cy Bob~Cy"),
        (under("Hawk,Dove"), "header=true", "Ann~Bob Ann~Cy Bob~Cy"),
        (under("Hawk,Dove"), "header=false", "Ann~Bob Ann~Cy Bob~Cy Dove~Hawk"),
        (under("Dan,Ann"), "", "Ann~Bob Ann~Cy Ann~Dan Bob~Cy"),
    ]);
    cases(&[
        ("a,b\nc,d\n", "", "a~b c~d"),
        ("u v\nv w\n", "", "u~v v~w"),
        ("u,v\na,b\nb,c\nc,a\n", "", "a~b a~c b~c u~v !assumed_header"),
        ("V1,V2\nTP53,AKT1\nAKT1,CDK2\n", "", "AKT1~CDK2 AKT1~TP53"),
        ("node1,node2\nnode3,node4\n", "", "node1~node2 node3~node4"),
        ("user_1,item_1\nuser_2,item_2\n", "", "item_1~user_1 item_2~user_2"),
        ("from to\nto be\n", "", "be~to from~to"),
        ("source sink 5\na b 2\n", "", "a~b:2 sink~source:5"),
        ("a,b\nb,c\nparent,child\nc,d\n", "", "a~b b~c child~parent c~d"),
        ("a b heavy\nb c 2\n", "", "bad_weight@1"),
        ("x y NaN\nb c 2\n", "", "bad_weight@1"),
    ]);
}

#[test]
fn columns_without_names_are_judged_by_their_values() {
    cases(&[
        ("1 2 1082040961\n2 3 1082155839\n", "", "1~2 2~3 !unused_column"),
        ("1 2 1082040961\n2 3 1082155839\n", "weight=3", "1~2:1082040961 2~3:1082155839"),
        (
            "% asym positive\n1 2 5 1082040961\n2 3 1 1082155839\n3 4 2\n",
            "",
            "1~2:5 2~3 3~4:2 !unused_column !ignored_directions",
        ),
        ("% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "", "c1~r1 c1~r2 !two_mode"),
        ("a,b,x;y\nb,c,x;y\n", "", "a~b b~c !unused_column"),
        ("a to b\nc to d\n", "", "a~b c~d !assumed_columns"),
        ("a pp b\nb pp c\n", "source=1&target=3", "a~b b~c"),
        ("Ann Lee Bob Ray\nBob Ray Cy Doe\n", "", "ambiguous_file@1"),
        ("1254384260 5 7\n1254384280 7 9\n", "", "5~7 7~9 !assumed_columns"),
        (
            "0.5,1,2\n0.25,2,3\n",
            "",
            "ambiguous_file > weight=1 > 1~2:0.5 2~3:0.25 !assumed_columns",
        ),
        ("0,5,7,2.5\n1,7,9,1\n2,9,5,1\n", "", "5~7:2.5 5~9 7~9"),
        (
            "1 2 3 4 5\n2 1 3 4 5\n",
            "",
            "ambiguous_file@1 > format=matrix > c1~r1 c1~r2:2 c2~r1:2 c2~r2 c3~r1:3 c3~r2:3 c4~r1:4 c4~r2:4 c5~r1:5 c5~r2:5 !two_mode",
        ),
        ("3 4\n1 2\n2 3\n1 3\n3 3\n", "", "ambiguous_file@1 > header=true > 1~2 1~3 2~3 3~3"),
        ("3 4\n1 2\n2 3\n1 3\n3 3\n", "header=true", "1~2 1~3 2~3 3~3"),
        ("3 2\n1 2 0.5\n2 3 4\n", "header=true", "1~2:0.5 2~3:4"),
    ]);
}

#[test]
fn columns_with_unknown_names_are_chosen_with_care() {
    cases(&[
        ("from,to,distance\na,b,7\n", "", "a~b !unused_column"),
        ("from,to,distance\na,b,7\n", "weight=Distance", "a~b:7 !distances_as_weights"),
        ("from,to,weight\na,b,-7\n", "weight=none", "a~b"),
        ("from,to,weight\na,b,7\n", "weight=wieght", "not_in_file"),
        ("giver,taker,year\na,b,1999\nb,c,2001\n", "", "a~b b~c !unused_column"),
        ("id,boss,age\n2,1,30\n3,2,40\n4,3,35\n", "", "1~2 2~3 3~4 !unused_column"),
        ("day,giver,taker,year\nMon,a,b,1999\nTue,b,c,2001\n", "", "a~b b~c !unused_column"),
        ("day,giver,taker\nMon,a,b\n", "source=giver&target=taker", "a~b"),
        ("Id,Label,Size\n1,Ann,3\n2,Bob,4\n", "", "ambiguous_file@2"),
        ("Target,Weight,Date\na,2,May\nb,3,May\n", "", "ambiguous_file@2"),
        ("Target,Weight\na,2\nb,3\n", "", "ambiguous_file@2"),
        ("Source,Target,Type\na,b,Directed\n", "", "a~b !ignored_directions"),
    ]);
}

#[test]
fn nodes_keep_the_order_that_the_id_of_their_graph_depends_on() {
    for (header, first) in [("to,from,weight", "b"), ("gene2,gene1,weight", "a"), ("v,u,note", "b")]
    {
        let file = format!("{header}\na,b,2\nb,c,2\nc,a,2\n");
        assert_eq!(load(file, "").graph.ids().get(0), first, "{header}");
    }
}

#[test]
fn adjacency_lists_need_a_sign() {
    let lists = "a b c d\nb c\ne\n";
    refusal(lists, "", &["> format=adjlist > a~b a~c a~d b~c e"]);
    let signed = format!("#script.py\n# GMT Mon Jan 1\n# \n{lists}");
    let expected = "a~b a~c a~d b~c e";
    cases(&[
        (lists, "format=adjlist", expected),
        (lists, "file_name=g.adjlist.gz", expected),
        (&signed, "", expected),
        (&format!("who knows\n{lists}"), "format=adjlist&header=true", expected),
    ]);
}

#[test]
fn a_body_without_line_ends_is_told_of_data_binary() {
    for file in [
        "1 22 33 44 1",
        "a b 1b c 2",
        "source,targeta,b",
        "# edges1 2",
        "graph.csv",
        "*Vertices 2*Edges1 2",
        "%%MatrixMarket matrix coordinate real general2 2 1",
    ] {
        refusal(file, "", &["--data-binary"]);
    }
    let form = "media_type=application/x-www-form-urlencoded";
    refusal("", form, &["empty", "--data-binary"]);
    cases(&[("1 22 3", form, "1~22:3 !no_line_ends"), ("a b", "", "a~b"), ("a,b,2", "", "a~b:2")]);
}

#[test]
fn the_report_says_what_was_used() {
    let report = load("To;From;Count\na;b;2\n", "").report;
    assert_eq!(
        (report.format, report.delimiter, report.header),
        (Format::Csv, Some(Delimiter::Semicolon), Some(true))
    );
    assert_eq!(
        [report.source, report.target, report.weight].map(Option::unwrap),
        ["From", "To", "Count"]
    );
    assert_eq!(load("1\t2\n", "").report.format, Format::EdgeList);
}

#[test]
fn ids_may_hold_another_delimiter() {
    all(
        "x|a~x|b:2 x|b~y|c:3 y|c~y|d:4",
        &["x|a x|b 2\nx|b y|c 3\ny|c y|d 4\n", "x|a,x|b,2\nx|b,y|c,3\ny|c,y|d,4\n"],
    );
}

#[test]
fn rows_that_name_more_than_two_nodes_are_refused() {
    let friends = "ann~bob:2 ann~cy:2 ann~dan bob~cy bob~dan cy~dan !merged_duplicates";
    for (file, graph) in [
        ("Name,Friend 1,Friend 2\nann,bob,cy\nbob,ann,cy\ncy,dan,ann\ndan,bob,ann\n", friends),
        ("id,friend_a,friend_b\nann,bob,cy\nbob,ann,cy\ncy,dan,ann\ndan,bob,ann\n", friends),
        (
            "pupil;choice_1;choice_2;choice_3\n1;2;3;4\n2;1;4;3\n3;4;1;2\n4;2;1;3\n",
            "1~2:2 1~3:2 1~4:2 2~3:2 2~4:2 3~4:2 !merged_duplicates",
        ),
        (
            "who,first pick,second pick\n1,2,3\n2,1,3\n3,4,1\n4,2,1\n",
            "1~2:2 1~3:2 1~4 2~3 2~4 3~4 !merged_duplicates",
        ),
        (
            "paper\tauthors\np1\tAnn;Bob\np2\tBob;Cy;Dan\np3\tAnn;Cy\np4\tCy;Ann\n",
            "Ann~p1 Ann~p3 Ann~p4 Bob~p1 Bob~p2 Cy~p2 Cy~p3 Cy~p4 Dan~p2",
        ),
        (
            "node,neighbours\nann,bob;cy\nbob,cy;dan\ncy,dan\n",
            "ann~bob ann~cy bob~cy bob~dan cy~dan",
        ),
    ] {
        refusal(file, "", &[&format!("> format=adjlist&header=true > {graph}")]);
    }
    refusal("1\t2,3\n2\t3,4\n4\t1,5\n", "", &["> format=adjlist > 1~2 1~3 1~4 2~3 2~4 4~5"]);
    all(
        "ambiguous_file@1",
        &[
            "Ann Lee chess {}\nAnn Lee choir {}\nBob Ray chess {}\n",
            "New York Rome 2\nNew York Oslo 3\nSan Remo Rome 1\nSan Remo Oslo 4\n",
        ],
    );
}

#[test]
fn two_kinds_of_node_are_not_merged_in_silence() {
    let (ratings, orders) = ("userId,movieId\n1,2\n2,2\n", "order_id\tsku\n7\t7\n7\t8\n");
    cases(&[
        (
            ratings,
            "",
            "ambiguous_file > two_mode=true > movieId:2~userId:1 movieId:2~userId:2 !two_mode",
        ),
        (
            orders,
            "",
            "ambiguous_file > two_mode=true > order_id:7~sku:7 order_id:7~sku:8 !two_mode",
        ),
        (
            "1::2::5::978300760\n2::2::3::978302109\n",
            "",
            "ambiguous_file > two_mode=true > c2~r1:5 c2~r2:3 !unused_column !two_mode",
        ),
        (ratings, "two_mode=true", "movieId:2~userId:1 movieId:2~userId:2 !two_mode"),
        (ratings, "two_mode=false", "1~2 2~2"),
        (ratings, "source=userId&target=movieId", "1~2 2~2 !shared_ids"),
        ("1 1\n2 1\n", "two_mode=true", "c1~r1 c1~r2 !two_mode"),
        ("userId,movieId\n1,901\n2,901\n", "", "1~901 2~901"),
        ("user_id,friend_id\n1,2\n2,3\n", "", "1~2 2~3"),
        ("bee_id,flower_id\n1,2\n2,3\n", "", "1~2 2~3 !shared_ids"),
    ]);
    let followed = "> two_mode=true > movieId:2~userId:1 movieId:2~userId:2 !two_mode";
    refusal(ratings, "", &["two_mode=false", followed]);
}

#[test]
fn a_list_of_all_pairs_has_its_ties_in_the_third_column() {
    let pairs = (1..=4).flat_map(|u| (1..=4).map(move |v| (u, v)));
    for (header, [no, yes]) in [("ego,alter,advice", [0, 1]), ("i,j,met", [0, 3])] {
        let row = |(u, v)| format!("{u},{v},{}\n", if u + 1 == v { yes } else { no });
        let file = format!("{header}\n{}", pairs.clone().map(row).collect::<String>());
        let graph = load(file, "").graph;
        assert_eq!((graph.edge_count(), graph.total_weight()), (3, f64::from(3 * yes)));
    }
}

#[test]
fn the_report_shows_the_first_edges_as_they_were_listed() {
    let first = |file: &str| {
        let edges = load(file, "").report.first_edges.into_iter();
        Vec::from_iter(edges.map(|ListedEdge(u, v, weight)| format!("{u} {v} {weight}")))
    };
    assert_eq!(first("w,to,from\n2,a,b\n3,a,b\n"), ["b a 2", "b a 3"]);
    assert_eq!(first(",a,b\na,0,4\nb,4,0\n"), ["a b 4", "b a 4"]);
    assert_eq!(first(&"7 8\n".repeat(5000)), ["7 8 1"; 5]);
}
