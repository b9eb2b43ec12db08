//! Evaluation of a lattice along the chains of Galois steps, though its generators are no
//! monomials.
//!
//! Each generator is a combination of the monomials in the steps' variables, with coefficients in
//! `K[x]`, over one denominator d(x). So d times a function is a sum of monomials, which the FFT
//! evaluates. That pays where the generators have few terms, as for a divisor with several places
//! on a smooth plane curve: a word then costs about n·log n, and not a·n.
//!
//! It leaves out the fibres where d vanishes, where G has a place of the code, or where two places
//! have the same coordinates.

use crate::codes::definition::Definition;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::lattice::Lattice;
use crate::codes::definition::tower::Step;
use crate::codes::encode::common::cost::{SYMBOL_TIME, Times};
use crate::codes::encode::common::grid::powers::{InSteps, InX};
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Matrix, Word};
use fftower_towers::{AffineRun, Curve, Numerators};

/// A word is copied this many times between the rewriting and the last transform.
const COPIES: f64 = 3.0;

/// The evaluation on some fibres.
pub(super) struct AlongChains<W: Word> {
    field: Gf<W>,
    /// For each fibre of the code, whether it is evaluated here.
    pub(super) covers: Vec<bool>,
    rewriting: Rewriting<W>,
    in_x: InX<W>,
    /// The value of 1/d on each of those fibres; empty if d is 1.
    inverse_denominators: Vec<Elem<W>>,
    in_steps: InSteps<W>,
}

impl<W: Word> AlongChains<W> {
    /// `None` unless every step has a chain, and the generators have at most this many terms.
    pub(super) fn new(
        code: &Definition,
        lattice: &Lattice,
        fibres: &Fibres<W>,
        most_terms: usize,
    ) -> Result<Option<Self>> {
        let k = fibres.field();
        let curve = code.curve();
        if most_terms < curve.degree() || !may_have_few_terms(curve, fibres.length()) {
            return Ok(None);
        }

        let steps = Step::all(curve)?;
        let Some(chains) = Step::chains(&steps, k) else {
            return Ok(None);
        };

        let numerators = lattice.basis.numerators()?;
        let rewriting = Rewriting::new(k, curve, &numerators);
        if rewriting.terms.len() > most_terms {
            return Ok(None);
        }

        let denominator = Elem::cast_all(numerators.denominator.coefficients());
        let denominator = Matrix::new(k, denominator.len(), 1, denominator);
        let denominators = fibres.z.evaluate(&denominator).into_entries();

        let mut covers: Vec<bool> = denominators.iter().map(|d| !k.is_zero(d)).collect();
        let points = plain_points(code, fibres, &mut covers)?;
        if points.is_empty() {
            return Ok(None);
        }

        let mut inverse_denominators = Vec::new();
        if denominator.rows() > 1 {
            let own = denominators.iter().zip(&covers).filter(|(_, own)| **own);
            inverse_denominators.extend(own.map(|(d, _)| k.div(&k.one(), d)));
        }

        let own = fibres
            .z
            .points()
            .iter()
            .zip(&covers)
            .filter(|(_, own)| **own);
        let values_of_x = own.map(|(&x, _)| x).collect();
        let powers = lattice.most_powers() + rewriting.degree;
        Ok(Some(Self {
            field: *k,
            covers,
            in_x: InX::new(k, values_of_x, powers, curve.degree()),
            rewriting,
            inverse_denominators,
            in_steps: InSteps::new(k, &steps, &chains, &points),
        }))
    }

    /// The values on the covered fibres. The array has a row for each power of x, and a column for
    /// each generator.
    pub(super) fn evaluate(&self, array: &Matrix<Gf<W>>) -> Vec<Elem<W>> {
        let in_monomials = self.rewriting.apply(array);
        let mut at_each_x = self.in_x.evaluate(in_monomials.into_entries());

        let rows = at_each_x.chunks_mut(array.columns());
        for (row, inverse) in rows.zip(&self.inverse_denominators) {
            row.copy_from_slice(&self.field.scaled(inverse, row));
        }
        self.in_steps.evaluate(at_each_x)
    }
}

/// Whether the numerators are worth finding. They are a² polynomials, and are long where a variable
/// has poles at which x is finite.
fn may_have_few_terms(curve: &Curve, length: usize) -> bool {
    let rank = curve.degree();
    if rank == 1 || rank * rank > 2 * length {
        return false;
    }

    (1..).zip(curve.equations()).all(|(variable, equation)| {
        let lead = equation.coefficients_in(variable).pop();
        lead.is_some_and(|lead| lead.to_constant().is_some())
    })
}

/// The most terms in the generators with which the chains take less time than the table.
pub(super) fn affordable_terms(code: &Definition, lattice: &Lattice) -> usize {
    let times = Times::of(code.field());
    let n = code.length() as f64;
    let rank = code.curve().degree() as f64;

    // A change of basis and a transform, each with about two products for each halving.
    let along_chains = n * (COPIES * SYMBOL_TIME + 4.0 * rank.log2() * times.product);
    let by_table = times.row_times_matrix(rank * n);

    let one_term = times.row_times_matrix(lattice.most_powers() as f64);
    ((by_table - along_chains) / one_term) as usize
}

/// The points of the fibres that `covers` marks, after it has lost those where a function's value
/// is not that of its formula at a point of its own.
fn plain_points<W: Word>(
    code: &Definition,
    fibres: &Fibres<W>,
    covers: &mut [bool],
) -> Result<Vec<AffineRun>> {
    let points = code.points();
    let is_finite = |position| position < fibres.length();

    for (place, _) in code.divisor()?.terms() {
        if let Some(position) = points.position(&place)?.filter(|&i| is_finite(i)) {
            covers[fibres.fibre(position)] = false;
        }
    }

    let runs = points.filter(is_finite).affine_runs();
    let runs = runs.expect("the variables are integral over K[x]");

    let mut plain = Vec::new();
    for (fibre, is_covered) in runs.chunk_by(|a, b| a.0[0] == b.0[0]).zip(covers) {
        let is_rising = |(_, last): &AffineRun| last.is_sorted_by(|a, b| a < b);
        *is_covered &= fibre.is_sorted_by(|a, b| a.0 < b.0) && fibre.iter().all(is_rising);
        if *is_covered {
            plain.extend_from_slice(fibre);
        }
    }
    Ok(plain)
}

/// The numerators of the generators, term by term.
struct Rewriting<W: Word> {
    terms: Vec<Term<W>>,
    /// The highest power of x in a term.
    degree: usize,
}

struct Term<W: Word> {
    generator: usize,
    /// The number of the monomial, with the exponent of the last variable changing fastest.
    column: usize,
    power: usize,
    coefficient: Elem<W>,
}

impl<W: Word> Rewriting<W> {
    fn new(k: &Gf<W>, curve: &Curve, numerators: &Numerators) -> Self {
        let degrees = curve.step_degrees();
        let mut columns = Vec::new();
        for monomial in curve.monomials() {
            let exponents = (1..).map(|variable| monomial.exponent(variable) as usize);
            let digits = degrees.iter().zip(exponents);
            columns.push(digits.fold(0, |column, (degree, exponent)| column * degree + exponent));
        }

        let mut terms = Vec::new();
        for (generator, row) in numerators.rows.iter().enumerate() {
            for (polynomial, &column) in row.iter().zip(&columns) {
                for (power, coefficient) in polynomial.coefficients().iter().enumerate() {
                    let term = Term {
                        generator,
                        column,
                        power,
                        coefficient: coefficient.cast(),
                    };
                    if !k.is_zero(&term.coefficient) {
                        terms.push(term);
                    }
                }
            }
        }

        let degree = terms.iter().map(|term| term.power).max().unwrap_or(0);
        Self { terms, degree }
    }

    /// From a column for each generator to a column for each monomial.
    fn apply(&self, array: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = array.field();
        let by_generator = array.transposed();

        let mut by_monomial = Matrix::zero(k, array.columns(), array.rows() + self.degree);
        for term in &self.terms {
            let target = &mut by_monomial.row_mut(term.column)[term.power..][..array.rows()];
            k.add_multiple(target, &term.coefficient, by_generator.row(term.generator));
        }
        by_monomial.transposed()
    }
}
