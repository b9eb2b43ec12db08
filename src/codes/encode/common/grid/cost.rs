//! The parts of a grid's cost that do not depend on how a step is evaluated.

use crate::codes::definition::Definition;
use crate::codes::definition::monomials::Monomials;
use crate::codes::definition::tower::{Orientation, Tower};
use crate::codes::encode::common::cost::product_time;

// Times in nanoseconds.
const WORD_TIME: f64 = 300.0;
const SYMBOL_TIME: f64 = 0.5;
/// A call to a kernel costs this, however short its slices.
const CALL_TIME: f64 = 6.0;
/// Moving one symbol from the swapped order of the points to the code's.
const REORDER_TIME: f64 = 2.0;
/// Evaluation through a product tree costs this for each value, times the square of a logarithm.
const TREE_TIME: f64 = 4.0;

/// A matrix product takes as long for fewer columns as for this many.
const NARROWEST_PRODUCT: f64 = 16.0;

/// The sizes that the cost in one orientation depends on.
pub(crate) struct Estimate<'a> {
    pub(crate) monomials: &'a Monomials,
    pub(crate) orientation: Orientation,
    pub(crate) tower: &'a Tower,

    pub(crate) length: f64,
    pub(crate) field_size: f64,
    pub(crate) base_values: f64,
    /// The size of the array of coefficients.
    rows: f64,
    pub(crate) columns: f64,
}

impl<'a> Estimate<'a> {
    pub(crate) fn new(
        code: &Definition,
        monomials: &'a Monomials,
        orientation: Orientation,
    ) -> Self {
        let tower = monomials.tower(orientation);
        Self {
            monomials,
            orientation,
            tower,
            length: code.length() as f64,
            field_size: code.field().order() as f64,
            base_values: tower.base_values as f64,
            rows: monomials.rows(orientation) as f64,
            columns: tower.degree() as f64,
        }
    }

    /// The time of this many products, in this many calls to a kernel.
    pub(crate) fn kernels(&self, products: f64, calls: f64) -> f64 {
        products * product_time(&self.monomials.field) + calls * CALL_TIME
    }

    /// The time of multipoint evaluation in the base variable.
    pub(crate) fn multipoint_base(&self) -> f64 {
        let products = self.base_values * self.rows * self.columns.max(NARROWEST_PRODUCT);
        let by_matrix = self.kernels(products, 0.0);

        let depth = self.rows.log2() + 1.0;
        let by_tree = self.base_values * self.columns * depth.powi(2) * TREE_TIME;
        by_matrix.min(by_tree)
    }

    /// The time of a word, from those of its base variable and its steps.
    pub(crate) fn total(&self, base: f64, steps: &[f64]) -> f64 {
        let mut total = WORD_TIME + self.length * SYMBOL_TIME + base;
        for step in steps {
            total += step;
        }

        if self.orientation == Orientation::Swapped {
            total += REORDER_TIME * self.length;
        }
        if self.orientation != self.monomials.message_orientation {
            total += self.exchange_of_variables();
        }
        total
    }

    /// Dividing by the equation takes one call for each row of the message and each term.
    fn exchange_of_variables(&self) -> f64 {
        let equation = self
            .tower
            .plane_equation
            .as_ref()
            .expect("only a plane curve is swapped");
        let message_rows = self.monomials.staircase.rows() as f64;
        self.kernels(self.rows * message_rows, message_rows) * equation.terms().len() as f64
    }
}

/// The first of the orientations that cost least. There must be one.
pub(crate) fn cheapest(
    code: &Definition,
    monomials: &Monomials,
    orientations: &[Orientation],
    cost: fn(&Estimate) -> f64,
) -> Orientation {
    let cost_in = |orientation| cost(&Estimate::new(code, monomials, orientation));
    let best = orientations
        .iter()
        .min_by(|&&a, &&b| cost_in(a).total_cmp(&cost_in(b)));
    *best.expect("the list is not empty")
}
