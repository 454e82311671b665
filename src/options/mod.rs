//! The options that the routes and `ganc cluster` share.
//!
//! A field is both a query parameter and a flag, and its comment is the help for both.

mod cut;
mod read;
pub(crate) mod values;

pub(crate) use cut::{Cutting, Ks, Updating, k};
pub(crate) use read::{AttributeReading, LabelReading, Reading};
