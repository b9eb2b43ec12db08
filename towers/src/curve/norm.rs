//! Where a polynomial in the variables vanishes, found through its norm to K(x).
//!
//! Norms are taken up to a constant, and without their factors at the polar primes (see
//! [`super::critical`]). What is left is a polynomial in x. There are three ways to it:
//!
//! - The norm of a variable is the constant term of its equation, one level down.
//! - In a recursive tower, a polynomial in the top variable has a small resultant with the step,
//!   which is a polynomial in the variable before.
//! - In general, the places over the polar primes give the degree d of the norm, and the norm is
//!   read off from the product of d + 1 terms of the series at the places over one unramified
//!   prime.
//!
//! No resultant in several variables is formed, so a tall tower costs no more than its degree.

use super::Curve;
use crate::local::{Branch, Expansion, Prime, ResidueField};
use crate::{Limit, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Monomial, Poly, PolyMatrix, Series};

/// Resultants are taken with irreducible factors up to this degree, which is the size of a matrix
/// of polynomials. Either way gives the same norm.
const SMALL_FACTOR: usize = 8;
/// Only a polynomial below this degree is factored in the hope of small factors.
const WORTH_FACTORING: usize = SMALL_FACTOR * SMALL_FACTOR;

/// One factor of a norm. The factors need not be irreducible, or coprime.
pub(super) struct Power {
    pub(super) base: Poly<Gf>,
    pub(super) exponent: usize,
}

/// The factors of the n-th power of a product.
fn raised(factors: Vec<Power>, n: usize) -> impl Iterator<Item = Power> {
    factors.into_iter().map(move |factor| Power {
        base: factor.base,
        exponent: factor.exponent * n,
    })
}

fn single_factor(base: Poly<Gf>) -> Vec<Power> {
    vec![Power { base, exponent: 1 }]
}

/// A polynomial as the greatest monomial that divides it, times the rest.
pub(crate) struct ContentAndRest {
    pub(crate) content: Monomial,
    pub(crate) rest: MPoly<Gf>,
}

impl ContentAndRest {
    pub(crate) fn of(polynomial: &MPoly<Gf>) -> Self {
        let content = polynomial.monomial_content();
        let rest = polynomial.map_terms(|m, c| (m.over(&content).unwrap_or_default(), *c));
        Self { content, rest }
    }
}

impl Curve {
    /// The primes under the zeros and poles of a polynomial that is not 0, and perhaps a few more.
    pub(crate) fn primes_of(&self, polynomial: &MPoly<Gf>) -> Result<Vec<Prime>> {
        let level = self.level_of(polynomial);
        let mut primes = Vec::new();
        for factor in level.norm(polynomial)? {
            primes.extend(Prime::factors(&factor.base));
        }
        primes.extend_from_slice(level.polar_primes()?);
        Ok(Prime::sorted_set(primes))
    }

    /// The norm of a polynomial that is no zero divisor, without its factors at the polar primes.
    pub(super) fn norm(&self, polynomial: &MPoly<Gf>) -> Result<Vec<Power>> {
        let ContentAndRest { content, rest } = ContentAndRest::of(polynomial);
        let mut factors = Vec::new();

        // For a function of a lower level, the norm from here is a power of the norm from there.
        for (level, &exponent) in self.levels().into_iter().zip(content.exponents()) {
            if exponent > 0 {
                let power = exponent as usize * (self.degree() / level.degree());
                factors.extend(raised(level.norm_of_last_variable()?, power));
            }
        }

        let level = self.level_of(&rest);
        let of_rest = match level.norm_by_resultants(&rest)? {
            Some(factors) => factors,
            None => single_factor(level.norm_by_series(&rest)?),
        };
        factors.extend(raised(of_rest, self.degree() / level.degree()));

        for polar in self.polar_primes()?.iter().filter_map(Prime::polynomial) {
            for factor in &mut factors {
                (_, factor.base) = factor.base.remove(polar);
            }
        }
        factors.retain(|factor| factor.base.degree() > Some(0));
        Ok(factors)
    }

    /// The product of the roots is the constant term over the leading coefficient, which is polar.
    fn norm_of_last_variable(&self) -> Result<Vec<Power>> {
        match self.step() {
            Some((parent, step)) => parent.norm(step.constant_term()),
            None => Ok(single_factor(Poly::x(self.field()))),
        }
    }

    /// The norm of a polynomial in the last variable alone, with small factors, if the last step
    /// involves just one more variable. Each factor's resultant with the step is then in that
    /// variable alone, so a recursive tower is descended with no places at all.
    fn norm_by_resultants(&self, polynomial: &MPoly<Gf>) -> Result<Option<Vec<Power>>> {
        let Some((parent, step)) = self.step() else {
            return Ok(None);
        };
        let [input] = step.inputs[..] else {
            return Ok(None);
        };
        let Some(small_factors) = polynomial.to_poly(step.variable).and_then(small_factors) else {
            return Ok(None);
        };

        let by_input = step.equation.coefficients_in(input);
        let equation: Vec<_> = by_input
            .iter()
            .filter_map(|coefficient| coefficient.to_poly(step.variable))
            .collect();

        let mut factors = Vec::new();
        for factor in small_factors {
            for part in resultant(&equation, &factor.base) {
                let norm = parent.norm(&MPoly::from_poly(&part, input))?;
                factors.extend(raised(norm, factor.exponent));
            }
        }
        Ok(Some(factors))
    }

    fn norm_by_series(&self, polynomial: &MPoly<Gf>) -> Result<Poly<Gf>> {
        if let Some(in_x) = polynomial.to_poly(0) {
            let degree = in_x.degree().unwrap_or(0);
            self.budget().check(Limit::Discriminant, degree)?;
            return Ok(in_x);
        }

        // A function has as many zeros as poles, which gives the degree of the rest of the norm.
        let polar_orders = self.polar_orders(polynomial)?;
        let polar_degree: i64 = polar_orders.iter().map(PolarOrder::degree).sum();
        let degree = polar_degree.unsigned_abs();
        self.budget().check(Limit::Discriminant, degree)?;
        if degree == 0 {
            return Ok(Poly::one(self.field()));
        }

        let terms = degree as usize + 1;
        let base = self.line().first_branch(&self.unramified_prime()?)?;
        let mut norm = self.series_of_norm(polynomial, &base, terms)?;
        for polar in &polar_orders {
            if let Some(prime) = polar.prime.polynomial() {
                let factor = power_at(&base, prime, -polar.order, terms)?;
                norm = norm.product(&factor, terms);
            }
        }
        polynomial_with_series(&base, &norm, terms)
    }

    /// The order of the norm at each polar prime: Σ f(P)·v_P over the places P above it.
    fn polar_orders(&self, polynomial: &MPoly<Gf>) -> Result<Vec<PolarOrder<'_>>> {
        let mut orders = Vec::new();
        for prime in self.polar_primes()? {
            let mut order = 0;
            for branch in self.branches(prime)? {
                let f = branch.degree() / prime.degree();
                order += f as i64 * branch.valuation(polynomial)?;
            }
            orders.push(PolarOrder { prime, order });
        }
        Ok(orders)
    }

    /// The first prime that is neither polar nor ramified.
    fn unramified_prime(&self) -> Result<Prime> {
        for prime in Prime::all(self.field()) {
            if !self.polar_primes()?.contains(&prime) && !self.is_ramified(&prime)? {
                return Ok(prime);
            }
        }
        unreachable!("the primes never end")
    }

    /// Whether some place over the prime has e > 1.
    pub(crate) fn is_ramified(&self, prime: &Prime) -> Result<bool> {
        let branches = self.branches(prime)?;
        Ok(branches
            .iter()
            .any(|branch| branch.ramification_index() > 1))
    }

    /// The whole norm modulo t^`terms`, at an unramified place `base` of K(x): the product of the
    /// local norms at the places above it, which all have its uniformiser t.
    fn series_of_norm(
        &self,
        polynomial: &MPoly<Gf>,
        base: &Branch,
        terms: usize,
    ) -> Result<Expansion> {
        let mut norm = Series::one(base.residue_field());
        for branch in self.branches(&base.key.prime)? {
            let value = self.budget().with_terms(terms, |working_terms| {
                let value = branch.evaluate(polynomial, working_terms)?;
                Ok((value.precision() >= terms as i64).then_some(value))
            })?;
            let local = local_norm(value, branch.residue_field(), base.residue_field(), terms);
            norm = norm.product(&local, terms);
        }
        Ok(norm)
    }
}

/// The order of a norm at a polar prime.
struct PolarOrder<'a> {
    prime: &'a Prime,
    order: i64,
}

impl PolarOrder<'_> {
    /// The degree of this term of the norm's divisor.
    fn degree(&self) -> i64 {
        self.order * self.prime.degree() as i64
    }
}

/// The irreducible factors, if they are all small.
fn small_factors(polynomial: Poly<Gf>) -> Option<Vec<Power>> {
    if polynomial.degree() >= Some(WORTH_FACTORING) {
        return None;
    }
    let mut factors = Vec::new();
    for (base, exponent) in polynomial.factor() {
        if base.degree() > Some(SMALL_FACTOR) {
            return None;
        }
        factors.push(Power { base, exponent });
    }
    Some(factors)
}

/// The resultant in y of g(y) and f = Σ `f[i]`(y)·s^i, as a product of polynomials in s.
///
/// It is the determinant of multiplication by f modulo g: the diagonal of a triangular form.
fn resultant(f: &[Poly<Gf>], g: &Poly<Gf>) -> Vec<Poly<Gf>> {
    let k = g.field();
    let n = g.degree().expect("a factor is not 0");

    // Row i is y^i·f mod g, by powers of s. Column j takes the coefficients of y^j from it.
    let multiple = |i: usize| f.iter().map(|c| &c.shifted(i) % g).collect();
    let rows: Vec<Vec<Poly<Gf>>> = (0..n).map(multiple).collect();
    let entry =
        |i: usize, j: usize| Poly::new(k, rows[i].iter().map(|c| c.coefficient(j)).collect());

    let triangle = PolyMatrix::from_fn(k, n, n, entry).hermite();
    (0..n).map(|i| triangle.entry(i, i)).collect()
}

/// The series of p^n at a place of K(x) other than the zero of p, for n of either sign.
fn power_at(base: &Branch, p: &Poly<Gf>, n: i64, terms: usize) -> Result<Expansion> {
    let mut series = base.evaluate(&MPoly::from_poly(p, 0), terms)?;
    if n < 0 {
        series = series.inverse(terms).expect("p is a unit at another prime");
    }
    Ok(series.pow(n.unsigned_abs(), terms))
}

/// The polynomial in x of degree below `terms` that has this series at `base`, where t = x - α.
fn polynomial_with_series(base: &Branch, series: &Expansion, terms: usize) -> Result<Poly<Gf>> {
    let residues = base.residue_field();
    let alpha = base.variable(0, 2)?.coefficient(0).expect("x is exact");
    let coefficients = series.window(0, terms).expect("the terms are known");

    let in_x = Poly::new(residues, coefficients).compose(&Poly::linear(residues, &alpha));
    Ok(in_x.map(residues.base(), |c| {
        *c.in_base().expect("a norm has its coefficients in K")
    }))
}

/// The product of the conjugates of a series over `residues`, under the group over its subfield
/// `base`.
fn local_norm(
    mut conjugate: Expansion,
    residues: &ResidueField,
    base: &ResidueField,
    terms: usize,
) -> Expansion {
    let relative_degree = residues.degree() / base.degree();
    if relative_degree == 1 {
        return conjugate;
    }

    let frobenius = frobenius_matrix(residues, base.degree());
    let mut norm = Series::one(residues).product(&conjugate, terms);
    for _ in 1..relative_degree {
        let coefficients = conjugate.coefficients().iter();
        let images = coefficients.map(|c| residues.element(&frobenius.combine(c.coordinates())));
        let start = conjugate.valuation_bound();
        conjugate = Series::new(residues, start, images.collect(), conjugate.precision());
        norm = norm.product(&conjugate, terms);
    }
    norm.over(base)
}

/// The matrix over K of c ↦ c^(q^`power`).
fn frobenius_matrix(residues: &ResidueField, power: usize) -> Matrix<Gf> {
    let k = residues.base();
    let mut images = Vec::new();
    for unit in Matrix::identity(k, residues.degree()).iter_rows() {
        let mut image = residues.element(unit);
        for _ in 0..power {
            image = residues.pow(&image, k.order());
        }
        images.push(image.coordinates().to_vec());
    }
    Matrix::from_rows(k, residues.degree(), images)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;

    #[test]
    fn resultants_and_series_give_the_same_norm() -> Result<()> {
        // On y² = x³ + 2, the norm of y + 1 is (1 + y)(1 - y) = -(x³ + 1).
        let curve = elliptic();
        let f = (&curve.variable(1) + 1).result()?;

        let by_series = curve.norm_by_series(f.numerator())?;
        assert_eq!(by_series.monic().format("x"), "x^3 + 1");

        let by_resultants = curve.norm_by_resultants(f.numerator())?.unwrap();
        let mut product = Poly::one(curve.field());
        for factor in by_resultants {
            product = &product * &factor.base.pow(factor.exponent as u64);
        }
        assert_eq!(product.monic(), by_series.monic());
        Ok(())
    }
}
