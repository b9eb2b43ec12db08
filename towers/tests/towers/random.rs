//! Random towers, with a function and a divisor on each, for property tests.
//!
//! They are drawn as plain numbers, so that a failing case shrinks to one with fewer steps, fewer
//! terms and lower exponents. `FFTOWER_TEST_TOWERS` sets the number of cases.

use crate::element;
use fftower_algebra::Gf;
use fftower_towers::{Budget, Curve, Divisor, Error, Formula, Function, Prime};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngAlgorithm, RngSeed, TestError, TestRunner};

const DEFAULT_CASES: u32 = 60;
/// GF(2) comes twice, since it has the most wild ramification.
const FIELD_ORDERS: &[u64] = &[2, 3, 4, 5, 2, 9];

/// The same cases on every run, and no files.
pub(crate) fn config() -> ProptestConfig {
    let cases = match std::env::var("FFTOWER_TEST_TOWERS") {
        Ok(count) => count.parse().expect("FFTOWER_TEST_TOWERS is a number"),
        Err(_) => DEFAULT_CASES,
    };
    ProptestConfig {
        cases,
        rng_algorithm: RngAlgorithm::XorShift,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        // Many equations define no curve, and are drawn again.
        max_local_rejects: u32::MAX,
        max_shrink_iters: 2000,
        ..ProptestConfig::default()
    }
}

/// A constant times a small power of x, times some of the other variables.
#[derive(Clone, Debug)]
struct Term {
    /// The constant's symbol, modulo the order of the field.
    symbol: u64,
    /// Those beyond the curve's variables are ignored.
    exponents: [i64; 4],
}

fn term() -> impl Strategy<Value = Term> {
    // Every order divides 180, so the constants are uniform.
    let exponents = [0..4i64, 0..2, 0..2, 0..2];
    (0..180u64, exponents).prop_map(|(symbol, exponents)| Term { symbol, exponents })
}

/// The sum of the terms, which may be 0.
fn polynomial(curve: &Curve, terms: &[Term]) -> Formula<Function> {
    let constant = |symbol| Formula::from(Function::constant(curve, element(curve, symbol)));

    let mut sum = constant(0);
    for term in terms {
        let mut product = constant(term.symbol % curve.field().order());
        for (variable, exponent) in curve.variables().iter().zip(term.exponents) {
            product = product * variable.power(exponent);
        }
        sum = sum + product;
    }
    sum
}

/// The extension by the equation with these coefficients of 1, y, y², …, unless it defines no
/// curve.
fn extend(curve: &Curve, coefficients: &[Vec<Term>]) -> Option<Curve> {
    let extension = curve.adjoin(&format!("y{}", curve.height()), |y| {
        let mut sum = 0 * y;
        for (terms, n) in coefficients.iter().zip(0..) {
            sum = sum + polynomial(curve, terms) * y.power(n);
        }
        sum
    });

    match extension {
        Ok(extension) => Some(extension),
        Err(
            Error::Reducible
            | Error::Inseparable(_)
            | Error::ConstantExtension(_)
            | Error::NoVariable(_),
        ) => None,
        Err(other) => panic!("{coefficients:?} over {curve:?}: {other}"),
    }
}

/// One more step. Only this step is drawn again if it fails, which keeps the small fields as
/// frequent as the large ones.
fn extension(curve: Curve, greatest_degree: usize) -> impl Strategy<Value = Curve> {
    let equation = vec(vec(term(), 1..=2), 3..=greatest_degree + 1);
    equation.prop_filter_map("no curve", move |equation| extend(&curve, &equation))
}

fn tower_of_shape(height: usize, greatest_degree: usize, budget: Budget) -> BoxedStrategy<Curve> {
    if height == 0 {
        let line =
            move |order| Curve::rational_within(Gf::new(order).unwrap(), "x", budget.clone());
        return select(FIELD_ORDERS).prop_map(line).boxed();
    }
    let below = tower_of_shape(height - 1, greatest_degree, budget);
    below
        .prop_flat_map(move |curve| extension(curve, greatest_degree))
        .boxed()
}

/// A tower of one to three steps: wild or tame, singular, and not monic. Taller towers have steps
/// of lower degree.
pub(crate) fn tower() -> impl Strategy<Value = Curve> {
    tower_within(Budget::default())
}

pub(crate) fn tower_within(budget: Budget) -> impl Strategy<Value = Curve> {
    prop_oneof![
        tower_of_shape(1, 6, budget.clone()),
        tower_of_shape(2, 3, budget.clone()),
        tower_of_shape(3, 2, budget)
    ]
}

/// A function, before the curve is known.
#[derive(Clone, Debug)]
pub(crate) struct FunctionPlan {
    numerator: Vec<Term>,
    denominator: Vec<Term>,
}

pub(crate) fn function() -> impl Strategy<Value = FunctionPlan> {
    (vec(term(), 3), vec(term(), 2)).prop_map(|(numerator, denominator)| FunctionPlan {
        numerator,
        denominator,
    })
}

impl FunctionPlan {
    /// The function, which is not 0: the top variable plus 1 stands in for a part that would be.
    pub(crate) fn on(&self, curve: &Curve) -> Function {
        let part = |terms: &[Term]| {
            let top_variable = &curve.variables()[curve.height()];
            let choices = [polynomial(curve, terms), top_variable + 1, &curve.x() + 1];
            let mut functions = choices.into_iter().map(|f| f.result().unwrap());
            functions.find(|f| !f.is_zero().unwrap()).unwrap()
        };
        part(&self.numerator).div(&part(&self.denominator)).unwrap()
    }
}

/// A divisor before the curve is known: choices of places, with their multiplicities.
#[derive(Clone, Debug)]
pub(crate) struct DivisorPlan(Vec<(Index, i64)>);

pub(crate) fn divisor() -> impl Strategy<Value = DivisorPlan> {
    vec((any::<Index>(), -2..6i64), 3).prop_map(DivisorPlan)
}

impl DivisorPlan {
    /// The divisor, on places of small degree that are rational, ramified or at infinity.
    pub(crate) fn on(&self, curve: &Curve) -> Divisor {
        let mut places = curve.places(1).unwrap();
        places.extend(curve.different().unwrap().support().unwrap());
        places.extend(curve.places_over(&Prime::INFINITY).unwrap());
        places.retain(|place| place.degree() <= 8);

        let terms = self.0.iter();
        let terms = terms.map(|(choice, n)| (choice.get(&places).clone(), *n));
        Divisor::new(curve, terms).unwrap()
    }
}

#[test]
fn a_counterexample_shrinks_to_a_small_curve() {
    let config = ProptestConfig {
        cases: DEFAULT_CASES,
        ..config()
    };
    let false_claim = |curve: Curve| {
        prop_assert!(curve.genus()? < 1);
        Ok(())
    };

    let Err(TestError::Fail(_, curve)) = TestRunner::new(config).run(&tower(), false_claim) else {
        panic!("some tower has a positive genus");
    };
    assert_eq!(curve.height(), 1, "{curve:?}");
    assert!(curve.equations()[0].terms().len() <= 3, "{curve:?}");
}
