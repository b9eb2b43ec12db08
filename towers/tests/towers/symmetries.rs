//! Automorphisms, isomorphisms and Weierstrass places, against listing and against theorems.

use crate::{element, line};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly, Matrix, Monomial, Rng};
use fftower_towers::{
    Automorphism, AutomorphismGroup, Curve, Divisor, Error, ExtensionGraph, Formula, Function,
    Result,
};
use itertools::{Itertools, iproduct};

/// A homogeneous polynomial in three variables.
#[derive(Clone)]
struct Form(MPoly<Gf>);

impl Form {
    /// With the coefficient 1 at each x^i·y^j, and the powers of z that make it homogeneous.
    fn new(order: u64, exponents: &[[u32; 2]]) -> Self {
        let k = Gf::new(order).unwrap();
        let degree = exponents.iter().map(|[i, j]| i + j).max().unwrap();
        let term = |&[i, j]: &[u32; 2]| (Monomial::new(vec![i, j, degree - i - j]), k.one());
        Self(MPoly::new(&k, exponents.iter().map(term)))
    }

    /// A form that has only the powers of x that `step` divides, and so is likely to be symmetric.
    fn random(order: u64, degree: u32, step: usize, rng: &mut Rng) -> Self {
        let k = Gf::new(order).unwrap();
        let exponents = iproduct!((0..=degree).step_by(step), 0..=degree);
        let monomials = exponents.filter(|(i, j)| i + j <= degree);
        let term = |(i, j)| (Monomial::new(vec![i, j, degree - i - j]), k.random(rng));
        Self(MPoly::new(&k, monomials.map(term).collect_vec()))
    }

    fn transformed(&self, matrix: &Matrix<Gf>) -> Self {
        let k = self.0.field();
        let linear = |row: &[Elem]| MPoly::new(k, (0..3).map(|i| (Monomial::power(i, 1), row[i])));
        let images = matrix.iter_rows().map(linear).collect_vec();

        let mut sum = MPoly::constant(k, k.zero());
        for (monomial, c) in self.0.terms() {
            let powers = (0..3).map(|i| images[i].pow(monomial.exponent(i).into()));
            sum = &sum + &powers.fold(MPoly::constant(k, *c), |term, power| &term * &power);
        }
        Self(sum)
    }

    fn randomly_transformed(&self, rng: &mut Rng) -> Self {
        let k = self.0.field();
        loop {
            let matrix = Matrix::new(k, 3, 3, k.random_vector(9, rng));
            if matrix.rank() == 3 {
                return self.transformed(&matrix);
            }
        }
    }

    /// The curve where z = 1, with y + bend·x² in the place of y.
    fn curve(&self, bend: i64) -> Result<Curve> {
        let line = Curve::rational(*self.0.field(), "x");
        let x = &line.x();
        line.adjoin("y", |y| {
            let mut sum = 0 * y;
            for (monomial, c) in self.0.terms() {
                let [i, j] = [0, 1].map(|variable| i64::from(monomial.exponent(variable)));
                sum = sum + *c * x.power(i) * (y + bend * x.power(2)).power(j);
            }
            sum
        })
    }

    /// The matrices that take the form to a multiple of itself, up to constants.
    fn count_symmetries(&self) -> u64 {
        let k = self.0.field();
        let monic = |form: &MPoly<Gf>| form.scaled(&k.div(&k.one(), &form.terms()[0].1));

        let entries = std::iter::repeat_n(k.elements().collect_vec(), 9).multi_cartesian_product();
        let matrices = entries.map(|entries| Matrix::new(k, 3, 3, entries));
        let keeps = |matrix: &Matrix<Gf>| monic(&self.transformed(matrix).0) == monic(&self.0);
        matrices
            .filter(|matrix| matrix.rank() == 3 && keeps(matrix))
            .count() as u64
            / (k.order() - 1)
    }
}

const KLEIN: &[[u32; 2]] = &[[3, 1], [0, 3], [1, 0]];

fn fermat(order: u64, degree: u32) -> Form {
    Form::new(order, &[[degree, 0], [0, degree], [0, 0]])
}

fn order_of(curve: &Curve) -> Result<u64> {
    Ok(u64::try_from(curve.automorphisms()?.order()).unwrap())
}

fn plane(order: u64, equation: impl Fn(&Function, &Function) -> Formula<Function>) -> Curve {
    let line = line(order);
    line.adjoin("y", |y| equation(&line.x(), y)).unwrap()
}

#[test]
fn the_groups_of_the_classical_curves_have_their_orders() -> Result<()> {
    let cases = [
        (Form::new(8, KLEIN).curve(0)?, 168),
        (Form::new(2, KLEIN).curve(0)?, 3),
        (Form::new(29, KLEIN).curve(0)?, 168),
        (fermat(13, 4).curve(0)?, 96),
        (fermat(1_000_003, 4).curve(0)?, 24),
        // The unitary group, and the orthogonal group that is its part over GF(3).
        (fermat(9, 4).curve(0)?, 6048),
        (fermat(3, 4).curve(0)?, 24),
        (
            plane(8, |x, y| y.power(8) + y - x.power(10) - x.power(3)),
            29120,
        ),
        // Bolza's curve, in characteristic 5 and elsewhere, and a wild curve of genus 2.
        (plane(25, |x, y| y.power(2) - x.power(5) + x), 240),
        (plane(41, |x, y| y.power(2) - x.power(5) + x), 48),
        (plane(16, |x, y| y.power(2) + y - x.power(5)), 160),
        (plane(256, |x, y| y.power(2) + y - x.power(5)), 160),
        // Its only Weierstrass place is wild, and its field is too large to list.
        (
            plane(3u64.pow(13), |x, y| {
                y.power(3) - y - x.power(4) - x.power(2)
            }),
            6,
        ),
        (plane(5, |x, y| y.power(2) - x), 120),
    ];
    for (curve, order) in cases {
        assert_eq!(order_of(&curve)?, order, "{curve:?}");
    }
    Ok(())
}

#[test]
fn the_generators_generate_the_whole_group() -> Result<()> {
    for curve in [
        Form::new(8, KLEIN).curve(0)?,
        plane(16, |x, y| y.power(2) + y - x.power(5)),
        line(4),
    ] {
        let group = curve.automorphisms()?;
        let listed = AutomorphismGroup::generated_by(&curve, group.generators())?;
        assert_eq!(listed.order(), group.order());
    }
    Ok(())
}

#[test]
fn a_smooth_plane_quartic_has_the_symmetries_of_its_equation() -> Result<()> {
    let mut rng = Rng::new(1);
    let mut forms = vec![Form::new(2, KLEIN)];
    forms.extend((0..40).map(|_| Form::random(2, 4, 1, &mut rng)));

    // Klein's quartic has a twist on which all of its group is defined over GF(2).
    let twist = [
        [4, 0],
        [0, 4],
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
        [2, 1],
        [1, 2],
        [1, 1],
    ];
    forms.push(Form::new(2, &twist));

    let mut orders = Vec::new();
    for form in forms {
        if let Some(curve) = form.curve(0).ok().filter(|curve| curve.genus() == Ok(3)) {
            orders.push(order_of(&curve)?);
            assert_eq!(orders.last(), Some(&form.count_symmetries()), "{curve:?}");
        }
    }
    assert!(
        [1, 2, 3, 168].iter().all(|order| orders.contains(order)),
        "{orders:?}"
    );
    Ok(())
}

#[test]
fn a_change_of_model_keeps_the_group_and_is_found() -> Result<()> {
    let mut rng = Rng::new(2);
    for (order, degree, step) in [
        (2, 5, 1),
        (3, 4, 2),
        (4, 4, 3),
        (5, 4, 4),
        (7, 5, 3),
        (64, 4, 3),
        (101, 4, 2),
    ] {
        let (curve, changed) = loop {
            let form = Form::random(order, degree, step, &mut rng);
            if let (Ok(curve), Ok(changed)) =
                (form.curve(0), form.randomly_transformed(&mut rng).curve(1))
                && curve.genus()? >= 2
            {
                break (curve, changed);
            }
        };
        assert_eq!(order_of(&curve)?, order_of(&changed)?, "{curve:?}");

        let images = changed.isomorphism(&curve)?.expect("it is the same curve");
        let mut value = Formula::from(Function::constant(&changed, element(&curve, 0)));
        for (monomial, c) in curve.equations()[0].terms() {
            let [x, y] = [0, 1].map(|i| images[i].power(monomial.exponent(i).into()));
            value = value + *c * x * y;
        }
        assert!(value.result()?.is_zero()?, "{curve:?}");
    }
    Ok(())
}

#[test]
fn a_curve_is_told_from_its_twist() -> Result<()> {
    let mut rng = Rng::new(3);
    for (p, degree) in [(3, 6), (7, 5), (11, 7), (1019, 6), (1019, 3), (7, 4)] {
        let line = line(p);
        let x = &line.x();
        let mut f = x.power(degree);
        for power in 0..degree {
            f = f + line.field().random(&mut rng) * x.power(power);
        }

        // Each p is 3 modulo 4, so -1 is no square.
        let f = f.result()?;
        let [curve, twist, same] =
            [1, -1, 4].map(|c| line.adjoin("y", |y| c * y.power(2) - &f).unwrap());
        assert!(curve.is_isomorphic(&same)?, "{curve:?}");
        if curve.l_polynomial()? != twist.l_polynomial()? {
            assert!(!curve.is_isomorphic(&twist)?, "{curve:?}");
        }
    }

    // 2 is a fourth power modulo 7, and a³ has the trace 1 in GF(16).
    let [first, second] = [1, 2].map(|c| plane(7, |x, y| y.power(3) - c * x.power(4) - 1));
    assert!(first.is_isomorphic(&second)?);
    let [plus, minus] = [0, 8].map(|c| {
        plane(16, |x, y| {
            y.power(2) + y - x.power(5) - element(x.curve(), c)
        })
    });
    assert!(!plus.is_isomorphic(&minus)?);
    Ok(())
}

/// The degree of the fixed divisor of an automorphism of a smooth plane curve. By Hilbert's
/// formula, these add up to the degree of the different.
fn count_fixed_points(map: &Automorphism) -> Result<i64> {
    let curve = map.curve();
    let x = &curve.x();
    let y = &curve.variables()[1];

    let mut shifts = Vec::new();
    for f in [x.power(1), y.power(1), 1 / x, y / x, 1 / y, x / y] {
        let f = f.result()?;
        let shift = map.pull_back(&f)?.sub(&f)?;
        if !shift.is_zero()? {
            shifts.push((f, shift));
        }
    }

    let mut count = 0;
    let suspects = shifts[0].1.zeros()?.add(&shifts[0].0.poles()?)?;
    for place in suspects.support()? {
        let mut least = i64::MAX;
        for (f, shift) in &shifts {
            if place.valuation(f)? >= 0 {
                least = least.min(place.valuation(shift)?.max(0));
            }
        }
        count += least * place.degree() as i64;
    }
    Ok(count)
}

#[test]
fn riemann_hurwitz_holds_for_random_subgroups() -> Result<()> {
    let mut rng = Rng::new(4);
    for form in [Form::new(8, KLEIN), fermat(9, 4), fermat(5, 4)] {
        let curve = form.curve(0)?;
        let generators = curve.automorphisms()?.generators().to_vec();
        let mut random = || -> Result<Automorphism> {
            let mut picks =
                (0..7).map(|_| &generators[rng.below(generators.len() as u64) as usize]);
            picks.try_fold(generators[0].clone(), |product, map| product.after(map))
        };

        for count in [1, 1, 2] {
            let maps: Vec<_> = (0..count).map(|_| random()?.pow(count)).try_collect()?;
            let group = AutomorphismGroup::generated_by(&curve, &maps)?;
            if *group.order() > 48 {
                continue;
            }

            let elements = group.elements()?;
            let different: i64 = elements[1..]
                .iter()
                .map(count_fixed_points)
                .sum::<Result<_>>()?;
            let genus = ExtensionGraph::default().quotient(&group, &[])?.genus()? as i64;
            assert_eq!(
                4,
                elements.len() as i64 * (2 * genus - 2) + different,
                "{group:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn an_automorphism_moves_places_as_it_moves_functions() -> Result<()> {
    let curve = Form::new(8, KLEIN).curve(1)?;
    let f = (&curve.variables()[1] + 1).result()?;
    for map in curve.automorphisms()?.generators() {
        let before = map.pull_back(&f)?.divisor()?;
        assert_eq!(map.apply_to_divisor(&before)?, f.divisor()?);
        assert_eq!(map.after(&map.pow(-1)?)?, map.pow(0)?);
    }
    Ok(())
}

#[test]
fn genus_one_is_refused_but_its_subgroups_are_not() -> Result<()> {
    let curve = plane(5, |x, y| y.power(2) - x.power(3) - x);
    assert!(matches!(curve.automorphisms(), Err(Error::Unsupported(_))));

    let rotation = [curve.x().neg(), (2 * &curve.variables()[1]).result()?];
    assert_eq!(Automorphism::new(&curve, &rotation)?.order()?, 4);
    Ok(())
}

#[test]
fn the_weierstrass_places_are_those_with_other_gaps_and_have_the_right_weight() -> Result<()> {
    let mut rng = Rng::new(5);
    for (order, degree) in [(2, 4), (3, 4), (4, 4), (7, 4), (11, 5)] {
        let curve = loop {
            let curve = Form::random(order, degree, 1, &mut rng).curve(0);
            if let Some(curve) = curve.ok().filter(|curve| curve.genus().unwrap() >= 2) {
                break curve;
            }
        };
        let generic = curve.generic_gaps()?;
        let special = curve.weierstrass_places()?;
        for place in curve.places(1)? {
            assert_eq!(
                special.contains(&place),
                place.semigroup()?.gaps() != generic
            );
        }

        // Where p > 2g - 2 the weights add up to g³ - g, and on these curves each is 1 or 2.
        let g = curve.genus()? as usize;
        let points: usize = special.iter().map(|place| place.degree()).sum();
        assert!(points <= g.pow(3) - g, "{curve:?}");
        if order > 2 * g as u64 - 2 {
            assert!(points > g.pow(3) / 2, "{curve:?}");
        }
    }

    // The 24 flexes of Klein's quartic are the points over GF(8).
    let klein = Form::new(2, KLEIN).curve(0)?;
    assert_eq!(klein.weierstrass_places()?.len(), 3 + 7);

    let hermitian = fermat(16, 5).curve(0)?;
    assert_eq!(hermitian.generic_gaps()?, [1, 2, 3, 5, 6, 9]);
    assert_eq!(hermitian.weierstrass_places()?, hermitian.places(1)?);
    Ok(())
}

#[test]
fn pure_gaps_are_where_the_dimension_stays() -> Result<()> {
    for curve in [fermat(16, 5).curve(0)?, Form::new(8, KLEIN).curve(0)?] {
        let places = curve.places(1)?;
        let [p, q] = [&places[0], &places[5]];
        let dimension = |m: u64, n: u64| {
            let terms = [(p.clone(), m as i64), (q.clone(), n as i64)];
            Divisor::new(&curve, terms).unwrap().dimension().unwrap()
        };

        let range = 1..2 * curve.genus()?;
        let pairs = iproduct!(range.clone(), range);
        let pure = pairs.filter(|&(m, n)| dimension(m, n) == dimension(m - 1, n - 1));
        assert_eq!(p.pure_gaps(q)?, pure.map(|(m, n)| [m, n]).collect_vec());
    }
    Ok(())
}

#[test]
fn a_step_of_no_special_form_is_decided() -> Result<()> {
    let verdict = |curve: Curve| curve.galois().unwrap().unwrap().to_string();

    // Shanks's cubic, the j-line below the λ-line, and x = y² + 1/y².
    let shanks = plane(11, |x, y| y.power(3) - x * y.power(2) - (x + 3) * y - 1);
    assert_eq!(verdict(shanks), "general, group C3");
    let lambda = plane(7, |x, y| {
        (y.power(2) - y + 1).power(3) - x * (y.power(2) - y).power(2)
    });
    assert_eq!(verdict(lambda), "general, group S3");
    let dihedral = plane(5, |x, y| y.power(4) - x * y.power(2) + 1);
    assert_eq!(verdict(dihedral), "general, group C2^2");
    Ok(())
}
