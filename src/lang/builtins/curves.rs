//! The functions on curves, places, divisors and functions.

use super::{Builtin, Call, as_place};
use crate::lang::Value;
use crate::lang::arithmetic::element;
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Expr, Node};
use fftower_algebra::{Field, FiniteField};
use fftower_towers::{Curve, Function, Place};
use itertools::Itertools;

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "compositum(A, B)",
        "the curve that two branches of a tower generate",
        |call| {
            let (left, right) = (call.curve(0)?, call.curve(1)?);
            Ok(call.interpreter.graph.compositum(&left, &right)?.into())
        },
    ),
    Builtin::new(
        "fixed(F, map, …)",
        "the fixed field of the group that maps such as y -> y + 1 generate",
        fixed,
    ),
    Builtin::new(
        "degree(X)",
        "the degree of a curve over K(x), of a place or a divisor, or of a function's poles",
        |call| {
            call.argument(0, |_, value| match value {
                Value::Curve(curve) => Ok(curve.degree().into()),
                Value::Place(place) => Ok(place.degree().into()),
                Value::Divisor(divisor) => Ok(divisor.degree().into()),
                Value::Function(f) => Ok(f.poles()?.degree().into()),
                _ => value.mismatch("a curve, a place, a divisor or a function"),
            })
        },
    ),
    Builtin::new("genus(F)", "the genus", |call| {
        Ok(call.curve(0)?.genus()?.into())
    }),
    Builtin::new(
        "galois(F)",
        "the kind and the group of the step that made F",
        |call| {
            call.curve(0)?.galois()?.map_or_else(
                || invalid("a rational function field is made by no step"),
                |galois| Ok(Value::Galois(galois)),
            )
        },
    ),
    Builtin::new(
        "places(F, d?)",
        "the places of degree d, by default 1",
        |call| match (call.curve(0)?, call.degree(1)?) {
            (curve, 1) => Ok(curve.rational_places()?.into()),
            (curve, degree) => Ok(curve.places(degree)?.into_iter().collect()),
        },
    ),
    Builtin::new(
        "count_places(F, d?)",
        "the number of places of degree d, by default 1",
        |call| Ok(call.curve(0)?.count_places(call.degree(1)?)?.into()),
    ),
    Builtin::new(
        "serre_bound(F)",
        "the Hasse-Weil-Serre bound on the number of rational places",
        |call| Ok(call.curve(0)?.serre_bound()?.into()),
    ),
    Builtin::new(
        "place(F, x = …, …)",
        "the one place with these values of its variables; `infinity` stands for a pole",
        place,
    ),
    Builtin::new("infinity(F)", "the one pole of x", |call| {
        Ok(call.curve(0)?.infinity()?.into())
    }),
    Builtin::new(
        "split(F)",
        "the rational places over the finite places of K(x) that split completely",
        |call| Ok(call.curve(0)?.split_places()?.into()),
    ),
    Builtin::new(
        "splitting(F, u)",
        "e, f and the different exponent d of each place over the zero of u, which is 1/x or irreducible in x",
        |call| {
            let splitting = call.curve(0)?.splitting(&call.prime(1)?)?;
            Ok(splitting
                .iter()
                .map(|s| {
                    Value::Record(vec![
                        ("e", s.e.into()),
                        ("f", s.f.into()),
                        ("d", s.d.into()),
                    ])
                })
                .collect())
        },
    ),
    Builtin::new(
        "places_over(F, u)",
        "the places over the zero of u",
        |call| {
            Ok(call
                .curve(0)?
                .places_over(&call.prime(1)?)?
                .into_iter()
                .collect())
        },
    ),
    Builtin::new("zeros(F, f)", "the divisor of zeros", |call| {
        Ok(on_curve(call)?.zeros()?.into())
    }),
    Builtin::new("poles(F, f)", "the divisor of poles", |call| {
        Ok(on_curve(call)?.poles()?.into())
    }),
    Builtin::new("divisor(F, f)", "the principal divisor", |call| {
        Ok(on_curve(call)?.divisor()?.into())
    }),
    Builtin::new("different(F)", "the different over K(x)", |call| {
        Ok(call.curve(0)?.different()?.into())
    }),
    Builtin::new("canonical(F)", "the divisor of dx", |call| {
        Ok(call.curve(0)?.canonical_divisor()?.into())
    }),
    Builtin::new("support(G)", "the places of a divisor", |call| {
        Ok(call.divisor(0)?.support()?.into_iter().collect())
    }),
    Builtin::new(
        "conorm(F, G)",
        "a divisor of a subfield, moved up to F",
        |call| {
            let (divisor, curve) = (call.divisor(1)?, call.curve(0)?);
            Ok(call.interpreter.graph.conorm(&divisor, &curve)?.into())
        },
    ),
    Builtin::new("dim(G)", "the dimension of L(G)", |call| {
        Ok(call.divisor(0)?.dimension()?.into())
    }),
    Builtin::new("basis(G)", "the standard basis of L(G)", |call| {
        Ok(call.divisor(0)?.basis()?.functions()?.into_iter().collect())
    }),
    Builtin::new(
        "is_principal(G)",
        "whether G is the divisor of a function",
        |call| Ok(call.divisor(0)?.is_principal()?.into()),
    ),
    Builtin::new(
        "valuation(f, P)",
        "the order of a function at a place, or the multiplicity of the place in a divisor",
        |call| {
            let place = call.place(1)?;
            call.argument(0, |call, value| match value {
                Value::Divisor(divisor) if divisor.curve() == place.curve() => {
                    Ok(divisor.multiplicity(&place).into())
                }
                _ => Ok(place
                    .valuation(&call.interpreter.function_on(place.curve(), &value)?)?
                    .into()),
            })
        },
    ),
    Builtin::new(
        "expand(f, P, n)",
        "n terms of the series in the uniformiser t",
        |call| {
            let (place, f) = at_place(call)?;
            Ok(Value::Series(place.expand(&f, call.count(2)?)?))
        },
    ),
    Builtin::new("value(f, P)", "the value, in the residue field", |call| {
        at_place(call)
            .and_then(|(place, f)| Ok(Value::residue(place.residue_field(), place.value(&f)?)))
    }),
    Builtin::new(
        "residue(f, P)",
        "the residue of f dx, in the residue field",
        |call| {
            at_place(call).and_then(|(place, f)| {
                Ok(Value::residue(place.residue_field(), place.residue(&f)?))
            })
        },
    ),
    Builtin::new(
        "gaps(P)",
        "the Weierstrass gaps at a rational place",
        |call| Ok(call.place(0)?.semigroup()?.gaps().into_iter().collect()),
    ),
    Builtin::new(
        "semigroup(P)",
        "the minimal generators of the Weierstrass semigroup",
        |call| {
            Ok(call
                .place(0)?
                .semigroup()?
                .generators()
                .into_iter()
                .collect())
        },
    ),
    Builtin::new(
        "presentation(P)",
        "generators X1, X2, … and relations of the ring of functions with no pole but P",
        |call| {
            let ring = call.argument(0, |_, value| Ok(as_place(&value)?.presentation()?))?;
            let names = (1..=ring.orders.len())
                .map(|i| format!("X{i}"))
                .collect_vec();
            let relations =
                Value::polynomials(ring.relations.polynomials(), &names, ring.relations.order());
            Ok(Value::Record(vec![
                ("generators", ring.generators.into_iter().collect()),
                ("orders", ring.orders.into_iter().collect()),
                ("relations", relations),
            ]))
        },
    ),
    Builtin::new(
        "integral_basis(F)",
        "a basis of the integral closure of the polynomials in x",
        |call| Ok(call.curve(0)?.integral_basis()?.into_iter().collect()),
    ),
    Builtin::new(
        "lpolynomial(F)",
        "the coefficients of the L-polynomial, from the constant term up",
        |call| Ok(call.curve(0)?.l_polynomial()?.into_iter().collect()),
    ),
    Builtin::new(
        "class_number(F)",
        "the number of divisor classes of degree 0",
        |call| Ok(call.curve(0)?.class_number()?.into()),
    ),
    Builtin::new(
        "lift(F, f)",
        "a function of a subfield, as a function on F",
        |call| Ok(on_curve(call)?.into()),
    ),
    Builtin::new("derivative(f)", "the derivative by x", |call| {
        Ok(call.function(0)?.derivative()?.into())
    }),
    Builtin::new(
        "norm(f, E?)",
        "the norm of a function or a divisor down to the curve E, by default K(x)",
        |call| match call.value(0)? {
            value @ (Value::Divisor(_) | Value::Place(_)) => {
                let divisor = crate::lang::arithmetic::divisor(&value)?;
                let base = subfield(call, divisor.curve())?;
                Ok(call.interpreter.graph.norm(&divisor, &base)?.into())
            }
            _ => downwards(call).and_then(|(f, base)| Ok(f.norm(&base)?.into())),
        },
    ),
    Builtin::new(
        "trace(f, E?)",
        "the trace of a function down to E, by default K(x); or of a residue down to K",
        |call| match call.value(0)? {
            Value::Residue(k, residue) => {
                let conjugates =
                    std::iter::successors(Some(residue), |x| Some(k.pow(x, k.base().order())))
                        .take(k.absolute_degree() / k.base().absolute_degree());
                Ok(Value::residue(
                    &k,
                    conjugates.fold(k.zero(), |sum, x| k.add(&sum, &x)),
                ))
            }
            _ => downwards(call).and_then(|(f, base)| Ok(f.trace(&base)?.into())),
        },
    ),
    Builtin::new(
        "minimal_polynomial(f, E?)",
        "its coefficients over E, by default K(x), from the constant term up",
        |call| {
            downwards(call)
                .and_then(|(f, base)| Ok(f.minimal_polynomial(&base)?.into_iter().collect()))
        },
    ),
];

fn on_curve(call: &mut Call) -> Result<Function> {
    call.curve(0)?;
    call.function(1)
}

fn at_place(call: &mut Call) -> Result<(Place, Function)> {
    Ok((call.place(1)?, call.function(0)?))
}

fn subfield(call: &mut Call, curve: &Curve) -> Result<Curve> {
    if call.positional.len() > 1 {
        call.curve(1)
    } else {
        Ok(curve.levels()[0].clone())
    }
}

fn downwards(call: &mut Call) -> Result<(Function, Curve)> {
    let f = call.function(0)?;
    subfield(call, &f.curve().clone()).map(|base| (f, base))
}

fn place(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let mut conditions = Vec::new();
    let value = |call: &mut Call, expr: &Expr| match &expr.node {
        Node::Name(name) if name.base == "infinity" => Ok(None),
        _ => call.read(expr, |_, value| element(curve.field(), &value).map(Some)),
    };
    for (name, expr) in call.named.clone() {
        let plain = |name: &str| name.replace(['[', ']'], "");
        let index = curve
            .names()
            .iter()
            .position(|other| *other == name)
            .or_else(|| {
                curve
                    .names()
                    .iter()
                    .position(|other| plain(other) == plain(&name))
            });
        let Some(index) = index else {
            return invalid(format!(
                "`{name}` is no variable of this curve; it has {}",
                curve.names().join(", ")
            ))
            .at(expr.span);
        };
        conditions.push((curve.variables().swap_remove(index), value(call, expr)?));
    }
    for expr in call.positional.clone().into_iter().skip(1) {
        match &expr.node {
            Node::Chain(f, rest) if rest.len() == 1 && rest[0].0 == "==" => {
                conditions.push((
                    call.read(f, |call, value| {
                        call.interpreter.function_on(&curve, &value)
                    })?,
                    value(call, &rest[0].1)?,
                ));
            }
            _ => {
                return invalid("expected a variable = a value, or a function == a value")
                    .at(expr.span);
            }
        }
    }
    Ok(curve.place(&conditions)?.into())
}

fn fixed(call: &mut Call) -> Result<Value> {
    fn parts(expr: &Expr) -> &[Expr] {
        if let Node::Tuple(items) = &expr.node {
            items
        } else {
            std::slice::from_ref(expr)
        }
    }
    let curve = call.curve(0)?;
    let mut automorphisms = Vec::new();
    for map in call.positional.clone().into_iter().skip(1) {
        let Node::Map(from, to) = &map.node else {
            return invalid("expected a map, such as y -> y + 1 or (x, y) -> (a*x, y)")
                .at(map.span);
        };
        if parts(from).len() != parts(to).len() {
            return invalid("the map needs one image for each variable that it lists").at(map.span);
        }
        let (mut images, mut moved) = (curve.variables(), Vec::new());
        for (variable, image) in parts(from).iter().zip(parts(to)) {
            let [own, image] = [variable, image].map(|expr| {
                call.read(expr, |call, value| {
                    call.interpreter.function_on(&curve, &value)
                })
            });
            let name = own?.to_string();
            let Some(index) = curve
                .names()
                .iter()
                .position(|other| *other == name)
                .filter(|index| !moved.contains(index))
            else {
                return invalid("expected a variable of the curve, listed once").at(variable.span);
            };
            images[index] = image?;
            moved.push(index);
        }
        automorphisms.push(images);
    }
    Ok(call
        .interpreter
        .graph
        .fixed_field(&curve, &automorphisms)?
        .into())
}
