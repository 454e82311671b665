//! The REST API. It translates and never computes.
