//! The monomials z^n·y_j of a weighted module, by their pole orders.

use fftower_algebra::{Elem, Gf, Matrix, Word};

/// The function z^power·y_generator.
#[derive(Clone, Copy)]
pub(crate) struct Monomial {
    pub(crate) generator: usize,
    pub(crate) power: usize,
}

/// The pole orders of a module's generators, which differ modulo their number.
#[derive(Clone)]
pub(crate) struct Grading {
    pub(crate) orders: Vec<i64>,
    generator_of_class: Vec<usize>,
}

impl Grading {
    pub(crate) fn new(orders: Vec<i64>) -> Self {
        let rank = orders.len();

        let mut generator_of_class = vec![0; rank];
        for (generator, order) in orders.iter().enumerate() {
            generator_of_class[order.rem_euclid(rank as i64) as usize] = generator;
        }
        Self {
            orders,
            generator_of_class,
        }
    }

    /// The number of generators, which is also the pole order of z.
    pub(crate) fn rank(&self) -> usize {
        self.orders.len()
    }

    /// The least pole order in the module.
    pub(crate) fn least(&self) -> i64 {
        *self.orders.iter().min().expect("the rank is not 0")
    }

    /// The generator whose pole order is the same as this one, modulo the rank.
    pub(crate) fn generator_like(&self, order: i64) -> usize {
        self.generator_of_class[order.rem_euclid(self.rank() as i64) as usize]
    }

    /// The monomial with this pole order, if there is one.
    pub(crate) fn monomial(&self, order: i64) -> Option<Monomial> {
        let generator = self.generator_like(order);
        let above_generator = usize::try_from(order - self.orders[generator]).ok()?;
        Some(Monomial {
            generator,
            power: above_generator / self.rank(),
        })
    }

    pub(crate) fn order(&self, monomial: Monomial) -> i64 {
        self.orders[monomial.generator] + (self.rank() * monomial.power) as i64
    }

    /// How many powers of z the monomials need whose pole orders are below `limit`.
    pub(crate) fn powers_below(&self, limit: i64) -> usize {
        let span = (limit - self.least()).max(0) as usize;
        span.div_ceil(self.rank())
    }

    /// The function whose coefficients these are, by falling pole order from `top` on. It has one
    /// row for each power of z and one column for each generator.
    pub(crate) fn array<W: Word>(
        &self,
        k: &Gf<W>,
        top: i64,
        coefficients: &[Elem<W>],
    ) -> Matrix<Gf<W>> {
        let mut array = Matrix::zero(k, self.powers_below(top + 1), self.rank());
        for (depth, &coefficient) in (0..).zip(coefficients) {
            if let Some(monomial) = self.monomial(top - depth) {
                array[(monomial.power, monomial.generator)] = coefficient;
            }
        }
        array
    }
}

#[cfg(test)]
mod tests {
    use super::Grading;

    #[test]
    fn an_elliptic_curve_has_every_pole_order_but_one() {
        let grading = Grading::new(vec![0, 3]);
        let orders = (0..6).filter_map(|order| grading.monomial(order));

        let found: Vec<_> = orders.map(|m| (m.power, m.generator)).collect();
        assert_eq!(found, [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1)]);
        assert_eq!(grading.powers_below(5), 3);
    }
}
