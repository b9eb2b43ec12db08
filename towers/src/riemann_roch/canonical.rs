//! The canonical bases, which stored codewords depend on.
//!
//! Functions are written over their least common denominator in `K[x]`. The terms x^n·m of a
//! numerator order by the index of m in [`Curve::monomials`], and then by n. A basis is canonical
//! if each function is monic and free of the leading terms of the space that it is reduced by.

use super::Basis;
use super::frame::Frame;
use crate::{Curve, Function, Result};
use fftower_algebra::{Echelon, Field, Gf, Matrix, PolyMatrix};
use itertools::Itertools;

/// The numerators, greatest term first, each followed by a row of the identity; and where that starts.
fn numerators(basis: &Basis) -> Result<(Matrix<Gf>, usize)> {
    let (curve, members) = (basis.divisor.curve(), basis.members());
    let k = curve.field();
    curve.budget().check_matrix(members.len(), members.len())?;
    let (coordinates, _) = basis.frame.coordinates(k);
    let rows = (0..coordinates.rows())
        .map(|j| coordinates.row(j))
        .collect_vec();
    let lengths = (0..curve.degree())
        .map(|m| {
            members
                .iter()
                .map(|&(j, n)| rows[j][m].len() + n)
                .max()
                .unwrap_or(0)
        })
        .collect_vec();
    let width: usize = lengths.iter().sum();
    curve
        .budget()
        .check_matrix(members.len(), width + members.len())?;
    let mut matrix = Matrix::zero(k, members.len(), width + members.len());
    for (i, &(j, n)) in members.iter().enumerate() {
        let (row, mut end) = (matrix.row_mut(i), width);
        for (entry, length) in rows[j].iter().zip(&lengths) {
            row[..end - n]
                .iter_mut()
                .rev()
                .zip(entry.coefficients())
                .for_each(|(slot, c)| *slot = *c);
            end -= length;
        }
        row[width + i] = k.one();
    }
    Ok((matrix, width))
}

/// For each listed function, the combination that reduces it by all the functions before it.
fn reduce_in_turn(basis: &Basis, wanted: &[usize]) -> Result<Matrix<Gf>> {
    let (matrix, width) = numerators(basis)?;
    let k = matrix.field();
    let (mut echelon, mut combinations, mut done) = (
        Echelon::new(k, matrix.columns()),
        Matrix::zero(k, wanted.len(), basis.len()),
        0,
    );
    for (at, &i) in wanted.iter().enumerate().sorted_by_key(|&(_, i)| i) {
        basis.divisor.curve().budget().report(
            "reducing the basis",
            i as u64 + 1,
            basis.len() as u64,
        )?;
        echelon.extend(&matrix.select_rows(done..i));
        let mut row = matrix.row(i).to_vec();
        echelon.reduce(&mut row);
        let scale = row
            .iter()
            .find_map(|c| k.inv(c))
            .expect("the functions are independent");
        combinations
            .row_mut(at)
            .copy_from_slice(&k.scaled(&scale, &row[width..]));
        done = i;
    }
    Ok(combinations)
}

/// Each function reduced by those before it.
pub(super) fn along_flag(basis: &Basis) -> Result<Basis> {
    Ok(basis.recombined(&reduce_in_turn(basis, &(0..basis.len()).collect_vec())?))
}

/// Where x has a single rational pole: each generator over `K[x]` reduced by all functions of lower
/// pole order, with its multiples by powers of x.
pub(super) fn along_pole_orders(basis: &Basis) -> Result<Basis> {
    if basis.frame.is_monomial() {
        return Ok(basis.clone());
    }
    let (step, heaviest) = (
        basis.weights.len() as i64,
        basis.weights.iter().copied().max().unwrap_or(0),
    );
    let span = Basis {
        counts: basis
            .weights
            .iter()
            .map(|weight| ((heaviest - weight) / step + 1) as usize)
            .collect(),
        ..basis.clone()
    };
    let members = span.members();
    let generators = (0..basis.counts.len())
        .filter_map(|j| members.iter().position(|&member| member == (j, 0)))
        .collect_vec();
    Ok(Basis {
        frame: span.combinations(&reduce_in_turn(&span, &generators)?),
        ..basis.clone()
    })
}

/// Each function reduced by all the others, in rising order of the leading terms.
pub(super) fn echelon(basis: &Basis) -> Result<Basis> {
    // The denominator must be that of the space, not of the module around it.
    let basis = basis.recombined(&Matrix::identity(
        basis.divisor.curve().field(),
        basis.len(),
    ));
    let (matrix, width) = numerators(&basis)?;
    Ok(basis.recombined(
        &matrix
            .echelon()
            .matrix()
            .select_rows((0..basis.len()).rev())
            .select_columns(width..matrix.columns()),
    ))
}

/// The basis in Hermite form of the module that a frame spans over `K[x]`.
pub(super) fn triangular(curve: &Curve, frame: &Frame) -> Vec<Function> {
    if frame.is_monomial() {
        return frame.functions(curve);
    }
    let ((rows, denominator), n) = (frame.coordinates(curve.field()), curve.degree());
    let hermite =
        PolyMatrix::from_fn(curve.field(), n, n, |i, j| rows.entry(i, n - 1 - j)).hermite();
    (0..n)
        .rev()
        .map(|i| {
            curve.combine(
                &hermite.row(i).into_iter().rev().collect_vec(),
                &denominator,
            )
        })
        .collect()
}
