//! A Weierstrass model of a curve of genus 1, its twist, and their points.

use super::group::{Point, Weierstrass};
use crate::{Curve, Prime, Result};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly, Monomial, Poly, Rng};

impl Weierstrass<Gf> {
    /// A model of a curve of genus 1: its own equation, or the relation between the functions with
    /// poles of the orders 2 and 3 at a rational place.
    pub(super) fn of(curve: &Curve) -> Result<Self> {
        if let [equation] = curve.equations()[..]
            && let Some(model) = Self::from_equation(equation)
        {
            return Ok(model);
        }

        // Nearly q places are rational, so a fair share of the values of x have one.
        let k = curve.field();
        let mut rng = Rng::new(0);
        let mut prime = Prime::INFINITY;
        loop {
            curve.budget().proceed()?;
            if let Some(place) = curve
                .fibre(&prime)?
                .iter()
                .find(|place| place.is_rational())
            {
                let relations = place.presentation()?.relations;
                let model = Self::from_equation(&relations.polynomials()[0]);
                return Ok(model.expect("the pole orders are 2 and 3"));
            }
            prime = Prime::rational(k, k.random(&mut rng));
        }
    }

    /// An equation whose terms are y², x³ and some of less weight.
    fn from_equation(equation: &MPoly<Gf>) -> Option<Self> {
        let k = *equation.field();
        let terms = equation.terms();
        let coefficient = |i: u32, j: u32| {
            let term = terms.iter().find(|(m, _)| *m == Monomial::new(vec![i, j]));
            term.map_or(k.zero(), |&(_, c)| c)
        };
        if terms
            .iter()
            .any(|(monomial, _)| monomial.weight(&[2, 3]) > 6)
        {
            return None;
        }

        // If the monic equation has c·x³ on the right, then c·x and c·y are the new variables.
        let scale = k.inv(&coefficient(0, 2))?;
        let left = |i, j| k.mul(&coefficient(i, j), &scale);
        let right = |i| k.neg(&left(i, 0));
        let c = Some(right(3)).filter(|c| !k.is_zero(c))?;
        let model = Self {
            k,
            a1: left(1, 1),
            a2: right(2),
            a3: k.mul(&left(0, 1), &c),
            a4: k.mul(&right(1), &c),
            a6: k.mul(&right(0), &k.mul(&c, &c)),
        };
        Some(model.with_completed_square())
    }

    fn with_completed_square(self) -> Self {
        let k = self.k;
        match k.inv(&k.integer(4)) {
            Some(quarter) => Self {
                a1: k.zero(),
                a3: k.zero(),
                ..self.plus_square(quarter)
            },
            None => self,
        }
    }

    /// The equation with c·(a1·x + a3)² added on the right.
    fn plus_square(self, c: Elem) -> Self {
        let k = self.k;
        let square = Poly::new(&k, vec![self.a3, self.a1]).pow(2).scaled(&c);
        Self {
            a2: k.add(&self.a2, &square.coefficient(2)),
            a4: k.add(&self.a4, &square.coefficient(1)),
            a6: k.add(&self.a6, &square.coefficient(0)),
            ..self
        }
    }

    /// The quadratic twist, whose Frobenius map has the opposite trace.
    pub(super) fn twist(&self, rng: &mut Rng) -> Self {
        let k = self.k;
        let is_binary = k.characteristic() == 2;

        // z² + z = c or z² = c has no solution.
        let linear = if is_binary { k.one() } else { k.zero() };
        let c = loop {
            let c = k.random(rng);
            if quadratic(&k, linear, c).split_part().is_constant() {
                break c;
            }
        };

        if is_binary {
            return self.plus_square(c);
        }
        Self {
            a2: k.mul(&self.a2, &c),
            a4: k.mul(&self.a4, &k.pow(&c, 2)),
            a6: k.mul(&self.a6, &k.pow(&c, 3)),
            ..*self
        }
    }

    fn cubic(&self) -> Poly<Gf> {
        Poly::new(&self.k, vec![self.a6, self.a4, self.a2, self.k.one()])
    }

    /// Whether the number of points is even.
    pub(super) fn has_point_of_order_two(&self) -> bool {
        match self.k.characteristic() {
            2 => !self.k.is_zero(&self.a1),
            _ => !self.cubic().split_part().is_constant(),
        }
    }

    /// The curve must have an affine point.
    pub(super) fn random_point(&self, rng: &mut Rng) -> Point<Elem> {
        loop {
            let x = self.k.random(rng);
            let equation = quadratic(&self.k, self.linear_part(x), self.cubic().evaluate(&x));
            if let Some(&y) = equation.roots().first() {
                return Point::Affine { x, y };
            }
        }
    }
}

/// z² + b·z - c.
fn quadratic(k: &Gf, b: Elem, c: Elem) -> Poly<Gf> {
    Poly::new(k, vec![k.neg(&c), b, k.one()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn the_number_of_points_kills_the_curve_and_its_twist() -> Result<()> {
        let mut rng = Rng::new(1);
        for q in [64, 81, 101] {
            let line = line(q);
            let x = &line.x();
            let curve =
                line.adjoin("y", |y| 5 * y.power(2) + x * y + y + 7 * x.power(3) + x + 1)?;
            let count = curve.counted_points(1)? as i128;

            let model = Weierstrass::of(&curve)?;
            assert_eq!(model.has_point_of_order_two(), count % 2 == 0);
            for (model, order) in [
                (model, count),
                (model.twist(&mut rng), 2 * q as i128 + 2 - count),
            ] {
                let mut points = [(); 8].map(|()| model.random_point(&mut rng));
                let step = points[0];
                model.add_to_each(&mut points, step);
                assert!(
                    points
                        .iter()
                        .all(|&p| model.multiple(p, order) == Point::Infinity)
                );
            }
        }
        Ok(())
    }
}
