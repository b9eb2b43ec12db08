//! The splitting that Narayanan and Weidner recall in section II of their paper.

use crate::line;
use fftower_algebra::Field;
use fftower_towers::*;

fn tower(q: i64, height: usize) -> Curve {
    (0..height).fold(line((q * q) as u64), |curve, i| {
        let x = &curve.variables()[i];
        curve
            .extend(&format!("x{}", i + 1), |y| {
                y.pow(q)?
                    .add(y)?
                    .sub(&x.pow(q)?.div(&x.pow(q - 1)?.add(&x.pow(0)?)?)?)
            })
            .unwrap()
    })
}

#[test]
fn places_split_as_the_paper_says() {
    for (q, height) in [(2, 6), (3, 4), (4, 3)] {
        let top = tower(q, height);
        let (k, degree) = (top.field(), top.degree());
        assert_eq!(top.infinity().unwrap().ramification_index(), degree);
        assert_eq!(
            top.split_places().unwrap().len(),
            degree * (q * q - q) as usize
        );
        for alpha in k.elements().skip(1) {
            let in_omega = k.is_zero(&k.add(&k.pow(&alpha, q as u64), &alpha));
            let places = top.places_over(&Prime::rational(k, alpha)).unwrap();
            assert_eq!(
                (places.len(), places[0].ramification_index()),
                if in_omega { (1, degree) } else { (degree, 1) }
            );
        }
        // A place of S_t is unramified up to level 2t, and totally ramified from there on.
        for place in top.places_over(&Prime::rational(k, k.zero())).unwrap() {
            let t = top
                .variables()
                .iter()
                .take_while(|x| place.valuation(x).unwrap() > 0)
                .count();
            assert_eq!(
                place.ramification_index(),
                (q as usize).pow(height.saturating_sub(2 * t) as u32),
                "q = {q}, t = {t}"
            );
        }
    }
}
