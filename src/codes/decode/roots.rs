//! The roots of an interpolation polynomial, in power series at one place.

use fftower_algebra::{Gf, Poly, Series, SeriesPoly, Word};

/// The power series h with v(Q(h)) ≥ `order`, for Q with these coefficients, constant term first:
/// the known terms of each class, and their number.
pub(super) fn roots<W: Word>(
    k: &Gf<W>,
    coefficients: Vec<Poly<Gf<W>>>,
    order: usize,
) -> Vec<(Poly<Gf<W>>, usize)> {
    let polynomial = SeriesPoly::new(
        k,
        coefficients
            .into_iter()
            .map(|c| Series::exact(k, 0, c.into_coefficients()))
            .collect(),
    );
    let classes = polynomial.roots(order).expect("exact power series");
    let known = |class: &Series<Gf<W>>| {
        Some((
            Poly::new(k, class.window(0, class.precision() as usize)?),
            class.precision() as usize,
        ))
    };
    classes.iter().filter_map(known).collect()
}
