//! The phases of clustering.

fn main() {}
