use crate::{gf, random_poly};
use fftower_algebra::*;

const SOLVERS: [Solver; 5] = [
    Solver::Auto,
    Solver::MuldersStorjohann,
    Solver::Alekhnovich,
    Solver::DemandDriven,
    Solver::OrderBasis,
];

fn random_matrix(k: &Gf, rows: usize, columns: usize, len: usize, rng: &mut Rng) -> PolyMatrix<Gf> {
    PolyMatrix::from_fn(k, rows, columns, |_, _| {
        random_poly(k, len - rng.below(2) as usize, rng)
    })
}

fn random_weights(columns: usize, rng: &mut Rng) -> Weights {
    let spread = [1, 12, 90, 1 << 40][rng.below(4) as usize];
    Weights::new(
        1 + rng.below(5) as usize,
        (0..columns).map(|_| rng.below(spread) as i64 - 5).collect(),
    )
}

#[test]
fn products_agree_with_the_definition() {
    let mut rng = Rng::new(14);
    for (k, side, (m, n)) in itertools::iproduct!(
        [2, 64, 1024, 49, 65537].map(gf),
        [2, 5],
        [(1, 9), (9, 12), (33, 35), (20, 150), (210, 230)]
    ) {
        let (a, b) = (
            random_matrix(&k, side, side + 1, m, &mut rng),
            random_matrix(&k, side + 1, side, n, &mut rng),
        );
        let entry = |i, j| {
            (0..=side).fold(Poly::zero(&k), |sum, l| {
                &sum + &(&a.entry(i, l) * &b.entry(l, j))
            })
        };
        assert_eq!(
            &a * &b,
            PolyMatrix::from_fn(&k, side, side, entry),
            "{k}, lengths {m} and {n}"
        );
    }
}

#[test]
fn all_solvers_give_the_popov_form_of_the_same_module() {
    let mut rng = Rng::new(15);
    for (k, round) in itertools::iproduct!([2, 16, 49].map(gf), 0..36) {
        let [rows, inner, columns] = [0; 3].map(|_| 1 + rng.below(4) as usize);
        let key_equation = |i: usize, j: usize| match (i < inner, j < inner) {
            (true, false) => random_poly(&k, 45, &mut rng),
            _ if i != j => Poly::zero(&k),
            (true, _) => Poly::one(&k),
            _ => &random_poly(&k, 40, &mut rng) + &Poly::x(&k).shifted(40),
        };
        let matrix = match round % 3 {
            0 => PolyMatrix::from_fn(&k, inner + rows, inner + rows, key_equation),
            _ => {
                &random_matrix(&k, rows, inner, 1 + round, &mut rng)
                    * &random_matrix(&k, inner, columns, 4, &mut rng)
            }
        };
        let (weights, hermite) = (random_weights(matrix.columns(), &mut rng), matrix.hermite());
        let expected = hermite.popov(&weights, Solver::MuldersStorjohann);
        assert!(
            hermite.is_hermite() && expected.is_popov(&weights) && expected.hermite() == hermite
        );
        for solver in SOLVERS {
            assert!(
                matrix.weak_popov(&weights, solver).is_weak_popov(&weights),
                "{solver:?}, round {round}"
            );
            assert_eq!(
                matrix.popov(&weights, solver),
                expected,
                "{solver:?}, round {round}"
            );
        }
    }
}

#[test]
fn interpolation_bases_meet_the_conditions_and_have_the_right_index() {
    let mut rng = Rng::new(16);
    for (k, rank, count, most) in [
        (64, 5, 60, 1),
        (49, 4, 40, 3),
        (16, 6, 1, 500),
        (3, 3, 3, 4),
        (65537, 8, 1, 300),
        (257, 8, 2, 200),
    ]
    .map(|(q, r, c, m)| (gf(q), r, c, m))
    {
        let (mut problem, mut conditions, mut index) =
            (Interpolation::new(&k, rank), Vec::new(), 0);
        for point in k.elements().skip(usize::from(count == 1)).take(count) {
            let (order, columns) = (
                most - rng.below(most.min(3) as u64) as usize,
                1 + rng.below(2) as usize + rank / 8 * 3,
            );
            // The last rows start with the identity, so every condition counts.
            let entry = |i: usize, j: usize| match i + columns < rank {
                true => random_poly(&k, order, &mut rng),
                false => {
                    &random_poly(&k, order, &mut rng).shifted(1)
                        + &Poly::new(&k, vec![k.integer((rank - 1 - i == j).into())])
                }
            };
            let series = PolyMatrix::from_fn(&k, rank, columns, entry);
            problem.require(point, order, series.clone());
            conditions.push((point, order, series));
            index += order * columns;
        }
        let weights = Weights::new(3, (0..rank).map(|_| rng.below(40) as i64).collect());
        let basis = problem.basis(&weights, Solver::OrderBasis);
        for (point, order, series) in &conditions {
            let local = PolyMatrix::from_fn(&k, rank, rank, |i, j| {
                basis.entry(i, j).compose(&Poly::linear(&k, &k.neg(point)))
            });
            assert_eq!((&local * series).slice(0..*order).terms(), 0);
        }
        assert!(basis.is_weak_popov(&weights));
        assert_eq!(
            (0..rank)
                .map(|i| basis.pivot(i, &weights).unwrap().degree)
                .sum::<usize>(),
            index
        );
        for solver in SOLVERS {
            assert_eq!(
                problem.basis(&weights, solver).popov(&weights, solver),
                basis.popov(&weights, solver),
                "{solver:?}"
            );
        }
    }
}

#[test]
fn a_kernel_basis_generates_the_kernel() {
    let (k, mut rng) = (gf(7), Rng::new(17));
    for _ in 0..10 {
        let (matrix, weights) = (
            random_matrix(&k, 5, 2, 6, &mut rng),
            random_weights(5, &mut rng),
        );
        let kernel = matrix.kernel_basis(&weights);
        assert!(kernel.is_weak_popov(&weights) && (&kernel * &matrix).terms() == 0);
        let beside_identity = |i, j: usize| {
            if j < 2 {
                matrix.entry(i, j)
            } else {
                Poly::new(&k, vec![k.integer((i + 2 == j).into())])
            }
        };
        assert_eq!(
            kernel.hermite(),
            PolyMatrix::from_fn(&k, 5, 7, beside_identity)
                .hermite()
                .submatrix(&[2, 3, 4], 2..7)
        );
    }
}

#[test]
fn a_normal_form_ignores_members_of_the_module() {
    let (k, mut rng) = (gf(25), Rng::new(18));
    for len in [3, 20, 70] {
        let generators = random_matrix(&k, 3, 3, 7, &mut rng);
        let reducer = ModuleReducer::new(&generators, &random_weights(3, &mut rng), 30).unwrap();
        let rest = PolyMatrix::from_fn(&k, 1, 3, |_, j| {
            random_poly(&k, reducer.pivot_degrees()[j], &mut rng)
        });
        let vector = &(&random_matrix(&k, 1, 3, len, &mut rng) * &generators) + &rest;
        assert_eq!(reducer.normal_form(vector.row(0)), rest.row(0));
    }
}
