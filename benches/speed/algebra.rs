//! The measurements behind the thresholds of `fftower-algebra`.

use crate::measure::{seconds, show};
use fftower::algebra::{
    Field, FiniteField, Gf, Interpolation, Matrix, Poly, PolyMatrix, Rng, Solver, Weights, Width,
    Word,
};
use itertools::Itertools;

pub(crate) fn random_matrix<W: Word>(
    k: &Gf<W>,
    rows: usize,
    columns: usize,
    terms: usize,
) -> PolyMatrix<Gf<W>> {
    PolyMatrix::new(
        k,
        rows,
        columns,
        k.random_vector(rows * columns * terms, &mut Rng::new(1)),
    )
}

/// The basis [[I, R], [0, (x^degree - x)·I]] of a key equation's solutions.
pub(crate) fn key_equation<W: Word>(k: &Gf<W>, size: usize, degree: usize) -> PolyMatrix<Gf<W>> {
    let (half, random) = (size / 2, random_matrix(k, size, size, degree));
    PolyMatrix::from_fn(k, size, size, |i, j| match (i < half, j < half) {
        (true, false) => random.entry(i, j),
        _ if i != j => Poly::zero(k),
        (true, _) => Poly::one(k),
        _ => &Poly::x(k).pow(degree as u64) - &Poly::x(k),
    })
}

pub(crate) fn product_seconds(k: &Gf, len: usize) -> f64 {
    fn time<W: Word>(k: Gf<W>, len: usize) -> f64 {
        let [a, b] = [1, 2].map(|seed| k.random_vector(len, &mut Rng::new(seed)));
        seconds(|| k.convolve(&a, &b))
    }
    match k.width() {
        Width::Byte => time(k.cast::<u8>().unwrap(), len),
        Width::Short => time(k.cast::<u16>().unwrap(), len),
        _ => time(*k, len),
    }
}

const ORDERS: [u64; 8] = [
    256,
    65536,
    49,
    243,
    65537,
    (1 << 31) - 1,
    (1 << 61) - 1,
    1 << 32,
];

/// A threshold in the wrong place shows as a jump, up or down, from one length to the next.
pub(crate) fn products() {
    for order in ORDERS {
        let times = (6..=14).map(|log| show(product_seconds(&Gf::new(order).unwrap(), 1 << log)));
        println!("GF({order}), lengths 64, 128, … | {}", times.format(" | "));
    }
}

pub(crate) fn matrices() {
    for order in [256, 361] {
        let k = Gf::new(order).unwrap().cast::<u16>().unwrap();
        let ratios = [256, 512, 1024, 2048].map(|n| {
            let a = Matrix::new(&k, n, n, k.random_vector(n * n, &mut Rng::new(1)));
            let [plain, step] =
                [usize::MAX, n].map(|threshold| seconds(|| a.strassen(&a, threshold)));
            format!("{n}: {}, {:.2}x", show(plain), plain / step)
        });
        println!(
            "GF({order}), the gain from one Strassen step | {}",
            ratios.join(" | ")
        );
    }
}

pub(crate) fn solvers() {
    let k = Gf::new(65536).unwrap().cast::<u16>().unwrap();
    let row = |name: String, time: &dyn Fn(Solver) -> f64| {
        let solvers = [
            Solver::Auto,
            Solver::MuldersStorjohann,
            Solver::Alekhnovich,
            Solver::OrderBasis,
        ];
        println!(
            "{name} | {}",
            solvers
                .map(|solver| format!("{solver:?} {}", show(time(solver))))
                .join(" | ")
        );
    };
    for (size, degree) in [
        (2, 2048),
        (2, 32768),
        (8, 512),
        (8, 2048),
        (8, 8192),
        (32, 128),
        (32, 512),
    ] {
        let (basis, weights) = (
            key_equation(&k, size, degree),
            Weights::shift(vec![0; size]),
        );
        row(format!("{size} rows of degree {degree}"), &|solver| {
            seconds(|| basis.weak_popov(&weights, solver))
        });
    }
    for (size, points) in [(2, 256), (2, 4096), (8, 16), (8, 512), (32, 256)] {
        let (mut problem, mut rng) = (Interpolation::new(&k, size), Rng::new(1));
        for point in k.elements().take(points) {
            problem.require(
                point,
                1,
                PolyMatrix::new(
                    &k,
                    size,
                    size / 2,
                    k.random_vector(size * size / 2, &mut rng),
                ),
            );
        }
        let weights = Weights::shift(vec![0; size]);
        row(format!("{size} rows at {points} points"), &|solver| {
            seconds(|| problem.basis(&weights, solver))
        });
    }
}

#[cfg(not(feature = "gmp"))]
pub(crate) fn kronecker() {
    println!("needs `--features gmp`");
}

/// The lengths 23 and 65 lie just outside the range in which GMP is chosen for large primes.
#[cfg(feature = "gmp")]
pub(crate) fn kronecker() {
    for order in ORDERS {
        let k = Gf::new(order).unwrap();
        let ratios = [16, 23, 65, 256, 4096, 65536].map(|len| {
            let [a, b] = [1, 2].map(|seed| k.random_vector(len, &mut Rng::new(seed)));
            format!(
                "{len}: {:.2}x",
                product_seconds(&k, len) / seconds(|| k.kronecker(&a, &b))
            )
        });
        println!(
            "GF({order}), the gain from GMP over the chosen method | {}",
            ratios.join(" | ")
        );
    }
}
