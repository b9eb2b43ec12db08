//! The functions of a frame, written out in the monomials of the curve.

use super::{Frame, Operation, product, sparse};
use crate::riemann_roch::bounds::Kind;
use crate::riemann_roch::word::in_narrowest_word;
use crate::{Budget, Curve, Function, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly, PolyMatrix, Weights, Word};
use itertools::iproduct;

/// Functions as combinations of [`Curve::monomials`] over one denominator.
pub(crate) struct Coordinates {
    /// One row per function.
    pub(crate) numerators: Vec<Vec<Poly<Gf>>>,
    /// Monic, and the least that serves them all.
    pub(crate) denominator: Poly<Gf>,
}

impl Coordinates {
    /// The rows of a matrix, times a fraction.
    fn in_lowest_terms(
        matrix: &PolyMatrix<Gf>,
        numerator: &Poly<Gf>,
        denominator: &Poly<Gf>,
        budget: &Budget,
    ) -> Result<Self> {
        let within_fraction = denominator.gcd(numerator);
        let numerator = numerator / &within_fraction;
        let denominator = denominator / &within_fraction;

        // The last rows have the deepest poles, so they end this search soonest.
        let mut numerators: Vec<_> = (0..matrix.rows()).map(|i| matrix.row(i)).collect();
        let mut common = denominator.clone();
        for entry in numerators.iter().rev().flat_map(|row| row.iter().rev()) {
            if common.is_constant() {
                break;
            }
            common = common.gcd(entry);
        }

        if !common.is_constant() || !numerator.is_one() {
            for entry in numerators.iter_mut().flatten() {
                budget.proceed()?;
                *entry = &(&*entry / &common) * &numerator;
            }
        }

        let denominator = &denominator / &common;
        Ok(Self {
            numerators,
            denominator,
        })
    }
}

impl Frame {
    /// The functions, written out.
    pub(crate) fn functions(&self, curve: &Curve) -> Result<Vec<Function>> {
        self.functions_within(curve, curve.budget())
    }

    /// [`Self::functions`] for a caller who cannot fail. A frame of differentials must have had its
    /// [`Self::coordinates`] computed before.
    pub(crate) fn functions_at_any_cost(&self, curve: &Curve) -> Vec<Function> {
        let functions = self.functions_within(curve, &Budget::unlimited());
        functions.expect("only a budget refuses this work")
    }

    fn functions_within(&self, curve: &Curve, budget: &Budget) -> Result<Vec<Function>> {
        if self.is_monomial() {
            let function = |m| Function::from_polynomial(curve, MPoly::monomial(curve.field(), m));
            return Ok(curve.monomials().into_iter().map(function).collect());
        }

        let Coordinates {
            numerators,
            denominator,
        } = self.coordinates_within(curve, budget)?;
        let mut functions = Vec::new();
        let work = budget.start("writing functions out", numerators.len());
        for row in &numerators {
            work.reach(functions.len())?;
            functions.push(curve.combine(row, &denominator));
        }
        Ok(functions)
    }

    pub(crate) fn coordinates(&self, curve: &Curve) -> Result<Coordinates> {
        self.coordinates_within(curve, curve.budget())
    }

    fn coordinates_within(&self, curve: &Curve, budget: &Budget) -> Result<Coordinates> {
        let k = curve.field();
        let (numerator, mut denominator) = self.common_factor(k, budget)?;
        let mut matrix =
            in_narrowest_word!(k, |k| cast(&k.widened(), &self.polynomial_part(k, budget)?));

        if self.is_of_differentials() {
            let inverse = curve.remember(|| InverseOfDerivatives::of(curve))?;
            matrix = &matrix * &inverse.numerators;
            denominator = &denominator * &inverse.denominator;
        }

        Coordinates::in_lowest_terms(&matrix, &numerator, &denominator, budget)
    }

    /// The numerator and the denominator of the function of K(x) that the frame starts from.
    fn common_factor(&self, k: &Gf, budget: &Budget) -> Result<(Poly<Gf>, Poly<Gf>)> {
        let Operation::Product(factors) = self.operations()[0] else {
            unreachable!("a frame starts from a product");
        };

        let numerator = product::polynomial(k, factors, 1, budget)?;
        let denominator = product::polynomial(k, factors, -1, budget)?;
        Ok((numerator, denominator))
    }

    /// The coordinates that the frame would have if it started from 1, and divided by nothing.
    fn polynomial_part<W: Word>(&self, k: &Gf<W>, budget: &Budget) -> Result<PolyMatrix<Gf<W>>> {
        let mut rows = PolyMatrix::identity(k, 1);
        for operation in self.operations() {
            match operation {
                Operation::Product(_) => {}
                Operation::Powers { factors, .. } => {
                    let mut polynomials = Vec::new();
                    for factors in factors {
                        let polynomial = product::polynomial(&k.widened(), factors, 1, budget)?;
                        polynomials.push(polynomial.map(k, |c| c.cast()));
                    }
                    rows = block_diagonal(&rows, &polynomials, budget)?;
                }
                Operation::Combination { matrix, .. } => {
                    let terms = matrix.terms() + rows.terms();
                    budget.check_matrix(matrix.rows(), rows.columns() * terms)?;
                    rows = sparse::product(&cast(k, matrix), &rows);
                }
            }
        }
        Ok(rows)
    }

    fn is_of_differentials(&self) -> bool {
        let divides = |operation: &&Operation| {
            matches!(
                operation,
                Operation::Powers {
                    kind: Kind::Differentials,
                    ..
                }
            )
        };
        self.operations().iter().any(divides)
    }
}

/// The division by the f'(y) of every step, as a matrix on the monomials.
struct InverseOfDerivatives {
    numerators: PolyMatrix<Gf>,
    denominator: Poly<Gf>,
}

impl InverseOfDerivatives {
    fn of(curve: &Curve) -> Result<Self> {
        let mut product = Function::one(curve);
        for step in curve.steps() {
            product = product.mul(&Function::from_polynomial(curve, step.derivative()))?;
        }

        let (numerators, denominator) = inverse(&product)?.multiplication_by_numerators()?;
        Ok(Self {
            numerators,
            denominator,
        })
    }
}

/// 1/f in its normal form. Euclid's algorithm over K(x) would spend its time on gcds. But if M/d
/// multiplies by f, a kernel gives the polynomials with v·M = w·(1, 0, …, 0), and 1/f is v·d/w.
fn inverse(f: &Function) -> Result<Function> {
    let k = f.curve().field();
    let n = f.curve().degree();
    let (multiplication, d) = f.multiplication_by_numerators()?;

    let stacked = PolyMatrix::from_fn(k, n + 1, n, |i, j| match (i < n, j) {
        (true, _) => multiplication.entry(i, j),
        (false, 0) => Poly::constant(k, k.integer(-1)),
        (false, _) => Poly::zero(k),
    });
    let mut v = stacked.kernel_basis(&Weights::shift(vec![0; n + 1])).row(0);
    let w = v.pop().expect("the kernel has n + 1 columns");

    let scale = d.scaled(&k.div(&k.one(), &w.lead()));
    let numerators: Vec<_> = v.iter().map(|entry| entry * &scale).collect();
    Ok(f.curve().combine(&numerators, &w.monic()))
}

fn cast<V: Word, W: Word>(k: &Gf<W>, matrix: &PolyMatrix<Gf<V>>) -> PolyMatrix<Gf<W>> {
    let data = Elem::cast_all(matrix.coefficients().entries());
    PolyMatrix::new(k, matrix.rows(), matrix.columns(), data)
}

/// The matrix times each of the polynomials, down the diagonal.
fn block_diagonal<W: Word>(
    block: &PolyMatrix<Gf<W>>,
    polynomials: &[Poly<Gf<W>>],
    budget: &Budget,
) -> Result<PolyMatrix<Gf<W>>> {
    let k = block.field();
    let rows = block.rows() * polynomials.len();
    let columns = block.columns() * polynomials.len();
    let terms = block.terms() + polynomials.iter().map(Poly::len).max().unwrap_or(1) - 1;
    budget.check_matrix(rows, columns * terms)?;

    let mut data = vec![k.zero(); terms * rows * columns];
    for (copy, polynomial) in polynomials.iter().enumerate() {
        let corner = copy * (block.rows() * columns + block.columns());

        for (shift, c) in polynomial.coefficients().iter().enumerate() {
            for (power, i) in iproduct!(0..block.terms(), 0..block.rows()) {
                let start = corner + ((power + shift) * rows + i) * columns;
                k.add_multiple(&mut data[start..], c, block.row_coefficients(i, power));
            }
        }
    }
    Ok(PolyMatrix::new(k, rows, columns, data))
}
