//! The `ganc` command line.
