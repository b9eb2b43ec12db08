//! Exact products of integer polynomials, by number-theoretic transforms modulo 30-bit primes.
//!
//! The transform has constant geometry: every stage reads two halves and writes them interleaved.
//! The compiler vectorises that one loop, and it is compiled once per instruction set.

use super::{Isa, with_isa};
use crate::integer::pow_mod;
use std::sync::{Arc, Mutex, PoisonError};

/// Primes c · 2^22 + 1 below 2^30, with a primitive root of each.
pub(crate) const PRIMES: [(u32, u32); 6] = [
    (998_244_353, 3),
    (985_661_441, 3),
    (943_718_401, 7),
    (935_329_793, 3),
    (918_552_577, 5),
    (897_581_057, 3),
];

/// The longest transform.
pub(crate) const MAX_LENGTH: usize = 1 << 22;

/// Short periods of twiddles are repeated to this length, which is also half the shortest transform.
const RUN: usize = 64;

/// Multiplication by a constant modulo p < 2^31, with Shoup's precomputed quotient.
#[derive(Clone, Copy)]
pub(crate) struct Multiplier {
    value: u32,
    quotient: u32,
}

impl Multiplier {
    pub(crate) fn new(value: u64, p: u32) -> Self {
        let value = value % u64::from(p);
        Self {
            value: value as u32,
            quotient: ((value << 32) / u64::from(p)) as u32,
        }
    }

    /// The product in [0, 2p).
    #[inline(always)]
    fn lazy(self, x: u32, p: u32) -> u32 {
        let estimate = ((u64::from(x) * u64::from(self.quotient)) >> 32) as u32;
        x.wrapping_mul(self.value)
            .wrapping_sub(estimate.wrapping_mul(p))
    }

    /// The product in [0, p).
    #[inline(always)]
    pub(crate) fn times(self, x: u32, p: u32) -> u32 {
        correct(self.lazy(x, p), p)
    }
}

/// From [0, 2m) to [0, m).
#[inline(always)]
pub(crate) fn correct(x: u32, m: u32) -> u32 {
    x.min(x.wrapping_sub(m))
}

/// Roots of unity in bit-reversed order, after the short periods, each repeated to `RUN` entries.
struct Twiddles {
    values: Vec<u32>,
    quotients: Vec<u32>,
}

impl Twiddles {
    const SHORT: usize = RUN * RUN.ilog2() as usize;

    fn new(p: u32, generator: u64, length: usize) -> Self {
        let modulus = u64::from(p);
        let mut roots = vec![1];
        while roots.len() < length / 2 {
            let step = pow_mod(generator, (modulus - 1) / (4 * roots.len() as u64), modulus);
            roots.extend(roots.clone().iter().map(|root| root * step % modulus));
        }
        let short = (0..Self::SHORT).map(|i| roots[i % (1 << (i / RUN))]);
        let all = short
            .chain(roots.iter().copied())
            .map(|root| Multiplier::new(root, p));
        let (values, quotients) = all.map(|m| (m.value, m.quotient)).unzip();
        Self { values, quotients }
    }

    #[inline(always)]
    fn stage(&self, stage: u32) -> (&[u32], &[u32]) {
        let range = if 1 << stage < RUN {
            stage as usize * RUN..(stage as usize + 1) * RUN
        } else {
            Self::SHORT..Self::SHORT + (1 << stage)
        };
        (&self.values[range.clone()], &self.quotients[range])
    }
}

/// Transforms modulo one prime, of any length up to `length`.
pub(crate) struct Ntt {
    p: u32,
    length: usize,
    forward: Twiddles,
    backward: Twiddles,
}

impl Ntt {
    /// The length of a transform that holds `terms` coefficients.
    pub(crate) fn length_for(terms: usize) -> usize {
        terms.next_power_of_two().max(2 * RUN)
    }

    /// The tables for p with the primitive root `generator`; `length` must divide p - 1.
    pub(crate) fn get(p: u32, generator: u32, length: usize) -> Arc<Self> {
        static CACHE: Mutex<Vec<Arc<Ntt>>> = Mutex::new(Vec::new());
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache.iter().find(|ntt| ntt.p == p && ntt.length >= length) {
            return known.clone();
        }
        let inverse = pow_mod(generator.into(), u64::from(p) - 2, p.into());
        let (forward, backward) = (
            Twiddles::new(p, generator.into(), length),
            Twiddles::new(p, inverse, length),
        );
        let ntt = Arc::new(Self {
            p,
            length,
            forward,
            backward,
        });
        cache.retain(|other| other.p != p);
        cache.push(ntt.clone());
        ntt
    }

    /// The product of two polynomials in x and y, given as one vector in x per power of y.
    /// Entries are below p, and the vectors share one length, which the product wraps around.
    pub(crate) fn multiply(
        &self,
        isa: Isa,
        mut left: Vec<Vec<u32>>,
        mut right: Vec<Vec<u32>>,
    ) -> Vec<Vec<u32>> {
        let (p, length) = (self.p, left[0].len());
        let mut scratch = vec![0; length];
        let mut product = vec![vec![0u32; length]; left.len() + right.len() - 1];
        let inverse = (0..5).fold(1u32, |x, _| {
            x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))
        });
        // Montgomery's product divides by 2^32, and the two transforms multiply by the length.
        let scale = pow_mod(length as u64, u64::from(p) - 2, p.into()) << 32;
        let scale = Multiplier::new(scale, p);
        with_isa(
            isa,
            #[inline(always)]
            || {
                for data in left.iter_mut().chain(&mut right) {
                    self.forward(data, &mut scratch);
                }
                for (i, a) in left.iter().enumerate() {
                    for (j, b) in right.iter().enumerate() {
                        for ((sum, &a), &b) in product[i + j].iter_mut().zip(a).zip(b) {
                            let wide = u64::from(correct(a, 2 * p)) * u64::from(correct(b, 2 * p));
                            let multiple =
                                u64::from((wide as u32).wrapping_mul(inverse)) * u64::from(p);
                            let term = ((wide >> 32) as u32)
                                .wrapping_sub((multiple >> 32) as u32)
                                .wrapping_add(p);
                            *sum = correct(sum.wrapping_add(term), 2 * p);
                        }
                    }
                }
                for data in &mut product {
                    self.backward(data, &mut scratch);
                    for x in data {
                        *x = scale.times(*x, p);
                    }
                }
            },
        );
        product
    }

    /// Entries stay below 4p.
    #[inline(always)]
    fn forward(&self, data: &mut Vec<u32>, scratch: &mut Vec<u32>) {
        let (p, half) = (self.p, data.len() / 2);
        for stage in 0..data.len().ilog2() {
            let (values, quotients) = self.forward.stage(stage);
            let n = values.len();
            for at in (0..half).step_by(n) {
                let (low, high, quotients) =
                    (&data[at..][..n], &data[half + at..][..n], &quotients[..n]);
                let out = &mut scratch.as_chunks_mut::<2>().0[at..][..n];
                for i in 0..n {
                    let u = correct(low[i], 2 * p);
                    let v = Multiplier {
                        value: values[i],
                        quotient: quotients[i],
                    }
                    .lazy(high[i], p);
                    out[i] = [u.wrapping_add(v), u.wrapping_add(2 * p).wrapping_sub(v)];
                }
            }
            std::mem::swap(data, scratch);
        }
    }

    /// Entries stay below 2p.
    #[inline(always)]
    fn backward(&self, data: &mut Vec<u32>, scratch: &mut Vec<u32>) {
        let (p, half) = (self.p, data.len() / 2);
        for stage in (0..data.len().ilog2()).rev() {
            let (values, quotients) = self.backward.stage(stage);
            let n = values.len();
            let (lows, highs) = scratch.split_at_mut(half);
            for at in (0..half).step_by(n) {
                let (low, high, quotients) =
                    (&mut lows[at..][..n], &mut highs[at..][..n], &quotients[..n]);
                let pairs = &data.as_chunks::<2>().0[at..][..n];
                for i in 0..n {
                    let [u, v] = pairs[i];
                    low[i] = correct(u.wrapping_add(v), 2 * p);
                    high[i] = Multiplier {
                        value: values[i],
                        quotient: quotients[i],
                    }
                    .lazy(u.wrapping_add(2 * p).wrapping_sub(v), p);
                }
            }
            std::mem::swap(data, scratch);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integer::prime_factors;

    #[test]
    fn the_primes_have_the_stated_roots() {
        for (p, generator) in PRIMES.map(|(p, g)| (u64::from(p), u64::from(g))) {
            assert!(prime_factors(p) == [p] && (p - 1).is_multiple_of(MAX_LENGTH as u64));
            assert!(
                prime_factors(p - 1)
                    .iter()
                    .all(|r| pow_mod(generator, (p - 1) / r, p) != 1),
                "{p}"
            );
        }
    }
}
