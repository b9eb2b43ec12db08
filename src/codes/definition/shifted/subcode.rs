//! The systematic subcode of a shifted code, after section V-D of Narayanan and Weidner.
//!
//! Take the places at which the top block starts with one value α. There the generator matrix is a
//! tensor product A ⊗ B, where B holds the values of the top block and A those of the products over
//! the lower blocks. B is square and invertible. Inverting it, and a largest invertible part of A,
//! makes a subcode systematic on those places, for two small matrix products a word.

use super::{Shifted, values_of_products};
use crate::codes::definition::order::Index;
use crate::codes::definition::places::finite_coordinates;
use crate::codes::error::{Error, Result};
use crate::codes::width::cast_matrix;
use fftower_algebra::{Echelon, Elem, Field, Gf, Matrix, Word};
use std::cmp::Reverse;

/// How a message of the subcode becomes one of the whole code.
#[derive(Clone)]
pub(crate) struct Subcode {
    /// The products over the lower blocks that the subcode uses, in rising order.
    products: Vec<usize>,
    /// With the message as a matrix M, the coefficients are `left` · M · `right`.
    left: Matrix<Gf>,
    right: Matrix<Gf>,
    pub(crate) information: Vec<Index>,
}

/// A largest invertible part of the matrix A, for one value α.
struct Minor {
    alpha: Elem,
    /// Its rows: places of the level below the top block.
    places: Vec<usize>,
    /// Its columns: products over the lower blocks.
    products: Vec<usize>,
    matrix: Matrix<Gf>,
}

impl Minor {
    /// The part of `values`, whose rows belong to the listed places.
    fn largest(alpha: Elem, places: &[usize], values: &Matrix<Gf>) -> Self {
        let mut echelon = Echelon::new(values.field(), values.columns());
        let rows = echelon.extend(values);
        let mut products = echelon.pivots().to_vec();
        products.sort_unstable();

        Self {
            alpha,
            places: rows.iter().map(|&row| places[row]).collect(),
            matrix: values
                .select_rows(rows)
                .select_columns(products.iter().copied()),
            products,
        }
    }
}

impl Subcode {
    /// The largest of the subcodes, over the values α.
    pub(super) fn largest(shifted: &Shifted) -> Result<Self> {
        let size = shifted.blocks[shifted.blocks.len() - 1].size();

        let minors = minors(shifted)?;
        let best = minors
            .into_iter()
            .min_by_key(|minor| Reverse(minor.products.len()));
        best.and_then(|minor| Self::on(minor, shifted))
            .ok_or_else(|| {
                Error::inapplicable(
                    "systematic_subcode",
                    format!("the dimension must be at least {size}"),
                )
            })
    }

    fn on(minor: Minor, shifted: &Shifted) -> Option<Self> {
        if minor.products.is_empty() {
            return None;
        }

        let top = shifted.blocks.last()?;
        let top_values = top
            .functions
            .values_in_fibre(top.functions.fibre_over(minor.alpha));

        // The places over one place of the level below are consecutive.
        let mut information = Vec::new();
        for below in minor.places {
            information.extend((below * top.size()..(below + 1) * top.size()).map(Index));
        }

        Some(Self {
            products: minor.products,
            left: minor.matrix.inverse()?,
            right: top_values.inverse()?.transposed(),
            information,
        })
    }

    /// The coefficients of the f_r for a message of the subcode.
    pub(crate) fn coefficients<W: Word>(&self, k: &Gf<W>, message: &[Elem<W>]) -> Vec<Elem<W>> {
        let left = cast_matrix(k, &self.left);
        let right = cast_matrix(k, &self.right);
        let size = right.rows();
        let message = Matrix::new(k, left.rows(), size, message.to_vec());
        let solved = &(&left * &message) * &right;

        let product_count = self.products.last().map_or(0, |last| last + 1);
        let mut coefficients = vec![k.zero(); product_count * size];
        for (product, row) in self.products.iter().zip(solved.iter_rows()) {
            coefficients[product * size..][..size].copy_from_slice(row);
        }
        coefficients
    }
}

/// One minor for each value α, in rising order.
fn minors(shifted: &Shifted) -> Result<Vec<Minor>> {
    let curve = shifted.curve();
    let (top, lower_blocks) = shifted
        .blocks
        .split_last()
        .expect("a shifted code has a block");
    let product_count = shifted.function_count / top.size();

    let mut points_below = Vec::new();
    for point in shifted.points.iter().step_by(top.size()) {
        points_below.push(finite_coordinates(&point[..=top.shift]));
    }
    let value_count = shifted.points.fibres().len();
    let places_per_value = points_below.len() / value_count;
    curve
        .budget()
        .check_matrix(product_count, places_per_value)?;

    let mut places_by_value = vec![Vec::new(); value_count];
    for (place, point) in points_below.iter().enumerate() {
        places_by_value[top.functions.fibre_over(point[top.shift])].push(place);
    }
    places_by_value.retain(|places| !places.is_empty());

    let mut minors = Vec::new();
    for places in places_by_value {
        let alpha = points_below[places[0]][top.shift];
        let points: Vec<_> = places
            .iter()
            .map(|&place| points_below[place].clone())
            .collect();
        let values = values_of_products(curve.field(), lower_blocks, product_count, &points);
        minors.push(Minor::largest(alpha, &places, &values));
    }
    Ok(minors)
}
