//! How many terms and digits Kedlaya's method needs for the traces to be right modulo p^N.
//!
//! Write ℓ(n) = ⌊log_p n⌋, and L = ℓ((m·d - m - d)/p).
//!
//! 1. **Reduction loses max(ℓ(m·s), L) digits** of an integral form with a pole F^s. Its exact part
//!    is found by integrating its polar terms. At a root of F, that divides by the numbers k + m·t
//!    for t < s. At infinity it divides by m times the order of a pole. That is at most m·d - m - d
//!    for a basis form, and ψ divides it by p.
//! 2. **T terms leave an error of the valuation T - max(ℓ(m·T), L).** For the s-th term of the
//!    binomial series is a multiple of p^s with the pole F^s, and s - ℓ(m·s) never falls.
//! 3. **Every power of ψ has denominators of at most δ = max(ℓ(m) - 1, L) digits,** since it has a
//!    series of the same kind, with p^n for p.
//! 4. **So the matrix must be right to N + 2δ digits.** An error in it, or in a product of such
//!    matrices, is afterwards multiplied by one power of ψ on each side.
//! 5. **The ring needs Δ + max(Δ, ℓ(deg F^E)) more,** where Δ is the loss (1) for the last term.
//!    All is scaled by p^Δ so that it stays integral, the powers F^E lose ℓ(deg F^E) digits, and
//!    the error of either kind is an integral form that is then reduced. A product of two scaled
//!    matrices loses 2Δ, which is no more.

use crate::zeta::p_adic::floor_log;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sizes {
    /// N.
    pub(super) trace_digits: usize,
    /// T.
    pub(super) terms: usize,
    /// Δ.
    pub(super) scale: usize,
    pub(super) ring_digits: usize,
}

impl Sizes {
    /// For y^m = f(x) of degree d in the characteristic p. `None` if a degree would pass a word.
    pub(super) fn new(p: u64, m: u64, d: u64, trace_digits: usize) -> Option<Self> {
        let loss_at_infinity = floor_log(p, (m * d).saturating_sub(m + d) / p);
        let loss = |pole: usize| floor_log(p, m * pole as u64).max(loss_at_infinity);

        let denominators = floor_log(p, m).saturating_sub(1).max(loss_at_infinity);
        let matrix_digits = trace_digits + 2 * denominators;
        let terms = (matrix_digits..).find(|&terms| terms >= matrix_digits + loss(terms))?;

        // The exponent E = e + p·s has e < p and s < T.
        let highest_degree = p.checked_mul(terms as u64 + 1)?.checked_mul(d)?;
        let scale = loss(terms - 1);
        Some(Self {
            trace_digits,
            terms,
            scale,
            ring_digits: matrix_digits + scale + scale.max(floor_log(p, highest_degree)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_prime_needs_one_more_digit_and_a_small_one_many() {
        let sizes = |p| Sizes::new(p, 2, 21, 6).map(|s| [s.terms, s.scale, s.ring_digits]);
        assert_eq!(sizes(1009), Some([6, 0, 7]));
        assert_eq!(sizes(3), Some([10, 2, 15]));
        assert_eq!(sizes((1 << 61) - 1), None);
    }
}
