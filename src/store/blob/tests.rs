use super::wire::INTEGER_LIMIT;
use super::*;
use crate::graph::{Attribute, AttributeType, Place, Proximity, Value};
use crate::input::{self, Loaded, ReadOptions};
use crate::points::{Coordinates, Point};
use crate::{Control, Graph, Hierarchy};

/// Graphs with each form of weights, and with loops, isolated nodes, odd ids, names and gaps.
fn graphs() -> impl Iterator<Item = Graph> {
    (0..120).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let nodes = random.usize(1..200);
        let edge = |_| {
            let weight = match seed % 4 {
                0 => 1.0,
                1 => random.u32(1..) as f64,
                2 => 2_f64.powi(random.i32(50..60)),
                _ => random.f64() + 1e-9,
            };
            let [u, v] = [(); 2].map(|()| format!("é{}", random.usize(..nodes)));
            serde_json::json!([u, v, weight])
        };
        let edges: Vec<_> = (0..seed * 3).map(edge).collect();
        let file = serde_json::json!({"nodes": ["alone", "a\"b"], "edges": edges}).to_string();
        let options = ReadOptions { duplicates: crate::Duplicates::Max, ..ReadOptions::default() };
        let graph = input::read(file.as_bytes(), &options).unwrap().graph;
        let names = (seed % 3 == 0).then(|| graph.ids().iter().map(str::to_uppercase).collect());
        let graph = Graph::new(graph.ids().clone(), names, graph.adjacency().clone());
        let gaps = vec![[1, 0]; seed as usize % 3];
        if seed % 10 == 9 { graph.with_gaps(gaps) } else { graph }
    })
}

fn resealed(body: &[u8]) -> Blob {
    Blob([body, blake3::hash(body).as_bytes()].concat())
}

fn body(blob: &Blob) -> Vec<u8> {
    blob.0[..blob.0.len() - CHECKSUM_BYTES].to_vec()
}

#[test]
fn integers_of_every_length_come_back() {
    let values = (0..56).flat_map(|bits| [(1 << bits) - 1, 1 << bits]).chain([INTEGER_LIMIT - 1]);
    let mut writer = Writer::with_capacity(0);
    values.clone().for_each(|value| writer.integer(value));
    let bytes = writer.into_bytes();
    let mut reader = Reader::new(&bytes);
    values.for_each(|value| assert_eq!(reader.integer(), Some(value)));
    assert_eq!(reader.integer::<u64>(), None);
}

#[test]
fn graphs_and_merges_come_back_exactly() {
    for graph in graphs() {
        assert_eq!(Blob::of_graph(&graph).into_graph().unwrap(), graph);
        let hierarchy = Hierarchy::build(graph, &Control::new()).unwrap();
        assert_eq!(Blob::of_merges(hierarchy.merges()).into_merges().unwrap(), hierarchy.merges());
    }
}

#[test]
fn attributes_come_back_exactly_and_no_other_content_panics() {
    use AttributeType::{Category, Number, Text};
    let whole = [0.0, -1.0, 7.0, 9e15, -9e15].map(Value::Number);
    let (fractions, texts) = (
        [0.1, -1e300, 2e16, 5e-324, 3.0].map(Value::Number),
        ["é", "", "a", "é", "\0"].map(Value::Text),
    );
    let column = |(r#type, values): (_, [Value<'static>; 5])| {
        let values = values.map(Some).into_iter().chain([None]).collect::<Vec<_>>();
        Attribute::of(format!("{:?}", values[1]), r#type, values.into_iter())
    };
    let columns = [(Number, whole), (Number, fractions), (Category, texts), (Text, whole)];
    let attributes = Attributes::new(columns.into_iter().map(column).collect());
    let blob = || Blob::of_attributes(&attributes);
    assert_eq!(format!("{:?}", blob().into_attributes().unwrap()), format!("{attributes:?}"));

    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut bytes = body(&blob());
        let at = random.usize(2..bytes.len());
        bytes[at] = random.u8(..);
        if let Ok(other) = resealed(&bytes).into_attributes() {
            let lengths =
                other.columns().iter().map(|column| column.iter().collect::<Vec<_>>().len());
            assert!(lengths.is_sorted_by(|a, b| a == b));
        }
    }
}

#[test]
fn any_changed_or_missing_byte_is_noticed() {
    let Blob(bytes) = Blob::of_graph(&graphs().nth(3).unwrap());
    for at in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[at] ^= 0x10;
        assert_eq!(Blob(flipped).into_graph(), Err(BlobError::Damaged));
        assert_eq!(Blob(bytes[..at].to_vec()).into_graph(), Err(BlobError::Damaged));
    }
    assert_eq!(Blob(bytes).into_merges(), Err(BlobError::Damaged));
}

#[test]
fn a_newer_format_is_not_taken_for_damage() {
    let [graph, merges] = [GRAPH.readers.len(), MERGES.readers.len()].map(|last| last as u8 + 1);
    assert_eq!(resealed(&[b'G', graph]).into_graph(), Err(BlobError::Newer(graph)));
    assert_eq!(resealed(&[b'M', merges]).into_merges(), Err(BlobError::Newer(merges)));
    assert_eq!(resealed(&[b'M', 0]).into_merges(), Err(BlobError::Damaged));
}

#[test]
fn each_version_has_its_own_reader() {
    let format = Format { letter: b'T', readers: &[|_| Some("old"), |_| Some("new")] };
    let read = |version| resealed(&[b'T', version]).read(&format);
    assert_eq!([1, 2, 3].map(read), [Ok("old"), Ok("new"), Err(BlobError::Newer(3))]);
}

#[test]
fn a_fingerprint_does_not_depend_on_the_stored_version() {
    let later = resealed(b"G\x03whatever a later version writes");
    for graph in graphs().take(8) {
        let fingerprint = Fingerprint::of(&graph, &[], &Blob::of_graph(&graph));
        assert_eq!(fingerprint.as_bytes(), Fingerprint::of(&graph, &[], &later).as_bytes());
    }
}

#[test]
fn a_fingerprint_is_that_of_the_weights_as_added_in_the_order_of_the_file() {
    let of = |file: &str| {
        let Loaded { graph, plain_sums, .. } =
            input::read(file.as_bytes(), &ReadOptions::default()).unwrap();
        let fingerprint = Fingerprint::of(&graph, &plain_sums, &Blob::of_graph(&graph));
        (graph.degree(0), fingerprint.as_bytes().to_vec())
    };
    let (weight, fingerprint) = of("a b 0.1\nb a 0.2\na b 0.3\n");
    assert_eq!(weight, of("a b 0.3\nb a 0.2\na b 0.1\n").0);
    assert_eq!(fingerprint, of("a b 0.6000000000000001\n").1);
    assert_ne!(fingerprint, of("a b 0.6\n").1);
}

#[test]
fn nonsense_behind_a_good_checksum_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for graph in graphs().take(30) {
        let hierarchy = Hierarchy::build(graph, &Control::new()).unwrap();
        for original in [Blob::of_graph(hierarchy.graph()), Blob::of_merges(hierarchy.merges())] {
            for _ in 0..100 {
                let mut bytes = body(&original);
                let at = random.usize(2..bytes.len());
                bytes[at] = random.u8(..);
                let (graph, merges) = (resealed(&bytes), resealed(&bytes));
                refused += usize::from(graph.into_graph().is_err() & merges.into_merges().is_err());
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn gaps_keep_their_bytes_and_name_only_nodes_that_exist() {
    let plain = Graph::from_edges(2, [], crate::Duplicates::Sum).unwrap();
    let blob = |gap| Blob::of_graph(&plain.clone().with_gaps(vec![gap]));
    // Ids derive from these bytes.
    let content = &body(&Blob::of_graph(&plain))[2..];
    assert_eq!(body(&blob([1, 0])), [b"G\x02", content, &[3, 3, 1]].concat());
    assert_eq!(blob([2, 0]).into_graph(), Err(BlobError::Damaged));
}

#[test]
fn places_keep_their_bytes() {
    let plain = Graph::from_edges(2, [], crate::Duplicates::Sum).unwrap().with_gaps(vec![[1, 0]]);
    let with = |remoteness| {
        let places = Some(vec![Place { site: 1, remoteness }, Place { site: 0, remoteness: 2.0 }]);
        plain.clone().with_proximity(Proximity {
            gaps: vec![[1, 0]],
            places,
            flatness: 1.0,
            ..Proximity::default()
        })
    };
    // Ids derive from these bytes.
    let (blob, content) = (Blob::of_graph(&with(0.5)), &body(&Blob::of_graph(&plain))[2..]);
    assert_eq!(
        body(&blob),
        [b"G\x03", content, &[0, 0, 128, 63, 3, 0, 0, 0, 63, 1, 0, 0, 0, 64]].concat()
    );
    assert_eq!(blob.into_graph(), Ok(with(0.5)));
    assert_eq!(Blob::of_graph(&with(f32::NAN)).into_graph(), Err(BlobError::Damaged));
}

#[test]
fn sparse_points_come_back_exactly_and_keep_their_bytes() {
    let mut coordinates = Coordinates::default();
    for (columns, values) in [(&[2, 59][..], &[1.0, -2.0][..]), (&[], &[])] {
        coordinates.push(Point { dimensions: 60, values, columns: Some(columns) }).unwrap();
    }
    let (points, how) = (Points::new(None, coordinates).unwrap(), Neighborhood::default());
    let blob = Blob::of_points(&points, &how);
    // Ids derive from these bytes.
    let (bytes, values) = (body(&blob), [1.0_f32, -2.0].map(f32::to_le_bytes));
    let head = b"P\x02\x1f\x01\x01\x05\x79\x030\x031\x09";
    assert_eq!(bytes, [&head[..], &[5, 5, 113], values.as_flattened(), &[1]].concat());
    assert_eq!(blob.into_points(), Ok((points, how)));
    assert!(
        (2..bytes.len())
            .all(|len| resealed(&bytes[..len]).into_points() == Err(BlobError::Damaged))
    );
}

#[test]
fn points_come_back_exactly_and_keep_their_bytes() {
    let how = Neighborhood { neighbors: 3, metric: crate::Metric::Cosine, standardize: true };
    let blob = |x: f64| {
        let points =
            Points::from_rows([[1.0, -2.0], [x, 0.0]]).unwrap().with_ids(["é", "b"]).unwrap();
        assert_eq!(Blob::of_points(&points, &how).into_points(), Ok((points.clone(), how)));
        body(&Blob::of_points(&points, &how))
    };
    // Ids derive from these bytes.
    let head = b"P\x01\x07\x03\x03\x05\x05\x05\xc3\xa9\x03b";
    let singles = [1.0_f32, -2.0, 0.5, 0.0].map(f32::to_le_bytes);
    assert_eq!(blob(0.5), [&head[..], &[9], singles.as_flattened()].concat());
    let doubles = [1.0_f64, -2.0, 0.1, 0.0].map(f64::to_le_bytes);
    let bytes = blob(0.1);
    assert_eq!(bytes, [&head[..], &[17], doubles.as_flattened()].concat());
    assert!(
        (2..bytes.len())
            .all(|len| resealed(&bytes[..len]).into_points() == Err(BlobError::Damaged))
    );
}
