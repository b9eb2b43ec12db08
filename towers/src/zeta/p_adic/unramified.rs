//! ℤ_q modulo p^M, as ℤ_p\[t\] modulo a lift of the modulus of GF(q).
//!
//! An element is its list of coefficients, of which the missing ones are 0. So an element of ℤ_p
//! has at most one, and a product by it is cheap.

use super::integers::{Integers, Number, Sum, add_product};
use super::{Ring, SquareMatrix, kernel_residues};
use fftower_algebra::{Elem, Field, FiniteField, Gf};
use itertools::{EitherOrBoth, Itertools};
use malachite::Natural;

type Coefficients<const WORDS: usize> = Vec<Number<WORDS>>;

pub(super) struct Unramified<const WORDS: usize> {
    integers: Integers<WORDS>,
    field: Gf,
    /// t^a, …, t^(2a-2), for the degree a.
    high_powers: Vec<Coefficients<WORDS>>,
    /// σ(t)^i for i < a.
    conjugate_powers: Vec<Coefficients<WORDS>>,
}

impl<const WORDS: usize> Unramified<WORDS> {
    /// The degree of the field is at least 2.
    pub(super) fn new(integers: Integers<WORDS>, field: Gf) -> Self {
        let degree = field.absolute_degree();
        let tail = field.modulus()[..degree].iter();
        let first_high_power = tail.map(|&c| integers.neg(&integers.natural(c))).collect();
        let mut ring = Self {
            integers,
            field,
            high_powers: vec![first_high_power],
            conjugate_powers: Vec::new(),
        };

        // A product by t needs only the first of the high powers.
        let t = ring.lift(field.generator());
        for i in 1..degree - 1 {
            ring.high_powers
                .push(ring.mul(&ring.high_powers[i - 1], &t));
        }

        let conjugate = ring.root_near(ring.pow(&t, field.characteristic()));
        ring.conjugate_powers = (0..degree as u64)
            .map(|i| ring.pow(&conjugate, i))
            .collect();
        ring
    }

    /// The root of the modulus that is congruent to `root`, by Newton's iteration.
    fn root_near(&self, mut root: Coefficients<WORDS>) -> Coefficients<WORDS> {
        for _ in 0..self.newton_steps() {
            let mut value = self.zero();
            let mut slope = self.zero();
            for &c in self.field.modulus().iter().rev() {
                slope = self.add(&self.mul(&slope, &root), &value);
                value = self.add(&self.mul(&value, &root), &self.natural(c));
            }
            root = self.sub(&root, &self.mul(&value, &self.inverse(&slope)));
        }
        root
    }

    /// The element with these sums as its coefficients, of which there are fewer than 2a.
    fn reduce(&self, sums: &mut [Sum<WORDS>]) -> Coefficients<WORDS> {
        let (low, high) = sums.split_at_mut(sums.len().min(self.field.absolute_degree()));
        for (sum, power) in high.iter().zip(&self.high_powers) {
            add_multiple(low, &self.integers.reduce(sum), power);
        }
        low.iter().map(|sum| self.integers.reduce(sum)).collect()
    }
}

#[inline]
fn add_multiple<const WORDS: usize>(
    sums: &mut [Sum<WORDS>],
    factor: &Number<WORDS>,
    coefficients: &[Number<WORDS>],
) {
    for (sum, c) in sums.iter_mut().zip(coefficients) {
        sum.add_product(factor, c);
    }
}

impl<const WORDS: usize> Ring for Unramified<WORDS> {
    type Elem = Coefficients<WORDS>;

    fn residue_field(&self) -> &Gf {
        &self.field
    }

    fn digits(&self) -> usize {
        self.integers.digits()
    }

    fn zero(&self) -> Self::Elem {
        Vec::new()
    }

    fn natural(&self, n: u64) -> Self::Elem {
        vec![self.integers.natural(n)]
    }

    fn lift(&self, c: Elem) -> Self::Elem {
        let digits = self.field.digits(c);
        let len = digits
            .iter()
            .rposition(|&d| d != 0)
            .map_or(0, |top| top + 1);
        digits[..len]
            .iter()
            .map(|&d| self.integers.natural(d))
            .collect()
    }

    fn to_natural(&self, a: &Self::Elem) -> Natural {
        self.integers.to_natural(a.first().unwrap_or(&[0; WORDS]))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let pairs = a.iter().copied().zip_longest(b.iter().copied());
        let sums = pairs.map(|pair| pair.reduce(|x, y| self.integers.add(&x, &y)));
        sums.collect()
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let pairs = a.iter().copied().zip_longest(b.iter().copied());
        let pairs = pairs.map(|pair: EitherOrBoth<_>| pair.or([0; WORDS], [0; WORDS]));
        pairs.map(|(x, y)| self.integers.sub(&x, &y)).collect()
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem {
        let mut sums = vec![Sum::zero(); 2 * self.field.absolute_degree() - 1];
        let mut len = 0;
        for (a, b) in pairs {
            len = len.max((a.len() + b.len()).saturating_sub(1));
            for (i, factor) in a.iter().enumerate() {
                add_multiple(&mut sums[i..], factor, b);
            }
        }
        self.reduce(&mut sums[..len])
    }

    fn divide_by_p(&self, a: &Self::Elem) -> Self::Elem {
        a.iter().map(|c| self.integers.divide_by_p(c)).collect()
    }

    fn conjugate(&self, a: &Self::Elem) -> Self::Elem {
        let mut sums = vec![Sum::zero(); self.field.absolute_degree()];
        for (c, power) in a.iter().zip(&self.conjugate_powers) {
            add_multiple(&mut sums, c, power);
        }
        self.reduce(&mut sums)
    }

    /// A matrix is a polynomial in t whose coefficients are matrices over ℤ_p.
    fn product_on_kernels(
        &self,
        left: &SquareMatrix<Self>,
        right: &SquareMatrix<Self>,
        digits: usize,
    ) -> Option<Vec<Self::Elem>> {
        let residues = kernel_residues(self.field.characteristic(), digits)?;
        let degree = self.field.absolute_degree();
        let zero = [0; WORDS];
        let [left, right] = [left, right].map(|matrix| {
            let coefficients = |i| matrix.entries.iter().map(move |c| c.get(i));
            let planes = (0..degree).map(|i| coefficients(i).map(|c| c.unwrap_or(&zero)));
            planes
                .map(|plane| Integers::narrow(&residues, plane))
                .collect_vec()
        });

        let len = left[0].len();
        let mut planes = vec![vec![Elem::default(); len]; 2 * degree - 1];
        for (i, j) in (0..degree).cartesian_product(0..degree) {
            add_product(&residues, &mut planes[i + j], &left[i], &right[j]);
        }

        let one = self.integers.natural(1);
        let entry = |index: usize| {
            let mut sums = vec![Sum::zero(); planes.len()];
            for (sum, plane) in sums.iter_mut().zip(&planes) {
                sum.add_product(&one, &self.integers.widen(&residues, plane[index]));
            }
            self.reduce(&mut sums)
        };
        Some((0..len).map(entry).collect())
    }
}
