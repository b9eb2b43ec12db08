//! What is special to GF(q), and the integer helpers behind it.

#[cfg(feature = "gmp")]
mod gmp;
mod laws;

use crate::{gf, random_poly};
use fftower_algebra::*;
use itertools::iproduct;
use proptest::collection::vec;
use proptest::prelude::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::fmt::Debug;

/// One field for each representation and each family of kernels, with its edge cases.
#[rustfmt::skip]
const ORDERS: [u64; 45] = [
    // Characteristic 2: in a byte, in 16 bits, and by carry-less products with and without tables.
    2, 4, 256, 512, 4096, 65536, 1 << 17, 1 << 33, 1 << 62,
    // Packed digits of each degree, with the least and the greatest prime.
    3, 251, 9, 49, 361, 127 * 127, 125, 31 * 31 * 31, 625, 13 * 13 * 13 * 13, 3125, 16807,
    // Two bits for a digit, in each number of nibbles.
    27, 81, 243, 729, 6561,
    // Planes of digits: in 16 bits, in more with tables, and with none.
    19683, 59049, 15625, 37 * 37 * 37, 117_649, 3u64.pow(39), 127u64.pow(9),
    // Primes with Barrett's reduction, with Shoup's, and with no kernel.
    257, 65537, 1_048_573, 998_244_353, (1 << 31) - 1,
    4_294_967_311, (1 << 61) - 1, (1 << 63) - 25,
    // Extensions that go through their prime field, with tables and without.
    131 * 131, 2_147_483_659 * 2_147_483_659, 1031 * 1031, 257 * 257 * 257,
];

/// Runs `check` on `cases` inputs from a fixed seed, and shrinks the first on which it panics.
fn for_all<T: Debug>(what: &str, cases: u32, inputs: impl Strategy<Value = T>, check: &dyn Fn(T)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        check(input);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{what}: {failure}");
    }
}

fn naive_product<F: Field>(k: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![k.zero(); a.len() + b.len() - 1];
    for (i, j) in iproduct!(0..a.len(), 0..b.len()) {
        product[i + j] = k.add(&product[i + j], &k.mul(&a[i], &b[j]));
    }
    product
}

fn greatest<W: Word>(k: &Gf<W>) -> Elem<W> {
    k.element(k.order() - 1).unwrap()
}

/// The field on each instruction set that makes a difference to its slice operations.
fn on_each_isa(k: Gf) -> Vec<Gf> {
    let with_isa = |&isa| k.with_isa(isa).unwrap();
    let mut fields: Vec<_> = Isa::available().iter().map(with_isa).collect();
    fields.dedup_by_key(|k| k.isa());
    fields
}

/// Whether a product in the field works digit by digit.
fn is_slow<W: Word>(k: &Gf<W>) -> bool {
    k.order() > 1 << 20 && k.absolute_degree() > 3 && k.characteristic() != 2
}

fn random_irreducible<F: FiniteField>(k: &F, degree: usize, rng: &mut Rng) -> Poly<F> {
    loop {
        let candidate = &random_poly(k, degree, rng) + &Poly::monomial(k, k.one(), degree);
        if candidate.is_irreducible() {
            return candidate;
        }
    }
}

#[test]
fn symbols_name_the_roots_of_x_to_the_q_minus_x() {
    for k in ORDERS.map(gf) {
        for_all(&k.to_string(), 8, 0..k.order(), &|symbol| {
            let a = k.element(symbol).unwrap();
            assert_eq!(k.symbol(a), symbol);
            assert_eq!(k.pow(&a, k.order()), a);
        });
        assert_eq!(k.element(k.order()), None);
    }
}

/// Long sums of the greatest element test the bounds of the delayed reductions. Long rows reach
/// the loops that align their stores, and that stream the right factor.
#[test]
fn long_sums_and_long_rows_are_exact() {
    fn check<W: Word>(k: Gf<W>) {
        let name = format!("{k} on {}", k.isa());
        let top = greatest(&k);
        let square = k.mul(&top, &top);

        for (rows, inner, columns) in [(7, 300, 33), (3, 300, 300), (1, 40, 2100)] {
            let mut dst = vec![top; rows * columns];
            let entries = vec![top; inner * columns];
            k.add_product(
                &mut dst,
                &entries,
                &entries,
                Shape::new(rows, inner, columns),
            );

            let expected = k.add(&top, &k.mul(&k.integer(inner as i64), &square));
            assert!(dst.iter().all(|&entry| entry == expected), "{name}");
        }

        let src = k.random_vector(2100, &mut Rng::new(3));
        for offset in 0..3 {
            let mut dst = vec![k.zero(); offset + src.len()];
            k.add_multiple(&mut dst[offset..], &top, &src);
            let expected = src.iter().map(|x| k.mul(x, &top));
            assert!(expected.eq(dst.drain(offset..)), "{name}");
        }
    }

    for k in ORDERS.map(gf).into_iter().flat_map(on_each_isa) {
        match k.width() {
            _ if k.isa() == Isa::Portable => {}
            Width::Byte => check(k.cast::<u8>().unwrap()),
            Width::Short => check(k.cast::<u16>().unwrap()),
            Width::Long => check(k),
        }
    }
}

/// The kernels run several levels of butterflies at once, where the portable path takes each alone.
#[test]
fn additive_transforms_agree_on_every_instruction_set() {
    fn check<W: Word>(k: Gf<W>, levels: u64, width: usize) {
        let data = k.random_vector(width << levels, &mut Rng::new(5));
        let transform_on = |k: Gf<W>| {
            let basis: Vec<_> = (0..levels).map(|i| k.pow(&k.generator(), i)).collect();
            let chain = Chain::additive(&k, &basis);
            chain.fft(&chain.orbit(&greatest(&k))).0
        };

        let mut expected = data.clone();
        transform_on(k.with_isa(Isa::Portable).unwrap()).apply(&mut expected, width);

        for &isa in Isa::available() {
            let transform = transform_on(k.with_isa(isa).unwrap());
            let mut values = data.clone();
            transform.apply(&mut values, width);
            assert!(values == expected, "{k} on {isa}");

            transform.inverse().unwrap().apply(&mut values, width);
            assert!(values == data, "{k} on {isa}");
        }
    }

    for (levels, width) in iproduct!([2, 4, 7, 8], [1, 8, 16, 32, 75]) {
        check(gf(256).cast::<u8>().unwrap(), levels, width);
        check(gf(4096).cast::<u16>().unwrap(), levels, width);
        check(gf(1 << 33), levels, width);
    }
}

#[test]
fn listed_rows_become_columns_and_rows_again() {
    fn check<W: Word>(k: Gf<W>, count: usize, len: usize) {
        let rows: Vec<usize> = (0..count).map(|i| i * 7 % 41).collect();
        let matrix = k.random_vector(41 * len, &mut Rng::new(6));

        let mut columns = vec![k.zero(); len * count];
        k.rows_to_columns(&mut columns, &matrix, &rows, len, [count, len]);
        let mut copy = vec![k.zero(); matrix.len()];
        k.columns_to_rows(&mut copy, &columns, &rows, len, [len, count]);

        let mut expected = vec![k.zero(); matrix.len()];
        for ((j, &row), i) in iproduct!(rows.iter().enumerate(), 0..len) {
            assert_eq!(columns[i * count + j], matrix[row * len + i]);
            expected[row * len + i] = matrix[row * len + i];
        }
        assert_eq!(copy, expected);
    }

    for (count, len) in iproduct!([0, 3, 16, 17, 40], [1, 16, 18, 75]) {
        check(gf(256).cast::<u8>().unwrap(), count, len);
        check(gf(256).cast::<u16>().unwrap(), count, len);
        check(gf(256), count, len);
    }
}

/// These lengths reach Karatsuba's method, both kinds of transform, the cutting into pieces, and
/// the sparse product.
#[test]
fn long_products_agree_with_evaluation_in_an_extension() {
    let mut rng = Rng::new(4);
    for k in ORDERS.map(gf) {
        let degree = 25 / k.order().ilog2().min(13) as usize;
        let modulus = random_irreducible(&k, degree, &mut rng);
        let residue = |coefficients: &[Elem]| &Poly::new(&k, coefficients.to_vec()) % &modulus;

        for (a_len, b_len, b_spacing) in [(1100, 1500, 1), (400, 4000, 1), (90, 300, 100)] {
            let a = k.random_vector(a_len, &mut rng);
            let mut b = k.random_vector(b_len, &mut rng);
            for run in b.chunks_mut(b_spacing) {
                run[1..].fill(k.zero());
            }

            let product = k.with_isa(Isa::Portable).unwrap().convolve(&a, &b);
            let expected = &(&residue(&a) * &residue(&b)) % &modulus;
            assert_eq!(residue(&product), expected, "{k}");

            // The transforms use the instruction set even in a field with no kernel.
            for &isa in Isa::available()[1..].iter().filter(|_| !is_slow(&k)) {
                let on_isa = k.with_isa(isa).unwrap().convolve(&a, &b);
                assert!(on_isa == product, "{k} on {isa}");
            }
        }
    }
}

/// The values are those of Frank Lübeck's table of Conway polynomials.
#[test]
fn default_moduli_are_conway_polynomials() {
    let known = [
        (16, "a^4 + a + 1"),
        (64, "a^6 + a^4 + a^3 + a + 1"),
        (256, "a^8 + a^4 + a^3 + a^2 + 1"),
        (65536, "a^16 + a^5 + a^3 + a^2 + 1"),
        (1 << 20, "a^20 + a^10 + a^9 + a^7 + a^6 + a^5 + a^4 + a + 1"),
        (7, "a + 4"),
        (9, "a^2 + 2*a + 2"),
        (49, "a^2 + 6*a + 3"),
        (361, "a^2 + 18*a + 2"),
        (729, "a^6 + 2*a^4 + a^2 + 2*a + 2"),
    ];
    for (order, modulus) in known {
        assert_eq!(gf(order).format_modulus(), modulus);
        assert_eq!(gf(order).to_string(), format!("GF({order})"));
    }

    let beyond_the_search = gf(1 << 62).to_string();
    assert!(beyond_the_search.contains("a^62 +"), "its modulus is shown");
}

#[test]
fn bad_fields_are_refused() {
    for order in [0, 1, 6, 1_000_000_007 * 998_244_353] {
        assert_eq!(Gf::new(order), Err(Error::NotPrimePower(order)));
    }
    assert_eq!(Gf::new(1 << 63), Err(Error::OrderTooLarge));

    let reducible = Err(Error::ReducibleModulus);
    assert_eq!(Gf::with_modulus(4, &[1, 0, 1]), reducible);

    let wrong_degree = Err(Error::ModulusDegree { expected: 3 });
    for modulus in [&[][..], &[1, 1, 1], &[1, 1, 0, 2], &[1, 1, 0, 1, 1]] {
        assert_eq!(Gf::with_modulus(8, modulus), wrong_degree);
    }
}

#[test]
fn a_modulus_need_not_be_primitive_monic_or_reduced() {
    let k = Gf::with_modulus(9, &[1, 0, 1]).unwrap();
    assert_eq!(k.pow(&k.generator(), 4), k.one());
    assert_eq!(Gf::with_modulus(9, &[5, 3, 2, 6]), Ok(k));
}

#[test]
fn a_modulus_is_accepted_exactly_if_it_is_irreducible() {
    let primes = proptest::sample::select(&[2u64, 3, 7, 1031][..]);
    let inputs = (primes, vec(0..1031u64, 1..=5));
    for_all("moduli", 100, inputs, &|(p, mut modulus)| {
        let order = p.pow(modulus.len() as u32);
        modulus.push(1);

        let k = gf(p);
        let polynomial = Poly::new(&k, modulus.iter().map(|&c| k.integer(c as i64)).collect());
        let is_accepted = Gf::with_modulus(order, &modulus).is_ok();
        assert_eq!(is_accepted, polynomial.is_irreducible());
    });
}

#[test]
fn an_embedding_respects_sums_and_products() {
    for (order, larger_order) in [(4, 64), (7, 49), (9, 729)] {
        let k = gf(order);
        let larger = gf(larger_order);
        let embed = k.embedding(&larger).unwrap();
        for (a, b) in iproduct!(k.elements(), k.elements().collect::<Vec<_>>()) {
            assert_eq!(embed(k.add(&a, &b)), larger.add(&embed(a), &embed(b)));
            assert_eq!(embed(k.mul(&a, &b)), larger.mul(&embed(a), &embed(b)));
        }
    }
    assert!(gf(9).embedding(&gf(27)).is_none());
    assert!(gf(2).embedding(&gf(3)).is_none());
}

#[test]
fn integers_split_into_their_primes() {
    assert_eq!(integer::prime_factors(0), [0u64; 0]);
    assert_eq!(integer::prime_factors(1), [0u64; 0]);
    assert_eq!(integer::gcd(0, 0), 0);
    assert_eq!(integer::gcd(0, 5), 5);

    // Small primes, and primes past the end of trial division.
    const PRIMES: [u64; 8] = [2, 3, 1021, 1031, 27457, 65537, 2_097_143, 4_294_967_291];
    let lists = vec(proptest::sample::select(&PRIMES[..]), 0..6);
    for_all("factors", 200, lists, &|mut primes| {
        primes.sort_unstable();
        let product = primes.iter().try_fold(1u64, |n, &p| n.checked_mul(p));
        if let Some(product) = product {
            assert_eq!(integer::prime_factors(product), primes);
        }
    });
}

#[test]
fn binomials_follow_pascal() {
    const BOUND: usize = 40;
    let dense_row = |n: i64, p: u64| {
        let mut row = [0; BOUND];
        for (k, binomial) in integer::binomials(n, BOUND, p) {
            row[k] = binomial;
        }
        row
    };

    for (p, n) in iproduct!([2, 3, 7, 101], -30..60) {
        let row = dense_row(n, p);
        let next = dense_row(n + 1, p);
        for k in 1..BOUND {
            assert_eq!(next[k], (row[k] + row[k - 1]) % p, "C({n}, {k}) mod {p}");
        }
    }
}
