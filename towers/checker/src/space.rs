//! Riemann–Roch spaces. A divisor is a list of multiplicities, one for each listed place.

use crate::curve::Curve;
use crate::tower::Fraction;
use crate::{Result, Step};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Monomial, Poly};
use std::collections::BTreeMap;

/// The greatest number of entries of a matrix.
const MAX_ENTRIES: usize = 1 << 26;

impl Curve<'_> {
    pub(crate) fn degree_of(&self, divisor: &[i64]) -> i64 {
        self.places()
            .zip(divisor)
            .map(|((_, place), n)| n * place.degree() as i64)
            .sum()
    }

    /// The dimension of L(G): by Riemann–Roch where that decides it, else from the basis `key`.
    pub(crate) fn dimension(&self, key: &str, divisor: &[i64]) -> Result<i64> {
        let (degree, euler) = (self.degree_of(divisor), self.euler_characteristic()?);
        match degree {
            ..0 => Ok(0),
            _ if degree > -2 * euler => Ok(degree + euler),
            _ => self.dimension_from_basis(key, divisor),
        }
    }

    /// Independent functions with these slacks span a subsheaf with Euler characteristic
    /// Σ (slack + 1). If that is the one of the whole sheaf, the two are equal.
    pub(crate) fn dimension_from_basis(&self, key: &str, divisor: &[i64]) -> Result<i64> {
        let (n, basis) = (
            self.tower.degree,
            self.witness.bases.get(key).map_or(&[][..], Vec::as_slice),
        );
        Step::Spanning.require(basis.len() == n && n * n <= MAX_ENTRIES, || {
            format!("the basis `{key}` must have {n} functions")
        })?;
        let mut windows = Matrix::zero(&self.tower.field, 0, n);
        for element in basis {
            let function = self.tower.function(&element.function)?;
            self.check_member(&function, divisor, Some(element.slack.into()))?;
            // Functions whose leading terms at infinity are independent over K are so over K(x).
            let mut window = Vec::new();
            for ((_, place), bound) in self
                .places()
                .zip(divisor)
                .filter(|((prime, _), _)| prime.is_none())
            {
                let unit = place.variables[0].shifted(place.e as i64);
                let unit = if element.slack < 0 {
                    unit.inverse(place.e).ok_or_else(|| place.too_short())?
                } else {
                    unit
                };
                let scaled = place.expand(&function)?.product(
                    &unit.pow(element.slack.unsigned_abs().into(), place.e),
                    place.e,
                );
                for c in scaled
                    .window(place.e as i64 * i64::from(element.slack) - bound, place.e)
                    .ok_or_else(|| place.too_short())?
                {
                    window.extend(
                        c.coordinates()
                            .iter()
                            .copied()
                            .chain(std::iter::repeat(self.tower.field.zero()))
                            .take(place.degree()),
                    );
                }
            }
            windows.push_row(&window);
        }
        Step::Spanning.require(windows.rank() == n, || {
            format!("the basis `{key}` is not reduced at infinity")
        })?;
        let sizes = || basis.iter().map(|element| i64::from(element.slack) + 1);
        let reason = || format!("the basis `{key}` spans a smaller module");
        Step::Spanning.require(
            sizes().sum::<i64>() == self.degree_of(divisor) + self.euler_characteristic()?,
            reason,
        )?;
        Ok(sizes().map(|size| size.max(0)).sum())
    }

    /// Checks that the poles of a function are bounded by the divisor at the finite places, and
    /// those of x^slack times it at infinity, unless there is no slack.
    pub(crate) fn check_member(
        &self,
        function: &Fraction,
        divisor: &[i64],
        slack: Option<i64>,
    ) -> Result<()> {
        self.check_cover()?;
        Step::Membership.require(self.is_unit_elsewhere(&function.1)?, || {
            "a denominator vanishes over a prime that is not listed".to_owned()
        })?;
        for ((prime, place), n) in self.places().zip(divisor) {
            let bound = if prime.is_some() {
                Some(-n)
            } else {
                slack.map(|slack| slack * place.e as i64 - n)
            };
            if let Some(bound) = bound {
                Step::Membership
                    .require(place.reaches(&place.expand(function)?, bound)?, || {
                        format!("a function has too high a pole at {}", place.name)
                    })?;
            }
        }
        Ok(())
    }

    /// Checks that the functions are a basis of L(G).
    pub(crate) fn check_basis(&self, functions: &[Fraction], divisor: &[i64]) -> Result<()> {
        let (k, dimension) = (&self.tower.field, self.dimension("G", divisor)?);
        functions
            .iter()
            .try_for_each(|function| self.check_member(function, divisor, Some(0)))?;
        let denominators: Vec<_> = functions
            .iter()
            .map(|function| self.normal_denominator(function))
            .collect::<Result<_>>()?;
        let common = denominators
            .iter()
            .fold(Poly::one(k), |common, denominator| common.lcm(denominator));
        let numerators: Vec<_> = functions
            .iter()
            .zip(&denominators)
            .map(|(function, own)| &function.0 * &MPoly::from_poly(&(&common / own), 0))
            .collect();
        let mut columns = BTreeMap::new();
        for (monomial, _) in numerators.iter().flat_map(MPoly::terms) {
            let next = columns.len();
            columns.entry(monomial).or_insert(next);
        }
        let is_as_many =
            functions.len() as i64 == dimension && functions.len() * columns.len() <= MAX_ENTRIES;
        Step::Spanning.require(is_as_many, || {
            format!(
                "{} functions are listed, and the dimension is {dimension}",
                functions.len()
            )
        })?;
        let mut coefficients = Matrix::zero(k, functions.len(), columns.len());
        for (i, numerator) in numerators.iter().enumerate() {
            numerator
                .terms()
                .iter()
                .for_each(|(monomial, c)| coefficients[(i, columns[monomial])] = *c);
        }
        Step::Spanning.require(coefficients.rank() == functions.len(), || {
            "the functions are dependent".to_owned()
        })
    }

    /// Checks that the functions are a basis of the integral closure of `K[x]`. They must be
    /// triangular in the monomials, which shows their discriminant; integral functions are a basis
    /// exactly if it has the degree of the finite part of the different.
    pub(crate) fn check_integral_basis(&self, functions: &[Fraction]) -> Result<()> {
        let (zero, mut degree) = (vec![0; self.places().count()], 0);
        let mut leads: Vec<Monomial> = Vec::new();
        for function in functions {
            self.check_member(function, &zero, None)?;
            let denominator = self.normal_denominator(function)?;
            let lead = function
                .0
                .terms()
                .last()
                .map(|(monomial, _)| monomial.clone());
            let lead = lead.filter(|lead| leads.last() < Some(&lead.with_exponent(0, 0)));
            let lead = lead.ok_or_else(|| {
                Step::Spanning.fails("the functions are not triangular in the monomials")
            })?;
            degree += 2 * (i64::from(lead.exponent(0)) + 1 - denominator.len() as i64);
            leads.push(lead.with_exponent(0, 0));
        }
        Step::Spanning.require(leads.len() == self.tower.degree, || {
            format!("an integral basis has {} functions", self.tower.degree)
        })?;
        // The discriminant of the monomials is the norm of the product of the f'(y) / lc(f).
        for place in &self.fibre(&None)?.places {
            for ((equation, step), variable) in
                self.tower.equations.iter().zip(&self.tower.steps).zip(1..)
            {
                degree -= (place.order(&equation.derivative(variable))?
                    - place.order(&step[step.len() - 1])?)
                    * place.degree() as i64;
            }
        }
        let different: i64 = self
            .places()
            .filter(|(prime, _)| prime.is_some())
            .map(|(_, place)| place.d * place.degree() as i64)
            .sum();
        Step::Spanning.require(degree == different, || {
            "the functions span a smaller order than the integral closure".to_owned()
        })
    }

    /// The denominator of a function that is written in the monomials over K(x).
    fn normal_denominator(&self, Fraction(top, bottom): &Fraction) -> Result<Poly<Gf>> {
        let denominator = bottom.to_poly(0).filter(|denominator| {
            !denominator.is_zero() && denominator.len() <= 1 << 16 && self.tower.is_reduced(top)
        });
        denominator.ok_or_else(|| Step::Spanning.fails("a function is not in normal form"))
    }

    /// The gaps at the listed place with this index. Pole orders that generate a semigroup with only
    /// g gaps generate the whole Weierstrass semigroup.
    pub(crate) fn gaps(&self, index: usize) -> Result<Vec<usize>> {
        let genus = usize::try_from(1 - self.euler_characteristic()?)
            .ok()
            .filter(|&genus| genus <= MAX_ENTRIES / 4);
        let place = self
            .places()
            .nth(index)
            .map(|(_, place)| place)
            .filter(|place| place.degree() == 1);
        let (genus, place) = genus.zip(place).ok_or_else(|| {
            Step::Value.fails("gaps need a rational place, on a curve of moderate genus")
        })?;
        let mut is_order = vec![false; 2 * genus + 1];
        is_order[0] = true;
        for text in &self.witness.generators {
            let (function, mut divisor) =
                (self.tower.function(text)?, vec![0; self.places().count()]);
            divisor[index] = (-place.valuation(&function)?).max(0);
            self.check_member(&function, &divisor, Some(0))?;
            let order = divisor[index] as usize;
            (order..is_order.len()).for_each(|n| is_order[n] |= is_order[n - order]);
        }
        // All g gaps lie below 2g, so any further number without a function would be one too many.
        let gaps: Vec<_> = (0..2 * genus).filter(|&n| !is_order[n]).collect();
        Step::Spanning.require(gaps.len() == genus, || {
            format!(
                "the functions leave {} gaps, and the genus is {genus}",
                gaps.len()
            )
        })?;
        Ok(gaps)
    }
}
