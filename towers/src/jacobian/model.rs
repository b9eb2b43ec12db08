//! The ring O of a curve, from the series at the base place P of one Riemann–Roch space.
//!
//! A function of O is known by its terms up to t^0 at P, which we call its *polar part*. The
//! echelon form of those parts in L(m·P) gives z and the ω_i. The table of products then comes from
//! multiplying series, and from one linear system that writes the results in the monomials.

use super::ring::{Ring, Row};
use crate::local::Branch;
use crate::riemann_roch::{Frame, echelon};
use crate::{Basis, Curve, Expansion, Place, Prime, Residue, Result};
use fftower_algebra::{Echelon, Elem, Field, Gf, Matrix};
use itertools::Itertools;
use std::sync::Arc;

/// O, and what ties it to the curve.
pub(super) struct Model {
    pub(super) base: Arc<Branch>,
    pub(super) ring: Ring,
    /// ω_0, …, ω_(n-1), and then z.
    pub(super) generators: Frame,
    /// The monomials at the positions 0, 1, 2, …, with 0 where there is none. They reach the least
    /// function of every ideal of least degree.
    pub(super) monomials: Frame,
}

impl Model {
    pub(super) fn of(curve: &Curve) -> Result<Self> {
        let place = base_place(curve)?;
        let space = Space::new(&place)?;
        let generators = space.generators();
        let frame = space.basis.combinations(&generators.combinations);
        let series = MonomialSeries::new(&place, &frame, &generators.starts, space.order)?;

        Ok(Self {
            base: place.branch().clone(),
            generators: frame,
            monomials: space.functions_with(&series.polar_parts(space.order)),
            ring: Ring::new(
                *curve.field(),
                place.degree(),
                generators.starts,
                series.table()?,
            ),
        })
    }
}

/// A place of least degree. A totally ramified one is preferred, since a function of K(x) then has
/// no other pole, which keeps the rank of O low.
fn base_place(curve: &Curve) -> Result<Place> {
    if let Some(pole) = curve.total_pole()? {
        return Ok(pole);
    }

    for root in curve.critical_polynomial()?.roots().into_iter().sorted() {
        let place = curve.first_place(&Prime::rational(curve.field(), root))?;
        if place.ramification_index() == curve.degree() {
            return Ok(place);
        }
    }
    curve
        .places_by_degree()
        .next()
        .expect("the list is endless")
}

/// L(m·P), for an m that is large enough to hold z and the ω_i.
struct Space {
    place: Place,
    /// m.
    order: usize,
    basis: Basis,
    /// The pivots of the echelon form of the polar parts, from left to right.
    pivots: Vec<usize>,
    /// The rows of that form.
    polar_parts: Matrix<Gf>,
    /// For each of them, the combination of the basis that has it.
    combinations: Matrix<Gf>,
}

/// ω_0, …, ω_(n-1) and z.
struct Generators {
    /// Their combinations of the basis of the [`Space`].
    combinations: Matrix<Gf>,
    /// The positions of the ω_i.
    starts: Vec<usize>,
}

impl Space {
    fn new(place: &Place) -> Result<Self> {
        let curve = place.curve();
        let k = curve.field();
        let a = place.degree();
        let genus = curve.genus()? as usize;

        // Past the degree 2g - 1, every leading term occurs. One more order of z reaches each ω_i.
        let rank = greatest_rank(place)?;
        let order = (2 * genus).div_ceil(a) + rank.div_ceil(a);
        let width = (order + 1) * a;

        // The table of products, and the system that gives it, are refused before any work is done.
        let rows = rank.saturating_mul(rank) / 2 + 4 * width;
        curve.budget().check_matrix(rows, 2 * width)?;
        let basis = (order as i64 * place).result()?.reduced_basis()?;

        let series = basis.series_coefficients(place, -(order as i64), order + 1)?;
        let parts = Matrix::from_rows(k, width, series.iter().map(|terms| over_k(terms, a)));
        let tracked = parts.augmented(&Matrix::identity(k, basis.len()));
        let reduced = echelon(&tracked, curve.budget())?;
        let rows = reduced.matrix();

        Ok(Self {
            place: place.clone(),
            order,
            basis,
            pivots: reduced.pivots().iter().copied().sorted().collect(),
            polar_parts: rows.select_columns(0..width),
            combinations: rows.select_columns(width..rows.columns()),
        })
    }

    /// By rising pole order, a function is a new ω_i unless its leading term is that of a
    /// combination of earlier ones with powers of z.
    fn generators(&self) -> Generators {
        let residues = self.place.residue_field();
        let a = self.place.degree();

        // The last row is the function 1, and the one before it is z.
        let z = self.pivots.len() - 2;
        let order_of_z = self.pole_order(z);
        let inverse_of_z = residues.div(&residues.one(), &self.leading_coefficient(z));

        // For each order modulo that of z: the leading coefficients so far, over those of z.
        let mut leading = vec![Echelon::new(residues.base(), a); order_of_z];
        let mut rows = vec![z; order_of_z * a + 1];
        let mut starts = vec![0; order_of_z * a];

        for row in (0..self.pivots.len()).rev() {
            let order = self.pole_order(row);
            let scale = residues.pow(&inverse_of_z, (order / order_of_z) as u64);
            let coefficient = residues.mul(&self.leading_coefficient(row), &scale);

            let earlier = &mut leading[order % order_of_z];
            let position = a * order + earlier.pivots().len();
            if earlier.insert(&over_k(&[coefficient], a)).is_some() {
                let i = position % starts.len();
                rows[i] = row;
                starts[i] = position;
            }
        }

        Generators {
            combinations: self.combinations.select_rows(rows),
            starts,
        }
    }

    /// The functions that have these polar parts.
    fn functions_with(&self, polar_parts: &Matrix<Gf>) -> Frame {
        let coordinates = polar_parts.select_columns(self.pivots.iter().copied());
        self.basis
            .combinations(&(&coordinates * &self.combinations))
    }

    fn pole_order(&self, row: usize) -> usize {
        self.order - self.pivots[row] / self.place.degree()
    }

    fn leading_coefficient(&self, row: usize) -> Residue {
        let a = self.place.degree();
        let first = self.pivots[row] / a * a;
        let coordinates = &self.polar_parts.row(row)[first..first + a];
        self.place.residue_field().element(coordinates)
    }
}

/// A bound on the number of poles of z, which is the rank of O.
fn greatest_rank(place: &Place) -> Result<usize> {
    let curve = place.curve();
    let by_riemann = (curve.genus()? as usize + 1).next_multiple_of(place.degree());

    if place.is_rational() && place.ramification_index() == curve.degree() {
        return Ok(by_riemann.min(curve.degree()));
    }
    Ok(by_riemann)
}

/// The series at P of the monomials up to some pole order, each with as many terms as the last
/// needs for its polar part.
struct MonomialSeries {
    place: Place,
    order: usize,
    starts: Vec<usize>,
    /// By position, with 0 where there is no monomial.
    series: Vec<Expansion>,
}

impl MonomialSeries {
    /// Those that a product of two ω_i needs, and at least those up to `least_order`.
    fn new(
        place: &Place,
        generators: &Frame,
        starts: &[usize],
        least_order: usize,
    ) -> Result<Self> {
        let a = place.degree();
        let n = starts.len();
        let highest = starts.iter().max().expect("ω_0 is 1") / a;
        let order = least_order.max(2 * highest);

        let budget = place.curve().budget();
        let positions = (order + 1) * a;

        let precision = |position: &usize| (order + 1 - position / a) as i64;
        let precisions = starts.iter().chain([&n]).map(precision).collect();
        let generators = generators.expand(place, precisions)?;

        let mut series = vec![Expansion::zero(place.residue_field()); positions];
        for (generator, &start) in generators.iter().zip(starts) {
            series[start] = generator.clone();
            for position in (start + n..positions).step_by(n) {
                budget.proceed()?;
                series[position] = series[position - n].product(&generators[n], order + 1);
            }
        }

        Ok(Self {
            place: place.clone(),
            order,
            starts: starts.to_vec(),
            series,
        })
    }

    /// One row for each position up to a pole order.
    fn polar_parts(&self, order: usize) -> Matrix<Gf> {
        let width = (order + 1) * self.place.degree();
        let parts = self.series[..width].iter().map(|f| polar_part(f, order));
        Matrix::from_rows(self.place.curve().field(), width, parts)
    }

    /// ω_i·ω_j for j ≤ i.
    fn table(&self) -> Result<Vec<Vec<Row>>> {
        let curve = self.place.curve();
        let k = curve.field();
        let monomials = self.polar_parts(self.order);
        let width = monomials.columns();

        // The identity on the right records how each row of the echelon form arises. A position
        // with no monomial gives a row that is 0 on the left, and is left out.
        let tracked = monomials.augmented(&Matrix::identity(k, width));
        let reduced = echelon(&tracked, curve.budget())?;
        let pivots = reduced.pivots().iter().copied().filter(|&j| j < width);
        let pivots = pivots.sorted().collect_vec();
        let inverse = reduced.matrix().select_rows(0..pivots.len());
        let inverse = inverse.select_columns(width..2 * width);

        let mut table = Vec::new();
        let work = curve
            .budget()
            .start("multiplying series", self.starts.len());
        for (i, &left) in self.starts.iter().enumerate() {
            work.reach(i)?;
            let products = self.starts[..=i].iter().map(|&right| {
                let product = self.series[left].product(&self.series[right], self.order + 1);
                polar_part(&product, self.order)
            });

            let at_pivots = Matrix::from_rows(k, width, products).select_columns(pivots.clone());
            let rows = &at_pivots * &inverse;
            table.push(rows.iter_rows().map(|row| Row::new(row.to_vec())).collect());
        }
        Ok(table)
    }
}

/// The coefficients of t^(-order), …, t^0, written out over K.
fn polar_part(f: &Expansion, order: usize) -> Vec<Elem> {
    let terms = f.coefficients_from(-(order as i64), order + 1);
    over_k(&terms.expect("the series reaches t^0"), f.field().degree())
}

/// The coordinates of some residues in a field of this degree, one after the other.
fn over_k(residues: &[Residue], degree: usize) -> Vec<Elem> {
    let mut coordinates = Vec::with_capacity(residues.len() * degree);
    for (count, residue) in (1..).zip(residues) {
        coordinates.extend_from_slice(residue.coordinates());
        coordinates.resize(count * degree, Elem::default());
    }
    coordinates
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{line, pointless};

    #[test]
    fn a_finite_branch_point_gives_the_rank_two() -> Result<()> {
        let line = line(7);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(2) - (x - 3) * (x.power(7) + x + 2))?;

        let model = Model::of(&curve)?;
        assert_eq!(model.base.key.prime.format("x"), "x + 4");
        assert_eq!(model.ring.starts(), [0, 7]);
        Ok(())
    }

    #[test]
    fn a_place_of_degree_two_has_two_positions_for_each_order() -> Result<()> {
        // x has a simple pole there. The order 3 has x³ and y.
        let model = Model::of(&pointless())?;
        assert_eq!(model.ring.place_degree(), 2);
        assert_eq!(model.ring.starts(), [0, 7]);
        Ok(())
    }
}
