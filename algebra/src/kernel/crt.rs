//! The Chinese remainder theorem for many integers at once, by Garner's algorithm.
//!
//! An integer below q₀·q₁·q₂⋯ has *mixed-radix digits* dᵢ < qᵢ, with
//!
//! x = d₀ + d₁·q₀ + d₂·q₀·q₁ + ⋯.
//!
//! Each digit follows from x mod qᵢ and the digits before it, and the sum can then be taken modulo
//! any p. So x itself, which may have 180 bits, is never formed. For k primes, each integer costs
//! about k²/2 products of words.

use super::Machine;
use super::modular::{Shoup, reduce_once};
use super::ntt::NttPrime;
use crate::integer::{inv_mod, mul_mod};

/// [`MixedRadix::modulo_small`] takes the moduli below this.
pub(crate) const SMALL_LIMIT: u64 = 1 << 31;

/// A list of integers, by their mixed-radix digits.
pub(crate) struct MixedRadix<'a> {
    machine: Machine,
    radices: &'a [NttPrime],
    /// For each radix, that digit of every integer.
    digits: Vec<Vec<u32>>,
}

impl<'a> MixedRadix<'a> {
    /// `residues[i]` lists the integers modulo `primes[i]`. No prime may be twice another, or more.
    pub(crate) fn from_residues(
        machine: Machine,
        primes: &'a [NttPrime],
        mut residues: Vec<Vec<u32>>,
    ) -> Self {
        for (i, prime) in primes.iter().enumerate() {
            let (known, unknown) = residues.split_at_mut(i);
            for (digits, radix) in known.iter().zip(primes) {
                drop_digit(
                    machine,
                    &mut unknown[0],
                    prime.modulus,
                    digits,
                    radix.modulus,
                );
            }
        }
        Self {
            machine,
            radices: primes,
            digits: residues,
        }
    }

    /// The integers modulo p < [`SMALL_LIMIT`].
    pub(crate) fn modulo_small(&self, p: u32) -> Vec<u32> {
        let mut sums = vec![0u32; self.digits[0].len()];
        for (digits, place_value) in self.digits.iter().zip(self.place_values(p.into())) {
            let place_value = Shoup::new(place_value, p);
            let sums = &mut sums[..];
            self.machine.vectorised(
                #[inline(always)]
                move || {
                    for (sum, &digit) in sums.iter_mut().zip(digits) {
                        let term = place_value.times(digit, p);
                        *sum = reduce_once(sum.wrapping_add(term), p);
                    }
                },
            );
        }
        sums
    }

    /// The integers modulo p < 2^63.
    pub(crate) fn modulo_large(&self, p: u64) -> Vec<u64> {
        let mut sums = vec![0; self.digits[0].len()];
        for (digits, place_value) in self.digits.iter().zip(self.place_values(p)) {
            for (sum, &digit) in sums.iter_mut().zip(digits) {
                let total = *sum + mul_mod(digit.into(), place_value, p);
                *sum = total.min(total.wrapping_sub(p));
            }
        }
        sums
    }

    /// 1, q₀, q₀·q₁, … modulo p.
    fn place_values(&self, p: u64) -> Vec<u64> {
        let mut values = Vec::with_capacity(self.radices.len());
        let mut value = 1;
        for radix in self.radices {
            values.push(value);
            value = mul_mod(value, radix.modulus.into(), p);
        }
        values
    }
}

/// Replaces each x by (x - its lowest digit) / radix, modulo q.
fn drop_digit(machine: Machine, residues: &mut [u32], q: u32, digits: &[u32], radix: u32) {
    let inverse = Shoup::new(inv_mod(radix.into(), q.into()), q);
    machine.vectorised(
        #[inline(always)]
        move || {
            for (residue, &digit) in residues.iter_mut().zip(digits) {
                let difference = residue.wrapping_add(2 * q).wrapping_sub(digit);
                *residue = inverse.times(difference, q);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Isa;
    use crate::kernel::ntt::PRIMES;

    #[test]
    fn an_integer_of_80_bits_from_three_residues() {
        let x = 10u128.pow(24) + 7;
        let primes = &PRIMES[..3];
        let residue = |prime: &NttPrime| vec![(x % u128::from(prime.modulus)) as u32];

        let machine = Isa::Portable.machine().unwrap();
        let integers =
            MixedRadix::from_residues(machine, primes, primes.iter().map(residue).collect());
        assert_eq!(integers.modulo_small(1000), [7]);
        assert_eq!(integers.modulo_large(10u64.pow(18) - 1), [1_000_007]);
    }
}
