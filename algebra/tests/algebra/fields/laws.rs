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
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Integers that stand for elements. 0 stands for 0, and `u64::MAX` for the greatest element.
fn seed() -> impl Strategy<Value = u64> {
    prop_oneof![1 => 0..2u64, 1 => Just(u64::MAX), 6 => any::<u64>()]
}

/// Lengths up to `longest` that end in each way that the kernels tell apart.
fn length(longest: usize) -> impl Strategy<Value = usize> {
    let powers_of_two = (2..9u32).prop_map(|bits| 1 << bits);
    prop_oneof![0..12usize, powers_of_two, 0..300usize].prop_map(move |len| len % (longest + 1))
}

/// Gives a vector of any length.
type Vectors<'a, F> = &'a mut dyn FnMut(usize) -> Vec<<F as Field>::Elem>;

/// Some fields of one type. They share each input, since making it costs more than using it.
struct Suite<F: Field> {
    fields: Vec<F>,
    name: fn(&F) -> String,
    /// The element that a seed stands for.
    element: fn(&F, u64) -> F::Elem,
    cases: u32,
    longest: usize,
}

impl<F: Field> Suite<F> {
    fn run(&self) {
        self.check_axioms();
        self.check_entrywise_operations();
        self.check_matrix_product();
        self.check_row_operations();
        self.check_transposition();
        self.check_convolution();
    }

    /// Runs `check` on each field, with some sizes and with vectors over a few of its elements.
    fn for_all<T: Clone + Debug>(
        &self,
        sizes: impl Strategy<Value = T>,
        check: impl Fn(&F, T, Vectors<F>),
    ) {
        let inputs = (sizes, vec(seed(), 1..30));
        for_all("laws", self.cases, inputs, &|(sizes, seeds)| {
            for k in &self.fields {
                let pool: Vec<_> = seeds.iter().map(|&seed| (self.element)(k, seed)).collect();
                let mut rng = Rng::new(0);
                let mut pick = || pool[rng.below(pool.len() as u64) as usize].clone();
                let mut vector = |len| (0..len).map(|_| pick()).collect();

                let run = AssertUnwindSafe(|| check(k, sizes.clone(), &mut vector));
                assert!(catch_unwind(run).is_ok(), "in {}", (self.name)(k));
            }
        });
    }

    fn check_axioms(&self) {
        self.for_all([seed(), seed(), seed()], |k, seeds, _| {
            let [a, b, c] = &seeds.map(|seed| (self.element)(k, seed));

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
        self.for_all(length(self.longest), |k, len, vector| {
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
        let sizes = (0..8usize, 0..6usize, length(self.longest), 0..3usize);
        self.for_all(sizes, |k, (rows, inner, columns, gap), vector| {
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
        // Each operation is on the runs that start at rows 1 and 4, one way round or the other.
        let operation = (
            proptest::sample::select(&KINDS[..]),
            any::<bool>(),
            0..3usize,
        );
        let sizes = (length(self.longest), vec(operation, 0..8));
        self.for_all(sizes, |k, (width, operations), vector| {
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
            |k, (rows, columns, gap), vector| {
                let strides = [rows + gap, columns + gap];
                let src = vector(rows * strides[1]);
                let mut dst = vector(columns * strides[0]);

                let mut expected = dst.clone();
                for (i, j) in iproduct!(0..rows, 0..columns) {
                    expected[j * strides[0] + i] = src[i * strides[1] + j].clone();
                }

                k.transpose(&mut dst, &src, (rows, columns), strides);
                assert_eq!(dst, expected);
            },
        );
    }

    fn check_convolution(&self) {
        let sizes = (0..self.longest.min(40), length(self.longest));
        self.for_all(sizes, |k, (a_len, b_len), vector| {
            let a = vector(a_len);
            let b = vector(b_len);
            assert_eq!(k.convolve(&a, &b), naive_product(k, &a, &b));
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

/// The suite for those of `fields` that fit the word `W`, on each instruction set.
fn gf_suite<W: Word>(fields: &[Gf]) -> Suite<Gf<W>> {
    let on_all_isas = fields.iter().copied().flat_map(on_each_isa);
    Suite {
        fields: on_all_isas.filter_map(Gf::cast).collect(),
        name: |k| format!("{k} on {} in {}", k.isa(), std::any::type_name::<W>()),
        element: |k, seed| match seed {
            u64::MAX => greatest(k),
            _ => k.element(seed % k.order()).unwrap(),
        },
        cases: 32,
        longest: 300,
    }
}

/// The suite for a field that has only the default slice operations, or nearly so.
fn short_suite<F: Field>(field: &F, element: fn(&F, u64) -> F::Elem) -> Suite<F> {
    Suite {
        fields: vec![field.clone()],
        name: |k| format!("{k:?}"),
        element,
        cases: 24,
        longest: 16,
    }
}

#[test]
fn every_gf_obeys_the_laws_on_every_instruction_set_and_in_every_word() {
    let (slow, quick): (Vec<_>, Vec<_>) = ORDERS.map(gf).into_iter().partition(is_slow);
    gf_suite::<u8>(&quick).run();
    gf_suite::<u16>(&quick).run();
    gf_suite::<u64>(&quick).run();

    let mut suite = gf_suite::<u64>(&slow);
    suite.longest = 30;
    suite.run();
}

#[test]
fn the_rationals_obey_the_laws() {
    fn fraction(_: &Rationals, seed: u64) -> Rational {
        Rational::from_signeds(i64::from(seed as i8), (seed / 256 % 49) as i64 + 1)
    }

    short_suite(&Rationals, fraction).run();
}

#[test]
fn rational_functions_obey_the_laws() {
    fn quotient(functions: &RationalFunctions<Gf>, seed: u64) -> RationalFunction<Gf> {
        if seed < 2 {
            return functions.integer(seed as i64);
        }
        let mut rng = Rng::new(seed);
        let numerator = random_poly(&functions.0, 4, &mut rng);
        let denominator = random_poly(&functions.0, 4, &mut rng);
        RationalFunction::new(&numerator, &denominator).unwrap_or_else(|| functions.zero())
    }

    short_suite(&RationalFunctions(gf(5)), quotient).run();
}

#[test]
fn nested_extensions_are_fields_of_the_right_order() {
    /// Elements of the lower levels have fewer coordinates, and take paths of their own.
    fn element(k: &Extension<Gf>, seed: u64) -> ExtensionElem<Elem> {
        let count = (seed % (k.degree() as u64 + 1)) as usize;
        k.element(&k.base().random_vector(count, &mut Rng::new(seed)))
    }

    let mut rng = Rng::new(2);
    let mut k = Extension::trivial(&gf(9));
    for degree in [3, 2, 2] {
        k = k.adjoin(&random_irreducible(&k, degree, &mut rng)).unwrap();
        short_suite(&k, element).run();

        let a = k.random(&mut rng);
        assert_eq!(k.pow(&a, 9u64.pow(k.degree() as u32)), a);
    }
    assert_eq!(k.degree(), 12);

    let square = Poly::x(&k).pow(2);
    assert_eq!(k.adjoin(&square).unwrap_err(), Error::ReducibleModulus);
}
