//! All roots of a polynomial over the power series, to a given order.
//!
//! A *root of order k* of f is a power series h with f(h) ≡ 0 modulo t^k. Such roots come in
//! classes h + O(t^d), and there are at most deg f classes. A root of order k is also one of order
//! k/2. So we find those classes first, substitute h + t^d·z for each, and solve for z. The new
//! polynomial is divisible by t^(k/2), so that problem has half the order too.
//!
//! This is Alekhnovich's divide-and-conquer form of the algorithm of Roth and Ruckenstein, as in
//! Appendix A of Nielsen and Beelen, *Sub-quadratic decoding of one-point Hermitian codes*. For f
//! of degree ℓ it takes Õ(ℓ²·k) operations, besides finding roots in the field.

use super::{Series, SeriesPoly};
use crate::field::FiniteField;
use crate::poly::{Poly, first_nonzero};

impl<F: FiniteField> SeriesPoly<F> {
    /// The power series h with v(f(h)) ≥ `order`, as disjoint classes h + O(t^d), by Alekhnovich's
    /// divide and conquer. `None` unless the coefficients are power series known to that order.
    pub fn roots(&self, order: usize) -> Option<Vec<Series<F>>> {
        let field = &self.field;

        let mut coefficients = Vec::with_capacity(self.coefficients().len());
        for a in self.coefficients() {
            if a.valuation_bound() < 0 {
                return None;
            }
            coefficients.push(Poly::new(field, a.coefficients_from(0, order)?));
        }

        let mut roots = Vec::new();
        for class in root_classes(field, &coefficients, order) {
            let known = class.head.into_coefficients();
            roots.push(Series::new(field, 0, known, class.precision as i64));
        }
        Some(roots)
    }
}

/// The power series head + O(t^precision).
struct RootClass<F: FiniteField> {
    head: Poly<F>,
    precision: usize,
}

/// The roots of this order of Σ f_i·z^i, whose coefficients are polynomials in t.
fn root_classes<F: FiniteField>(field: &F, f: &[Poly<F>], order: usize) -> Vec<RootClass<F>> {
    let content = common_power_of_t(f, order);
    if content == order {
        // f vanishes to this order, whatever z is.
        return vec![RootClass {
            head: Poly::zero(field),
            precision: 0,
        }];
    }

    let order = order - content;
    let f = divided_by_power_of_t(f, content, order);
    if let Some(root) = root_of_linear(&f, order) {
        return vec![root];
    }
    if order == 1 {
        return roots_modulo_t(field, &f);
    }

    let mut classes = Vec::new();
    for coarse in root_classes(field, &f, order.div_ceil(2)) {
        for tail in root_classes(field, &substitute(&f, &coarse, order), order) {
            classes.push(RootClass {
                head: &coarse.head + &tail.head.shifted(coarse.precision),
                precision: coarse.precision + tail.precision,
            });
        }
    }
    classes
}

/// The highest exponent up to `order` for which that power of t divides f.
fn common_power_of_t<F: FiniteField>(f: &[Poly<F>], order: usize) -> usize {
    let mut exponent = order;
    for a in f {
        if let Some(valuation) = first_nonzero(a.field(), a.coefficients()) {
            exponent = exponent.min(valuation);
        }
    }
    exponent
}

/// f / t^exponent modulo t^order, without the leading coefficients that vanish.
fn divided_by_power_of_t<F: FiniteField>(
    f: &[Poly<F>],
    exponent: usize,
    order: usize,
) -> Vec<Poly<F>> {
    let mut quotient = Vec::with_capacity(f.len());
    for a in f {
        quotient.push(a.unshifted(exponent).truncated(order));
    }

    while quotient.last().is_some_and(Poly::is_zero) {
        quotient.pop();
    }
    quotient
}

/// The root -a/b, if f is a + b·z with a unit b.
fn root_of_linear<F: FiniteField>(f: &[Poly<F>], order: usize) -> Option<RootClass<F>> {
    let [a, b] = f else {
        return None;
    };

    let inverse = b.inverse_series(order)?;
    Some(RootClass {
        head: (&-a * &inverse).truncated(order),
        precision: order,
    })
}

fn roots_modulo_t<F: FiniteField>(field: &F, f: &[Poly<F>]) -> Vec<RootClass<F>> {
    let constant_terms = f.iter().map(|a| a.coefficient(0)).collect();

    let mut classes = Vec::new();
    for root in Poly::new(field, constant_terms).roots() {
        classes.push(RootClass {
            head: Poly::constant(field, root),
            precision: 1,
        });
    }
    classes
}

/// f(head + t^precision·z) modulo t^order, for a class of positive precision.
fn substitute<F: FiniteField>(f: &[Poly<F>], class: &RootClass<F>, order: usize) -> Vec<Poly<F>> {
    // The coefficient of z^j gets the factor t^(j·precision), so the higher ones vanish.
    let kept = f.len().min(order.div_ceil(class.precision));

    // Pass j of Horner's rule divides by z - head, and leaves the coefficient of z^j as remainder.
    let mut shifted = f.to_vec();
    for j in 0..kept {
        let exponent = j * class.precision;
        for i in (j + 1..f.len()).rev() {
            let carry = (&shifted[i] * &class.head).truncated(order - exponent);
            shifted[i - 1] = &shifted[i - 1] + &carry;
        }
        shifted[j] = shifted[j].shifted(exponent);
    }

    shifted.truncate(kept);
    shifted
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, poly};

    #[test]
    fn a_double_root_is_known_to_half_the_order() {
        // (z - 1 - t)² over GF(5).
        let k = gf(5);
        let f = [poly(&k, &[1, 2, 1]), poly(&k, &[-2, -2]), poly(&k, &[1])];

        let classes = root_classes(&k, &f, 8);
        assert_eq!(classes.len(), 1);
        assert_eq!(classes[0].head, poly(&k, &[1, 1]));
        assert_eq!(classes[0].precision, 4);
    }
}
