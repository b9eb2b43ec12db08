//! How a code stands to the classical bounds.

use super::{Code, Result};
use fftower_towers::Limit;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

/// The rates that the asymptotic bounds give at a code's relative distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AsymptoticBounds {
    /// The code's own k / n.
    pub rate: f64,
    /// The designed distance over n.
    pub relative_distance: f64,
    /// No long code has a higher rate.
    pub singleton: f64,
    /// Random long codes reach this rate.
    pub gilbert_varshamov: f64,
    /// Codes on optimal towers reach this rate; stated for square orders only.
    pub tsfasman_vladut_zink: Option<f64>,
}

impl Code {
    /// Whether no code with this length, dimension and designed distance is promised by
    /// Varshamov's form of the bound: whether Σ C(n-1, i)·(q-1)^i over i ≤ d - 2 is at least
    /// q^(n-k). It implies that the code is beyond Gilbert's form too.
    pub fn beats_gilbert_varshamov(&self) -> Result<bool> {
        let (n, q) = (self.length() as u64, self.field().order());
        let Ok(terms @ 1..) = u64::try_from(self.designed_distance() - 1) else {
            return Ok(false);
        };
        if self.dimension() == 0 {
            return Ok(false);
        }
        // Binary splitting carries the factorials, which the limit leaves room for.
        self.curve().budget().check(
            Limit::IntegerBits,
            u128::from(n) * u128::from(q.ilog2()) / 4,
        )?;
        let [_, denominator, sum] = ball(n - 1, q - 1, 0, terms);
        Ok(sum >= denominator * Natural::from(q).pow(n - self.dimension() as u64))
    }

    /// The rate beside the asymptotic bounds.
    pub fn asymptotic_bounds(&self) -> AsymptoticBounds {
        let (n, q) = (self.length() as f64, self.field().order() as f64);
        let delta = (self.designed_distance().max(1) as f64 / n).min(1.0);
        let information = |p: f64| if p > 0.0 { -p * p.ln() } else { 0.0 };
        let entropy =
            (delta * (q - 1.0).ln() + information(delta) + information(1.0 - delta)) / q.ln();
        let root = self.field().order().isqrt();
        AsymptoticBounds {
            rate: self.dimension() as f64 / n,
            relative_distance: delta,
            singleton: 1.0 - delta,
            gilbert_varshamov: if delta < 1.0 - 1.0 / q {
                1.0 - entropy
            } else {
                0.0
            },
            tsfasman_vladut_zink: (root * root == self.field().order())
                .then(|| (1.0 - delta - 1.0 / (root as f64 - 1.0)).max(0.0)),
        }
    }
}

/// For the terms C(n, i)·x^i with `from` ≤ i < `to`, relative to the first of them: [p, d, s] such
/// that the next term is p / d and their sum is s / d.
fn ball(n: u64, x: u64, from: u64, to: u64) -> [Natural; 3] {
    if to - from == 1 {
        return [
            Natural::from(n.saturating_sub(from)) * Natural::from(x),
            to.into(),
            to.into(),
        ];
    }
    let middle = from.midpoint(to);
    let ([p, d, s], [next_p, next_d, next_s]) = (ball(n, x, from, middle), ball(n, x, middle, to));
    [&p * next_p, d * &next_d, s * next_d + p * next_s]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ball_is_the_sum_of_its_spheres() {
        let [_, denominator, sum] = super::ball(6, 7, 0, 4);
        assert_eq!(sum / denominator, 1u32 + 6 * 7 + 15 * 49 + 20 * 343);
    }
}
