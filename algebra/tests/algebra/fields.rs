use crate::gf;
use fftower_algebra::*;

/// One field for each representation and each family of kernels, with its edge cases.
const ORDERS: [u64; 34] = [
    2,
    4,
    256,
    512,
    4096,
    65536,
    1 << 17,
    1 << 33,
    1 << 62,
    3,
    251,
    9,
    49,
    361,
    127 * 127,
    131 * 131,
    27,
    31 * 31 * 31,
    81,
    13 * 13 * 13 * 13,
    243,
    16807,
    729,
    257,
    65537,
    1_048_573,
    998_244_353,
    (1 << 31) - 1,
    4_294_967_311,
    (1 << 61) - 1,
    (1 << 63) - 25,
    3u64.pow(39),
    2_147_483_659 * 2_147_483_659,
    1031 * 1031,
];

fn check_laws<F: Field>(k: &F, mut random: impl FnMut() -> F::Elem) {
    for _ in 0..40 {
        let (a, b, c) = (random(), random(), random());
        assert_eq!(
            k.mul(&k.mul(&a, &b), &c),
            k.mul(&a, &k.mul(&c, &b)),
            "{k:?}"
        );
        assert_eq!(
            k.mul(&k.add(&a, &b), &c),
            k.add(&k.mul(&c, &b), &k.mul(&a, &c)),
            "{k:?}"
        );
        assert_eq!(k.sub(&k.add(&a, &b), &b), a, "{k:?}");
        assert_eq!(
            k.inv(&a).map(|inverse| k.mul(&inverse, &a)),
            (!k.is_zero(&a)).then(|| k.one()),
            "{k:?}"
        );
        let mut inverses = [a.clone(), k.zero(), b.clone()];
        k.invert_slice(&mut inverses);
        k.mul_slice(&mut inverses, &[a.clone(), c.clone(), b.clone()]);
        assert_eq!(
            inverses,
            [&a, &k.zero(), &b].map(|x| k.integer((!k.is_zero(x)).into())),
            "{k:?}"
        );
        assert_eq!(k.pow(&a, 3), k.mul(&a, &k.mul(&a, &a)), "{k:?}");
    }
}

#[test]
fn every_field_obeys_the_laws() {
    let mut rng = Rng::new(1);
    for k in ORDERS.map(gf) {
        check_laws(&k, || k.random(&mut rng));
        let a = k.random(&mut rng);
        assert_eq!(k.pow(&a, k.order()), a);
        assert_eq!(k.element(k.symbol(a)), Some(a));
    }
    let mut integer = || Rationals.integer(rng.below(99) as i64 - 49);
    check_laws(&Rationals, || {
        Rationals.mul(&integer(), &Rationals.inv(&integer()).unwrap_or_default())
    });
    let functions = RationalFunctions(gf(5));
    let mut poly = || crate::random_poly(&gf(5), 4, &mut rng);
    check_laws(&functions, || {
        RationalFunction::new(&poly(), &poly()).unwrap_or_else(|| functions.zero())
    });
}

#[test]
fn nested_extensions_are_fields_of_the_right_order() {
    let mut rng = Rng::new(2);
    let mut k = Extension::trivial(&gf(9));
    for degree in [3, 2, 2] {
        let random =
            || &crate::random_poly(&k, degree, &mut rng) + &Poly::monomial(&k, k.one(), degree);
        k = std::iter::repeat_with(random)
            .find_map(|modulus| k.adjoin(&modulus).ok())
            .unwrap();
        check_laws(&k, || k.random(&mut rng));
        let a = k.random(&mut rng);
        assert_eq!(k.pow(&a, 9u64.pow(k.degree() as u32)), a);
    }
    assert_eq!(k.degree(), 12);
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
    assert!(
        gf(1 << 62).to_string().contains("a^62 +"),
        "another modulus is printed"
    );
}

#[test]
fn bad_fields_are_refused() {
    for order in [0, 1, 6, 1_000_000_007 * 998_244_353] {
        assert_eq!(Gf::new(order), Err(Error::NotPrimePower(order)));
    }
    assert_eq!(Gf::new(1 << 63), Err(Error::OrderTooLarge));
    assert_eq!(
        Gf::with_modulus(4, &[1, 0, 1]),
        Err(Error::ReducibleModulus)
    );
    assert_eq!(
        Gf::with_modulus(8, &[1, 1, 1]),
        Err(Error::ModulusDegree { expected: 3 })
    );
    let imprimitive = Gf::with_modulus(9, &[1, 0, 1]).unwrap();
    assert_eq!(
        imprimitive.pow(&imprimitive.generator(), 4),
        imprimitive.one()
    );
}

/// The results of every slice operation, on lengths that reach each loop's tail.
fn slice_results<W: Word>(k: Gf<W>) -> Vec<Vec<Elem>> {
    let (mut rng, mut results) = (Rng::new(3), Vec::new());
    for len in [1, 5, 8, 16, 33, 64, 131, 300] {
        let mut vector = |count: usize| match len {
            // The greatest element everywhere tests the bounds of the delayed reduction.
            33 => vec![k.element(k.order() - 1).unwrap(); count],
            _ => k.random_vector(count, &mut rng),
        };
        let inner = if len == 33 { 300 } else { 9 };
        let (mut dst, left, right) = (vector(7 * len), vector(7 * inner), vector(inner * len));
        k.add_multiple(&mut dst, &left[0], &right[..len]);
        k.sub_slice(&mut dst[len..], &right[..len]);
        k.add_product(&mut dst, &left, &right, Shape::new(7, inner, len));
        let kinds = [
            RowOpKind::AddMultiple,
            RowOpKind::Butterfly,
            RowOpKind::InverseButterfly,
            RowOpKind::Scale,
        ];
        let ops: Vec<_> = kinds
            .iter()
            .zip(&left)
            .map(|(&kind, &c)| RowOp::new(kind, 4, 1, 2, c))
            .collect();
        k.apply_row_ops(&mut dst, len, &ops);
        let transposed = Matrix::new(&k, inner, len, right.clone())
            .transposed()
            .into_entries();
        results.extend(
            [k.convolve(&dst[..len], &right[..2 * len]), dst, transposed]
                .map(|v| Elem::cast_all(&v)),
        );
    }
    results
}

#[test]
fn every_instruction_set_and_word_agrees_with_the_portable_path() {
    for k in ORDERS.map(gf).into_iter().filter(|k| k.order() < 1 << 32) {
        let expected = slice_results(k.with_isa(Isa::Portable).unwrap());
        for k in Isa::available().iter().map(|&isa| k.with_isa(isa).unwrap()) {
            let results = [
                k.cast::<u8>().map(slice_results),
                k.cast::<u16>().map(slice_results),
                Some(slice_results(k)),
            ];
            assert!(
                results.iter().flatten().all(|results| *results == expected),
                "{k} on {}",
                k.isa()
            );
        }
    }
}

#[test]
fn long_products_agree_with_evaluation_in_an_extension() {
    let mut rng = Rng::new(4);
    for (k, &isa) in itertools::iproduct!(ORDERS.map(gf), Isa::available()) {
        let (k, base) = (k.with_isa(isa).unwrap(), k);
        if k.order() > 1 << 32 && k.absolute_degree() > 2 && isa != Isa::Portable {
            continue;
        }
        let random =
            || crate::random_poly(&base, 26 / k.order().ilog2().min(13) as usize, &mut rng);
        let modulus = std::iter::repeat_with(random)
            .find(Poly::is_irreducible)
            .unwrap();
        for (m, n) in [(1100, 1500), (400, 4000), (90, 300)] {
            let (a, mut b) = (k.random_vector(m, &mut rng), k.random_vector(n, &mut rng));
            if m < 100 {
                b.chunks_mut(100).for_each(|run| run[1..].fill(k.zero()));
            }
            let [a, b, product] =
                [&a, &b, &k.convolve(&a, &b)].map(|v| &Poly::new(&base, v.clone()) % &modulus);
            assert_eq!(&(&a * &b) % &modulus, product, "{k} on {isa}");
        }
    }
}

#[test]
fn binomials_follow_pascal() {
    for (p, n) in itertools::iproduct!([2, 3, 7, 101], -30..60) {
        let at = |n: i64, k: usize| {
            integer::binomials(n, 40, p)
                .iter()
                .find(|pair| pair.0 == k)
                .map_or(0, |pair| pair.1)
        };
        assert!(
            (1..40).all(|k| at(n + 1, k) == (at(n, k) + at(n, k - 1)) % p),
            "C({n}, ·) mod {p}"
        );
    }
}

#[cfg(feature = "gmp")]
#[test]
fn gmp_gives_the_same_products() {
    let mut rng = Rng::new(5);
    for (k, (m, n)) in itertools::iproduct!(ORDERS.map(gf), [(1, 1), (3, 40), (30, 40), (130, 70)])
    {
        let largest = vec![k.element(k.order() - 1).unwrap(); n];
        for (a, b) in [
            (k.random_vector(m, &mut rng), k.random_vector(n, &mut rng)),
            (largest.clone(), largest),
        ] {
            let mut expected = vec![k.zero(); a.len() + b.len() - 1];
            a.iter()
                .enumerate()
                .for_each(|(i, c)| k.add_multiple(&mut expected[i..], c, &b));
            assert!(
                k.kronecker(&a, &b) == expected && k.convolve(&a, &b) == expected,
                "{k}"
            );
        }
    }
}

#[cfg(feature = "gmp")]
#[test]
fn gmp_agrees_on_large_fractions_and_field_orders() {
    use fftower_algebra::Rationals;
    use rug::{Integer, ops::Pow};
    // The determinant of Hilbert's matrix is c(n)⁴ / c(2n), with c(n) = 1!·2!·…·(n - 1)!.
    let c = |n: u32| {
        (1..n)
            .map(|i| Integer::from(Integer::factorial(i)))
            .product::<Integer>()
    };
    let k = Rationals;
    let hilbert = Matrix::from_fn(&k, 30, 30, |i, j| {
        k.div(&k.one(), &k.integer((i + j + 1) as i64))
    });
    assert_eq!(
        k.format(&hilbert.determinant().unwrap()),
        format!("1/{}", c(60) / c(30).pow(4))
    );
    let base = gf((1 << 61) - 1);
    let mut rng = Rng::new(6);
    let modulus =
        std::iter::repeat_with(|| Poly::new(&base, base.random_vector(8, &mut rng)).monic())
            .find(Poly::is_irreducible)
            .unwrap();
    let trivial = Extension::trivial(&base);
    let field = trivial
        .adjoin(&modulus.map(&trivial, |c| trivial.element(&[*c])))
        .unwrap();
    assert_eq!(
        field.cardinality().to_string(),
        Integer::from(base.order()).pow(7).to_string()
    );
}
