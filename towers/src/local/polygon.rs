//! The Newton polygon of a polynomial f = Σ c_j·v^j over k((u)).
//!
//! Draw the term u^i·v^j at the point (j, i). The polygon is the lower convex hull of the terms of
//! f. Newton's theorem: an edge of slope -m/q and width n stands for n roots of valuation m/q.
//!
//! If v has that valuation, u^i·v^j has the valuation (q·i + m·j)/q. Call q·i + m·j the *weight* of
//! the term. The terms on the edge are the lightest, so at a root they must cancel each other. With
//! (j₀, i₀) the left end of the edge, their sum is u^i₀·v^j₀·R(v^q/u^m) for a polynomial R over k,
//! the *residual polynomial*. So at each of these roots of f, the value of v^q/u^m is a root of R.

use super::{Expansion, ResidueField};
use fftower_algebra::{Poly, integer};

/// The point (j, i) of a leading term u^i·v^j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Vertex {
    /// j.
    pub(super) power: i64,
    /// i.
    pub(super) valuation: i64,
}

/// The valuation m/q of the roots on an edge, in lowest terms with q > 0. The edge falls by m over
/// a width of q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slope {
    pub(super) m: i64,
    pub(super) q: i64,
}

impl Slope {
    /// The weight of u^i·v^j.
    pub(super) fn weight(self, i: i64, j: i64) -> i64 {
        self.q * i + self.m * j
    }
}

/// An edge of the polygon.
pub(super) struct Edge {
    left: Vertex,
    pub(super) slope: Slope,
    /// The degree of the residual polynomial: the width of the edge, divided by q.
    degree: i64,
}

impl Edge {
    pub(super) fn between(left: Vertex, right: Vertex) -> Self {
        let width = right.power - left.power;
        let fall = left.valuation - right.valuation;
        let degree = integer::gcd(width as u64, fall.unsigned_abs()) as i64;
        let slope = Slope {
            m: fall / degree,
            q: width / degree,
        };
        Self {
            left,
            slope,
            degree,
        }
    }

    /// The weight that the terms on the edge share.
    pub(super) fn weight(&self) -> i64 {
        self.slope.weight(self.left.valuation, self.left.power)
    }

    /// The residual polynomial. `None` if a term that is not yet known could lie on the edge or
    /// below it, since the edge itself is then in doubt.
    pub(super) fn residual_polynomial(
        &self,
        k: &ResidueField,
        coefficients: &[Expansion],
    ) -> Option<Poly<ResidueField>> {
        for (c, j) in coefficients.iter().zip(0..) {
            if !c.is_exact() && self.slope.weight(c.precision(), j) <= self.weight() {
                return None;
            }
        }

        let mut on_edge = Vec::new();
        for s in 0..=self.degree {
            let power = self.left.power + self.slope.q * s;
            let valuation = self.left.valuation - self.slope.m * s;
            on_edge.push(coefficients[power as usize].coefficient(valuation)?);
        }
        Some(Poly::new(k, on_edge))
    }
}

/// The vertices of the polygon from left to right. Coefficients that are zero so far are left out.
pub(super) fn vertices(coefficients: &[Expansion]) -> Vec<Vertex> {
    let mut hull = Vec::new();
    for (c, power) in coefficients.iter().zip(0..) {
        let Some(valuation) = c.valuation() else {
            continue;
        };
        let next = Vertex { power, valuation };

        while let [.., before, last] = hull[..]
            && !is_below_chord(before, last, next)
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

/// Whether `middle` lies strictly below the line from `left` to `right`.
fn is_below_chord(left: Vertex, middle: Vertex, right: Vertex) -> bool {
    let rise_to_middle = middle.valuation - left.valuation;
    let rise_to_right = right.valuation - left.valuation;
    rise_to_middle * (right.power - left.power) < rise_to_right * (middle.power - left.power)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::{Extension, Field, Gf, Series};

    #[test]
    fn an_edge_counts_only_once_the_unknown_terms_lie_above_it() {
        // f = 2u³ + O(u^n)·v + v², whose roots have the valuation 3/2 if n ≥ 2.
        let k = Extension::trivial(&Gf::new(5).unwrap());
        let residual = |n: i64| {
            let constant = Series::monomial(&k, k.integer(2), 3);
            let f = [constant, Series::new(&k, 0, vec![], n), Series::one(&k)];
            let [left, right] = vertices(&f)[..] else {
                panic!("there is one edge");
            };

            let edge = Edge::between(left, right);
            assert_eq!(edge.slope, Slope { m: 3, q: 2 });
            edge.residual_polynomial(&k, &f).map(|r| r.format("z"))
        };

        assert_eq!(residual(1), None);
        assert_eq!(residual(2).unwrap(), "z + 2");
    }
}
