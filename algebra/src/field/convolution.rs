//! Products of polynomials over any field, as slices of coefficients from the constant term up.
//!
//! For two factors of n terms, the schoolbook method costs n² products of elements, and
//! Karatsuba's costs O(n^1.59). [`Gf`](super::Gf) puts faster methods at both ends of the
//! recursion.

use super::Field;

/// A way to multiply two polynomials.
pub(super) type Method<'a, E> = &'a dyn Fn(&[E], &[E]) -> Vec<E>;

/// In a field of which nothing is known, the schoolbook method takes factors up to this length.
const SCHOOLBOOK_TERMS: usize = 12;

/// The default of [`Field::convolve`].
pub(super) fn for_any_field<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    karatsuba(field, a, b, SCHOOLBOOK_TERMS, &|a, b| {
        schoolbook(field, a, b)
    })
}

/// The two factors, the shorter one first.
#[inline]
pub(super) fn by_length<'a, E>(a: &'a [E], b: &'a [E]) -> [&'a [E]; 2] {
    if a.len() < b.len() { [a, b] } else { [b, a] }
}

/// The product, by one pass over the longer factor for each term of the shorter.
pub(super) fn schoolbook<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let [short, long] = by_length(a, b);
    if short.is_empty() {
        return Vec::new();
    }
    term_by_term(field, short, long)
}

/// The product, by one pass over `b` for each term of `a` that is not 0. Neither may be empty.
pub(super) fn term_by_term<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); a.len() + b.len() - 1];
    for (exponent, coefficient) in a.iter().enumerate() {
        if !field.is_zero(coefficient) {
            field.add_multiple(&mut product[exponent..], coefficient, b);
        }
    }
    product
}

/// Karatsuba's method, which needs three products of half the length in place of four:
///
/// (a₀ + a₁·X)(b₀ + b₁·X) = a₀b₀ + ((a₀ + a₁)(b₀ + b₁) - a₀b₀ - a₁b₁)·X + a₁b₁·X².
///
/// Once the shorter factor has at most `base_terms` terms, `base` takes over, with that one first.
pub(super) fn karatsuba<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    base_terms: usize,
    base: Method<F::Elem>,
) -> Vec<F::Elem> {
    let [short, long] = by_length(a, b);
    if short.len() <= base_terms {
        return base(short, long);
    }
    let recurse = |a: &[F::Elem], b: &[F::Elem]| karatsuba(field, a, b, base_terms, base);

    // A factor with no upper half gains nothing, so unequal factors are first made equal.
    let half = long.len().div_ceil(2);
    if short.len() <= half {
        return in_pieces(field, short, long, short.len(), &recurse);
    }

    let (a_low, a_high) = a.split_at(half);
    let (b_low, b_high) = b.split_at(half);
    let low = recurse(a_low, b_low);
    let high = recurse(a_high, b_high);

    let mut middle = recurse(&sum(field, a_low, a_high), &sum(field, b_low, b_high));
    field.sub_slice(&mut middle, &low);
    field.sub_slice(&mut middle, &high);

    // `low` ends one term before X² = x^(2·half).
    let mut product = low;
    product.push(field.zero());
    product.extend(high);

    // Any terms of `middle` past the end of the product have cancelled.
    middle.truncate(product.len() - half);
    field.add_slice(&mut product[half..], &middle);
    product
}

fn sum<F: Field>(field: &F, longer: &[F::Elem], shorter: &[F::Elem]) -> Vec<F::Elem> {
    let mut sum = longer.to_vec();
    field.add_slice(&mut sum, shorter);
    sum
}

/// The product, by cutting `long` into pieces of `piece_terms` terms.
pub(super) fn in_pieces<F: Field>(
    field: &F,
    short: &[F::Elem],
    long: &[F::Elem],
    piece_terms: usize,
    method: Method<F::Elem>,
) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); short.len() + long.len() - 1];
    for (i, piece) in long.chunks(piece_terms).enumerate() {
        field.add_slice(&mut product[i * piece_terms..], &method(short, piece));
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Gf;
    use std::cell::Cell;

    #[test]
    fn karatsuba_needs_nine_products_for_four_terms() {
        let k = Gf::new(101).unwrap();
        let a = [1, 2, 3, 4].map(|n| k.integer(n));
        let b = [5, 6, 7, 8].map(|n| k.integer(n));

        let products = Cell::new(0);
        let product = karatsuba(&k, &a, &b, 1, &|a, b| {
            products.set(products.get() + 1);
            schoolbook(&k, a, b)
        });

        assert_eq!(product, [5, 16, 34, 60, 61, 52, 32].map(|n| k.integer(n)));
        assert_eq!(products.get(), 9);
    }
}
