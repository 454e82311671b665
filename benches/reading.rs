//! Reading files.

fn main() {}
