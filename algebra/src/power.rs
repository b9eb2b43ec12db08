//! Powers by repeated squaring, for any associative product.
//!
//! The n-th power costs at most 2·log₂ n products. No identity is asked for, so the caller decides
//! what the exponent 0 gives.

use malachite::Natural;
use malachite::base::num::logic::traits::BitIterable;

/// `base^n`, or `None` for n = 0.
pub(crate) fn power<T: Clone>(base: &T, n: u64, mul: impl Fn(&T, &T) -> T) -> Option<T> {
    let bit_count = u64::BITS - n.leading_zeros();
    let bits = (0..bit_count).rev().map(|i| (n >> i) & 1 == 1);
    power_by_bits(base, bits, mul)
}

/// `base^n`, or `None` for n = 0.
pub(crate) fn big_power<T: Clone>(base: &T, n: &Natural, mul: impl Fn(&T, &T) -> T) -> Option<T> {
    power_by_bits(base, n.bits().rev(), mul)
}

/// The bits of the exponent run from its leading 1 down.
fn power_by_bits<T: Clone>(
    base: &T,
    mut bits: impl Iterator<Item = bool>,
    mul: impl Fn(&T, &T) -> T,
) -> Option<T> {
    bits.next()?;
    let mut result = base.clone();

    for bit in bits {
        result = mul(&result, &result);
        if bit {
            result = mul(&result, base);
        }
    }
    Some(result)
}
