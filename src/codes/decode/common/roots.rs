//! The roots of an interpolation polynomial, in power series at one place.
//!
//! The series h with Q(h) = 0 up to some precision fall into at most deg Q classes, each of which
//! fixes the first few terms of h and leaves the others free (Nielsen and Beelen, "Sub-quadratic
//! Decoding of One-point Hermitian Codes", Lemma 34). [`SeriesPoly::roots`] finds them.

use fftower_algebra::{Gf, Poly, Series, SeriesPoly, Word};

/// A class of roots.
pub(crate) struct Root<W: Word> {
    /// The terms that it fixes.
    pub(crate) series: Poly<Gf<W>>,
    /// Their number.
    pub(crate) precision: usize,
}

/// The power series h for which the first `precision` terms of Q(h) are 0. The coefficients of Q
/// are listed from the constant one up.
pub(crate) fn roots<W: Word>(
    k: &Gf<W>,
    coefficients: Vec<Poly<Gf<W>>>,
    precision: usize,
) -> Vec<Root<W>> {
    let as_series = |coefficient: Poly<Gf<W>>| Series::exact(k, 0, coefficient.into_coefficients());
    let polynomial = SeriesPoly::new(k, coefficients.into_iter().map(as_series).collect());

    let mut roots = Vec::new();
    for class in polynomial
        .roots(precision)
        .expect("the coefficients are exact power series")
    {
        let precision = class.precision() as usize;
        if let Some(terms) = class.window(0, precision) {
            roots.push(Root {
                series: Poly::new(k, terms),
                precision,
            });
        }
    }
    roots
}
