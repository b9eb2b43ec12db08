//! Series as vectors over K, on which the kernels can work.
//!
//! At a place of degree D, the *flat* form of a series lists the D coordinates of its first
//! coefficient, then those of the next, and so on.

use crate::local::{Expansion, Residue, ResidueField};
use fftower_algebra::{Elem, Field, Gf, Matrix, Series, Word};

/// The first `terms` of these coefficients, or all if they are fewer.
pub(super) fn flatten<W: Word>(
    field: &ResidueField,
    coefficients: &[Residue],
    terms: usize,
) -> Vec<Elem<W>> {
    let mut flat = vec![Elem::default(); terms.min(coefficients.len()) * field.degree()];
    write_coefficients(field, coefficients, &mut flat);
    flat
}

/// Writes the terms from t^from on into a vector of zeros, as far as it has room. The series must
/// have no earlier term.
pub(super) fn write<W: Word>(series: &Expansion, from: i64, flat: &mut [Elem<W>]) {
    let Some(valuation) = series.valuation() else {
        return;
    };
    let zeros = usize::try_from(valuation - from).expect("the series has no earlier term");

    let field = series.field();
    if let Some(rest) = flat.get_mut(zeros.saturating_mul(field.degree())..) {
        write_coefficients(field, series.coefficients(), rest);
    }
}

fn write_coefficients<W: Word>(
    field: &ResidueField,
    coefficients: &[Residue],
    flat: &mut [Elem<W>],
) {
    for (slots, coefficient) in flat.chunks_mut(field.degree()).zip(coefficients) {
        for (slot, coordinate) in slots.iter_mut().zip(coefficient.coordinates()) {
            *slot = coordinate.cast();
        }
    }
}

/// One row for each series, with `terms` terms from t^from on.
pub(super) fn matrix<W: Word>(
    k: &Gf<W>,
    list: &[Expansion],
    from: i64,
    terms: usize,
) -> Matrix<Gf<W>> {
    let degree = list.first().map_or(1, |series| series.field().degree());

    let mut matrix = Matrix::zero(k, list.len(), terms * degree);
    for (i, series) in list.iter().enumerate() {
        write(series, from, matrix.row_mut(i));
    }
    matrix
}

/// The series whose terms from t^from on are these, modulo t^precision.
pub(super) fn series<W: Word>(
    field: &ResidueField,
    from: i64,
    flat: &[Elem<W>],
    precision: i64,
) -> Expansion {
    let known = (precision - from).max(0) as usize * field.degree();
    let coefficients = unflatten(field, &flat[..known.min(flat.len())]);
    Series::new(field, from, coefficients, precision)
}

fn unflatten<W: Word>(field: &ResidueField, flat: &[Elem<W>]) -> Vec<Residue> {
    if field.degree() == 1 {
        return flat.iter().map(|c| c.cast().into()).collect();
    }

    let wide = Elem::cast_all(flat);
    let coordinates = wide.chunks(field.degree());
    coordinates.map(|c| field.element(c)).collect()
}

/// The product of two flat power series, to at most `terms` terms.
pub(super) fn product<W: Word>(
    k: &Gf<W>,
    field: &ResidueField,
    [a, b]: [&[Elem<W>]; 2],
    terms: usize,
) -> Vec<Elem<W>> {
    let len = terms * field.degree();
    let a = &a[..a.len().min(len)];
    let b = &b[..b.len().min(len)];

    if field.degree() == 1 {
        let mut product = k.convolve(a, b);
        product.truncate(terms);
        return product;
    }
    let product = field.convolve(&unflatten(field, a), &unflatten(field, b));
    flatten(field, &product, terms)
}

/// The series times each element of the basis of `subfield` over K. The combinations of these over
/// K are its multiples over the subfield.
pub(super) fn basis_multiples(series: &Expansion, subfield: &ResidueField) -> Vec<Expansion> {
    let k = subfield.base();

    let mut multiples = vec![series.clone()];
    for index in 1..subfield.degree() {
        let mut unit_vector = vec![k.zero(); index];
        unit_vector.push(k.one());
        multiples.push(series.scaled(&subfield.element(&unit_vector)));
    }
    multiples
}
