use crate::{gf, random_poly};
use fftower_algebra::*;

fn random_series(k: &Gf, start: i64, len: usize, rng: &mut Rng) -> Series<Gf> {
    Series::exact(
        k,
        start,
        [vec![k.one()], k.random_vector(len, rng)].concat(),
    )
}

#[test]
fn tracked_precision_never_claims_a_wrong_term() {
    let mut rng = Rng::new(9);
    for (k, round) in itertools::iproduct!([2, 9, 101].map(gf), 0..30) {
        let (f, g) = (
            random_series(&k, round % 7 - 3, 60, &mut rng),
            random_series(&k, round % 3 + 1, 60, &mut rng),
        );
        let (rough_f, rough_g) = (f.truncated(8 + round), g.truncated(30));
        let results = |f: &Series<Gf>, g: &Series<Gf>, terms: usize| {
            [
                f * g,
                f - g,
                f.pow(6, terms),
                f.quotient(g, terms).unwrap(),
                f.compose(g, terms).unwrap(),
                f.derivative(),
            ]
        };
        for (rough, fine) in results(&rough_f, &rough_g, 50)
            .iter()
            .zip(results(&f, &g, 400))
        {
            assert!(
                rough.precision() < fine.precision()
                    && rough.precision() > rough.valuation_bound() - 1
            );
            assert_eq!(*rough, fine.truncated(rough.precision()));
        }
        assert_eq!((&rough_f - &rough_f).valuation(), None);
        assert!(!(&rough_f - &rough_f).is_exact_zero() && (&f - &f).is_exact_zero());
    }
}

#[test]
fn composition_agrees_with_polynomials() {
    let mut rng = Rng::new(10);
    for k in [2, 4, 9, 101].map(gf) {
        let (f, g) = (
            random_poly(&k, 70, &mut rng),
            (&random_poly(&k, 9, &mut rng).shifted(1) + &Poly::one(&k)).shifted(2),
        );
        let [f, g, expected] =
            [&f, &g, &f.compose(&g)].map(|f| Series::exact(&k, 0, f.coefficients().to_vec()));
        assert_eq!(
            f.compose(&g, 150).unwrap().truncated(150),
            expected.truncated(150)
        );
    }
}

#[test]
fn root_classes_are_exactly_the_roots() {
    let (k, order, mut rng) = (gf(2), 9, Rng::new(11));
    for round in 0..40 {
        let coefficients = (0..4)
            .map(|i| Series::exact(&k, round / (i + 1) % 3, k.random_vector(order, &mut rng)));
        let f = SeriesPoly::new(&k, coefficients.collect());
        let classes = f.roots(order).unwrap();
        for bits in 0..1 << order {
            let h = Series::exact(&k, 0, (0..order).map(|i| k.integer(bits >> i)).collect());
            let count = classes
                .iter()
                .filter(|class| h.truncated(class.precision()) == **class)
                .count();
            assert_eq!(
                count,
                usize::from(f.evaluate(&h, 99).valuation_bound() >= order as i64)
            );
        }
    }
}

#[test]
fn hensel_isolates_a_root_only_once_it_is_told_from_the_others() {
    let k = gf(5);
    let series = |coefficients: &[i64]| {
        Series::exact(&k, 0, coefficients.iter().map(|&c| k.integer(c)).collect())
    };
    let (r, s) = (series(&[1, 2, 3, 4]), series(&[1, 2, 4]));
    let f = SeriesPoly::new(&k, vec![&r * &s, -&(&r + &s), series(&[1])]);
    assert_eq!(f.isolate(&series(&[1, 2]), 20), None);
    assert_eq!(
        f.isolate(&series(&[1, 2, 3]), 20),
        Some(Isolation {
            radius: 3,
            accuracy: 3
        })
    );
}
