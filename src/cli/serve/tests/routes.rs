//! No request takes memory that is not reserved, at any moment.

use std::fmt::Write as _;
use std::time::Duration;

use fastrand::Rng;

use super::rig::{Rig, outside_the_account};

const NODES: usize = 60_000;

fn lines(count: usize, mut line: impl FnMut(usize) -> String) -> &'static [u8] {
    outside_the_account(|| (0..count).map(|at| line(at) + "\n").collect::<String>()).as_bytes()
}

/// A path with chords, most of which are short.
fn network() -> &'static [u8] {
    let mut rng = Rng::with_seed(1);
    lines(3 * NODES, |edge| {
        let (node, reach) = (edge / 3, if edge % 30 == 1 { NODES } else { 30 });
        format!("{node} {}", (node + if edge % 3 == 0 { 1 } else { rng.usize(1..reach) }) % NODES)
    })
}

#[test]
fn results_stay_within_their_reservations() {
    Rig::run(|rig| {
        let graph = rig.upload("", network());
        let requests = [
            "partitions/auto",
            "partitions/30?refine=none&include=links,merges",
            "partitions/30000?include=clusters,links,merges",
            "partitions/8?refine=multilevel&connected=true",
            "partitions/8?refine=best",
            "partitions/8?balance=0.5",
            "partitions/auto?objective=modularity&max_size=50",
            "partitions/300?objective=modularity&min_size=20&refine=multilevel",
            "partitions?k=2,20,2000,20000,40000&top=10000",
            "partitions?k=2,20,2000,20000,40000&format=parquet",
            "partitions?k=2,20&format=csv",
            "partitions/2?format=graphml",
            "partitions/30000?include=clusters,strength",
            "partitions/1/clusters/0?order=weight&limit=1000000",
            "partitions/40000/clusters/0?links=5",
            "nodes/7?k=5,50",
            "nodes?limit=1000&k=2,5,20,50,2000",
            "curve?max_k=60000",
            "curve?max_k=60000&objective=modularity",
            "curve?max_k=6&refine=nodes",
            "dendrogram",
            "dendrogram?format=scipy",
            "dendrogram?format=newick",
            "dendrogram?top=50000&format=newick",
            "edges",
            "figures?within=k:1,cluster:0",
            "partitions/auto?within=k:1,cluster:0",
            "partitions/2?around=7",
            "events",
        ];
        rig.get_each(&graph, &requests);
        for (method, header) in [
            ("HEAD", ""),
            ("GET", "Range: bytes=-100000\r\n"),
            ("GET", "Accept-Encoding: gzip\r\n"),
        ] {
            rig.ask(method, &format!("{graph}/edges"), header, b"");
        }
        for loading in ["edges", "partitions/3", "partitions/3?objective=modularity"] {
            rig.service.empty_cache();
            rig.get_each(&graph, &[loading]);
        }
        rig.ask("POST", &format!("{graph}/partitions/1/clusters/0/graph?wait=600"), "", b"");
        rig.ask("DELETE", &graph, "", b"");
    });
}

#[test]
fn changes_stay_within_their_reservations() {
    Rig::run(|rig| {
        let graph = rig.upload("", network());
        let more = lines(NODES, |node| format!("{node} n{node} 0.5"));
        let fewer = outside_the_account(|| {
            let path: Vec<_> = (1..NODES).map(|node| [node, node - 1]).collect();
            format!(r#"{{"remove": {{"nodes": [7], "edges": {path:?}}}}}"#)
        });
        let rows = lines(NODES / 2, |row| format!("{},{},{}", row % 173, row % 179, row % 181));
        let points = rig.upload("kind=points&neighbors=2&header=false", rows);
        // Tenths take twice the bytes of whole numbers, and so do all earlier points with them.
        let point = b"0.1,0.1,0.1\n";
        for (graph, body) in
            [(&graph, &b"0 9\n"[..]), (&graph, more), (&graph, fewer.as_bytes()), (&points, point)]
        {
            rig.ask("POST", &format!("{graph}/changes?wait=600"), "", body);
        }
    });
}

#[test]
fn aliases_stay_within_their_reservations() {
    Rig::run(|rig| {
        let graph = rig.upload("alias=first", b"a b\n");
        rig.ask("PUT", "/v1/aliases/second", "", br#"{"graph": "@first"}"#);
        for number in 0..1000 {
            let (name, id) =
                (format!("{number:x<100}").parse().unwrap(), &graph["/v1/graphs/".len()..]);
            rig.runtime.block_on(rig.service.set_alias(&name, id, Duration::ZERO)).unwrap();
        }
        rig.get_each(
            "/v1",
            &["aliases?limit=1000", "aliases/first", "space", "graphs/@first/partitions/2"],
        );
    });
}

#[test]
fn labels_stay_within_their_reservations() {
    Rig::run(|rig| {
        let graph = rig.upload("", network());
        let few = lines(NODES / 2, |node| format!("{node},c{}", node / 500));
        let long = lines(NODES, |node| format!("{node},{:x<200}", node / 2));
        let json = outside_the_account(|| {
            let (nodes, labels): (Vec<_>, Vec<_>) =
                (0..NODES).map(|node| (node, node / 99)).unzip();
            let each =
                (1..=12).map(|k| format!(r#"{{"k":{k},"nodes":{nodes:?},"labels":{labels:?}}}"#));
            format!(r#"{{"partitions":[{}]}}"#, each.collect::<Vec<_>>().join(","))
        });
        for (rest, body) in [
            ("partitions?header=false", few),
            ("partitions?header=false&refine=none&format=parquet", long),
            ("partitions?label=k7&objective=modularity", json.as_bytes()),
            ("clusters/0?header=false&order=weight", few),
        ] {
            rig.ask("POST", &format!("{graph}/{rest}"), "", body);
        }
    });
}

#[test]
fn levels_and_updates_stay_within_their_reservations() {
    Rig::run(|rig| {
        let graph = rig.upload("", network());
        let requests = [
            "levels",
            "levels?objective=modularity&format=parquet",
            "levels?k=2,20,2000,20000,40000&include=clusters,links",
            "levels?objective=modularity&max_size=10&format=csv",
            "levels?objective=modularity&max_size=1&k=2,5,9",
            "curve?select=codelength",
        ];
        rig.get_each(&graph, &requests);
        // A tenth of the nodes are new, and as many have gone.
        let levels = lines(NODES, |row| match row + NODES / 10 {
            _ if row == 0 => "node,name,level0,level1,level2".to_owned(),
            node => format!("{node},{node},{},c{},{:x<50}", node / 5000, node / 100, node / 4),
        });
        let json = outside_the_account(|| {
            let nodes: Vec<_> = (0..NODES).collect();
            let each = (0..12).map(|level| {
                let labels: Vec<_> = nodes.iter().map(|node| node >> (14 - level)).collect();
                format!(
                    r#"{{"level":{level},"nodes":{nodes:?},"names":{nodes:?},"labels":{labels:?}}}"#
                )
            });
            format!(r#"{{"partitions":[{}]}}"#, each.collect::<Vec<_>>().join(","))
        });
        for (rest, body) in [
            ("partitions?label=level1&update=true&include=moves", levels),
            ("partitions?label=level2&update=true&objective=modularity&format=parquet", levels),
            ("partitions?label=level0&update=true&objective=modularity&max_size=50", levels),
            ("levels?objective=modularity&max_size=3&match=name&format=graphml", levels),
            ("levels?include=moves&format=parquet", levels),
            ("levels?objective=modularity", json.as_bytes()),
        ] {
            rig.ask("POST", &format!("{graph}/{rest}"), "", body);
        }
    });
}

#[test]
fn attributes_stay_within_their_reservations() {
    Rig::run(|rig| {
        let (graph, mut rng) = (rig.upload("", network()), Rng::with_seed(1));
        let table = lines(NODES + 1, |row| match row.checked_sub(1) {
            None => "id,team,pair,cost,title".to_owned(),
            Some(node) => {
                let words = [node / 3, node / 50, rng.usize(..NODES)].map(|it| format!("word{it}"));
                format!(
                    "{node},t{},{:x<40},{},{}",
                    node / 999,
                    node / 2,
                    rng.f32(),
                    words.join(" ")
                )
            }
        });
        let records =
            lines(NODES, |node| format!(r#"{{"id": {node}, "key{}": "{node}x"}}"#, node % 40));
        for body in [records, table] {
            rig.ask("PUT", &format!("{graph}/attributes"), "", body);
        }
        let requests = [
            "partitions/8/profile",
            "partitions/10000/profile?traits=100",
            "partitions?k=2,20,2000,20000&include=profile,attributes",
            "levels?objective=modularity&include=profile",
            "partitions/2?format=parquet&include=attributes",
            "partitions/2?format=graphml&include=attributes",
            "partitions/1/clusters/0?include=attributes&limit=1000000",
            "partitions/2/profile?within=k:1,cluster:0",
            "partitions/8?size_by=degree&max_size=46000&refine=best",
            "partitions/auto?size_by=cost&max_size=20&objective=modularity",
            "partitions/500?size_by=cost&min_size=59&max_size=61",
            "levels?size_by=cost&max_size=5&objective=modularity",
        ];
        rig.get_each(&graph, &requests);
        rig.service.empty_cache();
        rig.get_each(&graph, &["partitions/3/profile"]);
        rig.ask("POST", &format!("{graph}/partitions/1/clusters/0/graph?wait=600"), "", b"");
        rig.ask("POST", &format!("{graph}/changes?wait=600"), "", b"0 new\n");

        let form = outside_the_account(|| {
            let head = |name| {
                format!("--x\r\nContent-Disposition: form-data; name={name}\r\n\r\n").into_bytes()
            };
            [&head("nodes"), table, b"\r\n", &head("file"), network(), b"\r\n--x--"].concat()
        });
        rig.ask(
            "POST",
            "/v1/graphs?name=form&wait=600",
            "Content-Type: multipart/form-data; boundary=x\r\n",
            form,
        );
        let gml = lines(NODES + 2, |row| match row {
            0 => "graph [".to_owned(),
            _ if row > NODES => "edge [ source 1 target 2 ] ]".to_owned(),
            _ => format!(
                "node [ id {row} age {}.5 note \"{row:x<60}\" key{} 1 ]",
                row % 90,
                row % 50
            ),
        });
        rig.upload("", gml);
        rig.upload("kind=points&neighbors=2", table);
    });
}

#[test]
fn long_names_and_wide_tables_stay_within_their_reservations() {
    Rig::run(|rig| {
        // A few names are long, so that no estimate may go by their mean.
        let name =
            |node: usize| format!("n{node}{}", "x".repeat(if node < 300 { 30_000 } else { 0 }));
        let graph = rig.upload(
            "header=false",
            lines(20_000, |node| format!("{},{}", name(node), name(node + 1))),
        );
        let requests = [
            "partitions/2?format=parquet",
            "nodes?q=x&limit=1000",
            "dendrogram?top=20000",
            "edges",
        ];
        rig.get_each(&graph, &requests);
        rig.service.empty_cache();
        rig.get_each(&graph, &["partitions/2"]);

        // A record counts once it has been read. Until then the few connections to the database bound it.
        rig.slack += 6 * 200_000;
        let table = lines(4, |row| {
            (0..1000).fold("id".repeat(row + 1), |mut line, column| {
                match row {
                    0 => write!(line, ",c{column:x<199}").unwrap(),
                    _ => write!(line, ",{}.5", row * column % 7).unwrap(),
                }
                line
            })
        });
        for number in 0..20 {
            let wide = rig.upload(&format!("kind=points&name={number}"), table);
            rig.get_each(&wide, &["figures", "events"]);
            rig.get(&wide);
        }
        rig.get("/v1/graphs");
    });
}

#[test]
fn points_stay_within_their_reservations() {
    Rig::run(|rig| {
        let mut rng = Rng::with_seed(1);
        let graph = rig.upload(
            "kind=points",
            lines(NODES / 2, |_| format!("{},{},{}", rng.f32(), rng.f32(), rng.f32())),
        );
        let requests = [
            "points",
            "partitions/auto",
            "curve",
            "partitions/auto?outliers=true&objective=modularity",
            "partitions?k=2,2000&include=clusters,strength",
            "partitions?k=2,20&include=strength&format=parquet",
            "levels?max_size=100",
        ];
        rig.get_each(&graph, &requests);
        let new = lines(NODES, |_| format!("{},{},{}", rng.f32(), rng.f32(), rng.f32()));
        for rest in ["", "?outliers=true&format=parquet"] {
            rig.ask("POST", &format!("{graph}/partitions/9/assign{rest}"), "", new);
        }
        let sparse = lines(200_002, |line| match line {
            0 => "%%MatrixMarket matrix coordinate real general".to_owned(),
            1 => "4000 1000000 200000".to_owned(),
            _ => format!(
                "{} {} {}",
                1 + line % 4000,
                1 + (rng.f64().powi(6) * 1e6) as u32,
                rng.f32()
            ),
        });
        let graph = rig.upload("kind=points&metric=cosine", sparse);
        rig.ask("POST", &format!("{graph}/partitions/9/assign"), "", sparse);
        let distances =
            lines(4 * NODES, |row| format!("{} {} {}", row / 8, rng.usize(..NODES / 2), rng.f32()));
        rig.upload("kind=distances", distances);
        for (points, dimensions, neighbors) in [(5000, 64, 2), (6000, 40, 15), (300, 2000, 5)] {
            let row = |_| (0..dimensions).map(|_| format!("{} ", rng.f32())).collect();
            let rows = lines(points, row);
            rig.upload(&format!("kind=points&neighbors={neighbors}"), rows);
        }
        // The columns of any table are profiled.
        let row = |node| {
            (0..90).fold(format!("{node},{}", node + 1), |row, _| format!("{row},{}", rng.u16(..)))
        };
        rig.upload("source=1&target=2&weight=none", lines(1000, row));
    });
}
