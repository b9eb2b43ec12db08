//! The places of the witness, as series.

use super::formula::pay_for_text;
use crate::curve::Curve;
use crate::error::Result;
use crate::place::Place;
use crate::series::{Expansion, Residue};
use crate::tower::Tower;
use fftower_algebra::{Field, MPoly, Monomial, MonomialOrder, format};

/// A series is shown to at least this many terms.
const SHOWN_TERMS: usize = 3;

/// One place of the witness.
///
/// ```
/// let text = r#"{"format": 1,
///   "tower": {"order": 3, "generator": "a", "modulus": [1, 1], "curve": "F",
///             "variables": ["x"], "equations": []},
///   "claim": {"query": "splitting(F, x^2 + 1)", "value": [{"e": 1, "f": 1, "d": 0}]},
///   "witness": {"fibres": [{"prime": "x^2 + 1", "places": [{"e": 1, "f": 1,
///     "residue": [[1, 0, 1]], "series": [{"start": 0, "terms": [0, 1, 1, 0]}]}]}]}}"#;
/// let theorem = fftower_checker::Certificate::from_json(text)?.verify()?;
///
/// assert_eq!(theorem.places[0].moduli, ["z1^2 + 1"]);
/// assert_eq!(theorem.places[0].series, ["z1 + t"]);
/// # Ok::<(), fftower_checker::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaceRow {
    /// What the statement calls it.
    pub name: String,
    /// The prime below.
    pub prime: String,
    /// The ramification index.
    pub e: usize,
    /// The relative degree.
    pub f: usize,
    /// The different exponent.
    pub d: i64,
    /// The minimal polynomials of the generators of its residue field, each over those before it.
    pub moduli: Vec<String>,
    /// The first terms of each variable.
    pub series: Vec<String>,
}

impl PlaceRow {
    pub(super) fn new<'a>(curve: &Curve<'a>, place: &Place<'a>) -> Result<Self> {
        let writer = Writer::new(&curve.tower, place);
        let prime = curve.prime_under(place);
        pay_for_text(&curve.tower, prime.degree() + 1, 1)?;

        let mut series = Vec::new();
        for variable in &place.variables {
            series.push(writer.series(&first_terms(variable, None))?);
        }

        Ok(Self {
            name: place.name.clone(),
            prime: curve.tower.name_of(prime),
            e: place.e,
            f: place.f,
            d: place.d,
            moduli: writer.moduli()?,
            series,
        })
    }
}

/// A sentence that fits this place and no other.
///
/// It gives all of x, and of each further variable enough terms to single out its root of the
/// equation. So it fixes the map from the curve to the Laurent series, and with it the place.
pub(super) fn definition_of<'a>(curve: &Curve<'a>, place: &Place<'a>) -> Result<String> {
    let names = &curve.tower.names;
    let writer = Writer::new(&curve.tower, place);

    let mut expansions = vec![format!(
        "`{} = {}`",
        names.x(),
        writer.series(&place.variables[0])?
    )];
    for i in 1..place.variables.len() {
        let series = writer.series(&first_terms(&place.variables[i], place.radii[i]))?;
        expansions.push(format!("`{} = {series}`", names.variables[i]));
    }

    let mut sentence = format!(
        "Let `{}` be the place of `{}` with ",
        place.name, names.curve
    );
    if place.degree() > 1 {
        sentence += &format!(
            "the residue field `{}({})`, where `{} = 0`, and ",
            names.field,
            writer.roots.join(", "),
            writer.moduli()?.join(" = 0`, `")
        );
    }
    Ok(format!(
        "{sentence}a uniformiser `{}` in which {}.",
        names.uniformiser,
        expansions.join(", ")
    ))
}

/// The first few terms of a series, and all those below the exponent `radius`.
fn first_terms(series: &Expansion, radius: Option<i64>) -> Expansion {
    let Some(valuation) = series.valuation() else {
        return series.clone();
    };

    let end = (valuation + SHOWN_TERMS as i64).max(radius.unwrap_or(i64::MIN));
    let is_short = valuation + series.coefficients().len() as i64 <= end;
    if is_short {
        series.clone()
    } else {
        series.truncated(end)
    }
}

/// Writes elements of one place's residue field, and series over it.
struct Writer<'t, 'a> {
    tower: &'t Tower<'a>,
    place: &'t Place<'a>,
    /// The names of the generators of the residue field.
    roots: Vec<String>,
    /// The degree of each generator over those before it.
    degrees: Vec<usize>,
}

impl<'t, 'a> Writer<'t, 'a> {
    fn new(tower: &'t Tower<'a>, place: &'t Place<'a>) -> Self {
        let moduli = place.ring.field.moduli();
        Self {
            tower,
            place,
            roots: tower.names.roots(moduli.len()),
            degrees: moduli
                .iter()
                .filter_map(|modulus| modulus.degree())
                .collect(),
        }
    }

    fn moduli(&self) -> Result<Vec<String>> {
        let mut texts = Vec::new();
        for (modulus, root) in self.place.ring.field.moduli().iter().zip(&self.roots) {
            let mut terms = self.terms(modulus.coefficients(), root, 0)?;
            terms.reverse();
            texts.push(format::sum(terms));
        }
        Ok(texts)
    }

    fn series(&self, series: &Expansion) -> Result<String> {
        let names = &self.tower.names;
        let t = &names.uniformiser;

        let mut terms = self.terms(series.coefficients(), t, series.valuation_bound())?;
        if !series.is_exact() {
            let power = format::term("1", &format::power(t, series.precision()));
            terms.push(format!("{}({power})", names.remainder));
        }
        Ok(format::sum(terms))
    }

    /// The terms c·name^n that are not 0, for n from `start` up.
    fn terms(&self, coefficients: &[Residue], name: &str, start: i64) -> Result<Vec<String>> {
        let mut terms = Vec::new();
        for (coefficient, exponent) in coefficients.iter().zip(start..) {
            if !self.place.ring.field.is_zero(coefficient) {
                let power = format::power(name, exponent);
                terms.push(format::term(&self.residue(coefficient)?, &power));
            }
        }
        Ok(terms)
    }

    /// An element as a polynomial in the generators. In its coordinates the first varies fastest.
    fn residue(&self, element: &Residue) -> Result<String> {
        let coordinates = element.coordinates();
        pay_for_text(self.tower, coordinates.len(), self.roots.len() + 1)?;

        let terms = coordinates.iter().enumerate();
        let terms = terms.map(|(index, &coordinate)| (self.monomial(index), coordinate));
        let polynomial = MPoly::new(&self.tower.field, terms);
        Ok(polynomial.format(&self.roots, &MonomialOrder::Lexicographic))
    }

    fn monomial(&self, mut index: usize) -> Monomial {
        let mut exponents = Vec::new();
        for degree in &self.degrees {
            exponents.push((index % degree) as u32);
            index /= degree;
        }
        Monomial::new(exponents)
    }
}
