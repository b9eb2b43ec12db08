//! The engine against theorems and naive methods, on seeded random towers and on known ones.

mod garcia_stichtenoth;
mod graph;
mod operators;
mod refusals;
mod theorems;

use fftower_algebra::{FiniteField, Gf, Rng};
use fftower_towers::{Curve, Error, Function, Result};

fn line(order: u64) -> Curve {
    Curve::rational(Gf::new(order).unwrap(), "x")
}

/// The sum of c · Π variables[i]^exponents[i], with c given by its symbol.
fn sum(variables: &[Function], terms: &[(u64, &[i64])]) -> Result<Function> {
    let curve = variables[0].curve();
    let constant = |symbol| Function::constant(curve, curve.field().element(symbol).unwrap());
    terms
        .iter()
        .try_fold(constant(0), |sum, &(symbol, exponents)| {
            sum.add(
                &variables
                    .iter()
                    .zip(exponents)
                    .try_fold(constant(symbol), |term, (v, &n)| term.mul(&v.pow(n)?))?,
            )
        })
}

/// The extension by an equation whose last exponents belong to the new variable.
fn extend(curve: &Curve, name: &str, terms: &[(u64, &[i64])]) -> Result<Curve> {
    curve.extend(name, |y| {
        sum(&[curve.variables(), vec![y.clone()]].concat(), terms)
    })
}

/// A sparse polynomial with small exponents, which may be 0.
fn random_polynomial(curve: &Curve, terms: u64, rng: &mut Rng) -> Function {
    let term = |rng: &mut Rng| {
        let constant = Function::constant(curve, curve.field().random(rng));
        let variables = curve.variables().into_iter().enumerate();
        variables.fold(constant, |term, (i, v)| {
            term.mul(&v.pow(rng.below(if i == 0 { 4 } else { 2 }) as i64).unwrap())
                .unwrap()
        })
    };
    (1..terms).fold(term(rng), |sum, _| sum.add(&term(rng)).unwrap())
}

fn random_function(curve: &Curve, rng: &mut Rng) -> Function {
    let mut quotients = std::iter::repeat_with(|| {
        random_polynomial(curve, 3, rng).div(&random_polynomial(curve, 2, rng))
    });
    quotients
        .find_map(|f| f.ok().filter(|f| !f.is_zero().unwrap()))
        .unwrap()
}

/// A tower of one to three steps: wild or tame, singular, and not monic.
fn random_tower(seed: u64) -> Curve {
    let mut rng = Rng::new(seed);
    let mut curve = line([2, 3, 4, 5, 2, 9][rng.below(6) as usize]);
    let height = 1 + rng.below(3);
    while curve.height() < height as usize {
        let degree = 2 + rng.below([5, 2, 1][height as usize - 1]);
        let equation = |y: &Function| {
            (0..=degree).try_fold(y.sub(y)?, |sum, n| {
                sum.add(
                    &random_polynomial(&curve, 1 + rng.below(2), &mut rng)
                        .mul(&y.pow(n as i64)?)?,
                )
            })
        };
        match curve.extend(&format!("y{}", curve.height()), equation) {
            Ok(next) => curve = next,
            Err(
                Error::Reducible
                | Error::Inseparable(_)
                | Error::ConstantExtension(_)
                | Error::NoVariable(_),
            ) => {}
            Err(other) => panic!("seed {seed}: {other}"),
        }
    }
    curve
}
