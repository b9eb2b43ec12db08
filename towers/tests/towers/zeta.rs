//! Every method for the L-polynomial against counting, on random curves.

use crate::random::{config, tower_within};
use crate::{element, line};
use fftower_algebra::{Gf, Rng};
use fftower_towers::{Budget, Curve, Error, Formula, Function, Limit, Result, ZetaMethod};
use itertools::Itertools;
use malachite::{Integer, Rational};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::RefCell;

/// Limits under which an unoptimised build stays quick. More cases raise them too.
fn small_budget() -> Budget {
    let cases = u64::from(config().cases);
    let budget = Budget::default().with_limit(Limit::Points, 100 * cases);
    budget.with_limit(Limit::Operations, 30_000 * cases)
}

/// The methods that give the polynomial of counting. No method may give another.
fn agreeing_methods(curve: &Curve) -> Vec<ZetaMethod> {
    let answer = |method| match curve.l_polynomial_by(method) {
        Ok(l) => Some(l),
        Err(Error::Limit { .. } | Error::Undecided(_)) => None,
        Err(Error::Unsupported(reason)) if reason.contains("does not apply") => None,
        Err(other) => panic!("{method:?} on {curve:?}: {other}"),
    };
    let Some(counted) = answer(ZetaMethod::Counting) else {
        return Vec::new();
    };

    let mut methods = Vec::new();
    for &method in ZetaMethod::ALL {
        if let Some(l) = answer(method) {
            assert_eq!(l, counted, "{method:?} on {curve:?}");
            methods.push(method);
        }
    }
    methods
}

#[test]
fn the_methods_agree_on_random_towers() {
    let seen = RefCell::new(Vec::new());
    let outcome = TestRunner::new(config()).run(&tower_within(small_budget()), |curve| {
        let kind = (curve.field().order().is_multiple_of(2), curve.height() > 1);
        seen.borrow_mut()
            .extend(agreeing_methods(&curve).into_iter().map(|m| (m, kind)));
        Ok(())
    });
    outcome.unwrap();

    // The trace formula has run in even and odd characteristic, on plane curves and on towers.
    for kind in [false, true].into_iter().cartesian_product([false, true]) {
        assert!(
            seen.borrow().contains(&(ZetaMethod::TraceFormula, kind)),
            "{kind:?}"
        );
    }
}

/// A polynomial in x of this degree.
fn random_polynomial(line: &Curve, degree: i64, rng: &mut Rng) -> Formula<Function> {
    let order = line.field().order();
    let constant = |symbol| Function::constant(line, element(line, symbol));

    let mut sum = Formula::from(constant(1 + rng.below(order - 1)));
    for _ in 0..degree {
        sum = sum * &line.x() + &constant(rng.below(order));
    }
    sum
}

/// Small primes that divide the degree, or lie below m, test the bounds on the precision.
#[test]
fn kedlayas_method_agrees_on_random_cyclic_covers() {
    let shapes = [
        (3, 2, 3..=14),
        (5, 2, 3..=10),
        (9, 2, 3..=7),
        (27, 2, 4..=5),
        (67, 2, 3..=6),
        (2, 3, 3..=10),
        (4, 3, 3..=6),
        (8, 3, 3..=4),
        (7, 3, 3..=5),
        (2, 5, 2..=6),
        (3, 4, 2..=6),
        (3, 5, 2..=4),
        (2, 9, 2..=4),
        (5, 6, 2..=3),
    ];

    let mut rng = Rng::new(1);
    let mut agreements = 0;
    for _ in 0..config().cases.div_ceil(60) {
        for (order, m, degrees) in shapes.clone() {
            let budget = small_budget().with_limit(Limit::Operations, u64::MAX);
            let line = Curve::rational_within(Gf::new(order).unwrap(), "x", budget);

            for degree in degrees {
                let f = random_polynomial(&line, degree, &mut rng);
                let Ok(curve) = line.adjoin("y", |y| y.power(m) - f) else {
                    continue;
                };
                if let Ok(counted) = curve.l_polynomial_by(ZetaMethod::Counting) {
                    match curve.l_polynomial_by(ZetaMethod::Kedlaya) {
                        Err(error) => assert!(
                            error.to_string().contains("does not apply"),
                            "{curve:?}: {error}"
                        ),
                        Ok(l) => {
                            assert_eq!(l, counted, "{curve:?}");
                            agreements += 1;
                        }
                    }
                }
            }
        }
    }
    assert!(agreements > 35, "{agreements}");
}

#[test]
fn the_methods_agree_on_random_plane_cubics() {
    let mut rng = Rng::new(1);
    let mut elliptic = 0;

    for order in [53, 64, 81, 125, 128, 1009].repeat(config().cases.div_ceil(20) as usize) {
        let line = Curve::rational_within(Gf::new(order).unwrap(), "x", small_budget());
        let [a, b, c] = [1, 2, 3].map(|degree| random_polynomial(&line, degree, &mut rng));
        if let Ok(curve) = line.adjoin("y", |y| y.power(3) + a * y.power(2) + b * y + c) {
            elliptic += usize::from(agreeing_methods(&curve).contains(&ZetaMethod::Elliptic));
        }
    }
    assert!(elliptic > 12, "{elliptic}");
}

proptest! {
    #![proptest_config(config())]

    /// Over GF(q²) the equations lie over a subfield, and L(t²) is the old L(t)·L(-t).
    #[test]
    fn a_constant_extension_squares_the_roots(curve in tower_within(small_budget())) {
        let Ok(l) = curve.l_polynomial() else {
            return Ok(());
        };
        let q = curve.field().order();
        let extended = curve.extend_constants(Gf::new(q * q)?)?;

        let at_one: Integer = l.iter().sum();
        let at_minus_one: Integer = l.iter().rev().fold(Integer::from(0), |sum, a| a - sum);
        prop_assert_eq!(extended.class_number()?, at_one * at_minus_one);
        prop_assert_eq!(extended.newton_polygon()?, curve.newton_polygon()?);
    }
}

#[test]
fn a_maximal_curve_of_large_genus_needs_one_count() -> Result<()> {
    let line = line(256);
    let hermitian = line.adjoin("y", |y| y.power(16) + y - line.x().power(17))?;

    assert!(hermitian.is_maximal()?);
    assert_eq!(
        hermitian.class_number()?,
        (0..240).map(|_| Integer::from(17)).product::<Integer>()
    );
    assert_eq!(
        hermitian.newton_polygon()?,
        vec![Rational::from_signeds(1, 2); 240]
    );

    // Over GF(q²) it has as few points as can be.
    let extended = hermitian.extend_constants(Gf::new(1 << 16)?)?;
    assert!(!extended.is_maximal()?);
    assert_eq!(extended.l_polynomial()?[1], -240 * 256);
    Ok(())
}

#[test]
fn a_factor_in_x_alone_is_no_part_of_the_curve() -> Result<()> {
    let line = line(5);
    let x = &line.x();
    let curve = line.adjoin("y", |y| (x - 1) * (y.power(3) + x * y + x.power(4) + 2))?;

    let counted = curve.l_polynomial_by(ZetaMethod::Counting)?;
    assert_eq!(curve.l_polynomial_by(ZetaMethod::TraceFormula)?, counted);
    Ok(())
}
