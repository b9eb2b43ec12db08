//! One suite of laws for every field.
//!
//! The suite checks each slice operation against its definition on single elements. Its input is
//! plain integers, which each field turns into elements of its own, so that a failure shrinks to
//! short slices of zeros and ones.

use super::{ORDERS, for_all, greatest, is_slow, naive_product, on_each_isa, random_irreducible};
use crate::{gf, random_poly};
use fftower_algebra::*;
use itertools::iproduct;
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use std::fmt::Debug;

/// Integers that stand for elements. 0 stands for 0, and `u64::MAX` for the greatest element.
fn seed() -> impl Strategy<Value = u64> {
    prop_oneof![1 => 0..2u64, 1 => Just(u64::MAX), 6 => any::<u64>()]
}

/// Lengths that end in each way that the kernels tell apart.
fn length() -> impl Strategy<Value = usize> {
    prop_oneof![
        0..12usize,
        (2..9u32).prop_map(|bits| 1 << bits),
        0..300usize
    ]
}

/// A field under test.
struct Suite<'a, F: Field> {
    field: &'a F,
    name: String,
    element: &'a dyn Fn(u64) -> F::Elem,
    cases: u32,
    /// Lengths are cut down to this, in a field whose elements are slow.
    longest: usize,
}

impl<F: Field> Suite<'_, F> {
    fn run(&self) {
        self.check_axioms();
        self.check_entrywise_operations();
        self.check_matrix_product();
        self.check_row_operations();
        self.check_transposition();
        self.check_convolution();
    }

    /// Runs `check` on some sizes, and a source of vectors of any length.
    fn for_all<T: Debug>(
        &self,
        sizes: impl Strategy<Value = T>,
        check: impl Fn(T, &mut dyn FnMut(usize) -> Vec<F::Elem>),
    ) {
        let inputs = (sizes, vec(seed(), 1..60));
        for_all(&self.name, self.cases, inputs, |(sizes, seeds)| {
            let pool: Vec<_> = seeds.into_iter().map(self.element).collect();
            let mut rng = Rng::new(0);
            let mut pick = || pool[rng.below(pool.len() as u64) as usize].clone();
            check(sizes, &mut |len| (0..len).map(|_| pick()).collect());
        });
    }

    fn length(&self) -> impl Strategy<Value = usize> {
        let longest = self.longest;
        length().prop_map(move |len| len % (longest + 1))
    }

    fn check_axioms(&self) {
        let k = self.field;
        let inputs = [seed(), seed(), seed()];
        for_all(&self.name, 3 * self.cases, inputs, |seeds| {
            let [a, b, c] = &seeds.map(self.element);

            assert_eq!(k.add(a, &k.zero()), *a);
            assert_eq!(k.mul(a, &k.one()), *a);
            assert_eq!(k.add(&k.add(a, b), c), k.add(a, &k.add(c, b)));
            assert_eq!(k.mul(&k.mul(a, b), c), k.mul(a, &k.mul(c, b)));
            assert_eq!(k.mul(&k.add(a, b), c), k.add(&k.mul(c, b), &k.mul(a, c)));
            assert_eq!(k.sub(&k.add(a, b), b), *a);

            match k.inv(a) {
                Some(inverse) => assert_eq!(k.mul(&inverse, a), k.one()),
                None => assert!(k.is_zero(a)),
            }
            assert_eq!(k.pow(a, 0), k.one());
            assert_eq!(k.pow(a, 3), k.mul(a, &k.mul(a, a)));
        });
    }

    fn check_entrywise_operations(&self) {
        let k = self.field;
        self.for_all(self.length(), |len, vector| {
            let factor = &vector(1)[0];
            let src = vector(len);
            // The entry past the source must stay as it is.
            let mut dst = vector(len + 1);
            let mut expected = dst.clone();

            k.add_multiple(&mut dst, factor, &src);
            k.mul_slice(&mut dst, &src);
            k.sub_slice(&mut dst, &src);
            k.add_slice(&mut dst, &k.scaled(factor, &src));
            for (x, y) in expected.iter_mut().zip(&src) {
                let multiple = k.mul(factor, y);
                let product = k.mul(&k.add(x, &multiple), y);
                *x = k.add(&k.sub(&product, y), &multiple);
            }
            assert_eq!(dst, expected);

            let mut inverses = src.clone();
            k.invert_slice(&mut inverses);
            for (x, inverse) in src.iter().zip(&inverses) {
                assert_eq!(k.is_zero(inverse), k.is_zero(x));
                assert!(k.is_zero(x) || k.mul(x, inverse) == k.one());
            }
        });
    }

    fn check_matrix_product(&self) {
        let k = self.field;
        let sizes = (0..8usize, 0..6usize, self.length(), 0..3usize);
        self.for_all(sizes, |(rows, inner, columns, gap), vector| {
            let left_stride = inner + gap;
            let stride = columns + gap;
            let left = vector(rows * left_stride);
            let right = vector(inner * stride);
            let mut dst = vector(rows * stride);

            let mut expected = dst.clone();
            for (i, j, t) in iproduct!(0..rows, 0..columns, 0..inner) {
                let term = k.mul(&left[i * left_stride + t], &right[t * stride + j]);
                expected[i * stride + j] = k.add(&expected[i * stride + j], &term);
            }

            let strides = [stride, left_stride, stride];
            let shape = Shape::new(rows, inner, columns).with_strides(strides);
            k.add_product(&mut dst, &left, &right, shape);
            assert_eq!(dst, expected);
        });
    }

    fn check_row_operations(&self) {
        const KINDS: [RowOpKind; 4] = [
            RowOpKind::AddMultiple,
            RowOpKind::Butterfly,
            RowOpKind::InverseButterfly,
            RowOpKind::Scale,
        ];
        let k = self.field;

        // Each operation is on the runs that start at rows 1 and 4, one way round or the other.
        let operation = (
            proptest::sample::select(&KINDS[..]),
            any::<bool>(),
            0..3usize,
        );
        let sizes = (self.length(), vec(operation, 0..8));
        self.for_all(sizes, |(width, operations), vector| {
            let mut data = vector(7 * width);
            let mut expected = data.clone();

            let mut ops = Vec::new();
            for (kind, is_swapped, rows) in operations {
                let [target, source] = if is_swapped { [1, 4] } else { [4, 1] };
                let factor = vector(1).remove(0);
                for i in 0..rows * width {
                    let indices = [target * width + i, source * width + i];
                    let [a, b] = expected.get_disjoint_mut(indices).unwrap();
                    apply_to_pair(k, kind, &factor, a, b);
                }
                ops.push(RowOp::new(kind, target, source, rows, factor));
            }

            k.apply_row_ops(&mut data, width, &ops);
            assert_eq!(data, expected);
        });
    }

    fn check_transposition(&self) {
        let side = || 0..self.longest.min(40);
        self.for_all(
            (side(), side(), 0..3usize),
            |(rows, columns, gap), vector| {
                let strides = [rows + gap, columns + gap];
                let src = vector(rows * strides[1]);
                let mut dst = vector(columns * strides[0]);

                let mut expected = dst.clone();
                for (i, j) in iproduct!(0..rows, 0..columns) {
                    expected[j * strides[0] + i] = src[i * strides[1] + j].clone();
                }

                self.field
                    .transpose(&mut dst, &src, (rows, columns), strides);
                assert_eq!(dst, expected);
            },
        );
    }

    fn check_convolution(&self) {
        let sizes = (0..self.longest.min(40), self.length());
        self.for_all(sizes, |(a_len, b_len), vector| {
            let a = vector(a_len);
            let b = vector(b_len);
            assert_eq!(
                self.field.convolve(&a, &b),
                naive_product(self.field, &a, &b)
            );
        });
    }
}

/// The definition of a row operation, on one entry of each run.
fn apply_to_pair<F: Field>(k: &F, kind: RowOpKind, c: &F::Elem, a: &mut F::Elem, b: &mut F::Elem) {
    if kind == RowOpKind::Scale {
        *a = k.mul(a, c);
        return;
    }
    if kind == RowOpKind::InverseButterfly {
        *b = k.sub(b, a);
    }
    *a = k.add(a, &k.mul(c, b));
    if kind == RowOpKind::Butterfly {
        *b = k.add(b, a);
    }
}

fn run_suite_on_gf<W: Word>(k: Gf<W>) {
    let element = |seed: u64| match seed {
        u64::MAX => greatest(&k),
        _ => k.element(seed % k.order()).unwrap(),
    };
    let suite = Suite {
        field: &k,
        name: format!("{k} on {} in {}", k.isa(), std::any::type_name::<W>()),
        element: &element,
        cases: 16,
        longest: if is_slow(&k) { 30 } else { 300 },
    };
    suite.run();
}

/// For the fields that have only the default slice operations, or nearly so.
fn run_short_suite<F: Field>(name: &str, field: &F, element: &dyn Fn(&mut Rng) -> F::Elem) {
    let from_seed = |seed: u64| match seed {
        0 | 1 => field.integer(seed as i64),
        _ => element(&mut Rng::new(seed)),
    };
    let suite = Suite {
        field,
        name: name.to_owned(),
        element: &from_seed,
        cases: 12,
        longest: 16,
    };
    suite.run();
}

#[test]
fn every_gf_obeys_the_laws_on_every_instruction_set_and_in_every_word() {
    for k in ORDERS.map(gf).into_iter().flat_map(on_each_isa) {
        run_suite_on_gf(k);
        if let Some(short) = k.cast::<u16>() {
            run_suite_on_gf(short);
        }
        if let Some(byte) = k.cast::<u8>() {
            run_suite_on_gf(byte);
        }
    }
}

#[test]
fn the_rationals_obey_the_laws() {
    run_short_suite("ℚ", &Rationals, &|rng| {
        Rational::from_signeds(rng.below(99) as i64 - 49, rng.below(49) as i64 + 1)
    });
}

#[test]
fn rational_functions_obey_the_laws() {
    let functions = RationalFunctions(gf(5));
    run_short_suite("GF(5)(x)", &functions, &|rng| {
        let numerator = random_poly(&gf(5), 4, rng);
        let denominator = random_poly(&gf(5), 4, rng);
        RationalFunction::new(&numerator, &denominator).unwrap_or_else(|| functions.zero())
    });
}

#[test]
fn nested_extensions_are_fields_of_the_right_order() {
    let mut rng = Rng::new(2);
    let mut k = Extension::trivial(&gf(9));
    for degree in [3, 2, 2] {
        k = k.adjoin(&random_irreducible(&k, degree, &mut rng)).unwrap();

        // Elements of the lower levels have fewer coordinates, and take paths of their own.
        let name = format!("an extension of degree {}", k.degree());
        run_short_suite(&name, &k, &|rng| {
            let coordinates = 1 + rng.below(k.degree() as u64) as usize;
            k.element(&k.base().random_vector(coordinates, rng))
        });

        let a = k.random(&mut rng);
        assert_eq!(k.pow(&a, 9u64.pow(k.degree() as u32)), a);
    }
    assert_eq!(k.degree(), 12);

    let square = Poly::x(&k).pow(2);
    assert_eq!(k.adjoin(&square).unwrap_err(), Error::ReducibleModulus);
}
