//! Parquet, as its library writes it.

mod forged;
mod lists;

use std::sync::Arc;

use ganc::input::{Format, ReadOptions, read_labels};
use parquet::basic::{Compression, Encoding};
use parquet::column::writer::ColumnWriter;
use parquet::data_type::{ByteArray, Int96};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{WriterProperties, WriterPropertiesBuilder, WriterVersion};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use crate::archives::gzip;
use crate::check::{all, cases, load, outcome, refusal};
use crate::limits::survives_damage;
use crate::zipped::zip;

pub const ENDS: &str = "optional binary source (STRING); optional binary target (STRING);";

/// A file of `rows`, whose cells are parted by commas. An empty cell is a null, and bytes of fixed
/// length are in hexadecimal.
pub fn parquet(schema: &str, rows: &[impl AsRef<str>]) -> Vec<u8> {
    written(schema, rows, usize::MAX, WriterProperties::builder())
}

fn written(
    schema: &str,
    rows: &[impl AsRef<str>],
    group_rows: usize,
    properties: WriterPropertiesBuilder,
) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(&format!("message m {{ {schema} }}")).unwrap());
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema, properties.build().into()).unwrap();
    let leaves = file.schema_descr().columns().to_vec();
    for rows in rows.chunks(group_rows) {
        let mut group = file.next_row_group().unwrap();
        for (at, leaf) in leaves.iter().enumerate() {
            let cells = rows.iter().map(|row| row.as_ref().split(',').nth(at).unwrap());
            let level = |cell: &str| if cell.is_empty() { 0 } else { leaf.max_def_level() };
            let levels: Vec<i16> = cells.clone().map(level).collect();
            let mut column = group.next_column().unwrap().unwrap();
            write_column(column.untyped(), cells.filter(|cell| !cell.is_empty()), &levels);
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

fn write_column<'c>(
    column: &mut ColumnWriter,
    cells: impl Iterator<Item = &'c str>,
    levels: &[i16],
) {
    macro_rules! put {
        ($writer:ident, $value:expr) => {{
            let values: Vec<_> = cells.map($value).collect();
            $writer.write_batch(&values, Some(levels), Some(&vec![0; levels.len()])).unwrap()
        }};
    }
    let hex = |cell: &str| -> Vec<u8> {
        (0..cell.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&cell[at..at + 2], 16).unwrap())
            .collect()
    };
    match column {
        ColumnWriter::BoolColumnWriter(it) => put!(it, |cell| cell.parse().unwrap()),
        ColumnWriter::Int32ColumnWriter(it) => put!(it, |cell| cell.parse().unwrap()),
        ColumnWriter::Int64ColumnWriter(it) => put!(it, |cell| cell.parse().unwrap()),
        ColumnWriter::Int96ColumnWriter(it) => {
            put!(it, |day| Int96::from(vec![1_000_000_000, 0, day.parse().unwrap()]))
        }
        ColumnWriter::FloatColumnWriter(it) => put!(it, |cell| cell.parse().unwrap()),
        ColumnWriter::DoubleColumnWriter(it) => put!(it, |cell| cell.parse().unwrap()),
        ColumnWriter::ByteArrayColumnWriter(it) => put!(it, ByteArray::from),
        ColumnWriter::FixedLenByteArrayColumnWriter(it) => put!(it, |cell| hex(cell).into()),
    };
}

/// One table of `len` rows in every codec, encoding and version of pages, and its text.
fn variants(len: usize) -> (Vec<Vec<u8>>, String) {
    let row = |u: usize| {
        let note = if u.is_multiple_of(3) { "" } else { "ab0f" };
        format!("n{},n{},{}.5,{u},{note}", u % 97, 97 + u / 5, u % 7)
    };
    let rows: Vec<_> = (0..len).map(row).collect();
    let schema = format!(
        "{ENDS} required double weight; optional int64 line; optional fixed_len_byte_array(2) note;"
    );
    let small = || {
        WriterProperties::builder().set_data_page_row_count_limit(len / 7).set_write_batch_size(2)
    };
    let codecs = [
        Compression::SNAPPY,
        Compression::GZIP(Default::default()),
        Compression::BROTLI(Default::default()),
        Compression::ZSTD(Default::default()),
        Compression::LZ4,
        Compression::LZ4_RAW,
    ];
    let encoded = |strings| {
        let mut properties = small().set_dictionary_enabled(false);
        for (name, encoding) in [
            ("source", strings),
            ("target", strings),
            ("weight", Encoding::BYTE_STREAM_SPLIT),
            ("line", Encoding::DELTA_BINARY_PACKED),
        ] {
            properties = properties.set_column_encoding(name.into(), encoding);
        }
        properties
    };
    let encodings =
        [Encoding::PLAIN, Encoding::DELTA_LENGTH_BYTE_ARRAY, Encoding::DELTA_BYTE_ARRAY];
    let files = [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0].map(|version| {
        let packed = codecs.map(|codec| small().set_compression(codec));
        let properties = packed.into_iter().chain(encodings.map(encoded)).chain([small()]);
        properties
            .map(|it| written(&schema, &rows, len / 2 - 1, it.set_writer_version(version)))
            .collect::<Vec<_>>()
    });
    (files.concat(), format!("source,target,weight,line,note\n{}\n", rows.join("\n")))
}

#[test]
fn every_codec_and_encoding_gives_the_graph_of_the_text() {
    let (files, text) = variants(3000);
    all(&outcome(&Ok(load(text, ""))), &files);
    let report = load(gzip(&files[0]), "").report;
    assert_eq!((report.format, report.weight.as_deref()), (Format::Parquet, Some("weight")));
}

#[test]
fn a_value_of_any_type_is_the_text_that_its_user_knows() {
    let long = format!("{}7d", "00".repeat(31));
    for (stored, annotation, cell, text) in [
        ("int32", "(INT_8)", "-5", "-5"),
        ("int32", "(UINT_32)", "-1", "4294967295"),
        ("int64", "(INTEGER(64,false))", "-1", "18446744073709551615"),
        ("int64", "", "9007199254740993", "9007199254740993"),
        ("float", "", "0.1", "0.1"),
        ("double", "", "7.0", "7"),
        ("fixed_len_byte_array(2)", "(FLOAT16)", "0038", "0.5"),
        ("boolean", "", "true", "TRUE"),
        ("int32", "(DECIMAL(9,3))", "-50", "-0.05"),
        ("int64", "(DECIMAL(18,2))", "700", "7"),
        ("fixed_len_byte_array(2)", "(DECIMAL(4,1))", "ff85", "-12.3"),
        ("fixed_len_byte_array(32)", "(DECIMAL(60,1))", &long, "12.5"),
        ("binary", "", " 007", " 007"),
        ("fixed_len_byte_array(2)", "", "ff00", "ff00"),
        (
            "fixed_len_byte_array(16)",
            "(UUID)",
            "00112233445566778899aabbccddeeff",
            "00112233-4455-6677-8899-aabbccddeeff",
        ),
        ("int32", "(DATE)", "-1", "1969-12-31"),
        ("int32", "(TIME_MILLIS)", "61000", "00:01:01"),
        ("int64", "(TIMESTAMP_MILLIS)", "-1", "1969-12-31 23:59:59.999"),
        ("int64", "(TIMESTAMP(NANOS,true))", "1700000000000000000", "2023-11-14 22:13:20"),
        ("int96", "", "2440589", "1970-01-02 00:00:01"),
    ] {
        let schema = format!("required {stored} source {annotation}; required binary target;");
        let graph = load(parquet(&schema, &[format!("{cell},x")]), "source=1&target=2").graph;
        assert_eq!(graph.ids().get(0), text, "{schema}");
    }
}

#[test]
fn a_null_is_an_empty_cell_and_the_names_are_the_first_line() {
    let file =
        parquet(&format!("{ENDS} optional float weight;"), &["a,b,1.234", ",,", "b,,1", "b,c,2"]);
    cases(&[
        (&file, "", "bad_row@4"),
        (&file, "bad_edges=skip", "a~b:1.234 b~c:2 !skipped_edges"),
        (&file, "bad_edges=skip&decimal=comma", "a~b:1.234 b~c:2 !skipped_edges"),
    ]);
    all("empty_file", &[parquet(ENDS, &[""; 0])]);
}

#[test]
fn a_structure_is_read_by_its_paths_and_a_list_is_passed_over() {
    let list = "optional group tags (LIST) { repeated group list { optional int32 element; } }";
    let nested = format!("{list} optional group edge {{ optional binary a; required binary b; }}");
    let file = parquet(&nested, &["1,x,y", ",y,z"]);
    cases(&[(&file, "source=edge.a&target=edge.b", "x~y y~z !unread_columns")]);
    refusal(&file, "source=edge.a&target=tags", &["lists are not read", "\"tags\""]);
}

#[test]
fn the_index_of_a_data_frame_comes_first() {
    let columns = "required int32 a; required int32 b; required int32 c;";
    let rows = ["0,1,2,a", "1,0,0,b", "2,0,0,c"];
    let note = KeyValue::new("pandas".into(), r#"{"index_columns": ["who"]}"#.to_owned());
    let properties = WriterProperties::builder().set_key_value_metadata(Some(vec![note]));
    all(
        "a~b a~c:2",
        &[
            parquet(&format!("{columns} required binary __index_level_0__;"), &rows),
            written(&format!("{columns} required binary who;"), &rows, 9, properties),
        ],
    );
    let filtered = format!("{ENDS} required int64 __index_level_0__;");
    all("a~b b~c", &[parquet(&filtered, &["a,b,4", "b,c,9"])]);
}

#[test]
fn labels_are_read_from_it() {
    let graph = load("a b\nb c\n", "").graph;
    let file = parquet("required binary node; optional int32 k2;", &["c,0", "b,", "a,1"]);
    let labels = read_labels(&file[..], &graph, &ReadOptions::default()).unwrap();
    assert_eq!([0, 1, 2].map(|node| labels.get(node)), [Some("1"), None, Some("0")]);
}

#[test]
fn another_format_is_not_taken_for_it() {
    let file = parquet(ENDS, &["a,b"]);
    cases(&[
        (file.clone(), "format=parquet", "a~b"),
        (file.clone(), "format=npy", "unsupported_format"),
        (file.clone(), "format=gml", "unsupported_format"),
        (file[..file.len() - 1].into(), "", "truncated_file"),
        (zip(&[("g.csv", "a,b\n")]), "format=parquet", "unsupported_format"),
        ("PAR1 PAR2\nPAR2 F2\n".into(), "", "F2~PAR2 PAR1~PAR2"),
    ]);
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    variants(30).0.iter().for_each(|file| survives_damage(file, 500, |damaged| damaged));
}

/// A file whose footer has the `range` of a frame's index.
fn with_range(schema: &str, rows: &[&str], range: &str) -> Vec<u8> {
    let note = format!(r#"{{"index_columns": [{{"kind": "range", {range}}}]}}"#);
    let note = vec![KeyValue::new("pandas".to_owned(), note)];
    written(schema, rows, 2, WriterProperties::builder().set_key_value_metadata(Some(note)))
}

#[test]
fn an_index_that_is_only_in_the_footer_names_the_points() {
    let ids = |schema, rows: &[&str], range, query: &str| {
        let loaded = load(with_range(schema, rows, range), &format!("kind=points&{query}"));
        assert_eq!((loaded.report.dimensions, loaded.warnings), (Some(1), vec![]));
        Vec::from_iter(loaded.graph.ids().iter()).join(" ")
    };
    let (x, rows) = ("required double x;", &["0.5", "1.5", "4"]);
    let from_one = r#""name": "row", "start": 1, "stop": 4, "step": 1"#;
    assert_eq!(ids(x, rows, from_one, ""), "1 2 3");
    assert_eq!(ids(x, rows, from_one, "id=row&columns=1"), "1 2 3");
    assert_eq!(ids(x, rows, from_one, "id=none"), "0 1 2");
    assert_eq!(ids(x, rows, r#""name": null, "start": 9, "stop": 0, "step": -3"#, ""), "9 6 3");
    // The frame had more rows than this part of it.
    assert_eq!(ids(x, rows, r#""name": "row", "start": 1, "stop": 9, "step": 1"#, ""), "0 1 2");
    let named = "required double x; required binary name (STRING);";
    assert_eq!(ids(named, &["0.5,a", "1.5,b", "4,c"], from_one, ""), "a b c");
}

#[test]
fn an_index_that_is_only_in_the_footer_may_be_an_end() {
    let file = |schema, name: &str| {
        with_range(
            schema,
            &["2,7", "3,8", "1,9"],
            &format!(r#""name": {name}, "start": 1, "stop": 4, "step": 1"#),
        )
    };
    let (one, two) =
        ("required int64 target; required int64 weight;", "required int64 a; required int64 b;");
    cases(&[
        (file(one, "\"source\""), "", "1~2:7 1~3:9 2~3:8"),
        (file(two, "null"), "", "1~9 2~7 3~8"),
        (file(two, "\"id\""), "", "1~9 2~7 3~8"),
        (file("required int64 cat; required int64 dog;", "\"row\""), "", "1~9 2~7 3~8"),
        (file(two, "\"edge_id\""), "", "1~9 2~7 3~8"),
        (file(two, "\"edge_id\""), "source=1&target=2", "1~9 2~7 3~8"),
    ]);
}

#[test]
fn a_wide_decimal_keeps_every_digit() {
    let schema = "required fixed_len_byte_array(18) a (DECIMAL(42,0)); required fixed_len_byte_array(18) b (DECIMAL(42,2));";
    // These are 2^136 + 1, and -2^136 hundredths.
    let row = format!("01{}01,ff{}", "00".repeat(16), "00".repeat(17));
    all(
        "-871122859317602466466238995025326621327.36~87112285931760246646623899502532662132737",
        &[parquet(schema, &[row])],
    );
}
