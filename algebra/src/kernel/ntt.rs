//! Products of polynomials modulo a 30-bit prime, by number-theoretic transforms.
//!
//! # The transform
//!
//! A polynomial modulo x^(2h) - w² is the same as its two residues modulo x^h - w and x^h + w.
//! For f = low + x^h·high, they are low + w·high and low - w·high: a *butterfly* with the *twiddle*
//! w. Starting from x^n - 1, log₂ n rounds of this leave the values at the n-th roots of unity,
//! where a product is taken entry by entry. The cost is (n/2)·log₂ n butterflies.
//!
//! # The layout
//!
//! After r rounds the 2^r residues are interleaved: coefficient j of residue i is at j·2^r + i. So
//! every round reads the two halves of the data, and writes its results alternately. This *constant
//! geometry* leaves one simple loop, which the compiler vectorises for each instruction set.
//!
//! Entries are reduced only as far as the next step needs: below 4p on the way forward, and below
//! 2p on the way back. That is why p < 2^30.

use super::Machine;
use super::modular::{Montgomery, Shoup, reduce_once};
use crate::integer::{inv_mod, pow_mod};
use std::sync::{Arc, Mutex, PoisonError};

/// A prime below [`Self::LIMIT`], with a primitive root. It has transforms of each length that
/// divides `modulus - 1`.
#[derive(Clone, Copy)]
pub(crate) struct NttPrime {
    pub(crate) modulus: u32,
    pub(crate) primitive_root: u32,
}

impl NttPrime {
    pub(crate) const LIMIT: u64 = 1 << 30;

    const fn new(modulus: u32, primitive_root: u32) -> Self {
        Self {
            modulus,
            primitive_root,
        }
    }

    /// Any 32 bits, made small enough for [`Ntt::multiply`]. Unless they are below 4p already, this
    /// needs p > 2^29.
    #[inline(always)]
    pub(crate) fn reduce_lazily(self, x: u32) -> u32 {
        reduce_once(x, 4 * self.modulus)
    }
}

/// Primes of the form c·2^22 + 1.
pub(crate) const PRIMES: [NttPrime; 6] = [
    NttPrime::new(998_244_353, 3),
    NttPrime::new(985_661_441, 3),
    NttPrime::new(943_718_401, 7),
    NttPrime::new(935_329_793, 3),
    NttPrime::new(918_552_577, 5),
    NttPrime::new(897_581_057, 3),
];

/// Each of the [`PRIMES`] has a logarithm above this.
pub(crate) const BITS_PER_PRIME: f64 = 29.7;

/// The longest transform that all of the [`PRIMES`] have.
pub(crate) const MAX_LENGTH: usize = 1 << 22;

/// The inner loop does at least this many butterflies, so that it fills the vectors.
const MIN_RUN: usize = 64;

/// A polynomial in x and y, as one vector of coefficients in x for each power of y.
pub(crate) type Bivariate = Vec<Vec<u32>>;

/// Transforms modulo one prime, of any length up to `max_length`.
pub(crate) struct Ntt {
    p: u32,
    max_length: usize,
    forward: Twiddles,
    backward: Twiddles,
}

impl Ntt {
    /// The length of a transform that holds `terms` coefficients.
    pub(crate) fn length_for(terms: usize) -> usize {
        terms.next_power_of_two().max(2 * MIN_RUN)
    }

    /// The tables for transforms of this length. The longest ones for each prime are kept.
    pub(crate) fn get(prime: NttPrime, length: usize) -> Arc<Self> {
        static CACHE: Mutex<Vec<Arc<Ntt>>> = Mutex::new(Vec::new());
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);

        if let Some(index) = cache.iter().position(|ntt| ntt.p == prime.modulus) {
            if cache[index].max_length >= length {
                return cache[index].clone();
            }
            cache.remove(index);
        }

        let ntt = Arc::new(Self::new(prime, length));
        cache.push(ntt.clone());
        ntt
    }

    fn new(prime: NttPrime, max_length: usize) -> Self {
        let p = prime.modulus;
        let root = u64::from(prime.primitive_root);
        Self {
            p,
            max_length,
            forward: Twiddles::new(p, root, max_length),
            backward: Twiddles::new(p, inv_mod(root, p.into()), max_length),
        }
    }

    /// The product modulo p and x^n - 1, where n is the length that all the vectors share.
    ///
    /// The factors' entries must be below 4p, and those of the product are below p. The transform
    /// is in x alone; the degree in y is small, and gets the schoolbook product.
    pub(crate) fn multiply(
        &self,
        machine: Machine,
        mut left: Bivariate,
        mut right: Bivariate,
    ) -> Bivariate {
        let p = self.p;
        let length = left[0].len();
        let mut scratch = vec![0; length];
        let mut product = vec![vec![0; length]; left.len() + right.len() - 1];

        // Montgomery's product divides by 2^32, and the two transforms multiply by the length.
        let montgomery = Montgomery::new(p);
        let scale = Shoup::new(inv_mod(length as u64, p.into()) << 32, p);

        machine.vectorised(
            #[inline(always)]
            || {
                for data in left.iter_mut().chain(&mut right) {
                    self.evaluate(data, &mut scratch);
                }
                for (i, a) in left.iter().enumerate() {
                    for (j, b) in right.iter().enumerate() {
                        self.add_pointwise_product(montgomery, &mut product[i + j], a, b);
                    }
                }
                for data in &mut product {
                    self.interpolate(data, &mut scratch);
                    for entry in data {
                        *entry = scale.times(*entry, p);
                    }
                }
            },
        );
        product
    }

    /// From coefficients to values. Entries stay below 4p.
    #[inline(always)]
    fn evaluate(&self, data: &mut Vec<u32>, scratch: &mut Vec<u32>) {
        let p = self.p;
        let half = data.len() / 2;

        for round in 0..data.len().ilog2() {
            let twiddles = self.forward.of_round(round);
            let run = twiddles.len();
            for start in (0..half).step_by(run) {
                let lows = &data[start..][..run];
                let highs = &data[half + start..][..run];
                let pairs = &mut scratch.as_chunks_mut().0[start..][..run];
                for i in 0..run {
                    let low = reduce_once(lows[i], 2 * p);
                    let twisted = twiddles.get(i).times_lazily(highs[i], p);
                    pairs[i] = [low.wrapping_add(twisted), difference(low, twisted, p)];
                }
            }
            std::mem::swap(data, scratch);
        }
    }

    /// `sums += a · b / 2^32`, entry by entry. The factors are below 4p, and the sums below 2p.
    #[inline(always)]
    fn add_pointwise_product(
        &self,
        montgomery: Montgomery,
        sums: &mut [u32],
        a: &[u32],
        b: &[u32],
    ) {
        let twice_p = 2 * self.p;
        for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(b) {
            let term = montgomery.product(reduce_once(a, twice_p), reduce_once(b, twice_p));
            *sum = reduce_once(sum.wrapping_add(term), twice_p);
        }
    }

    /// Undoes [`Self::evaluate`], but for a factor 2 in each round. Entries stay below 2p.
    #[inline(always)]
    fn interpolate(&self, data: &mut Vec<u32>, scratch: &mut Vec<u32>) {
        let p = self.p;
        let half = data.len() / 2;

        for round in (0..data.len().ilog2()).rev() {
            let twiddles = self.backward.of_round(round);
            let run = twiddles.len();
            let (low_half, high_half) = scratch.split_at_mut(half);
            for start in (0..half).step_by(run) {
                let lows = &mut low_half[start..][..run];
                let highs = &mut high_half[start..][..run];
                let pairs = &data.as_chunks().0[start..][..run];
                for i in 0..run {
                    let [u, v] = pairs[i];
                    lows[i] = reduce_once(u.wrapping_add(v), 2 * p);
                    highs[i] = twiddles.get(i).times_lazily(difference(u, v, p), p);
                }
            }
            std::mem::swap(data, scratch);
        }
    }
}

/// a - b modulo p, from [0, 2p) to [0, 4p).
#[inline(always)]
fn difference(a: u32, b: u32, p: u32) -> u32 {
    a.wrapping_add(2 * p).wrapping_sub(b)
}

/// The twiddles of every round, each with its quotient for [`Shoup`]'s product.
///
/// Round r runs cyclically through the first 2^r roots of unity in bit-reversed order. The lists
/// start with the short rounds, each repeated to [`MIN_RUN`] entries. The roots themselves follow.
struct Twiddles {
    values: Vec<u32>,
    quotients: Vec<u32>,
}

impl Twiddles {
    const SHORT_ROUNDS: u32 = MIN_RUN.ilog2();

    fn new(p: u32, primitive_root: u64, length: usize) -> Self {
        let roots = bit_reversed_roots(p.into(), primitive_root, length / 2);

        let mut entries = Vec::new();
        for round in 0..Self::SHORT_ROUNDS {
            entries.extend(roots[..1 << round].iter().cycle().take(MIN_RUN));
        }
        entries.extend_from_slice(&roots);

        let prepared = entries.into_iter().map(|root| Shoup::new(root, p));
        let (values, quotients) = prepared.map(|root| (root.value, root.quotient)).unzip();
        Self { values, quotients }
    }

    #[inline(always)]
    fn of_round(&self, round: u32) -> RoundTwiddles<'_> {
        let start = round.min(Self::SHORT_ROUNDS) as usize * MIN_RUN;
        let len = MIN_RUN.max(1 << round);
        RoundTwiddles {
            values: &self.values[start..][..len],
            quotients: &self.quotients[start..][..len],
        }
    }
}

/// One period of a round's twiddles.
#[derive(Clone, Copy)]
struct RoundTwiddles<'a> {
    values: &'a [u32],
    quotients: &'a [u32],
}

impl RoundTwiddles<'_> {
    #[inline(always)]
    fn len(self) -> usize {
        self.values.len()
    }

    #[inline(always)]
    fn get(self, i: usize) -> Shoup {
        Shoup {
            value: self.values[i],
            quotient: self.quotients[i],
        }
    }
}

/// The first `count` powers of a root of unity of order 2·`count`, with the bits of the exponents
/// reversed. Such a list is the start of every longer one.
fn bit_reversed_roots(p: u64, primitive_root: u64, count: usize) -> Vec<u64> {
    let mut roots = vec![1];
    while roots.len() < count {
        let known = roots.len();
        let finer_root = pow_mod(primitive_root, (p - 1) / (4 * known as u64), p);
        for i in 0..known {
            roots.push(roots[i] * finer_root % p);
        }
    }
    roots
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Isa;
    use crate::integer::prime_factors;

    #[test]
    fn the_primes_are_as_stated() {
        for prime in PRIMES {
            let p = u64::from(prime.modulus);
            assert_eq!(prime_factors(p), [p]);
            assert!(p < NttPrime::LIMIT && (p as f64).log2() > BITS_PER_PRIME);
            assert!((p - 1).is_multiple_of(MAX_LENGTH as u64));
            for r in prime_factors(p - 1) {
                assert_ne!(pow_mod(prime.primitive_root.into(), (p - 1) / r, p), 1);
            }
        }
    }

    #[test]
    fn roots_of_unity_modulo_17() {
        // 3² = 9 has order 8, and its powers with the exponents 0, 2, 1, 3 are these.
        assert_eq!(bit_reversed_roots(17, 3, 4), [1, 13, 9, 15]);
    }

    #[test]
    fn a_product_wraps_around() {
        let length = Ntt::length_for(1);
        let polynomial = |terms: &[(usize, u32)]| {
            let mut coefficients = vec![0; length];
            for &(exponent, coefficient) in terms {
                coefficients[exponent] = coefficient;
            }
            vec![coefficients]
        };

        // (2 + 3x)(5 + 7/x) = 31 + 15x + 14/x.
        for isa in Isa::available() {
            let product = Ntt::get(PRIMES[0], length).multiply(
                isa.machine().unwrap(),
                polynomial(&[(0, 2), (1, 3)]),
                polynomial(&[(0, 5), (length - 1, 7)]),
            );
            assert_eq!(product, polynomial(&[(0, 31), (1, 15), (length - 1, 14)]));
        }
    }
}
