//! Normal forms modulo a module of full rank: division with remainder by a matrix.
//!
//! The Popov basis P is the reduced Gröbner basis of the module. Column j has the degree δ_j of its
//! pivot, and no other entry there reaches it. So P·diag(x^-δ) is a power series in 1/x that starts
//! with the identity. Newton's iteration inverts it, and the quotient of a vector v by P is the
//! polynomial part of v·P⁻¹. That is the fast division of polynomials, with matrices as
//! coefficients.
//!
//! For vectors of degree d, the preparation costs Õ(m^ω·d), and each normal form Õ(m²·d).

use super::{PolyMatrix, Solver, Weights};
use crate::field::Field;
use crate::poly::Poly;

/// A module of full rank, prepared for division.
///
/// ```
/// use fftower_algebra::{Gf, ModuleReducer, Poly, PolyMatrix, Weights};
///
/// // The rows (x², 1) and (0, x).
/// let k = Gf::new(7)?;
/// let x = Poly::x(&k);
/// let rows = [[x.pow(2), Poly::one(&k)], [Poly::zero(&k), x.clone()]];
/// let generators = PolyMatrix::from_fn(&k, 2, 2, |i, j| rows[i][j].clone());
/// let reducer = ModuleReducer::new(&generators, &Weights::shift(vec![0, 0]), 3).unwrap();
///
/// let remainder = reducer.normal_form(vec![&x.pow(2) + &x, Poly::zero(&k)]);
/// assert_eq!(remainder, [x, -&Poly::one(&k)]);
/// assert!(reducer.is_normal_form(&remainder));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModuleReducer<F: Field> {
    basis: PolyMatrix<F>,
    pivot_degrees: Vec<usize>,
    /// The inverse of P·diag(x^-δ), as a series in 1/x.
    reciprocal: PolyMatrix<F>,
    /// How many terms of it are known.
    reciprocal_terms: usize,
}

impl<F: Field> ModuleReducer<F> {
    /// Prepares the module that the rows of `generators` span, for vectors whose entries have up to
    /// about `len` coefficients. `None` if the module does not have full rank.
    pub fn new(generators: &PolyMatrix<F>, weights: &Weights, len: usize) -> Option<Self> {
        let m = generators.columns();
        let basis = generators.popov(weights, Solver::Auto);
        if basis.rows() != m {
            return None;
        }

        let pivot_degrees: Vec<usize> =
            (0..m).map(|j| basis.entry(j, j).nonzero_degree()).collect();
        let least_degree = pivot_degrees.iter().copied().min().unwrap_or(0);
        let reciprocal_terms = len.saturating_sub(least_degree).max(1);

        let reversed = PolyMatrix::from_fn(basis.field(), m, m, |i, j| {
            basis.entry(i, j).reversed(pivot_degrees[j] + 1)
        });
        Some(Self {
            basis,
            pivot_degrees,
            reciprocal: inverse_series(&reversed, reciprocal_terms),
            reciprocal_terms,
        })
    }

    /// The Popov basis, which is the reduced Gröbner basis.
    pub fn basis(&self) -> &PolyMatrix<F> {
        &self.basis
    }

    /// The degree of the pivot in each column. The terms below them span the quotient.
    pub fn pivot_degrees(&self) -> &[usize] {
        &self.pivot_degrees
    }

    /// The vector in the class of `vector` whose entries have degrees below those of the pivots.
    pub fn normal_form(&self, mut vector: Vec<Poly<F>>) -> Vec<Poly<F>> {
        // One pass suffices, unless the vector is longer than we were told to expect.
        while !self.is_normal_form(&vector) {
            let quotient_terms = self.quotient_terms(&vector);
            let unknown_terms = quotient_terms.saturating_sub(self.reciprocal_terms);

            let quotient = self.quotient_from(&vector, unknown_terms, quotient_terms);
            let multiple = &quotient * &self.basis;
            for (j, entry) in vector.iter_mut().enumerate() {
                *entry = &*entry - &multiple.entry(0, j).shifted(unknown_terms);
            }
        }
        vector
    }

    /// Whether each entry has a lower degree than the pivot of its column.
    pub fn is_normal_form(&self, vector: &[Poly<F>]) -> bool {
        self.quotient_terms(vector) == 0
    }

    /// The number of terms of the quotient of `vector` by the basis.
    fn quotient_terms(&self, vector: &[Poly<F>]) -> usize {
        let mut terms = 0;
        for (entry, &degree) in vector.iter().zip(&self.pivot_degrees) {
            terms = terms.max(entry.len().saturating_sub(degree));
        }
        terms
    }

    /// The part from x^lowest up of a quotient that has `all_terms` terms, divided by x^lowest.
    fn quotient_from(&self, vector: &[Poly<F>], lowest: usize, all_terms: usize) -> PolyMatrix<F> {
        let field = self.basis.field();
        let m = self.basis.columns();
        let terms = all_terms - lowest;

        let reversed_top = PolyMatrix::from_fn(field, 1, m, |_, j| {
            let top = vector[j].unshifted(self.pivot_degrees[j] + lowest);
            top.reversed(terms)
        });
        let reversed = &reversed_top * &self.reciprocal.slice(0..terms);
        PolyMatrix::from_fn(field, 1, m, |_, j| reversed.entry(0, j).reversed(terms))
    }
}

/// The inverse modulo x^terms of a matrix A whose constant term is the identity.
fn inverse_series<F: Field>(matrix: &PolyMatrix<F>, terms: usize) -> PolyMatrix<F> {
    let mut inverse = PolyMatrix::identity(matrix.field(), matrix.rows());

    // Newton's step: if A·B = I + E·x^known, then B - B·E·x^known is right to twice as many terms.
    let mut known = 1;
    while known < terms {
        let wanted = terms.min(2 * known);
        let error = (&matrix.slice(0..wanted) * &inverse).slice(known..wanted);
        let correction = (&inverse * &error).slice(0..wanted - known);

        inverse = &inverse - &correction.shifted(known);
        known = wanted;
    }
    inverse
}
