//! Number theory on machine words.

use crate::power::power;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::factorization::traits::{Factor, IsPrime};

/// The greatest common divisor. That of 0 and 0 is 0.
///
/// ```
/// assert_eq!(fftower_algebra::integer::gcd(12, 18), 6);
/// ```
pub fn gcd(a: u64, b: u64) -> u64 {
    a.gcd(b)
}

/// The prime factors, in rising order and with repetition. For 0 and 1 there are none.
///
/// ```
/// assert_eq!(fftower_algebra::integer::prime_factors(360), [2, 2, 2, 3, 3, 5]);
/// ```
pub fn prime_factors(n: u64) -> Vec<u64> {
    if n == 0 {
        return Vec::new();
    }
    // Most large arguments are the orders of prime fields, and this spares them trial division.
    if n.is_prime() {
        return vec![n];
    }

    let mut factors = Vec::new();
    for (prime, exponent) in n.factor() {
        factors.extend(std::iter::repeat_n(prime, exponent.into()));
    }
    factors
}

/// The primes that divide n, each once, in rising order.
pub(crate) fn prime_divisors(n: u64) -> Vec<u64> {
    let mut primes = prime_factors(n);
    primes.dedup();
    primes
}

/// The binomial coefficients C(n, k) that are not 0 modulo the prime p, for k below `bound`, as
/// pairs (k, value) in rising order. For negative n they are the coefficients of (1 + x)^n.
///
/// By Lucas's theorem, C(n, k) is the product of the C(nᵢ, kᵢ) over the base-p digits of n and k.
/// So the work grows with the number of pairs, and not with n.
///
/// ```
/// use fftower_algebra::integer::binomials;
///
/// // (1 + x)^4 = 1 + x + x³ + x⁴ modulo 3.
/// assert_eq!(binomials(4, 10, 3), [(0, 1), (1, 1), (3, 1), (4, 1)]);
/// ```
///
/// # Panics
/// If p is 0 or 1, or not below 2^63.
pub fn binomials(n: i64, bound: usize, p: u64) -> Vec<(usize, u64)> {
    assert!((2..1 << 63).contains(&p), "p must be a prime below 2^63");

    // `row` has the pairs for all k below `place`, and each digit of n extends it. A negative n has
    // endless digits, but only those below the bound matter.
    let mut row = vec![(0usize, 1)];
    let mut place = 1usize;
    let mut higher_digits = n;
    while higher_digits != 0 && place < bound {
        let n_digit = higher_digits.rem_euclid(p as i64) as u64;
        let greatest_k_digit = n_digit.min(((bound - 1) / place) as u64);
        let below_place = row.len();

        let mut binomial = 1;
        for k_digit in 1..=greatest_k_digit {
            binomial = mul_mod(binomial, n_digit - k_digit + 1, p);
            binomial = mul_mod(binomial, inv_mod(k_digit, p), p);
            for i in 0..below_place {
                let (lower_k, lower_binomial) = row[i];
                let k = lower_k.saturating_add(k_digit as usize * place);
                row.push((k, mul_mod(lower_binomial, binomial, p)));
            }
        }

        higher_digits = higher_digits.div_euclid(p as i64);
        place = place.saturating_mul(usize::try_from(p).unwrap_or(usize::MAX));
    }

    row.retain(|&(k, _)| k < bound);
    row
}

pub(crate) fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    // A division of 128 bits is a slow call, so it is avoided where it can be.
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

pub(crate) fn pow_mod(a: u64, n: u64, modulus: u64) -> u64 {
    power(&(a % modulus), n, |&x, &y| mul_mod(x, y, modulus)).unwrap_or(1 % modulus)
}

/// The inverse of a unit modulo a number below 2^63, by the extended Euclidean algorithm.
pub(crate) fn inv_mod(a: u64, modulus: u64) -> u64 {
    // Each remainder is congruent to its cofactor times a.
    let mut remainders = [modulus as i64, (a % modulus) as i64];
    let mut cofactors = [0, 1];
    while remainders[1] > 1 {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] % remainders[1]];
        cofactors = [cofactors[1], cofactors[0] - quotient * cofactors[1]];
    }
    cofactors[1].rem_euclid(modulus as i64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_modulo_a_large_prime() {
        let p = (1 << 61) - 1;
        assert_eq!(mul_mod(1 << 60, 1 << 60, p), 1 << 59);
        assert_eq!(pow_mod(3, p - 1, p), 1);
        assert_eq!(inv_mod(2, p), 1 << 60);
    }
}
