//! What the general decoders share: the modules at the code's places, and the interpolation
//! problem that a received word poses in them.
//!
//! The unknowns are blocks of functions, each from its own module. A condition says that some
//! combination of the blocks, with coefficients that depend on the received symbol, vanishes to some
//! order at the place. Written in powers of z - α, these are conditions on polynomials.

use super::series::SeriesTable;
use super::{DecoderKind, DecoderPlan, Engine};
use crate::codes::module::{Coordinates, Fibres};
use crate::codes::{Code, Result, cached};
use fftower_algebra::{
    Elem, Field, Gf, Interpolation, Matrix, Poly, PolyMatrix, Solver, Word, integer,
};
use fftower_towers::WeightedModule;
use itertools::Itertools;
use std::sync::{Arc, OnceLock};

/// One module L(t·G + ∞P) at the code's places.
pub(super) struct Block<W: Word> {
    pub(super) module: WeightedModule,
    /// For each valuation v below the multiplicity, a coefficient of each generator at each
    /// column: that of t^r·(z - α)^n with r + e·n = v, where e is the valuation of z - α.
    pub(super) jets: Vec<Matrix<Gf<W>>>,
    series: OnceLock<SeriesTable<W>>,
}

/// A word to decode in L(G) with the bound at P changed to `bound`. Its symbols are by column.
#[derive(Clone)]
pub(super) struct Received<W> {
    pub(super) symbols: Vec<Elem<W>>,
    pub(super) erased: Vec<bool>,
    pub(super) bound: i64,
    /// For `unique`: how many errors to correct.
    pub(super) radius: i64,
}

/// The combination Σ c·r^n·(block) over the listed (block, c, n), for the received symbol r, must
/// vanish to this order.
pub(super) struct Condition<W> {
    pub(super) terms: Vec<(usize, Elem<W>, usize)>,
    pub(super) order: usize,
}

pub(super) struct Setting<W: Word> {
    pub(super) field: Gf<W>,
    pub(super) code: Code,
    pub(super) plan: DecoderPlan,
    pub(super) solver: Solver,
    pub(super) fibres: Fibres<W>,
    /// The unknowns: for Guruswami–Sudan the coefficients of T^ℓ, …, T^0; else Λ, Λf, …, Λf^ℓ.
    pub(super) blocks: Vec<Arc<Block<W>>>,
    /// L(G + ∞P).
    pub(super) messages: Arc<Block<W>>,
    /// The degree of G without P, and the genus.
    pub(super) rest_degree: i64,
    pub(super) genus: i64,
    /// The longest window of a series that the method reads.
    terms: usize,
    /// The valuation of z - α at each column, but at most the multiplicity.
    ramification: Vec<usize>,
    inverse_multipliers: Vec<Elem<W>>,
}

impl<W: Word> Setting<W> {
    pub(super) fn new(k: &Gf<W>, code: &Code, plan: &DecoderPlan, solver: Solver) -> Result<Self> {
        let (geometry, budget) = (code.geometry()?, code.curve().budget());
        let (s, l, genus) = (
            plan.multiplicity,
            plan.list_size as i64,
            code.curve().genus()? as i64,
        );
        budget.check_matrix(
            (l as usize + 1) * geometry.step() as usize,
            (plan.list_size + 1) * s * (code.length() + geometry.step() as usize),
        )?;
        let (fibres, mut ramification) = (Fibres::new(k, geometry), vec![1; geometry.points.len()]);
        let mut block = |t: i64| -> Result<Arc<Block<W>>> {
            let module = geometry.multiple(t)?;
            let mut jets = vec![fibres.values(k, &module, &geometry.points)?; s];
            for (column, &position) in fibres.positions.iter().enumerate().filter(|_| s > 1) {
                let (z, in_t) = module.jets(&geometry.points.place(position)?, s)?;
                let (e, change) = adapted_basis(code.field(), z);
                let adapted = &in_t * &change;
                ramification[column] = e;
                itertools::iproduct!(0..s, 0..adapted.rows())
                    .for_each(|(v, j)| jets[v][(j, column)] = adapted[(j, v)].cast());
                budget.report(
                    "expanding at the places",
                    column as u64 + 1,
                    fibres.positions.len() as u64,
                )?;
            }
            Ok(Arc::new(Block {
                module,
                jets,
                series: OnceLock::new(),
            }))
        };
        let messages = block(1)?;
        let multiples = if plan.kind == DecoderKind::GuruswamiSudan {
            -l..=0
        } else {
            0..=l
        };
        let blocks = multiples
            .map(|t| {
                if t == 1 || geometry.is_one_point() {
                    Ok(messages.clone())
                } else {
                    block(t)
                }
            })
            .collect::<Result<_>>()?;
        let terms = match plan.kind {
            DecoderKind::GuruswamiSudan => {
                (s as i64 * code.length() as i64 + genus + 1).max(l * (code.degree() + 1))
            }
            _ => code.degree() + 2,
        };
        let mut inverse_multipliers = Elem::cast_all(code.multipliers());
        k.invert_slice(&mut inverse_multipliers);
        let (rest_degree, terms) = (geometry.rest_degree(), terms.max(1) as usize);
        Ok(Self {
            field: *k,
            code: code.clone(),
            plan: *plan,
            solver,
            fibres,
            blocks,
            messages,
            rest_degree,
            genus,
            terms,
            ramification,
            inverse_multipliers,
        })
    }

    pub(super) fn rank(&self) -> usize {
        self.messages.module.orders().len()
    }

    /// The table for windows of any length that the method reads.
    pub(super) fn series<'a>(&self, block: &'a Block<W>) -> Result<&'a SeriesTable<W>> {
        cached(&block.series, || {
            SeriesTable::new(&self.field, &block.module, self.terms)
        })
    }

    /// The values of a function of L(G + ∞P), by column.
    pub(super) fn evaluate(&self, function: &Coordinates<W>) -> Vec<Elem<W>> {
        self.fibres.evaluate(function, &self.messages.jets[0])
    }

    /// The word without the values of a function.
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

    /// The binomial coefficient in the field.
    pub(super) fn binomial(&self, n: usize, j: usize) -> Elem<W> {
        let row = integer::binomials(n as i64, j + 1, self.field.characteristic());
        self.field.integer(
            row.last()
                .filter(|&&(last, _)| last == j)
                .map_or(0, |&(_, c)| c as i64),
        )
    }

    /// The module of the blocks that meet the conditions at every place that is not erased.
    pub(super) fn interpolation(
        &self,
        word: &Received<W>,
        conditions: &[Condition<W>],
    ) -> Interpolation<Gf<W>> {
        let (k, rank) = (&self.field, self.rank());
        let (rows, order) = (
            rank * self.blocks.len(),
            conditions.iter().map(|c| c.order).max().unwrap_or(0),
        );
        let powers = Matrix::vandermonde(k, &word.symbols, self.blocks.len()).transposed();
        let mut problem = Interpolation::new(k, rows);
        for (&alpha, span) in self.fibres.z.points().iter().zip(&self.fibres.spans) {
            let live = span
                .clone()
                .filter(|&column| !word.erased[column])
                .collect_vec();
            // A place with v(z - α) = e gives each condition one column for each r < e.
            let width: usize = itertools::iproduct!(conditions, &live)
                .map(|(c, &column)| c.order.min(self.ramification[column]))
                .sum();
            let (mut data, mut at) = (vec![k.zero(); order * rows * width], 0);
            for (condition, &column) in itertools::iproduct!(conditions, &live) {
                let e = self.ramification[column];
                for &(block, c, n) in &condition.terms {
                    let factor = k.mul(&c, &powers[(n, column)]);
                    for (v, jet) in self.blocks[block].jets[..condition.order]
                        .iter()
                        .enumerate()
                    {
                        // A condition of lower order is multiplied up to the common one.
                        let power = v / e + order - (condition.order - v % e).div_ceil(e);
                        let slots = data[(power * rows + block * rank) * width + at + v % e..]
                            .iter_mut()
                            .step_by(width);
                        slots
                            .zip(jet.entries()[column..].iter().step_by(jet.columns()))
                            .for_each(|(slot, value)| *slot = k.mul(&factor, value));
                    }
                }
                at += condition.order.min(e);
            }
            problem.require(alpha, order, PolyMatrix::new(k, rows, width, data));
        }
        problem
    }

    fn decode(&self, word: &Received<W>) -> Result<Vec<Coordinates<W>>> {
        if word.bound + self.rest_degree < 0 {
            return Ok(vec![vec![Poly::zero(&self.field); self.rank()]]);
        }
        Ok(match self.plan.kind {
            DecoderKind::GuruswamiSudan => self.guruswami_sudan(word)?,
            DecoderKind::Power => self.power(word)?.into_iter().collect(),
            _ => self.unique(word)?.into_iter().collect(),
        })
    }

    /// P is a place of the code, with `symbol` there unless it is erased. One run takes the symbol
    /// as wrong and leaves it out. The other takes it as right: it subtracts a codeword that
    /// agrees with it, and decodes among the functions of lower pole order.
    fn decode_around(
        &self,
        word: &Received<W>,
        symbol: Option<Elem<W>>,
    ) -> Result<Vec<Coordinates<W>>> {
        let (k, table) = (&self.field, self.series(&self.messages)?);
        let Some(symbol) = symbol else {
            return self.decode(word);
        };
        let mut found = self.decode(&Received {
            radius: word.radius - 1,
            ..word.clone()
        })?;
        let lead = |monomial| {
            table
                .window(&table.unit(monomial, k.one()), word.bound, 1)
                .coefficient(0)
        };
        let head = table.monomial(word.bound).map_or_else(
            || table.unit((0, 0), k.zero()),
            |monomial| table.unit(monomial, k.div(&symbol, &lead(monomial))),
        );
        found.extend(
            self.decode(&self.subtract(word, &head, word.bound - 1))?
                .iter()
                .map(|rest| sum(rest, &head)),
        );
        Ok(found)
    }
}

pub(super) fn sum<W: Word>(f: &Coordinates<W>, g: &Coordinates<W>) -> Coordinates<W> {
    f.iter().zip(g).map(|(f, g)| f + g).collect()
}

/// From the first coefficients of z: e = v(z - α), and the matrix that takes coefficients of t^v to
/// those of t^r·(z - α)^n with r + e·n = v.
fn adapted_basis(k: &Gf, mut z: Vec<Elem>) -> (usize, Matrix<Gf>) {
    z[0] = k.zero();
    let (count, e) = (
        z.len(),
        z.iter().position(|c| !k.is_zero(c)).unwrap_or(z.len()),
    );
    let difference = Poly::new(k, z);
    let rows = (0..count).map(|v| {
        difference
            .pow((v / e) as u64)
            .shifted(v % e)
            .truncated(count)
            .into_coefficients()
    });
    (
        e,
        Matrix::from_rows(k, count, rows)
            .inverse()
            .expect("a triangular matrix"),
    )
}

impl<W: Word> Engine<W> for Setting<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let (k, geometry) = (&self.field, self.code.geometry()?);
        let mut values = word.to_vec();
        k.mul_slice(&mut values, &self.inverse_multipliers);
        let positions = self
            .fibres
            .positions
            .iter()
            .map(|&i| i + usize::from(geometry.shared.is_some_and(|shared| shared <= i)))
            .collect_vec();
        let distance = if self.plan.kind == DecoderKind::Unique {
            self.code.order_bound()?
        } else {
            0
        };
        let received = Received {
            symbols: positions.iter().map(|&i| values[i]).collect(),
            erased: positions.iter().map(|&i| erased[i]).collect(),
            bound: geometry.module.bound(),
            radius: (distance - 1 - erased.iter().filter(|&&erased| erased).count() as i64)
                .div_euclid(2),
        };
        let functions = match geometry.shared {
            Some(shared) => {
                self.decode_around(&received, Some(values[shared]).filter(|_| !erased[shared]))?
            }
            None => self.decode(&received)?,
        };
        let (multipliers, mut codewords) = (Elem::cast_all(self.code.multipliers()), Vec::new());
        for function in functions {
            let mut codeword = vec![k.zero(); word.len()];
            positions
                .iter()
                .zip(self.evaluate(&function))
                .for_each(|(&i, value)| codeword[i] = value);
            if let Some(shared) = geometry.shared {
                codeword[shared] = self
                    .series(&self.messages)?
                    .window(&function, received.bound, 1)
                    .coefficient(0);
            }
            k.mul_slice(&mut codeword, &multipliers);
            codewords.push(codeword);
        }
        if self.plan.kind != DecoderKind::GuruswamiSudan {
            let closest = codewords
                .into_iter()
                .map(|codeword| (super::distance(&codeword, word, erased) as i64, codeword))
                .min();
            codewords = closest
                .filter(|(found, _)| {
                    self.plan.kind == DecoderKind::Power || *found <= received.radius
                })
                .map(|(_, codeword)| codeword)
                .into_iter()
                .collect();
        }
        Ok(codewords)
    }
}
