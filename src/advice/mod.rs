//! What errors and warnings tell the user, and the remedies that they offer.

mod message;
mod unknown;
mod warning;

pub use message::Remedy;
pub(crate) use message::{Message, Spelling};
pub use unknown::UnknownValue;
pub use warning::Warning;
