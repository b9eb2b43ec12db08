//! The standard bases, which stored codewords depend on.
//!
//! Functions are written over their least common denominator in `K[x]`. The terms x^n·m of a
//! numerator order by the index of m in [`Curve::monomials`], and then by n. To *reduce* a function
//! by a space is to make it monic and free of the leading terms of that space, which has one result
//! whatever basis it started from. It is Gaussian elimination on the numerators.

use super::Basis;
use super::basis::Member;
use super::frame::Frame;
use crate::{Curve, Function, Result};
use fftower_algebra::{Echelon, Field, Gf, Matrix, PolyMatrix};
use itertools::Itertools;

/// Each member reduced by those before it.
pub(super) fn reduce_members(basis: &Basis) -> Result<Basis> {
    let all = (0..basis.len()).collect_vec();
    Ok(basis.recombined(&reduce_by_earlier(basis, &all)?))
}

/// Where x has a single rational pole: each generator over `K[x]` reduced by all functions of lower
/// pole order, with its multiples by powers of x.
pub(super) fn reduce_generators(basis: &Basis) -> Result<Basis> {
    if basis.generators.is_monomial() {
        return Ok(basis.clone());
    }

    // The space that just holds every generator, including those that are not in L(G).
    let order_of_x = basis.weights.len() as i64;
    let highest_order = basis.weights.iter().copied().max().unwrap_or(0);
    let count = |order: &i64| ((highest_order - order) / order_of_x + 1) as usize;
    let space = Basis {
        counts: basis.weights.iter().map(count).collect(),
        ..basis.clone()
    };

    let mut positions_of_generators = vec![0; basis.counts.len()];
    for (position, member) in space.members().into_iter().enumerate() {
        if member.power == 0 {
            positions_of_generators[member.generator] = position;
        }
    }

    let combinations = reduce_by_earlier(&space, &positions_of_generators)?;
    Ok(Basis {
        generators: space.combinations(&combinations),
        ..basis.clone()
    })
}

/// Each member reduced by all the others, in rising order of the leading terms.
pub(super) fn reduced_echelon(basis: &Basis) -> Result<Basis> {
    // The denominator must be that of the members, not of generators that lie outside the space.
    let k = basis.divisor.curve().field();
    let members = basis.recombined(&Matrix::identity(k, basis.len()));
    let Numerators { matrix, terms } = Numerators::of(&members)?;

    let echelon = matrix.echelon().matrix();
    let rising = echelon.select_rows((0..basis.len()).rev());
    Ok(members.recombined(&rising.select_columns(terms..matrix.columns())))
}

/// The basis in Hermite form of the module of full rank that some functions span over `K[x]`.
pub(super) fn hermite_basis(curve: &Curve, functions: &Frame) -> Vec<Function> {
    if functions.is_monomial() {
        return functions.functions(curve);
    }
    let k = curve.field();
    let n = curve.degree();
    let (numerators, denominator) = functions.coordinates(k);

    // The Hermite form is upper triangular, so the monomials enter and leave it in reverse.
    let reversed = PolyMatrix::from_fn(k, n, n, |i, j| numerators.entry(i, n - 1 - j));
    let hermite = reversed.hermite();

    let mut basis = Vec::new();
    for i in (0..n).rev() {
        let mut row = hermite.row(i);
        row.reverse();
        basis.push(curve.combine(&row, &denominator));
    }
    basis
}

/// For each listed member, the combination of the members that reduces it by all those before it.
fn reduce_by_earlier(basis: &Basis, wanted: &[usize]) -> Result<Matrix<Gf>> {
    let curve = basis.divisor.curve();
    let k = curve.field();
    let Numerators { matrix, terms } = Numerators::of(basis)?;

    let mut combinations = Matrix::zero(k, wanted.len(), basis.len());
    let mut earlier = Echelon::new(k, matrix.columns());
    let mut rows_taken = 0;
    for (index, &member) in wanted
        .iter()
        .enumerate()
        .sorted_by_key(|&(_, member)| member)
    {
        let done = member as u64 + 1;
        curve
            .budget()
            .report("reducing the basis", done, basis.len() as u64)?;
        earlier.extend(&matrix.select_rows(rows_taken..member));
        rows_taken = member;

        let mut row = matrix.row(member).to_vec();
        earlier.reduce(&mut row);
        let inverse_of_leading = row.iter().find_map(|c| k.inv(c));
        let scale = inverse_of_leading.expect("the functions are independent");
        let monic = k.scaled(&scale, &row[terms..]);
        combinations.row_mut(index).copy_from_slice(&monic);
    }
    Ok(combinations)
}

/// The numerators of a basis, ready for elimination.
struct Numerators {
    /// One row per member: its numerator with the greatest term first, and then its row of the
    /// identity, which records the row operations.
    matrix: Matrix<Gf>,
    /// The number of columns before the identity.
    terms: usize,
}

impl Numerators {
    fn of(basis: &Basis) -> Result<Self> {
        let curve = basis.divisor.curve();
        let k = curve.field();
        let members = basis.members();
        curve.budget().check_matrix(members.len(), members.len())?;

        let (coordinates, _) = basis.generators.coordinates(k);
        let generators = (0..coordinates.rows()).map(|j| coordinates.row(j));
        let generators = generators.collect_vec();

        // Each monomial gets a block of columns, as many as the powers of x that occur with it.
        let mut block_sizes = vec![0; curve.degree()];
        for member in &members {
            for (size, polynomial) in block_sizes.iter_mut().zip(&generators[member.generator]) {
                *size = (*size).max(polynomial.len() + member.power);
            }
        }
        let terms: usize = block_sizes.iter().sum();
        let columns = terms + members.len();
        curve.budget().check_matrix(members.len(), columns)?;

        let mut matrix = Matrix::zero(k, members.len(), columns);
        for (i, &Member { generator, power }) in members.iter().enumerate() {
            let row = matrix.row_mut(i);
            row[terms + i] = k.one();

            // The least term stands last, so the blocks are filled from the right.
            let mut block_end = terms;
            for (polynomial, size) in generators[generator].iter().zip(&block_sizes) {
                for (n, c) in polynomial.coefficients().iter().enumerate() {
                    row[block_end - 1 - (n + power)] = *c;
                }
                block_end -= size;
            }
        }
        Ok(Self { matrix, terms })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn any_two_bases_reduce_to_the_same_one() -> Result<()> {
        let line = line(5);
        let k = line.field();
        let origin = &line.places(1)?[0];
        let basis = (origin + line.infinity()?).result()?.any_basis()?;

        let entries = [1, 2, 3, 0, 1, 4, 2, 0, 1].map(|c| k.integer(c));
        let mixed = basis.recombined(&Matrix::new(k, 3, 3, entries.to_vec()));

        for start in [basis, mixed] {
            let functions = reduced_echelon(&start)?.functions()?;
            assert_eq!(format!("{functions:?}"), "[1/x, 1, x]");
        }
        Ok(())
    }
}
