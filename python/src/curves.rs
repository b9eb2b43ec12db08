//! What curves, and the objects on them, are made of.

use crate::failure::Result;
use crate::fields::read_symbol;
use crate::value::{Handle, expected, hash_of};
use crate::{budget, crew};
use fftower::algebra::{Gf, MPoly, Monomial, RationalFunction};
use fftower::lang::Value;
use fftower::towers::{Curve, Divisor, Function, Variables};
use pyo3::prelude::*;
use std::collections::BTreeMap;

crate::exports!(
    line,
    unknown,
    extend,
    unknowns,
    curve_parts,
    equations,
    variable,
    polynomial,
    function_parts,
    function_hash,
    place_hash,
    prime_under,
    place_coordinates,
    divisor,
    divisor_terms,
    images,
    code_parts,
    code_place,
    code_divisor
);

/// A polynomial, by the exponents and the symbol of each term.
type Terms = Vec<(Vec<u32>, u64)>;

#[pyfunction]
fn line(field: &Handle, name: &str) -> Result<Handle> {
    let line = Curve::rational_within(field.to_field()?, name, budget::budget());
    Ok(Handle::of(line))
}

/// A new variable over a curve, to write its equation in.
#[pyfunction]
fn unknown(curve: &Handle, name: &str) -> Result<Handle> {
    Ok(Handle::of(curve.to_curve()?.indeterminate(name)?))
}

#[pyfunction]
fn extend(py: Python<'_>, curve: &Handle, equation: &Handle) -> Result<Handle> {
    let curve = curve.to_curve()?;
    let equation = equation.to_function()?;
    crew::run(py, move || Ok(Handle::of(curve.extend_by(&equation)?)))
}

/// Some new variables over a field, to write equations in.
#[pyfunction]
fn unknowns(field: &Handle, names: Vec<String>) -> Result<Vec<Handle>> {
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let variables = Variables::new(field.to_field()?, &names, budget::budget())?;
    Ok(variables
        .unknowns()
        .iter()
        .cloned()
        .map(Handle::of)
        .collect())
}

/// The variables of the tower, and the curve below.
#[pyfunction]
fn curve_parts(curve: &Handle) -> Result<(Vec<String>, Option<Handle>)> {
    let curve = curve.to_curve()?;
    Ok((
        curve.names().to_vec(),
        curve.parent().cloned().map(Handle::of),
    ))
}

/// The polynomial of each step, as text and as terms.
#[pyfunction]
fn equations(curve: &Handle) -> Result<Vec<(String, Terms)>> {
    let curve = curve.to_curve()?;
    let both = |equation| (curve.format(equation), terms_of(equation));
    Ok(curve.equations().into_iter().map(both).collect())
}

#[pyfunction]
fn variable(curve: &Handle, name: &str) -> Result<Option<Handle>> {
    Ok(curve.to_curve()?.variable_called(name).map(Handle::of))
}

#[pyfunction]
fn polynomial(curve: &Handle, terms: Terms) -> Result<Handle> {
    let curve = curve.to_curve()?;
    let k = curve.field();

    let mut read = Vec::new();
    for (exponents, symbol) in terms {
        read.push((Monomial::new(exponents), read_symbol(k, symbol)?));
    }
    Ok(Handle::of(Function::polynomial(
        &curve,
        MPoly::new(k, read),
    )?))
}

/// The numerator and the denominator. A function of an unknown is refused.
#[pyfunction]
fn function_parts(function: &Handle) -> Result<(Terms, Terms)> {
    let own = function.to_function()?;
    let function = own.on(own.curve())?;
    Ok((
        terms_of(function.numerator()),
        terms_of(function.denominator()),
    ))
}

/// The same for every way to write a function, on every level of its tower. That of a constant is
/// its symbol.
#[pyfunction]
fn function_hash(py: Python<'_>, function: &Handle) -> Result<u64> {
    let function = function.to_function()?;
    crew::run(py, move || {
        let coordinates = coordinates_over_line(&function.normal_form()?);

        let mut parts = Vec::new();
        for (monomial, coordinate) in &coordinates {
            let numerator = coordinate.numerator().coefficients();
            parts.push((monomial, numerator, coordinate.denominator().coefficients()));
        }
        Ok(match parts[..] {
            [] => 0,
            [(monomial, &[c], [_])] if monomial.is_empty() => function.curve().field().symbol(c),
            _ => hash_of(&parts),
        })
    })
}

/// The coefficients of a normal form, in lowest terms, by the exponents of the variables after x.
fn coordinates_over_line(normal_form: &Function) -> BTreeMap<Vec<u32>, RationalFunction<Gf>> {
    let k = normal_form.curve().field();

    let mut numerators: BTreeMap<Vec<u32>, Vec<_>> = BTreeMap::new();
    for (monomial, c) in normal_form.numerator().terms() {
        let upper = monomial.exponents().iter().skip(1).copied().collect();
        let power_of_x = Monomial::power(0, monomial.exponent(0));
        numerators.entry(upper).or_default().push((power_of_x, *c));
    }

    let quotient = |terms| {
        let numerator = MPoly::new(k, terms).to_poly(0)?;
        RationalFunction::new(&numerator, &normal_form.denominator().to_poly(0)?)
    };
    let coordinates = numerators.into_iter().map(|(upper, terms)| {
        (
            upper,
            quotient(terms).expect("a normal form has a denominator in x"),
        )
    });
    coordinates.collect()
}

#[pyfunction]
fn place_hash(place: &Handle) -> Result<u64> {
    Ok(hash_of(&place.to_place()?))
}

/// The polynomial in x whose zero lies under a place, unless that is the pole of x.
#[pyfunction]
fn prime_under(place: &Handle) -> Result<Option<Handle>> {
    let place = place.to_place()?;
    let prime = place.prime().polynomial();
    Ok(prime.map(|prime| Handle::of(Function::polynomial_in_x(place.curve(), prime))))
}

/// The symbol of each variable at a rational place, or nothing at its pole.
#[pyfunction]
fn place_coordinates(py: Python<'_>, place: &Handle) -> Result<Vec<Option<u64>>> {
    let place = place.to_place()?;
    crew::run(py, move || {
        let k = place.curve().field();
        let coordinates = place.coordinates()?.into_iter();
        Ok(coordinates.map(|c| Some(k.symbol(c.value()?))).collect())
    })
}

#[pyfunction]
fn divisor(curve: &Handle, terms: Vec<(PyRef<'_, Handle>, i64)>) -> Result<Handle> {
    let mut read = Vec::new();
    for (place, multiplicity) in &terms {
        read.push((place.to_place()?, *multiplicity));
    }
    Ok(Handle::of(Divisor::new(&curve.to_curve()?, read)?))
}

/// The places of the support in the standard order, with their multiplicities.
#[pyfunction]
fn divisor_terms(py: Python<'_>, divisor: &Handle) -> Result<Vec<(Handle, i64)>> {
    let Value::Divisor(divisor) = divisor.0.clone() else {
        return Err(expected("a divisor"));
    };
    crew::run(py, move || {
        let mut terms = Vec::new();
        for place in divisor.support()? {
            let multiplicity = divisor.multiplicity(&place);
            terms.push((Handle::of(place), multiplicity));
        }
        Ok(terms)
    })
}

/// The images of the variables under an automorphism.
#[pyfunction]
fn images(map: &Handle) -> Result<Vec<Handle>> {
    let Value::Automorphism(map) = &map.0 else {
        return Err(expected("an automorphism"));
    };
    Ok(map.images().iter().cloned().map(Handle::of).collect())
}

/// The length, the dimension, the construction, and whether the positions are places of its curve.
#[pyfunction]
fn code_parts(code: &Handle) -> Result<(usize, usize, &'static str, bool)> {
    let code = code.to_code()?;
    Ok((
        code.length(),
        code.dimension(),
        code.construction(),
        code.lies_on_curve(),
    ))
}

#[pyfunction]
fn code_place(py: Python<'_>, code: &Handle, position: usize) -> Result<Handle> {
    let code = code.to_code()?;
    crew::run(py, move || Ok(Handle::of(code.place(position)?)))
}

#[pyfunction]
fn code_divisor(py: Python<'_>, code: &Handle) -> Result<Handle> {
    let code = code.to_code()?;
    crew::run(py, move || Ok(Handle::of(code.declared_divisor()?.clone())))
}

fn terms_of(polynomial: &MPoly<Gf>) -> Terms {
    let k = polynomial.field();
    let terms = polynomial.terms().iter();
    terms
        .map(|(monomial, c)| (monomial.exponents().to_vec(), k.symbol(*c)))
        .collect()
}
