//! Evaluation of the functions Σ p_j(x)·f_j of a [lattice](crate::codes::definition::lattice) at
//! the places of its code.

use crate::codes::definition::Definition;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::lagrange::{Lagrange, vanishing_at};
use crate::codes::definition::lattice::{FibresOfX, Lattice};
use crate::codes::definition::order::Index;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Matrix, Word};
use fftower_towers::Points;

/// A lattice with its tables.
pub(crate) struct Evaluator<W: Word> {
    field: Gf<W>,
    lattice: Lattice,
    points: Points,
    /// The places at which x is finite. Their columns are their indices.
    fibres: Fibres<W>,
    /// The values of the generators there, one row for each.
    generators: Matrix<Gf<W>>,
    /// The values at the poles of x of the highest multiple of each generator.
    at_poles: Matrix<Gf<W>>,
    /// Whether a function of L(G) can vanish at all the finite places.
    has_kernel: bool,
}

impl<W: Word> Evaluator<W> {
    pub(crate) fn new(code: &Definition, k: &Gf<W>, lattice: Lattice) -> Result<Self> {
        let of_x = FibresOfX::of(code.points());
        let powers = lattice.basis.counts().iter().copied().max().unwrap_or(0);
        let fibres = Fibres::new(k, Elem::cast_all(&of_x.values), &of_x.sizes);

        let finite = fibres.length();
        let values = lattice.basis.generator_values(code.points(), k)?;
        Ok(Self {
            field: *k,
            lattice,
            points: code.points().clone(),
            fibres: fibres.for_many_calls(powers),
            generators: values.select_rows(0..finite).transposed(),
            at_poles: values.select_rows(finite..code.length()).transposed(),
            has_kernel: code.divisor_degree() >= finite as i64,
        })
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(crate) fn fibres(&self) -> &Fibres<W> {
        &self.fibres
    }

    /// The values of a function of L(G). The array has a row for each power of x, and a column for
    /// each generator.
    pub(crate) fn evaluate(&self, array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        let rank = self.lattice.weights.len();
        let at_poles = self.values_at_poles(&array);

        let coefficients = Matrix::new(&self.field, array.len() / rank, rank, array);
        let at_each_x = self.fibres.z.evaluate(&coefficients);

        let mut values = self
            .fibres
            .combine(&at_each_x, &self.generators)
            .into_entries();
        values.extend(at_poles);
        values
    }

    fn values_at_poles(&self, array: &[Elem<W>]) -> Vec<Elem<W>> {
        if self.at_poles.columns() == 0 {
            return Vec::new();
        }

        let counts = self.lattice.basis.counts();
        let mut highest = vec![Elem::default(); counts.len()];
        for (j, count) in counts.iter().enumerate() {
            let cell = count.checked_sub(1).map(|row| row * counts.len() + j);
            if let Some(&coefficient) = cell.and_then(|cell| array.get(cell)) {
                highest[j] = coefficient;
            }
        }
        self.at_poles.combine(&highest)
    }

    /// For each generator f, how many of f, x·f, … lead no function that vanishes at all the finite
    /// places.
    pub(crate) fn footprint(&self) -> Result<Vec<usize>> {
        let all: Vec<usize> = (0..self.fibres.length()).collect();
        let generators = self.generators_at(&all)?;
        Ok(vanishing_at(&self.fibres, &generators, &self.lattice.weights).footprint())
    }

    /// The Lagrange functions of some finite places, which are listed in rising order.
    pub(crate) fn lagrange(&self, places: &[Index]) -> Result<Lagrange<W>> {
        let columns: Vec<usize> = places.iter().map(|index| index.0).collect();
        let fibres = self.fibres.restricted_to(&columns);
        let generators = self.generators_at(&columns)?;

        // Of several functions with the same values, the Popov form gives the one in the footprint.
        let mut vanishing = vanishing_at(&fibres, &generators, &self.lattice.weights);
        if self.has_kernel {
            vanishing = vanishing.in_popov_form();
        }
        Ok(Lagrange::with_basis(fibres, &generators, vanishing).for_many_calls())
    }

    fn generators_at(&self, columns: &[usize]) -> Result<Matrix<Gf<W>>> {
        self.points.curve().budget().proceed()?;
        Ok(self.generators.select_columns(columns.iter().copied()))
    }
}
