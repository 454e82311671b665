//! DIMACS, SIF and adjacency lists.
