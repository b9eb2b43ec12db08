//! What arithmetic costs, in operations of about a nanosecond and in bytes.
//!
//! The formulas follow the algorithms of `fftower-algebra`. Their constants were fitted to the
//! times of single operations over fourteen fields, from GF(2) to GF(3^39). No verdict rests on
//! them: a wrong price can only make the checker give up too early or too late.

use crate::budget::Amount;
use fftower_algebra::{Field, FiniteField, Gf, MPoly};

/// Allocating and freeing a small block.
pub(crate) const ALLOCATION: Amount = 40;

/// Fields up to this order multiply by tables, and those up to the second have them in cache.
const TABLED_ORDER: u64 = 1 << 20;
const CACHED_ORDER: u64 = 1 << 16;

/// A residue field has a degree of at most 2^12, and each of its levels at least doubles it.
const MOST_LEVELS: usize = 12;

/// The prices in one field: K, or a tower of extensions of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prices {
    /// One product and one sum in K.
    scalar: u32,
    /// The same for one entry of a long row.
    row_entry: u32,
    /// One coefficient of a long product of polynomials over K, by transforms. `None` where
    /// Karatsuba's method is used at every length that matters.
    transform: Option<u32>,
    /// The number of extensions, and the degree of each over the one before it.
    levels: usize,
    degrees: [u16; MOST_LEVELS],
}

impl Prices {
    pub(crate) fn of(k: &Gf) -> Self {
        let m = k.absolute_degree() as u32;
        let is_binary = k.characteristic() == 2;
        let is_small = k.order() <= CACHED_ORDER;

        let scalar = if m == 1 || is_small {
            6
        } else if k.order() <= TABLED_ORDER {
            16
        } else if is_binary {
            2 * m
        } else {
            2 * m * (m + 24)
        };

        let has_vectors = match m {
            1 => k.order() < 1 << 31,
            _ => is_small && (is_binary || m <= 3),
        };

        // Each digit has a transform for each of a few primes, and each pair of digits a product.
        let primes = 1 + k.characteristic().ilog2() / 20;
        let transform = match (is_binary, has_vectors) {
            (true, true) => None,
            (true, false) => Some(5 * m * m),
            (false, _) => Some(30 * primes * m + 10 * m * m + m * scalar / 3),
        };

        Self {
            scalar,
            row_entry: if has_vectors { 1 } else { scalar },
            transform,
            levels: 0,
            degrees: [1; MOST_LEVELS],
        }
    }

    /// The prices in a proper extension of this field.
    pub(crate) fn extended(mut self, degree: usize) -> Self {
        self.degrees[self.levels] = degree as u16;
        self.levels += 1;
        self
    }

    /// The prices in the lowest level whose elements can have this many coordinates over K.
    pub(crate) fn for_coordinates(self, coordinates: usize) -> Self {
        match self.below() {
            Some((below, _)) if below.degree() >= coordinates as Amount => {
                below.for_coordinates(coordinates)
            }
            _ => self,
        }
    }

    /// The prices one level down, and the degree of this field over that one.
    fn below(self) -> Option<(Self, Amount)> {
        let levels = self.levels.checked_sub(1)?;
        Some((Self { levels, ..self }, self.degrees[levels].into()))
    }

    /// The degree over K.
    fn degree(self) -> Amount {
        let degrees = self.degrees[..self.levels].iter();
        degrees.map(|&degree| Amount::from(degree)).product()
    }

    /// The bytes of one element of a residue field.
    pub(crate) fn element_bytes(self) -> Amount {
        match self.degree() {
            1 => 16,
            degree => 32 + 8 * degree,
        }
    }

    /// The bytes that a product needs on the way, for each coefficient of its factors.
    pub(crate) fn product_bytes(self) -> Amount {
        let planes = 64 + Amount::from(self.transform.unwrap_or(0)).isqrt() * 8;
        (planes * self.degree()) << self.levels
    }

    /// Copying one element, or adding two.
    pub(crate) fn sum(self) -> Amount {
        match self.degree() {
            1 => 2 + Amount::from(self.scalar) / 2,
            degree => 2 * ALLOCATION + self.row_in_constants(degree),
        }
    }

    /// The product of two elements.
    pub(crate) fn product(self) -> Amount {
        self.convolution(1, 1)
    }

    /// The inverse of an element: Euclid's algorithm at each level, and a power in K.
    pub(crate) fn inverse(self) -> Amount {
        8 * self.product() + 128 * Amount::from(self.scalar)
    }

    /// Adding a multiple of a row over K.
    pub(crate) fn row_in_constants(self, length: Amount) -> Amount {
        10 + length * Amount::from(self.row_entry)
    }

    /// Adding a multiple of a row over this field.
    fn row(self, length: Amount) -> Amount {
        match self.levels {
            0 => self.row_in_constants(length),
            _ => length * (self.product() + ALLOCATION) / 2,
        }
    }

    /// The product of two polynomials with these numbers of coefficients.
    ///
    /// Over an extension it is one longer product over the field below, by Kronecker's
    /// substitution, and then a reduction of each coefficient.
    pub(crate) fn convolution(self, left: Amount, right: Amount) -> Amount {
        if left == 0 || right == 0 {
            return ALLOCATION;
        }
        let Some((below, degree)) = self.below() else {
            return self.convolution_in_constants(left, right);
        };

        let spread = |length: Amount| (length - 1) * (2 * degree - 1) + degree;
        let reduction = ALLOCATION + degree * below.row(degree) / 2;
        below.convolution(spread(left), spread(right)) + (left + right - 1) * reduction
    }

    fn convolution_in_constants(self, left: Amount, right: Amount) -> Amount {
        let short = left.min(right);
        let long = left.max(right);

        let schoolbook = short * self.row_in_constants(long);
        let each = match self.transform {
            Some(transform) => transform.into(),
            None => 3 * short.isqrt(),
        };
        2 * ALLOCATION + 6 * (left + right) + schoolbook.min(each * (left + right))
    }

    /// The value of a polynomial at a point over K.
    pub(crate) fn value(self, polynomial: &MPoly<Gf>) -> Amount {
        let mut products = 0;
        for (monomial, _) in polynomial.terms() {
            let exponents = monomial.exponents().iter();
            products += 1 + exponents.map(|e| 2 * (e + 1).ilog2()).sum::<u32>() as Amount;
        }
        products * Amount::from(self.scalar)
    }

    /// The roots in K of a polynomial: x^q modulo it, a gcd, and as much again to split that.
    pub(crate) fn roots(self, k: &Gf, degree: usize) -> Amount {
        let bits = match degree {
            0 | 1 => 0,
            _ => Amount::from(k.order().ilog2() + 1),
        };
        let degree = degree as Amount;
        (2 * bits + degree) * 3 * self.convolution(degree, degree) + degree * self.inverse()
    }

    /// Showing that a polynomial is irreducible over this field: x^Q modulo it, the matrix of the
    /// Frobenius map, and then a product by that matrix and a gcd for each degree up to half.
    pub(crate) fn irreducibility(self, k: &Gf, degree: usize) -> Amount {
        let degree = degree as Amount;
        let bits = self.degree() * Amount::from(k.order().ilog2() + 1);

        let modular_product = 3 * self.convolution(degree, degree);
        let powers = (3 * bits / 2 + degree) * modular_product;
        powers + degree * degree * (self.row(degree) / 2 + self.inverse() / 8)
    }
}
