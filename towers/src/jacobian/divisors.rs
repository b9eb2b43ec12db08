//! From a divisor to the ideal of its class, and back.
//!
//! The ideal of a place is the kernel of the evaluation there. The way back factors: the places of
//! an ideal are among the zeros of its least function.

use super::Jacobian;
use super::ideal::Ideal;
use super::lattice::{Lattice, Map};
use super::ring::Row;
use crate::{Divisor, Error, Place, Residue, Result};
use fftower_algebra::{Field, Poly, PolyMatrix};

/// Imposing this many conditions costs about as much as a multiple of one place by doubling.
const CONDITIONS_FOR_A_PLACE: u128 = 64;

/// Setting up the Jacobian costs about as much as this many times g·n conditions, for the rank n.
const CONDITIONS_FOR_THE_TABLE: u128 = 4;

impl Divisor {
    /// The reduced divisor of the class: E + r·P, where P is [`Jacobian::base_place`] and E is
    /// effective of the least degree, which is below g + deg P. Two divisors are equivalent exactly
    /// if their reduced divisors are equal.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(5)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) - line.x().power(3) - 2)?;
    ///
    /// let multiple = (1_000_001 * &curve.places(1)?[1]).result()?;
    /// assert_eq!(
    ///     multiple.reduce()?.to_string(),
    ///     "place(x = 3, y = 3) + 1000000*place(x = infinity, y = infinity)"
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reduce(&self) -> Result<Self> {
        let jacobian = self.curve().jacobian()?;
        let opposite = jacobian.opposite_ideal(self)?;
        jacobian.divisor_of(&jacobian.ring().canonical_flip(&opposite), self.degree())
    }

    /// dim L(G) by way of the Jacobian, if the multiplicities are so large that this is quicker.
    /// It takes their logarithms, where imposing the conditions takes their squares.
    pub(crate) fn dimension_by_reducing(&self) -> Result<Option<u64>> {
        if !self.is_worth_reducing()? {
            return Ok(None);
        }
        match self.curve().jacobian() {
            Ok(jacobian) => jacobian.dimension(self).map(Some),
            // The table may be too large where the conditions are not.
            Err(Error::Limit { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn is_worth_reducing(&self) -> Result<bool> {
        let curve = self.curve();
        let genus = u128::from(curve.genus()?);
        let rank = match curve.total_pole()? {
            Some(_) => (genus + 1).min(curve.degree() as u128),
            None => genus + 1,
        };

        let mut conditions = 0;
        let mut cost_of_reducing = CONDITIONS_FOR_THE_TABLE * genus * rank;
        for (place, multiplicity) in self.terms() {
            conditions += u128::from(multiplicity.unsigned_abs()) * place.degree() as u128;
            cost_of_reducing += CONDITIONS_FOR_A_PLACE + place.degree() as u128;
        }
        Ok(conditions > cost_of_reducing)
    }
}

impl Jacobian {
    /// An ideal of least degree whose divisor is equivalent to -D, up to a multiple of P.
    pub(super) fn opposite_ideal(&self, divisor: &Divisor) -> Result<Ideal> {
        let ring = self.ring();
        let budget = self.curve.budget();

        let mut sum = ring.unit_ideal();
        for (place, multiplicity) in divisor.terms() {
            budget.proceed()?;
            let term = ring.multiple(
                &self.ideal_of_place(&place)?,
                &(-multiplicity).into(),
                budget,
            )?;
            sum = ring.flip(&ring.add_and_flip(&sum, &term));
        }
        Ok(sum)
    }

    /// The functions of O that vanish at a place. For the base place, that is taken to be O.
    pub(super) fn ideal_of_place(&self, place: &Place) -> Result<Ideal> {
        let ring = self.ring();
        if *place == self.base_place() {
            return Ok(ring.unit_ideal());
        }

        let mut values = self.model.generators.windows(place, 0, 1)?.concat();
        let z = values.pop().expect("z is the last generator");

        let residues = place.residue_field();
        let as_row = |value: &Residue| Row::new(value.coordinates().to_vec());
        let evaluation = Map {
            images: values.iter().map(as_row).collect(),
            times_z: &|row| as_row(&residues.mul(&residues.element(row.coefficients()), &z)),
            modulus: &Lattice::new(ring.field(), 1, []),
        };
        Ok(ring.unit_ideal().kernel(ring.field(), evaluation))
    }

    /// The divisor of an ideal of least degree, with the multiple of P that gives it this degree.
    pub(super) fn divisor_of(&self, ideal: &Ideal, degree: i64) -> Result<Divisor> {
        let ring = self.ring();
        let missing = degree - ring.degree(ideal) as i64;
        let mut terms = vec![(self.base_place(), missing / ring.place_degree() as i64)];

        for (place, at_most) in self.zeros(ideal.rising()[0])?.terms() {
            let multiplicity = self.multiplicity(ideal, &place, at_most)?;
            terms.push((place, multiplicity));
        }
        Divisor::new(&self.curve, terms)
    }

    fn zeros(&self, f: &Row) -> Result<Divisor> {
        let k = self.curve.field();
        let monomials = &self.model.monomials;

        let coefficient = |j: usize| f.coefficients().get(j).copied().unwrap_or_default();
        let row = PolyMatrix::from_fn(k, 1, monomials.len(), |_, j| {
            Poly::constant(k, coefficient(j))
        });
        monomials.combined(row).functions(&self.curve)?[0].zeros()
    }

    /// The multiplicity of a place Q in an ideal I, from the common divisor I + Q^m of a high
    /// power.
    fn multiplicity(&self, ideal: &Ideal, place: &Place, at_most: i64) -> Result<i64> {
        let ring = self.ring();
        let prime = self.ideal_of_place(place)?;

        let mut common = prime.clone();
        for _ in 1..at_most {
            self.curve.budget().proceed()?;
            common = ring.product(&common, &prime);
        }
        for row in ideal.rows() {
            common.insert(ring.field(), row.clone());
        }
        Ok((ring.degree(&common) / place.degree()) as i64)
    }

    /// If G ~ s·P - E, then L(G) is like the functions in the ideal of E with a pole order up to s.
    fn dimension(&self, divisor: &Divisor) -> Result<u64> {
        let ring = self.ring();
        let a = ring.place_degree() as i64;
        let ideal = self.opposite_ideal(divisor)?;
        let s = (divisor.degree() + ring.degree(&ideal) as i64) / a;

        let order_of_z = ring.rank() as i64 / a;
        let multiples = |row| (s - ring.pole_order(row) as i64).div_euclid(order_of_z) + 1;
        Ok(ideal.rows().map(|row| multiples(row).max(0) as u64).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{elliptic, pointless};
    use itertools::iproduct;

    #[test]
    fn the_ideal_of_a_place_has_its_degree_and_gives_it_back() -> Result<()> {
        let curve = pointless();
        let jacobian = curve.jacobian()?;

        for place in curve.places(3)? {
            let ideal = jacobian.ideal_of_place(&place)?;
            assert_eq!(jacobian.ring().degree(&ideal), 3);
            assert_eq!(jacobian.divisor_of(&ideal, 3)?, place.into());
        }
        Ok(())
    }

    #[test]
    fn the_ideal_shows_the_dimension() -> Result<()> {
        for curve in [elliptic(), pointless()] {
            let jacobian = curve.jacobian()?;
            let p = &curve.places(2)?[0];
            let q = &curve.places(3)?[1];

            for (m, n) in iproduct!(-6..=6, -4..=4) {
                let divisor = (m * p + n * q).result()?;
                assert!(!divisor.is_worth_reducing()?);
                assert_eq!(jacobian.dimension(&divisor)?, divisor.dimension()?);
            }
        }
        Ok(())
    }
}
