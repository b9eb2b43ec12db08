//! The default modulus of GF(p^m).
//!
//! Write a monic polynomial as x^m - c₁·x^(m-1) + c₂·x^(m-2) - ⋯, and order these lexicographically
//! by (c₁, c₂, …). The *Conway polynomial* is the first one that is
//!
//! - *primitive*: its root generates the units of the field, and
//! - *compatible*: the norm of its root down to each subfield is a root of that subfield's Conway
//!   polynomial.
//!
//! The norm down to GF(p) is c_m, so that must be the least primitive root. The other coefficients
//! are found by trying them in order. Where this search would be too long, compatibility is asked
//! for with GF(p) alone.

use super::ring::QuotientRing;
use crate::integer::prime_divisors;

/// About one candidate in the product of the subfields' orders is compatible. Stored symbols depend
/// on the modulus, so this bound on that product can never change.
const SEARCH_LIMIT: u64 = 1 << 20;

/// Whether the default modulus is the Conway polynomial.
pub(super) fn is_within_reach(p: u64, degree: usize) -> bool {
    let total_degree: usize = subfield_degrees(degree).iter().sum();
    let candidates = p.checked_pow(total_degree as u32);
    candidates.is_some_and(|candidates| candidates <= SEARCH_LIMIT)
}

/// The default modulus, from the constant term up.
pub(super) fn default_modulus(p: u64, degree: usize) -> Vec<u64> {
    let mut subfields = Vec::new();
    if is_within_reach(p, degree) {
        for subfield_degree in subfield_degrees(degree) {
            subfields.push(QuotientRing::new(p, default_modulus(p, subfield_degree)));
        }
    }

    let primitive_root = QuotientRing::new(p, vec![0, 1]).least_primitive_element();
    let primes_of_unit_count = prime_divisors(p.pow(degree as u32) - 1);

    for index in 0..p.pow(degree as u32 - 1) {
        let ring = QuotientRing::new(p, candidate(p, degree, index, primitive_root));
        if subfields.iter().all(|sub| is_compatible(&ring, sub))
            && ring.is_primitive(ring.generator(), &primes_of_unit_count)
        {
            return ring.modulus().to_vec();
        }
    }
    unreachable!("Conway polynomials exist")
}

/// The degrees of the maximal subfields, other than GF(p). They contain all the others.
fn subfield_degrees(degree: usize) -> Vec<usize> {
    let primes = prime_divisors(degree as u64).into_iter();
    let maximal = primes.map(|prime| degree / prime as usize);
    maximal.filter(|&degree| degree > 1).collect()
}

/// The polynomial with c_m = `norm` whose c₁, …, c_(m-1) are the base-p digits of `index`, the most
/// significant first.
fn candidate(p: u64, degree: usize, index: u64, norm: u64) -> Vec<u64> {
    let mut coefficients = Vec::with_capacity(degree + 1);
    coefficients.push(norm);
    for i in 0..degree - 1 {
        coefficients.push(index / p.pow(i as u32) % p);
    }
    coefficients.push(1);

    // The signs alternate from the leading term down.
    for c in coefficients.iter_mut().rev().skip(1).step_by(2) {
        *c = (p - *c) % p;
    }
    coefficients
}

/// Whether the norm of the generator of `ring` is a root of the modulus of `subfield`.
fn is_compatible(ring: &QuotientRing, subfield: &QuotientRing) -> bool {
    let exponent = (ring.order() - 1) / (subfield.order() - 1);
    let norm = ring.pow(ring.generator(), exponent);

    let mut value = 0;
    for &coefficient in subfield.modulus().iter().rev() {
        value = ring.add(ring.mul(value, norm), coefficient);
    }
    value == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_for_gf9() {
        // The least primitive root is 2. First comes x² + 2 = (x + 1)(x + 2), and then x² - x + 2.
        assert_eq!(candidate(3, 2, 0, 2), [2, 0, 1]);
        assert_eq!(candidate(3, 2, 1, 2), [2, 2, 1]);
        assert_eq!(default_modulus(3, 2), [2, 2, 1]);
    }

    #[test]
    fn compatibility_rules_out_the_first_primitive_polynomial_for_gf64() {
        let first = QuotientRing::new(2, vec![1, 1, 0, 0, 0, 0, 1]);
        assert!(first.is_primitive(first.generator(), &[3, 7]));

        let gf8 = QuotientRing::new(2, default_modulus(2, 3));
        assert!(!is_compatible(&first, &gf8));
    }
}
