use crate::gf;
use fftower_algebra::*;

#[test]
fn strassen_agrees_with_the_definition() {
    let mut rng = Rng::new(12);
    for (k, (r, m, c)) in itertools::iproduct!(
        [4, 361].map(gf),
        [(9, 9, 9), (17, 8, 31), (1, 5, 3), (4, 0, 2)]
    ) {
        let [a, b] =
            [(r, m), (m, c)].map(|(r, c)| Matrix::from_fn(&k, r, c, |_, _| k.random(&mut rng)));
        let columns = b.transposed();
        let expected = Matrix::from_fn(&k, r, c, |i, j| k.dot(a.row(i), columns.row(j)));
        assert_eq!((&a * &b, a.strassen(&b, 2)), (expected.clone(), expected));
    }
}

#[test]
fn elimination_satisfies_rank_nullity_and_multiplicativity() {
    let mut rng = Rng::new(13);
    for (k, n) in itertools::iproduct!([2, 25].map(gf), [1, 4, 37, 80]) {
        let mut random = |r, c| Matrix::from_fn(&k, r, c, |_, _| k.random(&mut rng));
        let low = &random(n, n / 2) * &random(n / 2, n + 3);
        let kernel = low.kernel();
        assert_eq!(
            (kernel.rank() + low.rank(), kernel.rank()),
            (n + 3, kernel.rows())
        );
        assert_eq!(
            &low * &kernel.transposed(),
            Matrix::zero(&k, n, kernel.rows())
        );
        let (a, b) = (random(n, n), random(n, n));
        let [x, y, xy] = [&a, &b, &(&a * &b)].map(|m| m.determinant().unwrap());
        assert_eq!(k.mul(&x, &y), xy);
        assert_eq!(
            a.inverse().map(|inverse| &inverse * &a),
            (!k.is_zero(&x)).then(|| Matrix::identity(&k, n))
        );
    }
}
