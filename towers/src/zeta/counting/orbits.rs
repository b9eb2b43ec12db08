//! The orbits of the Frobenius map x ↦ x^q on a [`LogField`](super::logarithms::LogField) of order q^r.
//!
//! The map multiplies a logarithm by q modulo q^r - 1, which rotates its r digits in base q. So the
//! least logarithm of an orbit is a *necklace*: a string that no rotation makes smaller. The
//! algorithm of Fredricksen, Kessler and Maiorana lists those in order, by stepping through the
//! *prenecklaces*, which are the beginnings of longer necklaces. It takes a few steps for each
//! orbit, and never looks at its other members.

use super::logarithms::Log;
use std::ops::Range;

/// The conjugates of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Orbit {
    pub(super) least: Log,
    pub(super) size: u64,
}

/// A prenecklace. It repeats its first `period` digits, and is a necklace if it does so exactly.
struct Prenecklace {
    q: u64,
    /// From the highest down.
    digits: Vec<u64>,
    period: usize,
}

/// The orbits whose least logarithms lie in a range below q^r. The number q^r - 1 stands for 0.
pub(super) fn orbits(q: u64, r: usize, logarithms: Range<u64>) -> Vec<Orbit> {
    let of_zero = q.pow(r as u32) - 1;
    let mut string = Prenecklace::at_least(logarithms.start, q, r);

    let mut orbits = Vec::new();
    loop {
        let number = string.number();
        if number >= logarithms.end {
            return orbits;
        }
        if number == of_zero {
            orbits.push(Orbit {
                least: Log::ZERO,
                size: 1,
            });
            return orbits;
        }

        if string.period == r || r.is_multiple_of(string.period) {
            orbits.push(Orbit {
                least: Log(number as u32),
                size: string.period as u64,
            });
        }
        string.advance();
    }
}

impl Prenecklace {
    /// The least one from this number on.
    fn at_least(number: u64, q: u64, r: usize) -> Self {
        let digits = (0..r as u32).rev().map(|place| number / q.pow(place) % q);
        let mut string = Self {
            q,
            digits: digits.collect(),
            period: 1,
        };

        for i in 1..r {
            let repeated = string.digits[i - string.period];
            if string.digits[i] > repeated {
                string.period = i + 1;
            } else if string.digits[i] < repeated {
                string.repeat_period();
                break;
            }
        }
        string
    }

    /// Steps to the next one. The last, whose digits are all q - 1, has none.
    #[inline]
    fn advance(&mut self) {
        let last = self.digits.iter().rposition(|&digit| digit + 1 < self.q);
        let last = last.expect("a digit can grow");

        self.digits[last] += 1;
        self.period = last + 1;
        self.repeat_period();
    }

    #[inline]
    fn repeat_period(&mut self) {
        for i in self.period..self.digits.len() {
            self.digits[i] = self.digits[i - self.period];
        }
    }

    #[inline]
    fn number(&self) -> u64 {
        self.digits
            .iter()
            .fold(0, |number, digit| number * self.q + digit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;

    #[test]
    fn the_orbits_are_those_of_multiplying_by_q() {
        for (q, r) in [(2u64, 1), (2, 6), (3, 4), (4, 3), (7, 1), (5, 2)] {
            let units = q.pow(r) - 1;

            let mut expected = Vec::new();
            for n in 0..units {
                let conjugates = (0..r).map(|i| n * q.pow(i) % units).unique().collect_vec();
                if conjugates.iter().all(|&other| other >= n) {
                    expected.push(Orbit {
                        least: Log(n as u32),
                        size: conjugates.len() as u64,
                    });
                }
            }
            expected.push(Orbit {
                least: Log::ZERO,
                size: 1,
            });

            for cut in 0..=units {
                let pieces = [0..cut, cut..units + 1].map(|range| orbits(q, r as usize, range));
                assert_eq!(pieces.concat(), expected, "{q}^{r}, cut at {cut}");
            }
        }
    }
}
