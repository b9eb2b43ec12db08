//! From bounds on a curve to bounds on the curve below it.
//!
//! Let F' = F(y), where f(y) = Σ a_l·y^l = 0 has the degree d. Every function of F' is
//! g = Σ b_k·y^k with b_k in F. By Euler's lemma on the dual basis of the powers of y,
//!
//! > b_k = Tr(g·c_k / f'(y)), where the *cofactor* c_k is Σ a_l·y^(l-k-1) over l > k.
//!
//! The trace of a function h has v_P ≥ min ⌊(v_P'(h) + d(P'|P)) / e(P'|P)⌋ over the places P' above
//! P. So bounds on the poles of g give bounds on the poles of the b_k, from valuations alone. If
//! f_j is a basis for those bounds on F, the products f_j·y^k span more than we want on F', and all
//! that remains is to impose conditions.
//!
//! A differential is written as Σ b_k·y^k / f'(y) instead. Then b_k = Tr(g·c_k), and the different
//! drops out.
//!
//! One lattice below serves all the b_k. Where some b_k needs less, a polynomial in x is taken out
//! of it. On a Kummer or Artin–Schreier cover of the line, that often leaves nothing to impose.
//!
//! Poles are allowed only at the places of F that need them. A deep pole at one place so costs its
//! own order, where a denominator in `K[x]` would cost that order at every place over the prime.

use super::bounds::{Bounds, Kind, ceiling};
use super::frame::PrimePower;
use crate::local::Step;
use crate::{Curve, Divisor, Place, Prime, Result};

/// What the coefficients b_k need, and what the functions Σ b_k·y^k can then have.
pub(super) struct Descent {
    /// The bounds on every b_k.
    pub(super) below: Bounds,
    /// For each k, a polynomial in x by which b_k can be divided within those bounds.
    pub(super) factors: Vec<Vec<PrimePower>>,
    /// For each k, the same for the power of 1/x at infinity.
    pub(super) zeros_at_infinity: Vec<i64>,
    /// By how much the poles of the sums can exceed the bounds that were asked for.
    pub(super) excess: Divisor,
}

impl Descent {
    /// For bounds on the curve that `step` makes from `parent`.
    pub(super) fn new(bounds: &Bounds, parent: &Curve, step: &Step) -> Result<Self> {
        let mut factors = vec![Vec::new(); step.degree()];
        let mut zeros_at_infinity = Vec::new();
        let mut below = Vec::new();
        let mut excess = Vec::new();

        let clusters = Cluster::all(bounds, parent, step)?;
        for fibre in clusters.chunk_by(|a, b| a.below.prime() == b.below.prime()) {
            let exponents = spare_powers(fibre, step.degree());

            for cluster in fibre {
                below.push((cluster.below.clone(), cluster.bound()));
                for root in &cluster.roots {
                    let reached = root.highest_pole(bounds.kind, cluster.bound(), &exponents);
                    let allowed = bounds.divisor.multiplicity(&root.place);
                    excess.push((root.place.clone(), reached - allowed));
                }
            }

            let Some(prime) = fibre[0].below.prime().polynomial() else {
                zeros_at_infinity = exponents;
                continue;
            };
            for (factors, exponent) in factors.iter_mut().zip(exponents) {
                if exponent > 0 {
                    let prime = prime.clone();
                    factors.push(PrimePower { prime, exponent });
                }
            }
        }

        Ok(Self {
            below: Bounds {
                kind: bounds.kind,
                divisor: Divisor::new(parent, below)?,
            },
            factors,
            zeros_at_infinity,
            excess: Divisor::new(bounds.curve(), excess)?,
        })
    }
}

/// For each k, the highest power of the prime by which b_k stays below the common bounds at all the
/// places over it.
fn spare_powers(fibre: &[Cluster], degree: usize) -> Vec<i64> {
    let mut exponents = vec![i64::MAX; degree];
    for cluster in fibre {
        let bound = cluster.bound();
        let e = cluster.below.ramification_index() as i64;

        for (exponent, need) in exponents.iter_mut().zip(&cluster.needs) {
            *exponent = ((bound - need) / e).min(*exponent);
        }
    }
    exponents
}

/// A place of F, with the places above it.
struct Cluster {
    below: Place,
    roots: Vec<Root>,
    /// The order of the pole that each b_k may have.
    needs: Vec<i64>,
}

impl Cluster {
    /// One for each place over the irregular primes and under the bounds. At any other place the
    /// powers of y are an integral basis, so the b_k have no pole and there is nothing to impose.
    fn all(bounds: &Bounds, parent: &Curve, step: &Step) -> Result<Vec<Self>> {
        let irregular = Prime::sorted_set(bounds.curve().irregular_primes()?);
        let primes = Prime::sorted_set([irregular.clone(), bounds.divisor.primes()].concat());

        let mut clusters = Vec::new();
        for prime in &primes {
            let is_irregular = irregular.binary_search(prime).is_ok();
            for below in parent.fibre(prime)? {
                let roots = if is_irregular {
                    Root::all(bounds.curve(), step, &below)?
                } else {
                    Root::all_regular(bounds.curve(), step, &below)?
                };
                clusters.push(Self::new(bounds, step, below, roots));
            }
        }
        Ok(clusters)
    }

    fn new(bounds: &Bounds, step: &Step, below: Place, roots: Vec<Root>) -> Self {
        let mut needs = vec![i64::MIN; step.degree()];
        for root in &roots {
            let e = root.place.branch().relative_ramification();
            let mut pole = bounds.divisor.multiplicity(&root.place);
            if bounds.kind == Kind::Functions {
                pole += root.conductor;
            }

            for (need, cofactor) in needs.iter_mut().zip(&root.cofactors) {
                *need = ceiling(pole - cofactor, e).max(*need);
            }
        }
        Self {
            below,
            roots,
            needs,
        }
    }

    /// One bound that serves all the b_k.
    fn bound(&self) -> i64 {
        *self.needs.iter().max().expect("a step has a degree")
    }
}

/// A place of F', with the valuations there that the formula needs.
struct Root {
    place: Place,
    /// A lower bound on v(y).
    y: i64,
    /// A lower bound on each v(c_k).
    cofactors: Vec<i64>,
    /// v(f'(y)), less the different exponent of the step.
    conductor: i64,
}

impl Root {
    /// Where y is integral and its powers are an integral basis, no series are needed.
    fn all_regular(curve: &Curve, step: &Step, below: &Place) -> Result<Vec<Self>> {
        let mut roots = Vec::new();
        for branch in curve.above(below.branch())?.iter() {
            roots.push(Self {
                place: Place::new(curve, branch.clone()),
                y: 0,
                cofactors: vec![0; step.degree()],
                conductor: 0,
            });
        }
        Ok(roots)
    }

    fn all(curve: &Curve, step: &Step, below: &Place) -> Result<Vec<Self>> {
        let mut coefficients = Vec::new();
        for coefficient in &step.coefficients {
            let valuation = (!coefficient.is_zero()).then(|| below.branch().valuation(coefficient));
            coefficients.push(valuation.transpose()?);
        }
        let derivative = step.derivative();

        let mut roots = Vec::new();
        for branch in curve.above(below.branch())?.iter() {
            let e = branch.relative_ramification() as i64;
            let coefficients: Vec<_> = coefficients.iter().map(|v| Some(e * (*v)?)).collect();
            let y = step.valuation_of_root(branch)?;

            roots.push(Self {
                place: Place::new(curve, branch.clone()),
                y: y.unwrap_or(0),
                cofactors: cofactor_valuations(&coefficients, y),
                conductor: branch.valuation(&derivative)? - branch.relative_different()?,
            });
        }
        Ok(roots)
    }

    /// The highest pole of Σ b_k·y^k here, if each b_k is its power of the prime times a function
    /// with a pole of order `bound` below. For differentials it is counted beyond the different.
    fn highest_pole(&self, kind: Kind, bound: i64, exponents: &[i64]) -> i64 {
        let e = self.place.branch().relative_ramification() as i64;
        let order_of_prime = self.place.ramification_index() as i64;

        let mut highest = i64::MIN;
        for (exponent, k) in exponents.iter().zip(0..) {
            highest = highest.max(e * bound - exponent * order_of_prime - k * self.y);
        }

        match kind {
            Kind::Functions => highest,
            Kind::Differentials => highest + self.conductor,
        }
    }
}

/// Lower bounds on the v(c_k), from the v(a_l) and v(y). `None` is the valuation of 0.
///
/// y^(k+1)·c_k is the sum of the terms of f(y) above y^k. Since f(y) = 0, it is also minus the sum
/// of the others. Each sum gives a bound, and we take the better one.
fn cofactor_valuations(coefficients: &[Option<i64>], y: Option<i64>) -> Vec<i64> {
    let degree = coefficients.len() - 1;
    let Some(y) = y else {
        // The step is a_1·y = 0, and its one cofactor is a_1.
        return vec![coefficients[degree].expect("a leading coefficient")];
    };
    let term = |l: usize| coefficients[l].map_or(i64::MAX, |v| v + l as i64 * y);

    let mut least_above = vec![term(degree); degree];
    for k in (0..degree - 1).rev() {
        least_above[k] = least_above[k + 1].min(term(k + 1));
    }

    let mut least_up_to = i64::MAX;
    let mut bounds = Vec::new();
    for (k, least_above) in least_above.into_iter().enumerate() {
        least_up_to = least_up_to.min(term(k));
        bounds.push(least_above.max(least_up_to) - (k as i64 + 1) * y);
    }
    bounds
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;

    #[test]
    fn the_better_of_the_two_sums_bounds_a_cofactor() {
        // t⁴·y² + y + 1 = 0 at its large root. c_0 = t⁴·y + 1 is -1/y, and c_1 is t⁴.
        let coefficients = [Some(0), Some(0), Some(4)];
        assert_eq!(cofactor_valuations(&coefficients, Some(-4)), [4, 4]);
    }

    #[test]
    fn a_node_needs_a_simple_pole_below() -> Result<()> {
        // The integral basis of y² = x²(x + 1) is 1 and y/x.
        let curve = nodal_cubic();
        let bounds = Bounds::functions(Divisor::zero(&curve));
        let descent = Descent::new(&bounds, curve.line(), curve.steps()[0])?;

        let origin = &curve.line().places(1)?[0];
        assert_eq!(descent.below.divisor.multiplicity(origin), 1);
        assert_eq!(descent.zeros_at_infinity, [0, 2]);

        // Only b_1 needs that pole, so nothing is left to impose.
        assert_eq!(
            descent.factors.iter().map(Vec::len).collect::<Vec<_>>(),
            [1, 0]
        );
        assert_eq!(descent.excess.positive_part().degree(), 0);
        Ok(())
    }
}
