//! The parts of a grid's cost that do not depend on how a step is evaluated.

use crate::codes::definition::Definition;
use crate::codes::definition::monomials::Monomials;
use crate::codes::definition::tower::{Orientation, Tower};
use crate::codes::encode::common::cost::{CALL_TIME, Cost, SYMBOL_TIME, Times};

// Times in nanoseconds.
const WORD_TIME: f64 = 300.0;
/// Moving one symbol from the swapped order of the points to the code's.
const REORDER_TIME: f64 = 2.0;
/// Sorting one point into the blocks of the steps.
const POINT_SETUP: f64 = 10.0;

/// Division by a Gröbner basis takes about this many products of polynomial matrices to prepare,
/// and a product costs this many constant ones for each coefficient.
const REDUCER_PRODUCTS: f64 = 6.0;
const PRODUCTS_PER_COEFFICIENT: f64 = 16.0;

/// The sizes that the cost in one orientation depends on.
pub(crate) struct Estimate<'a> {
    pub(crate) monomials: &'a Monomials,
    pub(crate) orientation: Orientation,
    pub(crate) tower: &'a Tower,

    pub(crate) times: Times,
    /// Whether unencoding can do without a Gröbner basis, as far as the planner knows.
    has_enough_whole_fibres: bool,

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
        let rows = monomials.rows(orientation);

        // The points are not sorted by the other variable until that is chosen.
        let has_enough_whole_fibres = orientation == Orientation::Swapped || {
            let fibres = code.points().fibres();
            let whole = fibres
                .iter()
                .filter(|(_, places)| places.len() == tower.degree());
            whole.count() >= rows
        };

        Self {
            times: Times::of(code.field()),
            has_enough_whole_fibres,
            monomials,
            orientation,
            tower,
            length: code.length() as f64,
            field_size: code.field().order() as f64,
            base_values: tower.base_values as f64,
            rows: rows as f64,
            columns: tower.degree() as f64,
        }
    }

    /// The time of this many products, in this many calls to a kernel.
    pub(crate) fn kernels(&self, products: f64, calls: f64) -> f64 {
        products * self.times.product + calls * CALL_TIME
    }

    /// The cost of multipoint evaluation in the base variable.
    pub(crate) fn multipoint_base(&self) -> Cost {
        self.times
            .multipoint(self.base_values, self.rows, self.columns)
    }

    /// The whole cost, from that of the base variable and the time of a word in each step.
    pub(crate) fn total(&self, base: Cost, steps: &[f64]) -> Cost {
        let setup = base.setup + self.length * POINT_SETUP;
        let word = self.word(base.word, steps);
        let both_ways = Cost {
            setup,
            word,
            inverse_setup: setup,
            inverse_word: word,
        };

        if self.has_enough_whole_fibres {
            both_ways
        } else {
            both_ways + self.groebner_division()
        }
    }

    /// The basis has a row and a column for each column of the array.
    fn groebner_division(&self) -> Cost {
        let coefficients = self.columns * self.columns * self.base_values;
        let row_times_basis = coefficients * PRODUCTS_PER_COEFFICIENT * self.times.product;
        Cost {
            inverse_setup: REDUCER_PRODUCTS * self.columns * row_times_basis,
            inverse_word: 2.0 * row_times_basis,
            ..Cost::default()
        }
    }

    fn word(&self, base: f64, steps: &[f64]) -> f64 {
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

/// The first of the orientations in which a word costs least. There must be one.
pub(crate) fn cheapest(
    code: &Definition,
    monomials: &Monomials,
    orientations: &[Orientation],
    cost: fn(&Estimate) -> Cost,
) -> Orientation {
    let cost_in = |orientation| cost(&Estimate::new(code, monomials, orientation)).word;
    let best = orientations
        .iter()
        .min_by(|&&a, &&b| cost_in(a).total_cmp(&cost_in(b)));
    *best.expect("the list is not empty")
}
