//! Evaluation of the functions Σ p_j(x)·f_j of a [lattice](crate::codes::definition::lattice) at
//! the places of its code.

mod along_chains;

use super::grid::powers::InX;
use crate::codes::definition::Definition;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::lagrange::{Lagrange, vanishing_at};
use crate::codes::definition::lattice::{FibresOfX, Lattice};
use crate::codes::definition::order::Index;
use crate::codes::error::Result;
use along_chains::{AlongChains, affordable_terms};
use fftower_algebra::{Elem, Gf, Matrix, Word};
use fftower_towers::Points;

/// A lattice with its tables.
pub(crate) struct Evaluator<W: Word> {
    field: Gf<W>,
    lattice: Lattice,
    points: Points,
    /// The places at which x is finite. Their columns are their indices.
    fibres: Fibres<W>,
    along_chains: Option<AlongChains<W>>,
    /// For the fibres that the chains leave.
    by_table: ByTable<W>,
    /// The values at the poles of x of the highest multiple of each generator.
    at_poles: Matrix<Gf<W>>,
    /// Whether a function of L(G) can vanish at all the finite places.
    has_kernel: bool,
}

/// Evaluation on some fibres, from the values of the generators there.
struct ByTable<W: Word> {
    fibres: Fibres<W>,
    in_x: InX<W>,
    /// One row for each generator.
    generators: Matrix<Gf<W>>,
}

impl<W: Word> ByTable<W> {
    fn evaluate(&self, array: Matrix<Gf<W>>) -> Vec<Elem<W>> {
        let rank = array.columns();
        let at_each_x = self.in_x.evaluate(array.into_entries());
        let at_each_x = Matrix::new(self.fibres.field(), at_each_x.len() / rank, rank, at_each_x);

        let values = self.fibres.combine(&at_each_x, &self.generators);
        values.into_entries()
    }
}

impl<W: Word> Evaluator<W> {
    pub(crate) fn new(code: &Definition, k: &Gf<W>, lattice: Lattice) -> Result<Self> {
        let most_terms = affordable_terms(code, &lattice);
        Self::with_most_terms(code, k, lattice, most_terms)
    }

    /// It goes along the chains only if the generators have at most this many terms.
    fn with_most_terms(
        code: &Definition,
        k: &Gf<W>,
        lattice: Lattice,
        most_terms: usize,
    ) -> Result<Self> {
        let of_x = FibresOfX::of(code.points());
        let fibres = Fibres::new(k, Elem::cast_all(&of_x.values), &of_x.sizes);
        let finite = fibres.length();

        let powers = lattice.most_powers();
        let along_chains = AlongChains::new(code, &lattice, &fibres, most_terms)?;
        let needs_table = |column: usize| match &along_chains {
            Some(chains) if column < finite => !chains.covers[fibres.fibre(column)],
            _ => true,
        };

        let columns: Vec<usize> = (0..finite).filter(|&column| needs_table(column)).collect();
        let own_fibres = fibres.restricted_to(&columns);
        let own_points = code.points().filter(needs_table);
        let values = lattice.basis.generator_values(&own_points, k)?;

        Ok(Self {
            field: *k,
            lattice,
            points: code.points().clone(),
            fibres,
            along_chains,
            by_table: ByTable {
                in_x: InX::new(k, own_fibres.z.points().to_vec(), powers, values.columns()),
                fibres: own_fibres,
                generators: values.select_rows(0..columns.len()).transposed(),
            },
            at_poles: values
                .select_rows(columns.len()..values.rows())
                .transposed(),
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
        let mut values = match &self.along_chains {
            Some(chains) => self.evaluate_in_two_parts(chains, coefficients),
            None => self.by_table.evaluate(coefficients),
        };
        values.extend(at_poles);
        values
    }

    fn evaluate_in_two_parts(&self, chains: &AlongChains<W>, array: Matrix<Gf<W>>) -> Vec<Elem<W>> {
        let from_chains = chains.evaluate(&array);
        if from_chains.len() == self.fibres.length() {
            return from_chains;
        }
        let from_table = self.by_table.evaluate(array);

        let mut parts = [from_table.as_slice(), from_chains.as_slice()];
        let mut values = Vec::with_capacity(self.points.len());
        for (columns, &is_covered) in self.fibres.columns.iter().zip(&chains.covers) {
            let part = &mut parts[usize::from(is_covered)];
            let own = part.split_off(..columns.len());
            values.extend_from_slice(own.expect("each part has its fibres"));
        }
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

    /// The values of the generators in some columns, which are listed in rising order.
    fn generators_at(&self, columns: &[usize]) -> Result<Matrix<Gf<W>>> {
        self.points.curve().budget().proceed()?;
        if self.along_chains.is_none() {
            let table = &self.by_table.generators;
            return Ok(table.select_columns(columns.iter().copied()));
        }

        let points = self.points.filter(|i| columns.binary_search(&i).is_ok());
        let values = self.lattice.basis.generator_values(&points, &self.field)?;
        Ok(values.transposed())
    }
}

#[cfg(test)]
mod tests {
    use super::{Definition, Evaluator, Gf, Lattice};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::places::Selection;
    use fftower_algebra::{FiniteField, Rng};
    use fftower_towers::{Curve, Divisor};

    /// Compares the two ways on G = first·P + last·Q, for the first and the last rational place.
    /// Returns how many fibres the chains leave out.
    fn compare(curve: &Curve, first: i64, last: i64) -> usize {
        let k = curve.field();
        let points = curve.rational_places().unwrap();
        let ends = [0, points.len() - 1].map(|i| points.place(i).unwrap());
        let divisor = Divisor::new(curve, ends.into_iter().zip([first, last])).unwrap();
        let places = Selection::default();
        let code = Definition::evaluation(&divisor, places, MessageBasis::Standard).unwrap();

        let [by_table, by_chains] = [0, usize::MAX].map(|most_terms| {
            let lattice = Lattice::any(&code).unwrap();
            Evaluator::with_most_terms(&code, k, lattice, most_terms).unwrap()
        });

        let lattice = by_table.lattice();
        let staircase = lattice.staircase(lattice.basis.counts().to_vec());
        let coefficients = k.random_vector(lattice.basis.len(), &mut Rng::new(1));
        let array = staircase.scatter(&coefficients, 0);
        assert_eq!(by_chains.evaluate(array.clone()), by_table.evaluate(array));
        assert_eq!(by_chains.footprint(), by_table.footprint());

        let covers = by_chains.along_chains.unwrap().covers;
        covers.iter().filter(|&&is_covered| !is_covered).count()
    }

    #[test]
    fn the_chains_give_the_values_of_the_table() {
        let line = Curve::rational(Gf::new(16).unwrap(), "x");
        let hermitian = line.adjoin("y", |y| y.power(4) + y - line.x().power(5));
        let hermitian = hermitian.unwrap();
        assert_eq!(compare(&hermitian, 7, 30), 1);
        assert_eq!(compare(&hermitian, -3, 200), 0);

        let line = Curve::rational(Gf::new(8).unwrap(), "x");
        let x = line.x();
        let suzuki = line.adjoin("y", |y| y.power(8) + y - x.power(10) - x.power(3));
        assert_eq!(compare(&suzuki.unwrap(), 0, 40), 0);

        // The origin is a node.
        let line = Curve::rational(Gf::new(13).unwrap(), "x");
        let x = line.x();
        let nodal = line.adjoin("y", |y| y.power(2) - x.power(5) - x.power(2));
        assert_eq!(compare(&nodal.unwrap(), 0, 9), 1);

        let line = Curve::rational(Gf::new(9).unwrap(), "x");
        let below = line
            .adjoin("y", |y| y.power(3) + y - line.x().power(4))
            .unwrap();
        let tower = below.adjoin("z", |z| z.power(2) - &below.variables()[1]);
        assert_eq!(compare(&tower.unwrap(), 2, 11), 1);
    }
}
