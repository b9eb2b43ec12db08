//! Divisibility, of integers and of polynomials in x.

use super::Parameter::Required;
use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use fftower_algebra::{Gf, Poly, RationalFunction};
use fftower_towers::{Budget, Curve, Error, Function, Limit, factorise, is_prime};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Gcd, Lcm, UnsignedAbs};
use malachite::base::num::logic::traits::SignificantBits;

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "gcd",
        &[Required("m"), Required("n")],
        "the greatest common divisor of integers, or of polynomials in x",
        |call| on_two(call, Gcd::gcd, Poly::gcd),
    ),
    Builtin::new(
        "lcm",
        &[Required("m"), Required("n")],
        "the least common multiple of integers, or of polynomials in x",
        |call| on_two(call, Lcm::lcm, Poly::lcm),
    ),
    Builtin::new(
        "factor",
        &[Required("n")],
        "the pairs [prime, exponent] of a number, or of a function of x, in rising order",
        factor,
    ),
    Builtin::new(
        "is_prime",
        &[Required("n")],
        "whether an integer is prime, or a polynomial in x is irreducible",
        test_primality,
    ),
    Builtin::new(
        "roots",
        &[Required("f")],
        "the distinct roots in K of a polynomial in x, in the order of their symbols",
        roots,
    ),
    Builtin::new(
        "coefficients",
        &[Required("f")],
        "those of a polynomial in x, from the constant term up",
        coefficients,
    ),
];

/// A function of x alone, in lowest terms.
fn fraction_in_x(f: &Function) -> Result<RationalFunction<Gf>> {
    match f.to_rational_function()? {
        Some(fraction) => Ok(fraction),
        None => invalid(format!(
            "expected a function of {} alone",
            f.curve().names()[0]
        )),
    }
}

fn polynomial_in_x(f: &Function) -> Result<Poly<Gf>> {
    match f.to_rational_function()? {
        Some(fraction) if fraction.denominator().is_one() => Ok(fraction.numerator().clone()),
        _ => invalid(format!("expected a polynomial in {}", f.curve().names()[0])),
    }
}

/// The first argument, as a polynomial in x.
fn polynomial(call: &mut Call) -> Result<Poly<Gf>> {
    let polynomial = match call.value(0)? {
        Value::Function(f) => polynomial_in_x(&f),
        Value::Element(k, c) => Ok(Poly::constant(&k, c)),
        other => other.mismatch("a polynomial"),
    };
    polynomial.at(call.span_of(0))
}

fn on_two(
    call: &mut Call,
    of_integers: fn(Natural, Natural) -> Natural,
    of_polynomials: fn(&Poly<Gf>, &Poly<Gf>) -> Poly<Gf>,
) -> Result<Value> {
    let values = [call.value(0)?, call.value(1)?];

    if let [Value::Function(f), _] | [_, Value::Function(f)] = &values {
        let line = f.curve().levels()[0];
        let first = polynomial_on(line, &values[0]).at(call.span_of(0))?;
        let second = polynomial_on(line, &values[1]).at(call.span_of(1))?;
        return Ok(Function::polynomial_in_x(line, &of_polynomials(&first, &second)).into());
    }

    let m = values[0].integer().at(call.span_of(0))?.unsigned_abs();
    let n = values[1].integer().at(call.span_of(1))?.unsigned_abs();
    let result = of_integers(m, n);

    let bits = result.significant_bits();
    call.interpreter.budget.check(Limit::IntegerBits, bits)?;
    Ok(result.into())
}

/// A polynomial in the variable of this line, and of no other.
fn polynomial_on(line: &Curve, value: &Value) -> Result<Poly<Gf>> {
    let f = value.function(line)?;
    if !f.curve().extends(line) {
        return Err(Error::DifferentCurves("the two functions").into());
    }
    polynomial_in_x(&f)
}

/// The sign and the leading coefficient are left out. A denominator gives negative exponents.
fn factor(call: &mut Call) -> Result<Value> {
    let span = call.span_of(0);
    match call.value(0)? {
        Value::Number(n) if n == 0u32 => invalid("0 has no factorisation").at(span),
        Value::Number(n) => {
            let mut powers = Vec::new();
            for (part, sign) in [(n.numerator_ref(), 1), (n.denominator_ref(), -1)] {
                for power in factorise(part, &call.interpreter.budget)? {
                    powers.push((power.prime, sign * power.exponent as i64));
                }
            }

            powers.sort();
            Ok(powers.into_iter().map(|(p, e)| pair(p.into(), e)).collect())
        }
        Value::Function(f) => factor_function(&f).at(span),
        other => other.mismatch("a number or a function of x").at(span),
    }
}

fn factor_function(f: &Function) -> Result<Value> {
    let line = f.curve().levels()[0];
    let fraction = fraction_in_x(f)?;
    if fraction.numerator().is_zero() {
        return Err(Error::ZeroFunction("factorisation").into());
    }

    let mut powers = Vec::new();
    for (part, sign) in [(fraction.numerator(), 1), (fraction.denominator(), -1)] {
        check_degree(part, line.budget())?;
        for (prime, exponent) in part.factor() {
            powers.push((prime, sign * exponent as i64));
        }
    }

    powers.sort();
    let pairs = powers
        .iter()
        .map(|(p, e)| pair(Function::polynomial_in_x(line, p).into(), *e));
    Ok(pairs.collect())
}

fn pair(prime: Value, exponent: i64) -> Value {
    [prime, exponent.into()].into_iter().collect()
}

fn check_degree(f: &Poly<Gf>, budget: &Budget) -> Result<()> {
    Ok(budget.check(Limit::Discriminant, f.degree().unwrap_or(0))?)
}

fn test_primality(call: &mut Call) -> Result<Value> {
    let value = call.value(0)?;
    let budget = &call.interpreter.budget;

    if let Value::Function(f) = &value {
        let f = polynomial_in_x(f).at(call.span_of(0))?;
        check_degree(&f, budget)?;
        return Ok(f.is_irreducible().into());
    }

    let n = value.integer().at(call.span_of(0))?;
    Ok((n > 0 && is_prime(&n.unsigned_abs(), budget)?).into())
}

fn roots(call: &mut Call) -> Result<Value> {
    let f = polynomial(call)?;
    if f.is_zero() {
        return Err(Error::ZeroFunction("list of roots")).at(call.span_of(0));
    }
    check_degree(&f, &call.interpreter.budget)?;

    let k = *f.field();
    let mut roots = f.roots();
    roots.sort_by_key(|&root| k.symbol(root));
    Ok(roots.into_iter().map(|c| Value::Element(k, c)).collect())
}

fn coefficients(call: &mut Call) -> Result<Value> {
    let f = polynomial(call)?;
    let k = *f.field();
    let elements = f.coefficients().iter().map(|&c| Value::Element(k, c));
    Value::checked_list(elements.collect(), &call.interpreter.budget)
}
