//! Products by evaluation and interpolation, on three kinds of points.
//!
//! The data of a polynomial matrix has one row for each power of x. A transform turns it into one
//! row for each point, which holds the value of the matrix there. We multiply those constant
//! matrices, and transform back.

use crate::element::Shape;
use crate::field::Field;
use crate::matrix::{Chain, Matrix, Multipoint, Transform};
use crate::module::PolyMatrix;

/// Where to evaluate.
pub(super) enum Points<F: Field> {
    /// The powers of a primitive root of unity, for the multiplicative FFT. A product with more
    /// terms than `order` comes out modulo x^order - 1.
    RootsOfUnity { root: F::Elem, order: usize },
    /// An additive group in characteristic 2, for the additive FFT. The first 2^i points form a
    /// subgroup for every i.
    Subspace(Vec<F::Elem>),
    /// Any distinct points, for a Vandermonde matrix.
    Arbitrary(Vec<F::Elem>),
}

impl<F: Field> Points<F> {
    /// At least `count` of them, and a power of 2, if the field has them.
    pub(super) fn roots_of_unity(field: &F, count: usize) -> Option<Self> {
        let order = count.next_power_of_two();
        let root = field.root_of_unity(order as u64)?;
        Some(Self::RootsOfUnity { root, order })
    }

    /// At least `count` points of a field of characteristic 2, if it has them.
    pub(super) fn subspace(field: &F, count: usize) -> Option<Self> {
        let points = field.sample_points(count.next_power_of_two())?;
        Some(Self::Subspace(points))
    }
}

/// The tables for the sets of points that have been used so far, by their sizes.
pub(super) struct Evaluator<F: Field> {
    field: F,
    multiplicative: BySize<MultiplicativeFft<F>>,
    additive: BySize<AdditiveFft<F>>,
    vandermonde: BySize<Multipoint<F>>,
    /// The memory for the values of the two factors, which every product reuses.
    buffers: Buffers<F>,
}

type Buffers<F> = [Vec<<F as Field>::Elem>; 2];

impl<F: Field> Evaluator<F> {
    pub(super) fn new(field: &F) -> Self {
        Self {
            field: field.clone(),
            multiplicative: BySize::new(),
            additive: BySize::new(),
            vandermonde: BySize::new(),
            buffers: Default::default(),
        }
    }

    pub(super) fn product(
        &mut self,
        points: Points<F>,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> PolyMatrix<F> {
        let field = &self.field;

        let coefficients = match points {
            Points::RootsOfUnity { root, order } => {
                let build = || MultiplicativeFft::new(field, root, order);
                self.multiplicative
                    .get(order, build)
                    .product(a, b, &mut self.buffers)
            }
            Points::Subspace(points) => {
                let build = || AdditiveFft::new(field, &points);
                self.additive
                    .get(points.len(), build)
                    .product(a, b, &mut self.buffers)
            }
            Points::Arbitrary(points) => {
                let count = points.len();
                let build = || Multipoint::new(field, points);
                vandermonde_product(self.vandermonde.get(count, build), a, b)
            }
        };
        PolyMatrix::new(field, a.rows(), b.columns(), coefficients)
    }
}

/// The basis of its chain is the powers of x, so the coefficients go in as they are.
struct MultiplicativeFft<F: Field> {
    order: usize,
    fft: Bijection<F>,
}

impl<F: Field> MultiplicativeFft<F> {
    fn new(field: &F, root: F::Elem, order: usize) -> Self {
        let chain = Chain::additive(field, &[]).with_rotations(field.zero(), root, order);
        let fft = Bijection::fft(&chain, &chain.orbit(&field.one()));
        Self { order, fft }
    }

    fn product(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        [left, right]: &mut Buffers<F>,
    ) -> Vec<F::Elem> {
        self.evaluate(a, left);
        self.evaluate(b, right);

        let mut data = pointwise(a, b, left, right);
        self.fft.backward.apply(&mut data, a.rows() * b.columns());
        data
    }

    fn evaluate(&self, matrix: &PolyMatrix<F>, data: &mut Vec<F::Elem>) {
        copy_padded(matrix, self.order, data);
        self.fft.forward.apply(data, matrix.size());
    }
}

/// The coefficients must change into the basis of its chain, and back.
struct AdditiveFft<F: Field> {
    chain: Chain<F>,
    fft: Bijection<F>,
    /// By the number of terms.
    changes_of_basis: BySize<Bijection<F>>,
}

impl<F: Field> AdditiveFft<F> {
    fn new(field: &F, points: &[F::Elem]) -> Self {
        // Each subgroup is followed by a point outside it.
        let mut basis = Vec::new();
        for i in 0..points.len().ilog2() {
            basis.push(points[1 << i].clone());
        }

        let chain = Chain::additive(field, &basis);
        Self {
            fft: Bijection::fft(&chain, points),
            chain,
            changes_of_basis: BySize::new(),
        }
    }

    fn product(
        &mut self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        [left, right]: &mut Buffers<F>,
    ) -> Vec<F::Elem> {
        let size = a.rows() * b.columns();
        let terms = a.terms() + b.terms() - 1;

        self.evaluate(a, left);
        self.evaluate(b, right);
        let mut data = pointwise(a, b, left, right);
        self.fft.backward.apply(&mut data, size);

        data.truncate(terms * size);
        self.change_of_basis(terms).backward.apply(&mut data, size);
        data
    }

    fn evaluate(&mut self, matrix: &PolyMatrix<F>, data: &mut Vec<F::Elem>) {
        copy_padded(matrix, self.chain.degree(), data);

        let change = self.change_of_basis(matrix.terms());
        change.forward.apply(data, matrix.size());
        self.fft.forward.apply(data, matrix.size());
    }

    fn change_of_basis(&mut self, terms: usize) -> &Bijection<F> {
        let build = || Bijection::new(self.chain.change_of_basis(terms));
        self.changes_of_basis.get(terms, build)
    }
}

fn vandermonde_product<F: Field>(
    points: &Multipoint<F>,
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
) -> Vec<F::Elem> {
    let left = points.evaluate(&a.coefficients());
    let right = points.evaluate(&b.coefficients());

    let values = pointwise(a, b, left.entries(), right.entries());
    let values = Matrix::new(a.field(), left.rows(), a.rows() * b.columns(), values);
    points.interpolate(&values).into_entries()
}

/// The values of a·b, from those of a in `left` and those of b in `right`.
fn pointwise<F: Field>(
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    left: &[F::Elem],
    right: &[F::Elem],
) -> Vec<F::Elem> {
    let field = a.field();
    let points = left.len() / a.size();
    let size = a.rows() * b.columns();
    let shape = Shape::new(a.rows(), a.columns(), b.columns());

    let mut values = vec![field.zero(); points * size];
    for i in 0..points {
        let value = &mut values[i * size..];
        field.add_product(value, &left[i * a.size()..], &right[i * b.size()..], shape);
    }
    values
}

/// The coefficient matrices, followed by zero matrices up to `terms` in all.
fn copy_padded<F: Field>(matrix: &PolyMatrix<F>, terms: usize, data: &mut Vec<F::Elem>) {
    data.clear();
    data.extend_from_slice(matrix.data());
    data.resize(terms * matrix.size(), matrix.field().zero());
}

/// A transform and its inverse.
struct Bijection<F: Field> {
    forward: Transform<F>,
    backward: Transform<F>,
}

impl<F: Field> Bijection<F> {
    fn new(forward: Transform<F>) -> Self {
        let backward = forward.inverse().expect("the transform is invertible");
        Self { forward, backward }
    }

    /// The order of the values does not matter to a product.
    fn fft(chain: &Chain<F>, distinct_points: &[F::Elem]) -> Self {
        let (forward, _order) = chain.fft(distinct_points);
        Self::new(forward)
    }
}

/// Tables that are built on first use. There are few of them, so a list will do.
struct BySize<T> {
    sizes: Vec<usize>,
    tables: Vec<T>,
}

impl<T> BySize<T> {
    fn new() -> Self {
        Self {
            sizes: Vec::new(),
            tables: Vec::new(),
        }
    }

    fn get(&mut self, size: usize, build: impl FnOnce() -> T) -> &mut T {
        if let Some(i) = self.sizes.iter().position(|&known| known == size) {
            return &mut self.tables[i];
        }

        self.sizes.push(size);
        self.tables.push(build());
        self.tables.last_mut().expect("a table was just added")
    }
}
