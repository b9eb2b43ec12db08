//! What can be wrong with the input.

/// Why a field or a kernel could not be had.
///
/// ```
/// use fftower_algebra::{Error, Gf};
///
/// let error = Gf::new(6).unwrap_err();
/// assert_eq!(error, Error::NotPrimePower(6));
/// assert_eq!(error.to_string(), "6 is not a prime power, so no field has that order");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No field has this order.
    #[error("{0} is not a prime power, so no field has that order")]
    NotPrimePower(u64),
    /// The order does not fit a machine word.
    #[error("the order of a field must be below 2^63")]
    OrderTooLarge,
    /// The modulus has another degree than the field.
    #[error("the field's polynomial must have degree {expected}")]
    ModulusDegree {
        /// The degree of the field over its prime field.
        expected: usize,
    },
    /// The modulus defines no field.
    #[error("the field's polynomial is reducible")]
    ReducibleModulus,
    /// This machine lacks the instruction set.
    #[error("FFTOWER_KERNEL: this machine has no kernel `{name}`; it has {available}")]
    Kernel {
        /// What was asked for.
        name: String,
        /// What could be asked for.
        available: String,
    },
}
