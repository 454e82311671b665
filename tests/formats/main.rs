//! The reader, through its public interface.

#[path = "../support/zipped.rs"]
mod zipped;

mod archives;
mod arff;
mod changes;
mod charsets;
mod check;
mod choices;
mod coordinates;
mod damage;
mod dialects;
mod distances;
mod encodings;
mod exports;
mod generated;
mod json;
mod known;
mod labels;
mod languages;
mod limits;
mod matrices;
mod misleading;
mod numbered;
mod numpy;
mod parquet;
mod point_layouts;
mod points;
mod records;
mod round_trip;
mod rows;
mod sparse_points;
mod tables;
mod workbooks;
mod writers;
mod xml;
