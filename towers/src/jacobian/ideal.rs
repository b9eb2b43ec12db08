//! The ideals of O, and the arithmetic of their classes.
//!
//! The degree of an ideal is the dimension of O modulo it, which its leads show. It is known in
//! advance for a product and for a flip. So both use only as many generators as it takes to reach
//! that degree, usually two, and yet no case is special and no choice is random.

use super::lattice::{Lattice, Map};
use super::ring::{Ring, Row};
use crate::{Budget, Result};
use malachite::Integer;
use malachite::base::num::logic::traits::BitIterable;

/// An ideal of O that is not 0, which is a lattice of full rank.
pub(super) type Ideal = Lattice;

impl Ring {
    /// O itself.
    pub(super) fn unit_ideal(&self) -> Ideal {
        let k = self.field();
        let basis = self.starts().iter().map(|&start| Row::monomial(k, start));
        Lattice::new(k, self.rank(), basis)
    }

    /// The degree of the ideal's divisor.
    pub(super) fn degree(&self, ideal: &Ideal) -> usize {
        let of_ring: usize = self.starts().iter().sum();
        (ideal.leads().sum::<usize>() - of_ring) / self.rank()
    }

    /// The ideal of the sum of the two divisors.
    pub(super) fn product(&self, left: &Ideal, right: &Ideal) -> Ideal {
        let k = self.field();
        let degree = self.degree(left) + self.degree(right);

        // The products of one row with a whole basis have full rank.
        let left_rows = left.rising();
        let multiples = self.multiples(left_rows[0]);
        let with_least = right.rows().map(|row| self.times(row, &multiples));
        let mut product = Lattice::new(k, self.rank(), with_least);

        for left_row in &left_rows[1..] {
            if self.degree(&product) == degree {
                break;
            }

            let multiples = self.multiples(left_row);
            for row in right.rising() {
                product.insert(k, self.times(row, &multiples));
                if self.degree(&product) == degree {
                    break;
                }
            }
        }
        product
    }

    /// An ideal of least degree in the opposite class.
    pub(super) fn flip(&self, ideal: &Ideal) -> Ideal {
        self.cofactor(ideal, ideal.rising()[0])
    }

    /// An ideal of least degree in the class that is opposite to the sum.
    pub(super) fn add_and_flip(&self, left: &Ideal, right: &Ideal) -> Ideal {
        self.flip(&self.product(left, right))
    }

    /// The one flip that depends only on the class, in its normal form.
    ///
    /// If P is rational, there is only one function of least pole order. Otherwise they form a
    /// space of dimension at most a = deg P, and we take the least of their flips. That is fewer
    /// than 8g² of them, since a curve with no point over GF(q^(a-1)) has q^(a-1) < 4g².
    pub(super) fn canonical_flip(&self, ideal: &Ideal) -> Ideal {
        let mut least = ideal.rising();
        let order = self.pole_order(least[0]);
        least.retain(|row| self.pole_order(row) == order);

        let flip = |f: &Row| self.cofactor(ideal, f).normal_form(self.field());
        let flips = self.up_to_scalars(&least).iter().map(flip).min();
        flips.expect("there is a least function")
    }

    /// An ideal of least degree in a multiple of the class.
    pub(super) fn multiple(
        &self,
        ideal: &Ideal,
        factor: &Integer,
        budget: &Budget,
    ) -> Result<Ideal> {
        if *factor == 0 {
            return Ok(self.unit_ideal());
        }
        let opposite = self.flip(ideal);

        // One flip is enough for each step, if we keep track of the sign.
        let mut multiple = opposite.clone();
        let mut is_negative = true;
        for bit in factor.unsigned_abs_ref().bits().rev().skip(1) {
            budget.proceed()?;
            multiple = self.add_and_flip(&multiple, &multiple);
            is_negative = !is_negative;

            if bit {
                multiple =
                    self.add_and_flip(&multiple, if is_negative { &opposite } else { ideal });
                is_negative = !is_negative;
            }
        }

        if is_negative != (*factor < 0) {
            multiple = self.flip(&multiple);
        }
        Ok(multiple)
    }

    /// The ideal J with I·J = f·O, for a function f of the ideal I. It consists of the h for which
    /// f divides h times each generator of I.
    fn cofactor(&self, ideal: &Ideal, f: &Row) -> Ideal {
        let k = self.field();
        let degree = self.place_degree() * self.pole_order(f) - self.degree(ideal);
        let principal = Lattice::new(k, self.rank(), self.multiples(f));

        let mut cofactor = self.unit_ideal();
        for generator in ideal.rising().into_iter().filter(|&row| row != f) {
            let degree_so_far = self.degree(&cofactor);
            if degree_so_far == degree {
                break;
            }

            let multiples = self.multiples(generator);
            let images = match degree_so_far {
                0 => multiples,
                _ => cofactor.rows().map(|h| self.times(h, &multiples)).collect(),
            };
            let times_generator = Map {
                images,
                times_z: &|image| image.shifted(self.rank()),
                modulus: &principal,
            };
            cofactor = cofactor.kernel(k, times_generator);
        }
        cofactor
    }

    /// One function from each line in the span of some rows: those whose last coefficient is 1.
    fn up_to_scalars(&self, rows: &[&Row]) -> Vec<Row> {
        let k = self.field();
        let mut lines = Vec::new();

        for (count, &last) in rows.iter().enumerate() {
            let mut sums = vec![last.clone()];
            for earlier in &rows[..count] {
                for sum in std::mem::take(&mut sums) {
                    sums.extend(k.elements().map(|c| {
                        let mut longer = sum.clone();
                        longer.add_multiple(k, c, earlier, 0);
                        longer
                    }));
                }
            }
            lines.extend(sums);
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;
    use fftower_algebra::Field;

    #[test]
    fn a_flip_is_the_third_point_on_the_chord() -> Result<()> {
        let jacobian = elliptic().jacobian()?;
        let ring = jacobian.ring();
        let k = ring.field();
        let point = |x: i64, y: i64| {
            let row = |entries: &[i64]| Row::new(entries.iter().map(|&c| k.integer(c)).collect());
            Lattice::new(k, 2, [row(&[-x, 0, 1]), row(&[-y, 0, 0, 1])])
        };

        // The line y = 2x + 1 meets y² = x³ + 2 over GF(5) at (2, 0), (3, 2) and (4, 4).
        let sum = ring.product(&point(2, 0), &point(3, 2));
        assert_eq!(ring.degree(&sum), 2);
        assert_eq!(ring.canonical_flip(&sum), point(4, 4));
        Ok(())
    }
}
