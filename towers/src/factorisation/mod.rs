//! The prime factors of a large integer, such as a class number. Every prime is proved.
//!
//! A number that fits a word is left to `malachite`. A larger one is split by trial division, by
//! taking roots, and by Lenstra's [`elliptic`] curves. It is proved prime by Pocklington's theorem:
//!
//! > Let F divide n - 1, with F² > n. Suppose that each prime ℓ of F has an a with a^(n-1) ≡ 1 and
//! > gcd(a^((n-1)/ℓ) - 1, n) = 1. Then n is prime.

mod elliptic;

use crate::{Budget, Error, Result};
use fftower_algebra::integer;
use itertools::Itertools;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, ModPow, ModSquare, Parity, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::{ExpressAsPower, Primes};

/// Primes below this are found by trial division.
const TRIAL_DIVISORS: u64 = 1 << 12;

/// A number goes to Pocklington's test once it is a strong probable prime to these bases.
const BASES: [u32; 4] = [2, 3, 5, 7];

/// A prime, with its exponent in some number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimeFactor {
    /// The prime.
    pub prime: Natural,
    /// How often it divides the number.
    pub exponent: u64,
}

impl PrimeFactor {
    pub(crate) fn power(&self) -> Natural {
        (&self.prime).pow(self.exponent)
    }
}

/// The prime factors of a positive number, in rising order. Each is proved to be prime.
///
/// ```
/// use fftower_towers::{Budget, factorise};
///
/// let factors = factorise(&360u32.into(), &Budget::default())?;
/// assert_eq!(factors.iter().map(|f| f.exponent).collect::<Vec<_>>(), [3, 2, 1]);
/// # Ok::<(), fftower_towers::Error>(())
/// ```
pub fn factorise(n: &Natural, budget: &Budget) -> Result<Vec<PrimeFactor>> {
    if *n == 0u32 {
        return Err(Error::Unsupported("0 has no factorisation".to_owned()));
    }

    let mut factoring = Factoring::new(n, budget);
    let mut primes = Vec::new();
    while let Some(prime) = factoring.next_prime()? {
        primes.push(prime);
    }

    let runs = primes.into_iter().sorted().dedup_with_count();
    let factor = |(count, prime)| PrimeFactor {
        prime,
        exponent: count as u64,
    };
    Ok(runs.map(factor).collect())
}

/// Whether a number is prime. Both answers are proved.
pub fn is_prime(n: &Natural, budget: &Budget) -> Result<bool> {
    match u64::try_from(n) {
        Ok(word) => Ok(word > 1 && integer::prime_factors(word) == [word]),
        Err(_) => Ok(n.odd() && passes_pocklington(n, budget)?),
    }
}

/// A factorisation under way, which gives the easy primes first.
struct Factoring<'a> {
    /// The product of both lists is what has not been given out.
    primes: Vec<u64>,
    unknown: Vec<Natural>,
    budget: &'a Budget,
}

impl<'a> Factoring<'a> {
    fn new(n: &Natural, budget: &'a Budget) -> Self {
        let mut primes = Vec::new();
        let mut rest = n.clone();
        if rest > u64::MAX {
            for prime in u64::primes_less_than(&TRIAL_DIVISORS) {
                while (&rest).divisible_by(Natural::from(prime)) {
                    rest /= Natural::from(prime);
                    primes.push(prime);
                }
            }
        }

        Self {
            primes,
            unknown: vec![rest],
            budget,
        }
    }

    /// The next prime, which comes as often as it divides the number.
    fn next_prime(&mut self) -> Result<Option<Natural>> {
        loop {
            if let Some(prime) = self.primes.pop() {
                return Ok(Some(prime.into()));
            }
            let Some(n) = self.unknown.pop() else {
                return Ok(None);
            };

            if let Ok(word) = u64::try_from(&n) {
                self.primes = integer::prime_factors(word);
            } else if let Some((root, exponent)) = n.express_as_power() {
                self.unknown.extend((0..exponent).map(|_| root.clone()));
            } else if passes_pocklington(&n, self.budget)? {
                return Ok(Some(n));
            } else {
                let factor = elliptic::proper_factor(&n, self.budget)?;
                self.unknown.extend([n / &factor, factor]);
            }
        }
    }
}

/// Pocklington's test, for an odd number that does not fit a word.
fn passes_pocklington(n: &Natural, budget: &Budget) -> Result<bool> {
    if !BASES.iter().all(|&a| is_strong_probable_prime(n, a)) {
        return Ok(false);
    }

    let below = n - Natural::ONE;
    let mut factoring = Factoring::new(&below, budget);
    let mut factored = Natural::ONE;
    while (&factored).pow(2) <= *n {
        let prime = factoring.next_prime()?.expect("(n - 1)² is above n");
        let exponent = &below / &prime;

        // For a prime n, most bases serve. For another, most fail the strong test.
        for a in 2.. {
            budget.proceed()?;
            if !is_strong_probable_prime(n, a) {
                return Ok(false);
            }
            let power = Natural::from(a).mod_pow(&exponent, n);
            if (power - Natural::ONE).gcd(n) == 1u32 {
                break;
            }
        }
        factored *= prime;
    }
    Ok(true)
}

/// The test of Miller and Rabin. It implies a^(n-1) ≡ 1, and every prime passes it.
fn is_strong_probable_prime(n: &Natural, a: u32) -> bool {
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().expect("n is above 1");

    let mut power = Natural::from(a).mod_pow(&minus_one >> twos, n);
    if power == 1u32 {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = power.mod_square(n);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factors(n: &Natural) -> String {
        let factors = factorise(n, &Budget::default()).unwrap();
        let powers = factors
            .iter()
            .map(|f| format!("{}^{}", f.prime, f.exponent));
        powers.format(" ").to_string()
    }

    fn mersenne(exponent: u64) -> Natural {
        (Natural::ONE << exponent) - Natural::ONE
    }

    #[test]
    fn numbers_of_mersenne_are_factored_or_proved_prime() {
        assert_eq!(factors(&mersenne(1)), "");
        assert_eq!(factors(&mersenne(67)), "193707721^1 761838257287^1");
        assert_eq!(factors(&mersenne(89)), format!("{}^1", mersenne(89)));

        let square = (mersenne(61) * Natural::from(6u32)).pow(2);
        assert_eq!(factors(&square), format!("2^2 3^2 {}^2", mersenne(61)));
    }

    #[test]
    fn a_strong_pseudoprime_to_the_first_bases_is_split() {
        let n = Natural::from(399_165_290_221u64) * Natural::from(798_330_580_441u64);
        assert!(BASES.iter().all(|&a| is_strong_probable_prime(&n, a)));
        assert_eq!(factors(&n), "399165290221^1 798330580441^1");
    }
}
