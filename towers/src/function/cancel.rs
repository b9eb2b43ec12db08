//! The common factors of a fraction that are easy to see: monomials, and any factor of a
//! denominator in one variable. A gcd in several variables would cost more than it saves.

use fftower_algebra::{Field, Gf, MPoly, Monomial, Poly};
use std::collections::BTreeMap;

/// A gcd writes its operands out densely, which is not worth it for a sparse polynomial beyond this
/// degree.
const GREATEST_DENSE_DEGREE: u32 = 1 << 14;

pub(super) struct Fraction {
    pub(super) numerator: MPoly<Gf>,
    pub(super) denominator: MPoly<Gf>,
}

impl Fraction {
    /// The quotient with a monic denominator, less the common factors that are easy to see.
    pub(super) fn simplified(numerator: MPoly<Gf>, denominator: MPoly<Gf>) -> Self {
        let k = *numerator.field();
        let mut fraction = Self {
            numerator,
            denominator,
        };

        if fraction.numerator.is_zero() {
            fraction.denominator = MPoly::constant(&k, k.one());
        }
        if fraction.denominator.variable_count() > 0 {
            fraction.cancel_monomial();
        }
        if let [variable] = fraction.denominator.variables()[..] {
            fraction.cancel_gcd_in(variable);
        }
        fraction.make_denominator_monic(&k);
        fraction
    }

    fn cancel_monomial(&mut self) {
        let of_numerator = self.numerator.monomial_content();
        let common = of_numerator.gcd(&self.denominator.monomial_content());
        for part in [&mut self.numerator, &mut self.denominator] {
            *part = part.map_terms(|m, c| (m.over(&common).unwrap_or_default(), *c));
        }
    }

    /// Divides out the gcd, when the denominator has this variable only.
    fn cancel_gcd_in(&mut self, variable: usize) {
        let is_huge = |part: &MPoly<Gf>| part.degree_in(variable) > GREATEST_DENSE_DEGREE;
        if is_huge(&self.numerator) || is_huge(&self.denominator) {
            return;
        }

        let k = *self.numerator.field();
        let numerator = collect_in(&self.numerator, variable);
        let denominator = collect_in(&self.denominator, variable);

        let mut common = Poly::zero(&k);
        for coefficient in denominator.values().chain(numerator.values()) {
            common = common.gcd(coefficient);
            if common.is_one() {
                return;
            }
        }

        self.numerator = divided(&numerator, &common, variable);
        self.denominator = divided(&denominator, &common, variable);
    }

    fn make_denominator_monic(&mut self, k: &Gf) {
        let leading_term = self.denominator.terms().last();
        let scale = leading_term.and_then(|(_, c)| k.inv(c));
        let scale = scale.expect("a denominator is not 0");
        if scale != k.one() {
            self.numerator = self.numerator.scaled(&scale);
            self.denominator = self.denominator.scaled(&scale);
        }
    }
}

/// For each monomial in the other variables, its coefficient as a polynomial in one variable.
type Collected = BTreeMap<Monomial, Poly<Gf>>;

fn collect_in(polynomial: &MPoly<Gf>, variable: usize) -> Collected {
    let k = polynomial.field();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (monomial, c) in polynomial.terms() {
        let n = monomial.exponent(variable) as usize;
        let others = monomial.with_exponent(variable, 0);
        let group = groups.entry(others).or_default();
        group.resize(group.len().max(n + 1), k.zero());
        group[n] = *c;
    }

    let to_poly = |(others, coefficients)| (others, Poly::new(k, coefficients));
    groups.into_iter().map(to_poly).collect()
}

/// The quotient by a common factor of all the coefficients.
fn divided(collected: &Collected, factor: &Poly<Gf>, variable: usize) -> MPoly<Gf> {
    let mut terms = Vec::new();
    for (others, coefficient) in collected {
        let quotient = coefficient / factor;
        for (c, n) in quotient.coefficients().iter().zip(0..) {
            terms.push((others.with_exponent(variable, n), *c));
        }
    }
    MPoly::new(factor.field(), terms)
}

#[cfg(test)]
mod tests {
    use crate::examples::elliptic;

    #[test]
    fn only_a_denominator_in_one_variable_is_cancelled_in_full() {
        let variables = elliptic().variables();
        let x = &variables[0];
        let y = &variables[1];

        let easy = (x * (x + 1) * (y + x)) / (2 * x * (x + 1) * (x + 2));
        assert_eq!(easy.result().unwrap().to_string(), "(3*y + 3*x)/(x + 2)");

        let hard = (x * (y + x)) / (x * (y + x));
        assert_eq!(hard.result().unwrap().to_string(), "(y + x)/(y + x)");
    }
}
