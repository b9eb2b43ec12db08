//! Long products of polynomials over any GF(p^m), by number-theoretic transforms.
//!
//! Most fields lack the roots of unity that a transform needs. So the factors are lifted to
//! ℤ\[x, a\] as [`planes`](super::planes), and multiplied modulo a few primes that have those
//! roots. The Chinese remainder theorem recovers the integer product, which is mapped back to the
//! field.
//!
//! For n terms and k primes this costs k·(4m - 1) transforms of length about 2n, and k·m² products
//! for each of their entries. One prime serves a small p, and six serve every p.

use super::Gf;
use crate::element::{Elem, Word};
use crate::field::{Field, FiniteField};
use crate::kernel::crt::{self, MixedRadix};
use crate::kernel::ntt::{BITS_PER_PRIME, Bivariate, Ntt, NttPrime, PRIMES};

impl<W: Word> Gf<W> {
    /// The product of two polynomials that are not empty. It must fit the longest transform.
    pub(super) fn multimodular_product(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
        let terms = a.len() + b.len() - 1;
        let length = Ntt::length_for(terms);
        let primes = self
            .widened()
            .transform_primes(a.len().min(b.len()), length);

        let mut products = Vec::with_capacity(primes.len());
        for &prime in &primes {
            let left = self.lift(a, prime, length);
            let right = self.lift(b, prime, length);
            products.push(Ntt::get(prime, length).multiply(self.machine, left, right));
        }

        self.join_planes(|i| {
            let residues = take_plane(&mut products, i, terms);
            self.in_prime_field(&MixedRadix::from_residues(self.machine, &primes, residues))
        })
    }

    /// The planes of a polynomial modulo `prime`, padded with zeros to `length`.
    fn lift(&self, coefficients: &[Elem<W>], prime: NttPrime, length: usize) -> Bivariate {
        // Only the widest word holds a field with longer digits.
        let has_long_digits = const { size_of::<W>() > size_of::<u32>() }
            && self.characteristic() > u64::from(u32::MAX);

        let mut planes = Vec::with_capacity(self.absolute_degree());
        for i in 0..self.absolute_degree() {
            let mut plane = vec![0; length];
            if has_long_digits {
                self.write_plane(coefficients, i, &mut plane, |digit| {
                    (digit % u64::from(prime.modulus)) as u32
                });
            } else {
                self.write_plane(coefficients, i, &mut plane, |digit| {
                    prime.reduce_lazily(digit as u32)
                });
            }
            planes.push(plane);
        }
        planes
    }

    fn in_prime_field(&self, integers: &MixedRadix) -> Vec<Elem<W>> {
        let p = self.characteristic();
        if p < crt::SMALL_LIMIT {
            let residues = integers.modulo_small(p as u32);
            residues.iter().map(|&x| Elem::new(x.into())).collect()
        } else {
            let residues = integers.modulo_large(p);
            residues.into_iter().map(Elem::new).collect()
        }
    }
}

impl Gf {
    /// Primes with transforms of this length, whose residues determine a product modulo p.
    fn transform_primes(&self, short_terms: usize, length: usize) -> Vec<NttPrime> {
        let p = self.characteristic();
        let m = self.absolute_degree();

        let has_own_transform =
            m == 1 && p < NttPrime::LIMIT && (p - 1).is_multiple_of(length as u64);
        if has_own_transform {
            return vec![NttPrime {
                modulus: p as u32,
                primitive_root: self.primitive_element().bits() as u32,
            }];
        }

        // A coefficient over ℤ is a sum of at most `short_terms` · m products of two digits.
        let bits = ((short_terms * m) as f64).log2() + 2.0 * ((p - 1) as f64).log2();
        let count = (bits / BITS_PER_PRIME) as usize + 1;
        PRIMES[..count].to_vec()
    }
}

/// Takes the first `terms` entries of the i-th plane out of the product modulo each prime.
fn take_plane(products: &mut [Bivariate], i: usize, terms: usize) -> Vec<Vec<u32>> {
    let mut residues = Vec::with_capacity(products.len());
    for product in products {
        let mut plane = std::mem::take(&mut product[i]);
        plane.truncate(terms);
        residues.push(plane);
    }
    residues
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::convolution::schoolbook;

    #[test]
    fn the_number_of_primes_grows_with_the_characteristic() {
        let count = |order| Gf::new(order).unwrap().transform_primes(1000, 2048).len();
        assert_eq!(count(49), 1);
        assert_eq!(count(65537), 1, "it has a transform of its own");
        assert_eq!(count(65539), 2);
        assert_eq!(count((1 << 61) - 1), 5);
    }

    /// The greatest element gives the greatest integers. Fields of characteristic 2 come here only
    /// if they are tiny and the factors very long, so no test of `convolve` reaches them.
    #[test]
    fn the_greatest_coefficients_survive() {
        for order in [2, 256, 49, 729, 257, 4_294_967_291, (1 << 63) - 25] {
            let k = Gf::new(order).unwrap();
            let factor = vec![k.element(order - 1).unwrap(); 100];
            let expected = schoolbook(&k, &factor, &factor);
            assert_eq!(k.multimodular_product(&factor, &factor), expected, "{k}");
        }
    }
}
