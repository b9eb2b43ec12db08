//! `integral_basis(F)`: n integral functions are a basis of the integral closure of `K[x]` exactly
//! if their discriminant has the degree of the finite part of the different.
//!
//! The functions must be triangular in the monomials. Then their discriminant is that of the
//! monomials, times the square of the product of their leading coefficients.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::error::{Result, Step};
use crate::polynomial::Fraction;
use crate::space::AtInfinity;
use crate::statement::Wording;
use crate::tower::Prime;
use fftower_algebra::Monomial;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    curve.tower.only_curve(question.arguments())?;
    let functions = question.claimed_functions(curve)?;

    let zero = Divisor::zero(curve)?;
    for function in &functions {
        curve.check_member(function, &zero, AtInfinity::Free)?;
    }

    let degree = 2 * determinant_degree(curve, &functions)? + monomial_discriminant_degree(curve)?;
    if degree != finite_different_degree(curve)? {
        return Step::Spanning
            .fails("the functions span a smaller order than the integral closure");
    }

    let names = &curve.tower.names;
    let basis = wording.functions(&functions)?;
    Ok(Finding {
        arguments: names.curve.clone(),
        statement: format!(
            "The integral closure of the polynomials in `{}` has the basis `{}`.",
            names.x(),
            basis.join(", ")
        ),
        value: Answer::Functions(basis),
    })
}

/// The degree in x of the determinant of the functions in the monomials.
fn determinant_degree(curve: &Curve, functions: &[Fraction]) -> Result<i64> {
    let mut degree = 0;
    let mut previous: Option<Monomial> = None;

    for function in functions {
        let denominator = curve.normal_denominator(function)?;
        let denominator_degree = denominator.degree().expect("it is not 0") as i64;

        // The leading monomials, with x left out, must rise.
        let lead = function
            .numerator
            .terms()
            .last()
            .map(|(monomial, _)| monomial);
        let without_x = lead.map(|lead| lead.with_exponent(0, 0));
        let Some(lead) = lead.filter(|_| without_x > previous) else {
            return Step::Spanning.fails("the functions are not triangular in the monomials");
        };

        degree += i64::from(lead.exponent(0)) - denominator_degree;
        previous = without_x;
    }

    let n = curve.tower.degree;
    if functions.len() != n {
        return Step::Spanning.fails(format!("an integral basis has {n} functions"));
    }
    Ok(degree)
}

/// The discriminant of the monomials is the norm of the product of f'(y)/lc(f) over the equations
/// f. The degree of a norm is minus the degree of the function's divisor at the poles of x.
fn monomial_discriminant_degree(curve: &Curve) -> Result<i64> {
    let mut degree = 0;
    for place in &curve.fibre(&Prime::Infinity)?.places {
        for equation in &curve.tower.equations {
            let order =
                place.order(&equation.derivative)? - place.order(equation.leading_coefficient())?;
            degree -= i128::from(order) * place.degree() as i128;
        }
    }

    // One that does not fit is no degree of a different either.
    Ok(degree.clamp(-(1 << 60), 1 << 60) as i64)
}

fn finite_different_degree(curve: &Curve) -> Result<i64> {
    let finite = curve
        .places()
        .filter(|place| curve.prime_under(place).is_finite());
    let listed: i64 = finite.map(|place| place.d * place.degree() as i64).sum();
    Ok(listed + curve.different_elsewhere()?)
}
