//! Division, gcds and factors against the identities that define them, and the fast ways to
//! evaluate a polynomial against Horner's rule.

use crate::gf;
use crate::inputs::{elements, for_all, matrix, monic_poly};
use fftower_algebra::{Chain, Elem, Field, Gf, Matrix, Multipoint, Poly};
use itertools::iproduct;

#[test]
fn division_and_gcd_satisfy_their_identities() {
    // The last two lengths reach Newton's iteration and the half-gcd.
    for (k, n) in iproduct!([2, 49, 65537].map(gf), [1, 7, 90, 700, 2600]) {
        let inputs = [n / 3 + 2, 2 * n + 1, n + 1].map(|degree| monic_poly(k, degree));
        for_all(1, inputs, |[common, a, b]| {
            let a = &a * &common;
            let b = &b * &common;

            let (quotient, remainder) = a.div_rem(&b);
            assert!(remainder.degree() < b.degree());
            assert_eq!(&(&quotient * &b) + &remainder, a);

            // A common divisor that is a combination of both is the greatest.
            let [gcd, u, v] = a.extended_gcd(&b);
            assert!((&a % &gcd).is_zero());
            assert!((&b % &gcd).is_zero());
            assert_eq!(&(&u * &a) + &(&v * &b), gcd);
            assert_eq!(a.gcd(&b), gcd);
        });
    }
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    for k in [2, 3, 4, 9, 256, 65537].map(gf) {
        // Finding the roots by trying every element is the dear part in the largest field.
        let cases = if k.order() > 256 { 3 } else { 8 };

        let parts = [41, 5, 5, 4].map(|degree| monic_poly(k, degree));
        for_all(cases, parts, |[a, b, c, d]| {
            let f = &(&a * &b.pow(2)) * &(&c.pow(3) * &d.pow(4));
            let factors = f.factor();

            let mut product = Poly::one(&k);
            for (factor, multiplicity) in &factors {
                assert!(factor.is_irreducible());
                product = &product * &factor.pow(*multiplicity as u64);
            }
            assert_eq!(product, f);
            assert!(factors.is_sorted_by(|(g, _), (h, _)| g < h));

            let zeros = k.elements().filter(|x| k.is_zero(&f.evaluate(x)));
            assert_eq!(f.roots(), zeros.collect::<Vec<_>>());
        });
    }
}

#[test]
fn irreducible_sextics_are_as_many_as_gauss_counts() {
    let k = gf(3);

    let mut irreducibles = 0;
    for n in 729..2 * 729 {
        // The digits of n in base 3, of which the seventh is 1.
        let digits = (0..7).map(|i| k.integer(n / 3i64.pow(i)));
        if Poly::new(&k, digits.collect()).is_irreducible() {
            irreducibles += 1;
        }
    }
    assert_eq!(irreducibles, (729 - 27 - 9 + 3) / 6);
}

#[test]
fn multipoint_evaluation_is_horner_and_interpolation_undoes_it() {
    let k = gf(1024);

    // The last batch goes through the tree, and the others through matrices.
    for (n, width) in [(1, 1), (5, 3), (77, 40), (600, 1)] {
        let points = Multipoint::new(&k, k.elements().skip(3).take(n).collect());
        for_all(1, matrix(k, n, width), |coefficients| {
            let columns = coefficients.transposed();
            let by_horner = Matrix::from_fn(&k, n, width, |i, j| {
                Poly::new(&k, columns.row(j).to_vec()).evaluate(&points.points()[i])
            });

            assert_eq!(points.evaluate(&coefficients), by_horner);
            assert_eq!(points.interpolate(&by_horner), coefficients);
        });
    }
}

/// The chain of the translations by the span of some symbols, and of rotations about 1.
fn chain(k: Gf, translations: &[u64], rotations: usize) -> Chain<Gf> {
    let basis: Vec<Elem> = translations
        .iter()
        .map(|&s| k.element(s).unwrap())
        .collect();
    let root = k.root_of_unity(rotations as u64).unwrap();
    Chain::additive(&k, &basis).with_rotations(k.one(), root, rotations)
}

/// The fibre of the chain's top invariant through a point, with multiplicities, by factoring.
fn fibre_through(k: Gf, chain: &Chain<Gf>, point: &Elem) -> Vec<Elem> {
    let top = chain.polynomials().pop().unwrap();
    let equation = &top - &Poly::constant(&k, chain.evaluate(point));

    let mut fibre = Vec::new();
    for (linear, multiplicity) in equation.factor() {
        fibre.extend(vec![k.neg(&linear.coefficient(0)); multiplicity]);
    }
    fibre
}

fn sorted(mut points: Vec<Elem>) -> Vec<Elem> {
    points.sort();
    points
}

fn check_fft_on_fibre(k: Gf, chain: &Chain<Gf>, point: &Elem, coefficients: &[Elem]) {
    let f = Poly::new(&k, coefficients.to_vec());
    let fibre = fibre_through(k, chain, point);
    assert_eq!(sorted(chain.orbit(point)), sorted(fibre.clone()));

    let mut in_chain_basis = coefficients.to_vec();
    let change = chain.change_of_basis(coefficients.len());
    change.apply(&mut in_chain_basis, 1);
    in_chain_basis.resize(fibre.len(), k.zero());
    let basis_values = chain.basis_values(point);
    assert_eq!(k.dot(&in_chain_basis, &basis_values), f.evaluate(point));

    let (fft, order) = chain.fft(&fibre);
    let mut data = in_chain_basis.clone();
    fft.apply(&mut data, 1);
    let by_horner: Vec<Elem> = order.iter().map(|&i| f.evaluate(&fibre[i])).collect();
    assert_eq!(data, by_horner);

    let points_are_distinct = sorted(fibre).is_sorted_by(|a, b| a < b);
    let inverse = fft.inverse();
    assert_eq!(inverse.is_some(), points_are_distinct);
    if let Some(inverse) = inverse {
        inverse.apply(&mut data, 1);
        assert_eq!(data, in_chain_basis);
    }
}

#[test]
fn the_fft_on_every_fibre_is_horner() {
    // The order of the field, a basis of the translations, and the number of rotations.
    let groups: [(u64, &[u64], usize); 5] = [
        (64, &[1, 2, 8, 16], 1),
        (64, &[], 21),
        (81, &[3, 9], 2),
        (16, &[1, 6], 3),
        (25, &[], 12),
    ];

    for (order, translations, rotations) in groups {
        let k = gf(order);
        let chain = chain(k, translations, rotations);

        // One coefficient short, so that the last block of the change of basis is incomplete.
        for_all(2, elements(k, chain.degree() - 1), |coefficients| {
            for point in k.elements() {
                check_fft_on_fibre(k, &chain, &point, &coefficients);
            }
        });
    }
}
