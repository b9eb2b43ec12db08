//! Step 2: from truncated series to a true solution of the equations, and valuations along it.
//!
//! The series of x is exact. Hensel's lemma then turns the series of each further variable into a
//! true root of its equation. That gives a homomorphism from the tower to a field of Laurent
//! series, which is a place once its fibre has been checked.

use crate::budget::Amount;
use crate::error::{Fault, Lack, Result, Step, malformed};
use crate::format;
use crate::hensel::{self, Root};
use crate::polynomial::{Fraction, Polynomial};
use crate::prices::Prices;
use crate::series::{Expansion, Point, Residue, ResidueField, SeriesRing};
use crate::tower::{Prime, Tower};
use fftower_algebra::{Elem, Extension, MPoly, Poly, Series};
use std::cell::RefCell;
use std::collections::BTreeMap;

// The fixed bounds of the format. Within them, no degree and no valuation overflows.
const MAX_RESIDUE_DEGREE: usize = 1 << 12;
const MAX_START: u64 = 1 << 24;

/// The memory and the work of a place, apart from its series.
const PLACE_BYTES: Amount = 1500;
const PLACE_WORK: Amount = 4000;

/// Where a place stands in the witness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    /// The index of its fibre.
    pub(crate) fibre: usize,
    /// Its index among all the places.
    pub(crate) index: usize,
}

/// A solution of the equations in Laurent series.
pub(crate) struct Place<'a> {
    pub(crate) position: Position,
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) ring: SeriesRing<'a>,
    /// The ramification index over K(x).
    pub(crate) e: usize,
    /// The relative degree over K(x).
    pub(crate) f: usize,
    /// The different exponent over K(x).
    pub(crate) d: i64,
    /// Each is right as far as its precision says.
    pub(crate) variables: Vec<Expansion>,
    /// For each variable, the exponent below which its terms single out its root, if it has to be.
    pub(crate) radii: Vec<Option<i64>>,
    point: RefCell<Point<'a>>,
}

/// The residue fields over one prime, by their moduli. Many of its places have the same.
pub(crate) type KnownFields<'a> = BTreeMap<&'a [Vec<u64>], (ResidueField, Prices)>;

impl<'a> Place<'a> {
    pub(crate) fn lift<'t>(
        tower: &Tower<'a>,
        prime: &Prime,
        text: &'t format::Place,
        position: Position,
        fields: &mut KnownFields<'t>,
    ) -> Result<Self> {
        let name = tower.names.place(position.index);
        tower.budget.spend(PLACE_WORK)?;
        tower.budget.keep(PLACE_BYTES)?;

        let is_in_range = |series: &format::Series| series.start.unsigned_abs() <= MAX_START;
        if text.series.len() != tower.names.variables.len() || !text.series.iter().all(is_in_range)
        {
            return malformed(format!(
                "{name} needs one series for each variable, with a start below 2^24"
            ));
        }

        let (field, prices) = residue_field(tower, prime, &text.residue, fields, &name)?;
        let ring = SeriesRing {
            terms: working_precision(text, field.degree()),
            field,
            prices,
            budget: tower.budget,
        };

        let mut variables = vec![stated_series(&ring, &text.series[0])?];
        let mut radii = vec![None];
        for stated in &text.series[1..] {
            let guess = stated_series(&ring, stated)?;
            let root = tower
                .budget
                .scope(|| next_root(tower, &ring, &variables, &guess))?;
            let Some(Root { series, radius }) = root else {
                return Step::Lifting.fails(format!(
                    "the series of {} at {name} is too short, or near no root of its equation",
                    tower.names.variables[variables.len()]
                ));
            };
            variables.push(series);
            radii.push(radius);
        }

        let mut point = Point::new(&ring, &variables)?;
        let has_stated_degree = text.f.checked_mul(prime.degree()) == Some(ring.field.degree());
        match ramification(prime, &variables[0], &mut point)? {
            Some(Ramification { e, d }) if e == text.e && has_stated_degree => Ok(Self {
                position,
                name,
                ring,
                e,
                f: text.f,
                d,
                variables,
                radii,
                point: RefCell::new(point),
            }),
            _ => Step::Primitivity.fails(format!("{name} does not have the stated e and f")),
        }
    }

    /// The degree over K.
    pub(crate) fn degree(&self) -> usize {
        self.ring.field.degree()
    }

    pub(crate) fn too_short(&self) -> Fault {
        let reason = format!(
            "the series at {} are too short, or a function is 0",
            self.name
        );
        let fibre = self.position.fibre;
        Step::Precision
            .fault(reason)
            .for_lack_of(Lack::Terms { fibre })
    }

    /// The valuation of a polynomial, which this shows not to be 0 on the curve.
    pub(crate) fn order(&self, polynomial: &Polynomial) -> Result<i64> {
        let series = self.point.borrow_mut().evaluate(polynomial)?;
        series.valuation().ok_or_else(|| self.too_short())
    }

    pub(crate) fn valuation(&self, function: &Fraction) -> Result<i64> {
        Ok(self.order(&function.numerator)? - self.order(&function.denominator)?)
    }

    pub(crate) fn expand(&self, function: &Fraction) -> Result<Expansion> {
        let mut point = self.point.borrow_mut();
        let numerator = point.evaluate(&function.numerator)?;
        let denominator = point.evaluate(&function.denominator)?;
        self.ring.product(&numerator, &self.inverse(&denominator)?)
    }

    pub(crate) fn inverse(&self, series: &Expansion) -> Result<Expansion> {
        self.ring.inverse(series)?.ok_or_else(|| self.too_short())
    }

    /// Whether the valuation of a series is at least `bound`.
    pub(crate) fn reaches(&self, series: &Expansion, bound: i64) -> Result<bool> {
        if series.valuation().is_none() && series.precision() < bound {
            return Err(self.too_short());
        }
        Ok(series.valuation_bound() >= bound)
    }
}

/// Results are kept to twice the length of the longest series, and two terms more. Zeros at the
/// end of a series count too, so a prover can ask for more precision.
fn working_precision(text: &format::Place, degree: usize) -> usize {
    let lengths = text.series.iter().map(|series| series.terms.len() / degree);
    2 * lengths.max().unwrap_or(0) + 2
}

/// The field that the moduli build over K, one after another.
fn residue_field<'t>(
    tower: &Tower,
    prime: &Prime,
    moduli: &'t [Vec<u64>],
    known: &mut KnownFields<'t>,
    name: &str,
) -> Result<(ResidueField, Prices)> {
    let mut field = Extension::trivial(&tower.field);
    let mut prices = tower.prices;

    for (index, symbols) in moduli.iter().enumerate() {
        if symbols.len() > MAX_RESIDUE_DEGREE + field.degree() {
            return malformed(format!("the residue field of {name} is too large"));
        }
        let modulus = Poly::new(&field, elements(&field, symbols)?);
        let degree = modulus.degree().unwrap_or(0);
        if degree == 1 {
            continue;
        }

        let so_far = &moduli[..=index];
        if !known.contains_key(so_far) {
            if !is_irreducible(tower, prime, &modulus, prices)? {
                return Step::Fields.fails(format!("a modulus of {name} is reducible"));
            }
            tower.budget.keep(symbols.len() as Amount * 32)?;
            let extension = field.adjoin_irreducible(&modulus);
            known.insert(so_far, (extension, prices.extended(degree)));
        }
        (field, prices) = known[so_far].clone();
    }
    Ok((field, prices))
}

fn is_irreducible(
    tower: &Tower,
    prime: &Prime,
    modulus: &Poly<ResidueField>,
    prices: Prices,
) -> Result<bool> {
    let k = &tower.field;

    // Over K itself the arithmetic is quicker, and the modulus is often the prime.
    if modulus.field().degree() == 1 {
        let constants = modulus.coefficients().iter().map(|c| c.coordinates()[0]);
        let modulus = Poly::new(k, constants.collect());
        let is_the_prime = matches!(prime, Prime::Finite(known) if *known == modulus);
        return Ok(is_the_prime || tower.is_irreducible(&modulus)?);
    }

    let degree = modulus.degree().unwrap_or(0);
    tower.budget.spend(prices.irreducibility(k, degree))?;
    tower
        .budget
        .borrow((degree * degree) as Amount * prices.element_bytes())?;
    Ok(modulus.is_irreducible())
}

/// Elements of a residue field, from the symbols of their coordinates over K.
fn elements(field: &ResidueField, symbols: &[u64]) -> Result<Vec<Residue>> {
    let k = field.base();
    let coordinates: Option<Vec<Elem>> = symbols.iter().map(|&symbol| k.element(symbol)).collect();

    match coordinates {
        Some(all) if all.len().is_multiple_of(field.degree()) => Ok(all
            .chunks(field.degree())
            .map(|c| field.element(c))
            .collect()),
        _ => malformed("a list of coefficients has a wrong length or a symbol outside the field"),
    }
}

fn stated_series(ring: &SeriesRing, text: &format::Series) -> Result<Expansion> {
    ring.budget.keep(160 + 24 * text.terms.len() as Amount)?;
    let coefficients = elements(&ring.field, &text.terms)?;
    Ok(Series::exact(&ring.field, text.start, coefficients))
}

/// The root of the next equation that `guess` singles out, once the earlier variables are put in.
fn next_root(
    tower: &Tower,
    ring: &SeriesRing,
    earlier: &[Expansion],
    guess: &Expansion,
) -> Result<Option<Root>> {
    let mut point = Point::new(ring, earlier)?;

    let mut coefficients = Vec::new();
    for polynomial in &tower.equations[earlier.len() - 1].coefficients {
        let coefficient = point.evaluate(polynomial)?;
        ring.keep(&coefficient)?;
        coefficients.push(coefficient);
    }
    hensel::isolate(ring, &coefficients, guess)
}

/// How a solution lies over its prime, if t turns out to be a uniformiser.
struct Ramification {
    e: usize,
    d: i64,
}

/// For a uniformiser u of the prime, e is v(u), and the different exponent is v(du/dt). At a finite
/// prime that is v(dx/dt). At infinity u is 1/x, so du/dt = -(dx/dt)/x².
fn ramification(prime: &Prime, x: &Expansion, point: &mut Point) -> Result<Option<Ramification>> {
    let (Some(order_of_x), Some(order_of_dx)) = (x.valuation(), x.derivative().valuation()) else {
        return Ok(None);
    };

    let (e, d) = match prime {
        Prime::Infinity => (Some(-order_of_x), order_of_dx - 2 * order_of_x),
        Prime::Finite(polynomial) => {
            let u = point.evaluate(&MPoly::from_poly(polynomial, 0))?;
            (u.valuation(), order_of_dx)
        }
    };

    Ok(match e {
        Some(e @ 1..) => Some(Ramification { e: e as usize, d }),
        _ => None,
    })
}
