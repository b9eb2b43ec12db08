//! Operators and `Display` on functions, places and divisors.

use crate::line;
use fftower_algebra::Gf;
use fftower_towers::{Budget, Curve, Divisor, Error, Formula, Function, Limit, Result};
use std::ops::{Add, Div, Mul, Neg, Sub};

fn text(formula: Formula<Function>) -> String {
    formula.result().unwrap().to_string()
}

fn error<T: std::fmt::Debug>(formula: Formula<T>) -> Error {
    formula.result().unwrap_err()
}

/// y² = x²(x + 1) over GF(5), which has two places at the origin.
fn nodal_cubic(budget: Budget) -> Result<Curve> {
    let line = Curve::rational_within(Gf::new(5)?, "x", budget);
    let x = &line.x();
    line.adjoin("y", |y| y.power(2) - x.power(2) * (x + 1))
}

#[test]
fn an_equation_with_operators_is_the_one_with_methods() -> Result<()> {
    let line = line(16);
    let x = &line.x();

    let with_operators = line.adjoin("y", |y| y.power(4) + y - x.power(5))?;
    let with_methods = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&x.pow(5)?))?;
    let converted = line.extend("y", |y| (y.power(4) + y - x.power(5)).into())?;

    assert_eq!(with_operators.equations(), with_methods.equations());
    assert_eq!(converted.equations(), with_methods.equations());
    Ok(())
}

#[test]
fn constants_stand_on_either_side() {
    let line = line(7);
    let x = &line.x();
    let three = line.field().element(3).unwrap();

    assert_eq!(text(x + 9), "x + 2");
    assert_eq!(text(x - 1), "x + 6");
    assert_eq!(text(1 - x), "6*x + 1");
    assert_eq!(text(x / 2), "4*x");
    assert_eq!(text(2 / x), "2/x");
    assert_eq!(text(three * x + three), "3*x + 3");
    assert_eq!(text(three - line.x()), "6*x + 3");
    assert_eq!(text(-x * -(x + 1)), "x^2 + x");
}

#[test]
fn a_formula_can_be_used_twice() {
    let x = &line(7).x();
    let u = &(x + 1);

    assert_eq!(text(u * u - u.power(2)), "0");
    assert_eq!(text(1 / u + -u / u), "6*x/(x + 1)");
}

#[test]
fn failures_come_out_as_values() {
    let x = &line(7).x();
    let stranger = &line(7).x();
    let foreign = Gf::new(101).unwrap().element(100).unwrap();

    assert_eq!(error(x / 7), Error::DivisionByZero);
    assert_eq!(error(-(x - x).power(-1) * x + 1), Error::DivisionByZero);
    assert!(matches!(error(x + stranger), Error::DifferentCurves(_)));
    assert!(matches!(error(x.power(i64::MIN)), Error::Limit { .. }));
    assert!(matches!(error(x * foreign), Error::Unsupported(_)));

    // Of two errors, the left one is kept.
    assert_eq!(error(x / 0 + (x + stranger)), Error::DivisionByZero);
}

#[test]
fn places_and_divisors_combine() -> Result<()> {
    let curve = line(5);
    let p = &curve.infinity()?;
    let q = &curve.places(1)?[0];
    let expected = Divisor::new(&curve, [(p.clone(), 3), (q.clone(), -1)])?;

    assert_eq!((3 * p - q).result()?, expected);
    assert_eq!((-q + p * 3).result()?, expected);
    assert_eq!((2 * (p - q) + (p + q)).result()?, expected);
    assert_eq!((2 * &expected - &expected).result()?, expected);
    assert_eq!((-&expected + &expected).result()?, Divisor::zero(&curve));

    assert_eq!(error(i64::MAX * p - q), Error::DivisorTooLarge);
    let stranger = line(5).infinity()?;
    assert!(matches!(error(p + stranger), Error::DifferentCurves(_)));
    Ok(())
}

/// The traits of the operators are in scope in this file. The annotated types would not fit if one
/// of them took a call, and an owned receiver would be gone after its first use.
#[test]
fn methods_keep_their_meaning_beside_the_operator_traits() -> Result<()> {
    macro_rules! check_function {
        ($f:expr, $g:expr) => {
            let results: [Result<Function>; 4] = [$f.add($g), $f.sub($g), $f.mul($g), $f.div($g)];
            let texts = results.map(|result| result.unwrap().to_string());
            assert_eq!(texts, ["x^2 + x", "x^2 + 6*x", "x^3", "x"]);

            let negative: Function = $f.neg();
            assert_eq!(negative.to_string(), "6*x^2");
        };
    }
    macro_rules! check_divisor {
        ($d:expr, $e:expr) => {
            let results: [Result<Divisor>; 2] = [$d.add($e), $d.sub($e)];
            assert_eq!(results.map(|result| result.unwrap().degree()), [3, 1]);
        };
    }

    let x = line(7).x();
    let mut owned = x.pow(2)?;
    check_function!(owned, &x);
    let exclusive = &mut owned;
    check_function!(exclusive, &x);
    let shared = &owned;
    check_function!(shared, &x);
    let nested = &shared;
    check_function!(nested, &x);
    let boxed = Box::new(owned.clone());
    check_function!(boxed, &x);
    check_function!(x.pow(2)?, &x);

    let pole = x.poles()?;
    let owned = pole.times(2)?;
    check_divisor!(owned, &pole);
    let shared = &owned;
    check_divisor!(shared, &pole);
    check_divisor!(pole.times(2)?, &pole);

    // The traits' own methods are still there under their full names.
    assert_eq!(text(Add::add(&x, 1)), "x + 1");
    assert_eq!(text(Sub::sub(&x, 1)), "x + 6");
    assert_eq!(text(Mul::mul(&x, 2)), "2*x");
    assert_eq!(text(Div::div(&x, 2)), "4*x");
    assert_eq!(text(Neg::neg(&x)), "6*x");
    Ok(())
}

#[test]
fn places_and_divisors_display_as_they_are_described() -> Result<()> {
    let curve = nodal_cubic(Budget::default())?;
    let p = &curve.infinity()?;
    let q = &curve.places(1)?[1];

    assert_eq!(q.to_string(), "place(x = 0, y = 0; 2 of 2)");
    assert_eq!(
        (3 * p - q).result()?.to_string(),
        "-place(x = 0, y = 0; 2 of 2) + 3*place(x = infinity, y = infinity)"
    );
    assert_eq!(format!("{:>3}", Divisor::zero(&curve)), "  0");
    Ok(())
}

#[test]
fn display_tells_places_apart_after_an_interrupt() -> Result<()> {
    let curve = nodal_cubic(Budget::default())?;
    let origin = curve.x().zeros()?;
    let (place, _) = &origin.terms()[0];

    curve.budget().interrupt(true);
    assert_eq!(place.describe(), Err(Error::Interrupted));
    assert_eq!(origin.describe(), Err(Error::Interrupted));
    assert_eq!(
        origin.to_string(),
        "place(degree 1 over x; branch 1) + place(degree 1 over x; branch 2)"
    );
    Ok(())
}

#[test]
fn display_works_where_a_description_passes_a_limit() -> Result<()> {
    // The two branches of y² = x²⁰(x + 1) at the origin part only after ten blow-ups.
    let budget = Budget::default().with_limit(Limit::Terms, 16);
    let line = Curve::rational_within(Gf::new(5)?, "x", budget);
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(2) - x.power(20) * (x + 1))?;
    let (place, _) = &curve.x().zeros()?.terms()[1];

    assert!(matches!(place.describe(), Err(Error::Limit { .. })));
    assert_eq!(place.to_string(), "place(degree 1 over x; branch 2)");
    Ok(())
}
