//! Riemann–Roch spaces: that a function lies in one, and its dimension.
//!
//! Where Riemann–Roch does not decide the dimension of L(G), the witness has a *reduced basis*:
//! n functions f, each with an integer s, its *slack*, such that f, x·f, …, x^s·f lie in L(G). If s
//! is negative, f has too high a pole at infinity by that many powers of x.
//!
//! If the functions are independent over K(x), they span a subsheaf O(s_1) ⊕ … ⊕ O(s_n) of the
//! sheaf of G on the line. Its Euler characteristic is Σ (s + 1), and that of the whole sheaf is
//! deg G + 1 - g. If the two numbers are equal, so are the sheaves, and then
//! dim L(G) = Σ max(0, s + 1).

use crate::budget::Amount;
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::dossier::Part;
use crate::error::{Result, Step};
use crate::format::BasisElement;
use crate::place::Place;
use crate::polynomial::Fraction;
use crate::tower::Prime;
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly};

/// What a function must do at the poles of x.
#[derive(Clone, Copy)]
pub(crate) enum AtInfinity {
    /// Anything.
    Free,
    /// Respect the divisor, even after it is multiplied by x to this power.
    Slack(i64),
}

impl Curve<'_> {
    /// The dimension of L(G). Where it needs a reduced basis, the witness has it under `key`.
    pub(crate) fn dimension(&self, part: &Part, key: &str, divisor: &Divisor) -> Result<i64> {
        if let Some(dimension) = self.dimension_by_degree(divisor.degree(self))? {
            return Ok(dimension);
        }
        let basis = part.bases.get(key).map_or(&[][..], Vec::as_slice);
        self.dimension_from_basis(basis, key, divisor)
    }

    /// The dimension for every divisor of this degree, if Riemann–Roch decides it.
    pub(crate) fn dimension_by_degree(&self, degree: i64) -> Result<Option<i64>> {
        let genus = self.genus()?;
        if degree < 0 {
            return Ok(Some(0));
        }
        Ok((degree > 2 * genus - 2).then_some(degree + 1 - genus))
    }

    /// This holds for a product of fields too, which is how it can show that there is one factor.
    pub(crate) fn dimension_from_basis(
        &self,
        basis: &[BasisElement],
        key: &str,
        divisor: &Divisor,
    ) -> Result<i64> {
        let n = self.tower.degree;
        if basis.len() != n {
            return Step::Spanning.fails(format!("the basis `{key}` must have {n} functions"));
        }

        self.pay_for_rank(n, n)?;
        let mut leading_terms = Matrix::zero(&self.tower.field, 0, n);
        for element in basis {
            let function = self.tower.function(&element.function)?;
            let slack = i64::from(element.slack);
            self.check_member(&function, divisor, AtInfinity::Slack(slack))?;
            leading_terms.push_row(&self.leading_terms_at_infinity(&function, slack, divisor)?);
        }

        // Functions whose leading terms are independent over K are independent over K(x).
        if leading_terms.rank() != n {
            return Step::Spanning.fails(format!("the basis `{key}` is not reduced at infinity"));
        }

        let sizes = basis.iter().map(|element| i64::from(element.slack) + 1);
        if sizes.clone().sum::<i64>() != divisor.degree(self) + self.euler_characteristic()? {
            return Step::Spanning.fails(format!("the basis `{key}` spans a smaller module"));
        }
        Ok(sizes.map(|size| size.max(0)).sum())
    }

    /// x^slack·f modulo 1/x: at each pole of x, the e highest terms that the divisor allows. Their
    /// coordinates over K are n numbers in all.
    fn leading_terms_at_infinity(
        &self,
        function: &Fraction,
        slack: i64,
        divisor: &Divisor,
    ) -> Result<Vec<Elem>> {
        let mut row = Vec::new();
        for place in &self.fibre(&Prime::Infinity)?.places {
            let short = place.ring.with_terms(place.e);

            // x is t^-e times a unit, so x^slack shifts f and multiplies it by a power of the unit.
            let mut unit = short.copy(&place.variables[0])?.shifted(place.e as i64);
            if slack < 0 {
                unit = short.inverse(&unit)?.ok_or_else(|| place.too_short())?;
            }
            let power = short.power(&unit, slack.unsigned_abs())?;
            let product = short.product(&place.expand(function)?, &power)?;

            let first = place.e as i64 * slack - divisor.at(place);
            for coefficient in product
                .window(first, place.e)
                .ok_or_else(|| place.too_short())?
            {
                let end = row.len() + place.degree();
                row.extend_from_slice(coefficient.coordinates());
                row.resize(end, self.tower.field.zero());
            }
        }
        Ok(row)
    }

    /// Checks that the divisor bounds the poles of a function.
    pub(crate) fn check_member(
        &self,
        function: &Fraction,
        divisor: &Divisor,
        at_infinity: AtInfinity,
    ) -> Result<()> {
        self.check_member_at(function, divisor, at_infinity, |_| true)
    }

    /// The same, but of the listed places only at those that `matters` picks.
    pub(crate) fn check_member_at(
        &self,
        function: &Fraction,
        divisor: &Divisor,
        at_infinity: AtInfinity,
        matters: impl Fn(&Place) -> bool,
    ) -> Result<()> {
        // Over the other primes the numerator is integral, so only the denominator can give a pole.
        self.check_integral_elsewhere()?;
        if !self.is_unit_elsewhere(&function.denominator)? {
            return Step::Membership
                .fails("a denominator vanishes over a prime that is not listed");
        }

        for place in self.places().filter(|place| matters(place)) {
            let Some(least) = self.least_valuation(place, divisor, at_infinity) else {
                continue;
            };
            if !place.reaches(&place.expand(function)?, least)? {
                let reason = format!("a function has too high a pole at {}", place.name);
                return Step::Membership.fails(reason);
            }
        }
        Ok(())
    }

    fn least_valuation(
        &self,
        place: &Place,
        divisor: &Divisor,
        at_infinity: AtInfinity,
    ) -> Option<i64> {
        match (self.prime_under(place), at_infinity) {
            (Prime::Finite(_), _) => Some(-divisor.at(place)),
            (Prime::Infinity, AtInfinity::Slack(s)) => Some(s * place.e as i64 - divisor.at(place)),
            (Prime::Infinity, AtInfinity::Free) => None,
        }
    }

    /// The denominator of a function in *normal form*: a polynomial in x, under a numerator in
    /// which each other variable has a lower degree than in its equation.
    pub(crate) fn normal_denominator(&self, function: &Fraction) -> Result<Poly<Gf>> {
        match self.tower.polynomials.in_x(&function.denominator)? {
            Some(denominator)
                if !denominator.is_zero() && self.tower.is_reduced(&function.numerator) =>
            {
                Ok(denominator)
            }
            _ => Step::Spanning.fails("a function is not in normal form"),
        }
    }

    /// Pays for a matrix over K, and for finding its rank.
    pub(crate) fn pay_for_rank(&self, rows: usize, columns: usize) -> Result<()> {
        let budget = self.tower.budget;
        let row_operations = (rows * rows.min(columns)) as Amount;

        budget.keep(24 * rows as Amount * columns as Amount)?;
        budget.spend(row_operations * self.tower.prices.row_in_constants(columns as Amount) / 2)
    }
}
