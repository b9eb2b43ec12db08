use crate::{extend, line, sum};
use fftower_towers::*;

fn hermitian() -> Curve {
    extend(&line(16), "y", &[(1, &[0, 4]), (1, &[0, 1]), (1, &[5, 0])]).unwrap()
}

#[test]
fn steps_are_classified_and_refined() {
    type Terms<'a> = &'a [(u64, &'a [i64])];
    let cases: [(u64, Terms, &str, &[u64]); 7] = [
        (
            16,
            &[(1, &[0, 4]), (1, &[0, 1]), (1, &[5, 0])],
            "Artin-Schreier, group C2^2",
            &[2, 2],
        ),
        (
            13,
            &[(1, &[0, 6]), (1, &[1, 0]), (1, &[2, 0])],
            "Kummer, group C6",
            &[3, 2],
        ),
        (
            9,
            &[(1, &[0, 6]), (1, &[0, 4]), (1, &[0, 2]), (1, &[5, 0])],
            "mixed affine, group C3 : C2",
            &[3, 2],
        ),
        (
            4,
            &[(1, &[0, 4]), (1, &[3, 1]), (1, &[1, 0])],
            "Artin-Schreier, group C2^2",
            &[2, 2],
        ),
        (
            5,
            &[(1, &[0, 2]), (1, &[1, 1]), (1, &[3, 0]), (1, &[])],
            "Kummer, group C2",
            &[2],
        ),
        (
            5,
            &[(1, &[0, 3]), (1, &[1, 0])],
            "general, not Galois: GF(5) lacks the roots of unity of order 3",
            &[],
        ),
        (
            8,
            &[(1, &[0, 3]), (1, &[3, 1]), (1, &[1, 0])],
            "general, not Galois: the places above one zero of 1/x differ in e or f",
            &[],
        ),
    ];
    for (order, terms, text, degrees) in cases {
        let galois = extend(&line(order), "y", terms)
            .unwrap()
            .galois()
            .unwrap()
            .unwrap();
        assert_eq!(
            (galois.to_string().as_str(), &galois.prime_degrees()[..]),
            (text, degrees)
        );
    }
}

#[test]
fn quotients_of_the_hermitian_curve_are_maximal_with_the_known_genus() {
    let curve = hermitian();
    let v = curve.variables();
    let map =
        |x: &[(u64, &[i64])], y: &[(u64, &[i64])]| vec![sum(&v, x).unwrap(), sum(&v, y).unwrap()];
    let translation = map(&[(1, &[1])], &[(1, &[0, 1]), (1, &[])]);
    // a³ has order 5, and a⁵ order 3.
    let homology = map(&[(8, &[1])], &[(1, &[0, 1])]);
    let diagonal = map(&[(6, &[1])], &[(7, &[0, 1])]);
    let inversion = map(&[(1, &[1, -1])], &[(1, &[0, -1])]);
    for (generators, order, genus) in [
        (vec![translation.clone()], 2, 2),
        (vec![homology.clone()], 5, 0),
        (vec![diagonal], 3, 2),
        (vec![inversion], 2, 2),
        (vec![translation, homology], 10, 0),
    ] {
        let mut graph = ExtensionGraph::default();
        let quotient = graph.fixed_field(&curve, &generators).unwrap();
        assert_eq!(quotient.genus(), Ok(genus), "{quotient:?}");
        assert_eq!(quotient.count_places(1).unwrap(), 17 + 8 * genus);
        for place in quotient.places(1).unwrap().into_iter().rev().take(3) {
            let above = graph.conorm(&place.clone().into(), &curve).unwrap();
            assert_eq!(
                graph.norm(&above, &quotient).unwrap(),
                Divisor::from(place).times(order).unwrap()
            );
        }
        let lifted = graph
            .lift(quotient.variables().last().unwrap(), &curve)
            .unwrap();
        assert!(generators.iter().all(|g| {
            lifted
                .substitute(g)
                .unwrap()
                .sub(&lifted)
                .unwrap()
                .is_zero()
                .unwrap()
        }));
    }
    let wrong = ExtensionGraph::default()
        .fixed_field(&curve, &[map(&[(1, &[1]), (1, &[])], &[(1, &[0, 1])])]);
    assert!(matches!(wrong, Err(Error::NotAutomorphism(_))));
}

#[test]
fn a_compositum_carries_both_branches() {
    let base = line(4);
    let left = extend(&base, "y", &[(1, &[0, 2]), (1, &[0, 1]), (1, &[3, 0])]).unwrap();
    let right = extend(
        &base,
        "z",
        &[(1, &[0, 3]), (1, &[2, 0]), (1, &[1, 0]), (2, &[])],
    )
    .unwrap();
    let mut graph = ExtensionGraph::default();
    let top = graph.compositum(&left, &right).unwrap();
    assert_eq!(
        (top.genus(), graph.join(&left, &right)),
        (Ok(6), Some(top.clone()))
    );
    let z = &right.variables()[1];
    assert_eq!(
        graph.conorm(&z.divisor().unwrap(), &top),
        graph.lift(z, &top).unwrap().divisor()
    );
    let twin = extend(&base, "w", &[(1, &[0, 2]), (1, &[0, 1]), (1, &[3, 0])]).unwrap();
    assert!(
        graph
            .compositum(&left, &twin)
            .unwrap_err()
            .to_string()
            .contains("not linearly disjoint")
    );
}

#[test]
fn a_fixed_field_avoids_the_names_that_are_taken() {
    let curve = hermitian();
    let variables = curve.variables();
    let image = |terms: &[(u64, &[i64])]| sum(&variables, terms).unwrap();
    let translation = vec![curve.x(), image(&[(1, &[0, 1]), (1, &[])])];
    let inversion = vec![image(&[(1, &[1, -1])]), image(&[(1, &[0, -1])])];

    let names = |automorphism: &Vec<Function>, taken: &[&str]| {
        let taken: Vec<String> = taken.iter().map(|name| name.to_string()).collect();
        let group = std::slice::from_ref(automorphism);
        let quotient = ExtensionGraph::default().fixed_field_avoiding(&curve, group, &taken);
        quotient.unwrap().names().to_vec()
    };

    assert_eq!(names(&translation, &[]), ["x", "u"]);
    assert_eq!(names(&translation, &["x", "u", "v", "w"]), ["x", "u1"]);
    assert_eq!(names(&inversion, &[])[..2], ["u", "v"]);
    assert_eq!(names(&inversion, &["u", "w"])[..2], ["v", "u1"]);
}
