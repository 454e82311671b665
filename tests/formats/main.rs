//! The reader, through its public interface.

mod archives;
mod charsets;
mod check;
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
mod points;
mod round_trip;
mod rows;
mod tables;
mod workbooks;
mod writers;
mod xml;
