//! Evaluation and interpolation at many points, on a tree of subproducts.
//!
//! The leaves are the polynomials x - α, and each node is the product of its two children. Since
//! f(α) is f modulo x - α, evaluation passes remainders down the tree. Interpolation passes the
//! sums of Lagrange's formula up. For n points, each costs O(M(n) log n), as does the tree.

use super::Poly;
use crate::field::Field;
use std::sync::OnceLock;

/// The remainders stop at this level. Horner's rule does the 2^level points under each node.
const HORNER_LEVEL: usize = 3;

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
    /// Level i holds the products over runs of 2^i points. The root is not among them.
    levels: Vec<Vec<Poly<F>>>,
    root: Poly<F>,
    /// 1 / root'(α) for each point α, if the points are distinct.
    lagrange_weights: OnceLock<Option<Vec<F::Elem>>>,
}

impl<F: Field> ProductTree<F> {
    /// The tree of a list of points.
    pub fn new(field: &F, points: &[F::Elem]) -> Self {
        let mut nodes = Vec::with_capacity(points.len());
        for point in points {
            nodes.push(Poly::linear(field, point));
        }

        let mut levels = Vec::new();
        while nodes.len() > 1 {
            let parents = products_of_pairs(&nodes);
            levels.push(nodes);
            nodes = parents;
        }

        Self {
            points: points.to_vec(),
            levels,
            root: nodes.pop().unwrap_or_else(|| Poly::one(field)),
            lagrange_weights: OnceLock::new(),
        }
    }

    /// The product of x - α over all the points.
    pub fn product(&self) -> &Poly<F> {
        &self.root
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &Poly<F>) -> Vec<F::Elem> {
        let mut remainders = vec![f % &self.root];
        for level in (HORNER_LEVEL..self.levels.len()).rev() {
            let nodes = &self.levels[level];

            let mut smaller = Vec::with_capacity(nodes.len());
            for (i, node) in nodes.iter().enumerate() {
                smaller.push(&remainders[i / 2] % node);
            }
            remainders = smaller;
        }

        let mut values = Vec::with_capacity(self.points.len());
        for (i, point) in self.points.iter().enumerate() {
            values.push(remainders[i >> HORNER_LEVEL].evaluate(point));
        }
        values
    }

    /// The polynomial of degree below the number of points that has these values, if the points
    /// are distinct and as many as the values.
    pub fn interpolate(&self, values: &[F::Elem]) -> Option<Poly<F>> {
        let field = self.root.field();
        let weights = self.lagrange_weights.get_or_init(|| self.find_weights());
        let weights = weights.as_ref()?;
        if weights.len() != values.len() {
            return None;
        }

        // Each node N gets Σ value · weight · N / (x - α), over the points α under it.
        let mut sums = Vec::with_capacity(values.len());
        for (value, weight) in values.iter().zip(weights) {
            sums.push(Poly::constant(field, field.mul(value, weight)));
        }
        for nodes in &self.levels {
            sums = sums_of_parents(&sums, nodes);
        }
        Some(sums.pop().unwrap_or_else(|| Poly::zero(field)))
    }

    /// The derivative of the root vanishes exactly at a repeated point.
    fn find_weights(&self) -> Option<Vec<F::Elem>> {
        let mut weights = self.evaluate(&self.root.derivative());
        for weight in &mut weights {
            *weight = self.root.field().inv(weight)?;
        }
        Some(weights)
    }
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
