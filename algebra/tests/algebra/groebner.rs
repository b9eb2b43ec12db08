use crate::gf;
use fftower_algebra::*;
use itertools::Itertools;

#[test]
fn buchberger_and_the_vanishing_ideal_agree_on_a_variety() {
    let (k, mut rng) = (gf(3), Rng::new(19));
    let space = (0..3)
        .map(|_| k.elements().collect_vec())
        .multi_cartesian_product()
        .collect_vec();
    for (order, _) in itertools::iproduct!(
        [
            MonomialOrder::Lexicographic,
            MonomialOrder::Weighted(vec![2, 3, 4]),
            MonomialOrder::Miura(vec![2, 3, 4])
        ],
        0..10
    ) {
        let mut term = || {
            (
                Monomial::new((0..3).map(|_| rng.below(3) as u32).collect()),
                k.random(&mut rng),
            )
        };
        let mut generators = (0..2)
            .map(|_| MPoly::new(&k, (0..5).map(|_| term())))
            .collect_vec();
        generators.extend(
            (0..3)
                .map(|i| MPoly::variable(&k, i))
                .map(|x| &x.pow(3) - &x),
        );
        let points = space
            .iter()
            .filter(|point| generators.iter().all(|f| k.is_zero(&f.evaluate(point))))
            .cloned()
            .collect_vec();
        let basis = GroebnerBasis::new(&generators, order.clone());
        assert_eq!(
            basis.polynomials(),
            GroebnerBasis::vanishing_ideal(&k, 3, &points, order).polynomials()
        );
        assert!(
            basis
                .normal_form(&(&generators[0] * &generators[1]))
                .is_zero()
        );
    }
}

#[test]
fn elimination_over_the_rationals_finds_the_implicit_equation() {
    let [x, y, t] = [0, 1, 2].map(|i| MPoly::variable(&Rationals, i));
    let order = MonomialOrder::Lexicographic;
    let basis = GroebnerBasis::new(
        &[&x - &t.pow(2).scaled(&Rationals.integer(2)), &y - &t.pow(3)],
        order.clone(),
    );
    assert_eq!(
        basis.polynomials()[0].format(&["x", "y", "t"], &order),
        "y^2 - 1/8*x^3"
    );
}
