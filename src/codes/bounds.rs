//! How a code stands to the classical bounds.

use super::code::Code;
use super::error::Result;
use fftower_towers::Limit;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use std::ops::Range;

/// The exact sum counts against the limit on integers with the size of q^n divided by this.
const BITS_PER_COUNTED_BIT: u128 = 4;

/// The rates that the asymptotic bounds give at a code's relative distance.
///
/// ```
/// use fftower::codes::{Code, CodeOptions};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(16)?, "x");
/// # let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
/// # let divisor = Divisor::from(curve.infinity()?).times(15)?;
/// // A Hermitian code of length 64 and dimension 10.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let bounds = code.asymptotic_bounds();
///
/// assert_eq!(bounds.rate, 10.0 / 64.0);
/// assert!(bounds.gilbert_varshamov < bounds.rate && bounds.rate < bounds.singleton);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
        if self.designed_distance() < 2 || self.dimension() == 0 {
            return Ok(false);
        }

        let n = self.length() as u64;
        let k = self.dimension() as u64;
        let d = self.designed_distance() as u64;
        let q = self.field().order();

        let bits = u128::from(n) * u128::from(q.ilog2());
        self.budget()
            .check(Limit::IntegerBits, bits / BITS_PER_COUNTED_BIT)?;

        let ball = Spheres::sum(n - 1, q, 0..d - 1);
        Ok(ball.sum >= ball.denominator * Natural::from(q).pow(n - k))
    }

    /// The rate beside the asymptotic bounds.
    pub fn asymptotic_bounds(&self) -> AsymptoticBounds {
        let n = self.length() as f64;
        let q = self.field().order();
        let delta = (self.designed_distance().max(1) as f64 / n).min(1.0);

        AsymptoticBounds {
            rate: self.dimension() as f64 / n,
            relative_distance: delta,
            singleton: 1.0 - delta,
            gilbert_varshamov: gilbert_varshamov_rate(q as f64, delta),
            tsfasman_vladut_zink: tsfasman_vladut_zink_rate(q, delta),
        }
    }
}

/// 1 - H_q(δ), with the q-ary entropy H_q.
fn gilbert_varshamov_rate(q: f64, delta: f64) -> f64 {
    if delta >= 1.0 - 1.0 / q {
        return 0.0;
    }

    let information = |p: f64| if p > 0.0 { -p * p.ln() } else { 0.0 };
    let entropy = (delta * (q - 1.0).ln() + information(delta) + information(1.0 - delta)) / q.ln();
    1.0 - entropy
}

/// 1 - δ - 1 / (√q - 1), if q is a square.
fn tsfasman_vladut_zink_rate(q: u64, delta: f64) -> Option<f64> {
    let root = q.isqrt();
    if root * root != q {
        return None;
    }
    Some((1.0 - delta - 1.0 / (root as f64 - 1.0)).max(0.0))
}

/// The sizes C(n, i)·(q-1)^i of some consecutive Hamming spheres, relative to the first of them.
struct Spheres {
    /// The sum of their sizes, over `denominator`.
    sum: Natural,
    /// The size of the sphere after the last, over `denominator`.
    next: Natural,
    denominator: Natural,
}

impl Spheres {
    /// Sums by binary splitting, so that the large products have factors of equal size.
    fn sum(n: u64, q: u64, radii: Range<u64>) -> Self {
        if radii.end - radii.start == 1 {
            // From radius i to i + 1, the size grows by (n - i)·(q - 1) / (i + 1).
            return Self {
                sum: radii.end.into(),
                next: Natural::from(n.saturating_sub(radii.start)) * Natural::from(q - 1),
                denominator: radii.end.into(),
            };
        }

        let middle = radii.start.midpoint(radii.end);
        let inner = Self::sum(n, q, radii.start..middle);
        let outer = Self::sum(n, q, middle..radii.end);
        Self {
            sum: inner.sum * &outer.denominator + &inner.next * outer.sum,
            next: inner.next * outer.next,
            denominator: inner.denominator * outer.denominator,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Spheres;

    #[test]
    fn the_ball_is_the_sum_of_its_spheres() {
        let ball = Spheres::sum(6, 8, 0..4);
        assert_eq!(
            ball.sum / ball.denominator,
            1u32 + 6 * 7 + 15 * 49 + 20 * 343
        );
    }
}
