//! The fast Fourier transform along a chain of polynomial maps.
//!
//! A chain y_0, y_1 = φ_1(y_0), …, y_r = φ_r(y_(r-1)), with y_0 a polynomial of degree 1 in y,
//! gives a basis of the polynomials of degree below deg y_r: the products of y_i^(d_i) with
//! d_i < deg φ_(i+1). They are indexed by their degree. In that basis, evaluation on a fibre of
//! y_r splits into one small Vandermonde matrix per node of a tree. Powers φ = y^p give the
//! mixed-radix FFT of Cooley and Tukey; additive maps give that of Lin, Chung and Han.

use crate::poly::Poly;
use crate::{Field, Matrix, RowOp, RowOpKind, Shape};

/// Rotations are merged into steps of up to this degree.
const WIDEST: usize = 16;
/// Up to this many rows are done level by level, so that no operation waits for the one before.
const BREADTH: usize = 64;

/// The chain of the invariants of a solvable group of affine maps, and of its subgroups.
#[derive(Clone, Debug)]
pub struct Chain<F: Field> {
    first: Poly<F>,
    maps: Vec<Poly<F>>,
    translations: Vec<F::Elem>,
    centre: F::Elem,
    root_of_unity: F::Elem,
    order: usize,
}

impl<F: Field> Chain<F> {
    /// The chain of the subgroups that the first 1, 2, … elements of `basis` span over GF(p).
    /// Each y_i is scaled so that the next basis element moves it by 1.
    ///
    /// # Panics
    /// If the elements are dependent.
    pub fn additive(field: &F, basis: &[F::Elem]) -> Self {
        let (first, translations) = (Poly::x(field), basis.to_vec());
        let mut chain = Self {
            first,
            maps: Vec::new(),
            translations,
            centre: field.zero(),
            root_of_unity: field.one(),
            order: 1,
        };
        for element in basis {
            let scale = field
                .inv(&chain.evaluate(element))
                .expect("independent elements");
            let last = chain.maps.last_mut().unwrap_or(&mut chain.first);
            *last = last.scaled(&scale);
            chain.maps.push(
                &Poly::monomial(field, field.one(), field.characteristic() as usize)
                    - &Poly::x(field),
            );
        }
        chain
    }

    /// Continues an additive chain with the rotations about `centre` by the powers of a primitive
    /// root of unity of this order, which must map the translations to themselves. The larger
    /// primes come first.
    #[must_use]
    pub fn with_rotations(mut self, centre: F::Elem, root_of_unity: F::Elem, order: usize) -> Self {
        let (field, image) = (self.first.field().clone(), self.evaluate(&centre));
        let last = self.maps.last_mut().unwrap_or(&mut self.first);
        *last = &*last - &Poly::new(&field, vec![image]);
        let primes = crate::integer::prime_factors(order as u64);
        self.maps.extend(
            primes
                .into_iter()
                .rev()
                .map(|prime| Poly::monomial(&field, field.one(), prime as usize)),
        );
        Self {
            centre,
            root_of_unity,
            order,
            ..self
        }
    }

    /// The images of a point under the group: the fibre of y_r through it, with multiplicities.
    pub fn orbit(&self, point: &F::Elem) -> Vec<F::Elem> {
        let k = self.first.field();
        let rotate = |point: &F::Elem| {
            Some(k.add(
                &self.centre,
                &k.mul(&self.root_of_unity, &k.sub(point, &self.centre)),
            ))
        };
        let mut orbit: Vec<_> = std::iter::successors(Some(point.clone()), rotate)
            .take(self.order)
            .collect();
        for step in &self.translations {
            (0..orbit.len() * (k.characteristic() as usize - 1))
                .for_each(|i| orbit.push(k.add(&orbit[i], step)));
        }
        orbit
    }

    /// The value of each polynomial of the basis.
    pub fn basis_values(&self, point: &F::Elem) -> Vec<F::Elem> {
        let k = self.first.field();
        let (mut values, mut value) = (vec![k.one()], self.first.evaluate(point));
        for map in &self.maps {
            (0..values.len() * (map.len() - 2))
                .for_each(|i| values.push(k.mul(&values[i], &value)));
            value = apply(map, &value);
        }
        values
    }

    /// The degrees of the maps.
    pub fn radices(&self) -> Vec<usize> {
        self.maps.iter().map(|map| map.len() - 1).collect()
    }

    /// The degree of y_r.
    pub fn degree(&self) -> usize {
        self.radices().iter().product()
    }

    /// The value of y_r.
    pub fn evaluate(&self, point: &F::Elem) -> F::Elem {
        self.maps
            .iter()
            .fold(self.first.evaluate(point), |value, map| apply(map, &value))
    }

    /// y_0, …, y_r as polynomials in y.
    pub fn polynomials(&self) -> Vec<Poly<F>> {
        let mut polynomials = vec![self.first.clone()];
        for map in &self.maps {
            let last = &polynomials[polynomials.len() - 1];
            let terms = map
                .coefficients()
                .iter()
                .zip(0..)
                .filter(|(c, _)| !map.field().is_zero(c));
            polynomials.push(terms.fold(Poly::zero(map.field()), |sum, (c, n)| {
                &sum + &last.pow(n).scaled(c)
            }));
        }
        polynomials
    }

    /// Rewrites polynomials with `len` coefficients from powers of y into the basis of the chain.
    pub fn change_of_basis(&self, len: usize) -> Transform<F> {
        let mut transform = Transform::new(self.first.field());
        transform.push_division(&self.polynomials()[..self.maps.len()], &[(0, len)]);
        transform
    }

    /// Takes coefficients in the basis of the chain to values on `fibre`, which lists the roots of
    /// y_r - c with their multiplicities. Row i of the result belongs to `fibre[order[i]]`.
    pub fn fft(&self, fibre: &[F::Elem]) -> (Transform<F>, Vec<usize>) {
        assert_eq!(
            fibre.len(),
            self.degree(),
            "a fibre has as many points as the chain's degree"
        );
        let mut level: Vec<_> = fibre
            .iter()
            .map(|point| self.first.evaluate(point))
            .collect();
        let (mut values, mut radices) = (Vec::new(), Vec::new());
        for (i, map) in self.maps.iter().enumerate() {
            let next = level.iter().map(|value| apply(map, value)).collect();
            let (own, radix) = (std::mem::replace(&mut level, next), map.len() - 1);
            // Powers compose to a power, and the kernels do one wider matrix faster than two narrow ones.
            match radices.last_mut() {
                Some(last) if i > self.translations.len() && *last * radix <= WIDEST => {
                    *last *= radix
                }
                _ => {
                    values.push(own);
                    radices.push(radix);
                }
            }
        }
        let (mut transform, mut order) = (
            Transform::new(self.first.field()),
            (0..fibre.len()).collect::<Vec<_>>(),
        );
        transform.push_nodes(&radices, &values, &mut order, 0, fibre.len());
        (transform, order)
    }
}

/// The maps are sparse, so their terms are taken one by one.
fn apply<F: Field>(map: &Poly<F>, point: &F::Elem) -> F::Elem {
    let (k, c) = (map.field(), map.coefficients());
    let low = k.add(&c[0], &k.mul(&c[1], point));
    k.add(
        &low,
        &k.mul(&map.lead(), &k.pow(point, map.len() as u64 - 1)),
    )
}

#[derive(Clone, Debug)]
enum Stage<F: Field> {
    Ops(Vec<RowOp<F::Elem>>),
    /// A matrix that acts on runs of `rows` rows, the first of them at `start`.
    Dense {
        start: usize,
        rows: usize,
        matrix: Matrix<F>,
    },
}

/// A linear map, compiled into operations on whole rows so that it acts on many columns at once.
#[derive(Clone, Debug)]
pub struct Transform<F: Field> {
    field: F,
    stages: Vec<Stage<F>>,
}

impl<F: Field> Transform<F> {
    /// Applies the map in place to a matrix whose rows have `width` entries.
    pub fn apply(&self, data: &mut [F::Elem], width: usize) {
        let mut scratch = Vec::new();
        for stage in &self.stages {
            match stage {
                Stage::Ops(ops) => self.field.apply_row_ops(data, width, ops),
                Stage::Dense {
                    start,
                    rows,
                    matrix,
                } => {
                    let (radix, run) = (matrix.rows(), rows * width);
                    let block = &mut data[start * width..][..radix * run];
                    // Zeros that pad a short polynomial need no products.
                    let used = crate::poly::trimmed_len(&self.field, block).div_ceil(run.max(1));
                    scratch.clear();
                    scratch.extend_from_slice(&block[..used * run]);
                    block[..used * run].fill(self.field.zero());
                    let shape = Shape::new(radix, used, run).with_strides([run, radix, run]);
                    self.field
                        .add_product(block, matrix.entries(), &scratch, shape);
                }
            }
        }
    }

    /// Whether the map has no operation at all.
    pub fn is_identity(&self) -> bool {
        self.stages.is_empty()
    }

    /// The inverse map. An FFT has one when the points of its fibre are distinct.
    pub fn inverse(&self) -> Option<Self> {
        let invert = |stage: &Stage<F>| match stage {
            Stage::Ops(ops) => Some(Stage::Ops(
                ops.iter().rev().map(|op| op.inverse(&self.field)).collect(),
            )),
            Stage::Dense {
                start,
                rows,
                matrix,
            } => Some(Stage::Dense {
                start: *start,
                rows: *rows,
                matrix: matrix.inverse()?,
            }),
        };
        Some(Self {
            field: self.field.clone(),
            stages: self
                .stages
                .iter()
                .rev()
                .map(invert)
                .collect::<Option<_>>()?,
        })
    }

    fn new(field: &F) -> Self {
        Self {
            field: field.clone(),
            stages: Vec::new(),
        }
    }

    fn push(&mut self, op: RowOp<F::Elem>) {
        match self.stages.last_mut() {
            Some(Stage::Ops(ops)) => ops.push(op),
            _ => self.stages.push(Stage::Ops(vec![op])),
        }
    }

    /// The nodes of `size` rows each that make up `order`, and all below them. Large ones go depth
    /// first, so that a subtree works within the cache.
    fn push_nodes(
        &mut self,
        radices: &[usize],
        values: &[Vec<F::Elem>],
        order: &mut [usize],
        start: usize,
        size: usize,
    ) {
        let Some((&radix, lower)) = radices.split_last() else {
            return;
        };
        for (i, node) in order.chunks_mut(size).enumerate() {
            self.push_node(radix, &values[lower.len()], node, start + i * size);
        }
        let part = if size <= BREADTH {
            order.len()
        } else {
            size / radix
        };
        for (i, nodes) in order.chunks_mut(part).enumerate() {
            self.push_nodes(lower, values, nodes, start + i * part, size / radix);
        }
    }

    fn push_node(&mut self, radix: usize, level: &[F::Elem], order: &mut [usize], start: usize) {
        let rows = order.len() / radix;
        if !order
            .chunks(rows)
            .all(|run| run.iter().all(|&i| level[i] == level[run[0]]))
        {
            // Grouping by first occurrence disturbs the caller's order least.
            let mut seen = Vec::new();
            order.sort_by_cached_key(|&i| {
                seen.iter()
                    .position(|&value| value == &level[i])
                    .unwrap_or_else(|| {
                        seen.push(&level[i]);
                        seen.len() - 1
                    })
            });
        }
        let nodes: Vec<_> = order
            .iter()
            .step_by(rows)
            .map(|&i| level[i].clone())
            .collect();
        if radix == 2 && self.field.sub(&nodes[1], &nodes[0]) == self.field.one() {
            self.push(RowOp::new(
                RowOpKind::Butterfly,
                start,
                start + rows,
                rows,
                nodes[0].clone(),
            ));
        } else {
            self.stages.push(Stage::Dense {
                start,
                rows,
                matrix: Matrix::vandermonde(&self.field, &nodes, radix),
            });
        }
    }

    /// Expands each run of rows, given by its start and end, in powers of the last polynomial, and
    /// each digit in turn.
    fn push_division(&mut self, polynomials: &[Poly<F>], runs: &[(usize, usize)]) {
        let Some((divisor, lower)) = polynomials.split_last() else {
            return;
        };
        let (k, degree) = (divisor.field(), divisor.len() - 1);
        let terms: Vec<_> = divisor.coefficients()[..degree]
            .iter()
            .enumerate()
            .filter(|(_, c)| !k.is_zero(c))
            .collect();
        // A run of quotient rows that do not touch each other is one operation per term.
        let run = degree - terms.last().map_or(0, |&(i, _)| i);
        let scale = k.div(&k.one(), &divisor.lead());
        let mut digits = Vec::new();
        for (digit, end) in runs
            .iter()
            .flat_map(|&(start, end)| (start..end).step_by(degree).map(move |digit| (digit, end)))
        {
            let (quotient, mut top) = (digit + degree, end);
            while top > quotient && !terms.is_empty() {
                let rows = run.min(top - quotient);
                top -= rows;
                for &(i, c) in &terms {
                    self.push(RowOp::new(
                        RowOpKind::AddMultiple,
                        top - degree + i,
                        top,
                        rows,
                        k.neg(&k.mul(c, &scale)),
                    ));
                }
            }
            if quotient < end && scale != k.one() {
                self.push(RowOp::new(
                    RowOpKind::Scale,
                    quotient,
                    quotient,
                    end - quotient,
                    scale.clone(),
                ));
            }
            digits.push((digit, quotient.min(end)));
        }
        digits
            .chunks((BREADTH / degree).max(1))
            .for_each(|some| self.push_division(lower, some));
    }
}
