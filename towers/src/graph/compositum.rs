//! The compositum of two branches of one tower.

use super::{Edge, ExtensionGraph};
use crate::{Curve, Error, Result};
use fftower_algebra::{Gf, MPoly, Monomial};

impl ExtensionGraph {
    /// The field that two branches of one tower generate: the steps of `right` above their common
    /// part, put on top of `left`. They must stay irreducible there.
    pub fn compositum(&mut self, left: &Curve, right: &Curve) -> Result<Curve> {
        let level_pairs = left.levels().into_iter().zip(right.levels());
        let shared = level_pairs.take_while(|(a, b)| a == b).count();
        if shared == 0 {
            let objects = "the two branches start from different rational fields, so they";
            return Err(Error::DifferentCurves(objects));
        }
        if right.extends(left) {
            self.insert(right);
            return Ok(right.clone());
        }
        if left.extends(right) {
            self.insert(left);
            return Ok(left.clone());
        }

        // The shared variables keep their numbers, and the others of `right` follow those of
        // `left`.
        let own_variables = right.height() + 1 - shared;
        let moved = (left.height() + 1..).take(own_variables);
        let numbers: Vec<usize> = (0..shared).chain(moved).collect();

        let mut top = left.clone();
        for step in &right.steps()[shared - 1..] {
            let name = &right.names()[step.variable];
            top = extend_by_disjoint(&top, name, &renumbered(&step.equation, &numbers))?;
        }

        let variables = top.variables();
        let images = numbers.iter().map(|&i| variables[i].clone()).collect();
        let degree = top.degree() / right.degree();
        self.embed(Edge::with_images(right, &top, images, degree));
        Ok(top)
    }
}

/// The extension by a step from another branch, over which it was irreducible.
fn extend_by_disjoint(curve: &Curve, name: &str, equation: &MPoly<Gf>) -> Result<Curve> {
    match curve.extend_polynomial(name, equation) {
        Err(Error::Reducible) => Err(Error::Unsupported(format!(
            "the equation of `{name}` is reducible over the other branch: \
             the two are not linearly disjoint"
        ))),
        other => other,
    }
}

/// The polynomial with variable `numbers[i]` in place of variable i.
fn renumbered(polynomial: &MPoly<Gf>, numbers: &[usize]) -> MPoly<Gf> {
    polynomial.map_terms(|monomial, c| {
        let mut image = Monomial::default();
        for (&number, &exponent) in numbers.iter().zip(monomial.exponents()) {
            image = image.with_exponent(number, exponent);
        }
        (image, *c)
    })
}
