//! From the bytes of a file to a [`Graph`](crate::Graph).
