//! Random graphs through every format and spelling.

use fastrand::Rng;
use ganc::{Duplicates, Graph, GraphBuilder};

use crate::archives::{bzip2, gzip, tar, zstd};
use crate::check::load;
use crate::writers::{Sample, WRITERS};
use crate::zipped::{workbook, zip};

/// The edges by id, which does not depend on the order of the nodes.
fn edges_by_id(graph: &Graph) -> Vec<(&str, &str, u64)> {
    let edge = |(u, v, weight): (u32, u32, f64)| {
        let (a, b) = (graph.ids().get(u), graph.ids().get(v));
        (a.min(b), a.max(b), weight.to_bits())
    };
    let mut edges: Vec<_> = graph.edges().map(edge).collect();
    edges.sort_unstable();
    edges
}

fn build(sample: &Sample, id: impl Fn(usize) -> String) -> Graph {
    let mut builder = GraphBuilder::new();
    for &(u, v, weight) in &sample.edges {
        builder.add_edge(&id(u + 1), &id(v + 1), weight).unwrap();
    }
    builder.build(Duplicates::Sum).unwrap()
}

/// `text` with random line ends, in a random encoding and packing.
fn saved(text: &str, random: &mut Rng) -> Vec<u8> {
    let text = text.replace("\r\n", "\n").replace('\n', ["\n", "\r\n", "\r"][random.usize(..3)]);
    let marked = format!("\u{feff}{text}");
    let bytes = match random.u8(..4) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.into_bytes(),
        _ => text.into_bytes(),
    };
    match random.u8(..10) {
        0 => gzip(bytes),
        1 => zstd(bytes),
        2 => bzip2(bytes),
        3 => zip(&[("graph", bytes)]),
        4 => tar(&[("graph", bytes)]),
        _ => bytes,
    }
}

#[test]
fn every_format_gives_the_same_graph() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        // The first is longer than any sample or window.
        let (nodes, reach) =
            if seed == 0 { (1100, 30) } else { (random.usize(12..40), random.usize(1..4)) };
        let mut sample = Sample::random(nodes, reach, random.bool(), seed);
        random.shuffle(&mut sample.edges);
        let expected = build(&sample, |node| node.to_string());
        for writer in WRITERS {
            let loaded = load(saved(&(writer.write)(&sample), &mut random), "");
            let context = format!("{}, seed {seed}, {:?}", writer.name, loaded.warnings);
            assert!(edges_by_id(&loaded.graph) == edges_by_id(&expected), "{context}");
            assert!(loaded.graph.node_count() == nodes && loaded.warnings.is_empty(), "{context}");
        }
        let sheet = workbook(&[("Graph", &sample.each_edge(|u, v, w| format!("{u},{v},{w}\n")))]);
        assert!(load(sheet, "").graph == expected, "xlsx, seed {seed}");
    }
}

#[test]
fn every_spelling_of_a_table_gives_the_same_graph() {
    let styles = [
        "{}",
        "0{}",
        "n{}",
        "Zoë {}",
        "Lee, A{}",
        "#tag{}",
        "a;b|{}",
        "say \"{}\"",
        "two\nlines {}",
        "東京{}",
    ];
    for seed in 0..1000 {
        let mut random = Rng::with_seed(seed);
        let sample = Sample::random(random.usize(12..30), 2, true, seed);
        let style = styles[random.usize(..styles.len())];
        let id = |node: usize| style.replace("{}", &node.to_string());
        let delimiters = if style.contains('\n') { 5 } else { 6 };
        let delimiter = [",", ";", "\t", "|", ", ", " "][random.usize(..delimiters)];
        let (mark, always_quote) = (if random.bool() { "," } else { "." }, random.bool());
        let cell = |text: &String| match always_quote
            || (delimiter == " " && text.contains(';'))
            || text.contains(['"', '\n'])
            || text.contains(&delimiter[..1])
        {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.clone(),
        };
        let mut order = vec![0, 1, 2];
        let has_header = random.bool();
        if has_header {
            order.extend(3..random.usize(3..6));
            random.shuffle(&mut order);
        }
        let line = |cells: [String; 5]| {
            order.iter().map(|&at| cell(&cells[at])).collect::<Vec<_>>().join(delimiter) + "\n"
        };
        let header = if has_header {
            line(["From", "To", "weight", "kind", "Id"].map(String::from))
        } else {
            String::new()
        };
        let rows = sample.each_edge(|u, v, w| {
            line([
                id(u),
                id(v),
                w.to_string().replace('.', mark),
                "friend".into(),
                (u * 100 + v).to_string(),
            ])
        });
        let file = format!(
            "{}{header}{rows}",
            ["", "# A comment, with a comma\n", "\n"][random.usize(..3)]
        );
        let loaded = ganc::input::read(&saved(&file, &mut random)[..], &Default::default());
        assert!(
            loaded.as_ref().is_ok_and(|loaded| loaded.graph == build(&sample, id)),
            "seed {seed}: {:?}\n{file:.200}",
            loaded.map(|loaded| loaded.report)
        );
    }
}
