//! The subfield that some values generate, and their minimal polynomials, by linear algebra over K.

use crate::budget::Amount;
use crate::error::Result;
use crate::prices::ALLOCATION;
use crate::series::{Residue, SeriesRing};
use fftower_algebra::{Elem, Field, Gf};

/// A subfield of a residue field, as a vector space over K.
pub(crate) struct Subfield {
    /// Products of powers of the values that have been adjoined.
    basis: Vec<Residue>,
    /// The same space in echelon form: each row starts with a 1, where all later rows have 0.
    rows: Vec<Row>,
}

/// An element, and the combination of the basis that gives it.
struct Row {
    coordinates: Stretch,
    combination: Stretch,
}

/// A vector from its first to its last entry that is not 0. Residue fields are mostly built from
/// the very values that are adjoined here, and then these stretches are short.
struct Stretch {
    start: usize,
    entries: Vec<Elem>,
}

impl Stretch {
    /// `factor` times a vector, which is not 0.
    fn new(k: &Gf, factor: Elem, vector: &[Elem]) -> Self {
        let start = vector.iter().position(|c| !k.is_zero(c)).unwrap_or(0);
        let last = vector.iter().rposition(|c| !k.is_zero(c)).unwrap_or(0);
        let entries = k.scaled(&factor, &vector[start..=last]);
        Self { start, entries }
    }

    fn add_multiple_to(&self, k: &Gf, factor: Elem, vector: &mut [Elem]) {
        k.add_multiple(&mut vector[self.start..], &factor, &self.entries);
    }
}

impl Row {
    fn len(&self) -> Amount {
        (self.coordinates.entries.len() + self.combination.entries.len()) as Amount
    }
}

/// An element, plus a combination of the basis that cancels as much of it as can be.
struct Reduced {
    remainder: Vec<Elem>,
    combination: Vec<Elem>,
}

impl Subfield {
    pub(crate) fn of_constants(ring: &SeriesRing) -> Result<Self> {
        let mut subfield = Self {
            basis: Vec::new(),
            rows: Vec::new(),
        };
        subfield.extend_basis(ring.field.one(), ring)?;
        Ok(subfield)
    }

    /// The degree over K.
    pub(crate) fn degree(&self) -> usize {
        self.basis.len()
    }

    /// Adjoins a value, and returns its minimal polynomial over the subfield as it was: the
    /// coefficients that cancel the first power of the value that depends on the lower ones.
    pub(crate) fn adjoin(&mut self, value: &Residue, ring: &SeriesRing) -> Result<Vec<Elem>> {
        let k = ring.field.base();
        let old_degree = self.degree();

        let mut power = value.clone();
        loop {
            let reduced = self.reduce(&power, ring)?;
            if reduced.remainder.iter().all(|c| k.is_zero(c)) {
                return Ok(reduced.combination);
            }

            for i in 0..old_degree {
                self.extend_basis(product(&self.basis[i], &power, ring)?, ring)?;
            }
            power = product(&power, value, ring)?;
        }
    }

    /// The element must be independent of the basis.
    fn extend_basis(&mut self, element: Residue, ring: &SeriesRing) -> Result<()> {
        let k = ring.field.base();
        let mut reduced = self.reduce(&element, ring)?;
        reduced.combination.push(k.one());

        let first = reduced.remainder.iter().find(|c| !k.is_zero(c));
        let scale = k.div(&k.one(), first.expect("the element is independent"));
        let row = Row {
            coordinates: Stretch::new(k, scale, &reduced.remainder),
            combination: Stretch::new(k, scale, &reduced.combination),
        };

        ring.budget
            .spend(ring.prices.for_coordinates(1).inverse())?;
        ring.budget
            .keep(160 + 8 * (row.len() + element.coordinates().len() as Amount))?;
        self.rows.push(row);
        self.basis.push(element);
        Ok(())
    }

    fn reduce(&self, element: &Residue, ring: &SeriesRing) -> Result<Reduced> {
        let k = ring.field.base();
        ring.budget
            .spend(4 * ALLOCATION + 8 * ring.field.degree() as Amount)?;

        let mut remainder = element.coordinates().to_vec();
        remainder.resize(ring.field.degree(), k.zero());
        let mut combination = vec![k.zero(); self.degree()];

        for row in &self.rows {
            let entry = remainder[row.coordinates.start];
            if k.is_zero(&entry) {
                continue;
            }
            ring.budget
                .spend(ALLOCATION + ring.prices.row_in_constants(row.len()))?;
            row.coordinates
                .add_multiple_to(k, k.neg(&entry), &mut remainder);
            row.combination
                .add_multiple_to(k, k.neg(&entry), &mut combination);
        }

        Ok(Reduced {
            remainder,
            combination,
        })
    }
}

fn product(a: &Residue, b: &Residue, ring: &SeriesRing) -> Result<Residue> {
    let coordinates = a.coordinates().len().max(b.coordinates().len());
    ring.budget
        .spend(ring.prices.for_coordinates(coordinates).product())?;
    Ok(ring.field.mul(a, b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{Budget, Limits};
    use crate::prices::Prices;
    use fftower_algebra::{Extension, Poly};

    /// In GF(3)(i), both 1 + i and 1 - i are roots of X² + X + 2, and i is not.
    #[test]
    fn conjugates_have_the_same_minimal_polynomial() {
        let k = Gf::new(3).unwrap();
        let base = Extension::trivial(&k);
        let modulus = Poly::new(&base, [1, 0, 1].map(|c| base.integer(c)).to_vec());
        let budget = Budget::new(Limits::default(), 0);
        let ring = SeriesRing {
            field: base.adjoin(&modulus).unwrap(),
            terms: 1,
            prices: Prices::of(&k).extended(2),
            budget: &budget,
        };

        let lower_coefficients = |coordinates: [i64; 2]| {
            let value = ring.field.element(&coordinates.map(|c| k.integer(c)));
            let mut subfield = Subfield::of_constants(&ring).unwrap();
            subfield.adjoin(&value, &ring).unwrap()
        };
        assert_eq!(lower_coefficients([1, 1]), [2, 1].map(|c| k.integer(c)));
        assert_eq!(lower_coefficients([1, -1]), lower_coefficients([1, 1]));
        assert_eq!(lower_coefficients([0, 1]), [1, 0].map(|c| k.integer(c)));
    }
}
