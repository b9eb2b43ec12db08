//! The measurements behind the thresholds of `fftower-algebra`.

use crate::measure::{print_row, seconds, show};
use fftower::algebra::{
    Elem, Field, FiniteField, Gf, Interpolation, Isa, Matrix, Poly, PolyMatrix, Rng, Shape, Solver,
    Weights, Width, Word,
};

/// One field for each way to multiply slices. The first is the one that the others are compared
/// with.
const ORDERS: [u64; 18] = [
    101,
    256,
    65536,
    1 << 32,
    1 << 62,
    49,
    125,
    81,
    729,
    6561,
    15625,
    59049,
    117_649,
    3u64.pow(20),
    1031 * 1031,
    65537,
    (1 << 31) - 1,
    (1 << 61) - 1,
];

const SOLVERS: [Solver; 4] = [
    Solver::Auto,
    Solver::MuldersStorjohann,
    Solver::Alekhnovich,
    Solver::OrderBasis,
];

/// Two vectors, the same on every run.
pub(crate) fn random_pair<W: Word>(k: &Gf<W>, len: usize) -> [Vec<Elem<W>>; 2] {
    [1, 2].map(|seed| k.random_vector(len, &mut Rng::new(seed)))
}

pub(crate) fn random_matrix<W: Word>(
    k: &Gf<W>,
    rows: usize,
    columns: usize,
    terms: usize,
) -> PolyMatrix<Gf<W>> {
    let coefficients = k.random_vector(rows * columns * terms, &mut Rng::new(1));
    PolyMatrix::new(k, rows, columns, coefficients)
}

/// The basis [[I, R], [0, (x^degree - x)·I]] of a key equation's solutions.
pub(crate) fn key_equation<W: Word>(k: &Gf<W>, size: usize, degree: usize) -> PolyMatrix<Gf<W>> {
    let half = size / 2;
    let random = random_matrix(k, size, size, degree);
    let modulus = &Poly::x(k).pow(degree as u64) - &Poly::x(k);

    PolyMatrix::from_fn(k, size, size, |i, j| {
        if i < half && j >= half {
            random.entry(i, j)
        } else if i != j {
            Poly::zero(k)
        } else if i < half {
            Poly::one(k)
        } else {
            modulus.clone()
        }
    })
}

pub(crate) fn no_shift(columns: usize) -> Weights {
    Weights::shift(vec![0; columns])
}

/// The time of a product of two polynomials of this length, in the field's narrowest word.
pub(crate) fn product_seconds(k: &Gf, len: usize) -> f64 {
    fn in_word<W: Word>(k: &Gf, len: usize) -> f64 {
        let k = k.cast::<W>().unwrap();
        let [a, b] = random_pair(&k, len);
        seconds(|| k.convolve(&a, &b))
    }

    match k.width() {
        Width::Byte => in_word::<u8>(k, len),
        Width::Short => in_word::<u16>(k, len),
        Width::Long => in_word::<u64>(k, len),
    }
}

/// Nanoseconds for one product of elements within each slice operation.
struct SliceTimes {
    short_multiple: f64,
    long_multiple: f64,
    matrix_product: f64,
}

impl SliceTimes {
    /// In the field's narrowest word.
    fn of(k: &Gf) -> Self {
        match k.width() {
            Width::Byte => Self::in_word::<u8>(k),
            Width::Short => Self::in_word::<u16>(k),
            Width::Long => Self::in_word::<u64>(k),
        }
    }

    fn in_word<W: Word>(k: &Gf) -> Self {
        const ROWS: usize = 32;
        const TERMS: usize = 64;
        const COLUMNS: usize = 256;

        let k = k.cast::<W>().unwrap();
        let [left, right] = random_pair(&k, TERMS * COLUMNS);
        let mut sum = left.clone();

        let mut multiples = |len: usize| {
            let time = seconds(|| {
                for factor in &left[..TERMS] {
                    k.add_multiple(&mut sum, factor, &right[..len]);
                }
            });
            1e9 * time / (TERMS * len) as f64
        };
        let short_multiple = multiples(50);
        let long_multiple = multiples(2000);

        let shape = Shape::new(ROWS, TERMS, COLUMNS);
        let time = seconds(|| k.add_product(&mut sum, &left, &right, shape));
        Self {
            short_multiple,
            long_multiple,
            matrix_product: 1e9 * time / (ROWS * TERMS * COLUMNS) as f64,
        }
    }
}

/// The time of one product in each kind of field, beside GF(101) and beside `portable`.
pub(crate) fn fields() {
    let reference = SliceTimes::of(&Gf::new(ORDERS[0]).unwrap());

    for order in ORDERS {
        let k = Gf::new(order).unwrap();
        let times = SliceTimes::of(&k);
        let portable = SliceTimes::of(&k.with_isa(Isa::Portable).unwrap());

        let cell = |name: &str, pick: fn(&SliceTimes) -> f64| {
            let time = pick(&times);
            let cost = time / pick(&reference);
            let gain = pick(&portable) / time;
            format!("{name} {time:.3} ns, {cost:.1} of GF(101), {gain:.1}x portable")
        };
        let cells = [
            cell("multiple of 50", |times| times.short_multiple),
            cell("of 2000", |times| times.long_multiple),
            cell("matrix product", |times| times.matrix_product),
        ];
        print_row(&format!("GF({order})"), &cells);
    }
}

/// A threshold in the wrong place shows as a jump, up or down, from one length to the next.
pub(crate) fn products() {
    for order in ORDERS {
        let k = Gf::new(order).unwrap();

        let mut cells = Vec::new();
        for log in 6..=14 {
            cells.push(show(product_seconds(&k, 1 << log)));
        }
        print_row(&format!("GF({order}), lengths 64, 128, …"), &cells);
    }
}

pub(crate) fn matrices() {
    for order in [256, 361] {
        let k = Gf::new(order).unwrap().cast::<u16>().unwrap();

        let mut cells = Vec::new();
        for n in [256, 512, 1024, 2048] {
            let a = Matrix::new(&k, n, n, k.random_vector(n * n, &mut Rng::new(1)));
            let plain = seconds(|| a.strassen(&a, usize::MAX));
            let one_step = seconds(|| a.strassen(&a, n));
            cells.push(format!("{n}: {}, {:.2}x", show(plain), plain / one_step));
        }

        let name = format!("GF({order}), the gain from one Strassen step");
        print_row(&name, &cells);
    }
}

pub(crate) fn solvers() {
    let k = Gf::new(65536).unwrap().cast::<u16>().unwrap();

    #[rustfmt::skip]
    let matrices = [(2, 2048), (2, 32768), (8, 512), (8, 2048), (8, 8192), (32, 128), (32, 512)];
    for (size, degree) in matrices {
        let basis = key_equation(&k, size, degree);
        let weights = no_shift(size);

        let name = format!("{size} rows of degree {degree}");
        compare_solvers(&name, |solver| basis.weak_popov(&weights, solver));
    }

    for (size, points) in [(2, 256), (2, 4096), (8, 16), (8, 512), (32, 256)] {
        let module = random_interpolation(&k, size, points);
        let weights = no_shift(size);

        let name = format!("{size} rows at {points} points");
        compare_solvers(&name, |solver| module.basis(&weights, solver));
    }
}

/// At each point, half as many random linear conditions as the rank.
fn random_interpolation(k: &Gf<u16>, rank: usize, points: usize) -> Interpolation<Gf<u16>> {
    let mut rng = Rng::new(1);
    let columns = rank / 2;

    let mut module = Interpolation::new(k, rank);
    for point in k.elements().take(points) {
        let entries = k.random_vector(rank * columns, &mut rng);
        module.require(point, 1, PolyMatrix::new(k, rank, columns, entries));
    }
    module
}

fn compare_solvers(name: &str, solve: impl Fn(Solver) -> PolyMatrix<Gf<u16>>) {
    let mut cells = Vec::new();
    for solver in SOLVERS {
        cells.push(format!("{solver:?} {}", show(seconds(|| solve(solver)))));
    }
    print_row(name, &cells);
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

        let mut cells = Vec::new();
        for len in [16, 23, 65, 256, 4096, 65536] {
            let [a, b] = random_pair(&k, len);
            let chosen = product_seconds(&k, len);
            let by_gmp = seconds(|| k.kronecker(&a, &b));
            cells.push(format!("{len}: {:.2}x", chosen / by_gmp));
        }

        let name = format!("GF({order}), the gain from GMP over the chosen method");
        print_row(&name, &cells);
    }
}
