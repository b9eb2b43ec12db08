//! The standard bases, which stored codewords depend on.
//!
//! Functions are written over their least common denominator in `K[x]`. The terms x^n·m of a
//! numerator order by the index of m in [`Curve::monomials`], and then by n. To *reduce* a function
//! by a space is to make it monic and free of the leading terms of that space, which has one result
//! whatever basis it started from. It is Gaussian elimination on the numerators.
//!
//! A numerator may have n times as many terms as the space has dimensions. But only the leading
//! terms of the space decide the elimination, so the others are never written down.

use super::Basis;
use super::basis::Member;
use super::elimination::{echelon, reduced_by_earlier_rows};
use super::frame::{Coordinates, Frame};
use super::word::in_narrowest_word;
use crate::{Curve, Function, Place, Result};
use fftower_algebra::{Field, Gf, Matrix, Poly, PolyMatrix, Word};
use itertools::Itertools;

/// The functions by rising pole order at a rational place, each reduced by those before it.
pub(super) fn by_pole_order(basis: &Basis, place: &Place) -> Result<Basis> {
    let rising = basis.by_pole_order(place)?.combinations;
    Ok(basis.recombined(&reduce_by_earlier(basis, Some(&rising))?))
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
    let space = basis.with_counts(basis.weights.iter().map(count).collect());

    let mut positions_of_generators = vec![0; basis.counts.len()];
    for (position, member) in space.members().into_iter().enumerate() {
        if member.power == 0 {
            positions_of_generators[member.generator] = position;
        }
    }

    let combinations = reduce_by_earlier(&space, None)?.select_rows(positions_of_generators);
    Ok(basis.with_generators(space.combinations(&combinations)))
}

/// Each member reduced by all the others, in rising order of the leading terms.
pub(super) fn reduced_echelon(basis: &Basis) -> Result<Basis> {
    let curve = basis.divisor.curve();
    let dimension = basis.len();

    let combinations = in_narrowest_word!(curve.field(), |k| {
        let leading = Numerators::of(basis)?.at_leading_terms(k)?;
        let tracked = leading.augmented(&Matrix::identity(k, dimension));
        let rows = echelon(&tracked, curve.budget())?.matrix();
        right_half(&rows.select_rows((0..dimension).rev()))
    });
    Ok(basis.recombined(&combinations))
}

/// The basis in Hermite form of the module of full rank that some functions span over `K[x]`.
pub(super) fn hermite_basis(curve: &Curve, functions: &Frame) -> Result<Vec<Function>> {
    if functions.is_monomial() {
        return functions.functions(curve);
    }
    let k = curve.field();
    let n = curve.degree();
    let Coordinates {
        numerators,
        denominator,
    } = functions.coordinates(curve)?;

    // The Hermite form is upper triangular, so the monomials enter and leave it in reverse.
    let reversed = PolyMatrix::from_fn(k, n, n, |i, j| numerators[i][n - 1 - j].clone());
    let hermite = reversed.hermite();

    let mut basis = Vec::new();
    for i in (0..n).rev() {
        let mut row = hermite.row(i);
        row.reverse();
        basis.push(curve.combine(&row, &denominator));
    }
    Ok(basis)
}

/// For each function of another basis of the space, the combination of the members that reduces it
/// by all those before it. `functions` gives them as combinations too; `None` is the members.
fn reduce_by_earlier(space: &Basis, functions: Option<&Matrix<Gf>>) -> Result<Matrix<Gf>> {
    let curve = space.divisor.curve();

    in_narrowest_word!(curve.field(), |k| {
        let leading = Numerators::of(space)?.at_leading_terms(k)?;
        let tracked = match functions {
            None => leading.augmented(&Matrix::identity(k, space.len())),
            Some(functions) => {
                let functions = functions.map(k, |c| c.cast());
                (&functions * &leading).augmented(&functions)
            }
        };

        let mut rows = reduced_by_earlier_rows(&tracked, curve.budget())?;
        for i in 0..rows.rows() {
            let inverse_of_leading = rows.row(i).iter().find_map(|c| k.inv(c));
            let scale = inverse_of_leading.expect("the functions are independent");
            let monic = k.scaled(&scale, rows.row(i));
            rows.row_mut(i).copy_from_slice(&monic);
        }
        Ok(right_half(&rows))
    })
}

/// The square at the right end of a matrix, where the row operations have been recorded.
pub(super) fn right_half<W: Word>(matrix: &Matrix<Gf<W>>) -> Matrix<Gf> {
    let size = matrix.rows();
    let first = matrix.columns() - size;
    let entry = |i: usize, j: usize| matrix[(i, first + j)].cast();
    Matrix::from_fn(&matrix.field().widened(), size, size, entry)
}

/// The numerators of the members of a basis.
struct Numerators<'a> {
    curve: &'a Curve,
    members: Vec<Member>,
    /// For each generator that has a member, its coefficient of each monomial.
    generators: Vec<Vec<Poly<Gf>>>,
}

impl<'a> Numerators<'a> {
    fn of(basis: &'a Basis) -> Result<Self> {
        let curve = basis.divisor.curve();
        curve.budget().check_matrix(basis.len(), 2 * basis.len())?;

        // The denominator must be that of the members, not of generators outside the space.
        let used = basis
            .counts
            .iter()
            .positions(|&count| count > 0)
            .collect_vec();
        let coordinates = basis.select_generators(&used).coordinates(curve)?;

        let mut generators = vec![Vec::new(); basis.counts.len()];
        for (j, numerator) in used.into_iter().zip(coordinates.numerators) {
            generators[j] = numerator;
        }
        Ok(Self {
            curve,
            members: basis.members(),
            generators,
        })
    }

    /// The square matrix of the members' coefficients at the leading terms of the space, with the
    /// greatest term first.
    ///
    /// The monomials are taken from the greatest down. Only the combinations that are 0 at all the
    /// terms so far can still show a new leading term, and they are soon few.
    fn at_leading_terms<W: Word>(&self, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        let dimension = self.members.len();
        let mut monomials = (0..self.curve.degree()).rev();

        let mut columns = Matrix::zero(k, 0, dimension);
        let mut unseen = Matrix::identity(k, dimension);
        while unseen.rows() > 0 {
            // Each elimination should have the terms to finish the work.
            let mut terms = Matrix::zero(k, 0, dimension);
            for monomial in monomials.by_ref() {
                self.push_terms(monomial, &mut terms)?;
                if terms.rows() >= unseen.rows() {
                    break;
                }
            }
            assert!(terms.rows() > 0, "the members are independent");

            let values = if unseen.rows() == dimension {
                terms.transposed()
            } else {
                &unseen * &terms.transposed()
            };
            let echelon = echelon(&values.augmented(&unseen), self.curve.budget())?;

            let pivots = echelon.pivots().iter().copied().sorted();
            let leading = pivots
                .take_while(|&pivot| pivot < terms.rows())
                .collect_vec();
            for &term in &leading {
                columns.push_row(terms.row(term));
            }

            let zero_so_far = echelon.matrix().select_rows(leading.len()..unseen.rows());
            unseen = zero_so_far.select_columns(terms.rows()..terms.rows() + dimension);
        }
        Ok(columns.transposed())
    }

    /// Appends a row for each term x^n·m of one monomial m, by falling n, with its coefficient in
    /// each member.
    fn push_terms<W: Word>(&self, monomial: usize, terms: &mut Matrix<Gf<W>>) -> Result<()> {
        let coefficients =
            |member: &Member| self.generators[member.generator][monomial].coefficients();
        let nonzero = self
            .members
            .iter()
            .filter(|member| !coefficients(member).is_empty());
        let count = nonzero
            .map(|member| coefficients(member).len() + member.power)
            .max()
            .unwrap_or(0);
        self.curve
            .budget()
            .check_matrix(terms.rows() + count, self.members.len())?;

        let mut block = Matrix::zero(terms.field(), self.members.len(), count);
        for (i, member) in self.members.iter().enumerate() {
            let rising = block.row_mut(i).iter_mut().rev().skip(member.power);
            for (slot, c) in rising.zip(coefficients(member)) {
                *slot = c.cast();
            }
        }

        for row in block.transposed().iter_rows() {
            terms.push_row(row);
        }
        Ok(())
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
        let basis = (origin + line.infinity()?).result()?.reduced_basis()?;

        let entries = [1, 2, 3, 0, 1, 4, 2, 0, 1].map(|c| k.integer(c));
        let mixed = basis.recombined(&Matrix::new(k, 3, 3, entries.to_vec()));

        for start in [basis, mixed] {
            let functions = reduced_echelon(&start)?.functions()?;
            assert_eq!(format!("{functions:?}"), "[1/x, 1, x]");
        }
        Ok(())
    }
}
