//! The isomorphisms over K between two residue fields of the same degree.

use crate::{Expansion, Prime, Residue, ResidueField};
use fftower_algebra::{Field, FiniteField, Gf, Matrix, Rng, Series};

/// One of them.
#[derive(Clone, PartialEq)]
pub(super) struct Embedding {
    /// Row i has the coordinates of the image of basis element i.
    matrix: Matrix<Gf>,
}

impl Embedding {
    /// There is one for each root of the minimal polynomial of a generator.
    pub(super) fn all(from: &ResidueField, to: &ResidueField) -> Vec<Self> {
        let degree = from.degree();
        let mut rng = Rng::new(0);
        let (generator, prime) = loop {
            let element = from.random(&mut rng);
            let prime = Prime::with_root(from, &element);
            if prime.degree() == degree {
                break (element, prime);
            }
        };

        let in_powers = powers(from, &generator)
            .inverse()
            .expect("they are a basis");
        let polynomial = prime
            .polynomial()
            .expect("it is finite")
            .map(to, |&c| c.into());

        // The other roots are conjugates of the first.
        let first = to.neg(&to.factor(&polynomial)[0].0.coefficient(0));
        let roots =
            std::iter::successors(Some(first), |root| Some(to.pow(root, to.base().order())));
        let with_root = |root| Self {
            matrix: &in_powers * &powers(to, &root),
        };
        roots.take(degree).map(with_root).collect()
    }

    pub(super) fn apply(&self, element: &Residue, to: &ResidueField) -> Residue {
        let mut coordinates = element.coordinates().to_vec();
        coordinates.resize(to.degree(), to.base().zero());
        to.element(&self.matrix.combine(&coordinates))
    }

    pub(super) fn apply_to_series(&self, series: &Expansion, to: &ResidueField) -> Expansion {
        let coefficients = series.coefficients().iter().map(|c| self.apply(c, to));
        Series::new(
            to,
            series.valuation_bound(),
            coefficients.collect(),
            series.precision(),
        )
    }

    /// For two automorphisms of one field: `first`, and then this.
    pub(super) fn after(&self, first: &Self) -> Self {
        Self {
            matrix: &first.matrix * &self.matrix,
        }
    }

    pub(super) fn identity(field: &ResidueField) -> Self {
        Self {
            matrix: Matrix::identity(field.base(), field.degree()),
        }
    }
}

/// The coordinates of 1, c, c², …, as a square matrix.
fn powers(field: &ResidueField, c: &Residue) -> Matrix<Gf> {
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, c)));
    let rows: Vec<Residue> = powers.take(field.degree()).collect();
    Matrix::from_rows(
        field.base(),
        field.degree(),
        rows.iter().map(Residue::coordinates),
    )
}
