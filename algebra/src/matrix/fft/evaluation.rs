//! The transform itself: one small Vandermonde matrix for each node of the tree of fibres.
//!
//! A node is a fibre of some y_(i+1), and owns as many consecutive rows as it has points. Before
//! its turn, those rows hold a polynomial that agrees with f on the fibre. Afterwards they hold one
//! shorter polynomial for each of its children, the fibres of y_i within it.
//!
//! Nothing is evaluated here. The matrices depend on the points alone, so they are listed once, in
//! a [`Transform`] that serves every f.

use super::{BREADTH_FIRST_ROWS, Chain, Transform};
use crate::element::{ButterflyNode, RowOp, RowOpKind};
use crate::field::Field;
use crate::matrix::Matrix;
use std::ops::Range;

/// Consecutive rotations are merged into one level of up to this radix. Powers compose to a power,
/// and the kernels apply one wider matrix faster than two narrow ones.
const WIDEST_MERGED_RADIX: usize = 16;

impl<F: Field> Chain<F> {
    /// Takes coefficients in the basis of the chain to values on `fibre`, which lists the roots of
    /// y_r - c with their multiplicities. Row i of the result belongs to `fibre[order[i]]`.
    ///
    /// Returns the transform and `order`.
    pub fn fft(&self, fibre: &[F::Elem]) -> (Transform<F>, Vec<usize>) {
        assert_eq!(
            fibre.len(),
            self.degree(),
            "a fibre has as many points as the chain's degree"
        );
        let levels = self.levels(fibre);
        let radices: Vec<usize> = levels.iter().map(|level| level.radix).collect();

        let mut transform = Transform::identity(&self.field);
        let mut order: Vec<usize> = (0..fibre.len()).collect();
        for node in nodes_from_the_root(&radices) {
            let level = &levels[node.level];
            let constants = level.split_into_children(&mut order[node.rows.clone()]);
            push_node(&mut transform, node.rows, &constants);
        }
        (transform, order)
    }

    /// The levels of the tree, from the parents of the leaves up to the root.
    fn levels(&self, fibre: &[F::Elem]) -> Vec<Level<F>> {
        let field = &self.field;

        let mut values = Vec::with_capacity(fibre.len());
        for point in fibre {
            values.push(self.first.evaluate(field, point));
        }

        let mut levels: Vec<Level<F>> = Vec::new();
        for (i, map) in self.maps.iter().enumerate() {
            let follows_a_rotation = i > self.translations.len();
            if follows_a_rotation
                && let Some(below) = levels.last_mut()
                && below.radix * map.degree <= WIDEST_MERGED_RADIX
            {
                below.radix *= map.degree;
            } else {
                levels.push(Level {
                    radix: map.degree,
                    values: values.clone(),
                });
            }

            for value in &mut values {
                *value = map.evaluate(field, value);
            }
        }
        levels
    }
}

/// Appends the step of one node. Block j of its rows becomes Σ v^d · (block d), where v is
/// `constants[j]`, the value of y_i on child j.
fn push_node<F: Field>(transform: &mut Transform<F>, rows: Range<usize>, constants: &[F::Elem]) {
    let field = transform.field();
    let radix = constants.len();
    let block_rows = rows.len() / radix;

    if let [v, w] = constants
        && field.sub(w, v) == field.one()
    {
        // With w = v + 1, one product serves both: f_0 + w·f_1 = (f_0 + v·f_1) + f_1.
        let low = rows.start;
        let high = low + block_rows;
        let butterfly = RowOp::new(RowOpKind::Butterfly, low, high, block_rows, v.clone());
        transform.push_row_op(butterfly);
    } else {
        let vandermonde = Matrix::vandermonde(field, constants, radix);
        transform.push_block_product(rows.start, block_rows, vandermonde);
    }
}

/// The nodes of one height, which the values of one invariant y_i split into their children.
struct Level<F: Field> {
    /// The number of children of each node.
    radix: usize,
    /// The value of y_i at each point of the whole fibre.
    values: Vec<F::Elem>,
}

impl<F: Field> Level<F> {
    /// Orders the points of a node so that those of each child stand together. Returns the value of
    /// y_i on each child.
    fn split_into_children(&self, points: &mut [usize]) -> Vec<F::Elem> {
        let child_size = points.len() / self.radix;
        let is_grouped = points.chunks(child_size).all(|run| self.is_constant(run));
        if !is_grouped {
            self.group_by_value(points);
        }

        let mut constants = Vec::with_capacity(self.radix);
        for child in points.chunks(child_size) {
            constants.push(self.values[child[0]].clone());
        }
        constants
    }

    fn is_constant(&self, points: &[usize]) -> bool {
        let first = &self.values[points[0]];
        points.iter().all(|&point| self.values[point] == *first)
    }

    /// The groups follow the first occurrence of their values, which disturbs the order least.
    fn group_by_value(&self, points: &mut [usize]) {
        let mut groups: Vec<Vec<usize>> = Vec::with_capacity(self.radix);
        for &point in points.iter() {
            let has_its_value = |group: &Vec<usize>| self.values[group[0]] == self.values[point];
            match groups.iter().position(has_its_value) {
                Some(i) => groups[i].push(point),
                None => groups.push(vec![point]),
            }
        }
        points.copy_from_slice(&groups.concat());
    }
}

/// A fibre with more than one point, by its place in the tree.
#[derive(Debug, PartialEq)]
struct Node {
    level: usize,
    rows: Range<usize>,
}

/// All nodes, each before its children. `radices` goes from the lowest level up.
fn nodes_from_the_root(radices: &[usize]) -> Vec<Node> {
    let mut nodes = Vec::new();
    list_subtrees(radices, 0..radices.iter().product(), &mut nodes);
    nodes
}

/// Lists the nodes of the highest level of `radices` that make up `rows`, and all below them.
fn list_subtrees(radices: &[usize], rows: Range<usize>, nodes: &mut Vec<Node>) {
    let Some((radix, lower_radices)) = radices.split_last() else {
        return;
    };
    let child_size: usize = lower_radices.iter().product();
    let size = radix * child_size;

    if radices.iter().all(|&radix| radix == 2) {
        for start in rows.step_by(size) {
            for ButterflyNode { first_row, half } in ButterflyNode::all(start, radices.len()) {
                nodes.push(Node {
                    level: half.ilog2() as usize,
                    rows: first_row..first_row + 2 * half,
                });
            }
        }
        return;
    }

    for start in rows.clone().step_by(size) {
        nodes.push(Node {
            level: lower_radices.len(),
            rows: start..start + size,
        });
    }

    if size <= BREADTH_FIRST_ROWS {
        list_subtrees(lower_radices, rows, nodes);
    } else {
        for start in rows.step_by(child_size) {
            list_subtrees(lower_radices, start..start + child_size, nodes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, integers};

    #[test]
    fn a_small_tree_is_listed_level_by_level() {
        let nodes = nodes_from_the_root(&[3, 2]);

        let expected = [(1, 0..6), (0, 0..3), (0, 3..6)].map(|(level, rows)| Node { level, rows });
        assert_eq!(nodes, expected);
    }

    #[test]
    fn the_additive_transform_over_gf_4() {
        let k = gf(4);
        let a = k.generator();
        let chain = Chain::additive(&k, &[k.one(), a]);

        // The points 0, a, 1, a + 1 are regrouped into the fibres {0, 1} and {a, a + 1} of y_1.
        let a_plus_1 = k.add(&a, &k.one());
        let (fft, order) = chain.fft(&[k.zero(), a, k.one(), a_plus_1]);
        assert_eq!(order, [0, 2, 1, 3]);

        // 1 + y·y_1 is 1 on the first fibre, and 1 + y on the second.
        let mut data = integers(&k, &[1, 0, 0, 1]);
        fft.apply(&mut data, 1);
        assert_eq!(data, [k.one(), k.one(), a_plus_1, a]);
    }

    #[test]
    fn the_multiplicative_transform_over_gf_5() {
        let k = gf(5);
        let chain = Chain::additive(&k, &[]).with_rotations(k.zero(), k.integer(2), 4);
        let (fft, order) = chain.fft(&integers(&k, &[1, 2, 4, 3]));
        assert_eq!(order, [0, 1, 2, 3]);

        // 1 + y³ at those points.
        let mut data = integers(&k, &[1, 0, 0, 1]);
        fft.apply(&mut data, 1);
        assert_eq!(data, integers(&k, &[2, 4, 0, 3]));
    }
}
