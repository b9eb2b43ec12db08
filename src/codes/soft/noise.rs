//! Normal variates and powers that are the same on every machine.
//!
//! Sums, products, quotients and square roots of doubles are rounded in one way everywhere, but the
//! last bit of a system's logarithm is its own. So the logarithm and the exponential are summed
//! here from their series. Stored simulations depend on every operation of this file.

use fftower_algebra::Rng;
use std::f64::consts::{LN_2, SQRT_2};

/// The number of terms of each series. The next would be below 2^-53 of the sum.
const TERMS: u32 = 12;

/// The exponential is summed at x / 2^this, and then squared so often.
const SQUARINGS: u32 = 8;

const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// Two independent standard normal variates, by Marsaglia's polar method.
pub(super) fn normal_pair(rng: &mut Rng) -> [f64; 2] {
    loop {
        let point = [uniform(rng), uniform(rng)];
        let square = point[0] * point[0] + point[1] * point[1];
        if 0.0 < square && square < 1.0 {
            let scale = (-2.0 * logarithm(square) / square).sqrt();
            return point.map(|coordinate| coordinate * scale);
        }
    }
}

/// A uniform multiple of 2^-52 from -1 up to 1.
fn uniform(rng: &mut Rng) -> f64 {
    let steps = rng.next_u64() >> (u64::BITS - f64::MANTISSA_DIGITS);
    steps as f64 * f64::EPSILON - 1.0
}

/// The natural logarithm of a positive normal double.
fn logarithm(x: f64) -> f64 {
    // x = mantissa · 2^exponent, with the mantissa within a factor √2 of 1.
    let one = 1f64.to_bits();
    let mut exponent = (x.to_bits() >> MANTISSA_BITS) as f64 - (one >> MANTISSA_BITS) as f64;
    let mut mantissa = f64::from_bits(x.to_bits() % (1 << MANTISSA_BITS) + one);
    if mantissa > SQRT_2 {
        mantissa /= 2.0;
        exponent += 1.0;
    }

    // ln m = 2·(z + z³/3 + z⁵/5 + …), for z = (m - 1)/(m + 1).
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let mut sum = 0.0;
    for i in (0..TERMS).rev() {
        sum = sum * (z * z) + 1.0 / f64::from(2 * i + 1);
    }
    exponent * LN_2 + 2.0 * z * sum
}

/// e^x, for an x of at most 25 in size.
pub(super) fn exponential(x: f64) -> f64 {
    let small = x / f64::from(1 << SQUARINGS);
    let mut power = 1.0;
    for i in (1..=TERMS).rev() {
        power = 1.0 + power * small / f64::from(i);
    }
    (0..SQUARINGS).fold(power, |power, _| power * power)
}

#[cfg(test)]
mod tests {
    use super::{Rng, exponential, logarithm, normal_pair};

    #[test]
    fn the_series_agree_with_the_system() {
        for x in [1e-30, 0.001, 0.5, 0.7, 0.999_999, 1.0, 1.4, 1.5, 23.0] {
            assert!((logarithm(x) - x.ln()).abs() <= 1e-15 * x.ln().abs());
            assert!((exponential(x) / x.exp() - 1.0).abs() < 1e-13);
            assert!((exponential(-x) * x.exp() - 1.0).abs() < 1e-13);
        }
    }

    /// A change in any of these bits breaks stored simulations.
    #[test]
    fn the_stream_is_fixed() {
        assert_eq!(
            normal_pair(&mut Rng::new(1)),
            [0.42945220538400686, 1.5857725335739927]
        );
        assert_eq!(exponential(0.5), 1.6487212707001124);
    }
}
