//! Products through GMP, and GMP as an independent check of the big numbers.

use super::{ORDERS, greatest, naive_product, random_irreducible};
use crate::gf;
use fftower_algebra::*;
use itertools::iproduct;
use rug::ops::Pow;

#[test]
fn gmp_gives_the_same_products() {
    let mut rng = Rng::new(5);
    let lengths = [(1, 1), (3, 40), (30, 40), (130, 70)];
    for (k, (a_len, b_len)) in iproduct!(ORDERS.map(gf), lengths) {
        let random = [a_len, b_len].map(|len| k.random_vector(len, &mut rng));
        let extreme = [b_len, b_len].map(|len| vec![greatest(&k); len]);

        for [a, b] in [random, extreme] {
            let expected = naive_product(&k, &a, &b);
            assert!(k.kronecker(&a, &b) == expected, "{k}");
            assert!(k.convolve(&a, &b) == expected, "{k}");
        }
    }
}

/// 1!·2!·…·(n - 1)!.
fn superfactorial(n: u32) -> rug::Integer {
    let factorials = (1..n).map(|i| rug::Integer::from(rug::Integer::factorial(i)));
    factorials.product()
}

#[test]
fn gmp_agrees_on_the_determinant_of_hilberts_matrix() {
    let k = Rationals;
    let entry = |i, j| k.div(&k.one(), &k.integer((i + j + 1) as i64));
    let determinant = Matrix::from_fn(&k, 30, 30, entry).determinant().unwrap();

    let denominator = superfactorial(60) / superfactorial(30).pow(4);
    assert_eq!(k.format(&determinant), format!("1/{denominator}"));
}

#[test]
fn gmp_agrees_on_the_order_of_a_large_field() {
    let base = gf((1 << 61) - 1);
    let modulus = random_irreducible(&base, 7, &mut Rng::new(6));

    let trivial = Extension::trivial(&base);
    let lifted = modulus.map(&trivial, |&c| c.into());
    let field = trivial.adjoin(&lifted).unwrap();

    let expected = rug::Integer::from(base.order()).pow(7);
    assert_eq!(field.cardinality().to_string(), expected.to_string());
}
