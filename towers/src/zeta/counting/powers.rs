//! y^Q modulo many monic polynomials of one degree at once, over a [`LogField`] of order Q.
//!
//! The p-th power map modulo f is linear but for the powers of the coefficients, which cost nothing
//! on logarithms. So after y^p, each further p-th power is one product by a matrix.
//!
//! Every sum looks up a table, and for one polynomial each look-up waits for the last. Here the
//! inner loops run over the polynomials, so the processor has many look-ups under way together.

use super::logarithms::{Log, LogField};

/// One polynomial for each modulus: a row for each power of y, and a column for each modulus.
type Rows = Vec<Vec<Log>>;

/// The rings of the remainders.
pub(super) struct Moduli<'a> {
    k: &'a LogField,
    /// y^n in terms of the lower powers.
    tails: Rows,
}

impl<'a> Moduli<'a> {
    /// Each equation is its coefficients from the constant term up, and has a degree of at least 2.
    /// One whose last coefficient is 0 stands for some other polynomial.
    pub(super) fn new(k: &'a LogField, equations: &[Log], degree: usize) -> Self {
        let tail = |power: usize| {
            let monic = |f: &[Log]| match f[degree] {
                Log::ZERO => Log::ZERO,
                lead => k.neg(k.div(f[power], lead)),
            };
            equations.chunks(degree + 1).map(monic).collect()
        };
        Self {
            k,
            tails: (0..degree).map(tail).collect(),
        }
    }

    /// y^Q modulo each, with a row for each power of y.
    pub(super) fn y_to_the_order(&self) -> Rows {
        let k = self.k;
        let degree = self.tails.len();
        let mut power = self.y_to(k.characteristic);
        if k.degree == 1 {
            return power;
        }

        // The images of y, y², … under the p-th power map.
        let mut images = vec![power.clone()];
        for i in 1..degree - 1 {
            images.push(self.product(&images[i - 1], &power));
        }

        for _ in 1..k.degree {
            for c in power.iter_mut().flatten() {
                *c = k.pow(*c, k.characteristic);
            }

            let mut next = self.zeros(degree);
            next[0].copy_from_slice(&power[0]);
            for (factors, image) in power[1..].iter().zip(&images) {
                self.add_multiple(&mut next, factors, image);
            }
            power = next;
        }
        power
    }

    /// The exponent is at least 2.
    fn y_to(&self, exponent: u64) -> Rows {
        let mut power = self.zeros(2);
        power[1].fill(Log::ONE);

        for bit in (0..exponent.ilog2()).rev() {
            power = self.square(&power);
            if exponent >> bit & 1 == 1 {
                power.insert(0, vec![Log::ZERO; self.tails[0].len()]);
            }
            self.reduce(&mut power);
        }
        power.resize(self.tails.len(), vec![Log::ZERO; self.tails[0].len()]);
        power
    }

    /// The square, not yet reduced. Each mixed product is taken once, and doubled.
    fn square(&self, a: &Rows) -> Rows {
        let k = self.k;
        let two = k.natural(2);

        let mut square = self.zeros(2 * a.len() - 1);
        for (i, row) in a.iter().enumerate() {
            self.add_multiple(&mut square[2 * i..], row, &a[i..=i]);
            if two != Log::ZERO {
                let doubled: Vec<Log> = row.iter().map(|&c| k.mul(c, two)).collect();
                self.add_multiple(&mut square[2 * i + 1..], &doubled, &a[i + 1..]);
            }
        }
        square
    }

    fn product(&self, a: &Rows, b: &Rows) -> Rows {
        let mut product = self.zeros(a.len() + b.len() - 1);
        for (i, row) in a.iter().enumerate() {
            self.add_multiple(&mut product[i..], row, b);
        }
        self.reduce(&mut product);
        product
    }

    fn reduce(&self, a: &mut Rows) {
        while a.len() > self.tails.len() {
            let top = a.pop().expect("it is longer than something");
            let offset = a.len() - self.tails.len();
            self.add_multiple(&mut a[offset..], &top, &self.tails);
        }
    }

    /// Adds to each polynomial its own multiple of another.
    fn add_multiple(&self, sum: &mut [Vec<Log>], factors: &[Log], other: &[Vec<Log>]) {
        for (sums, row) in sum.iter_mut().zip(other) {
            self.k.add_products(sums, factors, row);
        }
    }

    fn zeros(&self, terms: usize) -> Rows {
        vec![vec![Log::ZERO; self.tails[0].len()]; terms]
    }
}

#[cfg(test)]
mod tests {
    use super::{Log, LogField, Moduli};
    use crate::{Budget, Result};

    #[test]
    fn y_to_the_order_is_y_where_the_modulus_splits() -> Result<()> {
        // Over GF(25), y³ - 1 splits. Modulo y³ - g, the power y^25 is g⁸·y.
        let k = LogField::get(5, 2, &Budget::default())?;
        let cubic = |c| [k.neg(c), Log::ZERO, Log::ZERO, Log::ONE];
        let equations = [cubic(Log::ONE), cubic(Log(1))].concat();

        let power = Moduli::new(&k, &equations, 3).y_to_the_order();
        assert_eq!(power, [[Log::ZERO; 2], [Log::ONE, Log(8)], [Log::ZERO; 2]]);
        Ok(())
    }
}
