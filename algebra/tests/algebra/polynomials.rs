use crate::{gf, random_poly};
use fftower_algebra::*;
use itertools::Itertools;

#[test]
fn division_and_gcd_satisfy_their_identities() {
    let mut rng = Rng::new(5);
    for (k, len) in itertools::iproduct!([2, 49, 65537].map(gf), [1, 7, 90, 700, 2600]) {
        let [common, a, b] = [len / 3 + 1, 2 * len, len]
            .map(|len| &random_poly(&k, len, &mut rng) + &Poly::x(&k).shifted(len));
        let (a, b) = (&a * &common, &b * &common);
        let (quotient, rest) = a.div_rem(&b);
        assert!(rest.len() < b.len() && &(&quotient * &b) + &rest == a);
        let [gcd, u, v] = a.extended_gcd(&b);
        assert_eq!(&(&u * &a) + &(&v * &b), gcd);
        assert!((&a % &gcd).is_zero() && (&b % &gcd).is_zero() && gcd == a.gcd(&b));
    }
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    let mut rng = Rng::new(6);
    for (k, _) in itertools::iproduct!([2, 3, 4, 9, 256, 65537].map(gf), 0..8) {
        let f = [(40, 1), (4, 2), (4, 3), (3, 4)]
            .iter()
            .fold(Poly::one(&k), |f, &(len, n)| {
                &f * &(&random_poly(&k, len, &mut rng) + &Poly::x(&k).shifted(len)).pow(n)
            });
        let factors = f.factor();
        assert_eq!(
            factors
                .iter()
                .fold(Poly::one(&k), |f, (g, n)| &f * &g.pow(*n as u64)),
            f
        );
        assert!(
            factors.iter().all(|(g, _)| g.is_irreducible())
                && factors.is_sorted_by(|a, b| a.0 < b.0)
        );
        assert_eq!(
            f.roots(),
            k.elements()
                .filter(|x| k.is_zero(&f.evaluate(x)))
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn irreducibles_are_as_many_as_gauss_counts() {
    let k = gf(3);
    let monic = |n: u64| {
        Poly::new(
            &k,
            (0..6)
                .map(|i| k.integer((n / 3u64.pow(i)) as i64))
                .chain([k.one()])
                .collect(),
        )
    };
    assert_eq!(
        (0..729).filter(|&n| monic(n).is_irreducible()).count(),
        (729 - 27 - 9 + 3) / 6
    );
}

#[test]
fn multipoint_evaluation_is_horner_and_interpolation_undoes_it() {
    let (k, mut rng) = (gf(1024), Rng::new(7));
    for (n, width) in [(1, 1), (5, 3), (77, 40), (600, 1)] {
        let points = Multipoint::new(&k, k.elements().skip(3).take(n).collect());
        let coefficients = Matrix::from_fn(&k, n, width, |_, _| k.random(&mut rng));
        let columns = coefficients.transposed();
        let values = points.evaluate(&coefficients);
        assert_eq!(
            values,
            Matrix::from_fn(&k, n, width, |i, j| Poly::new(&k, columns.row(j).to_vec())
                .evaluate(&points.points()[i]))
        );
        assert_eq!(points.interpolate(&values), coefficients);
    }
}

#[test]
fn the_fft_on_every_fibre_is_horner() {
    let mut rng = Rng::new(8);
    // The additive part and the order of the multiplicative part.
    for (order, symbols, power) in [
        (64, &[1, 2, 8, 16][..], 1),
        (64, &[], 21),
        (81, &[3, 9], 2),
        (16, &[1, 6], 3),
        (25, &[], 12),
    ] {
        let k = gf(order);
        let basis: Vec<_> = symbols
            .iter()
            .map(|&symbol| k.element(symbol).unwrap())
            .collect();
        let chain = Chain::additive(&k, &basis).with_rotations(
            k.one(),
            k.root_of_unity(power as u64).unwrap(),
            power,
        );
        let top = chain.polynomials().pop().unwrap();
        for point in k.elements() {
            let factors = (&top - &Poly::new(&k, vec![chain.evaluate(&point)])).factor();
            let fibre: Vec<_> = factors
                .iter()
                .flat_map(|(f, n)| vec![k.neg(&f.coefficient(0)); *n])
                .collect();
            assert!(
                chain
                    .orbit(&point)
                    .into_iter()
                    .sorted()
                    .eq(fibre.iter().copied().sorted())
            );
            let (fft, order) = chain.fft(&fibre);
            let coefficients = k.random_vector(fibre.len() - 1, &mut rng);
            let mut data = coefficients.clone();
            chain.change_of_basis(data.len()).apply(&mut data, 1);
            data.push(k.zero());
            let before = data.clone();
            assert_eq!(
                k.dot(&data, &chain.basis_values(&point)),
                Poly::new(&k, coefficients.clone()).evaluate(&point)
            );
            fft.apply(&mut data, 1);
            assert_eq!(
                data,
                order
                    .iter()
                    .map(|&i| Poly::new(&k, coefficients.clone()).evaluate(&fibre[i]))
                    .collect::<Vec<_>>()
            );
            assert_eq!(fft.inverse().is_some(), factors.len() == fibre.len());
            if let Some(inverse) = fft.inverse() {
                inverse.apply(&mut data, 1);
                assert_eq!(data, before);
            }
        }
    }
}
