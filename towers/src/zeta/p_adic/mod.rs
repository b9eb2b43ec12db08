//! Arithmetic in ℤ_q modulo p^M, where ℤ_q is the unramified extension of the p-adic integers with
//! the residue field GF(q).
//!
//! - [`integers`] is the case q = p, and [`unramified`] builds the others on it;
//! - [`power`] gives the coefficients of a high power of a polynomial;
//! - [`traces`] gives the traces of the powers of a semilinear map.
//!
//! The precision is fixed, and nothing tracks it at run time. Each algorithm proves how many digits
//! it loses, and asks for that many more.

mod integers;
mod power;
mod traces;
mod unramified;

pub(super) use integers::inverse_modulo_word;
pub(super) use power::{Term, power_coefficients};
pub(super) use traces::{Scale, SquareMatrix, products_for_traces, traces_of_powers};

use super::method::Nanoseconds;
use crate::Result;
use fftower_algebra::{Elem, Field, FiniteField, Gf, Residues};
use integers::Integers;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};
use rayon::prelude::*;
use unramified::Unramified;

/// ℤ_q modulo p^M.
pub(super) trait Ring: Sync + Sized {
    type Elem: Clone + Send + Sync;

    /// GF(q).
    fn residue_field(&self) -> &Gf;
    /// M.
    fn digits(&self) -> usize;

    fn zero(&self) -> Self::Elem;
    fn natural(&self, n: u64) -> Self::Elem;
    /// Some element with this residue. It is 0 for 0, and 1 for 1.
    fn lift(&self, c: Elem) -> Self::Elem;
    /// An element of ℤ_p, as a number below p^M.
    fn to_natural(&self, a: &Self::Elem) -> Natural;

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The sum of the products, which is reduced only once.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem
    where
        Self::Elem: 'a;
    /// Some b with p·b = a, for a multiple a of p.
    fn divide_by_p(&self, a: &Self::Elem) -> Self::Elem;
    /// The automorphism σ that lifts the p-th power.
    fn conjugate(&self, a: &Self::Elem) -> Self::Elem;

    /// A product of matrices that is right modulo p^digits, if the vector kernels can compute it.
    fn product_on_kernels(
        &self,
        left: &SquareMatrix<Self>,
        right: &SquareMatrix<Self>,
        digits: usize,
    ) -> Option<Vec<Self::Elem>>;

    #[inline]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.dot(std::iter::once((a, b)))
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    fn pow(&self, a: &Self::Elem, n: u64) -> Self::Elem {
        let mut power = self.natural(1);
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if n >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// How many steps of Newton's iteration lead from one right digit to all.
    fn newton_steps(&self) -> u32 {
        self.digits().next_power_of_two().ilog2()
    }

    /// The inverse of a unit: modulo p by Fermat's theorem, and then by Newton's iteration.
    fn inverse(&self, unit: &Self::Elem) -> Self::Elem {
        let mut inverse = self.pow(unit, self.residue_field().order() - 2);
        for _ in 0..self.newton_steps() {
            let correction = self.sub(&self.natural(2), &self.mul(unit, &inverse));
            inverse = self.mul(&inverse, &correction);
        }
        inverse
    }

    /// The root of unity with this residue. Each q-th power gains a digit.
    fn teichmuller_lift(&self, c: Elem) -> Self::Elem {
        let q = self.residue_field().order();
        (0..self.digits()).fold(self.lift(c), |lift, _| self.pow(&lift, q))
    }

    /// A fraction whose denominator is prime to p.
    fn fraction(&self, fraction: &Rational) -> Self::Elem {
        let base = self.add(&self.natural(u64::MAX), &self.natural(1));
        let [numerator, denominator] =
            [fraction.numerator_ref(), fraction.denominator_ref()].map(|n| {
                let limbs = n.limbs().rev().map(|limb| self.natural(limb));
                limbs.fold(self.zero(), |higher, limb| {
                    self.add(&self.mul(&higher, &base), &limb)
                })
            });

        let size = self.mul(&numerator, &self.inverse(&denominator));
        if *fraction < 0 { self.neg(&size) } else { size }
    }

    /// Prepares the division by each of some positive numbers, with one inversion for all.
    fn reciprocals(&self, numbers: impl Iterator<Item = u64>) -> Vec<Reciprocal<Self>> {
        let p = self.residue_field().characteristic();

        // At first, each entry holds the product of the earlier units.
        let mut reciprocals: Vec<Reciprocal<Self>> = Vec::new();
        let mut units = Vec::new();
        let mut product = self.natural(1);
        for mut n in numbers {
            let mut valuation = 0;
            while n.is_multiple_of(p) {
                n /= p;
                valuation += 1;
            }

            let unit = self.natural(n);
            let next = self.mul(&product, &unit);
            let factor = std::mem::replace(&mut product, next);
            reciprocals.push(Reciprocal { valuation, factor });
            units.push(unit);
        }

        let mut inverse = self.inverse(&product);
        for (reciprocal, unit) in reciprocals.iter_mut().zip(&units).rev() {
            reciprocal.factor = self.mul(&reciprocal.factor, &inverse);
            inverse = self.mul(&inverse, unit);
        }
        reciprocals
    }

    /// Some b with n·b = a, for a multiple a of the number n whose reciprocal is given.
    #[inline]
    fn divide(&self, a: &Self::Elem, reciprocal: &Reciprocal<Self>) -> Self::Elem {
        let product = self.mul(a, &reciprocal.factor);
        self.divide_by_power_of_p(product, reciprocal.valuation)
    }

    #[inline]
    fn divide_by_power_of_p(&self, a: Self::Elem, exponent: usize) -> Self::Elem {
        (0..exponent).fold(a, |a, _| self.divide_by_p(&a))
    }

    /// The entries of a product of matrices, which are right modulo p^digits at least.
    fn matrix_product(
        &self,
        left: &SquareMatrix<Self>,
        right: &SquareMatrix<Self>,
        digits: usize,
    ) -> Vec<Self::Elem> {
        if let Some(entries) = self.product_on_kernels(left, right, digits) {
            return entries;
        }

        let columns = right.transposed();
        let row_of_product = |row: &[Self::Elem]| -> Vec<_> {
            let products = columns
                .rows()
                .map(|column| self.dot(row.iter().zip(column)));
            products.collect()
        };
        if left.size < LEAST_SHARED_SIZE {
            return left.rows().flat_map(row_of_product).collect();
        }
        let rows = left.entries.par_chunks(left.size);
        rows.flat_map_iter(row_of_product).collect()
    }
}

/// One term of a product of matrices on the vector kernels, from the benchmark group `zeta`.
pub(super) const TIME_ON_KERNELS: Nanoseconds = 0.05;

/// Threads share the product of matrices from this size on.
const LEAST_SHARED_SIZE: usize = 64;

/// 1/n, as factor/p^valuation.
pub(super) struct Reciprocal<R: Ring> {
    valuation: usize,
    pub(super) factor: R::Elem,
}

/// Work that can be done in any [`Ring`].
pub(super) trait Task {
    type Output;

    fn run<R: Ring>(self, ring: &R) -> Result<Self::Output>;
}

/// ℤ_q modulo p^digits, before its types are chosen.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    field: Gf,
    digits: usize,
    words: Words,
}

/// How many words hold a number below 2·p^digits.
#[derive(Clone, Copy)]
enum Words {
    One,
    Two,
    Four,
}

impl Precision {
    /// `None` if p^digits has more than 255 bits. Work that needs more would take too long anyway.
    pub(super) fn new(field: &Gf, digits: usize) -> Option<Self> {
        if digits > 255 {
            return None;
        }

        let modulus = Natural::from(field.characteristic()).pow(digits as u64);
        let words = match modulus.significant_bits() {
            0..64 => Words::One,
            64..128 => Words::Two,
            128..256 => Words::Four,
            _ => return None,
        };
        Some(Self {
            field: *field,
            digits,
            words,
        })
    }

    pub(super) fn run<T: Task>(self, task: T) -> Result<T::Output> {
        match self.words {
            Words::One => self.run_on::<1, T>(task),
            Words::Two => self.run_on::<2, T>(task),
            Words::Four => self.run_on::<4, T>(task),
        }
    }

    fn run_on<const WORDS: usize, T: Task>(self, task: T) -> Result<T::Output> {
        let prime_field = Gf::new(self.field.characteristic())?;
        let integers = Integers::<WORDS>::new(prime_field, self.digits);
        match self.field.absolute_degree() {
            1 => task.run(&integers),
            _ => task.run(&Unramified::new(integers, self.field)),
        }
    }

    /// About how long a [`Ring::dot`] of so many terms takes, from the benchmark group `zeta`.
    pub(super) fn time_for_dot(self, terms: f64) -> Nanoseconds {
        let (for_term, for_reduction) = match self.words {
            Words::One => (0.7, 4.0),
            Words::Two => (2.5, 10.0),
            Words::Four => (10.0, 30.0),
        };
        let degree = self.field.absolute_degree() as f64;
        let for_digits = terms * degree * degree * for_term;
        if degree == 1.0 {
            return for_digits + for_reduction;
        }
        2.0 * for_digits + degree * (2.0 * for_reduction + degree * for_term) + 40.0
    }

    /// About how long a [`Ring::matrix_product`] takes.
    pub(super) fn time_for_product(self, size: f64, digits: usize) -> Nanoseconds {
        let degree = self.field.absolute_degree() as f64;
        match kernel_residues(self.field.characteristic(), digits) {
            Some(_) => size * size * degree * degree * (TIME_ON_KERNELS * size + 10.0),
            None => size * size * self.time_for_dot(size),
        }
    }
}

/// The integers modulo p^digits, if they have vector kernels.
fn kernel_residues(p: u64, digits: usize) -> Option<Residues> {
    Residues::new(p.checked_pow(digits as u32)?)
}

/// The greatest k with p^k ≤ n, or 0. It bounds the valuation of the numbers from 1 to n.
pub(super) fn floor_log(p: u64, n: u64) -> usize {
    n.max(1).ilog(p) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::Rng;

    struct Laws;

    impl Task for Laws {
        type Output = ();

        fn run<R: Ring>(self, ring: &R) -> Result<()> {
            let k = ring.residue_field();
            let p = k.characteristic();
            let modulus = Natural::from(p).pow(ring.digits() as u64);

            // σ is the p-th power on roots of unity, whose norms and inverses tell that apart.
            let c = k.pow(&k.primitive_element(), Rng::new(p).below(k.order()));
            let root = ring.teichmuller_lift(c);
            let ratio = ring.mul(&ring.conjugate(&root), &ring.inverse(&ring.pow(&root, p)));
            assert_eq!(ring.to_natural(&ratio), 1u32);

            let minus_one_fifth = ring.fraction(&Rational::from_signeds(-1, 5));
            assert_eq!(
                (ring.to_natural(&minus_one_fifth) * Natural::from(5u32)) % &modulus,
                modulus - Natural::from(1u32)
            );

            let reciprocals = ring.reciprocals([5, 11 * p, 13].into_iter());
            let quotient = ring.divide(&ring.natural(11 * p), &reciprocals[1]);
            let multiple = ring.mul(&quotient, &ring.natural(p));
            assert_eq!(ring.to_natural(&multiple), p);
            Ok(())
        }
    }

    #[test]
    fn every_ring_inverts_divides_and_conjugates() -> Result<()> {
        for order in [2, 8, 3, 243, 1009, 49] {
            let k = Gf::new(order)?;
            for bits in [30.0, 62.9, 63.1, 126.9, 127.1, 254.9] {
                let digits = (bits / (k.characteristic() as f64).log2()) as usize;
                Precision::new(&k, digits).unwrap().run(Laws)?;
            }
        }
        Ok(())
    }
}
