//! Equations that define no curve, and work that is stopped.

use crate::line;
use fftower_algebra::Gf;
use fftower_towers::{Budget, Curve, Error, Formula, Function, Limit, Result};

/// Why an equation in x and y over the field of this order is refused.
fn refusal(order: u64, equation: fn(&Function, &Function) -> Formula<Function>) -> Error {
    let line = line(order);
    line.adjoin("y", |y| equation(&line.x(), y)).unwrap_err()
}

#[test]
fn reducible_equations_are_refused() {
    let errors = [
        refusal(5, |x, y| (y - x) * (y + x)),
        refusal(5, |x, y| (y + x).power(2)),
        refusal(2, |x, y| y.power(2) + y + x.power(6) + x.power(3)),
    ];
    assert_eq!(
        errors,
        [Error::Reducible, Error::Reducible, Error::Reducible]
    );
}

#[test]
fn equations_that_extend_the_constants_are_refused() {
    let errors = [
        // y/x and y²/x are square roots of 2, and y + x is a root of t² + t + 1.
        refusal(5, |x, y| y.power(2) - 2 * x.power(2)),
        refusal(5, |x, y| y.power(4) - 2 * x.power(2)),
        refusal(2, |x, y| y.power(2) + y + x.power(2) + x + 1),
    ];
    for error in errors {
        assert_eq!(error, Error::ConstantExtension(2));
    }
}

#[test]
fn an_equation_must_be_separable_in_the_new_variable() {
    let inseparable = refusal(2, |x, y| y.power(2) + x);
    assert_eq!(inseparable, Error::Inseparable("y".into()));
    assert!(matches!(refusal(3, |x, _| x + 1), Error::NoVariable(_)));
    assert_eq!(refusal(3, |x, y| x + 0 * y), Error::NoVariable("y".into()));
}

#[test]
fn a_step_can_be_reducible_only_over_the_curve_below() -> Result<()> {
    let line = line(7);
    let cubic = &(line.x().power(3) + 1);
    let below = line.adjoin("y", |y| y.power(2) - cubic)?;

    // 4 is a square in GF(7), and 3 is not.
    let with_factor = |c: i64| below.adjoin("z", |z| z.power(2) - c * cubic);
    assert_eq!(with_factor(4), Err(Error::Reducible));
    assert_eq!(with_factor(3), Err(Error::ConstantExtension(2)));
    Ok(())
}

#[test]
fn a_step_with_no_inert_and_no_totally_ramified_place_is_accepted() -> Result<()> {
    // √x + √(x + 1) generates a field with group C2 × C2.
    let line = line(7);
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(4) - (4 * x + 2) * y.power(2) + 1)?;

    assert_eq!(curve.genus(), Ok(0));
    let galois = curve.galois()?.unwrap();
    assert_eq!(galois.to_string(), "general, group C2^2");
    Ok(())
}

#[test]
fn limits_and_interrupts_stop_the_work() -> Result<()> {
    let budget = Budget::default().with_limit(Limit::Points, 100);
    let budget = budget.with_limit(Limit::Operations, 100);
    let line = Curve::rational_within(Gf::new(7)?, "x", budget.clone());
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(2) + x.power(7) + x * x + 1)?;

    let Err(Error::Limit { limit, .. }) = curve.l_polynomial() else {
        panic!("genus 3 needs 7³ points, or many operations");
    };
    assert!(matches!(limit, Limit::Points | Limit::Operations));

    budget.interrupt(true);
    assert_eq!(curve.count_places(1), Err(Error::Interrupted));
    Ok(())
}
