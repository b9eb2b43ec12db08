//! The solutions of A(y) = u for every u at once, from one pass over a [`LogField`].

use super::image::Image;
use super::logarithms::{Embedding, Log, LogField};
use super::sparse::Sparse;
use crate::{Budget, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly};
use itertools::Itertools;
use std::sync::Arc;

/// Whether the caller needs the roots, or only their number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Roots,
    Number,
}

impl Wanted {
    /// Only the last step can do without its roots.
    pub(super) fn at_step(step: usize, steps: usize) -> Self {
        if step + 1 == steps {
            Self::Number
        } else {
            Self::Roots
        }
    }
}

/// For each element u, the solutions of A(y) = u, as a linked list.
pub(super) struct Preimages {
    /// The coefficients of A, to share the table among the steps that have it.
    polynomial: Vec<Elem>,
    /// By the index of u, the first solution.
    first: Vec<u32>,
    /// By the index of a solution, the next one.
    next: Vec<u32>,
    /// If A is additive, the length of every list that is not empty.
    kernel_size: Option<usize>,
}

impl Preimages {
    const END: u32 = u32::MAX;
    /// Stands for a list that holds a multiple root.
    const MULTIPLE: u32 = u32::MAX - 1;

    fn new(a: &Poly<Gf>, embedding: &Embedding) -> Self {
        let k = embedding.field;
        let values = Sparse::new(&MPoly::from_poly(a, 0), embedding);
        let slopes = Sparse::new(&MPoly::from_poly(&a.derivative(), 0), embedding);

        // The links get a loop of their own, whose look-ups can overlap.
        let images = k
            .elements()
            .map(|y| values.evaluate(k, &[y]).index() as u32);
        let mut next = images.collect_vec();
        let mut first = vec![Self::END; next.len()];
        for (link, index) in next.iter_mut().zip(0..) {
            *link = std::mem::replace(&mut first[*link as usize], index);
        }

        let mut table = Self {
            polynomial: a.coefficients().to_vec(),
            first,
            next,
            kernel_size: None,
        };
        if is_additive(a) {
            table.kernel_size = Some(table.solutions(Log::ZERO).count());
            return table;
        }

        for y in k
            .elements()
            .filter(|&y| slopes.evaluate(k, &[y]) == Log::ZERO)
        {
            table.first[values.evaluate(k, &[y]).index()] = Self::MULTIPLE;
        }
        table
    }

    /// The solutions, where none is multiple.
    fn solutions(&self, u: Log) -> impl Iterator<Item = Log> {
        let link = |index: u32| (index != Self::END).then_some(index as usize);
        let indices =
            std::iter::successors(link(self.first[u.index()]), move |&i| link(self.next[i]));
        indices.map(Log::at_index)
    }

    /// The number of solutions, unless one is multiple. If they are wanted, each is appended, times
    /// `scale`.
    #[inline]
    fn solve(
        &self,
        k: &LogField,
        u: Log,
        scale: Log,
        wanted: Wanted,
        roots: &mut Vec<Log>,
    ) -> Option<usize> {
        let first = self.first[u.index()];
        if first == Self::MULTIPLE {
            return None;
        }
        if let (Wanted::Number, Some(size)) = (wanted, self.kernel_size) {
            return Some(size * usize::from(first != Self::END));
        }
        roots.extend(self.solutions(u).map(|y| k.mul(y, scale)));
        Some(roots.len())
    }
}

/// Whether every exponent is a power of p. A separable step with such an A has no multiple roots.
fn is_additive(a: &Poly<Gf>) -> bool {
    let k = a.field();
    let p = k.characteristic();
    let mut terms = a.coefficients().iter().zip(0u64..);
    terms.all(|(c, n)| k.is_zero(c) || (n > 0 && p.pow(n.ilog(p)) == n))
}

/// The tables that the steps of one tower have built.
#[derive(Default)]
pub(super) struct Tables(Vec<Arc<Preimages>>);

/// What a step looks its equation A(y) = u up in.
pub(super) enum Table {
    Preimages(Arc<Preimages>),
    Image(Image),
}

impl Tables {
    /// That of an earlier step if it has the same A, and else the cheapest that gives what is
    /// wanted.
    pub(super) fn of(
        &mut self,
        a: &Poly<Gf>,
        wanted: Wanted,
        embedding: &Embedding,
        budget: &Budget,
    ) -> Result<Table> {
        if let Some(table) = self.0.iter().find(|t| t.polynomial == a.coefficients()) {
            return Ok(Table::Preimages(table.clone()));
        }
        if wanted == Wanted::Number && is_additive(a) {
            return Image::new(a, embedding, budget).map(Table::Image);
        }

        let table = Arc::new(Preimages::new(a, embedding));
        self.0.push(table.clone());
        Ok(Table::Preimages(table))
    }
}

impl Table {
    /// As [`Preimages::solve`]. It must have been made for what is wanted.
    #[inline]
    pub(super) fn solve(
        &self,
        k: &LogField,
        u: Log,
        scale: Log,
        wanted: Wanted,
        roots: &mut Vec<Log>,
    ) -> Option<usize> {
        match self {
            Self::Preimages(table) => table.solve(k, u, scale, wanted, roots),
            Self::Image(image) => Some(image.solutions(u)),
        }
    }
}
