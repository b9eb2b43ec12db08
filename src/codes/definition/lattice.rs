//! A code as seen in a module over `K[x]`. The encoder `module` sees nothing else.
//!
//! L(G) has *generators* f_1, …, f_a, one for each degree of the tower, whose multiples x^n·f_j up
//! to some power are a basis. Where x has a single rational pole, this is the code's
//! [weighted module](super::module). Elsewhere it needs no place P, and has no higher rank than the
//! tower's degree.
//!
//! The standard basis is usually these x^n·f_j, in rising pole order. Where G is a multiple of a
//! finite place, or x has several poles, it is defined by Gaussian elimination instead. A message
//! then needs a dense change of basis.

use super::Definition;
use super::staircase::Staircase;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Matrix, PolyMatrix, Word};
use fftower_towers::{Basis, Coordinate, Points};

/// The fibres of x on a code's places.
pub(crate) struct FibresOfX {
    pub(crate) values: Vec<Elem>,
    pub(crate) sizes: Vec<usize>,
    /// The number of places at which x has a pole. They are the last ones.
    pub(crate) poles: usize,
}

impl FibresOfX {
    pub(crate) fn of(points: &Points) -> Self {
        let mut fibres = Self {
            values: Vec::new(),
            sizes: Vec::new(),
            poles: 0,
        };
        for (x, indices) in points.fibres() {
            match x {
                Coordinate::Value(value) => {
                    fibres.values.push(value);
                    fibres.sizes.push(indices.len());
                }
                Coordinate::Pole => fibres.poles = indices.len(),
            }
        }
        fibres
    }
}

/// Whether the standard basis consists of the functions x^n·f_j themselves.
pub(crate) fn has_plain_basis(code: &Definition) -> Result<bool> {
    let Some(pole) = code.curve().total_pole()? else {
        return Ok(false);
    };
    let only_place = code.divisor()?.single_place();
    Ok(only_place.is_none_or(|place| place == pole))
}

/// The generators of L(G).
pub(crate) struct Lattice {
    pub(crate) basis: Basis,
    /// A weight for each generator, under which x weighs a and L(G) holds the lightest functions.
    /// They differ modulo a. For a plain standard basis, they are the pole orders.
    pub(crate) weights: Vec<i64>,
    /// The standard basis in terms of the generators, unless it is plain or not needed.
    standard_functions: Option<PolyMatrix<Gf>>,
}

impl Lattice {
    /// Any generators. They will do for a systematic basis.
    pub(crate) fn any(code: &Definition) -> Result<Self> {
        Ok(Self::by_counts(code.divisor()?.reduced_basis()?, None))
    }

    /// Those from which the standard basis is made.
    pub(crate) fn of_standard_basis(code: &Definition) -> Result<Self> {
        let standard = code.standard_basis()?;
        if let Some((reduced, functions)) = standard.in_reduced_basis() {
            return Ok(Self::by_counts(reduced.clone(), Some(functions)));
        }

        let module = standard.module()?.expect("the basis is plain");
        Ok(Self {
            basis: standard.clone(),
            weights: module.orders().to_vec(),
            standard_functions: None,
        })
    }

    /// With the weights under which the last multiple of each generator has a weight below a.
    fn by_counts(basis: Basis, standard_functions: Option<PolyMatrix<Gf>>) -> Self {
        let rank = basis.counts().len() as i64;
        let counts = (0..).zip(basis.counts());
        Self {
            weights: counts
                .map(|(j, &count)| rank * (1 - count as i64) + j)
                .collect(),
            basis,
            standard_functions,
        }
    }

    /// The most coefficients that a generator's polynomial has.
    pub(crate) fn most_powers(&self) -> usize {
        self.basis.counts().iter().copied().max().unwrap_or(0)
    }

    /// Where the coefficients of the first `counts[j]` multiples of each generator stand.
    pub(crate) fn staircase(&self, counts: Vec<usize>) -> Staircase {
        Staircase::new(&self.weights, counts)
    }

    /// The square matrix from a message to its coefficients in the staircase, if they differ.
    pub(crate) fn change_of_basis<W: Word>(
        &self,
        k: &Gf<W>,
        staircase: &Staircase,
    ) -> Option<Matrix<Gf<W>>> {
        let functions = self.standard_functions.as_ref()?;
        let rank = self.weights.len();

        let mut change = Matrix::zero(k, 0, functions.rows());
        let mut array = vec![Elem::default(); staircase.rows() * rank];
        for i in 0..functions.rows() {
            for (power, row) in array.chunks_mut(rank).take(functions.terms()).enumerate() {
                for (entry, c) in row.iter_mut().zip(functions.row_coefficients(i, power)) {
                    *entry = c.cast();
                }
            }
            change.push_row(&staircase.gather(&array));
        }
        Some(change)
    }
}
