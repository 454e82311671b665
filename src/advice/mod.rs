//! What errors and warnings tell the user, and the remedies that they offer.

mod message;
mod values;
mod warning;

pub use message::Remedy;
pub(crate) use message::{Message, Quoted, Spelling};
pub use values::UnknownValue;
pub(crate) use values::spelled;
pub use warning::Warning;
