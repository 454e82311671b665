//! Points in Parquet, whose coordinates are columns or one list.

use std::sync::Arc;

use parquet::data_type::FloatType;
use parquet::file::properties::{WriterProperties, WriterPropertiesBuilder, WriterVersion};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use super::parquet;
use crate::check::refusal;
use crate::limits::survives_damage_as;
use crate::points::{NAMES, NUMBERS, POINTS, refusals, spellings, table};

const LIST: &str = "optional group v (LIST) { repeated group list { optional float element; } }";

/// A file with one column of lists. NaN is written as a null item.
fn lists(schema: &str, rows: &[impl AsRef<[f64]>], properties: WriterPropertiesBuilder) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(&format!("message m {{ {schema} }}")).unwrap());
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema, properties.build().into()).unwrap();
    let defined = file.schema_descr().column(0).max_def_level();
    for rows in rows.chunks(5) {
        let mut group = file.next_row_group().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        for row in rows.iter().map(AsRef::as_ref) {
            let values: Vec<f32> =
                row.iter().filter(|it| !it.is_nan()).map(|&it| it as f32).collect();
            let mut levels: Vec<i16> =
                row.iter().map(|it| defined - i16::from(it.is_nan())).collect();
            levels.extend(row.is_empty().then_some(0));
            let repetitions: Vec<i16> = (0..levels.len()).map(|at| (at > 0).into()).collect();
            column
                .typed::<FloatType>()
                .write_batch(&values, Some(&levels), Some(&repetitions))
                .unwrap();
        }
        column.close().unwrap();
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
fn coordinates_are_columns_or_a_list() {
    let rows = table("", "NAME,X,Y\n");
    let columns = "optional binary id (STRING); optional float x; optional double y;";
    spellings(&[(parquet(columns, &rows.lines().collect::<Vec<_>>()), "", NAMES, "")]);
    let rows = table("", "NAME,X,0.5,Y\n");
    let columns =
        columns.replace("optional double", "optional binary dose (ENUM); optional double");
    spellings(&[(
        parquet(&columns, &rows.lines().collect::<Vec<_>>()),
        "",
        NAMES,
        "unused_column",
    )]);
    let older = "required group v (LIST) { repeated float array; }";
    for schema in [LIST, older, "repeated float v;"] {
        for version in [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0] {
            let properties = WriterProperties::builder()
                .set_writer_version(version)
                .set_data_page_row_count_limit(2);
            spellings(&[(lists(schema, &POINTS, properties), "", NUMBERS, "")]);
        }
    }
    refusal(
        lists(LIST, &POINTS, WriterProperties::builder()),
        "",
        &["> kind=points > 9 points of 2"],
    );
}

#[test]
fn a_bad_list_is_refused_with_its_row() {
    let with =
        |row: &[f64]| lists(LIST, &[&[1.0, 2.0], row, &[3.0, 4.0]], WriterProperties::builder());
    refusals(&[
        (with(&[]), "", "bad_point@3"),
        (with(&[1.0]), "", "bad_point@3"),
        (with(&[1.0, f64::NAN]), "", "bad_point@3"),
        (with(&vec![0.0; 20_000]), "", "too_many_dimensions@3"),
        // It takes a few bytes, and is refused before it is decoded.
        (with(&vec![0.0; 600_000]), "", "field_too_long@2"),
    ]);
}

#[test]
fn damaged_lists_cause_no_panic() {
    survives_damage_as(
        &lists(LIST, &POINTS, WriterProperties::builder()),
        2000,
        &["kind=points"],
        |it| it,
    );
}
