//! `place`: from the values of variables and functions to the one place that has them.

use super::Call;
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Expr, Node, Operator};
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Curve, Error, Function, Model};
use itertools::Itertools;

/// A function, and its value at the place that is sought. `None` stands for a pole.
type Condition = (Function, Option<Elem>);

/// `place(F, x = 2, y = 4)`, `place(F, 2, 4)`, or `place(F, x^2 + 2 == 0, y == x + 1)`.
pub(super) fn place(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let unnamed = call.positional[1..].to_vec();
    let mut coordinates = Vec::new();
    for (name, value) in call.named.clone() {
        let name = variable_called(&curve, &name).at(value.span)?;
        coordinates.push(Coordinate { name, value });
    }

    let mut equations = unnamed.clone();
    if call.named.is_empty()
        && unnamed.iter().all(|expr| expr.sides().is_none())
        && let Some(names) = variables_for(&curve, unnamed.len())
    {
        let pairs = names.into_iter().zip(equations.drain(..));
        coordinates.extend(pairs.map(|(name, value)| Coordinate { name, value }));
    }

    let mut conditions = projective_conditions(call, &curve, &mut coordinates)?;
    for Coordinate { name, value } in coordinates {
        conditions.push(condition(call, &curve, variable(&curve, name), value)?);
    }
    for equation in equations {
        conditions.push(equation_as_condition(call, &curve, equation)?);
    }
    Ok(curve.place(&conditions)?.into())
}

/// A variable of a curve, and the value that `place` gives it.
struct Coordinate<'a> {
    name: &'a str,
    value: &'a Expr,
}

fn variable(curve: &Curve, name: &str) -> Function {
    curve.variable_called(name).expect("one of its variables")
}

/// The variables in the order of their declaration, with that of a projective curve's chart.
fn declared_variables(curve: &Curve) -> Vec<&str> {
    let given = curve.model().map_or(&[][..], Model::names);
    let all = given.iter().chain(curve.names());
    all.map(String::as_str).unique().collect()
}

/// The variables that so many values stand for. That of a chart may be left out.
fn variables_for(curve: &Curve, count: usize) -> Option<Vec<&str>> {
    let mut names = declared_variables(curve);
    if count < names.len() {
        names.retain(|name| curve.names().iter().any(|own| own == name));
    }
    (count == names.len()).then_some(names)
}

/// `x1` and `x[1]` stand for each other where the curve has only one of them.
fn variable_called<'a>(curve: &'a Curve, name: &str) -> Result<&'a str> {
    let names = declared_variables(curve);
    let plain = |name: &str| name.replace(['[', ']'], "");

    let exact = names.iter().find(|other| **other == name);
    match exact.or_else(|| names.iter().find(|other| plain(other) == plain(name))) {
        Some(found) => Ok(found),
        None => invalid(format!(
            "`{name}` is no variable of this curve; it has {}",
            names.join(", ")
        )),
    }
}

/// Where the variable of the chart gets a value other than 1, the homogeneous coordinates are those
/// of a projective point. This takes them out of the list, and compares their ratios.
fn projective_conditions(
    call: &mut Call,
    curve: &Curve,
    coordinates: &mut Vec<Coordinate>,
) -> Result<Vec<Condition>> {
    let k = curve.field();
    let Some(model) = curve.model() else {
        return Ok(Vec::new());
    };
    let Some(chart) = coordinates.iter().find(|c| Some(c.name) == model.chart()) else {
        return Ok(Vec::new());
    };
    if constant(call, k, chart.value)? == k.one() {
        return Ok(Vec::new());
    }

    let mut point = Vec::new();
    for name in model.names() {
        let Some(index) = coordinates.iter().position(|c| c.name == name) else {
            let all = model.names().join(", ");
            return invalid(format!(
                "a projective point needs a value for each of {all}"
            ));
        };
        let value = constant(call, k, coordinates.remove(index).value)?;
        point.push((variable(curve, name), value));
    }

    let Some((pivot, scale)) = point.iter().rfind(|(_, value)| !k.is_zero(value)) else {
        return invalid("a projective point has a coordinate that is not 0");
    };
    if pivot.is_zero()? {
        return Err(Error::NoPlace.into());
    }

    let mut conditions = Vec::new();
    for (variable, value) in &point {
        conditions.push((variable.div(pivot)?, Some(k.div(value, scale))));
    }
    Ok(conditions)
}

fn constant(call: &mut Call, k: &Gf, expr: &Expr) -> Result<Elem> {
    let value = call.evaluate(expr)?;
    call.interpreter.warn_if_symbol(k, &value, expr.span);
    value.element(k).at(expr.span)
}

fn equation_as_condition(call: &mut Call, curve: &Curve, equation: &Expr) -> Result<Condition> {
    let Some((left, right)) = equation.sides() else {
        let example: Vec<String> = curve.names().iter().map(|x| format!("{x} = …")).collect();
        let message = format!(
            "expected a variable = a value, or a function == a value; write place(F, {}), \
             or one value for each variable",
            example.join(", ")
        );
        return invalid(message).at(equation.span);
    };

    let left_side = call.evaluate(left)?;
    let function = call.as_function(left_side).at(left.span)?;
    condition(call, curve, function, right)
}

/// That a function has a pole, takes a constant value, or agrees with another function.
fn condition(call: &mut Call, curve: &Curve, f: Function, expr: &Expr) -> Result<Condition> {
    let k = curve.field();
    if matches!(&expr.node, Node::Name(name) if name.base == "infinity") {
        return Ok((f, None));
    }

    let value = call.evaluate(expr)?;
    if let Value::Function(_) = value {
        let other = call.as_function(value).at(expr.span)?.into();
        let difference = call
            .interpreter
            .operate(Operator::Subtract, &f.into(), &other)?;
        return Ok((difference.function(curve)?, Some(k.zero())));
    }

    call.interpreter.warn_if_symbol(k, &value, expr.span);
    Ok((f, Some(value.element(k).at(expr.span)?)))
}
