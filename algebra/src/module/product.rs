//! The product of polynomial matrices.

use super::PolyMatrix;
use crate::{Chain, Field, Matrix, Multipoint, Poly, Shape, Transform};
use std::collections::BTreeMap;
use std::ops::{Mul, Range};

/// Odd characteristic evaluates by a Vandermonde matrix, at up to this many points.
const MOST_POINTS: usize = 128;
/// Longer products take an FFT on roots of unity, where the field has them.
const CYCLIC_ABOVE: usize = 64;

/// Multiplies matrices, and keeps the tables for each length.
pub(super) struct Multiplier<F: Field> {
    field: F,
    points: BTreeMap<usize, Multipoint<F>>,
    groups: BTreeMap<usize, Group<F>>,
    /// The FFT on the roots of unity of order 2^k, and its inverse.
    circles: BTreeMap<usize, [Transform<F>; 2]>,
}

/// The additive FFT on a group of 2^k points.
struct Group<F: Field> {
    chain: Chain<F>,
    forward: Transform<F>,
    backward: Transform<F>,
    /// For each number of coefficients, the change into the basis of the chain and its inverse.
    changes: BTreeMap<usize, [Transform<F>; 2]>,
}

impl<F: Field> Group<F> {
    fn new(field: &F, points: &[F::Elem]) -> Self {
        let basis: Vec<_> = (0..points.len().ilog2())
            .map(|i| points[1 << i].clone())
            .collect();
        let chain = Chain::additive(field, &basis);
        let forward = chain.fft(points).0;
        Self {
            chain,
            backward: forward.inverse().expect("distinct points"),
            forward,
            changes: BTreeMap::new(),
        }
    }

    fn change(&mut self, terms: usize) -> &[Transform<F>; 2] {
        self.changes.entry(terms).or_insert_with(|| {
            let change = self.chain.change_of_basis(terms);
            let inverse = change.inverse().expect("a change of basis");
            [change, inverse]
        })
    }

    fn evaluate(&mut self, matrix: &PolyMatrix<F>) -> Vec<F::Elem> {
        let mut data = Vec::with_capacity(self.chain.degree() * matrix.size());
        data.extend_from_slice(&matrix.data);
        self.change(matrix.terms())[0].apply(&mut data, matrix.size());
        data.resize(self.chain.degree() * matrix.size(), matrix.field.zero());
        self.forward.apply(&mut data, matrix.size());
        data
    }
}

impl<F: Field> Multiplier<F> {
    pub(super) fn new(field: &F) -> Self {
        Self {
            field: field.clone(),
            points: BTreeMap::new(),
            groups: BTreeMap::new(),
            circles: BTreeMap::new(),
        }
    }

    pub(super) fn mul(&mut self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        assert_eq!(a.columns, b.rows, "the inner sizes of a product must agree");
        let (k, short, side) = (
            self.field.clone(),
            a.terms().min(b.terms()),
            a.rows.min(a.columns).min(b.columns),
        );
        let terms = (a.terms() + b.terms()).saturating_sub(1);
        let binary = k.characteristic() == 2;
        let is_cyclic =
            terms > CYCLIC_ABOVE && k.root_of_unity(terms.next_power_of_two() as u64).is_some();
        let count = if binary || is_cyclic {
            terms.next_power_of_two()
        } else {
            terms
        };
        let data = if short <= 2 || (short <= 6 && b.columns >= 8) {
            schoolbook(a, b)
        } else if side < 4
            || (short >= 8 * side * side
                && !is_cyclic
                && k.sample_points(count).filter(|_| binary).is_none())
        {
            return entrywise(a, b);
        } else if count - terms > count / 2 - count / 16 && (binary || is_cyclic) && short > 16 {
            // Just past a power of 2: the few terms over it are cheaper by themselves.
            let long = if a.terms() >= b.terms() { a } else { b };
            return self.split(a, b, long.terms() - (terms - count / 2));
        } else if is_cyclic && let Some(product) = self.cyclic(a, b, count) {
            return product;
        } else if binary && let Some(points) = k.sample_points(count) {
            let group = self
                .groups
                .entry(count)
                .or_insert_with(|| Group::new(&k, &points));
            let mut values = pointwise(a, b, &group.evaluate(a), &group.evaluate(b));
            group.backward.apply(&mut values, a.rows * b.columns);
            values.truncate(terms * a.rows * b.columns);
            group.change(terms)[1].apply(&mut values, a.rows * b.columns);
            values
        } else if count <= MOST_POINTS
            && let Some(points) = k.sample_points(count)
        {
            let points = self
                .points
                .entry(count)
                .or_insert_with(|| Multipoint::new(&k, points));
            let [left, right] = [a, b].map(|factor| points.evaluate(&factor.coefficients()));
            let values = pointwise(a, b, left.entries(), right.entries());
            points
                .interpolate(&Matrix::new(&k, count, a.rows * b.columns, values))
                .into_entries()
        } else {
            return self.karatsuba(a, b);
        };
        PolyMatrix::new(&k, a.rows, b.columns, data)
    }

    /// The terms of a·b whose powers lie in `powers`, divided by the lowest of those powers.
    pub(super) fn middle(
        &mut self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        powers: Range<usize>,
    ) -> PolyMatrix<F> {
        let skipped = (powers.start + 1).saturating_sub(a.terms().max(1));
        let (b, powers) = (
            b.slice(skipped..powers.end),
            powers.start - skipped..powers.end - skipped,
        );
        // A cyclic product wraps only into the terms that are dropped.
        let period = powers
            .end
            .max((a.terms() + b.terms()).saturating_sub(powers.start + 1))
            .max(a.terms());
        let cyclic = if a.terms() > 12 {
            self.cyclic(a, &b, period)
        } else {
            None
        };
        cyclic.unwrap_or_else(|| self.mul(a, &b)).slice(powers)
    }

    /// The product modulo x^N - 1 for some N of at least `terms`, if the field has a quick FFT of that size.
    fn cyclic(
        &mut self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        terms: usize,
    ) -> Option<PolyMatrix<F>> {
        let (k, count) = (&self.field, terms.next_power_of_two());
        let root = k
            .root_of_unity(count as u64)
            .filter(|_| a.rows.min(a.columns).min(b.columns) >= 4)?;
        let [forward, backward] = self.circles.entry(count).or_insert_with(|| {
            let chain = Chain::additive(k, &[]).with_rotations(k.zero(), root, count);
            let forward = chain.fft(&chain.orbit(&k.one())).0;
            let backward = forward.inverse().expect("distinct points");
            [forward, backward]
        });
        let [left, right] = [a, b].map(|factor| {
            let mut data = Vec::with_capacity(count * factor.size());
            data.extend_from_slice(&factor.data);
            data.resize(count * factor.size(), k.zero());
            forward.apply(&mut data, factor.size());
            data
        });
        let mut values = pointwise(a, b, &left, &right);
        backward.apply(&mut values, a.rows * b.columns);
        Some(PolyMatrix::new(k, a.rows, b.columns, values))
    }

    /// Cuts the longer factor at a power of x.
    fn split(&mut self, a: &PolyMatrix<F>, b: &PolyMatrix<F>, at: usize) -> PolyMatrix<F> {
        let [low, high] = [0..at, at..usize::MAX].map(|powers| match a.terms() >= b.terms() {
            true => self.mul(&a.slice(powers), b),
            false => self.mul(a, &b.slice(powers)),
        });
        &low + &high.shifted(at)
    }

    fn karatsuba(&mut self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        let half = a.terms().max(b.terms()).div_ceil(2);
        if a.terms().min(b.terms()) <= half {
            return self.split(a, b, half);
        }
        let [[a0, a1], [b0, b1]] =
            [a, b].map(|factor| [factor.slice(0..half), factor.slice(half..usize::MAX)]);
        let (low, high) = (self.mul(&a0, &b0), self.mul(&a1, &b1));
        let middle = &(&self.mul(&(&a0 + &a1), &(&b0 + &b1)) - &low) - &high;
        &(&low + &middle.shifted(half)) + &high.shifted(2 * half)
    }
}

fn schoolbook<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> Vec<F::Elem> {
    let size = a.rows * b.columns;
    let mut data = vec![a.field.zero(); (a.terms() + b.terms()) * size];
    for (power, right) in b.data.chunks(b.size().max(1)).enumerate() {
        a.field.add_product(
            &mut data[power * size..],
            &a.data,
            right,
            Shape::new(a.terms() * a.rows, a.columns, b.columns),
        );
    }
    data
}

fn pointwise<F: Field>(
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    left: &[F::Elem],
    right: &[F::Elem],
) -> Vec<F::Elem> {
    let size = a.rows * b.columns;
    let mut values = vec![a.field.zero(); left.len() / a.size() * size];
    for (value, left, right) in itertools::izip!(
        values.chunks_mut(size),
        left.chunks(a.size()),
        right.chunks(b.size())
    ) {
        a.field
            .add_product(value, left, right, Shape::new(a.rows, a.columns, b.columns));
    }
    values
}

fn entrywise<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
    let k = &a.field;
    let [left, right] = [a, b].map(|factor| {
        factor
            .coefficients()
            .transposed()
            .iter_rows()
            .map(|entry| Poly::new(k, entry.to_vec()))
            .collect::<Vec<_>>()
    });
    PolyMatrix::from_fn(k, a.rows, b.columns, |i, j| {
        (0..a.columns).fold(Poly::zero(k), |sum, l| {
            &sum + &(&left[i * a.columns + l] * &right[l * b.columns + j])
        })
    })
}

impl<F: Field> Mul for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;

    fn mul(self, other: Self) -> PolyMatrix<F> {
        Multiplier::new(&self.field).mul(self, other)
    }
}
