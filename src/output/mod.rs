//! Partitions and dendrograms as files.
