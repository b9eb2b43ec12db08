//! Which poles are allowed: a divisor, for functions or for differentials.
//!
//! A differential f·dx is written as the function f. Since dx vanishes on the different, the
//! differentials with poles bounded by a divisor are the functions with poles bounded by that
//! divisor plus the different. Keeping the different implicit saves work, because most of its
//! places are simple branch points of high degree that never have to be found.

use crate::{Curve, Divisor, Place, Prime, Result};

/// Bounds are rewritten for differentials only if that saves more than this many conditions for
/// each function. Writing a differential out as a function takes an inverse in the function field.
const WORTHWHILE_CONDITIONS: i64 = 4;

/// Whether the different over K(x) is added to a divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Functions,
    Differentials,
}

/// A divisor G, as `divisor` for functions and as `divisor` plus the different for differentials.
#[derive(Clone)]
pub(super) struct Bounds {
    pub(super) kind: Kind,
    pub(super) divisor: Divisor,
}

impl Bounds {
    pub(super) fn functions(divisor: Divisor) -> Self {
        let kind = Kind::Functions;
        Self { kind, divisor }
    }

    /// The divisor G, in the form that takes the least work.
    pub(super) fn of(divisor: &Divisor) -> Result<Self> {
        divisor.check_size_for_series()?;
        let degree = divisor.curve().degree() as i64;
        let conditions = conditions_after_scaling(divisor);

        if conditions > WORTHWHILE_CONDITIONS * degree && holds_most_of_different(divisor)? {
            let rest = divisor.sub(&divisor.curve().different()?)?;
            if 2 * conditions_after_scaling(&rest) < conditions {
                let kind = Kind::Differentials;
                return Ok(Self {
                    kind,
                    divisor: rest,
                });
            }
        }
        Ok(Self::functions(divisor.clone()))
    }

    pub(super) fn curve(&self) -> &Curve {
        self.divisor.curve()
    }

    /// The multiplicity of a place in G.
    pub(super) fn at(&self, place: &Place) -> Result<i64> {
        let multiplicity = self.divisor.multiplicity(place);
        match self.kind {
            Kind::Functions => Ok(multiplicity),
            Kind::Differentials => Ok(multiplicity + place.different_exponent()?),
        }
    }

    /// W - G, where W is the divisor of dx: the different, less twice the poles of x.
    pub(super) fn serre_dual(&self) -> Result<Self> {
        let kind = match self.kind {
            Kind::Functions => Kind::Differentials,
            Kind::Differentials => Kind::Functions,
        };
        let divisor = poles_of_x(self.curve())?.times(-2)?.sub(&self.divisor)?;
        Ok(Self { kind, divisor })
    }

    /// The number of poles that `divisor` allows at finite places.
    pub(super) fn finite_poles(&self) -> i64 {
        let mut count = 0;
        for (place, multiplicity) in self.divisor.positive_part().terms() {
            if !place.prime().is_infinite() {
                count += multiplicity * place.degree() as i64;
            }
        }
        count
    }
}

pub(super) fn poles_of_x(curve: &Curve) -> Result<Divisor> {
    let order = |place: &Place| Ok(place.ramification_index() as i64);
    Divisor::over(curve, &[Prime::INFINITY], order)
}

/// The terms of a divisor, with one list for each prime.
pub(super) fn terms_by_prime(divisor: &Divisor) -> Vec<Vec<(Place, i64)>> {
    let terms = divisor.terms();
    let groups = terms.chunk_by(|(a, _), (b, _)| a.prime() == b.prime());
    groups.map(<[_]>::to_vec).collect()
}

/// The least integer that is at least a/b.
pub(super) fn ceiling(a: i64, b: usize) -> i64 {
    -(-a).div_euclid(b as i64)
}

/// A measure of the work at the finite places. If the least polynomial in x that clears the poles
/// were allowed as a denominator, this many conditions would have to be imposed.
fn conditions_after_scaling(divisor: &Divisor) -> i64 {
    let degree = divisor.curve().degree() as i64;

    let mut count: i64 = 0;
    for terms in terms_by_prime(divisor) {
        let prime = terms[0].0.prime();
        if prime.is_infinite() {
            continue;
        }

        let mut exponent = 0;
        for (place, multiplicity) in &terms {
            exponent = exponent.max(ceiling(*multiplicity, place.ramification_index()));
            count -= multiplicity * place.degree() as i64;
        }
        count = count.saturating_add(exponent.saturating_mul(degree * prime.degree() as i64));
    }
    count
}

/// Whether the divisor holds more than half of the finite part of the different. That part is not
/// computed for this, since Hurwitz's formula gives its degree.
fn holds_most_of_different(divisor: &Divisor) -> Result<bool> {
    let curve = divisor.curve();
    let terms = divisor.positive_part().terms().into_iter();
    let finite_terms = terms.filter(|(place, _)| !place.prime().is_infinite());

    let mut held = 0;
    for (place, multiplicity) in finite_terms {
        held += multiplicity.min(place.different_exponent()?) * place.degree() as i64;
    }
    if held == 0 {
        return Ok(false);
    }

    let whole = 2 * curve.genus()? as i64 - 2 + 2 * curve.degree() as i64;
    let infinite = Divisor::over(curve, &[Prime::INFINITY], Place::different_exponent)?;
    Ok(2 * held > whole - infinite.degree())
}
