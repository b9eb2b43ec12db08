//! Recognising a cyclic cover of the line: a curve y^m = f(x) with f squarefree and m prime to p.

use crate::{Curve, Limit};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Elem, Field, Gf, Poly};

/// The curve y^m = c·F(x), where F is monic and squarefree.
pub(super) struct Cover {
    pub(super) m: u64,
    pub(super) c: Elem,
    pub(super) monic: Poly<Gf>,
}

impl Cover {
    /// A model of the curve in that form, if its one step shows it.
    pub(super) fn of(curve: &Curve) -> Option<Self> {
        let [step] = curve.steps()[..] else {
            return None;
        };
        let k = curve.field();
        let m = step.degree();
        if m < 2 || (m as u64).is_multiple_of(k.characteristic()) {
            return None;
        }

        // The new y is a multiple of the old one, or in degree 2 completes the square.
        let coefficient = |i: usize| step.coefficients[i].to_poly(0);
        let lead = coefficient(m)?;
        let constant = coefficient(0)?;
        let f = if m == 2 {
            &coefficient(1)?.pow(2) - &(&lead * &constant).scaled(&k.integer(4))
        } else if step.coefficients[1..m].iter().all(|c| c.is_zero()) {
            let degree = constant.len() + lead.len() * (m - 1);
            curve.budget().check(Limit::Discriminant, degree).ok()?;
            -&(&constant * &lead.pow(m as u64 - 1))
        } else {
            return None;
        };

        // An m-th power moves into y.
        let mut monic = Poly::one(k);
        for (factor, multiplicity) in f.squarefree_decomposition() {
            match multiplicity % m {
                0 => {}
                1 => monic = &monic * &factor,
                _ => return None,
            }
        }

        Some(Self {
            m: m as u64,
            c: f.lead(),
            monic,
        })
    }

    /// The degree d of F.
    pub(super) fn degree(&self) -> usize {
        self.monic.degree().expect("it is monic")
    }

    /// The number of rational places at infinity over GF(q^r), for r = 1, …, count. They belong to
    /// the roots of z^gcd(m, d) = c.
    pub(super) fn points_at_infinity(&self, count: usize) -> Vec<usize> {
        let k = self.monic.field();
        let power = Poly::monomial(k, k.one(), gcd(self.m, self.degree() as u64) as usize);
        let factors = (&power - &Poly::constant(k, self.c)).factor();

        let points = |r: usize| {
            let degrees = factors.iter().filter_map(|(factor, _)| factor.degree());
            degrees.filter(|&d| r.is_multiple_of(d)).sum()
        };
        (1..=count).map(points).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Result;
    use crate::examples::line;

    #[test]
    fn a_square_is_completed_and_a_square_factor_dropped() -> Result<()> {
        // (2y + x)² = 3x²·(x⁴ + 5), and 3 is no square modulo 7.
        let line = line(7);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(2) + x * y + x.power(6))?;

        let cover = Cover::of(&curve).unwrap();
        assert_eq!(cover.monic.format("x"), "x^4 + 5");
        assert_eq!(cover.points_at_infinity(2), [0, 2]);

        let repeated = line.adjoin("y", |y| y.power(3) - x.power(2) * (x - 1) * (x - 2))?;
        assert!(Cover::of(&repeated).is_none());
        Ok(())
    }
}
