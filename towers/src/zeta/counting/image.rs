//! The number of the solutions of A(y) = u, for an additive polynomial A over K.
//!
//! It is the size of the kernel if u is in the image, and else 0. The Frobenius map of K keeps the
//! image, so A is evaluated once on each orbit. One bit for each element then stays in the cache,
//! where a table of the preimages would not.

use super::logarithms::{Embedding, Log};
use super::orbits::orbits;
use super::sparse::Sparse;
use crate::{Budget, Result};
use fftower_algebra::{FiniteField, Gf, MPoly, Poly};

/// The logarithms whose orbits are listed together.
const CHUNK: usize = 1 << 16;

pub(super) struct Image {
    /// A bit for the index of each element.
    members: Vec<u64>,
    kernel_size: usize,
}

impl Image {
    pub(super) fn new(a: &Poly<Gf>, embedding: &Embedding, budget: &Budget) -> Result<Self> {
        let k = embedding.field;
        let q = a.field().order();
        let r = k.degree / a.field().absolute_degree();
        let values = Sparse::new(&MPoly::from_poly(a, 0), embedding);

        let mut image = Self {
            members: vec![0; k.order().div_ceil(64) as usize],
            kernel_size: 0,
        };
        for start in (0..k.order()).step_by(CHUNK) {
            budget.proceed()?;
            for orbit in orbits(q, r, start..k.order().min(start + CHUNK as u64)) {
                let mut u = values.evaluate(k, &[orbit.least]);
                if u == Log::ZERO {
                    image.kernel_size += orbit.size as usize;
                }
                while !image.contains(u) {
                    image.members[u.index() / 64] |= 1 << (u.index() % 64);
                    u = k.pow(u, q);
                }
            }
        }
        Ok(image)
    }

    #[inline]
    pub(super) fn solutions(&self, u: Log) -> usize {
        self.kernel_size * usize::from(self.contains(u))
    }

    #[inline]
    fn contains(&self, u: Log) -> bool {
        self.members[u.index() / 64] >> (u.index() % 64) & 1 == 1
    }
}
