//! The solvers against each other and against the Hermite form, and every computed basis against
//! the definition of its module.

use crate::gf;
use crate::inputs::{for_all, monic_poly, poly_matrix, weights};
use fftower_algebra::{
    Elem, Field, Gf, Interpolation, ModuleReducer, Poly, PolyMatrix, Solver, Weights,
};
use itertools::iproduct;
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Strategy};

const SOLVERS: [Solver; 5] = [
    Solver::Auto,
    Solver::MuldersStorjohann,
    Solver::Alekhnovich,
    Solver::DemandDriven,
    Solver::OrderBasis,
];

/// The entry of the identity matrix.
fn delta(k: &Gf, i: usize, j: usize) -> Poly<Gf> {
    Poly::constant(k, k.integer((i == j).into()))
}

fn product_by_definition(a: &PolyMatrix<Gf>, b: &PolyMatrix<Gf>) -> PolyMatrix<Gf> {
    PolyMatrix::from_fn(a.field(), a.rows(), b.columns(), |i, j| {
        let mut sum = Poly::zero(a.field());
        for l in 0..a.columns() {
            sum = &sum + &(&a.entry(i, l) * &b.entry(l, j));
        }
        sum
    })
}

#[test]
fn products_agree_with_the_definition() {
    // Between them, these fields and lengths reach every method.
    let fields = [2, 64, 1024, 49, 65537].map(gf);
    let lengths = [(1, 9), (9, 12), (33, 35), (20, 150), (210, 230)];

    for (k, side, (left_terms, right_terms)) in iproduct!(fields, [2, 5], lengths) {
        let left = poly_matrix(k, side, side + 1, left_terms);
        let right = poly_matrix(k, side + 1, side, right_terms);

        for_all(1, (left, right), |(a, b)| {
            assert_eq!(&a * &b, product_by_definition(&a, &b), "over {k}");
        });
    }
}

/// Matrices `[[I, T], [0, diag(G_j)]]`, with weights.
fn key_equation(k: Gf) -> BoxedStrategy<(PolyMatrix<Gf>, Weights)> {
    let of_size = move |(unknowns, congruences): (usize, usize)| {
        let size = unknowns + congruences;
        let assemble = move |(series, moduli): (PolyMatrix<Gf>, Vec<Poly<Gf>>)| {
            PolyMatrix::from_fn(&k, size, size, |i, j| match j.checked_sub(unknowns) {
                None => delta(&k, i, j),
                Some(column) if i < unknowns => series.entry(i, column),
                Some(column) => &delta(&k, i, j) * &moduli[column],
            })
        };

        let series = poly_matrix(k, unknowns, congruences, 45);
        let moduli = vec(monic_poly(k, 41), congruences);
        ((series, moduli).prop_map(assemble), weights(size))
    };
    (1..=4usize, 1..=4usize).prop_flat_map(of_size).boxed()
}

/// Products of two random matrices, with weights. Their rows are often dependent.
fn matrix_of_any_rank(k: Gf) -> BoxedStrategy<(PolyMatrix<Gf>, Weights)> {
    let of_size = move |([rows, inner, columns], terms): ([usize; 3], usize)| {
        let left = poly_matrix(k, rows, inner, terms);
        let right = poly_matrix(k, inner, columns, 4);
        ((left, right).prop_map(|(a, b)| &a * &b), weights(columns))
    };
    let sides = [1..=4usize, 1..=4, 1..=4];
    (sides, 1..=36usize).prop_flat_map(of_size).boxed()
}

fn check_every_solver((matrix, weights): (PolyMatrix<Gf>, Weights)) {
    let hermite = matrix.hermite();
    assert!(hermite.is_hermite());

    // The Popov form depends on the module alone, so another basis of it must give the same.
    let expected = hermite.popov(&weights, Solver::MuldersStorjohann);
    assert!(expected.is_popov(&weights));
    assert_eq!(expected.hermite(), hermite);

    for solver in SOLVERS {
        let weak = matrix.weak_popov(&weights, solver);
        assert!(weak.is_weak_popov(&weights), "{solver:?}");
        assert_eq!(matrix.popov(&weights, solver), expected, "{solver:?}");
    }
}

#[test]
fn all_solvers_give_the_popov_form_of_a_key_equation() {
    for k in [2, 16, 49].map(gf) {
        for_all(12, key_equation(k), check_every_solver);
    }
}

#[test]
fn all_solvers_give_the_popov_form_of_a_matrix_of_any_rank() {
    for k in [2, 16, 49].map(gf) {
        for_all(24, matrix_of_any_rank(k), check_every_solver);
    }
}

#[test]
fn the_checks_of_the_forms_refuse_each_fault() {
    let k = gf(7);
    let no_shift = Weights::shift(vec![0, 0]);

    // Each list holds the constant matrix, and then that of x.
    let matrix = |data: [i64; 8]| PolyMatrix::new(&k, 2, 2, data.map(|n| k.integer(n)).to_vec());
    let popov = matrix([0, 1, 1, 0, 1, 0, 0, 1]);
    let not_monic = matrix([0, 1, 1, 0, 2, 0, 0, 1]);
    let not_reduced = matrix([0, 1, 1, 0, 1, 0, 1, 1]);
    let not_sorted = matrix([1, 0, 0, 1, 0, 1, 1, 0]);
    let shared_pivot = matrix([0, 1, 1, 0, 1, 0, 1, 0]);
    let zero_row = matrix([0, 1, 0, 0, 1, 0, 0, 0]);

    assert!(popov.is_popov(&no_shift) && !popov.is_hermite());
    for only_weak in [not_monic, not_reduced, not_sorted] {
        assert!(only_weak.is_weak_popov(&no_shift) && !only_weak.is_popov(&no_shift));
    }
    for not_even_weak in [shared_pivot, zero_row] {
        assert!(!not_even_weak.is_weak_popov(&no_shift));
    }
}

/// p(point + t)·series(t) ≡ 0 mod t^order.
#[derive(Clone, Debug)]
struct Condition {
    point: Elem,
    order: usize,
    series: PolyMatrix<Gf>,
}

impl Condition {
    fn is_met_by(&self, rows: &PolyMatrix<Gf>) -> bool {
        let k = rows.field();
        let point_plus_t = Poly::linear(k, &k.neg(&self.point));

        let local = PolyMatrix::from_fn(k, rows.rows(), rows.columns(), |i, j| {
            rows.entry(i, j).compose(&point_plus_t)
        });
        (&local * &self.series).slice(0..self.order).is_zero()
    }
}

/// Conditions of about this order whose equations are all independent.
fn condition(k: Gf, rank: usize, point: Elem, order: usize) -> BoxedStrategy<Condition> {
    // Four columns are enough for the products to go by evaluation.
    let columns = if rank >= 8 { 4..=5usize } else { 1..=2 };
    let orders = order.saturating_sub(2).max(1)..=order;

    let of_size = move |(columns, order): (usize, usize)| {
        poly_matrix(k, rank, columns, order).prop_map(move |random| Condition {
            point,
            order,
            series: with_constant_term_of_full_rank(&random),
        })
    };
    (columns, orders).prop_flat_map(of_size).boxed()
}

/// The constant terms of the last rows become a reversed identity matrix.
fn with_constant_term_of_full_rank(series: &PolyMatrix<Gf>) -> PolyMatrix<Gf> {
    let k = series.field();

    PolyMatrix::from_fn(k, series.rows(), series.columns(), |i, j| {
        let from_the_bottom = series.rows() - 1 - i;
        if from_the_bottom < series.columns() {
            &series.entry(i, j).shifted(1) + &delta(k, from_the_bottom, j)
        } else {
            series.entry(i, j)
        }
    })
}

/// The size of an interpolation problem.
struct Problem {
    field: u64,
    rank: usize,
    points: usize,
    order: usize,
}

impl Problem {
    fn for_one_instance(&self, property: fn(&Interpolation<Gf>, &[Condition], &Weights)) {
        let k = gf(self.field);

        // A single point is not 0, so that the expansion at it is not trivial.
        let mut conditions = Vec::new();
        let skipped = usize::from(self.points == 1);
        for point in k.elements().skip(skipped).take(self.points) {
            conditions.push(condition(k, self.rank, point, self.order));
        }

        for_all(
            1,
            (conditions, vec(0..40i64, self.rank)),
            |(conditions, w)| {
                let mut module = Interpolation::new(&k, self.rank);
                for Condition {
                    point,
                    order,
                    series,
                } in &conditions
                {
                    module.require(*point, *order, series.clone());
                }
                property(&module, &conditions, &Weights::new(3, w));
            },
        );
    }
}

/// The recursion splits the points of the first two and the order of the last three.
#[rustfmt::skip]
const PROBLEMS: [Problem; 6] = [
    Problem { field: 64,    rank: 5, points: 60, order: 1 },
    Problem { field: 49,    rank: 4, points: 40, order: 3 },
    Problem { field: 3,     rank: 3, points: 3,  order: 4 },
    Problem { field: 16,    rank: 6, points: 1,  order: 500 },
    Problem { field: 65537, rank: 8, points: 1,  order: 300 },
    Problem { field: 257,   rank: 8, points: 2,  order: 200 },
];

#[test]
fn interpolation_bases_meet_the_conditions_and_have_the_right_index() {
    for problem in PROBLEMS {
        problem.for_one_instance(|module, conditions, weights| {
            let basis = module.basis(weights, Solver::OrderBasis);
            assert!(basis.is_weak_popov(weights));

            let mut equations = 0;
            for condition in conditions {
                assert!(condition.is_met_by(&basis));
                equations += condition.order * condition.series.columns();
            }

            let pivot_degrees = (0..basis.rows()).map(|i| basis.pivot(i, weights).unwrap().degree);
            assert_eq!(pivot_degrees.sum::<usize>(), equations);
        });
    }
}

#[test]
fn all_solvers_give_the_popov_form_of_an_interpolation_module() {
    // The triangular basis costs the cube of the order, and takes the same steps at any order.
    const HIGHEST_ORDER: usize = 40;

    for mut problem in PROBLEMS {
        problem.order = problem.order.min(HIGHEST_ORDER);
        problem.for_one_instance(|module, _, weights| {
            let by_order_basis = module.basis(weights, Solver::OrderBasis);
            assert!(module.is_basis(&by_order_basis, weights));

            for solver in SOLVERS {
                let popov = module.basis(weights, solver).popov(weights, solver);
                assert_eq!(popov, by_order_basis.popov(weights, solver), "{solver:?}");
            }
        });
    }
}

#[test]
fn a_kernel_basis_generates_the_kernel() {
    let k = gf(7);

    for_all(
        10,
        (poly_matrix(k, 5, 2, 6), weights(5)),
        |(matrix, weights)| {
            let kernel = matrix.kernel_basis(&weights);
            assert!(kernel.is_weak_popov(&weights));
            assert!((&kernel * &matrix).is_zero());
            assert!(kernel.is_kernel_basis_of(&matrix, &weights));

            // In the Hermite form of (matrix | I), the rows that start with zeros hold the kernel.
            let beside_identity = PolyMatrix::from_fn(&k, 5, 7, |i, j| match j.checked_sub(2) {
                None => matrix.entry(i, j),
                Some(column) => delta(&k, i, column),
            });
            let last_rows: Vec<usize> = (matrix.hermite().rows()..5).collect();
            let expected = beside_identity.hermite().submatrix(&last_rows, 2..7);
            assert_eq!(kernel.hermite(), expected);
        },
    );
}

#[test]
fn a_normal_form_ignores_members_of_the_module() {
    let k = gf(25);

    // The reducer expects 30 terms, so the longest vector takes several passes.
    for terms in [3, 20, 70] {
        let has_full_rank = |generators: &PolyMatrix<Gf>| generators.hermite().rows() == 3;
        let generators = poly_matrix(k, 3, 3, 7).prop_filter("full rank", has_full_rank);
        let vectors = [poly_matrix(k, 1, 3, terms), poly_matrix(k, 1, 3, 19)];

        for_all(
            1,
            (generators, weights(3), vectors),
            |(generators, weights, vectors)| {
                let [combination, random] = vectors;
                let reducer = ModuleReducer::new(&generators, &weights, 30).unwrap();

                let degrees = reducer.pivot_degrees();
                let remainder =
                    PolyMatrix::from_fn(&k, 1, 3, |_, j| random.entry(0, j).truncated(degrees[j]));
                assert!(reducer.is_normal_form(&remainder.row(0)));

                let vector = &(&combination * &generators) + &remainder;
                assert_eq!(reducer.normal_form(vector.row(0)), remainder.row(0));
            },
        );
    }
}
