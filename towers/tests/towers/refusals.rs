use crate::{extend, line};
use fftower_algebra::Gf;
use fftower_towers::*;

#[test]
fn equations_that_define_no_curve_are_refused_with_the_reason() {
    type Terms<'a> = &'a [(u64, &'a [i64])];
    let cases: [(u64, Terms, Error); 8] = [
        (5, &[(1, &[0, 2]), (4, &[2, 0])], Error::Reducible),
        (
            5,
            &[(1, &[0, 2]), (2, &[1, 1]), (1, &[2, 0])],
            Error::Reducible,
        ),
        (
            2,
            &[(1, &[0, 2]), (1, &[0, 1]), (1, &[6, 0]), (1, &[3, 0])],
            Error::Reducible,
        ),
        (
            2,
            &[(1, &[0, 2]), (1, &[1, 0])],
            Error::Inseparable("y".into()),
        ),
        (
            5,
            &[(1, &[0, 2]), (3, &[2, 0])],
            Error::ConstantExtension(2),
        ),
        // y⁴ = 2x² has the square root y²/x of 2.
        (
            5,
            &[(1, &[0, 4]), (3, &[2, 0])],
            Error::ConstantExtension(2),
        ),
        (
            2,
            &[
                (1, &[0, 2]),
                (1, &[0, 1]),
                (1, &[2, 0]),
                (1, &[1, 0]),
                (1, &[]),
            ],
            Error::ConstantExtension(2),
        ),
        (
            3,
            &[(1, &[1, 0])],
            Error::NoVariable("the new variable".into()),
        ),
    ];
    for (order, terms, error) in cases {
        let found = extend(&line(order), "y", terms).unwrap_err();
        assert_eq!(
            std::mem::discriminant(&found),
            std::mem::discriminant(&error),
            "{terms:?}: {found}"
        );
        assert!(matches!(error, Error::NoVariable(_)) || found == error);
    }
}

#[test]
fn a_step_can_be_reducible_only_over_the_curve_below() {
    let below = extend(&line(7), "y", &[(1, &[0, 2]), (6, &[3, 0]), (6, &[])]).unwrap();
    assert_eq!(
        extend(&below, "z", &[(1, &[0, 0, 2]), (3, &[3, 0, 0]), (3, &[])]),
        Err(Error::Reducible)
    );
    assert_eq!(
        extend(&below, "z", &[(1, &[0, 0, 2]), (4, &[3, 0, 0]), (4, &[])]),
        Err(Error::ConstantExtension(2))
    );
}

#[test]
fn a_step_with_no_inert_and_no_totally_ramified_place_is_accepted() {
    // √x + √(x + 1) generates a field with group C2 × C2: y⁴ - (4x + 2)y² + 1.
    let curve = extend(
        &line(7),
        "y",
        &[(1, &[0, 4]), (3, &[1, 2]), (5, &[0, 2]), (1, &[])],
    )
    .unwrap();
    assert_eq!(curve.genus(), Ok(0));
    assert_eq!(
        curve.galois().unwrap().unwrap().to_string(),
        "general, not recognised as Galois"
    );
}

#[test]
fn limits_and_interrupts_stop_the_work() {
    let budget = Budget::default().with_limit(Limit::Points, 100);
    let curve = extend(
        &Curve::rational_within(Gf::new(7).unwrap(), "x", budget.clone()),
        "y",
        &[(1, &[0, 2]), (1, &[7, 0]), (1, &[1, 0])],
    )
    .unwrap();
    assert!(matches!(
        curve.l_polynomial(),
        Err(Error::Limit {
            limit: Limit::Points,
            ..
        })
    ));
    budget.interrupt(true);
    assert_eq!(curve.count_places(1), Err(Error::Interrupted));
}
