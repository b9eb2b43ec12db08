//! Random polynomials and matrices for the property tests.
//!
//! A failing input shrinks: its coefficients towards 0, and its lengths towards the low end of
//! their range. Each test fixes the fields and the ranges itself, so that it meets every threshold.

use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, PolyMatrix, Weights};
use proptest::collection::{SizeRange, vec};
use proptest::prelude::{BoxedStrategy, Strategy};
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs `property` on this many inputs, the same on every run, and reports the least that fails.
#[track_caller]
pub(crate) fn for_all<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 4096,
        ..Config::default()
    };

    let outcome = TestRunner::new(config).run(&inputs, |input| {
        property(input);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

pub(crate) fn elements(k: Gf, len: impl Into<SizeRange>) -> BoxedStrategy<Vec<Elem>> {
    fn of_size(k: Gf, len: SizeRange) -> BoxedStrategy<Vec<Elem>> {
        let element = (0..k.order()).prop_map(move |symbol| k.element(symbol).unwrap());
        vec(element, len).boxed()
    }
    of_size(k, len.into())
}

/// Polynomials with at most `len` coefficients.
pub(crate) fn poly(k: Gf, len: usize) -> BoxedStrategy<Poly<Gf>> {
    let coefficients = elements(k, len);
    coefficients.prop_map(move |c| Poly::new(&k, c)).boxed()
}

pub(crate) fn monic_poly(k: Gf, degree: usize) -> BoxedStrategy<Poly<Gf>> {
    let leading_term = Poly::monomial(&k, k.one(), degree);
    let lower_terms = poly(k, degree);
    lower_terms.prop_map(move |f| &f + &leading_term).boxed()
}

pub(crate) fn matrix(k: Gf, rows: usize, columns: usize) -> BoxedStrategy<Matrix<Gf>> {
    let from_entries = move |entries| Matrix::new(&k, rows, columns, entries);
    elements(k, rows * columns).prop_map(from_entries).boxed()
}

/// Matrices with at most `terms` terms, of which the last is only partly filled.
pub(crate) fn poly_matrix(
    k: Gf,
    rows: usize,
    columns: usize,
    terms: usize,
) -> BoxedStrategy<PolyMatrix<Gf>> {
    let size = rows * columns;
    let data = elements(k, (terms - 1) * size + 1..=terms * size);

    let from_data = move |data| PolyMatrix::new(&k, rows, columns, data);
    data.prop_map(from_data).boxed()
}

/// Weights that are equal, close together, or further apart than any degree.
pub(crate) fn weights(columns: usize) -> BoxedStrategy<Weights> {
    let spread = select(&[1i64, 12, 90, 1 << 40][..]);
    let column_weights = spread.prop_flat_map(move |spread| vec(-5..spread - 5, columns));

    let parts = (1..=5usize, column_weights);
    parts.prop_map(|(step, w)| Weights::new(step, w)).boxed()
}
