//! Series against longer series, against polynomials, and against a search for roots.

use crate::gf;
use crate::inputs::{elements, for_all, poly};
use fftower_algebra::{Field, Gf, Isolation, Poly, Series, SeriesPoly};
use proptest::prelude::{BoxedStrategy, Strategy};
use std::ops::Range;

/// Exact series with up to `len` terms from a start in this range.
fn series(k: Gf, start: Range<i64>, len: usize) -> BoxedStrategy<Series<Gf>> {
    let from_parts = move |(start, coefficients)| Series::exact(&k, start, coefficients);
    (start, elements(k, len)).prop_map(from_parts).boxed()
}

/// Exact series with a valuation in this range, and 60 more terms.
fn series_of_valuation(k: Gf, valuation: Range<i64>) -> BoxedStrategy<Series<Gf>> {
    let unit_times_power =
        move |(valuation, tail): (i64, Series<Gf>)| (&Series::one(&k) + &tail).shifted(valuation);
    let parts = (valuation, series(k, 1..2, 60));
    parts.prop_map(unit_times_power).boxed()
}

fn every_operation(f: &Series<Gf>, g: &Series<Gf>, terms: usize) -> [Series<Gf>; 6] {
    [
        f * g,
        f - g,
        f.pow(6, terms),
        f.quotient(g, terms).unwrap(),
        f.compose(g, terms).unwrap(),
        f.derivative(),
    ]
}

#[test]
fn tracked_precision_never_claims_a_wrong_term() {
    for k in [2, 9, 101].map(gf) {
        let f = series_of_valuation(k, -3..4);
        let g = series_of_valuation(k, 1..4);

        for_all(30, (f, g, 8..38i64), |(f, g, precision)| {
            let rough_results = every_operation(&f.truncated(precision), &g.truncated(30), 50);
            let fine_results = every_operation(&f, &g, 400);

            for (rough, fine) in rough_results.iter().zip(&fine_results) {
                assert!(rough.valuation_bound() <= rough.precision());
                assert!(rough.precision() < fine.precision());
                assert_eq!(*rough, fine.truncated(rough.precision()));
            }
        });
    }
}

#[test]
fn zero_so_far_is_not_zero() {
    for k in [2, 9, 101].map(gf) {
        for_all(
            30,
            (series_of_valuation(k, -3..4), 8..38i64),
            |(f, precision)| {
                assert!((&f - &f).is_exact_zero());

                let rough = f.truncated(precision);
                let difference = &rough - &rough;
                assert_eq!(difference.valuation(), None);
                assert!(!difference.is_exact_zero());
            },
        );
    }
}

#[test]
fn composition_agrees_with_polynomials() {
    const TERMS: usize = 150;

    for k in [2, 4, 9, 101].map(gf) {
        let as_series = |f: &Poly<Gf>| Series::exact(&k, 0, f.coefficients().to_vec());

        for_all(1, [poly(k, 70), poly(k, 9)], |[f, tail]| {
            let g = &Poly::x(&k).pow(2) + &tail.shifted(3);

            let expected = as_series(&f.compose(&g));
            let composed = as_series(&f).compose(&as_series(&g), TERMS).unwrap();
            assert_eq!(
                composed.truncated(TERMS as i64),
                expected.truncated(TERMS as i64)
            );
        });
    }
}

#[test]
fn root_classes_are_exactly_the_roots() {
    const ORDER: usize = 9;
    let k = gf(2);

    let cubic = [(); 4].map(|()| series(k, 0..3, ORDER));
    for_all(40, cubic, |coefficients| {
        let f = SeriesPoly::new(&k, coefficients.to_vec());
        let classes = f.roots(ORDER).unwrap();

        // Every power series modulo t^ORDER is in one class if it is a root, and else in none.
        for bits in 0..1 << ORDER {
            let h = Series::exact(&k, 0, (0..ORDER).map(|i| k.integer(bits >> i)).collect());
            let is_root = f.evaluate(&h, 99).valuation_bound() >= ORDER as i64;

            let holds_h = |class: &&Series<Gf>| h.truncated(class.precision()) == **class;
            assert_eq!(classes.iter().filter(holds_h).count(), usize::from(is_root));
        }
    });
}

#[test]
fn hensel_isolates_a_root_only_once_it_is_told_from_the_others() {
    let k = gf(5);
    let exact = |coefficients: &[i64]| {
        Series::exact(&k, 0, coefficients.iter().map(|&c| k.integer(c)).collect())
    };

    // (z - r)(z - s), where r and s part at t².
    let r = exact(&[1, 2, 3, 4]);
    let s = exact(&[1, 2, 4]);
    let f = SeriesPoly::new(&k, vec![&r * &s, -&(&r + &s), Series::one(&k)]);

    assert_eq!(f.isolate(&exact(&[1, 2]), 20), None);

    let isolation = Isolation {
        radius: 3,
        accuracy: 3,
    };
    assert_eq!(f.isolate(&exact(&[1, 2, 3]), 20), Some(isolation));
}
