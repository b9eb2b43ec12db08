use crate::{extend, line, random_function, random_tower};
use fftower_algebra::{Field, Rng};
use fftower_towers::*;
use itertools::Itertools;
use malachite::{Integer, Natural};

fn towers() -> impl Iterator<Item = (Curve, Rng)> {
    let count = std::env::var("FFTOWER_TEST_TOWERS").map_or(60, |count| count.parse().unwrap());
    (0..count).map(|seed| (random_tower(seed), Rng::new(seed)))
}

fn random_divisor(curve: &Curve, rng: &mut Rng) -> Divisor {
    let mut places = [
        curve.places(1).unwrap(),
        curve.different().unwrap().support().unwrap(),
        curve.places_over(&Prime::INFINITY).unwrap(),
    ]
    .concat();
    places.retain(|place| place.degree() <= 8);
    let terms = (0..3).map(|_| {
        (
            places[rng.below(places.len() as u64) as usize].clone(),
            rng.below(8) as i64 - 2,
        )
    });
    Divisor::new(curve, terms).unwrap()
}

#[test]
fn the_fundamental_equality_and_dedekinds_different_theorem() {
    for (curve, _) in towers() {
        for prime in curve.ramified_primes().unwrap() {
            let splitting = curve.splitting(&prime).unwrap();
            assert_eq!(
                splitting.iter().map(|s| s.e * s.f).sum::<usize>(),
                curve.degree(),
                "{curve:?}"
            );
            let is_tame =
                |s: &Splitting| !(s.e as u64).is_multiple_of(curve.field().characteristic());
            assert!(
                splitting
                    .iter()
                    .all(|s| s.d >= s.e as i64 - 1 && (s.d == s.e as i64 - 1) == is_tame(s)),
                "{curve:?}"
            );
        }
    }
}

#[test]
fn hurwitz_and_the_reduced_basis_give_one_genus() {
    for (curve, _) in towers() {
        let genus = curve.genus().unwrap();
        assert_eq!(
            curve.genus_from_integral_basis().unwrap(),
            genus,
            "{curve:?}"
        );
        assert_eq!(
            curve.canonical_divisor().unwrap().degree(),
            2 * genus as i64 - 2,
            "{curve:?}"
        );
    }
}

#[test]
fn principal_divisors_have_degree_zero_and_residues_sum_to_zero() {
    for (curve, mut rng) in towers() {
        let (k, f) = (curve.field(), random_function(&curve, &mut rng));
        let divisor = f.divisor().unwrap();
        assert!(
            divisor.degree() == 0 && divisor.is_principal().unwrap(),
            "{f} on {curve:?}"
        );
        let poles = f.poles().unwrap().add(&curve.x().poles().unwrap()).unwrap();
        let trace = |place: &Place| {
            let residues = place.residue_field();
            let conjugates = std::iter::successors(Some(place.residue(&f).unwrap()), |r| {
                Some(residues.pow(r, k.order()))
            });
            *conjugates
                .take(place.degree())
                .fold(residues.zero(), |sum, r| residues.add(&sum, &r))
                .in_base()
                .unwrap()
        };
        assert_eq!(
            poles
                .support()
                .unwrap()
                .iter()
                .fold(k.zero(), |sum, place| k.add(&sum, &trace(place))),
            k.zero(),
            "{f} on {curve:?}"
        );
    }
}

#[test]
fn riemann_roch_holds_for_bases_that_lie_in_their_spaces() {
    for (curve, mut rng) in towers() {
        let (g, divisor) = (
            curve.genus().unwrap() as i64,
            random_divisor(&curve, &mut rng),
        );
        let [basis, dual] = [
            &divisor,
            &curve.canonical_divisor().unwrap().sub(&divisor).unwrap(),
        ]
        .map(|d| d.basis().unwrap());
        assert_eq!(
            basis.len() as i64 - dual.len() as i64,
            divisor.degree() + 1 - g,
            "{divisor:?} on {curve:?}"
        );
        assert_eq!(basis.len() as u64, divisor.dimension().unwrap());
        let (functions, points) = (basis.functions().unwrap(), curve.rational_places().unwrap());
        for f in functions.iter().rev().take(2) {
            assert!(
                divisor
                    .add(&f.poles().unwrap().times(-1).unwrap())
                    .unwrap()
                    .terms()
                    .iter()
                    .all(|(place, n)| *n >= 0 || place.valuation(f).unwrap() >= -n)
            );
            assert!(
                divisor
                    .terms()
                    .iter()
                    .all(|(place, n)| place.valuation(f).unwrap() >= -n),
                "{f} on {curve:?}"
            );
        }
        let values = basis.values(&points).unwrap();
        for (j, place) in points
            .places()
            .unwrap()
            .iter()
            .enumerate()
            .filter(|(_, place)| divisor.multiplicity(place) == 0)
        {
            assert!(
                functions
                    .iter()
                    .enumerate()
                    .all(|(i, f)| place.value(f).unwrap() == values[(i, j)].into()),
                "{curve:?}"
            );
        }
    }
}

#[test]
fn counts_agree_with_lists_and_with_the_functional_equation() {
    for (curve, _) in towers().filter(|(curve, _)| curve.field().order() <= 4) {
        for degree in 1..=3 {
            assert_eq!(
                curve.count_places(degree).unwrap(),
                curve.places(degree).unwrap().len(),
                "{curve:?}"
            );
        }
        assert_eq!(
            curve.rational_places().unwrap().places().unwrap(),
            curve.places(1).unwrap(),
            "{curve:?}"
        );
        // The count just beyond the genus is not used to build L, so it tests the functional equation.
        let (g, q) = (curve.genus().unwrap() as usize, curve.field().order());
        if g > 0 && (q as f64).powi(g as i32 + 1) <= 4096.0 {
            let points = |r: usize| {
                (1..=r)
                    .filter(|d| r.is_multiple_of(*d))
                    .map(|d| curve.count_places(d).unwrap() * Natural::from(d))
                    .sum::<Natural>()
            };
            let sums = (1..=g + 1)
                .map(|r| Integer::from(q.pow(r as u32) + 1) - Integer::from(points(r)))
                .collect_vec();
            let l = curve.l_polynomial().unwrap();
            assert_eq!(
                sums.iter()
                    .rev()
                    .zip(&l)
                    .map(|(s, a)| s * a)
                    .sum::<Integer>(),
                -&l[g + 1] * Integer::from(g + 1),
                "{curve:?}"
            );
        }
    }
}

#[test]
fn gaps_are_where_the_dimension_stays() {
    for (curve, _) in towers().filter(|(curve, _)| curve.genus().unwrap() <= 8) {
        for place in curve.places(1).unwrap().into_iter().rev().take(2) {
            let dimension = |n: u64| {
                Divisor::from(place.clone())
                    .times(n as i64)
                    .unwrap()
                    .dimension()
                    .unwrap()
            };
            let expected = (1..2 * curve.genus().unwrap())
                .filter(|&n| dimension(n) == dimension(n - 1))
                .collect_vec();
            assert_eq!(place.semigroup().unwrap().gaps(), expected, "{curve:?}");
            let presentation = place.presentation().unwrap();
            let (relations, order) = (
                presentation.relations.polynomials(),
                presentation.relations.order(),
            );
            assert_eq!(
                fftower_algebra::GroebnerBasis::new(relations, order.clone()).polynomials(),
                relations
            );
            let relation = relations.first();
            let value = |relation: &fftower_algebra::MPoly<_>| {
                let series = presentation
                    .generators
                    .iter()
                    .map(|f| place.expand(f, 90).unwrap())
                    .enumerate();
                fftower_algebra::SeriesPoint::new(place.residue_field(), 90, series)
                    .evaluate(relation)
                    .valuation_bound()
            };
            assert!(
                relation.map_or(expected.is_empty(), |relation| value(relation) > 0),
                "{curve:?}"
            );
        }
    }
}

#[test]
fn norms_traces_and_derivatives_obey_their_rules() {
    for (curve, mut rng) in towers().filter(|(curve, _)| curve.degree() <= 4) {
        let (f, base) = (
            random_function(&curve, &mut rng).on(&curve).unwrap(),
            curve.levels()[0],
        );
        let polynomial = f.minimal_polynomial(base).unwrap();
        let value = polynomial.iter().rev().fold(f.sub(&f).unwrap(), |sum, c| {
            sum.mul(&f).unwrap().add(c).unwrap().normal_form().unwrap()
        });
        assert!(value.is_zero().unwrap());
        if polynomial.len() == curve.degree() + 1 {
            assert!(
                f.trace(base)
                    .unwrap()
                    .add(&polynomial[curve.degree() - 1])
                    .unwrap()
                    .is_zero()
                    .unwrap()
            );
        }
        let mut graph = ExtensionGraph::default();
        graph.insert(&curve);
        assert_eq!(
            graph.norm(&f.divisor().unwrap(), base).unwrap(),
            f.norm(base).unwrap().divisor().unwrap()
        );
        let place = &curve.places_over(&Prime::INFINITY).unwrap()[0];
        let [series, slope, x] =
            [&f, &f.derivative().unwrap(), &curve.x()].map(|f| place.expand(f, 60).unwrap());
        assert_eq!(
            (&series.derivative() - &(&slope * &x.derivative())).valuation(),
            None,
            "{f} on {curve:?}"
        );
    }
}

#[test]
fn the_integral_basis_of_a_cusp_and_the_order_at_a_node() {
    let cusp = extend(&line(5), "y", &[(1, &[0, 2]), (4, &[5, 0])]).unwrap();
    assert_eq!(
        format!("{:?}", cusp.integral_basis().unwrap()),
        "[1, y/x^2]"
    );
    // y² = x²(x + 1): the two branches differ in y/x, which is 1 on the first.
    let node = extend(&line(5), "y", &[(1, &[0, 2]), (4, &[3, 0]), (4, &[2, 0])]).unwrap();
    let slope = node.variables()[1].div(&node.x()).unwrap();
    let places = node.rational_places().unwrap();
    assert_eq!(
        [0, 1].map(|i| places.place(i).unwrap().value(&slope).unwrap()),
        [1, 4].map(|n| node.field().integer(n).into())
    );
    assert_eq!(
        places.place(1).unwrap().describe().unwrap(),
        "place(x = 0, y = 0; 2 of 2)"
    );
}
