//! The choice of a method for a product of polynomials over GF(q).
//!
//! | The shorter factor | Method | Cost for n terms |
//! | --- | --- | --- |
//! | tiny, or either factor is sparse | one pass for each term | n · terms |
//! | short | the schoolbook method, in registers if there is a kernel | n² |
//! | medium | Karatsuba's method | n^1.59 |
//! | long, in characteristic 2 | an FFT on blocks, in [`additive`](super::additive) | n log² n + n²/q |
//! | long otherwise | number-theoretic transforms, in [`multimodular`](super::multimodular) | n log n |
//!
//! The `products` benchmark shows where one method gives way to the next.

use super::Gf;
use super::additive::FEWEST_POINTS;
use crate::element::{Elem, Shape, Width, Word};
use crate::field::convolution::{by_length, in_pieces, karatsuba, schoolbook, term_by_term};
use crate::field::{Field, FiniteField};
use crate::kernel::ntt::{MAX_LENGTH, Ntt};
use crate::kernel::{Family, Kernel};

/// No set-up pays for a factor with at most this many terms.
const TINY_TERMS: usize = 2;

/// Nor does any pay unless the longer factor has this many.
const MIN_LONG_TERMS: usize = 6;

/// From this many terms on, it pays to copy the factors into the field's narrowest word.
const NARROW_FROM_TERMS: usize = 12;

/// A factor is sparse if the shorter factor is this many times as long as its support.
const SPARSITY: usize = 16;

/// Shorter factors than this are not searched for zeros.
const SPARSE_FROM_TERMS: usize = 64;

/// The bytes of the result that one call of the kernel makes: four of the widest registers.
const BLOCK_BYTES: usize = 256;

/// The terms of the result that one call makes, where it first takes them apart into digits.
const DIGIT_BLOCK_TERMS: usize = 128;

/// Shorter blocks of an additive transform spend their time outside the kernel.
const LEAST_NARROW_BLOCK: usize = 64;
const LEAST_WIDE_BLOCK: usize = 16;

/// [`Field::convolve`] for GF(q).
pub(super) fn convolve<W: Word>(field: &Gf<W>, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
    let [short, long] = by_length(a, b);
    if short.len() <= TINY_TERMS || long.len() < MIN_LONG_TERMS {
        return schoolbook(field, short, long);
    }

    if const { size_of::<W>() == size_of::<u64>() } && short.len() >= NARROW_FROM_TERMS {
        match field.width() {
            Width::Byte => return in_narrower_word::<W, u8>(field, a, b),
            Width::Short => return in_narrower_word::<W, u16>(field, a, b),
            Width::Long => {}
        }
    }

    // Series in small characteristic are often sparse.
    for (factor, other) in [(a, b), (b, a)] {
        if is_sparse(field, factor, short.len()) {
            return term_by_term(field, factor, other);
        }
    }

    #[cfg(feature = "gmp")]
    if field.kronecker_wins(short.len()) {
        return field.kronecker(a, b);
    }

    let thresholds = Thresholds::of(field);
    if short.len() >= thresholds.transforms_from && has_additive_transform(field) {
        by_additive_transforms(field, short, long)
    } else if short.len() >= thresholds.transforms_from {
        // Karatsuba's method steps in only for factors that outgrow the longest transform.
        karatsuba(field, a, b, MAX_LENGTH / 2, &|short, long| {
            by_transforms(field, short, long)
        })
    } else if field.has_lazy_sums() {
        karatsuba(field, a, b, thresholds.schoolbook_up_to, &|short, long| {
            schoolbook_in_registers(field, short, long)
        })
    } else {
        karatsuba(field, a, b, thresholds.schoolbook_up_to, &|short, long| {
            schoolbook(field, short, long)
        })
    }
}

/// The lengths of the shorter factor at which the method changes, from the `products` benchmark.
struct Thresholds {
    schoolbook_up_to: usize,
    transforms_from: usize,
}

impl Thresholds {
    /// The quicker a family's kernel is, the longer the simple methods last. Number-theoretic
    /// transforms work on single digits, so a high degree m puts them off further.
    fn of<W: Word>(field: &Gf<W>) -> Self {
        let m = field.absolute_degree();
        let is_additive = has_additive_transform(field);
        let (schoolbook_up_to, transforms_from) = match field.kernel().map(Kernel::family) {
            Some(Family::Binary(_)) if !is_additive => (512, 8192 * m * m),
            Some(Family::Binary(_)) if m <= 8 => (512, 900),
            Some(Family::Binary(_)) => (256, 600),
            Some(Family::Carryless(_)) => (128, 512),
            Some(Family::Ternary(_)) if m <= 4 => (256, 300 * m),
            Some(Family::Ternary(_)) => (256, 700 * m),
            Some(Family::Packed(_)) if m <= 2 => (512, 900),
            Some(Family::Packed(_)) => (128, 300),
            Some(Family::Prime(_)) => (256, 256),
            None if field.has_digit_kernel() => (128, 300),
            None if is_additive => (24, 256),
            None if field.has_lazy_sums() => (64, 48 + 8 * m),
            None => (24, 32 + 8 * m),
        };
        Self {
            schoolbook_up_to,
            transforms_from,
        }
    }
}

fn in_narrower_word<W: Word, V: Word>(field: &Gf<W>, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
    let narrow_field = field.cast::<V>().expect("the field's own width");
    let product = convolve(&narrow_field, &Elem::cast_all(a), &Elem::cast_all(b));
    Elem::cast_all(&product)
}

/// Whether one pass for each term of `factor` that is not 0 beats the dense methods.
fn is_sparse<W: Word>(field: &Gf<W>, factor: &[Elem<W>], short_terms: usize) -> bool {
    /// In characteristic 2 a pass is so cheap that very many of them beat a transform.
    const MOST_BINARY_PASSES: usize = 4096;
    const MOST_PASSES_AGAINST_ADDITIVE: usize = 512;
    const MOST_ODD_PASSES: usize = 16;

    if short_terms < SPARSE_FROM_TERMS {
        return false;
    }
    let most_passes = match field.characteristic() {
        2 if has_additive_transform(field) => MOST_PASSES_AGAINST_ADDITIVE,
        2 => MOST_BINARY_PASSES,
        _ => MOST_ODD_PASSES,
    };
    let most_terms = most_passes.min(short_terms / SPARSITY);

    let mut support = factor.iter().filter(|c| !field.is_zero(c));
    support.nth(most_terms).is_none()
}

/// A much longer factor is cut into pieces, so that a transform is about four times as long as the
/// shorter factor.
fn by_transforms<W: Word>(field: &Gf<W>, short: &[Elem<W>], long: &[Elem<W>]) -> Vec<Elem<W>> {
    let length = Ntt::length_for(4 * short.len()).min(MAX_LENGTH);
    let piece_terms = length + 1 - short.len();
    if long.len() <= piece_terms {
        return field.multimodular_product(short, long);
    }
    in_pieces(field, short, long, piece_terms, &|short, piece| {
        field.multimodular_product(short, piece)
    })
}

fn has_additive_transform<W: Word>(field: &Gf<W>) -> bool {
    field.characteristic() == 2 && field.order() >= FEWEST_POINTS as u64
}

/// A much longer factor is cut into pieces, so that the shorter one still has many blocks.
fn by_additive_transforms<W: Word>(
    field: &Gf<W>,
    short: &[Elem<W>],
    long: &[Elem<W>],
) -> Vec<Elem<W>> {
    let least_block = match field.width() {
        Width::Byte | Width::Short => LEAST_NARROW_BLOCK,
        Width::Long => LEAST_WIDE_BLOCK,
    };
    let pieces = long.len().div_ceil(3 * short.len());
    if pieces == 1 {
        return field.additive_product(short, long, least_block);
    }
    in_pieces(
        field,
        short,
        long,
        long.len().div_ceil(pieces),
        &|short, piece| field.additive_product(short, piece, least_block),
    )
}

/// The schoolbook product as a matrix product, whose kernel keeps its sums in registers.
///
/// Let r be `short` reversed, with s terms. Coefficient n of the product is Σ r_k · long_(n+k-s+1).
/// So a block of coefficients is the row r times a matrix whose k-th row is a part of `long`, each
/// starting one entry after the last. That matrix is `long` itself, with a stride of 1.
fn schoolbook_in_registers<W: Word>(
    field: &Gf<W>,
    short: &[Elem<W>],
    long: &[Elem<W>],
) -> Vec<Elem<W>> {
    let s = short.len();
    if s <= TINY_TERMS {
        return schoolbook(field, short, long);
    }
    let block_terms = match field.kernel() {
        None if field.absolute_degree() > 1 => DIGIT_BLOCK_TERMS,
        _ => BLOCK_BYTES / size_of::<W>(),
    };

    // One allocation holds r, and then `long` between the zeros that the outer rows reach into.
    let padding = s.min(block_terms);
    let mut buffer = Vec::with_capacity(s + padding + long.len() + block_terms);
    buffer.extend(short.iter().rev());
    buffer.resize(s + padding, field.zero());
    buffer.extend_from_slice(long);
    buffer.resize(buffer.len() + block_terms, field.zero());
    let (reversed, padded) = buffer.split_at(s);

    let product_terms = s + long.len() - 1;
    let mut product = vec![field.zero(); product_terms];
    for (i, block) in product.chunks_mut(block_terms).enumerate() {
        // The rows outside `first_row..end_row` lie wholly before or after `long`.
        let start = i * block_terms;
        let first_row = s.saturating_sub(start + block.len());
        let end_row = s.min(product_terms - start);

        let rows = &padded[padding + start + first_row + 1 - s..];
        let shape = Shape::new(1, end_row - first_row, block.len()).with_strides([0, 0, 1]);
        field.add_product(block, &reversed[first_row..], rows, shape);
    }
    product
}
