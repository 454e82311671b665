//! All SQL, and the stored byte formats.
