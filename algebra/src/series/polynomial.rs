//! Polynomials with series as coefficients, and their roots.

use super::{Series, SeriesPoint};
use crate::field::binomial_row;
use crate::{Field, FiniteField, Poly};

/// A polynomial in z over the Laurent series in t.
#[derive(Clone, Debug)]
pub struct SeriesPoly<F: Field> {
    field: F,
    coefficients: Vec<Series<F>>,
}

/// What the Newton polygon proves about an approximate root y: exactly one root z has
/// v(z - y) ≥ `radius`, it lies in the same field of series, and v(z - y) ≥ `accuracy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isolation {
    /// No second root comes this close.
    pub radius: i64,
    /// At least `radius`.
    pub accuracy: i64,
}

impl<F: Field> SeriesPoly<F> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(field: &F, coefficients: Vec<Series<F>>) -> Self {
        Self {
            field: field.clone(),
            coefficients,
        }
    }

    /// The coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[Series<F>] {
        &self.coefficients
    }

    /// The value at `point`, to at most `terms` terms.
    pub fn evaluate(&self, point: &Series<F>, terms: usize) -> Series<F> {
        self.taylor(point, 1, terms).swap_remove(0)
    }

    /// The first `count` coefficients of f(point + z), each to at most `terms` terms.
    pub fn taylor(&self, point: &Series<F>, count: usize, terms: usize) -> Vec<Series<F>> {
        let k = &self.field;
        let mut powers = SeriesPoint::new(k, terms, [(0, point.clone())]);
        let mut shifted = vec![Series::zero(k); count];
        for (i, a) in self
            .coefficients
            .iter()
            .enumerate()
            .filter(|(_, a)| !a.is_exact_zero())
        {
            for (j, binomial) in binomial_row(k, i, count) {
                let term = if i == j {
                    a.clone()
                } else {
                    a.product(powers.power(0, (i - j) as u32), terms)
                };
                shifted[j] = shifted[j].sum(&term.scaled(&binomial), terms);
            }
        }
        shifted
    }

    /// Hensel's lemma for the known terms of `guess`: succeeds if the Newton polygon of
    /// f(guess + z) certainly starts with an edge of length 1.
    pub fn isolate(&self, guess: &Series<F>, terms: usize) -> Option<Isolation> {
        let shifted = self.taylor(&guess.known_part(), self.coefficients.len(), terms);
        let slope = shifted.get(1)?.valuation()?;
        let others = shifted
            .iter()
            .zip(-1..)
            .skip(2)
            .map(|(b, gap)| (slope - b.valuation_bound()).div_euclid(gap) + 1);
        let isolation = Isolation {
            radius: others.max().unwrap_or(i64::MIN / 4),
            accuracy: shifted[0].valuation_bound() - slope,
        };
        (isolation.accuracy >= isolation.radius).then_some(isolation)
    }
}

impl<F: FiniteField> SeriesPoly<F> {
    /// The power series h with v(f(h)) ≥ `order`, as disjoint classes h + O(t^d), by Alekhnovich's
    /// divide and conquer. `None` unless the coefficients are power series known to that order.
    pub fn roots(&self, order: usize) -> Option<Vec<Series<F>>> {
        let known = |a: &Series<F>| {
            a.window(0, order)
                .filter(|_| a.valuation_bound() >= 0)
                .map(|c| Poly::new(&self.field, c))
        };
        let coefficients: Vec<_> = self.coefficients.iter().map(known).collect::<Option<_>>()?;
        let classes = root_classes(&self.field, &coefficients, order);
        Some(
            classes
                .into_iter()
                .map(|(h, d)| Series::new(&self.field, 0, h.into_coefficients(), d as i64))
                .collect(),
        )
    }
}

fn root_classes<F: FiniteField>(k: &F, f: &[Poly<F>], order: usize) -> Vec<(Poly<F>, usize)> {
    let content = f
        .iter()
        .filter_map(|a| a.coefficients().iter().position(|c| !k.is_zero(c)))
        .min();
    let Some(content) = content.filter(|&content| content < order) else {
        return vec![(Poly::zero(k), 0)];
    };
    let order = order - content;
    let mut f: Vec<_> = f
        .iter()
        .map(|a| a.unshifted(content).truncated(order))
        .collect();
    f.truncate(
        f.iter()
            .rposition(|a| !a.is_zero())
            .map_or(0, |degree| degree + 1),
    );
    if let [constant, linear] = &f[..]
        && let Some(inverse) = linear.inverse_series(order)
    {
        return vec![((&-constant * &inverse).truncated(order), order)];
    }
    if order == 1 {
        let residual = Poly::new(k, f.iter().map(|a| a.coefficient(0)).collect());
        return residual
            .roots()
            .into_iter()
            .map(|root| (Poly::new(k, vec![root]), 1))
            .collect();
    }
    let mut classes = Vec::new();
    for (head, digits) in root_classes(k, &f, order.div_ceil(2)) {
        // f(head + t^digits · z), by Horner's rule; the powers of z that vanish are left out.
        let mut shifted = f.clone();
        let kept = f.len().min(order.div_ceil(digits));
        for j in 0..kept {
            for i in (j..f.len() - 1).rev() {
                shifted[i] = &shifted[i] + &(&shifted[i + 1] * &head).truncated(order - j * digits);
            }
            shifted[j] = shifted[j].shifted(j * digits);
        }
        let tails = root_classes(k, &shifted[..kept], order);
        classes.extend(
            tails
                .into_iter()
                .map(|(tail, more)| (&head + &tail.shifted(digits), digits + more)),
        );
    }
    classes
}
