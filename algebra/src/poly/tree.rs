//! Evaluation and interpolation at many points, on a tree of subproducts.

use super::Poly;
use crate::Field;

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
    /// Level i holds the products over runs of 2^i points.
    levels: Vec<Vec<Poly<F>>>,
    /// The inverses of the derivative of the product at the points, if the points are distinct.
    weights: std::sync::OnceLock<Option<Vec<F::Elem>>>,
}

/// Runs of 2^LEAF points are evaluated by Horner's rule.
const LEAF: usize = 3;

impl<F: Field> ProductTree<F> {
    /// The tree of a list of points.
    pub fn new(field: &F, points: &[F::Elem]) -> Self {
        let leaves: Vec<_> = points
            .iter()
            .map(|point| Poly::linear(field, point))
            .collect();
        let mut levels = vec![if leaves.is_empty() {
            vec![Poly::one(field)]
        } else {
            leaves
        }];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(
                level
                    .chunks(2)
                    .map(|pair| {
                        pair.get(1)
                            .map_or_else(|| pair[0].clone(), |right| &pair[0] * right)
                    })
                    .collect(),
            );
        }
        Self {
            points: points.to_vec(),
            levels,
            weights: std::sync::OnceLock::new(),
        }
    }

    /// The product of x - α over all the points.
    pub fn product(&self) -> &Poly<F> {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &Poly<F>) -> Vec<F::Elem> {
        let mut remainders = vec![f % self.product()];
        for level in self.levels[..self.levels.len() - 1].iter().skip(LEAF).rev() {
            remainders = level
                .iter()
                .enumerate()
                .map(|(i, node)| &remainders[i / 2] % node)
                .collect();
        }
        self.points
            .iter()
            .enumerate()
            .map(|(i, point)| remainders[i >> LEAF].evaluate(point))
            .collect()
    }

    /// The polynomial of degree below the number of points that has these values, if the points
    /// are distinct and as many as the values.
    pub fn interpolate(&self, values: &[F::Elem]) -> Option<Poly<F>> {
        let k = self.product().field();
        let weights = self.weights.get_or_init(|| {
            self.evaluate(&self.product().derivative())
                .iter()
                .map(|d| k.inv(d))
                .collect()
        });
        let weights = weights
            .as_ref()
            .filter(|weights| weights.len() == values.len())?;
        let mut sums: Vec<_> = values
            .iter()
            .zip(weights)
            .map(|(value, weight)| Poly::new(k, vec![k.mul(value, weight)]))
            .collect();
        for level in &self.levels[..self.levels.len() - 1] {
            let combine = |(sums, nodes): (&[Poly<F>], &[Poly<F>])| match (sums, nodes) {
                ([f, g], [left, right]) => &(f * right) + &(g * left),
                _ => sums[0].clone(),
            };
            sums = sums.chunks(2).zip(level.chunks(2)).map(combine).collect();
        }
        Some(sums.pop().unwrap_or_else(|| Poly::zero(k)))
    }
}
