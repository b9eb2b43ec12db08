//! Where a polynomial in the variables vanishes, found through its norm to K(x).
//!
//! The norm has its poles at the polar primes, where its orders are known from the places. What is
//! left is a polynomial of known degree, and that is read off from a product of series at one
//! unramified prime. No resultant in several variables is formed, so tall towers cost no more than
//! their degree.

use super::Curve;
use crate::place::{Branch, Expansion, ResidueField};
use crate::{Limit, Prime, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Poly, PolyMatrix, Series};
use itertools::Itertools;

/// Resultants are taken with factors up to this degree.
const SMALL_FACTOR: usize = 8;

/// A polynomial in x as a product of powers, up to a constant.
pub(super) type Product = Vec<(Poly<Gf>, usize)>;

impl Curve {
    /// The primes under the zeros and poles of a polynomial that is not 0, and perhaps a few more.
    pub(crate) fn primes_of(&self, polynomial: &MPoly<Gf>) -> Result<Vec<Prime>> {
        let level = self.level_of(polynomial);
        let zeros = level
            .norm(polynomial)?
            .into_iter()
            .flat_map(|(part, _)| Prime::factors(&part));
        Ok(zeros
            .chain(level.polar_primes()?.iter().cloned())
            .sorted()
            .dedup()
            .collect())
    }

    /// The norm of a polynomial that is no zero divisor, without its factors at the polar primes.
    pub(super) fn norm(&self, polynomial: &MPoly<Gf>) -> Result<Product> {
        let (k, content, mut product) =
            (self.field(), polynomial.monomial_content(), Product::new());
        let mut include = |level: &Curve, exponent: usize, factors: Product| {
            product.extend(
                factors
                    .into_iter()
                    .map(|(part, n)| (part, n * exponent * (self.degree() / level.degree()))),
            );
        };
        for (level, &exponent) in self
            .levels()
            .into_iter()
            .zip(content.exponents())
            .filter(|&(_, &n)| n > 0)
        {
            // Up to the leading coefficient, which is polar, a variable's norm is its constant term.
            let factors = match level.step() {
                Some((parent, step)) => parent.norm(&step.coefficients[0])?,
                None => vec![(Poly::x(k), 1)],
            };
            include(level, exponent as usize, factors);
        }
        let rest = polynomial.map_terms(|m, c| (m.over(&content).unwrap_or_default(), *c));
        let level = self.level_of(&rest);
        match level.norm_by_resultants(&rest)? {
            Some(factors) => include(level, 1, factors),
            None => include(level, 1, vec![(level.norm_by_series(&rest)?, 1)]),
        }
        for prime in self.polar_primes()?.iter().filter_map(Prime::polynomial) {
            product
                .iter_mut()
                .for_each(|(part, _)| *part = part.remove(prime).1);
        }
        product.retain(|(part, _)| part.len() > 1);
        Ok(product)
    }

    /// The norm of a polynomial in the last variable alone, with small factors, if the last step
    /// involves just one more variable. Each factor's resultant with the step is then in that
    /// variable alone, so a recursive tower is descended with no places at all.
    fn norm_by_resultants(&self, polynomial: &MPoly<Gf>) -> Result<Option<Product>> {
        let (k, Some((parent, step))) = (self.field(), self.step()) else {
            return Ok(None);
        };
        let (&[input], Some(in_y)) = (&step.inputs[..], polynomial.to_poly(self.height())) else {
            return Ok(None);
        };
        let is_small = |factors: &Product| {
            factors
                .iter()
                .all(|(factor, _)| factor.len() <= SMALL_FACTOR + 1)
        };
        let Some(factors) = (in_y.len() <= SMALL_FACTOR.pow(2))
            .then(|| in_y.factor())
            .filter(is_small)
        else {
            return Ok(None);
        };
        let by_power = step
            .equation
            .coefficients_in(input)
            .iter()
            .filter_map(|c| c.to_poly(self.height()))
            .collect_vec();
        let mut product = Product::new();
        for (factor, exponent) in factors {
            // The resultant is the determinant of multiplication by the equation, modulo the factor.
            let n = factor.len() - 1;
            let rows = (0..n)
                .map(|i| {
                    by_power
                        .iter()
                        .map(|c| &c.shifted(i) % &factor)
                        .collect_vec()
                })
                .collect_vec();
            let entry = |i: usize, j: usize| {
                Poly::new(k, rows[i].iter().map(|c| c.coefficient(j)).collect())
            };
            let triangle = PolyMatrix::from_fn(k, n, n, entry).hermite();
            for i in 0..n {
                let norm = parent.norm(&MPoly::from_poly(&triangle.entry(i, i), input))?;
                product.extend(
                    norm.into_iter()
                        .map(|(part, multiplicity)| (part, multiplicity * exponent)),
                );
            }
        }
        Ok(Some(product))
    }

    fn norm_by_series(&self, polynomial: &MPoly<Gf>) -> Result<Poly<Gf>> {
        let k = self.field();
        if let Some(poly) = polynomial.to_poly(0) {
            self.budget()
                .check(Limit::Discriminant, poly.len().saturating_sub(1))?;
            return Ok(poly);
        }
        let (mut orders, mut degree) = (Vec::new(), 0);
        for prime in self.polar_primes()? {
            let total: i64 = self
                .branches(prime)?
                .iter()
                .map(|b| Ok(b.valuation(polynomial)? * b.degree() as i64))
                .sum::<Result<_>>()?;
            orders.extend(
                prime
                    .polynomial()
                    .map(|p| (p, total / prime.degree() as i64)),
            );
            degree -= total;
        }
        self.budget()
            .check(Limit::Discriminant, degree.unsigned_abs())?;
        if degree == 0 {
            return Ok(Poly::one(k));
        }
        let terms = degree as usize + 1;
        let prime = self.unramified_prime()?;
        let base = self.levels()[0].first_branch(&prime)?;
        let (residues, x) = (base.residue_field(), base.variable(0, 2)?);
        let mut norm = Series::one(residues);
        for branch in self.branches(&prime)? {
            let value = self.budget().with_terms(terms, |work| {
                Ok(Some(branch.evaluate(polynomial, work)?)
                    .filter(|value| value.precision() >= terms as i64))
            })?;
            norm = norm.product(&local_norm(&branch, residues, value, terms), terms);
        }
        for (p, order) in orders {
            let factor = base.evaluate(&MPoly::from_poly(p, 0), terms)?;
            let factor = if order > 0 {
                factor.inverse(terms).expect("another prime")
            } else {
                factor
            };
            norm = norm.product(&factor.pow(order.unsigned_abs(), terms), terms);
        }
        let in_t = Poly::new(
            residues,
            norm.window(0, terms)
                .expect("a power series of that precision"),
        );
        let in_x = in_t.compose(&Poly::linear(
            residues,
            &x.coefficient(0).expect("an exact series"),
        ));
        Ok(in_x.map(k, |c| {
            *c.in_base().expect("a norm has its coefficients in K")
        }))
    }

    /// The first prime that is neither polar nor ramified.
    fn unramified_prime(&self) -> Result<Prime> {
        for prime in Prime::all(self.field()) {
            if !self.polar_primes()?.contains(&prime)
                && self
                    .branches(&prime)?
                    .iter()
                    .all(|branch| branch.ramification_index() == 1)
            {
                return Ok(prime);
            }
        }
        unreachable!("the primes never end")
    }
}

/// The product of the conjugates of a series over the subfield `base` of its coefficients.
fn local_norm(branch: &Branch, base: &ResidueField, value: Expansion, terms: usize) -> Expansion {
    let (residues, k) = (branch.residue_field(), base.base());
    if residues.degree() == base.degree() {
        return value;
    }
    let image = |unit: &[_]| {
        (0..base.degree())
            .fold(residues.element(unit), |x, _| residues.pow(&x, k.order()))
            .coordinates()
            .to_vec()
    };
    let frobenius = Matrix::from_rows(
        k,
        residues.degree(),
        Matrix::identity(k, residues.degree())
            .iter_rows()
            .map(image),
    );
    let conjugate = |series: &Expansion| {
        let coefficients = series
            .coefficients()
            .iter()
            .map(|c| residues.element(&frobenius.combine(c.coordinates())));
        Some(Series::new(
            residues,
            series.valuation_bound(),
            coefficients.collect(),
            series.precision(),
        ))
    };
    let conjugates =
        std::iter::successors(Some(value), conjugate).take(residues.degree() / base.degree());
    conjugates
        .fold(Series::one(residues), |norm, next| {
            norm.product(&next, terms)
        })
        .over(base)
}
