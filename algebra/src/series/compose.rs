//! Composition and reversion of series. Small characteristic p takes Bernstein's method, and any
//! other [that of Kinoshita and Li](super::graeffe).
//!
//! Horner's rule takes n products to find f(g) modulo t^n. But sort the terms of f by their
//! exponents modulo p, so that f = Σ t^r·f_r(t^p) over r < p. Then f(g) = Σ g^r·f_r(g^p). Here
//! g^p = g*(t^p), where the *twist* g* has the p-th powers of the coefficients of g. So f_r(g^p) is
//! f_r(g*) at t^p, a composition of only n/p terms. In all that costs O(p·M(n)·log_p n).

use super::{Series, graeffe};
use crate::field::Field;
use crate::poly::Poly;

/// Horner's rule takes one product for each term of f, and Bernstein's method p for each digit of
/// their number. From this many on, Graeffe's iteration is quicker.
const GRAEFFE_FROM_PRODUCTS: u64 = 256;

impl<F: Field> Series<F> {
    /// The series g with f(g) = t, to at most `terms` terms, if f has the valuation 1.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf, Series};
    ///
    /// // The Catalan numbers count the terms of the inverse of t - t².
    /// let k = Gf::new(101)?;
    /// let f = Series::exact(&k, 1, vec![k.one(), k.integer(-1)]);
    /// assert_eq!(f.reversion(5).unwrap().coefficients(), [1, 1, 2, 5, 14].map(|n| k.integer(n)));
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    pub fn reversion(&self, terms: usize) -> Option<Self> {
        let field = &self.field;
        if self.valuation() != Some(1) {
            return None;
        }
        let order = terms.min((self.precision - 1) as usize) + 1;
        let f = Poly::new(field, self.coefficients.clone()).shifted(1);

        // Newton's step g - (f(g) - t) / f'(g) doubles the order to which g is right.
        let mut g = Poly::monomial(field, field.inv(&self.coefficients[0])?, 1);
        let mut known = 2;
        while known < order {
            known = order.min(2 * known);
            let inner = Self::exact(field, 0, g.coefficients().to_vec());
            let mut at_g = Substitution::new(&inner, known);

            let error = &at_g.apply(f.coefficients(), 0, known) - &Poly::x(field);
            let slope = at_g.apply(f.derivative().coefficients(), 0, known);
            g = &g - &(&error * &slope.inverse_series(known)?).truncated(known);
        }
        Some(Self::new(field, 0, g.into_coefficients(), order as i64))
    }

    /// f(inner), to at most `terms` terms, if `inner` has a positive valuation.
    pub fn compose(&self, inner: &Self, terms: usize) -> Option<Self> {
        let field = &inner.field;
        let valuation = inner.valuation().filter(|&v| v > 0)?;

        let is_monomial = inner.is_exact() && inner.coefficients.len() == 1;
        if is_monomial || self.coefficients.is_empty() {
            return Some(self.compose_with_leading_term(inner, terms));
        }

        // Write f = t^start · unit. The unknown terms of both series limit those of unit(inner).
        let unknown_from = (self.precision - self.start).saturating_mul(valuation);
        let terms = (terms as i64).min(unknown_from).min(inner.precision) as usize;
        let unit = Substitution::new(inner, terms).apply(&self.coefficients, 0, terms);
        let unit = Self::new(field, 0, unit.into_coefficients(), terms as i64);

        let exponent = self.start.unsigned_abs();
        let power = if self.start < 0 {
            inner.inverse(terms)?.pow(exponent, terms)
        } else {
            inner.pow(exponent, terms)
        };
        Some(unit.product(&power, terms))
    }

    /// f(c·t^v) for the leading term of `inner`, which takes a·t^n to a·c^n·t^(n·v).
    fn compose_with_leading_term(&self, inner: &Self, terms: usize) -> Self {
        let field = &inner.field;
        let c = &inner.coefficients[0];
        let inverse = field.inv(c).expect("a leading coefficient is not 0");

        let composition = self.inflated(inner.start as usize, terms, |n, a| {
            let base = if n < 0 { &inverse } else { c };
            field.mul(a, &field.pow(base, n.unsigned_abs()))
        });
        composition.over(field)
    }
}

/// A power series g of positive valuation, prepared to be substituted into others.
struct Substitution<F: Field> {
    field: F,
    valuation: usize,
    /// g, g*, g**, …: one for each depth that the recursion has reached.
    twists: Vec<Poly<F>>,
}

impl<F: Field> Substitution<F> {
    fn new(g: &Series<F>, terms: usize) -> Self {
        let valuation = g.start as usize;
        let unit = Poly::new(&g.field, g.coefficients.clone());

        Self {
            field: g.field.clone(),
            valuation,
            twists: vec![unit.shifted(valuation).truncated(terms)],
        }
    }

    /// f(g) modulo t^n, where g is twisted `depth` times.
    fn apply(&mut self, f: &[F::Elem], depth: usize, n: usize) -> Poly<F> {
        // The higher powers of g vanish modulo t^n.
        let f = &f[..f.len().min(n.div_ceil(self.valuation))];

        let p = self.field.characteristic();
        let has_one_digit = p == 0 || f.len() as u64 <= p;
        let products = if has_one_digit { f.len() as u64 } else { p };

        if products >= GRAEFFE_FROM_PRODUCTS {
            graeffe::compose(f, &self.twists[depth], n)
        } else if has_one_digit {
            self.by_horner(f, depth, n)
        } else {
            self.by_frobenius(f, depth, n)
        }
    }

    fn by_horner(&self, f: &[F::Elem], depth: usize, n: usize) -> Poly<F> {
        let g = &self.twists[depth];

        let mut sum = Poly::zero(&self.field);
        for c in f.iter().rev() {
            sum = &(&sum * g).truncated(n) + &Poly::constant(&self.field, c.clone());
        }
        sum
    }

    /// Σ g^r·f_r(g^p), by Horner's rule in r.
    fn by_frobenius(&mut self, f: &[F::Elem], depth: usize, n: usize) -> Poly<F> {
        let p = self.field.characteristic() as usize;
        let short = n.div_ceil(p);
        if self.twists.len() == depth + 1 {
            let g = self.twists[depth].truncated(short);
            let twist = g.map(&self.field, |c| self.field.pow(c, p as u64));
            self.twists.push(twist);
        }

        let mut sum = Poly::zero(&self.field);
        for r in (0..p).rev() {
            let f_r = Poly::new(&self.field, f[r..].iter().step_by(p).cloned().collect());
            let at_g_to_p = if f_r.is_constant() {
                f_r
            } else {
                at_power_of_t(self.apply(f_r.coefficients(), depth + 1, short), p)
            };
            sum = &(&sum * &self.twists[depth]).truncated(n) + &at_g_to_p;
        }
        sum
    }
}

/// h(t^p).
fn at_power_of_t<F: Field>(h: Poly<F>, p: usize) -> Poly<F> {
    let Some(degree) = h.degree() else {
        return h;
    };
    let field = h.field().clone();

    let mut coefficients = vec![field.zero(); degree * p + 1];
    for (i, c) in h.into_coefficients().into_iter().enumerate() {
        coefficients[i * p] = c;
    }
    Poly::new(&field, coefficients)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, integers, poly};

    #[test]
    fn both_methods_compose_a_worked_example() {
        // With g = t + t² over GF(2), 1 + g² + g³ = 1 + t² + t³ + t⁵ + t⁶.
        let k = gf(2);
        let f = integers(&k, &[1, 0, 1, 1]);
        let g = Series::exact(&k, 1, integers(&k, &[1, 1]));
        let modulo_t_to_6 = poly(&k, &[1, 0, 1, 1, 0, 1]);

        let mut substitution = Substitution::new(&g, 6);
        assert_eq!(substitution.by_horner(&f, 0, 6), modulo_t_to_6);
        assert_eq!(substitution.by_frobenius(&f, 0, 6), modulo_t_to_6);
    }
}
