//! Wiedemann's algorithm: a vector in the kernel of a singular matrix A that is known only by its
//! products with vectors.
//!
//! The numbers u·A^i·v, for random u and v, satisfy a linear recurrence. Its minimal polynomial is
//! almost always that of v, which is T^e·g(T) with g(0) ≠ 0. Then A^e kills g(A)·v, so the last of
//! g(A)·v, A·g(A)·v, … that is not 0 lies in the kernel.
//!
//! For a matrix of size N, the sequence takes 2N products and g(A)·v up to N more.

use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, FiniteField, Gf, Poly, PolyMatrix, Rng, Weights, Word};
use fftower_towers::Budget;

/// The vector u has this many nonzero entries. That serves almost always, and costs nothing.
const PROJECTED_ENTRIES: usize = 32;

/// The product of the matrix with a vector.
pub(crate) type Product<'a, W> = dyn Fn(&[Elem<W>]) -> Vec<Elem<W>> + 'a;

/// A nonzero vector that a singular matrix of this size sends to 0. The random choices are seeded.
pub(crate) fn kernel_vector<W: Word>(
    k: &Gf<W>,
    size: usize,
    product: &Product<W>,
    budget: &Budget,
) -> Result<Vec<Elem<W>>> {
    let matrix = BlackBox {
        field: *k,
        product,
        budget,
    };
    let mut rng = Rng::new(0);

    let mut vector = Vec::new();
    let mut degree_bound = 0;
    loop {
        if degree_bound == 0 || matrix.is_zero(&vector) {
            vector = k.random_vector(size, &mut rng);
            degree_bound = size;
        }

        let sequence = matrix.projected_powers(&vector, 2 * degree_bound, &mut rng)?;
        let recurrence = minimal_polynomial(k, sequence);
        let power_of_t = recurrence
            .coefficients()
            .iter()
            .take_while(|c| k.is_zero(c))
            .count();
        let g = recurrence.unshifted(power_of_t);

        // If u missed a factor, the next attempt goes on from here, and has less left to find.
        vector = matrix.apply_polynomial(&g, &vector)?;
        degree_bound = degree_bound.saturating_sub(g.degree().unwrap_or(0));

        if let Some(found) = matrix.last_nonzero_image(&vector, power_of_t) {
            return Ok(found);
        }
    }
}

struct BlackBox<'a, W: Word> {
    field: Gf<W>,
    product: &'a Product<'a, W>,
    budget: &'a Budget,
}

impl<W: Word> BlackBox<'_, W> {
    fn is_zero(&self, vector: &[Elem<W>]) -> bool {
        vector.iter().all(|c| self.field.is_zero(c))
    }

    /// The first numbers u·A^i·v, for a new random u.
    fn projected_powers(&self, v: &[Elem<W>], count: usize, rng: &mut Rng) -> Result<Vec<Elem<W>>> {
        let support = rng.choose(PROJECTED_ENTRIES, v.len());
        let u = self.field.random_vector(PROJECTED_ENTRIES, rng);

        let mut sequence = Vec::with_capacity(count);
        let mut power = v.to_vec();
        for done in 1..=count {
            let entries: Vec<_> = support.iter().map(|&i| power[i]).collect();
            sequence.push(self.field.dot(&entries, &u));
            power = (self.product)(&power);
            self.budget
                .report("projecting the powers", done as u64, count as u64)?;
        }
        Ok(sequence)
    }

    /// g(A)·v, by Horner's rule.
    fn apply_polynomial(&self, g: &Poly<Gf<W>>, v: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let steps = g.coefficients().len() as u64;

        let mut sum = vec![self.field.zero(); v.len()];
        for (done, c) in (1..).zip(g.coefficients().iter().rev()) {
            sum = (self.product)(&sum);
            self.field.add_multiple(&mut sum, c, v);
            self.budget.report("applying the recurrence", done, steps)?;
        }
        Ok(sum)
    }

    /// The one of v, A·v, …, A^highest·v that is not 0 and that A sends to 0, if there is one.
    fn last_nonzero_image(&self, v: &[Elem<W>], highest: usize) -> Option<Vec<Elem<W>>> {
        if self.is_zero(v) {
            return None;
        }

        let mut current = v.to_vec();
        for _ in 0..=highest {
            let image = (self.product)(&current);
            if self.is_zero(&image) {
                return Some(current);
            }
            current = image;
        }
        None
    }
}

/// The minimal polynomial of a linear recurrence, from twice as many terms as its degree.
///
/// The sequence, as a power series S, is a fraction N / D, and the polynomial is D reversed. The
/// pairs with N + D·S = 0, as far as S is known, are the rows of an order basis.
fn minimal_polynomial<W: Word>(k: &Gf<W>, sequence: Vec<Elem<W>>) -> Poly<Gf<W>> {
    let known_terms = sequence.len();
    let column = [Poly::one(k), Poly::new(k, sequence)];

    // The length of a recurrence is the greater of deg N + 1 and deg D.
    let weights = Weights::shift(vec![1, 0]);
    let basis =
        PolyMatrix::from_fn(k, 2, 1, |i, _| column[i].clone()).order_basis(known_terms, &weights);

    let fractions = (0..2).filter(|&row| !k.is_zero(&basis.entry(row, 1).coefficient(0)));
    let lengths = fractions.filter_map(|row| Some((basis.pivot(row, &weights)?.weight, row)));
    match lengths.min() {
        Some((length, row)) => basis.entry(row, 1).reversed(length as usize + 1),
        None => Poly::one(k),
    }
}

#[cfg(test)]
mod tests {
    use super::{
        Budget, Elem, Field, FiniteField, Gf, Poly, Rng, kernel_vector, minimal_polynomial,
    };
    use crate::codes::definition::examples::elements;
    use fftower_algebra::Matrix;
    use std::cell::Cell;

    #[test]
    fn the_fibonacci_numbers_have_the_golden_polynomial() {
        let k = Gf::new(101).unwrap();
        let found = minimal_polynomial(&k, elements(&k, &[1, 1, 2, 3]));

        let golden = Poly::new(&k, elements(&k, &[100, 100, 1]));
        assert_eq!(found, golden.scaled(&found.lead()));
    }

    #[test]
    fn a_kernel_vector_takes_three_products_for_each_row() {
        let k = Gf::new(65537).unwrap();
        let size = 50;
        let mut matrix = Matrix::new(
            &k,
            size,
            size,
            k.random_vector(size * size, &mut Rng::new(1)),
        );
        matrix.row_mut(0).fill(k.zero());

        let products = Cell::new(0);
        let product = |vector: &[Elem]| {
            products.set(products.get() + 1);
            matrix
                .iter_rows()
                .map(|row| k.dot(row, vector))
                .collect::<Vec<_>>()
        };
        let found = kernel_vector(&k, size, &product, &Budget::default()).unwrap();

        assert_eq!(products.get(), 3 * size + 1);
        assert_ne!(found, vec![k.zero(); size]);
        assert_eq!(product(&found), vec![k.zero(); size]);
    }
}
