//! Functions that a group fixes, known by their series.
//!
//! An invariant is a symmetric function of the orbit of a variable, or the trace of a monomial. Its
//! series at a place comes from those of the orbits' members, so no formula swells. It has the same
//! order at all the places of one orbit. So a few terms at one place say as much as many would of
//! another function, and a large group needs no long series.

use crate::automorphism::{Fractions, Listing};
use crate::cache::Lazy;
use crate::{AutomorphismGroup, Curve, Expansion, Function, Limit, Place, ResidueField, Result};
use fftower_algebra::{Field, Monomial, Poly, Series};
use itertools::Itertools;
use malachite::Natural;
use std::cell::RefCell;
use std::cmp::Reverse;

/// A formula is brought to its normal form if the curve has at most this degree. That divides in
/// the function field, so on a larger curve it stays the shorter quotient that it was found as.
const NORMAL_FORMS_UP_TO: usize = 16;

#[derive(Clone)]
pub(super) enum Invariant {
    /// The coefficient of T^power in the product of T + f over the orbit of a variable.
    Symmetric { variable: usize, power: usize },
    /// The sum of the images of a monomial.
    Trace(Monomial),
}

impl Invariant {
    /// A variable that is its whole orbit.
    pub(super) fn fixed_variable(variable: usize) -> Self {
        Self::Symmetric { variable, power: 0 }
    }
}

/// The invariants of one group.
pub(super) struct Invariants<'a> {
    group: &'a AutomorphismGroup,
    listing: &'a Listing,
    pub(super) order: usize,

    /// Where the series are taken: in the longest orbit that holds a pole of x.
    pub(super) place: Place,
    places_in_orbit: usize,

    /// For each variable, the number of poles of each symmetric function.
    poles: Vec<Lazy<Vec<usize>>>,
    /// For each variable, the longest series of those functions so far.
    series: RefCell<Vec<Vec<Expansion>>>,
}

impl<'a> Invariants<'a> {
    pub(super) fn new(group: &'a AutomorphismGroup) -> Result<Self> {
        let curve = group.curve();
        let listing = group.listing();
        curve
            .budget()
            .check(Limit::Group, group.order() / Natural::from(curve.degree()))?;

        let mut poles_of_x = Vec::new();
        for orbit in group.orbits(&curve.x().poles()?.unsorted_support())? {
            let cheapest = orbit.iter().min_by_key(|place| place.ramification_index());
            poles_of_x.extend(cheapest.map(|place| (orbit.len(), place.clone())));
        }
        let best = poles_of_x
            .into_iter()
            .max_by_key(|(length, place)| (*length, Reverse(place.degree())));
        let (places_in_orbit, place) = best.expect("x has a pole");

        let variables = curve.names().len();
        Ok(Self {
            group,
            listing,
            order: usize::try_from(group.order()).expect("it is within the limit"),
            place,
            places_in_orbit,
            poles: (0..variables).map(|_| Lazy::default()).collect(),
            series: RefCell::new(vec![Vec::new(); variables]),
        })
    }

    pub(super) fn curve(&self) -> &Curve {
        self.group.curve()
    }

    pub(super) fn fixes(&self, variable: usize) -> bool {
        self.listing.fixes(variable)
    }

    /// Whether the group takes K(x) to itself.
    pub(super) fn keeps_the_line(&self) -> bool {
        let mut generators = self.group.generators().iter();
        generators.all(|map| map.images()[0].variable_count() <= 1)
    }

    /// The elementary symmetric functions of the orbit of a variable, the product first.
    pub(super) fn symmetric_functions(&self, variable: usize) -> Result<Vec<Invariant>> {
        let powers = 0..self.listing.orbit(variable)?.members.len();
        Ok(powers
            .map(|power| Invariant::Symmetric { variable, power })
            .collect())
    }

    /// The number of poles of a symmetric function, or a bound on that of a trace.
    pub(super) fn poles(&self, invariant: &Invariant) -> Result<usize> {
        match invariant {
            &Invariant::Symmetric { variable, power } => {
                Ok(self.poles[variable].get(|| self.count_all_poles(variable))?[power])
            }
            Invariant::Trace(monomial) => {
                let degrees = (0..self.poles.len()).map(|i| self.listing.degree(i) as u64);
                Ok(self.order * monomial.weight(&degrees.collect_vec()) as usize)
            }
        }
    }

    /// Every pole lies in the orbit of a pole of the variable. Its order is a multiple of the
    /// ramification index over the fixed field, so the terms after that one are not needed.
    fn count_all_poles(&self, variable: usize) -> Result<Vec<usize>> {
        let mut counts = vec![0; self.listing.orbit(variable)?.members.len()];
        let poles = self.curve().variables()[variable].poles()?;

        for orbit in self.group.orbits(&poles.unsorted_support())? {
            let points = orbit.len() * orbit[0].degree();
            let least_order = self.order.div_ceil(points) as i64;

            let functions = self.symmetric_series(variable, &orbit[0], 1 - least_order)?;
            for (count, series) in counts.iter_mut().zip(functions) {
                *count += points
                    * series
                        .valuation()
                        .map_or(0, |v| v.min(0).unsigned_abs() as usize);
            }
        }
        Ok(counts)
    }

    /// An invariant with this many poles is 0 if it vanishes at the place to a higher order.
    pub(super) fn greatest_order(&self, poles: usize) -> usize {
        poles / (self.places_in_orbit * self.place.degree())
    }

    pub(super) fn is_constant(&self, invariant: &Invariant) -> Result<bool> {
        let poles = self.poles(invariant)?;
        if matches!(invariant, Invariant::Symmetric { .. }) {
            return Ok(poles == 0);
        }

        let series = self.series(invariant, self.greatest_order(poles) + 1)?;
        Ok(match series.coefficients() {
            [] => true,
            [c] => series.valuation() == Some(0) && c.in_base().is_some(),
            _ => false,
        })
    }

    /// Whether the differential of a symmetric function is not 0. Otherwise it is a p-th power on
    /// the quotient, and p divides its degree there.
    pub(super) fn is_separating(&self, invariant: &Invariant) -> Result<bool> {
        let poles = self.poles(invariant)?;
        let p = self.curve().field().characteristic();
        if poles == 0 || !((poles / self.order) as u64).is_multiple_of(p) {
            return Ok(poles > 0);
        }

        let most_zeros = 2 * (poles + self.curve().genus()? as usize);
        let series = self.series(invariant, self.greatest_order(most_zeros) + 2)?;
        Ok(series.derivative().valuation().is_some())
    }

    /// The series at the place, up to t^precision.
    pub(super) fn series(&self, invariant: &Invariant, precision: usize) -> Result<Expansion> {
        let (variable, power) = match invariant {
            &Invariant::Symmetric { variable, power } => (variable, power),
            Invariant::Trace(monomial) => return self.trace(monomial, precision),
        };

        let known = &mut self.series.borrow_mut()[variable];
        if known
            .first()
            .is_none_or(|series| series.precision() < precision as i64)
        {
            *known = self.symmetric_series(variable, &self.place, precision as i64)?;
        }
        Ok(known[power].truncated(precision as i64))
    }

    /// The coefficients of Π (T + f) up to t^precision, from those of Π (t^v·T + t^v·f), where v is
    /// the pole order of f. Those are power series, and are multiplied in a tree.
    fn symmetric_series(
        &self,
        variable: usize,
        place: &Place,
        precision: i64,
    ) -> Result<Vec<Expansion>> {
        let budget = self.curve().budget();
        let field = place.residue_field();
        let pole_order = |f: &Expansion| f.valuation_bound().min(0).unsigned_abs() as usize;

        let all_poles: usize = orbit_at(self.listing, variable, place, 1)?
            .iter()
            .map(pole_order)
            .sum();
        let terms = (all_poles as i64 + precision).max(1) as usize;
        let size = self.listing.orbit(variable)?.members.len();
        budget.check_matrix(size * place.degree(), 4 * terms)?;

        let mut factors = Vec::new();
        for f in orbit_at(self.listing, variable, place, terms)? {
            let order = pole_order(&f);
            let constant = f.coefficients_from(-(order as i64), terms);
            let constant = Poly::new(field, constant.expect("they are known"));
            factors.push(vec![constant, Poly::monomial(field, field.one(), order)]);
        }

        let work = budget.start("multiplying an orbit", size);
        while factors.len() > 1 {
            work.reach(size / factors.len())?;
            factors = (factors.chunks(2))
                .map(|pair| match pair {
                    [left, right] => product(left, right, terms),
                    _ => pair[0].clone(),
                })
                .collect();
        }

        let shifted_back = |c: Poly<ResidueField>| {
            let start = -(all_poles as i64);
            Series::new(
                field,
                start,
                c.truncated(terms).into_coefficients(),
                start + terms as i64,
            )
        };
        Ok(factors
            .swap_remove(0)
            .into_iter()
            .take(size)
            .map(shifted_back)
            .collect())
    }

    fn trace(&self, monomial: &Monomial, precision: usize) -> Result<Expansion> {
        let field = self.place.residue_field();
        let budget = self.curve().budget();
        let elements = self.listing.elements()?;

        budget.with_terms(precision, |terms| {
            let mut powers: Vec<Vec<Expansion>> = Vec::new();
            for (variable, &exponent) in monomial.exponents().iter().enumerate() {
                let members = orbit_at(self.listing, variable, &self.place, terms)?;
                powers.push(
                    members
                        .iter()
                        .map(|f| f.pow(exponent.into(), terms))
                        .collect(),
                );
            }

            let mut sum = Series::zero(field);
            for images in &elements.images {
                budget.proceed()?;
                let factors = powers
                    .iter()
                    .zip(images)
                    .map(|(powers, &image)| &powers[image]);
                sum = &sum + &factors.fold(Series::one(field), |term, f| term.product(f, terms));
            }
            Ok((sum.precision() >= precision as i64).then(|| sum.truncated(precision as i64)))
        })
    }

    /// The formula in the variables of the curve.
    pub(super) fn function(&self, invariant: &Invariant) -> Result<Function> {
        let fractions = Fractions::new(&self.place, self.poles(invariant)?)?;
        let fraction = fractions.find(&self.series(invariant, fractions.terms())?)?;
        let function = fractions.function(&fraction.expect("it has no more poles than that"))?;

        if self.curve().degree() <= NORMAL_FORMS_UP_TO {
            return function.normal_form();
        }
        Ok(function)
    }
}

/// The series of the members of an orbit, each with this many terms from its pole or from t^0.
fn orbit_at(
    listing: &Listing,
    variable: usize,
    place: &Place,
    terms: usize,
) -> Result<Vec<Expansion>> {
    let orbit = listing.orbit(variable)?;
    let table = orbit.fractions.table_at(place, terms)?;

    let mut series = Vec::new();
    for member in &orbit.members {
        place.curve().budget().proceed()?;
        series.push(table.quotient(member));
    }
    Ok(series)
}

/// The product of two polynomials in T whose coefficients are series modulo t^terms. By Kronecker's
/// substitution of a high power of t for T, it is one product of polynomials.
fn product(
    left: &[Poly<ResidueField>],
    right: &[Poly<ResidueField>],
    terms: usize,
) -> Vec<Poly<ResidueField>> {
    let field = left[0].field();
    let longest = |factor: &[Poly<ResidueField>]| factor.iter().map(Poly::len).max().unwrap_or(0);
    let spacing = longest(left) + longest(right);

    let [left_packed, right_packed] = [left, right].map(|factor| {
        let mut packed = Vec::new();
        for (power, coefficient) in factor.iter().enumerate() {
            packed.resize(power * spacing, field.zero());
            packed.extend_from_slice(coefficient.coefficients());
        }
        packed
    });

    let mut packed = field.convolve(&left_packed, &right_packed);
    packed.resize((left.len() + right.len() - 1) * spacing, field.zero());
    let unpack = |block: &[_]| Poly::new(field, block[..terms.min(spacing)].to_vec());
    packed.chunks(spacing).map(unpack).collect()
}
