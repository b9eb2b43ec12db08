//! The Jacobian and the Cartier operator, against Riemann–Roch spaces and against point counts.

use crate::line;
use crate::random::{config, divisor, function, tower};
use fftower_algebra::{Field, Rng};
use fftower_towers::{Curve, Divisor, DivisorClass, Error, Function, Result};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, Mod};
use malachite::{Integer, Natural};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use std::collections::HashSet;

/// The arithmetic is tried up to this genus.
const GREATEST_GENUS: u64 = 12;

/// Points are counted over fields up to this order.
const LARGEST_FIELD: u64 = 1 << 10;

/// Groups up to this order are listed.
const LARGEST_LISTED_GROUP: u32 = 100;

proptest! {
    #![proptest_config(config())]

    #[test]
    fn classes_obey_the_group_laws(curve in tower(), seed: u64) {
        if curve.genus()? <= GREATEST_GENUS {
            check_group_laws(&curve, seed)?;
        }
    }

    #[test]
    fn reduction_agrees_with_riemann_roch(curve in tower(), plan in divisor(), f in function()) {
        if curve.genus()? <= GREATEST_GENUS {
            check_reduction(&plan.on(&curve), &f.on(&curve))?;
        }
    }

    #[test]
    fn the_class_number_is_the_order_of_the_group(curve in tower(), seed: u64) {
        if is_quick_to_count(&curve)? {
            check_orders_and_logarithms(&curve, seed)?;
            check_structure(&curve)?;
        }
    }

    #[test]
    fn the_cartier_operator_gives_the_l_polynomial_modulo_p(curve in tower()) {
        if is_quick_to_count(&curve)? {
            check_manins_congruence(&curve)?;
        }
    }

    #[test]
    fn the_cartier_operator_obeys_its_definition(curve in tower()) {
        if curve.genus()? <= 6 {
            check_cartier_matrix(&curve)?;
        }
    }
}

fn is_quick_to_count(curve: &Curve) -> Result<bool> {
    let order = curve.field().order().checked_pow(curve.genus()? as u32);
    Ok(order.is_some_and(|order| order <= LARGEST_FIELD))
}

fn check_group_laws(curve: &Curve, seed: u64) -> TestCaseResult {
    let jacobian = curve.jacobian()?;
    let mut rng = Rng::new(seed);
    let a = &jacobian.random_class(&mut rng)?;
    let b = &jacobian.random_class(&mut rng)?;
    let c = &jacobian.random_class(&mut rng)?;

    prop_assert_eq!((a + b + c).result()?, (c + b + a).result()?);
    prop_assert_eq!(&(a + &jacobian.zero()).result()?, a);
    prop_assert!((-a + a).result()?.is_zero());
    prop_assert_eq!((5 * a - 2 * a).result()?, (a + a + a).result()?);
    prop_assert_eq!((-6 * (a - b)).result()?, (6 * b - 6 * a).result()?);
    prop_assert_eq!(&jacobian.class_of(&a.representative()?)?, a);
    Ok(())
}

/// Whether a divisor is principal, by a way that never reduces it.
fn has_a_function(divisor: &Divisor) -> Result<bool> {
    Ok(divisor.degree() == 0 && divisor.basis()?.len() == 1)
}

fn check_reduction(divisor: &Divisor, f: &Function) -> TestCaseResult {
    let base = &divisor.curve().jacobian()?.base_place();
    let reduced = &divisor.reduce()?;
    prop_assert!(has_a_function(&divisor.sub(reduced)?)?);
    prop_assert_eq!(&divisor.add(&f.divisor()?)?.reduce()?, reduced);

    // The part away from the base place is effective, and no smaller one would do.
    let effective = reduced.plus(base, -reduced.multiplicity(base))?;
    prop_assert!(effective.is_effective());
    prop_assert!(effective.plus(base, -1)?.basis()?.is_empty());

    // So large a principal part makes `dimension` reduce the divisor.
    let large = divisor.add(&f.divisor()?.times(1 << 50)?)?;
    prop_assert_eq!(large.dimension()?, divisor.basis()?.len() as u64);
    Ok(())
}

fn check_orders_and_logarithms(curve: &Curve, seed: u64) -> TestCaseResult {
    let jacobian = curve.jacobian()?;
    let class = &jacobian.random_class(&mut Rng::new(seed))?;
    prop_assert!(class.times(&curve.class_number()?)?.is_zero());

    let order = class.order()?;
    prop_assert!(curve.class_number()?.divisible_by(Integer::from(&order)));
    let logarithm = class.times(&seed.into())?.discrete_log(class)?;
    prop_assert_eq!(logarithm, Some(Natural::from(seed) % order));
    Ok(())
}

/// The invariant factors n_i must give the number Π gcd(m, n_i) of the classes that m kills.
fn check_structure(curve: &Curve) -> TestCaseResult {
    let factors = curve.jacobian()?.invariant_factors()?;
    let order: Natural = factors.iter().product();
    prop_assert_eq!(Integer::from(&order), curve.class_number()?);
    prop_assert!(
        factors
            .iter()
            .tuple_windows()
            .all(|(m, n)| n.divisible_by(m))
    );

    if order <= LARGEST_LISTED_GROUP {
        let classes = all_classes(curve, usize::try_from(&order).unwrap())?;
        for m in [2u32, 3, 4] {
            let is_killed = |class: &&DivisorClass| class.times(&m.into()).unwrap().is_zero();
            let expected: Natural = factors.iter().map(|n| n.gcd(Natural::from(m))).product();
            prop_assert_eq!(expected, classes.iter().filter(is_killed).count());
        }
    }
    Ok(())
}

/// The group that random classes generate, once it has this order. It must not grow any further.
fn all_classes(curve: &Curve, order: usize) -> Result<Vec<DivisorClass>> {
    let jacobian = curve.jacobian()?;
    let mut rng = Rng::new(0);

    let mut classes = vec![jacobian.zero()];
    while classes.len() < order {
        let generator = jacobian.random_class(&mut rng)?;
        let mut next = 0;
        while let Some(class) = classes.get(next) {
            let sum = class.add(&generator)?;
            if !classes.contains(&sum) {
                classes.push(sum);
            }
            next += 1;
        }
    }
    assert_eq!(classes.len(), order);
    Ok(classes)
}

fn check_manins_congruence(curve: &Curve) -> TestCaseResult {
    let p = Integer::from(curve.field().characteristic());
    let counted = curve.l_polynomial()?.into_iter().map(|c| c.mod_op(&p));
    let counted = counted.map(|c| u64::try_from(&c).unwrap()).collect_vec();

    let genus = curve.genus()?;
    prop_assert_eq!(curve.l_polynomial_modulo_p()?, &counted[..=genus as usize]);
    let degree = counted.iter().rposition(|&c| c != 0).unwrap() as u64;
    prop_assert_eq!(curve.p_rank()?, degree);

    let a_number = curve.a_number()?;
    prop_assert!(a_number <= genus - degree && (a_number == 0) == (degree == genus));
    Ok(())
}

/// C(f·dx) = g·dx exactly if g^p is minus the derivative of f of order p - 1. That is tried on the
/// series at a pole of x, where the matrix was not computed.
fn check_cartier_matrix(curve: &Curve) -> TestCaseResult {
    let k = curve.field();
    let p = k.characteristic();
    let basis = curve.canonical_divisor()?.basis()?.functions()?;
    let matrix = curve.cartier_matrix()?;
    prop_assert_eq!(curve.a_number()?, (basis.len() - matrix.rank()) as u64);

    let place = &curve.x().poles()?.support()?[0];
    let terms = 2 * p as usize * (basis.len() + curve.degree());
    let dx = place.expand(&curve.x(), terms)?.derivative();

    for (f, row) in basis.iter().zip(matrix.iter_rows()) {
        let mut image = Function::constant(curve, k.zero());
        for (&c, g) in row.iter().zip(&basis) {
            image = (&image + c * g).result()?;
        }

        let mut derivative = place.expand(f, terms)?;
        for _ in 1..p {
            derivative = derivative.derivative().quotient(&dx, terms).unwrap();
        }
        let sum = &derivative + &place.expand(&image, terms)?.pow(p, terms);
        prop_assert_eq!(sum.valuation(), None, "{}", f);
    }
    Ok(())
}

/// Curves whose least places have the degrees 2, 2 and 3.
fn curves_with_no_rational_place() -> Result<Vec<Curve>> {
    let quinary = line(5);
    let x = &quinary.x();
    let fermat = quinary.adjoin("y", |y| y.power(4) + x.power(4) + 1)?;

    let ternary = line(3);
    let x = &ternary.x();
    let sextic = ternary.adjoin("y", |y| y.power(2) + x.power(6) - x.power(2) + 1)?;

    let binary = line(2);
    let x = &binary.x();
    let cubic = &(x.power(3) + x + 1);
    let trigonal = binary.adjoin("y", |y| {
        cubic * (y.power(3) + 1) + (x.power(3) + x.power(2) + 1) * y
    })?;
    Ok(vec![fermat, sextic, trigonal])
}

#[test]
fn a_curve_needs_no_rational_place() -> TestCaseResult {
    let mut degrees = Vec::new();
    for curve in curves_with_no_rational_place()? {
        degrees.push(curve.jacobian()?.base_place().degree());
        check_structure(&curve)?;

        let f = (&curve.variables()[1] + &curve.x()).result()?;
        for seed in 0..3 {
            check_group_laws(&curve, seed)?;
            check_orders_and_logarithms(&curve, seed)?;
            let place = curve.random_place(7, &mut Rng::new(seed))?;
            check_reduction(&place.into(), &f)?;
        }
    }
    assert_eq!(degrees, [2, 2, 3]);
    Ok(())
}

#[test]
fn large_logarithms_are_found_prime_by_prime() -> Result<()> {
    let line = line(127);
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(2) - x * (x - 1) * (x.power(3) + x + 5))?;
    let jacobian = curve.jacobian()?;
    let factors = jacobian.invariant_factors()?;
    let exponent = factors.last().unwrap();
    assert!(factors.len() > 1 && *exponent > 4096u32, "{factors:?}");

    let mut rng = Rng::new(1);
    let classes = std::iter::repeat_with(|| jacobian.random_class(&mut rng).unwrap());
    let classes = classes.take(8).collect_vec();
    let base = classes
        .iter()
        .find(|class| class.order().unwrap() == *exponent)
        .unwrap();

    // The base generates a quarter of the group.
    let mut found = HashSet::new();
    for class in classes.iter().chain([&base.neg()]) {
        let logarithm = class.discrete_log(base)?;
        found.insert(logarithm.is_some());
        if let Some(n) = logarithm {
            assert!(n < *exponent && base.times(&n.into())? == *class);
        }
    }
    assert_eq!(found.len(), 2);
    Ok(())
}

#[test]
fn what_is_no_class_of_the_curve_is_refused() -> Result<()> {
    let [curve, other] = [line(5), line(5)];
    let jacobian = curve.jacobian()?;

    let place = curve.infinity()?.into();
    assert_eq!(jacobian.class_of(&place), Err(Error::NotOfDegreeZero(1)));
    let foreign = jacobian.class_of(&Divisor::zero(&other));
    assert!(matches!(foreign, Err(Error::DifferentCurves(_))));

    let sum = &jacobian.zero() + &other.jacobian()?.zero();
    assert!(matches!(sum.result(), Err(Error::DifferentCurves(_))));
    Ok(())
}
