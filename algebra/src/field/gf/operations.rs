//! [`Gf`] as a [`Field`]. A slice operation goes to a vector kernel where there is one and the
//! slices are long enough, and to the plain loops otherwise.

use super::arithmetic::{Arithmetic, update};
use super::{Gf, format_digits, lazy, product};
use crate::Rng;
use crate::element::{Elem, Listed, RowOp, RowStarts, Shape, Strided, Transposition, Word};
use crate::field::{Field, FiniteField, slices};
use crate::kernel::{self, DigitTables, Isa, Kernel};
use std::any::Any;

/// The fewest elements that pay for a call of a kernel.
const MIN_KERNEL_LEN: usize = 12;

/// The same for AVX-512, which alone reads a part of a vector quickly.
const MIN_MASKED_KERNEL_LEN: usize = 4;

/// The rows of a product that share the cost of reading a part of a vector.
const ROWS_PER_READ: usize = 4;

/// The fewest products that pay for taking elements apart into digits, in a field with logarithms.
const MIN_DIGIT_PRODUCTS: usize = 32;

/// The same in a field without, where each single product takes its factors apart.
const MIN_DIGIT_PRODUCTS_WITHOUT_TABLES: usize = 4;

/// With logarithms, fewer terms than this do not pay for going through the prime field.
const MIN_RESTRICTED_TERMS: usize = 6;

/// Nor do fewer columns.
const MIN_RESTRICTED_COLUMNS: usize = 8;

/// With fewer terms than this, Shoup's products are quicker than a sum and its division.
const MIN_LAZY_TERMS: usize = 3;

/// How a field with no [`Kernel`] at hand multiplies matrices.
enum Fallback {
    Digits(&'static DigitTables),
    OverPrimeField,
    LazySums,
    ByEntries,
}

impl<W: Word> Gf<W> {
    #[inline]
    fn fallback(&self, shape: Shape) -> Fallback {
        let arithmetic = self.arithmetic;
        let has_logarithms = arithmetic.has_logarithms();
        if shape.is_empty() {
            return Fallback::ByEntries;
        }
        if self.absolute_degree() == 1 && shape.inner >= MIN_LAZY_TERMS {
            return Fallback::LazySums;
        }
        if arithmetic.family().is_some() || self.isa() == Isa::Portable {
            return Fallback::ByEntries;
        }

        // Each term has a matrix to prepare, so a long sum makes up for only some of the columns.
        let products = shape.columns.saturating_mul(shape.inner.min(ROWS_PER_READ));
        let min_products = if has_logarithms {
            MIN_DIGIT_PRODUCTS
        } else {
            MIN_DIGIT_PRODUCTS_WITHOUT_TABLES
        };
        let is_large =
            shape.inner >= MIN_RESTRICTED_TERMS && shape.columns >= MIN_RESTRICTED_COLUMNS;

        match arithmetic.digit_tables() {
            Some(tables) if products >= min_products => Fallback::Digits(tables),
            None if is_large || (!has_logarithms && shape.columns >= MIN_RESTRICTED_COLUMNS) => {
                Fallback::OverPrimeField
            }
            _ => Fallback::ByEntries,
        }
    }

    /// The vector kernel, if the field has one on this machine.
    #[inline]
    pub(super) fn kernel(&self) -> Option<Kernel<'static>> {
        Kernel::new(self.arithmetic.family()?, self.machine)
    }

    /// Whether long slices go to the kernel that works on digits.
    #[inline]
    pub(super) fn has_digit_kernel(&self) -> bool {
        self.arithmetic.digit_tables().is_some() && self.machine.isa() != Isa::Portable
    }

    /// Whether a matrix product is quicker than the sum of its multiples of rows.
    #[inline]
    pub(super) fn has_lazy_sums(&self) -> bool {
        self.absolute_degree() == 1 || self.machine.isa() != Isa::Portable
    }

    /// The vector kernel, if `len` elements also pay for the call.
    #[inline]
    fn kernel_for(&self, len: usize) -> Option<Kernel<'static>> {
        let min_len = if self.machine.isa() == Isa::Avx512Gfni {
            MIN_MASKED_KERNEL_LEN
        } else {
            MIN_KERNEL_LEN
        };
        self.kernel().filter(|_| len >= min_len)
    }
}

impl<W: Word> Field for Gf<W> {
    type Elem = Elem<W>;

    #[inline]
    fn characteristic(&self) -> u64 {
        self.arithmetic.ring().characteristic()
    }

    #[inline]
    fn zero(&self) -> Elem<W> {
        Elem::new(0)
    }

    #[inline]
    fn one(&self) -> Elem<W> {
        Elem::new(1)
    }

    #[inline]
    fn integer(&self, n: i64) -> Elem<W> {
        // An element of the prime field is stored as itself in every representation.
        Elem::new(n.rem_euclid(self.characteristic() as i64) as u64)
    }

    #[inline]
    fn add(&self, a: &Elem<W>, b: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.add(a.bits(), b.bits()))
    }

    #[inline]
    fn neg(&self, a: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.neg(a.bits()))
    }

    #[inline]
    fn mul(&self, a: &Elem<W>, b: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.mul(a.bits(), b.bits()))
    }

    #[inline]
    fn inv(&self, a: &Elem<W>) -> Option<Elem<W>> {
        (a.bits() != 0).then(|| Elem::new(self.arithmetic.inv(a.bits())))
    }

    #[inline]
    fn pow(&self, a: &Elem<W>, n: u64) -> Elem<W> {
        Elem::new(self.arithmetic.pow(a.bits(), n))
    }

    fn format(&self, a: &Elem<W>) -> String {
        format_digits(&self.digits(*a), self.name)
    }

    #[inline]
    fn add_multiple(&self, dst: &mut [Elem<W>], factor: &Elem<W>, src: &[Elem<W>]) {
        if self.is_zero(factor) {
            return;
        }
        match self.kernel_for(src.len()) {
            Some(kernel) => kernel.add_multiple(dst, *factor, src),
            None => (Compiled::get().add_multiple_without_kernel)(self, dst, *factor, src),
        }
    }

    fn add_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        match self.kernel_for(src.len()) {
            Some(kernel) => kernel.add_multiple(dst, self.one(), src),
            None if self.characteristic() == 2 => update(dst, src, |a, b| a ^ b),
            None if self.has_digit_kernel() => self.add_multiple(dst, &self.one(), src),
            None => slices::add(self, dst, src),
        }
    }

    fn sub_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        let minus_one = Elem::new(self.characteristic() - 1);
        match self.kernel_for(src.len()) {
            Some(kernel) => kernel.add_multiple(dst, minus_one, src),
            None if self.characteristic() == 2 => update(dst, src, |a, b| a ^ b),
            None if self.has_digit_kernel() => self.add_multiple(dst, &minus_one, src),
            None => slices::sub(self, dst, src),
        }
    }

    #[inline]
    fn mul_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        (Compiled::get().mul_slice)(self.arithmetic, dst, src);
    }

    #[inline]
    fn invert_slice(&self, elements: &mut [Elem<W>]) {
        (Compiled::get().invert_slice)(self, elements);
    }

    #[inline]
    fn dot(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Elem<W> {
        (Compiled::get().dot)(self.arithmetic, a, b)
    }

    #[inline]
    fn add_product(&self, dst: &mut [Elem<W>], left: &[Elem<W>], right: &[Elem<W>], shape: Shape) {
        let len = shape.columns.saturating_mul(shape.rows.min(ROWS_PER_READ));
        match self.kernel_for(len) {
            Some(kernel) if !shape.is_empty() => kernel.add_product(dst, left, right, shape),
            _ => (Compiled::get().add_product_without_kernel)(self, dst, left, right, shape),
        }
    }

    #[inline]
    fn apply_row_ops(&self, data: &mut [Elem<W>], width: usize, ops: &[RowOp<Elem<W>>]) {
        (Compiled::get().apply_row_ops)(self, data, width, ops);
    }

    #[inline]
    fn transpose(
        &self,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        size: (usize, usize),
        strides: [usize; 2],
    ) {
        (Compiled::get().transpose)(self, dst, src, Transposition::new(size, strides));
    }

    #[inline]
    fn convolve(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
        (Compiled::get().convolve)(self, a, b)
    }

    fn root_of_unity(&self, order: u64) -> Option<Elem<W>> {
        let units = self.order() - 1;
        if !units.is_multiple_of(order) {
            return None;
        }
        Some(self.pow(&self.primitive_element(), units / order))
    }

    fn sample_points(&self, count: usize) -> Option<Vec<Elem<W>>> {
        if count as u64 > self.order() {
            return None;
        }
        Some(self.elements().take(count).collect())
    }
}

/// Transpositions of some rows of a matrix. The strides are those of `dst` and of `src`.
impl<W: Word> Gf<W> {
    /// Makes the first `len` entries of row `rows[j]` of `src` the column j of `dst`.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf};
    ///
    /// let k = Gf::new(7)?;
    /// let mut matrix = [1, 2, 3, 4, 5, 6].map(|n| k.integer(n));
    /// let mut columns = [k.zero(); 4];
    /// k.rows_to_columns(&mut columns, &matrix, &[2, 0], 2, [2, 2]);
    /// assert_eq!(columns, [5, 1, 6, 2].map(|n| k.integer(n)));
    ///
    /// k.columns_to_rows(&mut matrix, &columns, &[0, 2], 2, [2, 2]);
    /// assert_eq!(matrix, [5, 6, 3, 4, 1, 2].map(|n| k.integer(n)));
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    ///
    /// # Panics
    /// If an entry lies outside its slice.
    #[inline]
    pub fn rows_to_columns(
        &self,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        rows: &[usize],
        len: usize,
        [dst_stride, src_stride]: [usize; 2],
    ) {
        let shape = Transposition {
            rows: rows.len(),
            columns: len,
            dst: Strided(dst_stride),
            src: Listed {
                numbers: rows,
                stride: src_stride,
            },
        };
        (Compiled::get().transpose_from)(self, dst, src, shape);
    }

    /// Makes the first `len` entries of column j of `src` the row `rows[j]` of `dst`.
    ///
    /// # Panics
    /// If an entry lies outside its slice.
    #[inline]
    pub fn columns_to_rows(
        &self,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        rows: &[usize],
        len: usize,
        [dst_stride, src_stride]: [usize; 2],
    ) {
        let shape = Transposition {
            rows: len,
            columns: rows.len(),
            dst: Listed {
                numbers: rows,
                stride: dst_stride,
            },
            src: Strided(src_stride),
        };
        (Compiled::get().transpose_to)(self, dst, src, shape);
    }
}

impl<W: Word> FiniteField for Gf<W> {
    #[inline]
    fn absolute_degree(&self) -> usize {
        self.arithmetic.ring().degree()
    }

    fn random(&self, rng: &mut Rng) -> Elem<W> {
        self.with_symbol(rng.below(self.order()))
    }
}

fn add_multiple_without_kernel<W: Word>(
    field: &Gf<W>,
    dst: &mut [Elem<W>],
    factor: Elem<W>,
    src: &[Elem<W>],
) {
    let shape = Shape::new(1, 1, src.len());
    match field.fallback(shape) {
        Fallback::ByEntries => field.arithmetic.add_multiple(dst, factor, src),
        Fallback::Digits(_) | Fallback::OverPrimeField | Fallback::LazySums => {
            add_product_without_kernel(field, dst, &[factor], src, shape);
        }
    }
}

fn add_product_without_kernel<W: Word>(
    field: &Gf<W>,
    dst: &mut [Elem<W>],
    left: &[Elem<W>],
    right: &[Elem<W>],
    shape: Shape,
) {
    // Every field that fits a byte has a kernel, so the other methods are not compiled for bytes.
    if const { size_of::<W>() == 1 } {
        return slices::add_product(field, dst, left, right, shape);
    }

    match field.fallback(shape) {
        Fallback::Digits(tables) => tables.add_product(field.machine, dst, left, right, shape),
        Fallback::OverPrimeField => field.add_product_over_prime_field(dst, left, right, shape),
        Fallback::LazySums => lazy::add_product(field.arithmetic.ring(), dst, left, right, shape),
        Fallback::ByEntries => slices::add_product(field, dst, left, right, shape),
    }
}

fn invert_slice<W: Word>(field: &Gf<W>, elements: &mut [Elem<W>]) {
    if !field.arithmetic.has_logarithms() {
        return slices::invert_together(field, elements);
    }

    // With tables, an inverse costs no more than a product.
    for element in elements {
        *element = field.inv(element).unwrap_or(field.zero());
    }
}

fn apply_row_ops<W: Word>(
    field: &Gf<W>,
    data: &mut [Elem<W>],
    width: usize,
    ops: &[RowOp<Elem<W>>],
) {
    match field.kernel_for(data.len()) {
        Some(kernel) if kernel.has_row_ops() => kernel.apply_row_ops(data, width, ops),
        _ => slices::apply_row_ops(field, data, width, ops),
    }
}

fn transpose<W: Word, D: RowStarts, S: RowStarts>(
    field: &Gf<W>,
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    shape: Transposition<D, S>,
) {
    kernel::transpose(field.machine, dst, src, shape);
}

/// The large operations of `Gf<W>`, compiled in this crate.
///
/// A generic function is compiled again by every crate that calls it. A static is compiled only by
/// its own crate, and so is each function that it points to.
#[expect(clippy::type_complexity, reason = "these are the methods' signatures")]
struct Compiled<W> {
    add_multiple_without_kernel: fn(&Gf<W>, &mut [Elem<W>], Elem<W>, &[Elem<W>]),
    mul_slice: fn(&Arithmetic, &mut [Elem<W>], &[Elem<W>]),
    invert_slice: fn(&Gf<W>, &mut [Elem<W>]),
    add_product_without_kernel: fn(&Gf<W>, &mut [Elem<W>], &[Elem<W>], &[Elem<W>], Shape),
    dot: fn(&Arithmetic, &[Elem<W>], &[Elem<W>]) -> Elem<W>,
    apply_row_ops: fn(&Gf<W>, &mut [Elem<W>], usize, &[RowOp<Elem<W>>]),
    transpose: fn(&Gf<W>, &mut [Elem<W>], &[Elem<W>], Transposition),
    transpose_from: fn(&Gf<W>, &mut [Elem<W>], &[Elem<W>], Transposition<Strided, Listed>),
    transpose_to: fn(&Gf<W>, &mut [Elem<W>], &[Elem<W>], Transposition<Listed, Strided>),
    convolve: fn(&Gf<W>, &[Elem<W>], &[Elem<W>]) -> Vec<Elem<W>>,
}

impl<W: Word> Compiled<W> {
    const OPERATIONS: Self = Self {
        add_multiple_without_kernel,
        mul_slice: Arithmetic::mul_slice,
        invert_slice,
        add_product_without_kernel,
        dot: Arithmetic::dot,
        apply_row_ops,
        transpose,
        transpose_from: |field, dst, src, shape| transpose(field, dst, src, shape),
        transpose_to: |field, dst, src, shape| transpose(field, dst, src, shape),
        convolve: product::convolve,
    };

    /// The optimiser reduces this to the address of one static.
    #[inline(always)]
    fn get() -> &'static Self {
        static BYTE: Compiled<u8> = Compiled::OPERATIONS;
        static SHORT: Compiled<u16> = Compiled::OPERATIONS;
        static LONG: Compiled<u64> = Compiled::OPERATIONS;

        let operations: &dyn Any = match size_of::<W>() {
            1 => &BYTE,
            2 => &SHORT,
            _ => &LONG,
        };
        operations.downcast_ref().expect("there are three words")
    }
}
