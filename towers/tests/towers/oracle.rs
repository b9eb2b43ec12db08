//! Riemann–Roch spaces by the plain method, as an oracle for the fast one.
//!
//! It starts from the monomials, keeps every function written out, and cancels poles one power of
//! one prime at a time. The *window* of a function that meets the bounds over a prime is its first
//! e terms at each place there. A list is a basis over that prime exactly if its windows are
//! independent.

use crate::random::{config, divisor, tower};
use fftower_algebra::{Elem, Field, Gf, MPoly, Matrix, Monomial};
use fftower_towers::{Curve, Divisor, Formula, Function, Place, Prime, Result};
use proptest::prelude::*;

/// The oracle is slow, and is asked only about towers up to this degree and this genus.
const GREATEST_DEGREE: usize = 6;
const GREATEST_GENUS: u64 = 12;

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_plain_method_finds_the_same_spaces(curve in tower(), plan in divisor()) {
        if curve.degree() > GREATEST_DEGREE || curve.genus()? > GREATEST_GENUS {
            return Ok(());
        }
        let divisor = plan.on(&curve);
        let slack = slack_of_reduced_basis(&divisor)?;

        // These dimensions determine the slack.
        let poles = curve.x().poles()?;
        let least = slack.iter().min().unwrap();
        let greatest = slack.iter().max().unwrap();
        for m in -greatest - 1..=-least {
            let shifted = (&divisor + m * &poles).result()?;
            let expected: i64 = slack.iter().map(|d| (d + m + 1).max(0)).sum();

            prop_assert_eq!(shifted.dimension()? as i64, expected, "{}", shifted);
            prop_assert_eq!(shifted.basis()?.len() as i64, expected, "{}", shifted);
        }
    }
}

/// For each function of a reduced basis, the greatest d for which x^d times it lies in L(G).
fn slack_of_reduced_basis(divisor: &Divisor) -> Result<Vec<i64>> {
    let curve = divisor.curve();

    let mut list = Vec::new();
    for m in curve.monomials() {
        list.push(monomial(curve, &m).result()?);
    }
    for prime in primes_to_treat(divisor)? {
        list = Fibre::new(divisor, &prime)?.saturate(&list, &prime)?;
    }
    Fibre::new(divisor, &Prime::INFINITY)?.reduce_at_infinity(list)
}

/// The finite primes under G, under the poles of the variables, and under the zeros of each f'(y).
/// Over any other prime the monomials are a basis.
fn primes_to_treat(divisor: &Divisor) -> Result<Vec<Prime>> {
    let curve = divisor.curve();

    let mut terms = divisor.terms();
    for (equation, variable) in curve.equations().into_iter().zip(1..) {
        let derivative = function(curve, &equation.derivative(variable))?;
        terms.extend(derivative.divisor()?.terms());
        terms.extend(curve.variables()[variable].poles()?.terms());
    }

    let mut primes: Vec<Prime> = terms
        .iter()
        .map(|(place, _)| place.prime().clone())
        .collect();
    primes.retain(|prime| *prime != Prime::INFINITY);
    primes.sort();
    primes.dedup();
    Ok(primes)
}

/// The places over one prime, with the bounds there.
struct Fibre<'a> {
    divisor: &'a Divisor,
    places: Vec<Place>,
}

impl<'a> Fibre<'a> {
    fn new(divisor: &'a Divisor, prime: &Prime) -> Result<Self> {
        let places = divisor.curve().places_over(prime)?;
        Ok(Self { divisor, places })
    }

    /// Makes the list a basis over a finite prime, with no change over any other.
    fn saturate(&self, list: &[Function], prime: &Prime) -> Result<Vec<Function>> {
        let curve = self.divisor.curve();
        let pi = function(curve, &MPoly::from_poly(prime.polynomial().unwrap(), 0))?;

        // The windows form a space over K[x]/π, so a function comes with its multiples by x.
        let mut basis = Vec::new();
        let mut multiples = Vec::new();
        for f in list {
            let mut f = f.clone();
            loop {
                f = (&f / pi.power(self.level(&f)?)).result()?.normal_form()?;
                match self.cancel_window(&f, &multiples)? {
                    Some(smaller) => f = smaller,
                    None => break,
                }
            }

            for n in 0..prime.degree() as i64 {
                multiples.push((&f * curve.x().power(n)).result()?);
            }
            basis.push(f);
        }
        Ok(basis)
    }

    /// Lets functions take multiples of those with more slack, until no pole cancels.
    fn reduce_at_infinity(&self, mut list: Vec<Function>) -> Result<Vec<i64>> {
        let x = self.divisor.curve().x();
        'again: loop {
            list.sort_by_cached_key(|f| -self.level(f).unwrap());

            let mut slack = Vec::new();
            let mut scaled = Vec::new();
            for f in &mut list {
                let level = self.level(f)?;
                let at_bound = (&*f * x.power(level)).result()?;

                if let Some(smaller) = self.cancel_window(&at_bound, &scaled)? {
                    *f = (&smaller / x.power(level)).result()?.normal_form()?;
                    continue 'again;
                }
                slack.push(level);
                scaled.push(at_bound);
            }
            return Ok(slack);
        }
    }

    /// The highest power of the prime by which f can be divided within the bounds.
    fn level(&self, f: &Function) -> Result<i64> {
        let mut level = i64::MAX;
        for place in &self.places {
            let room = place.valuation(f)? + self.divisor.multiplicity(place);
            level = level.min(room.div_euclid(place.ramification_index() as i64));
        }
        Ok(level)
    }

    /// f less the combination of the others that has its window, if there is one.
    fn cancel_window(&self, f: &Function, others: &[Function]) -> Result<Option<Function>> {
        let curve = self.divisor.curve();
        let window = self.window(f)?;

        let mut windows = Matrix::zero(curve.field(), 0, window.len());
        for other in others {
            windows.push_row(&self.window(other)?);
        }
        let wanted = Matrix::new(curve.field(), window.len(), 1, window);
        let Some(factors) = windows.transposed().solve(&wanted) else {
            return Ok(None);
        };

        let mut rest = Formula::from(f.clone());
        for (other, &factor) in others.iter().zip(factors.entries()) {
            rest = rest - factor * other;
        }
        Ok(Some(rest.result()?))
    }

    fn window(&self, f: &Function) -> Result<Vec<Elem>> {
        let k = f.curve().field();

        let mut window = Vec::new();
        for place in &self.places {
            let e = place.ramification_index();
            let series = place.expand(f, e)?;

            for c in series
                .coefficients_from(-self.divisor.multiplicity(place), e)
                .unwrap()
            {
                window.extend(c.coordinates());
                window.resize(
                    window.len() + place.degree() - c.coordinates().len(),
                    k.zero(),
                );
            }
        }
        Ok(window)
    }
}

fn function(curve: &Curve, polynomial: &MPoly<Gf>) -> Result<Function> {
    let mut sum = 0 * &curve.x();
    for (m, c) in polynomial.terms() {
        sum = sum + *c * monomial(curve, m);
    }
    sum.result()
}

fn monomial(curve: &Curve, monomial: &Monomial) -> Formula<Function> {
    let mut product = curve.x().power(0);
    for (index, variable) in curve.variables().iter().enumerate() {
        product = product * variable.power(monomial.exponent(index).into());
    }
    product
}
