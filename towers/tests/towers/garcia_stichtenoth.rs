//! The splitting that Narayanan and Weidner recall in section II of their paper.

use crate::line;
use fftower_algebra::Field;
use fftower_towers::{Curve, Prime, Result};

/// The tower over GF(q²) with the steps y^q + y = x^q / (x^(q-1) + 1).
fn tower(q: i64, height: usize) -> Result<Curve> {
    let mut curve = line((q * q) as u64);
    for i in 0..height {
        let x = &curve.variables()[i];
        let name = format!("x{}", i + 1);
        curve = curve.adjoin(&name, |y| {
            y.power(q) + y - x.power(q) / (x.power(q - 1) + 1)
        })?;
    }
    Ok(curve)
}

#[test]
fn places_split_as_the_paper_says() -> Result<()> {
    for (q, height) in [(2, 6), (3, 4), (4, 3)] {
        let top = tower(q as i64, height)?;
        assert_eq!(top.infinity()?.ramification_index(), top.degree());
        assert_eq!(top.split_places()?.len(), top.degree() * (q * q - q));

        check_nonzero_values_of_x(&top, q)?;
        check_zeros_of_x(&top, q)?;
    }
    Ok(())
}

/// x = α is totally ramified if α^q + α = 0, and splits completely otherwise.
fn check_nonzero_values_of_x(top: &Curve, q: usize) -> Result<()> {
    let k = top.field();
    for alpha in k.elements().skip(1) {
        let trace = k.add(&k.pow(&alpha, q as u64), &alpha);
        let e = if k.is_zero(&trace) { top.degree() } else { 1 };

        let places = top.places_over(&Prime::rational(k, alpha))?;
        assert_eq!(places.len(), top.degree() / e);
        assert_eq!(places[0].ramification_index(), e);
    }
    Ok(())
}

/// A zero of exactly the first t variables is unramified up to level 2t, and totally ramified from
/// there on.
fn check_zeros_of_x(top: &Curve, q: usize) -> Result<()> {
    let k = top.field();
    for place in top.places_over(&Prime::rational(k, k.zero()))? {
        let variables = top.variables().into_iter();
        let t = variables
            .take_while(|x| place.valuation(x).unwrap() > 0)
            .count();

        let ramified_steps = top.height().saturating_sub(2 * t);
        let e = q.pow(ramified_steps as u32);
        assert_eq!(place.ramification_index(), e, "q = {q}, t = {t}");
    }
    Ok(())
}

/// The recursion of Pellikaan, Stichtenoth and Torres: the members below the conductor are q times
/// those of the level below.
#[test]
fn the_semigroups_follow_their_recursion() -> Result<()> {
    for (q, height) in [(2u64, 7), (3, 3)] {
        let top = tower(q as i64, height)?;

        let mut below = top.levels()[0].infinity()?.semigroup()?;
        for (level, m) in top.levels()[1..].iter().zip(2u32..) {
            let semigroup = level.infinity()?.semigroup()?;
            let conductor = q.pow(m) - q.pow(m.div_ceil(2));

            for n in 0..=2 * conductor {
                let is_multiple = n % q == 0 && below.contains(n / q);
                assert_eq!(semigroup.contains(n), n >= conductor || is_multiple);
            }
            below = semigroup;
        }
    }
    Ok(())
}
