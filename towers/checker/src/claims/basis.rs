//! `basis(G)`: the functions lie in L(G), are as many as its dimension, and are independent.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::{Result, Step};
use crate::polynomial::{Fraction, Polynomial};
use crate::space::AtInfinity;
use crate::statement::Wording;
use fftower_algebra::{MPoly, Matrix, Poly};
use std::collections::BTreeMap;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let query = curve.tower.read_divisor(question.only_argument()?)?;
    let functions = question.claimed_functions(curve)?;
    let divisor = curve.divisor(&query)?;
    let dimension = curve.dimension(question.part, "G", &divisor)?;

    for function in &functions {
        curve.check_member(function, &divisor, AtInfinity::Slack(0))?;
    }

    let count = functions.len();
    if count as i64 != dimension {
        return Step::Spanning.fails(format!(
            "{count} functions are listed, and the dimension is {dimension}"
        ));
    }
    if !are_independent(curve, &over_common_denominator(curve, &functions)?)? {
        return Step::Spanning.fails("the functions are dependent");
    }

    let subject = wording.divisor_subject(question.name_of(0), &query, &divisor);
    let basis = wording.functions(&functions)?;
    Ok(Finding {
        statement: format!(
            "The Riemann-Roch space of `{}` has the basis `[{}]`.",
            subject.introduced,
            basis.join(", ")
        ),
        arguments: subject.short,
        value: Answer::Functions(basis),
    })
}

/// The numerators of functions in normal form, over their least common denominator.
fn over_common_denominator(curve: &Curve, functions: &[Fraction]) -> Result<Vec<Polynomial>> {
    let mut denominators = Vec::new();
    let mut common = Poly::one(&curve.tower.field);
    for function in functions {
        let denominator = curve.normal_denominator(function)?;
        curve.tower.pay_for_euclid(&common, &denominator)?;
        common = common.lcm(&denominator);
        denominators.push(denominator);
    }

    let polynomials = &curve.tower.polynomials;
    let mut numerators = Vec::new();
    for (function, denominator) in functions.iter().zip(&denominators) {
        curve.tower.pay_for_euclid(&common, denominator)?;
        let cofactor = MPoly::from_poly(&(&common / denominator), 0);

        let numerator = polynomials.product(&function.numerator, &cofactor)?;
        polynomials.keep(&numerator)?;
        numerators.push(numerator);
    }
    Ok(numerators)
}

/// Reduced monomials are independent on the curve, so the rank of the coefficients decides.
fn are_independent(curve: &Curve, numerators: &[Polynomial]) -> Result<bool> {
    // Different leading monomials, which most bases have, settle it with no matrix.
    let leads = numerators
        .iter()
        .filter_map(|numerator| numerator.terms().last());
    let distinct: BTreeMap<_, _> = leads.cloned().collect();
    if distinct.len() == numerators.len() {
        return Ok(true);
    }

    let mut columns = BTreeMap::new();
    for (monomial, _) in numerators.iter().flat_map(MPoly::terms) {
        let next = columns.len();
        columns.entry(monomial).or_insert(next);
    }

    curve.pay_for_rank(numerators.len(), columns.len())?;
    let mut coefficients = Matrix::zero(&curve.tower.field, numerators.len(), columns.len());
    for (row, numerator) in numerators.iter().enumerate() {
        for (monomial, coefficient) in numerator.terms() {
            coefficients[(row, columns[monomial])] = *coefficient;
        }
    }
    Ok(coefficients.rank() == numerators.len())
}
