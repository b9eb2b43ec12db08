//! Riemann–Roch spaces whose answers are known, at sizes beyond the random towers.

use crate::{element, line};
use fftower_algebra::{Gf, Monomial};
use fftower_towers::{Budget, Curve, Divisor, Error, Limit, Prime, Result};
use std::sync::{Arc, Mutex};

/// y^q + y = x^r·(x^q + x) over a line, where q = 2r².
fn suzuki(line: &Curve, r: i64) -> Result<Curve> {
    let x = &line.x();
    let q = 2 * r * r;
    line.adjoin("y", |y| y.power(q) + y - x.power(r) * (x.power(q) + x))
}

#[test]
fn every_rational_place_of_the_suzuki_curve_has_one_semigroup() -> Result<()> {
    // The generators are those of Hansen and Stichtenoth, and the group is transitive.
    let curve = suzuki(&line(32), 4)?;
    let prime = Prime::rational(curve.field(), element(&curve, 7));

    for place in [&curve.infinity()?, &curve.places_over(&prime)?[3]] {
        assert_eq!(place.semigroup()?.generators(), [32, 36, 40, 41]);
    }
    Ok(())
}

#[test]
#[ignore = "takes ten seconds in a release build"]
fn the_semigroup_of_the_ree_curve_is_symmetric_with_132_generators() -> Result<()> {
    let line = line(27);
    let x = &line.x();
    let lower = line.adjoin("y", |y| y.power(27) - y - x.power(3) * (x.power(27) - x))?;
    let ree = lower.adjoin("z", |z| z.power(27) - z - x.power(6) * (x.power(27) - x))?;

    let semigroup = ree.infinity()?.semigroup()?;
    assert_eq!(semigroup.gaps().last(), Some(&(2 * ree.genus()? - 1)));
    assert_eq!(semigroup.generators().len(), 132);
    Ok(())
}

#[test]
fn the_differentials_of_a_smooth_plane_curve_are_its_adjoints() -> Result<()> {
    // They are h·dx/f'(y), for the h of degree at most 7 - 3.
    let line = line(11);
    let x = &line.x();
    let curve = line.adjoin("y", |y| {
        y.power(7) + x.power(3) * y + x.power(7) + 2 * x + 1
    })?;
    let y = &curve.variables()[1];
    assert_eq!(curve.genus()?, 15);

    let basis = curve.canonical_divisor()?.basis()?.functions()?;
    assert_eq!(basis.len(), 15);
    for f in &basis {
        let h = (f * (7 * y.power(6) + x.power(3)))
            .result()?
            .normal_form()?;
        let degree = |(m, _): &(Monomial, _)| m.exponent(0) + m.exponent(1);

        assert!(h.denominator().to_constant().is_some(), "{h}");
        assert!(
            h.numerator().terms().iter().all(|term| degree(term) <= 4),
            "{h}"
        );
    }
    Ok(())
}

#[test]
fn a_high_multiple_is_principal_where_the_order_of_a_point_divides_it() -> Result<()> {
    // On y² = x³ + 1 the point (0, 1) has order 3.
    let line = line(7);
    let curve = line.adjoin("y", |y| y.power(2) - line.x().power(3) - 1)?;
    let class = (&curve.places(1)?[0] - curve.infinity()?).result()?;

    for m in [-3001, -3000, 3000, 3002] {
        assert_eq!(class.times(m)?.is_principal()?, m % 3 == 0);
    }
    Ok(())
}

#[test]
fn hopeless_conditions_are_refused_before_any_series() -> Result<()> {
    let line = line(7);
    let curve = line.adjoin("y", |y| y.power(2) - line.x().power(3) - 1)?;
    let class = (&curve.places(1)?[0] - curve.infinity()?).result()?;

    // Its class is reduced in the Jacobian, but its functions would need the conditions.
    let multiple = class.times(1 << 35)?;
    assert!(matches!(multiple.reduced_basis(), Err(Error::Limit { .. })));
    assert!(!multiple.is_principal()?);
    Ok(())
}

/// The name in each report of progress, and whether that work is over.
type Events = Arc<Mutex<Vec<(String, bool)>>>;

/// A line whose budget records the reports.
fn watched_line(order: u64) -> Result<(Curve, Events)> {
    let events = Arc::new(Mutex::new(Vec::new()));
    let log = events.clone();
    let budget = Budget::default().with_progress(move |name, done, whole| {
        log.lock().unwrap().push((name.to_owned(), done == whole));
    });
    Ok((Curve::rational_within(Gf::new(order)?, "x", budget), events))
}

#[test]
fn work_is_reported_to_its_end_and_is_not_done_twice() -> Result<()> {
    let (line, events) = watched_line(8)?;
    let curve = suzuki(&line, 2)?;
    let place = &curve.places(1)?[0];
    let take_events = || std::mem::take(&mut *events.lock().unwrap());

    place.semigroup()?;
    assert_eq!(
        take_events().last(),
        Some(&("finding the gaps".to_owned(), true))
    );

    place.semigroup()?;
    assert_eq!(take_events(), []);

    // The canonical divisor lies at infinity, so it takes only the lattice of 0.
    let canonical = curve.canonical_divisor()?;
    Divisor::zero(&curve).dimension()?;
    take_events();
    assert_eq!(canonical.dimension()?, 14);
    assert!(
        take_events()
            .iter()
            .all(|(name, _)| name == "lifting places")
    );
    Ok(())
}

#[test]
fn a_budget_whose_time_has_run_out_stops_the_work() -> Result<()> {
    let budget = Budget::default().with_limit(Limit::Seconds, 0);
    let line = Curve::rational_within(Gf::new(8)?, "x", budget);

    let outcome = suzuki(&line, 2);
    assert!(matches!(
        outcome,
        Err(Error::Limit {
            limit: Limit::Seconds,
            ..
        })
    ));
    Ok(())
}

#[test]
fn a_kummer_cover_of_high_degree_has_no_conditions_to_impose() -> Result<()> {
    let (line, events) = watched_line(107)?;
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(53) - x.power(52) * (x - 1).power(20))?;

    assert_eq!(curve.genus_from_integral_basis()?, 26);
    let events = events.lock().unwrap();
    assert!(events.iter().all(|(name, _)| name != "imposing conditions"));
    Ok(())
}
