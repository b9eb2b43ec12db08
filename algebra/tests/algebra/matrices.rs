//! Matrix products against their definition, and elimination against linear algebra's theorems.

use crate::gf;
use crate::inputs::{for_all, matrix};
use fftower_algebra::{Field, Gf, Matrix};
use itertools::iproduct;

/// Sizes within one block of the elimination, and of two and three.
const SIZES: [usize; 4] = [1, 4, 37, 80];

fn product_by_definition(a: &Matrix<Gf>, b: &Matrix<Gf>) -> Matrix<Gf> {
    let k = a.field();
    let columns = b.transposed();
    Matrix::from_fn(k, a.rows(), b.columns(), |i, j| {
        k.dot(a.row(i), columns.row(j))
    })
}

#[test]
fn strassen_agrees_with_the_definition() {
    let shapes = [(9, 9, 9), (17, 8, 31), (1, 5, 3), (4, 0, 2)];

    for (k, (rows, inner, columns)) in iproduct!([4, 361].map(gf), shapes) {
        let factors = (matrix(k, rows, inner), matrix(k, inner, columns));
        for_all(1, factors, |(a, b)| {
            let expected = product_by_definition(&a, &b);
            assert_eq!(&a * &b, expected);
            assert_eq!(a.strassen(&b, 2), expected);
        });
    }
}

#[test]
fn the_kernel_has_the_dimension_that_the_rank_leaves() {
    for (k, n) in iproduct!([2, 25].map(gf), SIZES) {
        let factors = (matrix(k, n, n / 2), matrix(k, n / 2, n + 3));
        for_all(1, factors, |(tall, wide)| {
            let low_rank = &tall * &wide;
            let kernel = low_rank.kernel();

            assert_eq!(kernel.rank(), kernel.rows());
            assert_eq!(kernel.rank() + low_rank.rank(), low_rank.columns());

            let images = &low_rank * &kernel.transposed();
            assert_eq!(images, Matrix::zero(&k, n, kernel.rows()));
            assert!(low_rank.echelon().matrix().is_reduced_echelon());
        });
    }
}

#[test]
fn the_determinant_is_multiplicative_and_tells_whether_there_is_an_inverse() {
    for (k, n) in iproduct!([2, 25].map(gf), SIZES) {
        for_all(1, (matrix(k, n, n), matrix(k, n, n)), |(a, b)| {
            let of_a = a.determinant().unwrap();
            let of_b = b.determinant().unwrap();
            assert_eq!((&a * &b).determinant(), Some(k.mul(&of_a, &of_b)));

            let inverse = a.inverse();
            assert_eq!(inverse.is_none(), k.is_zero(&of_a));
            if let Some(inverse) = inverse {
                assert_eq!(&inverse * &a, Matrix::identity(&k, n));
            }
        });
    }
}

#[test]
fn the_check_of_the_echelon_form_refuses_each_fault() {
    let k = gf(7);
    let is_reduced = |entries: [i64; 6]| {
        let entries = entries.map(|n| k.integer(n)).to_vec();
        Matrix::new(&k, 2, 3, entries).is_reduced_echelon()
    };

    assert!(is_reduced([1, 5, 0, 0, 0, 1]));
    assert!(!is_reduced([2, 5, 0, 0, 0, 1]), "a pivot is not 1");
    assert!(!is_reduced([1, 5, 3, 0, 0, 1]), "an entry is above a pivot");
    assert!(!is_reduced([0, 0, 1, 1, 5, 0]), "the pivots move left");
    assert!(!is_reduced([1, 5, 0, 0, 0, 0]), "a row is 0");
}
