//! What every estimate of a cost starts from.
//!
//! Costs are nanoseconds on a processor with vector kernels. They count the operations of a method,
//! at the times below, and only have to rank the methods. The benchmark group `fields` measures the
//! products, and `planner` sets the methods' times beside the choice.

use crate::codes::definition::Definition;
use crate::codes::error::Applicable;
use fftower_algebra::{Chain, Field, FiniteField, Gf, Width, Word};
use fftower_towers::Limit;
use std::ops::Add;

// The time of one product inside a matrix product, for each kind of field.
const BINARY_BYTE_PRODUCT: f64 = 0.006;
const BINARY_SHORT_PRODUCT: f64 = 0.03;
const CARRY_LESS_PRODUCT: f64 = 0.18;
const SMALL_PRIME_PRODUCT: f64 = 0.02;
const PRIME_PRODUCT: f64 = 0.06;
const LARGE_PRIME_PRODUCT: f64 = 0.8;

/// In characteristic 3, the time for each digit, up to the degree that has bit-sliced sums.
const TRIT_PRODUCT: f64 = 0.014;
const MOST_TRITS: f64 = 8.0;

/// Any other extension of degree m takes m² products of digits at this time.
const DIGIT_PRODUCT: f64 = 0.011;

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

/// Copying one symbol into a new array.
pub(crate) const SYMBOL_TIME: f64 = 0.5;

/// The calls to a kernel for a butterfly of characteristic 2, and for any other, which is a small
/// matrix product.
const CALLS_PER_BINARY_BUTTERFLY: f64 = 1.0;
const CALLS_PER_BUTTERFLY: f64 = 8.0;

/// Listing the butterflies of an FFT, for each element of the field.
const BUTTERFLY_SETUP: f64 = 300.0;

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
    order: f64,
    is_binary: bool,
}

impl Times {
    pub(crate) fn of(k: &Gf) -> Self {
        let degree = k.absolute_degree() as f64;
        let is_prime = degree == 1.0;

        let product = match (k.characteristic(), k.width()) {
            (2, Width::Byte) => BINARY_BYTE_PRODUCT,
            (2, Width::Short) => BINARY_SHORT_PRODUCT,
            (2, Width::Long) => CARRY_LESS_PRODUCT,
            (_, Width::Byte) if is_prime => SMALL_PRIME_PRODUCT,
            (p, _) if is_prime && p < PRIME_KERNEL_BOUND => PRIME_PRODUCT,
            _ if is_prime => LARGE_PRIME_PRODUCT,
            (3, _) if degree <= MOST_TRITS => TRIT_PRODUCT * degree,
            (_, Width::Byte | Width::Short) => DIGIT_PRODUCT * degree * degree,
            (_, Width::Long) => PRIME_PRODUCT * degree * degree,
        };
        let bytes = match k.width() {
            Width::Byte => 1.0,
            Width::Short => 2.0,
            Width::Long => 8.0,
        };
        Self {
            product,
            entry: ENTRY_TIME.max(PRODUCTS_PER_ENTRY * product),
            bytes,
            order: k.order() as f64,
            is_binary: k.characteristic() == 2,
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

    /// An FFT on this many entries. Equal butterflies run side by side, in one call.
    pub(crate) fn fft<W: Word>(
        self,
        chain: &Chain<Gf<W>>,
        entries: f64,
        distinct_butterflies: f64,
    ) -> f64 {
        let primes = chain.radices();
        let products = entries * primes.iter().sum::<usize>() as f64;

        let calls = if self.is_binary && primes.iter().all(|&p| p == 2) {
            CALLS_PER_BINARY_BUTTERFLY
        } else {
            CALLS_PER_BUTTERFLY
        };
        products * self.product + distinct_butterflies * calls * CALL_TIME
    }

    /// Evaluating some polynomials on the whole field, along a chain.
    pub(crate) fn fft_on_the_field<W: Word>(self, chain: &Chain<Gf<W>>, polynomials: f64) -> Cost {
        Cost {
            setup: self.order * BUTTERFLY_SETUP,
            word: self.fft(chain, self.order * polynomials, self.order),
            ..Cost::default()
        }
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
