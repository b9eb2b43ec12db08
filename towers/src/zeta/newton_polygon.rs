//! The Newton polygon of the L-polynomial: the lower convex hull of the points (i, v(a_i)), for the
//! p-adic valuation v with v(q) = 1. Its slopes are the valuations of the α_i.

use crate::{Curve, Result};
use fftower_algebra::{Field, FiniteField};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::{Natural, Rational};

/// A coefficient a_i that is not 0.
#[derive(Clone, Copy)]
struct Vertex {
    index: i64,
    /// The exponent of p in it.
    valuation: i64,
}

impl Vertex {
    fn slope_to(self, later: Self) -> Rational {
        Rational::from_signeds(later.valuation - self.valuation, later.index - self.index)
    }
}

impl Curve {
    /// The 2g slopes of the Newton polygon of the L-polynomial, in rising order.
    ///
    /// They lie between 0 and 1. As many are 0 as the p-rank says, and all are 1/2 exactly if the
    /// curve is supersingular.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(2)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) + y + line.x().power(7))?;
    /// let slopes: Vec<_> = curve.newton_polygon()?.iter().map(|s| s.to_string()).collect();
    /// assert_eq!(slopes, ["1/3", "1/3", "1/3", "2/3", "2/3", "2/3"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn newton_polygon(&self) -> Result<Vec<Rational>> {
        let k = self.field();
        let p = Natural::from(k.characteristic());

        let mut hull: Vec<Vertex> = Vec::new();
        for (a, index) in self
            .l_polynomial()?
            .iter()
            .zip(0..)
            .filter(|(a, _)| **a != 0)
        {
            self.budget().proceed()?;
            let valuation = without_powers(a.unsigned_abs_ref().clone(), &p).exponent;
            let next = Vertex { index, valuation };

            while matches!(hull[..], [.., u, v] if u.slope_to(v) >= v.slope_to(next)) {
                hull.pop();
            }
            hull.push(next);
        }

        let mut slopes = Vec::new();
        for (left, right) in hull.into_iter().tuple_windows() {
            let slope = left.slope_to(right) / Rational::from(k.absolute_degree());
            slopes.extend(vec![slope; (right.index - left.index) as usize]);
        }
        Ok(slopes)
    }
}

/// A number as rest·base^exponent, where the base does not divide the rest.
struct Factored {
    rest: Natural,
    exponent: i64,
}

/// It takes out the powers of base² first, so that a high exponent needs few divisions.
fn without_powers(n: Natural, base: &Natural) -> Factored {
    if !(&n).divisible_by(base) {
        return Factored {
            rest: n,
            exponent: 0,
        };
    }

    let Factored { mut rest, exponent } = without_powers(n / base, &(base * base));
    let mut exponent = 2 * exponent + 1;
    if (&rest).divisible_by(base) {
        rest /= base;
        exponent += 1;
    }
    Factored { rest, exponent }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exponent_is_found() {
        for exponent in 0..30 {
            let factored = without_powers((10 * 3u64.pow(exponent)).into(), &3u32.into());
            assert_eq!(factored.rest, 10u32);
            assert_eq!(factored.exponent, i64::from(exponent));
        }
    }
}
