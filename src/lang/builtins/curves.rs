//! The functions that make curves, or give a curve's invariants.

use super::Parameter::{More, Optional, Required};
use super::symmetries::generated_group;
use super::{Builtin, Call, CurveClaim};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Expr, Node};
use fftower_algebra::{FiniteField, Gf};
use fftower_towers::{Claim, Curve, Function, Model};
use malachite::Natural;

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "compositum",
        &[Required("A"), Required("B")],
        "the curve that two branches of a tower generate",
        compositum,
    ),
    Builtin::reserved(
        "fixed",
        &[Required("F"), Required("map"), More],
        "the fixed field of a group, or of the one that maps such as y -> y + 1 generate",
        fixed,
    ),
    Builtin::new(
        "extend_constants",
        &[Required("F"), Required("r")],
        "the curve with the equations of F over GF(q^r)",
        extend_constants,
    ),
    Builtin::reserved(
        "degree",
        &[Required("X")],
        "the degree of a curve over K(x), of a place or a divisor, or of a function's poles",
        |call| call.read(0, degree),
    ),
    Builtin::reserved("genus", &[Required("F")], "the genus", |call| {
        Ok(call.curve(0)?.genus()?.into())
    })
    .proved_by(|call| about_curve(call, Claim::Genus)),
    Builtin::reserved(
        "galois",
        &[Required("F")],
        "the kind and the group of the step that made F",
        galois,
    ),
    Builtin::reserved(
        "count_places",
        &[Required("F"), Optional("d")],
        "the number of places of degree d, by default 1",
        |call| Ok(call.curve(0)?.count_places(call.degree(1)?)?.into()),
    )
    .proved_by(|call| about_degree(call, Claim::CountPlaces)),
    Builtin::new(
        "count_points",
        &[Required("F"), Optional("r")],
        "the number of rational places over GF(q^r), by default over GF(q)",
        count_points,
    )
    .proved_by(|call| about_degree(call, Claim::CountPoints)),
    Builtin::reserved(
        "serre_bound",
        &[Required("F")],
        "the Hasse-Weil-Serre bound on the number of rational places",
        |call| Ok(call.curve(0)?.serre_bound()?.into()),
    ),
    Builtin::reserved(
        "integral_basis",
        &[Required("F")],
        "a basis of the integral closure of the polynomials in x",
        |call| Ok(call.curve(0)?.integral_basis()?.into_iter().collect()),
    )
    .proved_by(|call| about_curve(call, Claim::IntegralBasis)),
    Builtin::reserved(
        "lpolynomial",
        &[Required("F")],
        "the coefficients of the L-polynomial, from the constant term up",
        |call| Ok(call.curve(0)?.l_polynomial()?.into_iter().collect()),
    )
    .proved_by(|call| about_curve(call, Claim::LPolynomial)),
    Builtin::reserved(
        "class_number",
        &[Required("F")],
        "the number of divisor classes of degree 0",
        |call| Ok(call.curve(0)?.class_number()?.into()),
    ),
    Builtin::new(
        "is_maximal",
        &[Required("F")],
        "whether the number of rational places is the Hasse-Weil bound",
        |call| Ok(call.curve(0)?.is_maximal()?.into()),
    )
    .proved_by(|call| about_curve(call, Claim::IsMaximal)),
    Builtin::new(
        "newton_polygon",
        &[Required("F")],
        "the slopes of the Newton polygon of the L-polynomial, in rising order",
        |call| Ok(call.curve(0)?.newton_polygon()?.into_iter().collect()),
    ),
];

fn about_curve(call: &mut Call, claim: Claim) -> Result<CurveClaim> {
    let curve = call.curve(0)?;
    Ok(CurveClaim { curve, claim })
}

fn about_degree(call: &mut Call, claim: fn(usize) -> Claim) -> Result<CurveClaim> {
    let curve = call.curve(0)?;
    let claim = claim(call.degree(1)?);
    Ok(CurveClaim { curve, claim })
}

fn compositum(call: &mut Call) -> Result<Value> {
    let left = call.curve(0)?;
    let right = call.curve(1)?;
    Ok(call.interpreter.graph.compositum(&left, &right)?.into())
}

fn fixed(call: &mut Call) -> Result<Value> {
    let group = generated_group(call)?;
    let taken = call.interpreter.bound_names();
    Ok(call.interpreter.graph.quotient(&group, &taken)?.into())
}

/// The images of all the variables under a map such as `(x, y) -> (a*x, y)`. A variable that the
/// map does not list stays fixed.
pub(super) fn images_under(call: &mut Call, curve: &Curve, map: &Expr) -> Result<Vec<Function>> {
    let Node::Map(from, to) = &map.node else {
        return invalid("expected a map, such as y -> y + 1 or (x, y) -> (a*x, y)").at(map.span);
    };
    if components(from).len() != components(to).len() {
        return invalid("the map needs one image for each variable that it lists").at(map.span);
    }

    // The variable of a projective curve's chart comes after those of the tower.
    let chart = curve.model().and_then(Model::chart);
    let mut variables = curve.variables();
    variables.extend(chart.and_then(|name| curve.variable_called(name)));
    let mut images = variables.clone();
    let mut moved = Vec::new();

    for (variable, image) in components(from).iter().zip(components(to)) {
        let listed = function_in(call, variable)?;
        let index = variables.iter().position(|own| is_written_as(own, &listed));
        let Some(index) = index.filter(|index| !moved.contains(index)) else {
            return invalid("expected a variable of the curve, listed once").at(variable.span);
        };

        images[index] = function_in(call, image)?;
        moved.push(index);
    }

    if let Some(model) = curve.model()
        && let Some(scale) = images.split_off(curve.names().len()).pop()
    {
        for image in &mut images[..model.names().len() - 1] {
            *image = image.div(&scale).at(map.span)?;
        }
    }
    Ok(images)
}

fn components(expr: &Expr) -> &[Expr] {
    match &expr.node {
        Node::Tuple(items) => items,
        _ => std::slice::from_ref(expr),
    }
}

fn function_in(call: &mut Call, expr: &Expr) -> Result<Function> {
    let value = call.evaluate(expr)?;
    call.as_function(value).at(expr.span)
}

fn is_written_as(f: &Function, g: &Function) -> bool {
    f.numerator() == g.numerator() && f.denominator() == g.denominator()
}

fn extend_constants(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let degree = call.degree(1)?;
    if degree == 1 {
        return Ok(curve.into());
    }

    let field = larger_field(call, &curve, degree).at(call.span_of(1))?;
    Ok(call
        .interpreter
        .graph
        .extend_constants(&curve, field)?
        .into())
}

/// The field of degree `degree` over that of a curve: the last one declared with that order, so
/// that its generator has the name that the user knows, or else the default one.
fn larger_field(call: &Call, curve: &Curve, degree: usize) -> Result<Gf> {
    let k = curve.field();
    let order = k
        .order()
        .saturating_pow(degree.try_into().unwrap_or(u32::MAX));
    let is_free = |name: &str| curve.variable_called(name).is_none();

    let mut declared = call.interpreter.fields_so_far();
    if let Some(field) = declared.rfind(|field| field.order() == order && is_free(field.name())) {
        return Ok(*field);
    }

    // The generator is called a4 in a field of degree 4, so that it is not taken for `a`.
    let field = Gf::new(order)?;
    let mut name = format!("a{}", field.absolute_degree());
    while !is_free(&name) || call.interpreter.binding(&name).is_some() {
        name.insert(0, 'a');
    }
    Ok(field.named(&name))
}

fn degree(value: &Value) -> Result<Value> {
    match value {
        Value::Curve(curve) => Ok(curve.degree().into()),
        Value::Place(place) => Ok(place.degree().into()),
        Value::Divisor(divisor) => Ok(divisor.degree().into()),
        Value::Function(f) => Ok(f.poles()?.degree().into()),
        _ => value.mismatch("a curve, a place, a divisor or a function"),
    }
}

fn galois(call: &mut Call) -> Result<Value> {
    match call.curve(0)?.galois()? {
        Some(galois) => Ok(Value::Galois(galois)),
        None => invalid("a rational function field is made by no step"),
    }
}

fn count_points(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let count: Natural = curve.count_points_over(call.degree(1)?)?;
    Ok(count.into())
}
