//! What every estimate of a cost starts from.
//!
//! Costs are nanoseconds on a processor with vector kernels. They count the operations of a method,
//! at the times below, and only have to rank the methods. The benchmark group `fields` measures the
//! products, and `planner` sets the methods' times beside the choice.

use crate::codes::definition::Definition;
use crate::codes::error::Applicable;
use fftower_algebra::{Field, FiniteField, Gf, Width};
use fftower_towers::Limit;
use std::ops::Add;

// The time of one product inside a matrix product, for each kind of field.
const BYTE_PRODUCT: f64 = 0.008;
const SHORT_PRODUCT: f64 = 0.03;
const PRIME_PRODUCT: f64 = 0.06;
const LONG_PRODUCT: f64 = 0.6;

/// In odd characteristic, an extension of degree m takes m² products of digits at this time.
const DIGIT_PRODUCT: f64 = 0.007;

/// Prime fields below this order have their products in vectors.
const PRIME_KERNEL_BOUND: u64 = 1 << 31;

/// The time of a product of single elements is this, or this many kernel products if that is more.
const ENTRY_TIME: f64 = 1.5;
const PRODUCTS_PER_ENTRY: f64 = 4.0;

/// Reading a byte of a table that is used once for each word: from the cache, if the table has at
/// most this size, and else from memory.
const CACHED_BYTE_TIME: f64 = 0.015;
const CACHE_BYTES: f64 = (1 << 23) as f64;
const UNCACHED_BYTE_TIME: f64 = 0.06;

/// A call to a kernel costs this, however short its slices.
pub(crate) const CALL_TIME: f64 = 6.0;

/// A walk through a product tree costs this for each point, times the square of a logarithm.
const TREE_TIME: f64 = 1.2;

/// The most bytes of a Vandermonde matrix that multipoint evaluation keeps.
const KEPT_BYTES: f64 = (1 << 25) as f64;

/// The times of a method.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    /// Before the first word is encoded.
    pub(crate) setup: f64,
    pub(crate) word: f64,
    /// What unencoding adds to each of those. It encodes too, to check its answer.
    pub(crate) inverse_setup: f64,
    pub(crate) inverse_word: f64,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            setup: self.setup + other.setup,
            word: self.word + other.word,
            inverse_setup: self.inverse_setup + other.inverse_setup,
            inverse_word: self.inverse_word + other.inverse_word,
        }
    }
}

/// The times of the basic operations in one field.
#[derive(Clone, Copy)]
pub(crate) struct Times {
    /// One product inside a matrix product.
    pub(crate) product: f64,
    /// One product of single elements.
    pub(crate) entry: f64,
    bytes: f64,
}

impl Times {
    pub(crate) fn of(k: &Gf) -> Self {
        let degree = k.absolute_degree() as f64;
        let is_odd_extension = k.characteristic() != 2 && degree > 1.0;

        let (product, bytes) = match k.width() {
            Width::Byte => (BYTE_PRODUCT, 1.0),
            Width::Short if is_odd_extension => (DIGIT_PRODUCT * degree * degree, 2.0),
            Width::Short => (SHORT_PRODUCT, 2.0),
            Width::Long if is_odd_extension => (PRIME_PRODUCT * degree * degree, 8.0),
            Width::Long if degree == 1.0 && k.order() < PRIME_KERNEL_BOUND => (PRIME_PRODUCT, 8.0),
            Width::Long => (LONG_PRODUCT, 8.0),
        };
        Self {
            product,
            entry: ENTRY_TIME.max(PRODUCTS_PER_ENTRY * product),
            bytes,
        }
    }

    /// One row times a matrix with this many entries, each of which must be fetched for it.
    pub(crate) fn row_times_matrix(self, entries: f64) -> f64 {
        let byte_time = if entries * self.bytes <= CACHE_BYTES {
            CACHED_BYTE_TIME
        } else {
            UNCACHED_BYTE_TIME
        };
        CALL_TIME + entries * self.product.max(self.bytes * byte_time)
    }

    /// Gaussian elimination on a matrix with independent rows.
    pub(crate) fn elimination(self, rows: f64, columns: f64) -> f64 {
        rows * rows * (columns * self.product + CALL_TIME)
    }

    /// The inverse of a square matrix.
    pub(crate) fn inversion(self, size: f64) -> f64 {
        self.elimination(size, 2.0 * size)
    }

    /// Evaluating some polynomials at the same points, or the transpose of that, for each word.
    pub(crate) fn multipoint(self, points: f64, powers: f64, polynomials: f64) -> Cost {
        let entries = points * powers;
        if entries * self.bytes <= KEPT_BYTES {
            let products = entries * polynomials * self.product;
            return Cost {
                setup: entries * self.entry,
                word: self.row_times_matrix(entries).max(products),
                ..Cost::default()
            };
        }

        let by_tree = points * points.log2().powi(2) * TREE_TIME;
        let by_fresh_matrix = entries * (self.entry + polynomials * self.product);
        Cost {
            setup: by_tree,
            word: by_fresh_matrix.min(polynomials * by_tree),
            ..Cost::default()
        }
    }
}

/// The values of the generators of L(G) at all the places, each a combination of as many functions.
pub(crate) fn values_of_generators(code: &Definition) -> f64 {
    let times = Times::of(code.field());
    let rank = code.curve().degree() as f64;
    code.length() as f64 * rank * (times.entry + rank * times.product)
}

/// Refuses a method whose matrices have more entries than the budget allows.
pub(crate) fn check_matrix_size(code: &Definition, entries: f64) -> Applicable<()> {
    if entries > code.budget().limit(Limit::Matrix) as f64 {
        return Err(format!(
            "its {entries} matrix entries are past the limit; `--limit matrix=N` raises it"
        ));
    }
    Ok(())
}
