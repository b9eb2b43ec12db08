//! Products of polynomials, as slices of coefficients.

use super::integer::{inv_mod, mul_mod};
use super::{Elem, Field, FiniteField, Gf, Shape, Width, Word};
use crate::kernel::ntt::{MAX_LENGTH, Multiplier, Ntt, PRIMES, correct};
use crate::kernel::{Kernel, with_isa};

pub(super) fn schoolbook<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        Vec::new()
    } else {
        by_terms(field, short, long)
    }
}

fn by_terms<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); a.len() + b.len() - 1];
    for (i, factor) in a
        .iter()
        .enumerate()
        .filter(|(_, factor)| !field.is_zero(factor))
    {
        field.add_multiple(&mut product[i..], factor, b);
    }
    product
}

type Base<'a, E> = &'a dyn Fn(&[E], &[E]) -> Vec<E>;

/// Karatsuba's recursion, down to where the shorter factor has at most `threshold` terms.
pub(super) fn karatsuba<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    threshold: usize,
    base: Base<F::Elem>,
) -> Vec<F::Elem> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.len() <= threshold {
        return base(short, long);
    }
    let recurse = |a: &[F::Elem], b: &[F::Elem]| karatsuba(field, a, b, threshold, base);
    let (half, len) = (long.len().div_ceil(2), a.len() + b.len() - 1);
    if short.len() <= half {
        return by_pieces(field, short, long, short.len(), &recurse);
    }
    let fold = |factor: &[F::Elem]| {
        let mut sum = factor[..half].to_vec();
        field.add_slice(&mut sum, &factor[half..]);
        sum
    };
    let (mut product, high) = (
        recurse(&a[..half], &b[..half]),
        recurse(&a[half..], &b[half..]),
    );
    let mut middle = recurse(&fold(a), &fold(b));
    field.sub_slice(&mut middle, &product);
    field.sub_slice(&mut middle, &high);
    product.push(field.zero());
    product.extend(high);
    field.add_slice(
        &mut product[half..],
        &middle[..middle.len().min(len - half)],
    );
    product
}

fn by_pieces<F: Field>(
    field: &F,
    short: &[F::Elem],
    long: &[F::Elem],
    piece: usize,
    base: Base<F::Elem>,
) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); short.len() + long.len() - 1];
    for (i, part) in long.chunks(piece).enumerate() {
        field.add_slice(&mut product[i * piece..], &base(short, part));
    }
    product
}

/// The schoolbook product with its sums in registers: each block of the result is a combination
/// of overlapping windows of the longer factor.
fn windows<W: Word>(field: &Gf<W>, short: &[Elem<W>], long: &[Elem<W>]) -> Vec<Elem<W>> {
    if short.len() <= 2 {
        return schoolbook(field, short, long);
    }
    let (block, len) = (256 / size_of::<W>(), short.len() + long.len() - 1);
    let pad = short.len().min(block);
    let mut buffer = Vec::with_capacity(short.len() + long.len() + pad + block);
    buffer.extend(short.iter().rev());
    buffer.resize(short.len() + pad, field.zero());
    buffer.extend_from_slice(long);
    buffer.resize(buffer.len() + block, field.zero());
    let (reversed, padded) = buffer.split_at(short.len());
    let mut product = vec![field.zero(); len];
    for (start, out) in (0..).step_by(block).zip(product.chunks_mut(block)) {
        let (first, end) = (
            short.len().saturating_sub(start + out.len()),
            short.len().min(len - start),
        );
        let shape = Shape::new(1, end - first, out.len()).with_strides([0, 0, 1]);
        field.add_product(
            out,
            &reversed[first..],
            &padded[pad + start + first + 1 - short.len()..],
            shape,
        );
    }
    product
}

/// Picks the method for GF(q). The thresholds come from the `products` benchmark.
pub(super) fn finite<W: Word>(field: &Gf<W>, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.len() <= 2 || long.len() < 6 {
        return schoolbook(field, short, long);
    }
    if short.len() >= 12 && size_of::<W>() == 8 {
        match field.width() {
            Width::Byte => return narrowed::<W, u8>(field, a, b),
            Width::Short => return narrowed::<W, u16>(field, a, b),
            Width::Long => {}
        }
    }
    // Series in small characteristic are often sparse, and then one pass for each term is quickest.
    let few = if field.characteristic() == 2 {
        (short.len() / 16).min(4096)
    } else {
        (short.len() / 16).min(16)
    };
    for (sparse, other) in [(a, b), (b, a)] {
        if few >= 4
            && sparse
                .iter()
                .filter(|c| !field.is_zero(c))
                .nth(few)
                .is_none()
        {
            return by_terms(field, sparse, other);
        }
    }
    // Between slow scalar products and the shortest transform; see the `kronecker` benchmark.
    #[cfg(feature = "gmp")]
    if field.characteristic() >= 1 << 19
        && field.kernel(usize::MAX).is_none()
        && (24..=64).contains(&short.len())
    {
        return field.kronecker(a, b);
    }
    let m = field.absolute_degree();
    let (karatsuba_from, ntt_from) = match field.kernel(usize::MAX) {
        Some(Kernel::Binary(_)) if m <= 8 => (1024, 65536 * m * m / 8),
        Some(Kernel::Binary(_)) => (512, 16384 * m),
        Some(Kernel::Packed(_)) if m <= 2 => (512, 900),
        Some(Kernel::Packed(_)) => (128, 300),
        Some(Kernel::Prime(_)) => (256, 256),
        None => (24, 32 + 8 * m),
    };
    if short.len() >= ntt_from {
        return karatsuba(field, a, b, MAX_LENGTH / 2, &|short, long| {
            let piece = Ntt::length_for(4 * short.len()).min(MAX_LENGTH) + 1 - short.len();
            if long.len() <= piece {
                return transformed(field, short, long);
            }
            by_pieces(field, short, long, piece, &|a, b| transformed(field, a, b))
        });
    }
    match field.kernel(usize::MAX) {
        Some(_) => karatsuba(field, a, b, karatsuba_from, &|a, b| windows(field, a, b)),
        None => karatsuba(field, a, b, karatsuba_from, &|a, b| schoolbook(field, a, b)),
    }
}

fn narrowed<W: Word, V: Word>(field: &Gf<W>, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
    let narrow = field.cast::<V>().expect("the field's own width");
    Elem::cast_all(&finite(&narrow, &Elem::cast_all(a), &Elem::cast_all(b)))
}

/// Lifts the digits to ℤ[x, a], multiplies there modulo enough primes, and maps back.
fn transformed<W: Word>(field: &Gf<W>, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
    let (p, m, isa) = (
        field.characteristic(),
        field.absolute_degree(),
        field.machine(),
    );
    let (len, length) = (
        a.len() + b.len() - 1,
        Ntt::length_for(a.len() + b.len() - 1),
    );
    let bits = ((a.len().min(b.len()) * m) as f64).log2() + 2.0 * ((p - 1) as f64).log2();
    let primes = if m == 1 && p < 1 << 30 && (p - 1).is_multiple_of(length as u64) {
        vec![(p as u32, field.primitive_element().bits() as u32)]
    } else {
        // Each prime exceeds 2^29.7.
        PRIMES[..(bits / 29.7) as usize + 1].to_vec()
    };
    let residues = primes.iter().map(|&(prime, generator)| {
        let one = Multiplier::new(1, prime);
        let plane = |factor: &[Elem<W>], i: usize| {
            let mut plane = vec![0; length];
            with_isa(
                isa,
                #[inline(always)]
                || match p >> 32 {
                    0 => field.digit_plane(factor, i, &mut plane, |x| one.times(x as u32, prime)),
                    _ => {
                        field.digit_plane(factor, i, &mut plane, |x| (x % u64::from(prime)) as u32)
                    }
                },
            );
            plane
        };
        let planes = |factor: &[Elem<W>]| (0..m).map(|i| plane(factor, i)).collect();
        Ntt::get(prime, generator, length).multiply(isa, planes(a), planes(b))
    });
    let mut residues: Vec<Vec<Vec<u32>>> = residues.collect();
    let mut product = vec![field.zero(); len];
    for k in 0..2 * m - 1 {
        let planes = residues
            .iter_mut()
            .map(|planes| std::mem::take(&mut planes[k]))
            .collect();
        let digits = with_isa(
            isa,
            #[inline(always)]
            || garner(planes, &primes, p, len),
        );
        if m == 1 {
            return digits;
        }
        field.add_multiple(
            &mut product,
            &field.pow(&field.generator(), k as u64),
            &digits,
        );
    }
    product
}

/// The integers with these residues, modulo p, through their mixed-radix digits.
#[inline(always)]
fn garner<W: Word>(
    mut planes: Vec<Vec<u32>>,
    primes: &[(u32, u32)],
    p: u64,
    len: usize,
) -> Vec<Elem<W>> {
    for (i, &(prime, _)) in primes.iter().enumerate() {
        let (lower, upper) = planes.split_at_mut(i);
        for (digits, &(radix, _)) in lower.iter().zip(primes) {
            let inverse = Multiplier::new(inv_mod(radix.into(), prime.into()), prime);
            for (x, &digit) in upper[0].iter_mut().zip(digits) {
                *x = inverse.times(x.wrapping_add(2 * prime).wrapping_sub(digit), prime);
            }
        }
    }
    let (mut sums, mut place) = (vec![Elem::<W>::new(0); len], 1);
    for (digits, &(radix, _)) in planes.iter().zip(primes) {
        if p < 1 << 31 {
            let (factor, p) = (Multiplier::new(place, p as u32), p as u32);
            for (sum, &digit) in sums.iter_mut().zip(digits) {
                *sum = Elem::new(
                    correct((sum.bits() as u32).wrapping_add(factor.times(digit, p)), p).into(),
                );
            }
        } else {
            for (sum, &digit) in sums.iter_mut().zip(digits) {
                *sum = Elem::new((sum.bits() + mul_mod(digit.into(), place, p)) % p);
            }
        }
        place = mul_mod(place, radix.into(), p);
    }
    sums
}
