//! Bad arguments to the slice operations, on every instruction set and in every word.
//!
//! A bad size must be refused by the operation's own check, which these tests know by its message.
//! The overflow checks of a debug build have other messages, so they cannot stand in for a check
//! that a release build lacks.

use crate::gf;
use fftower_algebra::{
    Elem, Field, FiniteField, Gf, Isa, Rationals, RowOp, RowOpKind, Shape, Word,
};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// One field for each family of kernels, and for each way to do without one.
#[rustfmt::skip]
const ORDERS: [u64; 11] = [
    16, 512, 4096, 1 << 33, 49, 729, 65537, 15625, 117_649, 131 * 131, (1 << 61) - 1,
];

const TOO_SMALL: &str = "a matrix is smaller than its shape";
const PAST_THE_MATRIX: &str = "a row operation reaches past the matrix";

/// Sizes whose products with a small count wrap around to a small number.
const HUGE: [usize; 5] = [
    usize::MAX,
    usize::MAX / 2 + 1,
    usize::MAX / 8 + 1,
    usize::MAX / 15 + 1,
    usize::MAX / 7 + 1,
];

/// Calls a generic function on each field, on each instruction set and in each word that fits.
macro_rules! on_every_path {
    ($check:ident) => {
        for (field, &isa) in itertools::iproduct!(ORDERS.map(gf), Isa::available()) {
            let field = field.with_isa(isa).unwrap();
            $check(&field);
            if let Some(short) = field.cast::<u16>() {
                $check(&short);
            }
            if let Some(byte) = field.cast::<u8>() {
                $check(&byte);
            }
        }
    };
}

/// The message that `work` panics with, if it panics.
fn panic_message(work: impl FnOnce()) -> Option<String> {
    let payload = catch_unwind(AssertUnwindSafe(work)).err()?;
    match payload.downcast::<String>() {
        Ok(formatted) => Some(*formatted),
        Err(payload) => Some(payload.downcast::<&str>().unwrap().to_string()),
    }
}

#[track_caller]
fn assert_refused(expected: &str, work: impl FnOnce()) {
    assert_eq!(panic_message(work).as_deref(), Some(expected));
}

#[test]
fn a_transposition_must_fit_its_slices() {
    fn check<F: Field>(k: &F) {
        let src = vec![k.one(); 256];
        let mut dst = vec![k.zero(); 256];

        for bad in HUGE.into_iter().chain([17]) {
            for strides in [[bad, 16], [16, bad]] {
                assert_refused(TOO_SMALL, || k.transpose(&mut dst, &src, (16, 16), strides));
            }
            for size in [(bad, 16), (16, bad)] {
                assert_refused(TOO_SMALL, || k.transpose(&mut dst, &src, size, [16, 16]));
            }
        }

        k.transpose(&mut dst, &src, (0, usize::MAX), [usize::MAX; 2]);
        assert!(dst.iter().all(|entry| k.is_zero(entry)));
    }

    on_every_path!(check);
    check(&Rationals);
}

#[test]
fn each_listed_row_must_lie_within_its_slice() {
    fn check<W: Word>(k: &Gf<W>) {
        let src = vec![k.one(); 256];
        let mut dst = vec![k.zero(); 256];

        for bad in HUGE.into_iter().chain([16]) {
            let mut rows = [0; 16];
            rows[5] = bad;
            assert_refused(TOO_SMALL, || {
                k.rows_to_columns(&mut dst, &src, &rows, 16, [16, 16])
            });
            assert_refused(TOO_SMALL, || {
                k.columns_to_rows(&mut dst, &src, &rows, 16, [16, 16])
            });
        }
        assert!(dst.iter().all(|entry| k.is_zero(entry)));
    }

    on_every_path!(check);
}

#[test]
fn a_tree_of_butterflies_must_lie_within_the_matrix() {
    fn check<W: Word>(k: &Gf<W>) {
        let butterfly =
            |first, half| RowOp::new(RowOpKind::Butterfly, first, first + half, half, k.one());
        let tree = [butterfly(0, 2), butterfly(0, 1), butterfly(2, 1)];

        let mut data = vec![k.one(); 4 * 64 - 1];
        assert_refused(PAST_THE_MATRIX, || k.apply_row_ops(&mut data, 64, &tree));
    }

    on_every_path!(check);
}

#[test]
fn a_product_must_fit_its_slices() {
    fn check<F: Field>(k: &F) {
        let ones = vec![k.one(); 256];
        let mut dst = vec![k.zero(); 256];

        let square = Shape::new(16, 16, 16);
        for bad in HUGE.into_iter().chain([17]) {
            let shapes = [
                square.with_strides([bad, 16, 16]),
                square.with_strides([16, bad, 16]),
                square.with_strides([16, 16, bad]),
                Shape::new(bad, 16, 16),
                Shape::new(16, bad, 16),
                Shape::new(16, 16, bad),
            ];
            for shape in shapes {
                assert_refused(TOO_SMALL, || k.add_product(&mut dst, &ones, &ones, shape));
            }
        }

        assert!(dst.iter().all(|entry| k.is_zero(entry)));
    }

    on_every_path!(check);
    check(&Rationals);
}

#[test]
fn the_stride_of_a_single_row_is_never_used() {
    fn check<F: Field>(k: &F) {
        let ones = vec![k.one(); 100];
        let mut dst = vec![k.zero(); 100];

        let shape = Shape::new(1, 1, 100).with_strides([usize::MAX; 3]);
        k.add_product(&mut dst, &ones, &ones, shape);
        assert_eq!(dst, ones);
    }

    on_every_path!(check);
}

#[test]
fn overlapping_rows_stay_within_their_slice() {
    fn check<F: Field>(k: &F) {
        let ones = vec![k.one(); 100];

        // Five rows of the result share their entries, so each entry gets 5 · 3 terms.
        let mut dst = vec![k.zero(); 101];
        let shape = Shape::new(5, 3, 100).with_strides([0, 0, 0]);
        k.add_product(&mut dst[..100], &ones, &ones, shape);
        assert_eq!(dst[..100], vec![k.integer(15); 100]);
        assert!(k.is_zero(&dst[100]));

        let mut dst = vec![k.zero(); 40];
        k.transpose(&mut dst[..39], &ones, (20, 20), [1, 0]);
        assert_eq!(dst[..39], ones[..39]);
        assert!(k.is_zero(&dst[39]));
    }

    on_every_path!(check);
}

#[test]
fn a_row_operation_cannot_wrap_around() {
    let new = |target, source, rows| {
        RowOp::new(RowOpKind::AddMultiple, target, source, rows, ());
    };

    let too_far = "a row operation reaches row 2^32";
    assert_refused(too_far, || new(usize::MAX, 0, 2));
    assert_refused(too_far, || new(0, usize::MAX, 1));
    assert_refused(too_far, || new(u32::MAX as usize, 0, 1));
    assert_refused("the runs of a row operation overlap", || new(3, 4, 2));
}

#[test]
fn a_row_operation_must_lie_within_the_matrix() {
    fn check<F: Field>(k: &F) {
        let mut data = vec![k.one(); 64];
        let op = |kind, target, source| [RowOp::new(kind, target, source, 2, k.zero())];

        for kind in [RowOpKind::Butterfly, RowOpKind::Scale] {
            for width in HUGE.into_iter().chain([17]) {
                let ops = op(kind, 2, 0);
                assert_refused(PAST_THE_MATRIX, || k.apply_row_ops(&mut data, width, &ops));
            }
        }
        for (target, source) in [(3, 0), (0, 3), (u32::MAX as usize - 2, 0)] {
            let ops = op(RowOpKind::Butterfly, target, source);
            assert_refused(PAST_THE_MATRIX, || k.apply_row_ops(&mut data, 16, &ops));
        }

        // Rows of no entries are all there, and a scaling has no source.
        k.apply_row_ops(&mut data, 0, &op(RowOpKind::Butterfly, 1000, 0));
        let scaling = RowOp::new(RowOpKind::Scale, 0, 1000, 2, k.one());
        k.apply_row_ops(&mut data, 16, &[scaling]);
        assert_eq!(data, vec![k.one(); 64]);
    }

    on_every_path!(check);
    check(&Rationals);
}

#[test]
fn a_destination_must_be_as_long_as_its_source() {
    fn check<F: Field>(k: &F) {
        let src = vec![k.one(); 100];
        let mut buffer = vec![k.zero(); 100];

        let dst = &mut buffer[..99];
        assert!(panic_message(|| k.add_multiple(dst, &k.one(), &src)).is_some());
        assert!(panic_message(|| k.add_slice(dst, &src)).is_some());
        assert!(panic_message(|| k.sub_slice(dst, &src)).is_some());
        assert!(panic_message(|| k.mul_slice(dst, &src)).is_some());
        assert!(k.is_zero(&buffer[99]));
    }

    on_every_path!(check);
}

/// An element with 62 bits set, cut down to the word.
fn foreign<W: Word>() -> Elem<W> {
    gf(1 << 62).element((1 << 62) - 1).unwrap().cast()
}

#[test]
fn a_foreign_factor_is_not_looked_up_past_a_kernels_table() {
    fn check<W: Word>(k: &Gf<W>) {
        let has_tables = k.isa() != Isa::Portable && k.absolute_degree() > 1 && k.order() < 1 << 20;
        if !has_tables {
            return;
        }
        let factors = [foreign::<W>()];
        let src = vec![k.one(); 100];
        let mut dst = src.clone();

        let refusal = "an element belongs to another field";
        assert_refused(refusal, || k.add_multiple(&mut dst, &factors[0], &src));
        let shape = Shape::new(1, 1, 100);
        assert_refused(refusal, || k.add_product(&mut dst, &factors, &src, shape));
        if k.characteristic() == 2 {
            let ops = [RowOp::new(RowOpKind::Butterfly, 0, 1, 1, factors[0])];
            assert_refused(refusal, || k.apply_row_ops(&mut dst, 50, &ops));
        }
    }

    on_every_path!(check);
}

#[test]
fn foreign_entries_spoil_nothing_outside_the_destination() {
    fn check<W: Word>(k: &Gf<W>) {
        let src = vec![foreign::<W>(); 100];
        let mut buffer = [k.one(); 300];

        // Each of these may panic, or give meaningless elements.
        let dst = &mut buffer[100..200];
        panic_message(|| k.add_multiple(dst, &k.generator(), &src));
        panic_message(|| k.add_product(dst, &src, &src, Shape::new(5, 5, 20)));
        panic_message(|| k.mul_slice(dst, &src));
        panic_message(|| k.invert_slice(dst));
        panic_message(|| dst.copy_from_slice(&k.convolve(&src, &src)[..100]));

        assert_eq!(buffer[..100], [k.one(); 100]);
        assert_eq!(buffer[200..], [k.one(); 100]);
    }

    on_every_path!(check);
}
