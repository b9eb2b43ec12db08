//! A code's weighted modules at its places: what `gs` and `power` work in.
//!
//! Such a decoder looks for a few *unknown* functions, each from its own module L(t·G + ∞P), and
//! gets the message from them. [`Modules`] holds the tables for those modules. It also translates
//! between the words of the code and the plain problem that the decoder sees, in which there are no
//! multipliers, P is not a place of the code, and the places are listed fibre after fibre. The
//! number of a place in that list is its *column*.

use super::series::SeriesTable;
use super::taylor::TaylorSeries;
use crate::codes::cache::cached;
use crate::codes::definition::Definition;
use crate::codes::definition::columns::Columns;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::module::{Coordinates, HighestMonomial};
use crate::codes::definition::multipliers::Multipliers;
use crate::codes::definition::order::{Index, scatter, symbols_at};
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, Word, integer};
use fftower_towers::{Place, WeightedModule};
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// What a decoder needs tables for.
pub(crate) struct Unknowns {
    /// There is one unknown in L(t·G + ∞P) for each of these t.
    pub(crate) multiples: RangeInclusive<i64>,
    /// The highest order to which something must vanish at a place of the code.
    pub(crate) multiplicity: usize,
    /// The most terms of a series at P that are read.
    pub(crate) precision: i64,
}

/// A word to decode, by column.
#[derive(Clone)]
pub(crate) struct Received<W> {
    pub(crate) symbols: Vec<Elem<W>>,
    pub(crate) erased: Vec<bool>,
    /// The highest pole order at P that the message may have. It can be below that of G.
    pub(crate) bound: i64,
}

impl<W> Received<W> {
    /// The number of symbols that are not erased.
    pub(crate) fn known_symbols(&self) -> usize {
        self.erased.iter().filter(|&&erased| !erased).count()
    }
}

/// A decoder for the plain problem: the functions that it finds near a word.
pub(crate) type FindMessages<'a, W> = dyn Fn(&Received<W>) -> Result<Vec<Coordinates<W>>> + 'a;

/// One module L(t·G + ∞P), with the expansions of its generators.
pub(crate) struct ModuleTables<W: Word> {
    field: Gf<W>,
    module: WeightedModule,
    /// For each v below the multiplicity, the v-th [local coefficient](LocalExpansion) of the
    /// generators, with a row for each generator and a column for each place.
    pub(super) local_coefficients: Vec<Matrix<Gf<W>>>,
    precision: usize,
    series: OnceLock<SeriesTable<W>>,
    taylor: Mutex<Option<Arc<TaylorSeries<W>>>>,
}

impl<W: Word> ModuleTables<W> {
    /// The pole order of each generator.
    pub(crate) fn pole_orders(&self) -> &[i64] {
        self.module.orders()
    }

    /// The values of the generators, by column.
    pub(super) fn values(&self) -> &Matrix<Gf<W>> {
        &self.local_coefficients[0]
    }

    /// The series at P.
    pub(crate) fn series(&self) -> Result<&SeriesTable<W>> {
        cached(&self.series, || {
            SeriesTable::new(&self.field, &self.module, self.precision)
        })
    }

    /// The series to at least this many terms, at a place that is the same in every call.
    pub(crate) fn taylor(&self, place: &Place, precision: usize) -> Result<Arc<TaylorSeries<W>>> {
        let lock = || self.taylor.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = lock().clone().filter(|known| known.precision >= precision) {
            return Ok(known);
        }

        // The next word needs about as many terms, and a few more.
        let generous = precision + precision / 8;
        let series = Arc::new(TaylorSeries::new(
            &self.field,
            &self.module,
            place,
            generous,
        )?);
        *lock() = Some(series.clone());
        Ok(series)
    }
}

/// The tables of a general decoder.
pub(crate) struct Modules<W: Word> {
    pub(crate) field: Gf<W>,
    pub(crate) code: Arc<Definition>,
    columns: Columns,
    pub(super) fibres: Fibres<W>,

    /// The module of each unknown.
    pub(crate) unknowns: Vec<Arc<ModuleTables<W>>>,
    /// L(G + ∞P).
    pub(crate) messages: Arc<ModuleTables<W>>,
    /// The valuation of z - α at each column, but at most the multiplicity.
    pub(super) ramification: Vec<usize>,

    degree_away_from_p: i64,
    highest_monomial: Option<HighestMonomial>,
    multipliers: Multipliers<W>,
}

impl<W: Word> Modules<W> {
    pub(crate) fn new(code: &Arc<Definition>, k: &Gf<W>, wanted: &Unknowns) -> Result<Self> {
        let module = code.module()?;

        // The interpolation holds a square matrix of polynomials, of degree up to s·n/a.
        let count = wanted.multiples.clone().count();
        let row_size = count * wanted.multiplicity * (code.length() + module.rank());
        code.budget()
            .check_matrix(count * module.rank(), row_size)?;

        let mut builder = TableBuilder {
            code,
            field: *k,
            wanted,
            columns: Columns::new(module),
            ramification: vec![1; module.points.len()],
        };

        let messages = builder.tables(1)?;
        let mut unknowns = Vec::new();
        for t in wanted.multiples.clone() {
            let is_same_module = t == 1 || module.is_one_point();
            unknowns.push(if is_same_module {
                messages.clone()
            } else {
                builder.tables(t)?
            });
        }

        Ok(Self {
            field: *k,
            code: code.clone(),
            fibres: builder.columns.fibres(k),
            columns: builder.columns,
            unknowns,
            messages,
            ramification: builder.ramification,
            degree_away_from_p: module.degree_away_from_p(),
            highest_monomial: module.highest_monomial()?,
            multipliers: Multipliers::new(k, code.multipliers()),
        })
    }

    /// The rank a of every module.
    pub(crate) fn rank(&self) -> usize {
        self.messages.pole_orders().len()
    }

    /// The local coefficients of the generators, for each unknown.
    pub(crate) fn tables(&self) -> Vec<&[Matrix<Gf<W>>]> {
        let unknowns = self.unknowns.iter();
        unknowns
            .map(|tables| &tables.local_coefficients[..])
            .collect()
    }

    /// The degree of G, with its multiplicity at P changed to `bound`.
    pub(crate) fn degree(&self, bound: i64) -> i64 {
        bound + self.degree_away_from_p
    }

    /// The zero function.
    fn zero(&self) -> Coordinates<W> {
        vec![Poly::zero(&self.field); self.rank()]
    }

    /// The binomial coefficient C(n, j) in the field.
    pub(crate) fn binomial(&self, n: usize, j: usize) -> Elem<W> {
        let nonzero = integer::binomials(n as i64, j + 1, self.field.characteristic());
        match nonzero.last() {
            Some(&(last, value)) if last == j => self.field.integer(value as i64),
            Some(_) | None => self.field.zero(),
        }
    }

    /// The values of a function of L(G + ∞P), by column.
    pub(super) fn evaluate(&self, function: &Coordinates<W>) -> Vec<Elem<W>> {
        self.fibres.evaluate(function, self.messages.values())
    }

    /// The word less the values of a function, to be decoded with a new bound.
    pub(super) fn subtract(
        &self,
        word: &Received<W>,
        function: &Coordinates<W>,
        bound: i64,
    ) -> Received<W> {
        let mut rest = Received {
            bound,
            ..word.clone()
        };
        self.field
            .sub_slice(&mut rest.symbols, &self.evaluate(function));
        rest
    }

    /// The codewords of the functions that `find` returns for a word of the code.
    pub(crate) fn decode(
        &self,
        word: &[Elem<W>],
        erased: &[bool],
        find: &FindMessages<W>,
    ) -> Result<Vec<Vec<Elem<W>>>> {
        let module = self.code.module()?;
        let values = self.multipliers.unscaled(word);

        let received = Received {
            symbols: symbols_at(&values, &self.columns.indices),
            erased: symbols_at(erased, &self.columns.indices),
            bound: module.bound(),
        };
        let functions = match module.index_of_p {
            Some(Index(p)) if !erased[p] => {
                self.find_with_symbol_at_p(&received, values[p], find)?
            }
            Some(_) | None => self.find_or_zero(&received, find)?,
        };

        let mut codewords = Vec::new();
        for function in &functions {
            codewords.push(self.codeword(function)?);
        }
        Ok(codewords)
    }

    /// A divisor of negative degree has only the zero function, and needs no decoder.
    fn find_or_zero(
        &self,
        word: &Received<W>,
        find: &FindMessages<W>,
    ) -> Result<Vec<Coordinates<W>>> {
        if self.degree(word.bound) < 0 {
            return Ok(vec![self.zero()]);
        }
        find(word)
    }

    /// Decodes where P is a place of the code. Its symbol is the coefficient of the highest pole
    /// that G allows there, and it is either wrong or right.
    fn find_with_symbol_at_p(
        &self,
        word: &Received<W>,
        symbol: Elem<W>,
        find: &FindMessages<W>,
    ) -> Result<Vec<Coordinates<W>>> {
        // If it is wrong, the other places have one error less.
        let mut found = self.find_or_zero(word, find)?;

        // If it is right, it gives the leading term of the message, and the rest is lighter.
        let mut leading_term = self.zero();
        if let Some(highest) = &self.highest_monomial {
            let coefficient = self.field.div(&symbol, &highest.symbol.cast());
            leading_term[highest.generator] =
                Poly::monomial(&self.field, coefficient, highest.power);
        }

        let rest_of_word = self.subtract(word, &leading_term, word.bound - 1);
        for rest in self.find_or_zero(&rest_of_word, find)? {
            found.push(sum(&rest, &leading_term));
        }
        Ok(found)
    }

    /// The word of the code that belongs to a function of L(G).
    fn codeword(&self, function: &Coordinates<W>) -> Result<Vec<Elem<W>>> {
        let module = self.code.module()?;
        let mut codeword = vec![self.field.zero(); self.code.length()];
        scatter(
            &self.evaluate(function),
            &self.columns.indices,
            &mut codeword,
        );

        if let (Some(Index(p)), Some(highest)) = (module.index_of_p, &self.highest_monomial) {
            let coefficient = function[highest.generator].coefficient(highest.power);
            codeword[p] = self.field.mul(&coefficient, &highest.symbol.cast());
        }

        self.multipliers.scale(&mut codeword);
        Ok(codeword)
    }
}

/// The sum of two functions of one module.
pub(crate) fn sum<W: Word>(f: &Coordinates<W>, g: &Coordinates<W>) -> Coordinates<W> {
    f.iter().zip(g).map(|(f, g)| f + g).collect()
}

/// Expands one module after another at the code's places, and notes their ramification on the way.
struct TableBuilder<'a, W: Word> {
    code: &'a Definition,
    field: Gf<W>,
    wanted: &'a Unknowns,
    columns: Columns,
    ramification: Vec<usize>,
}

impl<W: Word> TableBuilder<'_, W> {
    /// The tables of L(t·G + ∞P).
    fn tables(&mut self, t: i64) -> Result<Arc<ModuleTables<W>>> {
        let code_module = self.code.module()?;
        let module = code_module.multiple(t)?;

        // Values come cheaply, from coordinates. Higher coefficients need each place's series.
        let values =
            self.columns
                .values_of_generators(&self.field, &module, &code_module.points)?;
        let mut local_coefficients = vec![values; self.wanted.multiplicity];
        if self.wanted.multiplicity > 1 {
            self.expand_at_each_place(&module, &mut local_coefficients)?;
        }

        Ok(Arc::new(ModuleTables {
            field: self.field,
            module,
            local_coefficients,
            precision: self.wanted.precision.max(1) as usize,
            series: OnceLock::new(),
            taylor: Mutex::default(),
        }))
    }

    fn expand_at_each_place(
        &mut self,
        module: &WeightedModule,
        tables: &mut [Matrix<Gf<W>>],
    ) -> Result<()> {
        let points = &self.code.module()?.points;

        for (column, &point) in self.columns.points.iter().enumerate() {
            let local = LocalExpansion::new(module, &points.place(point)?, tables.len())?;
            self.ramification[column] = local.ramification;
            for (v, table) in tables.iter_mut().enumerate() {
                for generator in 0..table.rows() {
                    table[(generator, column)] = local.coefficients[(generator, v)].cast();
                }
            }

            let budget = self.code.budget();
            budget.report(
                "expanding at the places",
                column as u64 + 1,
                points.len() as u64,
            )?;
        }
        Ok(())
    }
}

/// The generators of a module near one place, in a form that suits multiplication by `K[z]`.
///
/// Let u be a uniformiser, and let z - α have the valuation e. The products u^r·(z - α)^n with r <
/// e have each valuation v = r + e·n once. The *v-th local coefficient* of a function is that of
/// this product. Multiplying the function by z - α just moves its local coefficients up by e.
struct LocalExpansion {
    /// e, but at most the number of coefficients.
    ramification: usize,
    /// The first local coefficients, with a row for each generator.
    coefficients: Matrix<Gf>,
}

impl LocalExpansion {
    fn new(module: &WeightedModule, place: &Place, count: usize) -> Result<Self> {
        let k = place.curve().field();
        let (mut z, in_powers_of_u) = module.jets(place, count)?;

        z[0] = k.zero();
        let e = z.iter().position(|c| !k.is_zero(c)).unwrap_or(count);
        let z_minus_alpha = Poly::new(k, z);

        let mut products = Matrix::zero(k, 0, count);
        for v in 0..count {
            let product = z_minus_alpha.pow((v / e) as u64).shifted(v % e);
            products.push_row(product.truncated(count).coefficients());
        }

        let change = products.inverse().expect("the matrix is triangular");
        Ok(Self {
            ramification: e,
            coefficients: &in_powers_of_u * &change,
        })
    }
}
