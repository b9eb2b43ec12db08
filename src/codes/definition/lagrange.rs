//! Lagrange's interpolation formula, in a weighted module of any rank.
//!
//! On the line, let B be the product of z - α over some points. Then B / (B'(α)·(z - α)) is 1 at α
//! and 0 at the others. In a module of rank a, let the rows of the a × a matrix B be a reduced
//! basis of the functions that [vanish](super::vanishing) at some places. For a place P over z = α
//! there is one row c_P with c_P·B(α) = 0 for which the *Lagrange function*
//!
//! ```text
//! L_P = c_P·B / (z - α)
//! ```
//!
//! is 1 at P and 0 at the other places. That is the backward interpolation of Zhao and Chen,
//! "Systematic Encoding of Elliptic Codes with Dynamic Information Sets", Algorithm 4.
//!
//! The function with the values r_P is therefore u·B, where u = Σ r_P·c_P / (z - α). As a series
//! in 1/z, u has the power sums of the r_P·c_P as its coefficients, and only the first few reach
//! the polynomial u·B. So n values cost a·n products and some products of polynomials, and the
//! tables hold about a·n entries. Finding the c_P takes a³ operations for each fibre.

use super::fibres::Fibres;
use super::vanishing::{Vanishing, Zeros};
use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Poly, PolyMatrix, Word};
use std::ops::Range;
use std::sync::OnceLock;

/// B is evaluated on as many fibres at a time as give this many entries.
const ENTRIES_AT_A_TIME: usize = 1 << 22;

/// The Lagrange functions of some places.
pub(crate) struct Lagrange<W: Word> {
    pub(crate) fibres: Fibres<W>,
    /// The pole order of each row of B.
    pub(crate) orders: Vec<i64>,
    /// The rows c_P.
    pub(crate) combinations: Matrix<Gf<W>>,
    /// B is the product of these two. The first vanishes on the whole fibres.
    common_factor: Poly<Gf<W>>,
    cofactors: PolyMatrix<Gf<W>>,
    transposed_cofactors: OnceLock<PolyMatrix<Gf<W>>>,
}

impl<W: Word> Lagrange<W> {
    /// The functions for places at which generators with these pole orders have these values, one
    /// row for each generator.
    pub(crate) fn new(fibres: Fibres<W>, generators: &Matrix<Gf<W>>, pole_orders: &[i64]) -> Self {
        let vanishing = vanishing_at(&fibres, generators, pole_orders);
        Self::with_basis(fibres, generators, vanishing)
    }

    /// The same, where B has been found already.
    pub(crate) fn with_basis(
        fibres: Fibres<W>,
        generators: &Matrix<Gf<W>>,
        vanishing: Vanishing<W>,
    ) -> Self {
        let k = *fibres.field();
        let has_only_whole_fibres = fibres.length() == generators.rows() * fibres.columns.len();

        let mut lagrange = Self {
            orders: vanishing.pole_orders(),
            combinations: Matrix::zero(&k, 0, generators.rows()),
            common_factor: if has_only_whole_fibres {
                fibres.z.vanishing().clone()
            } else {
                vanishing.common_factor()
            },
            cofactors: vanishing.into_cofactors(),
            transposed_cofactors: OnceLock::new(),
            fibres,
        };
        lagrange.combinations = lagrange.find_combinations(generators);
        lagrange
    }

    /// The same, prepared for many words.
    pub(crate) fn for_many_calls(self) -> Self {
        let powers = self.degree();
        Self {
            fibres: self.fibres.for_many_calls(powers),
            ..self
        }
    }

    fn rank(&self) -> usize {
        self.orders.len()
    }

    /// The highest degree of an entry of B.
    pub(crate) fn degree(&self) -> usize {
        (self.common_factor.len() - 1) + (self.cofactors.terms() - 1)
    }

    /// B.
    pub(crate) fn basis(&self) -> PolyMatrix<Gf<W>> {
        let rank = self.rank();
        PolyMatrix::from_fn(self.fibres.field(), rank, rank, |i, j| {
            &self.cofactors.entry(i, j) * &self.common_factor
        })
    }

    /// The lightest function with these values, with one row for each power of z and one column for
    /// each generator.
    pub(crate) fn interpolate(&self, values: &[Elem<W>]) -> Matrix<Gf<W>> {
        let series = self
            .fibres
            .power_sums(values, &self.combinations, self.degree());
        self.polynomial_part(&series, &self.cofactors)
    }

    /// The transpose of [`Self::interpolate`]: the word e with the given sums Σ e_P·z(P)^i·y_j(P).
    /// They stand in row i and column j, and only those in the footprint of B are used.
    ///
    /// Since e_P is the same sum for L_P, it is c_P·Ω(α), where Ω is the polynomial part of B times
    /// the series of the sums. For rank 1, that is Forney's formula for the values of errors.
    pub(crate) fn word_with_sums(&self, sums: &Matrix<Gf<W>>) -> Vec<Elem<W>> {
        let transposed = self
            .transposed_cofactors
            .get_or_init(|| self.cofactors.transposed());
        let omega = self.polynomial_part(sums, transposed);
        let at_each_z = self.fibres.z.evaluate(&omega);

        let k = self.fibres.field();
        let rows = self.combinations.iter_rows().enumerate();
        rows.map(|(column, c)| k.dot(c, at_each_z.row(self.fibres.fibre(column))))
            .collect()
    }

    /// The polynomial part of u·(the common factor)·cofactors. Row i of `series` is the coefficient
    /// of 1/z^(i+1) in u.
    fn polynomial_part(
        &self,
        series: &Matrix<Gf<W>>,
        cofactors: &PolyMatrix<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let k = self.fibres.field();
        let terms = self.degree();
        let cofactor_degree = cofactors.terms() - 1;

        // Reversed, the series is z^terms·u. The first product is kept down to 1/z^cofactor_degree.
        let mut by_generator = Matrix::zero(k, 0, terms);
        for coefficients in series.transposed().iter_rows() {
            let reversed = Poly::new(k, coefficients.to_vec()).reversed(terms);
            let product = (&reversed * &self.common_factor).unshifted(terms - cofactor_degree);
            by_generator.push_row(product.coefficients());
        }

        let array = by_generator.transposed();
        if self.fibres.length() == self.rank() * self.fibres.columns.len() {
            return array;
        }
        let product = &PolyMatrix::new(k, 1, self.rank(), array.into_entries()) * cofactors;
        product.slice(cofactor_degree..usize::MAX).coefficients()
    }

    fn find_combinations(&self, generators: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = self.fibres.field();
        let rank = self.rank();

        let slopes = self.on_each_fibre(&self.common_factor.derivative());
        if rank == 1 {
            let mut inverses = slopes;
            k.mul_slice(&mut inverses, generators.row(0));
            k.invert_slice(&mut inverses);
            return Matrix::new(k, inverses.len(), 1, inverses);
        }
        let values = self.on_each_fibre(&self.common_factor);

        let mut combinations = Matrix::zero(k, 0, rank);
        let fibre_count = self.fibres.columns.len();
        let at_a_time = ENTRIES_AT_A_TIME.div_ceil(rank * rank);
        for first in (0..fibre_count).step_by(at_a_time) {
            let some_fibres = first..fibre_count.min(first + at_a_time);

            for (fibre, cofactors) in some_fibres.clone().zip(self.cofactors_on(some_fibres)) {
                let own = generators.select_columns(self.fibres.columns[fibre].clone());
                let rows = if own.columns() == rank {
                    of_whole_fibre(&cofactors, slopes[fibre], &own)
                } else {
                    of_partial_fibre(&cofactors, values[fibre], &own)
                };
                rows.iter_rows().for_each(|row| combinations.push_row(row));
            }
        }
        combinations
    }

    fn on_each_fibre(&self, polynomial: &Poly<Gf<W>>) -> Vec<Elem<W>> {
        let coefficients = polynomial.coefficients().to_vec();
        let column = Matrix::new(self.fibres.field(), coefficients.len(), 1, coefficients);
        self.fibres.z.evaluate(&column).into_entries()
    }

    fn cofactors_on(&self, fibres: Range<usize>) -> impl Iterator<Item = Jet<W>> {
        let k = *self.fibres.field();
        let rank = self.rank();
        let points = Multipoint::new(&k, self.fibres.z.points()[fibres].to_vec());

        let coefficients = self.cofactors.coefficients();
        let mut derivative = Matrix::zero(&k, 0, rank * rank);
        for (power, term) in coefficients.iter_rows().enumerate().skip(1) {
            derivative.push_row(&k.scaled(&k.integer(power as i64), term));
        }

        let values = points.evaluate(&coefficients);
        let slopes = points.evaluate(&derivative);
        (0..values.rows()).map(move |i| Jet {
            value: Matrix::new(&k, rank, rank, values.row(i).to_vec()),
            slope: Matrix::new(&k, rank, rank, slopes.row(i).to_vec()),
        })
    }
}

/// The functions that vanish at the places, from the values of the generators there.
pub(crate) fn vanishing_at<W: Word>(
    fibres: &Fibres<W>,
    generators: &Matrix<Gf<W>>,
    pole_orders: &[i64],
) -> Vanishing<W> {
    let mut zeros = Zeros::new(fibres.field(), pole_orders);
    for (&alpha, columns) in fibres.z.points().iter().zip(&fibres.columns) {
        if columns.len() == pole_orders.len() {
            zeros.add_whole_fibre(alpha);
        } else {
            zeros.add_points(alpha, generators.select_columns(columns.clone()));
        }
    }
    zeros.solve()
}

/// A matrix of polynomials and its derivative, at one value of z.
struct Jet<W: Word> {
    value: Matrix<Gf<W>>,
    slope: Matrix<Gf<W>>,
}

// At z = α, the quotient c·B / (z - α) is c·B'(α). Below, B = V·C with the common factor V.

/// Here V(α) = 0, so every c is allowed, and B'(α) = V'(α)·C(α).
fn of_whole_fibre<W: Word>(c: &Jet<W>, slope_of_v: Elem<W>, own: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
    let on_fibre = scaled(slope_of_v, &(&c.value * own));
    on_fibre.inverse().expect("the places are independent")
}

/// Here c·C(α) must be 0, and then c·B'(α) = V(α)·c·C'(α).
fn of_partial_fibre<W: Word>(c: &Jet<W>, v: Elem<W>, own: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
    let k = own.field();
    let places = own.columns();

    let equations = c.value.augmented(&scaled(v, &(&c.slope * own)));
    let wanted = Matrix::zero(k, places, own.rows()).augmented(&Matrix::identity(k, places));
    let solution = equations.transposed().solve(&wanted.transposed());
    solution.expect("the places are independent").transposed()
}

fn scaled<W: Word>(factor: Elem<W>, matrix: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
    let k = matrix.field();
    let entries = k.scaled(&factor, matrix.entries());
    Matrix::new(k, matrix.rows(), matrix.columns(), entries)
}

#[cfg(test)]
mod tests {
    use super::Lagrange;
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::columns::Columns;
    use crate::codes::definition::examples::hermitian;
    use fftower_algebra::{FiniteField, Rng};

    #[test]
    fn values_and_power_sums_both_lead_back_to_the_word() {
        let code = hermitian(3, 4, MessageBasis::Standard);
        let k = code.field();
        let module = code.module().unwrap();
        let columns = Columns::new(module);
        let all = columns.values_of_generators(k, &module.functions, &module.points);
        let all = all.unwrap();

        // Whole fibres, parts of fibres, and both.
        for places in [
            &[0, 1, 2, 6, 7, 8][..],
            &[1, 3, 4, 20],
            &[0, 1, 2, 4, 9, 10, 26],
        ] {
            let generators = all.select_columns(places.iter().copied());
            let fibres = columns.fibres(k).restricted_to(places);
            let lagrange = Lagrange::new(fibres, &generators, module.pole_orders());
            let fibres = &lagrange.fibres;
            let word = k.random_vector(places.len(), &mut Rng::new(1));

            let at_each_z = fibres.z.evaluate(&lagrange.interpolate(&word));
            assert_eq!(fibres.combine(&at_each_z, &generators).entries(), word);

            let sums = fibres.power_sums(&word, &generators.transposed(), lagrange.degree());
            assert_eq!(lagrange.word_with_sums(&sums), word);
        }
    }
}
