//! The roots of a polynomial over k((u)), told apart by Newton polygons.
//!
//! An edge of slope -m/q, with a root ξ of its residual polynomial, holds the roots v with
//! v^q ≈ ξ·u^m. A change of chart (u, v) → (u₁, v₁) moves them to v₁ ≈ 0, and the search goes on
//! there until a root is simple. For p ∤ q, Duval's chart keeps u a monomial in u₁. For p | q no
//! Puiseux series exists, and the chart is the birational one of the toric blow-up.

use super::{Expansion, Residue, ResidueField};
use fftower_algebra::{Field, Poly, Series, integer};
use std::collections::HashMap;

/// u = λ · u₁^q · w^a and v = u₁^m · w^b, where w = μ + v₁.
#[derive(Clone, Debug)]
pub(super) struct Chart {
    lambda: Residue,
    mu: Residue,
    q: i64,
    m: i64,
    a: i64,
    b: i64,
}

/// One place above: in its last chart, u is a uniformiser and v is a power series in it that
/// vanishes at 0, as the implicit function theorem gives it.
#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub(super) field: ResidueField,
    pub(super) charts: Vec<Chart>,
}

impl Leaf {
    pub(super) fn ramification_index(&self) -> usize {
        self.charts.iter().map(|chart| chart.q as usize).product()
    }

    /// Whether the first u is a monomial in the last.
    pub(super) fn is_tame(&self) -> bool {
        self.charts.iter().all(|chart| chart.a == 0)
    }

    /// The first chart's (u, v), for the last chart's (t, `v`).
    pub(super) fn parametrise(&self, v: &Expansion, terms: usize) -> [Expansion; 2] {
        let k = &self.field;
        let power = |base: &Expansion, n: i64| match n {
            0.. => base.pow(n as u64, terms),
            _ => base
                .inverse(terms)
                .expect("u has a leading term, and so has w wherever it is inverted")
                .pow(n.unsigned_abs(), terms),
        };
        self.charts.iter().rev().fold(
            [Series::monomial(k, k.one(), 1), v.clone()],
            |[u, v], chart| {
                let w = Series::monomial(k, chart.mu.clone(), 0).sum(&v, terms);
                [
                    (chart.q, chart.a, &chart.lambda),
                    (chart.m, chart.b, &k.one()),
                ]
                .map(|(of_u, of_w, c)| power(&u, of_u).product(&power(&w, of_w), terms).scaled(c))
            },
        )
    }
}

fn signed_power(k: &ResidueField, base: &Residue, n: i64) -> Residue {
    let power = k.pow(base, n.unsigned_abs());
    if n < 0 {
        k.div(&k.one(), &power)
    } else {
        power
    }
}

impl Chart {
    fn new(k: &ResidueField, q: i64, m: i64, xi: Residue) -> Self {
        let a = (0..q)
            .find(|a| (1 + m * a) % q == 0)
            .expect("q and m are coprime");
        let b = (1 + m * a) / q;
        if (q as u64).is_multiple_of(k.characteristic()) {
            return Self {
                lambda: k.one(),
                mu: xi,
                q,
                m,
                a,
                b,
            };
        }
        Self {
            lambda: signed_power(k, &xi, a),
            mu: signed_power(k, &xi, b),
            q,
            m,
            a: 0,
            b: 1,
        }
    }
}

/// A polynomial in v, or a power series in v with integral coefficients that has been cut off.
struct Germ<'a> {
    field: &'a ResidueField,
    coefficients: &'a [Expansion],
    is_cut: bool,
    /// The number of roots that are looked for.
    roots: usize,
}

/// The places above, for a separable polynomial. `None` if the coefficients, or the `effort` that
/// bounds the size of the series in between, are too short to tell.
pub(super) fn resolve(
    field: &ResidueField,
    coefficients: &[Expansion],
    effort: usize,
) -> Option<Vec<Leaf>> {
    let mut leaves = Vec::new();
    Germ {
        field,
        coefficients,
        is_cut: false,
        roots: coefficients.len() - 1,
    }
    .resolve(&[], effort, &mut leaves)?;
    Some(leaves)
}

impl Germ<'_> {
    fn resolve(&self, charts: &[Chart], effort: usize, leaves: &mut Vec<Leaf>) -> Option<()> {
        let (k, c) = (self.field, &self.coefficients[..=self.roots]);
        let hull = lower_hull(c);
        hull.last().filter(|&&(j, _)| j == self.roots as i64)?;
        match hull[..] {
            [(0, _), ..] => {}
            // The constant term is zero so far. One root is then smaller than all the others.
            [(1, slope), ..] => {
                let m = hull
                    .get(1)
                    .map_or(0, |&(j, i)| (slope - i).div_euclid(j - 1) + 1);
                (c[0].valuation_bound() - slope > m).then_some(())?;
                let chart = Chart {
                    lambda: k.one(),
                    mu: k.zero(),
                    q: 1,
                    m,
                    a: 0,
                    b: 1,
                };
                leaves.push(Leaf {
                    field: k.clone(),
                    charts: [charts, &[chart]].concat(),
                });
            }
            _ => return None,
        }
        for edge in hull.windows(2) {
            let (&(j0, i0), &(j1, i1)) = (&edge[0], &edge[1]);
            let steps = integer::gcd((j1 - j0) as u64, i0.abs_diff(i1)) as i64;
            let (q, m) = ((j1 - j0) / steps, (i0 - i1) / steps);
            let weight = q * i0 + m * j0;
            let is_above =
                |(c, j): (&Expansion, i64)| c.is_exact() || q * c.precision() + m * j > weight;
            c.iter().zip(0..).all(is_above).then_some(())?;
            let residual = (0..=steps)
                .map(|s| c[(j0 + q * s) as usize].coefficient(i0 - m * s))
                .collect::<Option<_>>()?;
            for (factor, multiplicity) in Poly::new(k, residual).factor() {
                let field = if factor.len() == 2 {
                    k.clone()
                } else {
                    k.adjoin_irreducible(&factor)
                };
                let xi = if factor.len() == 2 {
                    k.neg(&factor.coefficient(0))
                } else {
                    field.root()
                };
                let chart = Chart::new(&field, q, m, xi);
                let charts = [charts, std::slice::from_ref(&chart)].concat();
                if multiplicity == 1 {
                    leaves.push(Leaf { field, charts });
                    continue;
                }
                let coefficients = self.substitute(&field, &chart, weight, effort, multiplicity)?;
                Germ {
                    field: &field,
                    coefficients: &coefficients,
                    is_cut: chart.a != 0,
                    roots: multiplicity,
                }
                .resolve(&charts, effort, leaves)?;
            }
        }
        Some(())
    }

    /// The germ in the new chart, divided by u₁^weight.
    fn substitute(
        &self,
        k: &ResidueField,
        chart: &Chart,
        weight: i64,
        effort: usize,
        roots: usize,
    ) -> Option<Vec<Expansion>> {
        let Chart { q, m, a, b, .. } = *chart;
        let unknown = self
            .coefficients
            .iter()
            .zip(0..)
            .filter(|(c, _)| !c.is_exact())
            .map(|(c, j)| q * c.precision() + m * j);
        let tail = self.is_cut.then_some(m * self.coefficients.len() as i64);
        let precision = unknown
            .chain(tail)
            .map(|bound| bound - weight)
            .fold(q * effort as i64, i64::min);
        let count = if a == 0 {
            self.coefficients.len()
        } else {
            roots + effort / 2
        };
        let length = usize::try_from(precision)
            .ok()
            .filter(|&length| length > 0)?;
        let (mut sums, mut powers_of_w) = (vec![Vec::new(); count], HashMap::new());
        for (series, j) in self.coefficients.iter().zip(0..) {
            for (g, i) in series
                .coefficients()
                .iter()
                .zip(series.valuation_bound()..)
                .filter(|(g, _)| !k.is_zero(g))
            {
                let (at, n) = ((q * i + m * j - weight) as usize, a * i + b * j);
                if at >= length {
                    break;
                }
                let expand = || {
                    let term = |(l, c): (usize, u64)| {
                        (
                            l,
                            k.mul(
                                &k.integer(c as i64),
                                &signed_power(k, &chart.mu, n - l as i64),
                            ),
                        )
                    };
                    integer::binomials(n, count, k.characteristic())
                        .into_iter()
                        .map(term)
                        .collect::<Vec<_>>()
                };
                let g = k.mul(g, &signed_power(k, &chart.lambda, i));
                for (l, c) in powers_of_w.entry(n).or_insert_with(expand) {
                    let sum = &mut sums[*l];
                    sum.resize(sum.len().max(at + 1), k.zero());
                    sum[at] = k.add(&sum[at], &k.mul(&g, c));
                }
            }
        }
        Some(
            sums.into_iter()
                .map(|sum| Series::new(k, 0, sum, precision))
                .collect(),
        )
    }
}

/// The vertices (j, v(c_j)) of the lower convex hull of the coefficients whose valuation is known.
fn lower_hull(coefficients: &[Expansion]) -> Vec<(i64, i64)> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (j, i) in coefficients
        .iter()
        .zip(0..)
        .filter_map(|(c, j)| Some((j, c.valuation()?)))
    {
        while let [.., (j0, i0), (j1, i1)] = hull[..]
            && (i1 - i0) * (j - j0) >= (i - i0) * (j1 - j0)
        {
            hull.pop();
        }
        hull.push((j, i));
    }
    hull
}
