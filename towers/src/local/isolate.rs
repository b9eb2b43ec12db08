//! Telling the roots of a separable polynomial over k((u)) apart: the Newton–Puiseux algorithm,
//! with the charts of [`super::chart`].
//!
//! Each edge of the polygon, with each irreducible factor of its residual polynomial, gives a
//! chart. A simple factor leaves one root in its chart, and that root is a place. A factor of
//! multiplicity r leaves r roots near 0, and the search goes on among them. It ends because the
//! roots are distinct. Conjugate roots are never listed: one root of each factor joins the residue
//! field.
//!
//! If the constant term is zero so far, one root lies on no edge. Once it is known to be smaller
//! than all the others, a *scaling chart* v = u^m·v₁ isolates it.
//!
//! Every function here returns `None` if the series are too short to decide.

use super::chart::{Blowup, Chart, Coordinates, Truncation};
use super::polygon::{self, Edge, Vertex};
use super::{Expansion, Residue, ResidueField};
use fftower_algebra::{Field, Poly, Series};

/// One place above, as the charts that lead to it. In the last chart, u is a uniformiser t, and the
/// equation has exactly one root v that is a power series in t with no constant term.
#[derive(Clone, Debug)]
pub(super) struct IsolatedRoot {
    /// The residue field.
    pub(super) field: ResidueField,
    charts: Vec<Chart>,
}

impl IsolatedRoot {
    /// The order in t of the uniformiser below.
    pub(super) fn ramification_index(&self) -> usize {
        let factors = self.charts.iter().map(|chart| chart.slope.q as usize);
        factors.product()
    }

    /// Whether the uniformiser below is a monomial in t.
    pub(super) fn is_tame(&self) -> bool {
        self.charts.iter().all(Chart::is_tame)
    }

    /// The inverses of the charts up to the last one that changes u, if they all have one.
    pub(super) fn blowups(&self) -> Option<Vec<Blowup>> {
        let last = self.charts.iter().rposition(|chart| chart.slope.q > 1)?;
        self.charts[..=last].iter().map(Chart::inverse).collect()
    }

    /// The original coordinates, the uniformiser below and y, for (t, `v`) in the last chart.
    pub(super) fn parametrise(&self, v: &Expansion, terms: usize) -> Coordinates {
        let k = &self.field;
        let mut coordinates = Coordinates {
            u: Series::monomial(k, k.one(), 1),
            v: v.clone(),
        };
        for chart in self.charts.iter().rev() {
            coordinates = chart.old_coordinates(k, &coordinates, terms);
        }
        coordinates
    }
}

/// The places above, for the polynomial with these coefficients. `terms` bounds the length of the
/// series in the charts on the way, so it must grow with the precision of the coefficients.
pub(super) fn isolate_roots(
    field: &ResidueField,
    coefficients: &[Expansion],
    terms: usize,
) -> Option<Vec<IsolatedRoot>> {
    let all_roots = Cluster {
        field,
        charts: &[],
        coefficients,
        size: coefficients.len() - 1,
    };
    let mut found = Vec::new();
    all_roots.isolate(terms, &mut found)?;
    Some(found)
}

/// Roots that the charts so far have not told apart, with the equation in the last of those charts.
struct Cluster<'a> {
    field: &'a ResidueField,
    charts: &'a [Chart],
    /// By powers of v.
    coefficients: &'a [Expansion],
    /// The number of roots. They are the smallest, so the polygon up to v^size shows them.
    size: usize,
}

impl Cluster<'_> {
    /// Appends the places of this cluster to `found`, from the left of the polygon to the right.
    fn isolate(&self, terms: usize, found: &mut Vec<IsolatedRoot>) -> Option<()> {
        let coefficients = &self.coefficients[..=self.size];
        let vertices = polygon::vertices(coefficients);
        if vertices.last()?.power != self.size as i64 {
            return None;
        }

        // No edge shows the root 0, or one that is zero so far. At most one root is really 0.
        match vertices[0].power {
            0 => {}
            1 => found.push(self.smallest_root(&vertices)?),
            _ => return None,
        }

        for ends in vertices.windows(2) {
            let edge = Edge::between(ends[0], ends[1]);
            let residual = edge.residual_polynomial(self.field, coefficients)?;
            for (factor, multiplicity) in self.field.factor(&residual) {
                self.follow(&edge, &factor, multiplicity, terms, found)?;
            }
        }
        Some(())
    }

    /// Appends the places that belong to one factor of an edge's residual polynomial.
    fn follow(
        &self,
        edge: &Edge,
        factor: &Poly<ResidueField>,
        multiplicity: usize,
        terms: usize,
        found: &mut Vec<IsolatedRoot>,
    ) -> Option<()> {
        let RootOfFactor { field, xi } = RootOfFactor::new(self.field, factor);
        let chart = Chart::new(&field, edge.slope, xi);
        let charts = self.charts_and(&chart);
        if multiplicity == 1 {
            found.push(IsolatedRoot { field, charts });
            return Some(());
        }

        let kept = Truncation {
            u_terms: self.precision_after(edge, terms)?,
            v_terms: if chart.is_tame() {
                self.coefficients.len()
            } else {
                multiplicity + terms / 2
            },
        };
        let coefficients = chart.substitute(&field, self.coefficients, edge.weight(), kept);
        let cluster = Cluster {
            field: &field,
            charts: &charts,
            coefficients: &coefficients,
            size: multiplicity,
        };
        cluster.isolate(terms, found)
    }

    /// The root that is left over when the constant term is zero so far, provided that the
    /// precision shows it to be smaller than all the others.
    fn smallest_root(&self, vertices: &[Vertex]) -> Option<IsolatedRoot> {
        // m is the least integer above the valuations of the other roots.
        let linear = vertices[0];
        let m = match vertices.get(1) {
            Some(&next) => {
                let slope = Edge::between(linear, next).slope;
                slope.m.div_euclid(slope.q) + 1
            }
            None => 0,
        };

        // The root is about -c₀/c₁.
        let least_valuation = self.coefficients[0].valuation_bound() - linear.valuation;
        if least_valuation <= m {
            return None;
        }
        Some(IsolatedRoot {
            field: self.field.clone(),
            charts: self.charts_and(&Chart::scaling(self.field, m)),
        })
    }

    /// The number of terms in u₁ that are known in a chart of this edge, and at most q·`terms`: how
    /// much heavier than the edge the lightest unknown term is.
    fn precision_after(&self, edge: &Edge, terms: usize) -> Option<usize> {
        let mut precision = edge.slope.q * terms as i64;
        let mut allow_for_unknown = |i: i64, j: i64| {
            precision = precision.min(edge.slope.weight(i, j) - edge.weight());
        };

        for (c, j) in self.coefficients.iter().zip(0..) {
            if !c.is_exact() {
                allow_for_unknown(c.precision(), j);
            }
        }
        // A wild chart turns a polynomial in v into a power series, whose tail has been cut off.
        if self.charts.last().is_some_and(|chart| !chart.is_tame()) {
            allow_for_unknown(0, self.coefficients.len() as i64);
        }

        (precision > 0).then_some(precision as usize)
    }

    fn charts_and(&self, next: &Chart) -> Vec<Chart> {
        [self.charts, std::slice::from_ref(next)].concat()
    }
}

/// A root ξ of a monic irreducible polynomial, in the field that it generates.
struct RootOfFactor {
    field: ResidueField,
    xi: Residue,
}

impl RootOfFactor {
    fn new(k: &ResidueField, factor: &Poly<ResidueField>) -> Self {
        if factor.degree() == Some(1) {
            return Self {
                field: k.clone(),
                xi: k.neg(&factor.coefficient(0)),
            };
        }
        let field = k.adjoin_irreducible(factor);
        let xi = field.root();
        Self { field, xi }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::{Extension, Gf};

    #[test]
    fn a_root_that_is_zero_so_far_is_isolated_once_it_is_clearly_the_smallest() {
        // f = O(u^n) + u·v + v² has one root near -u, and one of valuation at least n - 1.
        let k = Extension::trivial(&Gf::new(5).unwrap());
        let count_places = |n: i64| {
            let linear = Series::monomial(&k, k.one(), 1);
            let f = [Series::new(&k, 0, vec![], n), linear, Series::one(&k)];
            isolate_roots(&k, &f, 4).map(|roots| roots.len())
        };

        assert_eq!(count_places(3), None);
        assert_eq!(count_places(4), Some(2));
    }
}
