//! The change of coordinates that belongs to an edge and a root ξ of its residual polynomial.
//!
//! The roots in question have the valuation m/q, and v^q/u^m has the value ξ at them. We want new
//! coordinates (u₁, v₁) in which u and v have the orders q and m in u₁, and in which v^q/u^m - ξ
//! vanishes to first order in v₁. A root ξ of multiplicity r then leaves exactly r roots v₁ ≈ 0.
//!
//! Choose a and b with b·q - a·m = 1 and 0 ≤ a < q. With p the characteristic, there are two cases.
//!
//! **Tame: p ∤ q.** Duval's chart, from her rational Puiseux expansions, is
//!
//! > u = ξ^a·u₁^q, v = u₁^m·(ξ^b + v₁).
//!
//! Then v^q/u^m = (ξ^b + v₁)^q/ξ^(a·m) = ξ + q·(a unit)·v₁ + …. The factor ξ^a avoids a q-th root
//! of ξ, which would make the field of coefficients larger than the residue field.
//!
//! **Wild: p | q.** The term q·v₁ is 0, so that chart does not part the roots, and in general they
//! have no Puiseux series at all. The chart of the toric blow-up is used instead:
//!
//! > u = u₁^q·w^a, v = u₁^m·w^b, where w = ξ + v₁.
//!
//! Then v^q/u^m = w exactly. The new uniformiser u₁ = u^b/v^a is a function on the curve above, and
//! not a root of u. The price is that u depends on v₁, so it is a full series in the end.

use super::polygon::Slope;
use super::{Expansion, Residue, ResidueField};
use fftower_algebra::{Elem, Field, Series, integer};
use std::collections::HashMap;

/// u = λ·u₁^q·w^a and v = u₁^m·w^b, where w = μ + v₁.
///
/// A wild chart has λ = 1, μ = ξ, and the a and b chosen above. A tame chart puts those into
/// λ = ξ^a and μ = ξ^b, and stores 0 and 1 as the exponents of w.
#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub(super) slope: Slope,
    lambda: Residue,
    mu: Residue,
    a: i64,
    b: i64,
}

/// A chart whose coordinates are functions on the curve: u₁ = u^b/v^a and v₁ = v^q/u^m - `centre`.
#[derive(Clone, Copy)]
pub(crate) struct Blowup {
    pub(crate) m: i64,
    pub(crate) q: i64,
    pub(crate) a: i64,
    pub(crate) b: i64,
    pub(crate) centre: Elem,
}

/// The two coordinates of a chart, as series in the uniformiser t of a place.
pub(super) struct Coordinates {
    pub(super) u: Expansion,
    pub(super) v: Expansion,
}

/// The part of a polynomial that is kept in a new chart: modulo u₁^`u_terms` and v₁^`v_terms`.
#[derive(Clone, Copy)]
pub(super) struct Truncation {
    pub(super) u_terms: usize,
    pub(super) v_terms: usize,
}

impl Chart {
    /// The chart for the root `xi` of an edge's residual polynomial.
    pub(super) fn new(k: &ResidueField, slope: Slope, xi: Residue) -> Self {
        let Slope { m, q } = slope;
        let a = (0..q).find(|a| (1 + m * a) % q == 0);
        let a = a.expect("q and m are coprime");
        let b = (1 + m * a) / q;

        let is_wild = (q as u64).is_multiple_of(k.characteristic());
        if is_wild {
            Self {
                slope,
                lambda: k.one(),
                mu: xi,
                a,
                b,
            }
        } else {
            Self {
                slope,
                lambda: element_power(k, &xi, a),
                mu: element_power(k, &xi, b),
                a: 0,
                b: 1,
            }
        }
    }

    /// u = u₁ and v = u₁^m·v₁, which keeps the roots of valuation above m at v₁ ≈ 0.
    pub(super) fn scaling(k: &ResidueField, m: i64) -> Self {
        Self {
            slope: Slope { m, q: 1 },
            lambda: k.one(),
            mu: k.zero(),
            a: 0,
            b: 1,
        }
    }

    /// Whether u is a monomial in u₁.
    pub(super) fn is_tame(&self) -> bool {
        self.a == 0
    }

    /// The inverse of this chart, unless that takes a root, or a constant from outside K.
    pub(super) fn inverse(&self) -> Option<Blowup> {
        let Slope { m, q } = self.slope;
        let Self { a, b, .. } = *self;
        let centre = *self.mu.in_base()?;
        (b * q - a * m == 1).then_some(Blowup { m, q, a, b, centre })
    }

    /// (u, v), for given series (u₁, v₁) over `k`.
    pub(super) fn old_coordinates(
        &self,
        k: &ResidueField,
        new: &Coordinates,
        terms: usize,
    ) -> Coordinates {
        let w = Series::monomial(k, self.mu.clone(), 0).sum(&new.v, terms);
        let monomial = |of_u: i64, of_w: i64| {
            series_power(&new.u, of_u, terms).product(&series_power(&w, of_w, terms), terms)
        };
        Coordinates {
            u: monomial(self.slope.q, self.a).scaled(&self.lambda),
            v: monomial(self.slope.m, self.b),
        }
    }

    /// The coefficients of f(u, v)/u₁^`weight` by powers of v₁, from those of f by powers of v.
    ///
    /// A term g·u^i·v^j becomes g·λ^i·u₁^(q·i + m·j)·w^(a·i + b·j), and `weight` is the least
    /// exponent of u₁ that occurs.
    pub(super) fn substitute(
        &self,
        k: &ResidueField,
        coefficients: &[Expansion],
        weight: i64,
        kept: Truncation,
    ) -> Vec<Expansion> {
        // sums[l][n] is the coefficient of u₁^n·v₁^l.
        let mut sums = vec![Vec::new(); kept.v_terms];
        let mut powers_of_w = HashMap::new();

        for (series, j) in coefficients.iter().zip(0..) {
            for (g, i) in series.coefficients().iter().zip(series.valuation_bound()..) {
                if k.is_zero(g) {
                    continue;
                }
                let n = (self.slope.weight(i, j) - weight) as usize;
                if n >= kept.u_terms {
                    break;
                }

                let factor = k.mul(g, &element_power(k, &self.lambda, i));
                let power_of_w = powers_of_w
                    .entry(self.a * i + self.b * j)
                    .or_insert_with_key(|&exponent| self.power_of_w(k, exponent, kept.v_terms));
                for term in power_of_w.iter() {
                    let sum = &mut sums[term.exponent];
                    sum.resize(sum.len().max(n + 1), k.zero());
                    sum[n] = k.add(&sum[n], &k.mul(&factor, &term.coefficient));
                }
            }
        }

        let to_series = |sum| Series::new(k, 0, sum, kept.u_terms as i64);
        sums.into_iter().map(to_series).collect()
    }

    /// (μ + v₁)^n modulo v₁^`terms`, for n of either sign, by the binomial theorem.
    fn power_of_w(&self, k: &ResidueField, n: i64, terms: usize) -> Vec<Term> {
        let mut expansion = Vec::new();
        for (exponent, binomial) in integer::binomials(n, terms, k.characteristic()) {
            let power_of_mu = element_power(k, &self.mu, n - exponent as i64);
            expansion.push(Term {
                coefficient: k.mul(&k.integer(binomial as i64), &power_of_mu),
                exponent,
            });
        }
        expansion
    }
}

/// A term of a sparse polynomial in v₁. In characteristic p most binomial coefficients are 0.
struct Term {
    coefficient: Residue,
    exponent: usize,
}

/// base^n, for n of either sign.
fn element_power(k: &ResidueField, base: &Residue, n: i64) -> Residue {
    let power = k.pow(base, n.unsigned_abs());
    if n < 0 {
        k.div(&k.one(), &power)
    } else {
        power
    }
}

/// base^n, for n of either sign.
fn series_power(base: &Expansion, n: i64, terms: usize) -> Expansion {
    if n >= 0 {
        return base.pow(n as u64, terms);
    }
    let inverse = base.inverse(terms);
    let inverse = inverse.expect("u has a leading term, and so has w wherever it is inverted");
    inverse.pow(n.unsigned_abs(), terms)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::{Extension, Gf};

    /// v^q/u^m to three terms, in the chart for ξ = 2 and the valuation m/q, at u₁ = v₁ = t.
    fn edge_variable(p: u64, slope: Slope) -> String {
        let k = Extension::trivial(&Gf::new(p).unwrap());
        let t = Series::monomial(&k, k.one(), 1);
        let new = Coordinates { u: t.clone(), v: t };
        let old = Chart::new(&k, slope, k.integer(2)).old_coordinates(&k, &new, 3);

        let numerator = series_power(&old.v, slope.q, 3);
        let quotient = numerator.product(&series_power(&old.u, -slope.m, 3), 3);
        quotient.known_part().format("t")
    }

    #[test]
    fn both_charts_make_the_edge_variable_xi_plus_a_first_order_term() {
        assert_eq!(edge_variable(5, Slope { m: 1, q: 2 }), "2 + 2*t + 3*t^2");
        assert_eq!(edge_variable(3, Slope { m: 1, q: 3 }), "2 + t");
    }
}
