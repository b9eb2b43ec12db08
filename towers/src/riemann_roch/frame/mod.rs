//! Lists of functions, kept as the operations that made them.
//!
//! Written out, a basis for a tower of degree n has n² long polynomials. The operations that lead
//! to it from one function of K(x) are much shorter, and there are only a few for each level. Such
//! a list is a *frame*. Its operations can be replayed on anything that the variables stand for:
//!
//! - [`series`]: on series at a place, with [`combine`] and [`lift`] for the two large steps;
//! - [`values`]: on values at points;
//! - [`formulas`]: on coordinates over K(x). Only these are long, and only a caller who wants
//!   formulas pays for them.

mod combine;
mod formulas;
mod lift;
mod product;
mod series;
mod sparse;
mod values;

pub(super) use formulas::Coordinates;
pub(super) use product::PrimePower;
pub(super) use series::{Request, most_terms, multiplier_valuations, times_powers_of_x};

use super::bounds::Kind;
use crate::local::Step;
use fftower_algebra::{Gf, PolyMatrix};
use std::sync::Arc;

/// A list of functions. Clones share their operations.
#[derive(Clone)]
pub(crate) struct Frame(Arc<Operation>);

/// The last operation in the making of a frame.
enum Operation {
    /// The one function of K(x) that has these factors.
    Product(Vec<PrimePower>),
    /// A list on the level below times 1, then times y, and so on up to y^(d-1). Each power of y
    /// comes with its own polynomial in x. For differentials all are divided by f'(y).
    Powers {
        below: Frame,
        step: Arc<Step>,
        kind: Kind,
        factors: Vec<Vec<PrimePower>>,
    },
    /// Combinations of a list, with polynomials in x as coefficients.
    Combination {
        input: Frame,
        matrix: PolyMatrix<Gf>,
    },
}

impl Frame {
    pub(super) fn product(factors: Vec<PrimePower>) -> Self {
        Self(Arc::new(Operation::Product(factors)))
    }

    /// The products with the powers of the step's variable, each with the polynomial that has its
    /// `factors`.
    pub(super) fn times_powers(
        &self,
        step: &Arc<Step>,
        kind: Kind,
        factors: Vec<Vec<PrimePower>>,
    ) -> Self {
        Self(Arc::new(Operation::Powers {
            below: self.clone(),
            step: step.clone(),
            kind,
            factors,
        }))
    }

    /// One function for each row of the matrix.
    pub(crate) fn combined(&self, matrix: PolyMatrix<Gf>) -> Self {
        let is_constant_square = matrix.terms() == 1 && matrix.rows() == matrix.columns();
        if is_constant_square && matrix == PolyMatrix::identity(matrix.field(), matrix.rows()) {
            return self.clone();
        }

        let input = self.clone();
        Self(Arc::new(Operation::Combination { input, matrix }))
    }

    /// The matrix with which [`Self::combined`] made this list from `input`.
    pub(super) fn combinations_of(&self, input: &Self, k: &Gf) -> PolyMatrix<Gf> {
        match &*self.0 {
            Operation::Combination { matrix, .. } if !Arc::ptr_eq(&self.0, &input.0) => {
                matrix.clone()
            }
            Operation::Product(_) | Operation::Powers { .. } | Operation::Combination { .. } => {
                PolyMatrix::identity(k, self.len())
            }
        }
    }

    /// The number of functions.
    pub(crate) fn len(&self) -> usize {
        match &*self.0 {
            Operation::Product(_) => 1,
            Operation::Powers { below, step, .. } => below.len() * step.degree(),
            Operation::Combination { matrix, .. } => matrix.rows(),
        }
    }

    /// Whether the list is [`Curve::monomials`](crate::Curve::monomials).
    pub(super) fn is_monomial(&self) -> bool {
        match &*self.0 {
            Operation::Product(factors) => factors.is_empty(),
            Operation::Powers {
                below,
                kind,
                factors,
                ..
            } => {
                *kind == Kind::Functions && factors.iter().all(Vec::is_empty) && below.is_monomial()
            }
            Operation::Combination { .. } => false,
        }
    }

    /// The operations, from the first to the last.
    fn operations(&self) -> Vec<&Operation> {
        let mut operations = match &*self.0 {
            Operation::Product(_) => Vec::new(),
            Operation::Powers { below, .. } => below.operations(),
            Operation::Combination { input, .. } => input.operations(),
        };
        operations.push(&self.0);
        operations
    }
}
