//! A finite field in which every element is stored as its discrete logarithm.
//!
//! With a primitive element g, a product is g^(i+j), and a sum is g^i·(1 + g^(j-i)). So one table
//! of *Zech logarithms* log(1 + g^k) is all the arithmetic, and the Frobenius map, powers and roots
//! are operations on exponents.
//!
//! The table is built with no product in the field. If s_0, s_1, … is the linear recurring sequence
//! of a primitive polynomial of degree n over GF(p), then g^i ↦ (s_i, …, s_(i+n-1)) is a linear
//! bijection. The sequence starts with 1, 0, …, 0, so adding 1 changes only the first entry.

use crate::cache::lock;
use crate::{Budget, Result};
use fftower_algebra::integer::prime_factors;
use fftower_algebra::{Elem, Field, FiniteField, Gf, Isa, Poly};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::ModInverse;
use std::sync::{Arc, Mutex};

/// Tables up to this order are kept for the life of the process, since a search meets them often.
const KEPT_ORDER: u64 = 1 << 16;

/// The entries that are tabulated between two looks at the budget.
const ENTRIES_PER_CHECK: usize = 1 << 20;

/// More than the degree of any field with tables, and a power of 2.
const WINDOW: usize = 32;

/// The sums that are prepared together for their look-ups.
const PIECE: usize = 256;

/// The element g^i, as its exponent i.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Log(pub(super) u32);

impl Log {
    pub(super) const ZERO: Self = Self(u32::MAX);
    pub(super) const ONE: Self = Self(0);

    /// A position for each element in a list of as many entries as the field has: 0 comes first.
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.wrapping_add(1) as usize
    }

    #[inline]
    pub(super) fn at_index(index: usize) -> Self {
        Self((index as u32).wrapping_sub(1))
    }
}

/// A modulus below 2^32, with the reciprocal that spares the division (Barrett's method).
#[derive(Clone, Copy)]
struct Modulus {
    value: u64,
    reciprocal: u64,
}

impl Modulus {
    fn new(value: u64) -> Self {
        let reciprocal = u64::MAX / value;
        Self { value, reciprocal }
    }

    /// The remainder of a number below 2^63.
    #[inline]
    fn reduce(self, n: u64) -> u32 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = n - quotient * self.value;
        rest.min(rest.wrapping_sub(self.value)) as u32
    }
}

pub(super) struct LogField {
    pub(super) characteristic: u64,
    /// The degree over the prime field.
    pub(super) degree: usize,
    units: Modulus,
    minus_one: Log,
    /// 1 + g^k, and at the end 1 + 0.
    zech: Vec<Log>,
    isa: Isa,
}

impl LogField {
    /// The largest order that gets a table. It takes 8 bytes for each element to build.
    pub(super) const MAX_ORDER: u64 = 1 << 26;

    /// GF(p^degree), whose order is at most [`Self::MAX_ORDER`].
    pub(super) fn get(p: u64, degree: usize, budget: &Budget) -> Result<Arc<Self>> {
        static KEPT: Mutex<Vec<Arc<LogField>>> = Mutex::new(Vec::new());

        let order = p.pow(degree as u32);
        if let Some(field) = lock(&KEPT).iter().find(|field| field.order() == order) {
            return Ok(field.clone());
        }

        let field = Arc::new(Self::new(p, degree, budget)?);
        if order <= KEPT_ORDER {
            lock(&KEPT).push(field.clone());
        }
        Ok(field)
    }

    fn new(p: u64, degree: usize, budget: &Budget) -> Result<Self> {
        let order = p.pow(degree as u32) as usize;
        let logs = logarithms_of_windows(&primitive_polynomial(p, degree)?, budget)?;

        // The first entry of a window is its highest digit.
        let one = order / p as usize;
        let mut zech = vec![Log::ONE; order];
        let (lower, highest) = logs.split_at(order - one);
        for (elements, successors) in [(&lower[1..], &logs[one + 1..]), (highest, &logs[..one])] {
            for (element, &successor) in elements.iter().zip(successors) {
                zech[element.0 as usize] = successor;
            }
        }

        Ok(Self {
            characteristic: p,
            degree,
            units: Modulus::new(order as u64 - 1),
            minus_one: logs[order - one],
            zech,
            isa: Isa::selected()?,
        })
    }

    pub(super) fn order(&self) -> u64 {
        self.units() + 1
    }

    /// The number of units, which is the modulus of the exponents.
    #[inline]
    pub(super) fn units(&self) -> u64 {
        self.units.value
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = Log> + use<> {
        (0..self.order() as usize).map(Log::at_index)
    }

    /// g^exponent, for an exponent below 2^63.
    #[inline]
    pub(super) fn unit(&self, exponent: u64) -> Log {
        Log(self.units.reduce(exponent))
    }

    /// The image of a natural number, by doubling and adding.
    pub(super) fn natural(&self, n: u64) -> Log {
        let mut sum = Log::ZERO;
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            sum = self.add(sum, sum);
            if n >> bit & 1 == 1 {
                sum = self.add(sum, Log::ONE);
            }
        }
        sum
    }

    /// The remainder of an exponent below twice the number of units.
    #[inline]
    fn reduce_once(&self, exponent: u32) -> u32 {
        exponent.min(exponent.wrapping_sub(self.units() as u32))
    }

    #[inline]
    pub(super) fn mul(&self, a: Log, b: Log) -> Log {
        if a == Log::ZERO || b == Log::ZERO {
            return Log::ZERO;
        }
        Log(self.reduce_once(a.0 + b.0))
    }

    /// a / b, where b is not 0.
    #[inline]
    pub(super) fn div(&self, a: Log, b: Log) -> Log {
        if a == Log::ZERO {
            return Log::ZERO;
        }
        Log(self.reduce_once(a.0 + self.units() as u32 - b.0))
    }

    #[inline]
    pub(super) fn add(&self, a: Log, b: Log) -> Log {
        if a == Log::ZERO || b == Log::ZERO {
            return a.min(b);
        }
        self.mul(a.min(b), self.zech[a.0.abs_diff(b.0) as usize])
    }

    /// Adds to each sum its own product.
    pub(super) fn add_products(&self, sums: &mut [Log], factors: &[Log], others: &[Log]) {
        let pieces = sums
            .chunks_mut(PIECE)
            .zip(factors.chunks(PIECE))
            .zip(others.chunks(PIECE));
        for ((sums, factors), others) in pieces {
            self.isa.vectorised(
                #[inline(always)]
                || self.add_piece_of_products(sums, factors, others),
            );
        }
    }

    /// Only the look-ups are done one by one. The other two loops have no branch, and take vectors.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "an index compiles to vectors more surely"
    )]
    fn add_piece_of_products(&self, sums: &mut [Log], factors: &[Log], others: &[Log]) {
        let count = sums.len().min(factors.len()).min(others.len()).min(PIECE);
        let units = self.units() as u32;

        // g^i + g^j is g^i·(1 + g^(j-i)) for i ≤ j, and g^i·1 if the other term is 0.
        let mut differences = [0; PIECE];
        for i in 0..count {
            let term = product_of(factors[i].0, others[i].0, units);
            let low = term.min(sums[i].0);
            let high = term.max(sums[i].0);
            differences[i] = if high == Log::ZERO.0 {
                units
            } else {
                high - low
            };
            sums[i].0 = low;
        }

        let zech = self.zech.as_slice();
        for i in 0..count {
            differences[i] = zech[differences[i] as usize].0;
        }

        for i in 0..count {
            sums[i].0 = product_of(sums[i].0, differences[i], units);
        }
    }

    #[inline]
    pub(super) fn neg(&self, a: Log) -> Log {
        self.mul(a, self.minus_one)
    }

    /// a^n, for n below 2^32, with 0^0 = 1.
    #[inline]
    pub(super) fn pow(&self, a: Log, n: u64) -> Log {
        if a == Log::ZERO && n > 0 {
            return Log::ZERO;
        }
        self.unit(u64::from(a.0) * n)
    }
}

/// [`LogField::mul`] without a branch. Only the logarithm of 0 has its highest bit set.
#[inline(always)]
fn product_of(a: u32, b: u32, units: u32) -> u32 {
    let sum = a.wrapping_add(b);
    let ones_if_zero = ((a | b) as i32 >> 31) as u32;
    sum.min(sum.wrapping_sub(units)) | ones_if_zero
}

/// The first monic polynomial of this degree whose root generates the units. It has few terms.
fn primitive_polynomial(p: u64, degree: usize) -> Result<Poly<Gf>> {
    let k = Gf::new(p)?;
    if degree == 1 {
        return Ok(Poly::linear(&k, &k.primitive_element()));
    }

    let units = p.pow(degree as u32) - 1;
    let primes = prime_factors(units).into_iter().dedup().collect_vec();
    let is_primitive = |f: &Poly<Gf>| {
        let power = |exponent: u64| Poly::x(&k).pow_mod(&exponent.into(), f);
        power(units).is_one() && primes.iter().all(|prime| !power(units / prime).is_one())
    };

    // No binomial is primitive, so the search starts after them.
    let mut candidates = (p + 1..).map(|symbol| {
        let digits = (0..degree as u32).map(|i| k.integer((symbol / p.pow(i) % p) as i64));
        Poly::new(&k, digits.chain([k.one()]).collect())
    });
    let first = candidates.find(is_primitive);
    Ok(first.expect("every degree has a primitive polynomial"))
}

/// For each window of the sequence, read as a number in base p, the position where it starts.
fn logarithms_of_windows(primitive: &Poly<Gf>, budget: &Budget) -> Result<Vec<Log>> {
    let k = primitive.field();
    let p = Modulus::new(k.order());
    let degree = primitive.degree().expect("it is monic");
    let highest_place = p.value.pow(degree as u32 - 1);

    let lower_terms = primitive.coefficients()[..degree].iter();
    let factors = lower_terms.map(|c| k.symbol(k.neg(c))).enumerate();
    let taps = factors.filter(|&(_, factor)| factor != 0).collect_vec();

    let mut logs = vec![Log::ZERO; (highest_place * p.value) as usize];
    let mut sequence = [0; WINDOW];
    sequence[0] = 1;
    let mut window = highest_place;

    for i in 0..logs.len() - 1 {
        if i % ENTRIES_PER_CHECK == 0 {
            budget.proceed()?;
        }
        logs[window as usize] = Log(i as u32);

        let terms = taps.iter().map(|(j, c)| c * sequence[(i + j) % WINDOW]);
        let next = u64::from(p.reduce(terms.sum()));
        window = (window - sequence[i % WINDOW] * highest_place) * p.value + next;
        sequence[(i + degree) % WINDOW] = next;
    }
    Ok(logs)
}

/// The constant field K as a subfield of a [`LogField`].
pub(super) struct Embedding<'a> {
    k: Gf,
    pub(super) field: &'a LogField,
    image_of_generator: Log,
    /// The units of K are the powers of g^spacing.
    spacing: u64,
}

impl<'a> Embedding<'a> {
    pub(super) fn new(k: &Gf, field: &'a LogField) -> Self {
        let spacing = field.units() / (k.order() - 1);

        // The digits of a prime field's elements need no generator.
        let mut image_of_generator = Log::ONE;
        if k.absolute_degree() > 1 {
            let modulus = k.modulus().iter().map(|&c| field.natural(c)).collect_vec();
            let mut units = (0..k.order()).map(|i| field.unit(i * spacing));
            let root = units.find(|&x| field.evaluate(&modulus, x) == Log::ZERO);
            image_of_generator = root.expect("a modulus splits in every extension");
        }

        Self {
            k: *k,
            field,
            image_of_generator,
            spacing,
        }
    }

    pub(super) fn image(&self, c: Elem) -> Log {
        let digits = self.k.digits(c).into_iter();
        let digits = digits.map(|digit| self.field.natural(digit)).collect_vec();
        self.field.evaluate(&digits, self.image_of_generator)
    }

    /// The element of K with this image.
    pub(super) fn preimage(&self, image: Log) -> Elem {
        let k = &self.k;
        if image == Log::ZERO {
            return k.zero();
        }
        if image == Log::ONE {
            return k.one();
        }

        // Both are powers of g^spacing, and the exponent of a primitive element is invertible.
        let units = k.order() - 1;
        let primitive = k.primitive_element();
        let exponent = |x: Log| u64::from(x.0) / self.spacing;
        let inverse = exponent(self.image(primitive)).mod_inverse(units);
        let inverse = inverse.expect("the image generates the units of K");
        k.pow(&primitive, exponent(image) * inverse % units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::iproduct;

    #[test]
    fn a_subfield_keeps_its_sums_and_products() -> Result<()> {
        for (q, r) in [(2, 1), (2, 5), (4, 3), (7, 1), (7, 2), (9, 2), (27, 1)] {
            let k = Gf::new(q)?;
            let degree = k.absolute_degree() * r;
            let field = LogField::get(k.characteristic(), degree, &Budget::default())?;
            let embedding = Embedding::new(&k, &field);

            for (a, b) in iproduct!(k.elements(), k.elements().collect_vec()) {
                let [x, y] = [a, b].map(|c| embedding.image(c));
                assert_eq!(embedding.preimage(field.add(x, y)), k.add(&a, &b));
                assert_eq!(embedding.preimage(field.mul(x, y)), k.mul(&a, &b));
                assert_eq!(embedding.preimage(field.neg(x)), k.neg(&a));
            }
        }
        Ok(())
    }
}
