//! Hermite–Padé approximation of many series h by the same series y_1, …, y_a.
//!
//! The answer for h is the lightest row p of polynomials with Σ p_j·y_j ≡ h mod t^N. It is found
//! by the halving that also finds an order basis:
//!
//! 1. Solve the problem modulo t^(N/2), which gives a row p.
//! 2. Let B be an order basis of y to that order. Adding rows of B to p keeps the first half right.
//!    So the second half is the same problem for the series B·y / t^(N/2) and (h - p·y) / t^(N/2).
//!    If its answer is r, the whole answer is p + r·B.
//!
//! The bases do not depend on h. Finding them costs Õ(a²·N), and each h then costs Õ(a·N).

use fftower_algebra::{Field, Gf, Matrix, Poly, PolyMatrix, Weights, Word};

/// Orders up to this, or up to twice the rank, are solved by a stored inverse matrix. From the
/// benchmark group `decoder-growth`.
const SHORT_ORDER: usize = 128;

/// The problem for one column y and one order. Some y_j must have a constant term.
pub(crate) enum Approximation<W: Word> {
    /// With a single series, p is h times this inverse of y.
    Quotient {
        inverse: Poly<Gf<W>>,
        order: usize,
    },
    Short(Short<W>),
    Halves(Box<Halves<W>>),
}

/// The terms t^i·y_j that lie below the pivots of the order basis are a basis of the series
/// modulo t^N.
pub(crate) struct Short<W: Word> {
    pivot_degrees: Vec<usize>,
    /// From a series to its coefficients in that basis.
    inverse: Matrix<Gf<W>>,
}

pub(crate) struct Halves<W: Word> {
    series: PolyMatrix<Gf<W>>,
    order: usize,
    first: Approximation<W>,
    first_basis: PolyMatrix<Gf<W>>,
    second: Approximation<W>,
}

impl<W: Word> Approximation<W> {
    /// The term t^i of p_j weighs a·i + `weights[j]`, and no two terms may weigh the same.
    pub(crate) fn new(series: &PolyMatrix<Gf<W>>, order: usize, weights: &[i64]) -> Self {
        if series.rows() == 1 {
            let inverse = series.entry(0, 0).inverse_series(order);
            let inverse = inverse.expect("it has a constant term");
            return Self::Quotient { inverse, order };
        }
        Self::with_last_basis(series, order, weights).0
    }

    /// The problem, and the order basis of its last short part.
    fn with_last_basis(
        series: &PolyMatrix<Gf<W>>,
        order: usize,
        weights: &[i64],
    ) -> (Self, PolyMatrix<Gf<W>>) {
        let rank = series.rows();
        let series = series.slice(0..order);
        let grading = Weights::new(rank, weights.to_vec());

        if order <= SHORT_ORDER.max(2 * rank) {
            let basis = series.order_basis(order, &grading);
            return (Self::Short(Short::new(&series, &basis)), basis);
        }

        let half = order / 2;
        let (first, last_basis) = Self::with_last_basis(&series, half, weights);
        let first_basis = first.order_basis(last_basis);

        let residual = (&first_basis * &series).slice(half..order);
        let row_weights: Vec<i64> = (0..rank)
            .map(|row| {
                first_basis
                    .pivot(row, &grading)
                    .expect("no row is 0")
                    .weight
            })
            .collect();
        let (second, last_basis) = Self::with_last_basis(&residual, order - half, &row_weights);

        let halves = Halves {
            series,
            order,
            first,
            first_basis,
            second,
        };
        (Self::Halves(Box::new(halves)), last_basis)
    }

    /// The order basis of the whole problem is the product of those of its parts.
    fn order_basis(&self, last_basis: PolyMatrix<Gf<W>>) -> PolyMatrix<Gf<W>> {
        match self {
            Self::Halves(halves) => &halves.second.order_basis(last_basis) * &halves.first_basis,
            Self::Quotient { .. } | Self::Short(_) => last_basis,
        }
    }

    /// The lightest row p with p·y ≡ h.
    pub(crate) fn solve(&self, h: &Poly<Gf<W>>) -> PolyMatrix<Gf<W>> {
        match self {
            Self::Quotient { inverse, order } => {
                let quotient = (&h.truncated(*order) * inverse).truncated(*order);
                PolyMatrix::from_fn(h.field(), 1, 1, |_, _| quotient.clone())
            }
            Self::Short(short) => short.solve(h),
            Self::Halves(halves) => halves.solve(h),
        }
    }
}

impl<W: Word> Short<W> {
    fn new(series: &PolyMatrix<Gf<W>>, basis: &PolyMatrix<Gf<W>>) -> Self {
        let k = series.field();
        let pivot_degrees: Vec<usize> = (0..basis.rows())
            .map(|j| basis.entry(j, j).degree().expect("a pivot is not 0"))
            .collect();
        let order = pivot_degrees.iter().sum();

        let mut multiples = Matrix::zero(k, 0, order);
        for (j, &degree) in pivot_degrees.iter().enumerate() {
            let y = series.entry(j, 0);
            for power in 0..degree {
                let mut terms = y.shifted(power).into_coefficients();
                terms.resize(order, k.zero());
                multiples.push_row(&terms);
            }
        }

        Self {
            pivot_degrees,
            inverse: multiples.inverse().expect("they are a basis"),
        }
    }

    fn solve(&self, h: &Poly<Gf<W>>) -> PolyMatrix<Gf<W>> {
        let k = h.field();
        let terms: Vec<_> = (0..self.inverse.rows()).map(|i| h.coefficient(i)).collect();
        let mut coefficients = self.inverse.combine(&terms).into_iter();

        let row: Vec<_> = (self.pivot_degrees.iter())
            .map(|&degree| Poly::new(k, coefficients.by_ref().take(degree).collect()))
            .collect();
        PolyMatrix::from_fn(k, 1, row.len(), |_, j| row[j].clone())
    }
}

impl<W: Word> Halves<W> {
    fn solve(&self, h: &Poly<Gf<W>>) -> PolyMatrix<Gf<W>> {
        let half = self.order / 2;
        let first = self.first.solve(&h.truncated(half));

        let reached = (&first * &self.series).entry(0, 0);
        let rest = (h - &reached).truncated(self.order).unshifted(half);
        let second = self.second.solve(&rest);

        &first + &(&second * &self.first_basis)
    }
}

#[cfg(test)]
mod tests {
    use super::{Approximation, Gf, Poly, PolyMatrix};
    use fftower_algebra::{FiniteField, Rng};

    #[test]
    fn a_light_row_is_read_back_from_its_combination_of_random_series() {
        let k = Gf::new(65537).unwrap();
        let mut rng = Rng::new(1);
        let mut random = |terms| Poly::new(&k, k.random_vector(terms, &mut rng));

        for (weights, order) in [(vec![0], 40), (vec![0, 4, 8], 30), (vec![0, 4, 8], 600)] {
            let rank = weights.len();
            let column: Vec<_> = (0..rank).map(|_| random(order)).collect();
            let row: Vec<_> = (0..rank).map(|j| random(order / rank - 2 * j)).collect();
            let series = PolyMatrix::from_fn(&k, rank, 1, |j, _| column[j].clone());
            let row = PolyMatrix::from_fn(&k, 1, rank, |_, j| row[j].clone());

            let h = (&row * &series).entry(0, 0);
            let found = Approximation::new(&series, order, &weights).solve(&h);
            assert_eq!(found.row(0), row.row(0));
        }
    }
}
