//! Bases of Riemann–Roch spaces.
//!
//! A basis is stored as a few *generators* f_j, and its *members* are the functions x^n·f_j. A
//! basis with no such structure has each member as a generator of its own.

use super::bounds::Bounds;
use super::elimination::echelon;
use super::frame::{Frame, most_terms};
use super::word::in_narrowest_word;
use super::{Lattice, WeightedModule, canonical, recurrence};
use crate::{Divisor, Function, Limit, Place, Residue, Result};
use fftower_algebra::{Field, Gf, Matrix, Poly, PolyMatrix};
use std::sync::Arc;

/// A basis of L(G) over K.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
/// let basis = (5 * curve.infinity()?).result()?.basis()?;
/// assert_eq!(format!("{:?}", basis.functions()?), "[1, x, y, x^2, x*y]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Basis {
    pub(super) divisor: Divisor,
    pub(super) generators: Frame,
    /// Generator j gives x^n times itself for each n below `counts[j]`.
    pub(super) counts: Vec<usize>,
    /// The members are sorted by `weights[j]` + n·(the degree of the tower). Where x has a single
    /// rational pole, and the basis comes straight from a lattice, that is their pole order there.
    pub(super) weights: Vec<i64>,
    /// The reduced basis whose members were combined into the generators, if they were.
    source: Option<Arc<Basis>>,
}

/// The function x^power·f_generator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) generator: usize,
    pub(crate) power: usize,
}

/// A basis with distinct, rising pole orders at a rational place.
pub(super) struct ByPoleOrder {
    /// One row for each function, which combines it from the members of another basis.
    pub(super) combinations: Matrix<Gf>,
    pub(super) orders: Vec<i64>,
}

impl Divisor {
    /// The standard basis of L(G). It depends on G and the equations alone; for G on one rational
    /// place it rises in pole order, and it consists of monomials where those span L(G) with
    /// distinct pole orders.
    pub fn basis(&self) -> Result<Basis> {
        self.check_size_for_series()?;
        let pole_of_x = self.curve().total_pole()?;
        let other_place = self
            .single_place()
            .filter(|place| Some(place) != pole_of_x.as_ref());

        match other_place {
            Some(place) => match recurrence::standard_basis(self, &place)? {
                Some(basis) => Ok(basis),
                None => canonical::by_pole_order(&self.reduced_basis()?, &place),
            },
            None if pole_of_x.is_some() => canonical::reduce_generators(&self.reduced_basis()?),
            None => canonical::reduced_echelon(&self.reduced_basis()?),
        }
    }

    /// Some basis of L(G) of the form x^n·f_j, with as many generators f_j as the tower's degree.
    /// It takes less work than the standard one, but may differ from release to release.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(4)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
    ///
    /// // 1, x, x² and y, x·y.
    /// assert_eq!((5 * curve.infinity()?).result()?.reduced_basis()?.counts(), [3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reduced_basis(&self) -> Result<Basis> {
        Ok(Basis::from_lattice(self, self.lattice()?))
    }
}

/// Functions written over one denominator, as [`Basis::numerators`] gives them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Numerators {
    /// For each function, the polynomial in x that each of
    /// [`Curve::monomials`](crate::Curve::monomials) gets.
    pub rows: Vec<Vec<Poly<Gf>>>,
    /// A monic polynomial in x.
    pub denominator: Poly<Gf>,
}

impl Basis {
    /// Some basis of L(G), which is never made from differentials.
    pub(super) fn of_functions(divisor: &Divisor) -> Result<Self> {
        let lattice = Bounds::functions(divisor.clone()).lattice()?;
        Ok(Self::from_lattice(divisor, lattice))
    }

    /// The basis that has each of these combinations of the generators as a generator of its own.
    pub(super) fn with_members(&self, combinations: PolyMatrix<Gf>) -> Self {
        let count = combinations.rows();
        Self {
            divisor: self.divisor.clone(),
            generators: self.generators.combined(combinations),
            counts: vec![1; count],
            weights: vec![0; count],
            source: Some(Arc::new(self.clone())),
        }
    }

    /// The same shape with other generators.
    pub(super) fn with_generators(&self, generators: Frame) -> Self {
        Self {
            generators,
            ..self.clone()
        }
    }

    /// The same generators with other numbers of members.
    pub(super) fn with_counts(&self, counts: Vec<usize>) -> Self {
        Self {
            counts,
            ..self.clone()
        }
    }

    pub(super) fn from_lattice(divisor: &Divisor, lattice: Lattice) -> Self {
        let counts = lattice.counts();
        Self {
            divisor: divisor.clone(),
            generators: lattice.frame,
            weights: lattice.orders.unwrap_or_else(|| vec![0; counts.len()]),
            counts,
            source: None,
        }
    }

    /// For each generator f_j, how many of f_j, x·f_j, … are in the basis.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// For a basis that was found by elimination: a [reduced basis](Divisor::reduced_basis), and a
    /// row for each function of this one, with the polynomial in x that each generator gets.
    pub fn in_reduced_basis(&self) -> Option<(&Self, PolyMatrix<Gf>)> {
        let source = self.source.as_deref()?;
        let k = self.divisor.curve().field();
        Some((
            source,
            self.generators.combinations_of(&source.generators, k),
        ))
    }

    /// The generators over their least common denominator.
    pub fn numerators(&self) -> Result<Numerators> {
        let coordinates = self.generators.coordinates(self.divisor.curve())?;
        Ok(Numerators {
            rows: coordinates.numerators,
            denominator: coordinates.denominator,
        })
    }

    /// The dimension.
    pub fn len(&self) -> usize {
        self.counts.iter().sum()
    }

    /// Whether L(G) is 0.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The functions.
    pub fn functions(&self) -> Result<Vec<Function>> {
        let curve = self.divisor.curve();
        curve.budget().check(Limit::Steps, self.len())?;
        let generators = self.generators.functions(curve)?;
        let x = curve.x();

        let mut functions = Vec::new();
        for member in self.members() {
            functions.push(generators[member.generator].mul(&x.pow(member.power as i64)?)?);
        }
        Ok(functions)
    }

    /// Some of the functions, by their positions. The others are not written out.
    pub(crate) fn functions_at(&self, positions: &[usize]) -> Result<Vec<Function>> {
        let curve = self.divisor.curve();
        let k = curve.field();
        let mut choice = Matrix::zero(k, positions.len(), self.len());
        for (row, &position) in positions.iter().enumerate() {
            choice[(row, position)] = k.one();
        }
        self.combinations(&choice).functions(curve)
    }

    /// The module whose functions x^n·y_j, in rising pole order at infinity, are this basis; if it
    /// is of that kind.
    pub fn module(&self) -> Result<Option<WeightedModule>> {
        let Some(pole) = self.divisor.curve().total_pole()? else {
            return Ok(None);
        };
        let support = self.divisor.single_place();
        if support.is_some_and(|place| place != pole) {
            return Ok(None);
        }

        let generators = self.generators.clone();
        let orders = self.weights.clone();
        let module = WeightedModule::over_x(&self.divisor, pole, generators, orders);
        Ok(Some(module))
    }

    /// For each function, `count` coefficients of its series from t^from on.
    pub(crate) fn series_coefficients(
        &self,
        place: &Place,
        from: i64,
        count: usize,
    ) -> Result<Vec<Vec<Residue>>> {
        let budget = place.curve().budget();
        budget.check_matrix(self.len(), 2 * count * place.degree())?;
        let pole_of_x = place.branch().pole_of_x();
        let to = from + count as i64;

        // Where x has a pole, x^n·f is known less far than f.
        let precision = |&members: &usize| to + (members as i64 - 1) * pole_of_x;
        let mut latest = self
            .generators
            .expand(place, self.counts.iter().map(precision).collect())?;

        let terms = most_terms(&latest).max(1);
        let x = place.branch().variable(0, terms)?;

        // The members of one generator come by rising power, so each is x times the one before.
        let mut rows = Vec::new();
        for member in self.members() {
            budget.proceed()?;
            let series = &mut latest[member.generator];
            if member.power > 0 {
                *series = series.product(&x, terms);
            }
            let row = series.coefficients_from(from, count);
            rows.push(row.expect("the precision that was asked for"));
        }
        Ok(rows)
    }

    /// The members, in the order of the basis.
    pub(super) fn members(&self) -> Vec<Member> {
        let mut members = Vec::new();
        for (generator, &count) in self.counts.iter().enumerate() {
            members.extend((0..count).map(|power| Member { generator, power }));
        }

        let weight_of_x = self.divisor.curve().degree() as i64;
        members.sort_by_key(|m| self.weights[m.generator] + m.power as i64 * weight_of_x);
        members
    }

    /// The listed generators.
    pub(super) fn select_generators(&self, indices: &[usize]) -> Frame {
        let count = self.counts.len();
        let identity = PolyMatrix::identity(self.divisor.curve().field(), count);
        let selection = identity.submatrix(indices, 0..count);
        self.generators.combined(selection)
    }

    /// The combinations of the members that the rows of `matrix` give.
    pub(crate) fn combinations(&self, matrix: &Matrix<Gf>) -> Frame {
        self.generators.combined(self.polynomials(matrix))
    }

    /// The same combinations, of the generators.
    pub(super) fn polynomials(&self, matrix: &Matrix<Gf>) -> PolyMatrix<Gf> {
        let k = matrix.field();

        // The columns of x^0·f_j, x^1·f_j, … hold the coefficients of the polynomial that f_j gets.
        let mut columns = vec![Vec::new(); self.counts.len()];
        for (column, member) in self.members().iter().enumerate() {
            columns[member.generator].push(column);
        }
        let polynomial = |i: usize, j: usize| {
            let coefficients = columns[j].iter().map(|&column| matrix[(i, column)]);
            Poly::new(k, coefficients.collect())
        };

        PolyMatrix::from_fn(k, matrix.rows(), self.counts.len(), polynomial)
    }

    /// The basis that the rows of `matrix` give, with each member as a generator.
    pub(super) fn recombined(&self, matrix: &Matrix<Gf>) -> Self {
        self.with_members(self.polynomials(matrix))
    }

    /// A basis of the same space with distinct pole orders at a rational place: the echelon form of
    /// the series there.
    pub(super) fn by_pole_order(&self, place: &Place) -> Result<ByPoleOrder> {
        place.check_rational()?;
        let curve = place.curve();
        let dimension = self.len();

        // A function of L(G) whose first deg G + 1 terms vanish is 0.
        let highest_order = self.divisor.multiplicity(place);
        let terms = usize::try_from(self.divisor.degree() + 1).unwrap_or(0);
        let rows = self.series_coefficients(place, -highest_order, terms)?;

        // The identity on the right records the row operations. The last row has the least pole.
        let (combinations, pivots) = in_narrowest_word!(curve.field(), |k| {
            let entry = |i: usize, j: usize| rows[i][j].coordinates()[0].cast();
            let series = Matrix::from_fn(k, dimension, terms, entry);
            let tracked = series.augmented(&Matrix::identity(k, dimension));
            let echelon = echelon(&tracked, curve.budget())?;

            let rising = echelon.matrix().select_rows((0..dimension).rev());
            (canonical::right_half(&rising), echelon.pivots().to_vec())
        });

        let mut orders: Vec<_> = pivots
            .iter()
            .map(|&pivot| highest_order - pivot as i64)
            .collect();
        orders.sort_unstable();
        Ok(ByPoleOrder {
            combinations,
            orders,
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Result;
    use crate::examples::elliptic;

    #[test]
    fn pole_orders_on_an_elliptic_curve_skip_only_one() -> Result<()> {
        let place = &elliptic().places(1)?[0];
        let basis = (4 * place).result()?.reduced_basis()?;

        let sorted = basis.by_pole_order(place)?;
        assert_eq!(sorted.orders, [0, 2, 3, 4]);
        let functions = basis.recombined(&sorted.combinations).functions()?;
        for (f, order) in functions.iter().zip(sorted.orders) {
            assert_eq!(place.valuation(f)?, -order);
        }
        Ok(())
    }
}
