//! The two algorithms for Gröbner bases against each other, and against Buchberger's criterion.

use crate::gf;
use crate::inputs::for_all;
use fftower_algebra::{Elem, Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, Rationals};
use itertools::iproduct;
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Strategy};

const VARIABLES: usize = 3;

/// Sums of five terms, with exponents below 3.
fn polynomial(k: Gf) -> BoxedStrategy<MPoly<Gf>> {
    let monomial = vec(0..3u32, VARIABLES).prop_map(Monomial::new);
    let coefficient = (0..k.order()).prop_map(move |symbol| k.element(symbol).unwrap());

    let terms = vec((monomial, coefficient), 5);
    terms.prop_map(move |terms| MPoly::new(&k, terms)).boxed()
}

fn common_zeros(k: Gf, polynomials: &[MPoly<Gf>]) -> Vec<Vec<Elem>> {
    let line: Vec<Elem> = k.elements().collect();

    let mut zeros = Vec::new();
    for (&x, &y, &z) in iproduct!(&line, &line, &line) {
        let point = vec![x, y, z];
        if polynomials.iter().all(|f| k.is_zero(&f.evaluate(&point))) {
            zeros.push(point);
        }
    }
    zeros
}

#[test]
fn buchberger_and_the_vanishing_ideal_agree_on_a_variety() {
    let k = gf(3);
    let orders = [
        MonomialOrder::Lexicographic,
        MonomialOrder::Weighted(vec![2, 3, 4]),
        MonomialOrder::Miura(vec![2, 3, 4]),
    ];

    for order in orders {
        for_all(10, [polynomial(k), polynomial(k)], |[f, g]| {
            // With the equations of the field, the ideal is that of its rational points.
            let mut generators = vec![f.clone(), g.clone()];
            for variable in 0..VARIABLES {
                let x = MPoly::variable(&k, variable);
                generators.push(&x.pow(k.order()) - &x);
            }
            let points = common_zeros(k, &generators);

            let of_generators = GroebnerBasis::new(&generators, order.clone());
            let of_points = GroebnerBasis::vanishing_ideal(&k, VARIABLES, &points, order.clone());

            assert_eq!(of_generators.polynomials(), of_points.polynomials());
            assert!(GroebnerBasis::is_groebner(of_points.polynomials(), &order));
            assert!(of_generators.normal_form(&(&f * &g)).is_zero());
        });
    }
}

#[test]
fn elimination_over_the_rationals_finds_the_implicit_equation() {
    // The curve x = 2t², y = t³. The last variable is the greatest, so it is eliminated.
    let [x, y, t] = [0, 1, 2].map(|variable| MPoly::variable(&Rationals, variable));
    let generators = [&x - &t.pow(2).scaled(&Rationals.integer(2)), &y - &t.pow(3)];
    let order = MonomialOrder::Lexicographic;
    assert!(!GroebnerBasis::is_groebner(&generators, &order));

    let basis = GroebnerBasis::new(&generators, order.clone());
    let least = &basis.polynomials()[0];
    assert_eq!(least.format(&["x", "y", "t"], &order), "y^2 - 1/8*x^3");
}
