//! The ring O of the functions with no pole but the base place P, as a module over `K[z]`.
//!
//! Here z is a function of least positive pole order. O has a basis ω_0 = 1, …, ω_(n-1) over `K[z]`
//! in which no poles cancel, so that the *monomials* z^k·ω_i are a basis over K.
//!
//! At most a = deg P monomials have the same pole order m, and they get *positions* from a·m to
//! a·m + a - 1. These are chosen so that z adds n to every position, and ω_i has one that is i
//! modulo n. If P is rational, the position is the pole order. For example, on an elliptic curve
//! with z = x and ω_1 = y:
//!
//! | Position | 0 | 1 | 2 | 3 | 4 | 5 |
//! | --- | --- | --- | --- | --- | --- | --- |
//! | Monomial | 1 | | x | y | x² | x·y |
//!
//! A function is a [`Row`] with one coefficient for each position, so a product with z^k is a
//! shift.

use fftower_algebra::{Elem, Field, Gf};

/// Coefficients by position. The last one, at the *lead*, is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Row(Vec<Elem>);

impl Row {
    pub(super) fn new(coefficients: Vec<Elem>) -> Self {
        let mut row = Self(coefficients);
        row.trim();
        row
    }

    pub(super) fn monomial(k: &Gf, position: usize) -> Self {
        Self(vec![k.one()]).shifted(position)
    }

    pub(super) fn coefficients(&self) -> &[Elem] {
        &self.0
    }

    /// The greatest position that is used, unless this is 0.
    pub(super) fn lead(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// This with every position raised by `shift`.
    pub(super) fn shifted(&self, shift: usize) -> Self {
        let mut coefficients = Vec::with_capacity(shift + self.0.len());
        coefficients.resize(shift, Elem::default());
        coefficients.extend_from_slice(&self.0);
        Self::new(coefficients)
    }

    /// Adds `factor` times another row, whose positions are raised by `shift`.
    pub(super) fn add_multiple(&mut self, k: &Gf, factor: Elem, other: &Self, shift: usize) {
        let end = shift + other.0.len();
        if self.0.len() < end {
            self.0.resize(end, k.zero());
        }
        k.add_multiple(&mut self.0[shift..], &factor, &other.0);
        self.trim();
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&Elem::default()) {
            self.0.pop();
        }
    }
}

/// O, by its table of products.
pub(super) struct Ring {
    field: Gf,
    place_degree: usize,
    /// The position of each ω_i.
    starts: Vec<usize>,
    /// `table[i][j]` is ω_i·ω_j, for j ≤ i.
    table: Vec<Vec<Row>>,
}

impl Ring {
    pub(super) fn new(
        field: Gf,
        place_degree: usize,
        starts: Vec<usize>,
        table: Vec<Vec<Row>>,
    ) -> Self {
        Self {
            field,
            place_degree,
            starts,
            table,
        }
    }

    pub(super) fn field(&self) -> &Gf {
        &self.field
    }

    /// The degree a of the base place.
    pub(super) fn place_degree(&self) -> usize {
        self.place_degree
    }

    /// The rank n over `K[z]`, which is also the position of z.
    pub(super) fn rank(&self) -> usize {
        self.starts.len()
    }

    /// The position of each ω_i.
    pub(super) fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// The pole order of a function that is not 0.
    pub(super) fn pole_order(&self, f: &Row) -> usize {
        f.lead().expect("the function is not 0") / self.place_degree
    }

    /// The products ω_i·f, which are the matrix of the multiplication by f.
    pub(super) fn multiples(&self, f: &Row) -> Vec<Row> {
        let product = |i: usize| self.substitute(f, |j| &self.table[i.max(j)][i.min(j)]);
        (0..self.rank()).map(product).collect()
    }

    /// The product of h with the function that has these [`Self::multiples`].
    pub(super) fn times(&self, h: &Row, multiples: &[Row]) -> Row {
        self.substitute(h, |i| &multiples[i])
    }

    /// h = Σ h_i(z)·ω_i, with other functions in place of the ω_i.
    fn substitute<'a>(&self, h: &Row, image: impl Fn(usize) -> &'a Row) -> Row {
        let k = &self.field;

        // Pole orders add up, and ω_0 is 1.
        let mut sum = vec![k.zero(); h.0.len() + image(0).0.len() + self.place_degree];
        for (i, &start) in self.starts.iter().enumerate() {
            for position in (start..h.0.len()).step_by(self.rank()) {
                k.add_multiple(&mut sum[position - start..], &h.0[position], &image(i).0);
            }
        }
        Row::new(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Result;
    use crate::examples::elliptic;

    #[test]
    fn the_square_of_y_is_the_right_side_of_the_equation() -> Result<()> {
        let jacobian = elliptic().jacobian()?;
        let ring = jacobian.ring();
        let k = ring.field();
        assert_eq!(ring.starts(), [0, 3]);

        // y² = x³ + 2.
        let y = Row::monomial(k, 3);
        let expected = [2, 0, 0, 0, 0, 0, 1].map(|c| k.integer(c));
        assert_eq!(ring.times(&y, &ring.multiples(&y)).coefficients(), expected);
        Ok(())
    }
}
