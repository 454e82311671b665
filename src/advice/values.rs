//! The words that an option takes, and the refusal of any other.

use std::fmt::Display;

use strum::VariantArray;

/// A word that is not one of an option's values.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{given:?} is not one of {allowed}")]
pub struct UnknownValue {
    pub(crate) given: String,
    pub(crate) allowed: String,
}

impl UnknownValue {
    /// Refuses `given`, which spells no variant of `T`.
    pub(crate) fn of<T: VariantArray + Display>(given: &str) -> Self {
        let allowed: Vec<_> = T::VARIANTS.iter().map(T::to_string).collect();
        Self { given: given.to_owned(), allowed: allowed.join(", ") }
    }
}

/// Lists and spells the values of each enum, so that callers need no traits of `strum` for that.
macro_rules! spelled {
    ($($name:ty),*) => {$(
        impl $name {
            /// Every value.
            pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

            /// The spelling in the API and on the command line.
            pub fn as_str(self) -> &'static str {
                self.into()
            }
        }
    )*};
}
pub(crate) use spelled;
