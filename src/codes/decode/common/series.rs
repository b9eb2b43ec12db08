//! Between the coordinates of a function in a weighted module and its series at P.
//!
//! A series is kept as a polynomial in the uniformiser u, together with the pole order `top` that
//! its constant term stands for. So it is the start of the power series u^top·f.
//!
//! The monomials z^n·y_j have distinct pole orders, so reading coordinates off a series is a
//! triangular system. Both directions go by baby steps and giant steps: a table holds the series of
//! the monomials up to some pole order, and higher ones are reached a *stride* of powers of z at a
//! time, through one product with the series of z^stride.
//!
//! For N terms that takes about N² operations and a table of N^1.5 entries. It is the quickest way
//! for short series; long ones go through [`taylor`](super::taylor).

use super::grading::{Grading, Monomial};
use crate::codes::definition::module::{Coordinates, monomial_counts};
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Poly, Series, Word};
use fftower_towers::WeightedModule;

/// A stride spans this many times √precision pole orders. A longer one needs a larger table, and
/// a shorter one more products of series.
const STRIDE_FACTOR: usize = 6;

/// The series of the lighter monomials of a module, each from its leading term on.
pub(crate) struct SeriesTable<W: Word> {
    field: Gf<W>,
    grading: Grading,

    /// For each generator y, the series of y, z·y, … up to the pole order `table_top`.
    baby_steps: Vec<Vec<Poly<Gf<W>>>>,
    table_top: i64,

    stride: usize,
    /// The series of z^stride, and of its inverse.
    giant_step: Poly<Gf<W>>,
    inverse_giant_step: Poly<Gf<W>>,
}

impl<W: Word> SeriesTable<W> {
    /// A table for series of up to `precision` terms.
    pub(crate) fn new(k: &Gf<W>, module: &WeightedModule, precision: usize) -> Result<Self> {
        let budget = module.place().curve().budget();
        let pole_orders = module.orders().to_vec();
        let rank = pole_orders.len();

        let stride = (STRIDE_FACTOR * precision.isqrt()).div_ceil(rank);
        let table_top = pole_orders.iter().max().unwrap_or(&0) + (rank * stride) as i64;
        let counts = monomial_counts(&pole_orders, table_top);
        budget.check_matrix(counts.iter().sum(), precision)?;

        let (z, generators) = module.series(precision)?;
        let narrow = |series: &Series<Gf>| Poly::new(k, Elem::cast_all(series.coefficients()));
        let giant_step = narrow(&z.pow(stride as u64, precision));
        let z = narrow(&z);

        let mut baby_steps = Vec::new();
        for (generator, count) in generators.iter().zip(counts) {
            let mut multiples = vec![narrow(generator)];
            for power in 1..count {
                multiples.push((&multiples[power - 1] * &z).truncated(precision));
            }
            baby_steps.push(multiples);
            budget.report("expanding the basis", baby_steps.len() as u64, rank as u64)?;
        }

        Ok(Self {
            field: *k,
            grading: Grading::new(pole_orders),
            baby_steps,
            table_top,
            stride,
            inverse_giant_step: giant_step
                .inverse_series(precision)
                .expect("it has a constant term"),
            giant_step,
        })
    }

    fn rank(&self) -> usize {
        self.grading.rank()
    }

    /// The pole order of z^stride.
    fn order_of_stride(&self) -> i64 {
        (self.rank() * self.stride) as i64
    }

    /// The first terms of u^top·f, for a function f whose pole order is at most `top`.
    pub(crate) fn expand(
        &self,
        function: &[Poly<Gf<W>>],
        top: i64,
        precision: usize,
    ) -> Poly<Gf<W>> {
        let k = &self.field;
        let longest = function.iter().map(Poly::len).max().unwrap_or(0);
        let strides = longest.div_ceil(self.stride);

        // The lowest strides may lie wholly beyond the precision.
        let unseen_orders = top - precision as i64 - self.table_top;
        let first_seen = (unseen_orders / self.order_of_stride()).max(0) as usize;

        // Horner's rule in z^stride.
        let giant_step = self.giant_step.truncated(precision);
        let mut sum = Poly::zero(k);
        for number in (first_seen..strides).rev() {
            let mut terms = (&sum * &giant_step).into_coefficients();
            terms.resize(precision, k.zero());
            self.add_stride(&mut terms, function, number, top);
            sum = Poly::new(k, terms);
        }
        (&sum * &power(&self.giant_step, first_seen, precision)).truncated(precision)
    }

    /// Adds the series of the terms of a function in one stride, divided by their power of
    /// z^stride.
    fn add_stride(&self, sum: &mut [Elem<W>], function: &[Poly<Gf<W>>], number: usize, top: i64) {
        let first_power = number * self.stride;

        for (generator, coordinate) in function.iter().enumerate() {
            let end = coordinate.len().min(first_power + self.stride);
            for power in first_power..end {
                let offset = top - self.grading.order(Monomial { generator, power });
                if let Ok(offset) = usize::try_from(offset)
                    && let Some(target) = sum.get_mut(offset..)
                {
                    let series = &self.baby_steps[generator][power - first_power];
                    add_multiple(
                        &self.field,
                        target,
                        coordinate.coefficients()[power],
                        series,
                    );
                }
            }
        }
    }

    /// The function f of pole order at most `top` for which u^top·f starts with these `precision`
    /// terms, if there is one. They must reach the lowest pole order of the module.
    pub(crate) fn function_with(
        &self,
        series: &Poly<Gf<W>>,
        top: i64,
        precision: usize,
    ) -> Option<Coordinates<W>> {
        let k = &self.field;
        let beyond_table = (top - self.table_top).max(0) as usize;
        let highest_stride = beyond_table.div_ceil(self.order_of_stride() as usize);

        // `rest` is what remains of the series, from term `done` on, over the current stride's z's.
        let inverse = power(&self.inverse_giant_step, highest_stride, precision);
        let mut rest = (series * &inverse).into_coefficients();
        let mut done = 0;

        let mut coordinates = vec![Vec::new(); self.rank()];
        for number in (0..=highest_stride).rev() {
            rest.resize(precision - done, k.zero());
            let order_of_rest = top - done as i64;

            // This stride takes the pole orders that the next lower one does not reach.
            let mut count = rest.len();
            if number > 0 {
                let lower_top = self.table_top + self.order_of_stride() * (number as i64 - 1);
                count = count.min((order_of_rest - lower_top) as usize);
            }

            for i in 0..count {
                if !k.is_zero(&rest[i]) {
                    let monomial = self.grading.monomial(order_of_rest - i as i64)?;
                    let coefficient = self.cancel_lead(&mut rest[i..], monomial, number);
                    set_coefficient(
                        &mut coordinates[monomial.generator],
                        monomial.power,
                        coefficient,
                    );
                }
            }

            done += count;
            let giant_step = first_terms(&self.giant_step, precision - done);
            rest = k.convolve(&rest[count..], giant_step);
        }

        Some(
            coordinates
                .into_iter()
                .map(|coefficients| Poly::new(k, coefficients))
                .collect(),
        )
    }

    /// Subtracts the multiple of a monomial that cancels the first term, and returns the factor.
    fn cancel_lead(
        &self,
        rest: &mut [Elem<W>],
        monomial: Monomial,
        stride_number: usize,
    ) -> Elem<W> {
        let k = &self.field;
        let series =
            &self.baby_steps[monomial.generator][monomial.power - stride_number * self.stride];

        let coefficient = k.div(&rest[0], &series.coefficient(0));
        add_multiple(k, rest, k.neg(&coefficient), series);
        coefficient
    }
}

/// The first terms of a quotient of power series. The denominator must have a constant term.
pub(crate) fn divide<W: Word>(
    numerator: &Poly<Gf<W>>,
    denominator: &Poly<Gf<W>>,
    precision: usize,
) -> Poly<Gf<W>> {
    let inverse = denominator
        .inverse_series(precision)
        .expect("it has a constant term");
    (numerator * &inverse).truncated(precision)
}

/// The first terms of a power of a power series with a constant term.
fn power<W: Word>(base: &Poly<Gf<W>>, exponent: usize, precision: usize) -> Poly<Gf<W>> {
    let k = base.field();
    let series = Series::exact(k, 0, first_terms(base, precision).to_vec());
    Poly::new(
        k,
        series
            .pow(exponent as u64, precision)
            .coefficients()
            .to_vec(),
    )
}

fn first_terms<W: Word>(series: &Poly<Gf<W>>, count: usize) -> &[Elem<W>] {
    &series.coefficients()[..series.len().min(count)]
}

/// Adds as much of a multiple of the series as the target has room for.
fn add_multiple<W: Word>(k: &Gf<W>, target: &mut [Elem<W>], factor: Elem<W>, series: &Poly<Gf<W>>) {
    let terms = first_terms(series, target.len());
    k.add_multiple(target, &factor, terms);
}

fn set_coefficient<W: Word>(coefficients: &mut Vec<Elem<W>>, power: usize, value: Elem<W>) {
    if coefficients.len() <= power {
        coefficients.resize(power + 1, Elem::default());
    }
    coefficients[power] = value;
}

#[cfg(test)]
mod tests {
    use super::{Field, Poly, SeriesTable};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::hermitian;
    use fftower_algebra::{FiniteField, Rng};

    #[test]
    fn a_function_of_several_strides_is_read_back_from_its_series() {
        // On y² + y = x³, the monomials up to x^150 and x^148·y have pole orders up to 300.
        let code = hermitian(2, 3, MessageBasis::Standard);
        let k = code.field();
        let table = SeriesTable::new(k, &code.module().unwrap().functions, 301).unwrap();
        assert!(2 * table.stride < 150);

        let mut rng = Rng::new(1);
        let function = [151, 149].map(|length| Poly::new(k, k.random_vector(length, &mut rng)));
        let series = table.expand(&function, 300, 301);
        assert_eq!(
            table.function_with(&series, 300, 301),
            Some(function.to_vec())
        );

        // No function has a simple pole.
        let simple_pole = Poly::monomial(k, k.one(), 299);
        assert_eq!(table.function_with(&simple_pole, 300, 301), None);
    }
}
