//! Evaluation, interpolation and power sums at many points, on a tree of subproducts.
//!
//! Each leaf is the product of x - α over a few points, and each node is the product of its two
//! children. For n points, the tree and each walk through it cost O(M(n) log n).
//!
//! - *Upwards*, the fractions w / (x - α) are added in pairs. The numerator of their sum is
//!   Lagrange's formula, and its series in 1/x lists the power sums Σ w·α^i.
//! - *Downwards*, a node N gets the series in 1/x of (f mod N) / N. Multiplied by one child, that
//!   is the series for the other child, so no node divides. This is Bernstein's scaled remainder
//!   tree.

use super::Poly;
use crate::field::Field;
use std::sync::OnceLock;

/// A leaf has this many points. The quadratic methods within it make few calls, on long slices.
const LEAF_POINTS: usize = 32;

/// The products of x - α over the halves, quarters, … of a list of points.
///
/// ```
/// use fftower_algebra::{Gf, Poly, ProductTree};
///
/// let k = Gf::new(7)?;
/// let tree = ProductTree::new(&k, &k.elements().collect::<Vec<_>>());
/// let f = Poly::x(&k).pow(3);
/// assert_eq!(tree.interpolate(&tree.evaluate(&f)), Some(f));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProductTree<F: Field> {
    points: Vec<F::Elem>,
    /// The leaves, their parents, and so on. The last level holds only the root.
    levels: Vec<Vec<Poly<F>>>,
    /// x^n / root as a series in 1/x, to n terms.
    reciprocal: OnceLock<Poly<F>>,
    /// 1 / root'(α) for each point α, if the points are distinct.
    lagrange_weights: OnceLock<Option<Vec<F::Elem>>>,
}

impl<F: Field> ProductTree<F> {
    /// The tree of a list of points.
    pub fn new(field: &F, points: &[F::Elem]) -> Self {
        let mut nodes = Vec::with_capacity(points.len().div_ceil(LEAF_POINTS));
        for leaf in points.chunks(LEAF_POINTS) {
            nodes.push(product_of_leaf(field, leaf));
        }
        if nodes.is_empty() {
            nodes.push(Poly::one(field));
        }

        let mut levels = Vec::new();
        while nodes.len() > 1 {
            let parents = products_of_pairs(&nodes);
            levels.push(nodes);
            nodes = parents;
        }
        levels.push(nodes);

        Self {
            points: points.to_vec(),
            levels,
            reciprocal: OnceLock::new(),
            lagrange_weights: OnceLock::new(),
        }
    }

    /// The product of x - α over all the points.
    pub fn product(&self) -> &Poly<F> {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &Poly<F>) -> Vec<F::Elem> {
        let remainder = f % self.product();
        if self.levels.len() == 1 || remainder.len() <= LEAF_POINTS {
            return by_horner(&remainder, &self.points);
        }

        // A node of degree d keeps the d highest terms of its series, times x^d.
        let n = self.points.len();
        let mut series = vec![self.over_root(&remainder, n).reversed(n)];
        for nodes in self.levels.iter().rev().skip(1) {
            series = series_of_children(&series, nodes);
        }

        let mut values = Vec::with_capacity(n);
        let leaves = self.levels[0].iter().zip(self.points.chunks(LEAF_POINTS));
        for ((leaf, points), series) in leaves.zip(&series) {
            let remainder = (series * leaf).unshifted(points.len());
            values.extend(by_horner(&remainder, points));
        }
        values
    }

    /// The polynomial of degree below the number of points that has these values, if the points
    /// are distinct and as many as the values.
    pub fn interpolate(&self, values: &[F::Elem]) -> Option<Poly<F>> {
        let weights = self.lagrange_weights.get_or_init(|| self.find_weights());
        let mut weights = weights.clone()?;
        if weights.len() != values.len() {
            return None;
        }

        self.product().field().mul_slice(&mut weights, values);
        Some(self.numerator(&weights))
    }

    /// The sums Σ w·α^i for i below `count`, with one weight w for each point α.
    pub(crate) fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        self.over_root(&self.numerator(weights), count)
            .padded(count)
    }

    /// Σ w · root / (x - α).
    fn numerator(&self, weights: &[F::Elem]) -> Poly<F> {
        let field = self.product().field();

        let mut sums = Vec::with_capacity(self.levels[0].len());
        let leaves = self.points.chunks(LEAF_POINTS);
        for (points, weights) in leaves.zip(weights.chunks(LEAF_POINTS)) {
            sums.push(numerator_of_leaf(field, points, weights));
        }

        for nodes in &self.levels {
            sums = sums_of_parents(&sums, nodes);
        }
        sums.pop().unwrap_or_else(|| Poly::zero(field))
    }

    /// The coefficients of 1/x, 1/x², … in f / root, for f of lower degree than the root.
    fn over_root(&self, f: &Poly<F>, terms: usize) -> Poly<F> {
        let n = self.points.len();
        let reciprocal = if terms <= n {
            let kept = self.reciprocal.get_or_init(|| self.product().reciprocal(n));
            kept.truncated(terms)
        } else {
            self.product().reciprocal(terms)
        };
        (&f.reversed(n).truncated(terms) * &reciprocal).truncated(terms)
    }

    /// The derivative of the root vanishes exactly at a repeated point.
    fn find_weights(&self) -> Option<Vec<F::Elem>> {
        let field = self.product().field();

        let mut weights = self.evaluate(&self.product().derivative());
        if weights.iter().any(|weight| field.is_zero(weight)) {
            return None;
        }
        field.invert_slice(&mut weights);
        Some(weights)
    }
}

/// Writes (x - α)·f into `product`, which is one longer than f.
fn times_linear<F: Field>(field: &F, product: &mut [F::Elem], f: &[F::Elem], alpha: &F::Elem) {
    product[0] = field.zero();
    product[1..].clone_from_slice(f);
    field.add_multiple(product, &field.neg(alpha), f);
}

fn product_of_leaf<F: Field>(field: &F, points: &[F::Elem]) -> Poly<F> {
    let mut product = vec![field.one(); points.len() + 1];
    let mut next = product.clone();
    for (degree, alpha) in points.iter().enumerate() {
        times_linear(field, &mut next[..degree + 2], &product[..=degree], alpha);
        std::mem::swap(&mut product, &mut next);
    }
    Poly::new(field, product)
}

/// Adds the fractions one by one: N/D + w/(x - α) = (N·(x - α) + w·D) / (D·(x - α)).
fn numerator_of_leaf<F: Field>(field: &F, points: &[F::Elem], weights: &[F::Elem]) -> Poly<F> {
    let mut numerator = vec![field.zero(); points.len() + 1];
    let mut denominator = vec![field.one(); points.len() + 1];
    let mut next = numerator.clone();

    for (degree, (alpha, weight)) in points.iter().zip(weights).enumerate() {
        times_linear(field, &mut next[..=degree], &numerator[..degree], alpha);
        field.add_multiple(&mut next, weight, &denominator[..=degree]);
        std::mem::swap(&mut numerator, &mut next);

        times_linear(
            field,
            &mut next[..degree + 2],
            &denominator[..=degree],
            alpha,
        );
        std::mem::swap(&mut denominator, &mut next);
    }

    numerator.truncate(points.len());
    Poly::new(field, numerator)
}

/// Horner's rule at all the points side by side, so that no product waits for another.
fn by_horner<F: Field>(f: &Poly<F>, points: &[F::Elem]) -> Vec<F::Elem> {
    let field = f.field();
    let ones = vec![field.one(); points.len()];

    let mut values = vec![f.lead(); points.len()];
    for c in f.coefficients().iter().rev().skip(1) {
        field.mul_slice(&mut values, points);
        field.add_multiple(&mut values, c, &ones);
    }
    values
}

/// The level below, on the way down. A last node with no sibling keeps its parent's series.
fn series_of_children<F: Field>(of_parents: &[Poly<F>], nodes: &[Poly<F>]) -> Vec<Poly<F>> {
    let mut children = Vec::with_capacity(nodes.len());
    for (series, siblings) in of_parents.iter().zip(nodes.chunks(2)) {
        let [left, right] = siblings else {
            children.push(series.clone());
            continue;
        };

        for (child, sibling) in [(left, right), (right, left)] {
            let product = (series * sibling).unshifted(sibling.nonzero_degree());
            children.push(product.truncated(child.nonzero_degree()));
        }
    }
    children
}

/// The level above `nodes`. A last node with no sibling moves up unchanged.
fn products_of_pairs<F: Field>(nodes: &[Poly<F>]) -> Vec<Poly<F>> {
    let mut parents = Vec::with_capacity(nodes.len().div_ceil(2));
    for siblings in nodes.chunks(2) {
        parents.push(match siblings {
            [left, right] => left * right,
            _ => siblings[0].clone(),
        });
    }
    parents
}

/// Adds the fractions `sums[i] / nodes[i]` in pairs, and returns the numerators.
fn sums_of_parents<F: Field>(sums: &[Poly<F>], nodes: &[Poly<F>]) -> Vec<Poly<F>> {
    let mut parents = Vec::with_capacity(sums.len().div_ceil(2));
    for left in (0..sums.len()).step_by(2) {
        let right = left + 1;
        if right < sums.len() {
            parents.push(&(&sums[left] * &nodes[right]) + &(&sums[right] * &nodes[left]));
        } else {
            parents.push(sums[left].clone());
        }
    }
    parents
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;
    use crate::{FiniteField, Rng};

    #[test]
    fn every_walk_agrees_with_the_definition() {
        let k = gf(257);
        let mut rng = Rng::new(1);

        // No leaf, a part of one, and five of them, of which the last has no sibling.
        for n in [0, 7, 150] {
            let points: Vec<_> = k.elements().take(n).collect();
            let tree = ProductTree::new(&k, &points);

            let f = Poly::new(&k, k.random_vector(n, &mut rng));
            let values: Vec<_> = points.iter().map(|point| f.evaluate(point)).collect();
            assert_eq!(tree.evaluate(&f), values);
            assert_eq!(tree.interpolate(&values), Some(f));

            for (i, sum) in (0..).zip(tree.power_sums(&values, n + 3)) {
                let powers: Vec<_> = points.iter().map(|point| k.pow(point, i)).collect();
                assert_eq!(sum, k.dot(&powers, &values));
            }
        }
    }
}
