//! Whether two curves of genus 1 are isomorphic.
//!
//! A translation takes any rational place to any other. So the curves are isomorphic exactly if
//! their Weierstrass equations are related by x = u²·x' + r and y = u³·y' + s·u²·x' + t. The
//! unknowns are found one after another, each among the roots of a polynomial.

use super::group::Weierstrass;
use crate::{Curve, Result};
use fftower_algebra::{Elem, Field, Gf, Poly};

/// Both curves have the genus 1 and the same field.
pub(crate) fn are_isomorphic(from: &Curve, to: &Curve) -> Result<bool> {
    let k = from.field();
    let ours = Weierstrass::of(from)?;
    let theirs = Weierstrass::of(to)?;

    // u¹²·Δ' = Δ.
    let power = Poly::monomial(k, theirs.discriminant(), 12);
    let scales = (&power - &Poly::constant(k, ours.discriminant())).roots();
    Ok(scales
        .iter()
        .any(|u| ours.is_translate_of(&theirs.scaled(u))))
}

impl Weierstrass<Gf> {
    /// The equation with u^i·a_i for each a_i.
    fn scaled(&self, u: &Elem) -> Self {
        let k = self.k;
        let times = |a: Elem, i: u64| k.mul(&a, &k.pow(u, i));
        Self {
            k,
            a1: times(self.a1, 1),
            a2: times(self.a2, 2),
            a3: times(self.a3, 3),
            a4: times(self.a4, 4),
            a6: times(self.a6, 6),
        }
    }

    /// The h and f of y² + h(x)·y = f(x).
    fn polynomials(&self) -> [Poly<Gf>; 2] {
        let k = &self.k;
        [
            Poly::new(k, vec![self.a3, self.a1]),
            Poly::new(k, vec![self.a6, self.a4, self.a2, k.one()]),
        ]
    }

    /// The polynomials 4x³ + b2·x² + 2·b4·x + b6 and 3x⁴ + b2·x³ + 3·b4·x² + 3·b6·x + b8. Their
    /// roots are the x of the points of the orders 2 and 3, so they move with x alone.
    fn division_polynomials(&self) -> [Poly<Gf>; 2] {
        let k = &self.k;
        let [h, f] = self.polynomials();
        let second = &h.pow(2) + &f.scaled(&k.integer(4));

        let half_of_the_curvature = Poly::new(k, vec![self.a2, k.integer(3)]);
        let slope = f.derivative();
        let mixed = &(&h * &slope).scaled(&self.a1) - &f.scaled(&k.mul(&self.a1, &self.a1));
        let third = &(&(&second * &half_of_the_curvature) - &slope.pow(2)) - &mixed;
        [second, third]
    }

    /// Δ = -b2²·b8 - 8·b4³ - 27·b6² + 9·b2·b4·b6.
    fn discriminant(&self) -> Elem {
        let k = &self.k;
        let [second, third] = self.division_polynomials();
        let b2 = second.coefficient(2);
        let b4 = k.add(&k.mul(&self.a1, &self.a3), &k.add(&self.a4, &self.a4));
        let b6 = second.coefficient(0);
        let b8 = third.coefficient(0);

        let terms = [
            (-1, [b2, b2, b8]),
            (-8, [b4; 3]),
            (-27, [b6, b6, k.one()]),
            (9, [b2, b4, b6]),
        ];
        let mut sum = k.zero();
        for (n, factors) in terms {
            let term = factors.iter().fold(k.integer(n), |term, b| k.mul(&term, b));
            sum = k.add(&sum, &term);
        }
        sum
    }

    /// Whether x + r and y + s·x + t, for some r, s and t, turn this equation into the other.
    fn is_translate_of(&self, other: &Self) -> bool {
        let k = &self.k;
        let which = usize::from(k.characteristic() == 2);
        let target = other.division_polynomials()[which].coefficient(0);
        let [other_h, other_f] = other.polynomials();

        for r in (&self.division_polynomials()[which] - &Poly::constant(k, target)).roots() {
            let x_plus_r = Poly::linear(k, &k.neg(&r));
            let [h, f] = self.polynomials().map(|p| p.compose(&x_plus_r));

            // With l = s·x + t, the new equation has h + 2l and f - h·l - l².
            let gap = &other_f - &f;
            let solve = |b, c| Poly::new(k, vec![c, b, k.one()]).roots();
            for s in solve(h.coefficient(1), gap.coefficient(2)) {
                for t in solve(h.coefficient(0), gap.coefficient(0)) {
                    let l = Poly::new(k, vec![t, s]);
                    if &h + &(&l + &l) == other_h && &f - &(&l * &(&h + &l)) == other_f {
                        return true;
                    }
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::{Curve, Result, are_isomorphic};
    use crate::Function;
    use crate::examples::line;
    use itertools::Itertools;

    #[test]
    fn the_classes_over_small_fields_are_as_many_as_is_known() -> Result<()> {
        // There are 2q + 1 over GF(2), 2q + 2 over GF(3), and 2q + 2 where q is 5 modulo 12.
        for (q, classes) in [(2, 5), (3, 8), (5, 12)] {
            let line = line(q);
            let x = &line.x();
            let mut representatives: Vec<Curve> = Vec::new();

            let constants = line
                .field()
                .elements()
                .map(|c| Function::constant(&line, c));
            let constants = constants.collect_vec();
            for a in std::iter::repeat_n(&constants, 5)
                .multi_cartesian_product()
                .step_by(q as usize / 4 * 10 + 1)
            {
                let right = x.power(3) + a[1] * x.power(2) + a[3] * x + a[4];
                let curve = line.adjoin("y", |y| y.power(2) + a[0] * x * y + a[2] * y - right);
                let Some(curve) = curve.ok().filter(|curve| curve.genus() == Ok(1)) else {
                    continue;
                };

                let is_same = |other: &&Curve| are_isomorphic(&curve, other) == Ok(true);
                match representatives.iter().find(is_same) {
                    Some(other) => assert_eq!(curve.count_places(1)?, other.count_places(1)?),
                    None => representatives.push(curve),
                }
            }
            assert_eq!(representatives.len(), classes, "over GF({q})");
        }
        Ok(())
    }
}
