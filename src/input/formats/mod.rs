//! One reader for each format. A text format has `read(text, sink)`, and most have `recognise(head)`.
//! Workbooks, Parquet and ARFF give rows, which are read as a [`table`].

pub(super) mod adjlist;
pub(super) mod arff;
pub(super) mod dimacs;
pub(super) mod dot;
mod entities;
pub(super) mod gml;
mod guard;
pub(super) mod json;
pub(super) mod metis;
pub(super) mod mtx;
mod numbering;
pub(super) mod numpy;
pub(super) mod pajek;
pub(super) mod parquet;
pub(super) mod phylip;
pub(super) mod sif;
pub(super) mod table;
mod weigher;
pub(super) mod xlsx;
pub(super) mod xml;
