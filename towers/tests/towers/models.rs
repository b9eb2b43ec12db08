//! Curves from homogeneous and from several equations, against the Jacobian criterion, the genus
//! of a complete intersection, and points that are counted one by one.

use fftower_algebra::{Elem, Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, Rng};
use fftower_towers::{Budget, Curve, Error, Function, Limit, NoCurve, Result, Variables};
use itertools::{Itertools, iproduct};

const NAMES: [&str; 5] = ["X", "Y", "Z", "W", "T"];
const ORDERS: [u64; 5] = [2, 3, 4, 5, 7];

/// The curve of some polynomials in n variables. Each of them is checked to be 0 on it.
fn curve_of(n: usize, polynomials: &[MPoly<Gf>], budget: Budget) -> Result<Curve> {
    let variables = Variables::new(*polynomials[0].field(), &NAMES[..n], budget)?;
    let equations = polynomials.iter().map(|f| at(f, variables.unknowns()));
    let curve = variables.curve(&equations.collect::<Result<Vec<_>>>()?)?;

    let given = NAMES[..n]
        .iter()
        .flat_map(|name| curve.variable_called(name));
    let given = given.collect_vec();
    for f in polynomials {
        assert!(at(f, &given)?.is_zero()?, "{f:?} on {curve:?}");
    }
    Ok(curve)
}

fn at(f: &MPoly<Gf>, point: &[Function]) -> Result<Function> {
    let curve = point[0].curve();
    let mut sum = Function::constant(curve, f.field().zero());
    for (monomial, c) in f.terms() {
        let mut term = Function::constant(curve, *c);
        for (coordinate, &n) in point.iter().zip(monomial.exponents()) {
            term = term.mul(&coordinate.pow(n.into())?)?;
        }
        sum = sum.add(&term)?;
    }
    Ok(sum)
}

/// A form in n variables. It is sparse, so that special positions are common.
fn random_form(k: &Gf, n: usize, degree: usize, rng: &mut Rng) -> MPoly<Gf> {
    let mut terms = Vec::new();
    for factors in (0..n).combinations_with_replacement(degree) {
        let exponents = (0..n).map(|i| factors.iter().filter(|&&j| i == j).count() as u32);
        let c = k.element(rng.below(k.order())).unwrap();
        if rng.below(4) > 0 {
            terms.push((Monomial::new(exponents.collect()), c));
        }
    }
    MPoly::new(k, terms)
}

fn count_projective_points(n: usize, forms: &[MPoly<Gf>]) -> u64 {
    let k = forms[0].field();
    let elements: Vec<Elem> = (0..k.order()).flat_map(|c| k.element(c)).collect();
    let vectors = (0..n).map(|_| elements.clone()).multi_cartesian_product();
    let zeros = vectors.filter(|v| forms.iter().all(|f| k.is_zero(&f.evaluate(v))));
    (zeros.count() as u64 - 1) / (k.order() - 1)
}

/// Whether two forms in four variables cut out a smooth curve: with the minors of their Jacobian
/// matrix they have no zero but the origin.
fn is_smooth([f, g]: &[MPoly<Gf>; 2]) -> bool {
    let mut generators = vec![f.clone(), g.clone()];
    for (i, j) in iproduct!(0..4, 0..4).filter(|(i, j)| i < j) {
        let diagonal = &f.derivative(i) * &g.derivative(j);
        generators.push(&diagonal - &(&f.derivative(j) * &g.derivative(i)));
    }

    let singular = GroebnerBasis::new(&generators, MonomialOrder::Weighted(Vec::new()));
    (0..4).all(|i| !singular.is_standard(&Monomial::power(i, 100)))
}

#[test]
fn a_space_curve_has_its_arithmetic_genus_and_its_points_exactly_if_it_is_smooth() -> Result<()> {
    let mut rng = Rng::new(1);
    let mut smooth = 0;
    for (order, (degree, genus), _) in iproduct!(ORDERS, [(2, 1), (3, 4)], 0..5) {
        let k = Gf::new(order)?;
        let forms = [2, degree].map(|d| random_form(&k, 4, d, &mut rng));

        match curve_of(4, &forms, Budget::default()) {
            Ok(curve) if is_smooth(&forms) => {
                assert_eq!(curve.genus()?, genus, "{curve:?}");
                assert_eq!(curve.count_places(1)?, count_projective_points(4, &forms));
                smooth += 1;
            }
            Ok(curve) => assert!(curve.genus()? < genus, "{curve:?}"),
            Err(Error::NoCurve(_)) => assert!(!is_smooth(&forms), "{forms:?}"),
            Err(other) => return Err(other),
        }
    }
    assert!(smooth >= 10, "{smooth}");
    Ok(())
}

#[test]
fn three_quadrics_of_genus_5_have_their_points() -> Result<()> {
    let mut rng = Rng::new(2);
    let mut smooth = 0;
    for (order, _) in iproduct!([2, 3, 4], 0..4) {
        let k = Gf::new(order)?;
        let forms = [2; 3].map(|d| random_form(&k, 5, d, &mut rng));

        match curve_of(5, &forms, Budget::default()) {
            Ok(curve) if curve.genus()? == 5 => {
                assert_eq!(curve.count_places(1)?, count_projective_points(5, &forms));
                smooth += 1;
            }
            Ok(curve) => assert!(curve.genus()? < 5),
            Err(error) => assert!(matches!(error, Error::NoCurve(_)), "{error}"),
        }
    }
    assert!(smooth >= 2, "{smooth}");
    Ok(())
}

/// Four independent linear forms.
fn random_coordinates(k: &Gf, rng: &mut Rng) -> [MPoly<Gf>; 4] {
    loop {
        let forms = [1; 4].map(|d| random_form(k, 4, d, rng));
        if count_projective_points(4, &forms) == 0 {
            return forms;
        }
    }
}

#[test]
fn a_twisted_cubic_is_accepted_in_any_position_and_only_by_itself() -> Result<()> {
    let mut rng = Rng::new(3);
    for (order, _) in iproduct!([2, 3, 4], 0..8) {
        let [a, b, c, d] = &random_coordinates(&Gf::new(order)?, &mut rng);
        let cubic = [
            &(a * c) - &(b * b),
            &(b * d) - &(c * c),
            &(a * d) - &(b * c),
        ];

        let curve = curve_of(4, &cubic, Budget::default())?;
        assert_eq!(curve.genus()?, 0);

        // A product of ideals adds a point: off the cubic, or embedded in it. That with the ideal
        // of the origin adds none.
        let times = |ideal: &[&MPoly<Gf>]| {
            let products = iproduct!(&cubic, ideal).map(|(f, g)| f * g).collect_vec();
            curve_of(4, &products, Budget::default())
        };
        assert!(times(&[a, b, c, d]).is_ok());

        let with_line = curve_of(4, &cubic[..2], Budget::default());
        for refused in [with_line, times(&[a, c, d]), times(&[b, c, d])] {
            assert!(matches!(refused, Err(Error::NoCurve(_))), "{refused:?}");
        }
    }
    Ok(())
}

#[test]
fn the_order_of_the_variables_changes_no_answer() -> Result<()> {
    let mut rng = Rng::new(4);
    let mut curves = 0;
    for (order, _) in iproduct!([2, 3], 0..15) {
        let k = Gf::new(order)?;
        let forms = [2, 2].map(|d| random_form(&k, 4, d, &mut rng));

        // The fourth variable is left out, which gives affine equations.
        let mut answers = Vec::new();
        for variables in (0..3).permutations(3) {
            let permuted = forms.each_ref().map(|f| {
                f.map_terms(|m, c| {
                    let exponents = variables.iter().map(|&i| m.exponent(i));
                    (Monomial::new(exponents.collect()), *c)
                })
            });
            answers.push(match curve_of(3, &permuted, Budget::default()) {
                Ok(curve) => Some(curve.l_polynomial()?),
                Err(Error::NoCurve(_)) => None,
                Err(other) => return Err(other),
            });
        }

        assert!(answers.iter().all_equal(), "{forms:?}: {answers:?}");
        curves += usize::from(answers[0].is_some());
    }
    assert!((10..30).contains(&curves), "{curves}");
    Ok(())
}

#[test]
fn elimination_keeps_to_the_budget() -> Result<()> {
    let k = Gf::new(7)?;
    let mut rng = Rng::new(5);
    let forms = [2, 3].map(|d| random_form(&k, 4, d, &mut rng));

    for limit in [Limit::GroebnerTerms, Limit::GroebnerDegree, Limit::Matrix] {
        let refusal = curve_of(4, &forms, Budget::default().with_limit(limit, 3));
        assert!(matches!(refusal, Err(Error::Limit { limit: own, .. }) if own == limit));
    }
    Ok(())
}

#[test]
fn the_line_at_infinity_has_no_chart() {
    let at_infinity = Curve::from_equations(Gf::new(2).unwrap(), ["X", "Y", "Z"], |[_, _, z]| {
        vec![z.power(1)]
    });
    assert_eq!(at_infinity, Err(NoCurve::AtInfinity("Z".to_owned()).into()));
}
